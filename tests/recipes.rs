//! Runs the guide's recipes, with the crates that they use.

#[cfg(doctest)]
#[doc = include_str!("../src/guide/recipes.md")]
mod recipes {}
