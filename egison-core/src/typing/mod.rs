//! Ways to steer rustc's type checker from generated code. None of it does anything at run time.

pub mod adapts;
pub mod exclusive;
pub mod gates;
pub mod ladder;
pub mod pointers;
pub mod probe;
pub mod ty;
