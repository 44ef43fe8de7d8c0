//! The traits, matchers and search drivers of the `egison` crate. Depend on `egison`, which
//! re-exports all that is meant for users.
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod matchers;
#[allow(missing_docs)]
mod nodes;
mod search;
#[doc(hidden)]
pub mod support;
mod traits;
mod views;

pub use matchers::{
    Eql, HashMultiset, Integer, List, Map, Mod, Multiset, Set, Something, SortedList, UnorderedPair,
};
pub use search::{
    BudgetExceeded, Budgeted, Clauses, MatchAll, MatchAllBfs, match_all, match_all_bfs,
    match_first, match_first_bfs,
};
#[cfg(feature = "rayon")]
pub use search::{ParMatchAll, par_match_all};
pub use traits::{CollectionPat, Matcher, ValuePat, shortcuts};
pub use views::{Bag, BagIter, Indexed, IndexedIter, LazyList, Run, RunIter};
