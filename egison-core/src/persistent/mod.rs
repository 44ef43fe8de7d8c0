//! Data structures that the branches of a search share: a write makes a new version, and leaves
//! the older ones alone.

pub mod bits;
pub mod int_map;
pub mod stack;
