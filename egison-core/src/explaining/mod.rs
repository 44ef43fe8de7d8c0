//! Why an assertion failed.
//!
//! `assert_match!` compiles its pattern a second time, with a step before each part that can fail, and
//! runs that only after a failure. A first pass finds out how far any try gets. A second describes the
//! few tries that get so far, and so nothing else is ever formatted.

pub mod leftovers;
pub mod showing;
pub mod trace;
pub mod tries;
