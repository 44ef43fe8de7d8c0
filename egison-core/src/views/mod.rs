//! The data that collection matchers take apart and that patterns bind.
//!
//! An ordered view is a [`Sequence`]. An unordered one is a [`Bag`]: a [`Source`] of elements with
//! ids, less its [`Holes`].

mod bag;
mod hashed;
mod holes;
mod indexed;
mod int_map;
mod lazy_list;
mod print;
mod run;
mod sequence;
mod source;
mod subsets;
mod targets;

pub use bag::{Bag, BagIter};
pub use hashed::{Hashed, KeyedBy};
pub use holes::{Hole, Holes};
pub use indexed::{Indexed, IndexedIter};
pub use lazy_list::LazyList;
pub use run::{Run, RunIter, SetRange};
pub use sequence::{Sequence, Splits};
pub use source::{Finite, Keyed, Source};
pub use subsets::Subsets;
pub use targets::{IntoBag, IntoSequence};
