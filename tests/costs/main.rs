//! The guide's table of costs, counted in steps at n and 10n elements, for every kind of target.

#[macro_use]
mod growth;

mod equality;
mod indices;
mod maps;
mod ordered;
mod parts;
mod pruning;
mod unordered;
