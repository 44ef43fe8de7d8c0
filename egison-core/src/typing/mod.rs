//! Devices that steer rustc's type checker from generated code. None has a run-time cost.

pub mod adapts;
pub mod exclusive;
pub mod gates;
pub mod ladder;
pub mod pointers;
pub mod probe;
pub mod signature;
pub mod ty;
