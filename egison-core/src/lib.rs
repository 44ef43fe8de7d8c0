//! The traits, matchers and search drivers of the `egison` crate. Depend on `egison`, which
//! re-exports all that is meant for users.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod candidates;
mod explaining;
#[doc(hidden)]
pub mod generated;
#[warn(missing_docs)]
mod matchers;
mod nodes;
mod persistent;
mod reading;
#[warn(missing_docs)]
mod search;
mod signals;
mod steps;
mod tables;
#[warn(missing_docs)]
mod targets;
mod terms;
mod thresholds;
#[warn(missing_docs)]
mod traits;
mod typing;
#[warn(missing_docs)]
mod views;
#[doc(hidden)]
pub mod work;

pub use matchers::list::{List, SortedList};
pub use matchers::scalar::{Eql, Integer, Mod, Something};
pub use matchers::tuple::UnorderedPair;
pub use matchers::unordered::{HashMultiset, Map, Multiset, Set};
pub use search::breadth_first::{MatchAllBfs, match_all_bfs, match_first_bfs};
pub use search::budget::{BudgetExceeded, Budgeted};
pub use search::clauses::Clauses;
pub use search::depth_first::{MatchAll, match_all, match_first};
#[cfg(feature = "rayon")]
pub use search::parallel::{ParMatchAll, par_match_all};
pub use search::rewrite::{rewrite, rewrite_each, rewrite_within};
pub use targets::collections::Collection;
pub use targets::lazy_list::LazyList;
pub use terms::subterms::Subterms;
pub use traits::collection::CollectionPat;
pub use traits::matcher::{Matcher, ValuePat};
pub use traits::shortcuts;
pub use views::bag::{Bag, BagIter};
pub use views::indexed::{Indexed, IndexedIter};
pub use views::run::{Run, RunIter};
