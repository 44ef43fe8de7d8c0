//! Which types are targets, and which reader each of them gets.

pub mod collections;
pub mod editable;
pub mod lazy_list;
pub mod routes;
pub mod tuples;
