//! Trees whose children are of their own type: how those are reached, to read or to change them.

pub mod editing;
pub mod fields;
pub mod generated;
pub mod holders;
pub mod preorder;
#[warn(missing_docs)]
pub mod subterms;
