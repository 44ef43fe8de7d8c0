//! Runs each compiled case in every search mode, against the interpreter.

pub mod convert;
mod targets;

use std::cell::Cell;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use egison::prelude::*;
use egison_core::work::cap_thresholds;
use egison_oracle::interpret::{self, Answer};
use egison_oracle::language::Value;
use egison_oracle::{generate, render};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

pub type Row = Vec<Value>;

macro_rules! cases {
    ($($name:ident = $seed:literal: $ty:ty, { $($matcher:tt)* }, { $($clauses:tt)* }, $in_place:tt)*) => {
        use std::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};

        use egison::prelude::*;
        use egison_oracle::language::Value;
        use harness::convert::{Build, Card, HashMap, HashSet, Lazy, Record, RecordMatcher, ToValue, Tree, TreeMatcher, Wrapped, card};
        use harness::{Noted, ONE, noted, successor};

        pattern_fn! { twin(first, rest) = ($x & ~first) : #x : ~rest; }

        $(
            #[test]
            fn $name() {
                // A set orders its elements as it likes, so ask it.
                harness::check($seed, &|value| <$ty>::build(value).value(), &|value, mode| {
                    harness::search(&<$ty>::build(value), $($matcher)*, mc!($($clauses)*), mode)
                }, in_place!($in_place, $ty, { $($matcher)* }, { $($clauses)* }));
            }
        )*
    };
}

/// The first result by `match_as!`, which plans its clauses in another way. No result is an empty row.
macro_rules! in_place {
    (false, $($others:tt)*) => { None };
    (true, $ty:ty, { $($matcher:tt)* }, { $($clauses:tt)* }) => {
        Some(&|value| match_as!(&<$ty>::build(value), $($matcher)*, { $($clauses)*, _ => Vec::new() }))
    };
}

thread_local!(static EVALUATIONS: Cell<usize> = const { Cell::new(0) });

pub fn noted<T>(value: T) -> T {
    EVALUATIONS.set(EVALUATIONS.get() + 1);
    value
}

pub const ONE: i32 = 1;

/// It gives a reference, so that variables have their usual type.
pub fn successor(number: &i32) -> &'static i32 {
    static NUMBERS: LazyLock<Vec<i32>> = LazyLock::new(|| (0..1000).collect());
    noted(&NUMBERS[*number as usize + 1])
}

pub trait Noted: Sized {
    fn noted(self) -> Self {
        noted(self)
    }
}

impl<T> Noted for T {}

#[derive(Clone, Copy, Debug)]
pub enum Mode {
    /// At most so many results.
    Next(usize),
    Fold,
    First,
    BreadthFirst,
    Parallel,
    Budget(usize),
}

/// `None` stands for an exceeded budget.
type Results = Vec<Option<Row>>;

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
        Mode::Budget(limit) => {
            return within(&mut match_all(target, matcher, clauses).budget(limit));
        }
    }
    results
}

/// The most that the threshold of any shortcut may be. The targets take turns with these, and each
/// thread of a parallel search has its own.
const CAPS: [usize; 4] = [1, 3, 1, usize::MAX];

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
    rows.take(most).map(Some).collect()
}

fn within(rows: &mut dyn Iterator<Item = Result<Row, BudgetExceeded>>) -> Results {
    rows.map(Result::ok).collect()
}

fn pushing(results: &mut Results) -> impl FnMut(Row) {
    |row| results.push(Some(row))
}

type Verdict = Result<(), TestCaseError>;

