//! The entry points, and the drivers that walk a pattern tree for them.

pub mod breadth_first;
pub mod budget;
pub mod clauses;
pub mod depth_first;
pub mod outcome;
#[cfg(feature = "rayon")]
pub mod parallel;
pub mod rewrite;
