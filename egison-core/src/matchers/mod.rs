//! The built-in matchers.

mod collection_equality;
#[cfg(feature = "serde_json")]
mod json;
mod list;
mod lookups;
mod operands;
mod scalar;
mod tuple;
mod unordered;
mod values;

pub use list::{List, SortedList};
pub use operands::Operands;
pub use scalar::{Eql, Integer, Mod, Something};
pub use tuple::{TuplePat, UnorderedPair};
pub use unordered::{HashMultiset, Map, Multiset, Set};

/// The view that the matcher `M` has of the target `T`.
type ViewOf<M, T> = <M as crate::Matcher<T>>::View;
