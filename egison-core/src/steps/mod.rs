//! What generated closures call between two choice points. Each bound here is a typing rule.
//!
//! The matcher comes last, so that rustc knows the other types by the time it reports on it.

pub mod adapting;
pub mod bags;
pub mod caches;
pub mod captures;
pub mod collections;
pub mod comparisons;
pub mod constants;
pub mod deferred_binding;
pub mod derefs;
pub mod equality;
pub mod failure_memo;
pub mod gaps;
pub mod keys;
pub mod loops;
pub mod parts;
pub mod projections;
pub mod sharing;
pub mod structs;
pub mod tracing;
pub mod variables;
pub mod windows;
