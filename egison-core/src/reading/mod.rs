//! Readers: uniform access to the elements of a collection.
//!
//! In order, a collection is a [`Sequence`](sequence::Sequence). In any order, it is a
//! [`Source`](source::Source) of elements with ids, minus some [`Holes`](holes::Holes).

pub mod bytes;
pub mod constrained_subsets;
pub mod deque;
pub mod hashed;
pub mod holes;
pub mod keyed;
pub mod lazy;
pub mod materialised;
pub mod picks;
#[cfg(feature = "rayon")]
pub mod pulls;
pub mod remaining;
pub mod sequence;
pub mod set_range;
pub mod skip_pointers;
pub mod slice;
pub mod source;
pub mod splits;
pub mod subsets;
pub mod text;
pub mod tombstoned;
pub mod walked;
