//! Type-erased tables that save a search from repeating work.

pub mod failures;
pub mod floors;
pub mod hash_index;
