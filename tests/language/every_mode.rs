//! The modules of `two_modes.rs`, in every search mode.

#[macro_use]
#[allow(dead_code)]
mod modes;

mod collections;
mod forms;
mod habits;
mod list_functions;
mod loops;
mod maps;
mod pattern_functions;
mod planner;
mod sequences;
mod user_matchers;
mod values;
