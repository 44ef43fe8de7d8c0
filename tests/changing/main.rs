//! Subterms, rewriting, and the parts of a collection.

mod anywhere;
mod bags;
mod deriving;
mod edits;
mod rewriting;
mod windows;
