//! Type-erased tables that save a search from repeating work.

pub mod failures;
pub mod hash_index;
pub mod low_water;
