use core::fmt;
use core::iter::FusedIterator;

use crate::nodes::context::{Budget, Context};

pub trait Search: Iterator {
    fn next_within(&mut self, cx: &mut impl Context) -> Option<Self::Item>;
}

/// A search was ended by its [budget](crate::MatchAll::budget); it may have more results.
///
/// ```
/// use egison::prelude::*;
///
/// fn count_subsets(items: &[u8]) -> Result<usize, Box<dyn std::error::Error>> {
///     let subsets = match_all(items, Multiset(Eql), mc!(_ ++ _)).budget(10_000);
///     Ok(subsets.collect::<Result<Vec<_>, BudgetExceeded>>()?.len())
/// }
/// assert_eq!(count_subsets(&[0; 3]).unwrap(), 8);
/// assert!(count_subsets(&[0; 99]).is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BudgetExceeded;

impl fmt::Display for BudgetExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the search exceeded its budget")
    }
}

impl core::error::Error for BudgetExceeded {}

/// The iterator of [`MatchAll::budget`](crate::MatchAll::budget): results as `Ok`, then at most one
/// `Err`.
///
/// The budget bounds the search, not the work within one step: an expression in a pattern, one
/// comparison of two values, or one pull of a lazy list takes as long as it takes. The library's own
/// steps take polynomial time; the guide's page on matchers has their costs.
///
/// ```
/// # use egison::prelude::*;
/// let search = match_all(&[7, 8, 9], Multiset(Eql), mc!($x : _ => *x)).budget(2);
/// assert!(search.eq([Ok(7), Ok(8), Err(BudgetExceeded)]));
/// ```
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Budgeted<S> {
    search: S,
    budget: Budget,
}

impl<S> Budgeted<S> {
    pub(crate) fn new(search: S, limit: usize) -> Self {
        Budgeted { search, budget: Budget::new(limit) }
    }
}

impl<S: Search> Iterator for Budgeted<S> {
    type Item = Result<S::Item, BudgetExceeded>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.budget.is_exhausted() {
            return None;
        }
        match self.search.next_within(&mut self.budget) {
            Some(item) => Some(Ok(item)),
            None => self.budget.is_exhausted().then_some(Err(BudgetExceeded)),
        }
    }
}

impl<S: Search> FusedIterator for Budgeted<S> {}
