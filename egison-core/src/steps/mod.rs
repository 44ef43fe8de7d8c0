//! The steps that generated closures call between choice points. Each bound is a typing rule.
//!
//! The matcher is the last argument, so that rustc knows the other types when it reports on it.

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