/// `as_built` gives a target's value as its collections hold it.
pub fn check(
    seed: u64,
    as_built: &dyn Fn(&Value) -> Value,
    run: &dyn Fn(&Value, Mode) -> Results,
    in_place: Option<&dyn Fn(&Value) -> Row>,
) {
    let (case, compared, turn) = (generate::case(seed), Cell::new(0), Cell::new(0));
    let cases = std::env::var("PROPTEST_CASES").map_or(32, |text| text.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_time: 5000,
        ..Config::default()
    };
    let is_lazy = format!("{:?}", case.shape).contains("Lazy");
    let verdict = TestRunner::new(config).run(&targets::targets(&case.shape, true, 3), |value| {
        let answer = interpret::run(&case, &as_built(&value));
        compared
            .set(compared.get() + u32::from(answer.is_complete || !answer.depth_first.is_empty()));
        turn.update(|turn| turn + 1);
        let cap = CAPS[turn.get() % CAPS.len()];
        let reach = |cap: usize, limit: usize| {
            cap_thresholds(cap);
            run(&value, Mode::Budget(limit))
                .iter()
                .map(|row| if row.is_some() { 2 } else { -1 })
                .sum::<isize>()
        };
        for limit in [20, 100] {
            prop_assert!(reach(usize::MAX, limit) <= reach(cap, limit), "a shortcut costs budget");
        }
        let first = answer.depth_first.first().map(|it| it.row.clone());
        if let Some((in_place, first)) = in_place.zip(first.or(answer.is_complete.then(Row::new))) {
            EVALUATIONS.set(0);
            prop_assert_eq!(in_place(&value), first, "in place");
            prop_assert!(
                EVALUATIONS.get() <= answer.evaluations,
                "in place, it evaluates too often"
            );
        }
        // Every mode gets a target of its own, and must not mind how far its lazy lists are pulled.
        compare(answer, &|mode| {
            let with_pulled = |halves: usize| {
                convert::PULLED_HALVES.set(halves);
                EVALUATIONS.set(0);
                run(&value, mode)
            };
            let others = Vec::from_iter([1, 3].into_iter().filter(|_| is_lazy).map(with_pulled));
            let fresh = with_pulled(0);
            prop_assert!(others.iter().all(|other| *other == fresh), "{mode:?} depends on pulls");
            Ok(fresh)
        })
    });
    verdict.unwrap_or_else(|failure| {
        panic!("{:?}\n{}\n{failure}", case.shape, render::clauses(&case))
    });
    assert!(compared.get() >= cases / 4, "the interpreter gave up on most targets");
}

fn compare(mut answer: Answer, run: &dyn Fn(Mode) -> Result<Results, TestCaseError>) -> Verdict {
    let rows =
        |answer: &Answer| Vec::from_iter(answer.depth_first.iter().map(|it| Some(it.row.clone())));
    let expected = rows(&answer);
    if !answer.is_complete {
        prop_assert_eq!(&run(Mode::Next(expected.len()))?, &expected, "the first results");
        return Ok(());
    }
    for mode in [Mode::Next(usize::MAX), Mode::Fold, Mode::Budget(usize::MAX)] {
        prop_assert_eq!(&run(mode)?, &expected, "{:?}", mode);
        prop_assert!(EVALUATIONS.get() <= answer.evaluations, "{mode:?} evaluates too often");
    }
    prop_assert_eq!(&run(Mode::First)?, &expected[..expected.len().min(1)], "first");
    prop_assert_eq!(&run(Mode::Parallel)?, &expected, "parallel");
    match &run(Mode::Budget(5))?[..] {
        [found @ .., None] => prop_assert!(expected.starts_with(found), "small budget"),
        all => prop_assert_eq!(all, &expected, "small budget"),
    }

    let mut breadth_first = run(Mode::BreadthFirst)?;
    prop_assert!(EVALUATIONS.get() <= answer.evaluations, "breadth-first evaluates too often");
    prop_assert!(
        breadth_first.iter().flatten().is_sorted_by_key(|row| &row[0]),
        "clauses in order"
    );
    answer.depth_first.sort_by_key(|found| (found.row[0].clone(), found.cost));
    let mut expected = rows(&answer);
    if !answer.has_promised_order {
        expected.sort();
        breadth_first.sort();
    }
    prop_assert_eq!(breadth_first, expected, "breadth-first");
    Ok(())
}
