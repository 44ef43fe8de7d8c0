//! Persistent data structures: a write makes a new version, so backtracking needs no undo.

pub mod bits;
pub mod int_map;
pub mod stack;
