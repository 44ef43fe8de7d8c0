//! The entry points, and the drivers that walk a pattern tree for them.

mod breadth_first;
mod budget;
mod clauses;
mod depth_first;
#[cfg(feature = "rayon")]
mod parallel;

pub use breadth_first::{MatchAllBfs, match_all_bfs, match_first_bfs};
pub use budget::{BudgetExceeded, Budgeted};
pub use clauses::{Clauses, Compiled, Root};
pub use depth_first::{MatchAll, match_all, match_first};
#[cfg(feature = "rayon")]
pub use parallel::{ParMatchAll, par_match_all};
