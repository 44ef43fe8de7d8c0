//! Subterms, rewriting, and the parts of a collection.

mod anywhere;
mod bags;
mod depth;
mod deriving;
mod edits;
mod families;
mod no_prelude;
mod rewriting;
mod windows;
