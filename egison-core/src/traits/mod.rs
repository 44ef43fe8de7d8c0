//! The traits that a matcher implements.

pub mod collection;
pub mod matcher;
pub mod rows;
pub mod shortcuts;
pub mod size;
pub mod subset_constraint;
