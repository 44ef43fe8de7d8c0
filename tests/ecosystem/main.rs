//! The library with other crates' types, as their users would write it.

mod collections;
mod syntax_trees;
mod tasks;
mod toml_tables;
