//! The pattern language, form by form.

#[macro_use]
mod modes;

mod breadth_first;
mod budget;
mod collections;
mod derive;
mod forms;
mod hygiene;
mod laziness;
mod limits;
mod list_functions;
mod loops;
mod maps;
mod match_like;
mod parallel;
mod pattern_functions;
mod planner;
mod scale;
mod sequences;
mod structs;
mod user_matchers;
mod values;
