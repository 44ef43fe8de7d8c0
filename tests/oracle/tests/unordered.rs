//! The cases on bags, sets and maps.

// Generated patterns bind what they never use, and spell things as nobody would.
#![allow(unused, clippy::all)]

#[macro_use]
mod harness;

include!(concat!(env!("OUT_DIR"), "/unordered.rs"));
