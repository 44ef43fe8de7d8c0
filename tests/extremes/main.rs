//! The largest patterns and the longest searches.

#[macro_use]
#[allow(dead_code)]
#[path = "../language/modes.rs"]
mod modes;

mod limits;
mod scale;
