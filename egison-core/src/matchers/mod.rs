//! The built-in matchers, and runtime support for derived ones.

#[allow(missing_docs)]
pub mod adapting;
pub mod collection_equality;
#[allow(missing_docs)]
pub mod derived;
pub mod dividing;
pub mod feasibility;
pub mod hashing;
#[cfg(feature = "serde_json")]
#[allow(missing_docs)]
pub mod json;
pub mod list;
pub mod lookups;
#[allow(missing_docs)]
pub mod max_flow;
pub mod operands;
pub mod perfect_matching;
pub mod ranges;
pub mod rows;
pub mod scalar;
#[allow(missing_docs)]
pub mod structs;
pub mod subset_constraints;
pub mod tuple;
pub mod unordered;
pub mod values;

use crate::traits::matcher::Matcher;

/// The view that the matcher `M` has of the target `T`.
pub type ViewOf<M, T> = <M as Matcher<T>>::View;
