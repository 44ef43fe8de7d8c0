//! The built-in matchers, and what derived ones build on.

#[allow(missing_docs)]
pub mod adapting;
#[allow(missing_docs)]
pub mod assignment;
pub mod collection_equality;
pub mod dealing;
#[allow(missing_docs)]
pub mod derived;
pub mod dividing;
pub mod hashing;
#[cfg(feature = "serde_json")]
#[allow(missing_docs)]
pub mod json;
pub mod list;
pub mod lookups;
pub mod operands;
pub mod pairing;
pub mod places;
pub mod ranges;
pub mod scalar;
pub mod sifting;
#[allow(missing_docs)]
pub mod structs;
pub mod tuple;
pub mod unordered;
pub mod values;

use crate::traits::matcher::Matcher;

/// The view that the matcher `M` has of the target `T`.
pub type ViewOf<M, T> = <M as Matcher<T>>::View;
