//! The cases on lists, text and trees.

// Generated patterns bind what they never use, and spell things as nobody would.
#![allow(unused, clippy::all)]

#[macro_use]
mod harness;

include!(concat!(env!("OUT_DIR"), "/ordered.rs"));
