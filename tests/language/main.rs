//! The pattern language, form by form. The modules with the most clause lists are in `two_modes.rs`.

#[macro_use]
mod modes;

mod breadth_first;
mod budget;
mod derive;
mod evaluation;
mod guards;
mod hygiene;
mod in_place;
mod indices;
mod json;
mod laziness;
mod look_ups;
mod match_like;
mod names;
mod other_collections;
mod owned;
mod parallel;
mod pruning;
mod straight;
mod structs;
