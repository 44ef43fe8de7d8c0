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
    gather(&mut results.into_iter()).join(" ")
}

#[track_caller]
pub fn agreed<T, M, C>(target: T, matcher: M, clauses: C) -> String
where
    T: Clone + Send,
    M: Matcher<T, View: Send> + Copy + Send,
    C: Clauses<M, T, Item: Debug + Send> + Clone + Send,
{
    let all = || match_all(target.clone(), matcher, clauses.clone());
    let mut folded = Vec::new();
    all().for_each(|result| folded.push(shown(&result)));
    let parallel = par_match_all(target.clone(), matcher, clauses.clone()).map(spaced);
    let results = Results {
        pulled: gather(&mut all()),
        folded,
        first: match_first(target.clone(), matcher, clauses.clone()).as_ref().map(|it| shown(it)),
        budgeted: gather(&mut all().budget(usize::MAX).map(Result::unwrap)),
        breadth_first: gather(&mut match_all_bfs(target.clone(), matcher, clauses.clone())),
        parallel: parallel.reduce(String::new, concatenated),
    };
    results.agreed()
}

// What follows is outside `agreed`, so as not to be compiled again for each clause list.

struct Results {
    pulled: Vec<String>,
    folded: Vec<String>,
    first: Option<String>,
    budgeted: Vec<String>,
    breadth_first: Vec<String>,
    parallel: String,
}

impl Results {
    #[track_caller]
    fn agreed(mut self) -> String {
        let pulled = self.pulled.join(" ");
        assert_eq!(self.folded, self.pulled, "fold");
        assert_eq!(self.first.as_ref(), self.pulled.first(), "first");
        assert_eq!(self.budgeted, self.pulled, "budget");
        assert_eq!(self.parallel.trim_end(), pulled, "parallel");
        self.breadth_first.sort();
        self.pulled.sort();
        assert_eq!(self.breadth_first, self.pulled, "breadth-first");
        pulled
    }
}

pub fn shown(result: &dyn Debug) -> String {
    format!("{result:?}").replace(", ", ",")
}

fn spaced(result: impl Debug) -> String {
    shown(&result) + " "
}

fn concatenated(left: String, right: String) -> String {
    left + &right
}

pub fn gather<T: Debug>(results: &mut dyn Iterator<Item = T>) -> Vec<String> {
    let mut all = Vec::new();
    for result in results {
        all.push(shown(&result));
    }
    all
}

pub fn primes() -> LazyList<impl Iterator<Item = u64> + Send> {
    LazyList::new((2..).filter(|n| (2..).take_while(|d| d * d <= *n).all(|d| n % d != 0)))
}

pub fn panic_message<R>(run: impl FnOnce() -> R) -> String {
    let payload = catch_unwind(AssertUnwindSafe(run)).err().expect("a panic");
    let text = payload.downcast_ref::<&str>().map(|text| text.to_string());
    text.unwrap_or_else(|| *payload.downcast().unwrap())
}
