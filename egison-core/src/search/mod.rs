//! The entry points, and the drivers that walk a pattern tree for them.

pub mod breadth_first;
pub mod budget;
pub mod clauses;
pub mod depth_first;
#[allow(missing_docs)]
pub mod edits;
#[allow(missing_docs)]
pub mod outcome;
#[cfg(feature = "rayon")]
pub mod parallel;
#[allow(missing_docs)]
pub mod parts;
pub mod rewrite;
