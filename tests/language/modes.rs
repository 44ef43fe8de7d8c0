//! Runs one clause list in every search mode, and fails if they disagree.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use egison::prelude::*;
use rayon::prelude::*;

/// Asserts the results, as `{:?}` prints them with spaces between and none within.
macro_rules! check {
    ($target:expr, $matcher:expr, { $($clauses:tt)* }, $expected:expr) => {
        assert_eq!(crate::modes::agreed($target, $matcher, mc!($($clauses)*)), $expected)
    };
}

pub fn show(results: impl IntoIterator<Item: Debug>) -> String {
    let shown = results.into_iter().map(|it| format!("{it:?}").replace(", ", ","));
    shown.collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn agreed<T, M, C>(target: T, matcher: M, clauses: C) -> String
where
    T: Clone + Send,
    M: Matcher<T, View: Send> + Copy + Send,
    C: Clauses<M, T, Item: Debug + Send> + Clone + Send,
{
    let all = || match_all(target.clone(), matcher, clauses.clone());
    let breadth_first = || match_all_bfs(target.clone(), matcher, clauses.clone());
    let sorted = |results: Vec<_>| {
        let mut shown: Vec<String> = results.iter().map(|it| format!("{it:?}")).collect();
        shown.sort();
        shown
    };
    let pulled = show(all());
    let mut folded = Vec::new();
    all().for_each(|result| folded.push(result));
    assert_eq!(show(&folded), pulled, "fold");
    assert_eq!(show(match_first(target.clone(), matcher, clauses.clone())), show(all().take(1)));
    assert_eq!(show(all().budget(usize::MAX).map(Result::unwrap)), pulled, "budget");
    assert_eq!(sorted(breadth_first().collect()), sorted(folded), "breadth-first");
    let parallel: Vec<_> = par_match_all(target.clone(), matcher, clauses.clone()).collect();
    assert_eq!(show(parallel), pulled, "parallel");
    pulled
}

pub fn primes() -> LazyList<impl Iterator<Item = u64> + Send> {
    LazyList::new((2..).filter(|n| (2..).take_while(|d| d * d <= *n).all(|d| n % d != 0)))
}

pub fn panic_message<R>(run: impl FnOnce() -> R) -> String {
    let payload = catch_unwind(AssertUnwindSafe(run)).err().expect("a panic");
    let text = payload.downcast_ref::<&str>().map(|text| text.to_string());
    text.unwrap_or_else(|| *payload.downcast().unwrap())
}

/// Counts how often it is compared, and cannot be cloned.
#[derive(Debug)]
pub struct Counted(pub u32);

thread_local!(static COMPARISONS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

pub fn comparisons(run: impl FnOnce()) -> usize {
    COMPARISONS.set(0);
    run();
    COMPARISONS.get()
}

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Counted {}

impl std::hash::Hash for Counted {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}
