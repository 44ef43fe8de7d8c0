//! What a matcher implements.

mod collection;
mod matcher;
pub mod shortcuts;
mod size;

pub use collection::CollectionPat;
pub use matcher::{Matcher, ValuePat};
