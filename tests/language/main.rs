//! The pattern language, form by form.

#[macro_use]
mod modes;

mod breadth_first;
mod budget;
mod collections;
mod derive;
mod evaluation;
mod forms;
mod guards;
mod habits;
mod hygiene;
mod in_place;
mod indices;
mod json;
mod laziness;
mod list_functions;
mod look_ups;
mod loops;
mod maps;
mod match_like;
mod names;
mod other_collections;
mod owned;
mod parallel;
mod pattern_functions;
mod planner;
mod pruning;
mod sequences;
mod straight;
mod structs;
mod user_matchers;
mod values;
