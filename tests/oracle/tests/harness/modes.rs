//! Runs a compiled pattern in each search mode.

use std::ops::Range;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use egison::prelude::*;
use egison_core::work::cap_thresholds;
use egison_oracle::language::Value;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::convert::ToValue;
use super::functions::received;

pub type Row = Vec<Value>;

#[derive(Clone, Copy, Debug)]
pub enum Mode {
    /// At most so many results.
    Next(usize),
    Fold,
    First,
    BreadthFirst,
    Parallel,
    /// The budget, and the most results.
    Budget(usize, usize),
}

/// `None` stands for an exceeded budget.
pub type Results = Vec<Option<Row>>;

pub fn search<T, M, C>(target: T, matcher: M, clauses: C, mode: Mode) -> Results
where
    T: Copy + Send,
    M: Matcher<T, View: Send> + Copy + Send,
    C: Clauses<M, T, Item = Row> + Copy + Send,
{
    let mut results = Vec::new();
    match mode {
        Mode::Next(most) => return gather(&mut match_all(target, matcher, clauses), most),
        Mode::Fold => match_all(target, matcher, clauses).for_each(pushing(&mut results)),
        Mode::First => results.extend(match_first(target, matcher, clauses).map(Some)),
        Mode::BreadthFirst => {
            return gather(&mut match_all_bfs(target, matcher, clauses), usize::MAX);
        }
        Mode::Parallel => {
            let pauses = AtomicUsize::new(0);
            let search = par_match_all(target, matcher, clauses).inspect(pausing(&pauses));
            let parts = POOL.install(|| search.collect_vec_list());
            parts.into_iter().flatten().for_each(pushing(&mut results));
        }
        Mode::Budget(limit, most) => {
            return within(&mut match_all(target, matcher, clauses).budget(limit), most);
        }
    }
    results
}

/// The most that the threshold of any shortcut may be. The targets take turns with these, and each
/// thread of a parallel search has its own.
pub const CAPS: [usize; 4] = [1, 3, 1, usize::MAX];

static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
    ThreadPoolBuilder::new()
        .num_threads(4)
        .start_handler(|at| cap_thresholds(CAPS[at]))
        .build()
        .unwrap()
});

/// A search this short would be over before another thread had joined it.
fn pausing(pauses: &AtomicUsize) -> impl Fn(&Row) + Sync {
    |_| {
        if pauses.fetch_add(1, Relaxed) < 8 {
            std::thread::sleep(Duration::from_micros(100));
        }
    }
}

// These three keep std's collecting code from being compiled once per case.
fn gather(rows: &mut dyn Iterator<Item = Row>, most: usize) -> Results {
    rows.take(most).map(received).map(Some).collect()
}

fn within(rows: &mut dyn Iterator<Item = Result<Row, BudgetExceeded>>, most: usize) -> Results {
    rows.take(most).map(|row| row.ok().map(received)).collect()
}

fn pushing(results: &mut Results) -> impl FnMut(Row) {
    |row| results.push(Some(received(row)))
}

/// The rows of `find_all!`, each with its range at the end.
pub fn parts(parts: &mut dyn Iterator<Item = (Range<usize>, Row)>, most: usize) -> Results {
    let row = |(range, row): (Range<usize>, Row)| {
        [row, vec![range.start.value(), range.end.value()]].concat()
    };
    gather(&mut parts.map(row), most)
}
