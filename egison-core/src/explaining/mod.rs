//! Explanations of failed assertions.
//!
//! `assert_match!` compiles an instrumented copy of its pattern, and runs it only after a failure.
//! A first pass finds the furthest point that any attempt reaches. A second describes the few
//! attempts that reach it, so nothing else is ever formatted.

pub mod leftovers;
pub mod showing;
pub mod trace;
pub mod tries;
