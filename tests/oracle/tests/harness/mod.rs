//! Runs each compiled case in every search mode, against the interpreter.

pub mod convert;

use std::cell::Cell;

use egison::prelude::*;
use egison_oracle::language::{Kind, Shape, Value, record_fields};
use egison_oracle::{generate, interpret, render};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rayon::prelude::*;

pub type Row = Vec<Value>;

macro_rules! cases {
    ($($name:ident = $seed:literal: $ty:ty, $matcher:expr, { $($clauses:tt)* })*) => {
        use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

        use egison::prelude::*;
        use egison_oracle::language::Value;
        use harness::convert::{Build, Lazy, Record, RecordMatcher, ToValue};

        pattern_fn! { twin(first, rest) = ($x & ~first) : #x : ~rest; }

        $(
            #[test]
            fn $name() {
                harness::check($seed, &|value, compare| {
                    let target = <$ty>::build(value);
                    // A set orders its elements as it likes, so ask it. A lazy list stays unread.
                    let is_lazy = stringify!($ty).contains("Lazy") && !stringify!($ty).contains("Hash");
                    let seen = if is_lazy { <$ty>::build(value).value() } else { target.value() };
                    compare(&seen, &|| harness::search(&target, $matcher, mc!($($clauses)*)))
                });
            }
        )*
    };
}

pub struct Searches {
    pulled: Vec<Row>,
    folded: Vec<Row>,
    first: Option<Row>,
    breadth_first: Vec<Row>,
    parallel: Vec<Row>,
    /// By a small budget, then an ample one.
    budgeted: [Vec<Result<Row, BudgetExceeded>>; 2],
}

pub fn search<T, M, C>(target: T, matcher: M, clauses: C) -> Searches
where
    T: Copy + Send,
    M: Matcher<T, View: Send> + Copy + Send,
    C: Clauses<M, T, Item = Row> + Copy + Send,
{
    let (mut pulled, mut folded) = (Vec::new(), Vec::new());
    let first = match_first(target, matcher, clauses);
    let breadth_first = gather(&mut match_all_bfs(target, matcher, clauses));
    for row in match_all(target, matcher, clauses) {
        pulled.push(row);
    }
    match_all(target, matcher, clauses).for_each(pushing(&mut folded));
    let parallel =
        par_match_all(target, matcher, clauses).collect_vec_list().into_iter().flatten().collect();
    let budgeted =
        [5, usize::MAX].map(|limit| gather(&mut match_all(target, matcher, clauses).budget(limit)));
    Searches { pulled, folded, first, breadth_first, parallel, budgeted }
}

// These two keep std's collecting code from being compiled once per case.
fn gather<T>(items: &mut dyn Iterator<Item = T>) -> Vec<T> {
    items.collect()
}

fn pushing(rows: &mut Vec<Row>) -> impl FnMut(Row) {
    |row| rows.push(row)
}

/// Long targets stand on both sides of 64 elements, where a multiset's rest changes its form.
fn targets(shape: &Shape, is_outermost: bool, numbers: i32) -> BoxedStrategy<Value> {
    let pair = |[a, b]: &[Shape; 2]| {
        (targets(a, is_outermost, numbers), targets(b, false, 3))
            .prop_map(|(a, b)| Value::Many(vec![a, b]))
            .boxed()
    };
    match shape {
        Shape::Pair(parts) => pair(parts),
        Shape::UnorderedPair => pair(&[Shape::Eql, Shape::Eql]),
        Shape::Record => pair(&record_fields()),
        Shape::Optional => prop::collection::vec(targets(&Shape::Eql, false, 3), 0..2)
            .prop_map(Value::Many)
            .boxed(),
        Shape::Collection(kind, _, element) => {
            let of =
                |numbers, sizes| prop::collection::vec(targets(element, false, numbers), sizes);
            let items = match is_outermost {
                true => {
                    prop_oneof![16 => of(3, 0..6), 3 => of(5, 6..9), 1 => of(200, 62..68)].boxed()
                }
                false => of(3, 0..4).boxed(),
            };
            let is_sorted = *kind == Kind::SortedList;
            let arrange = move |mut items: Vec<Value>| {
                if is_sorted {
                    items.sort();
                }
                Value::Many(items)
            };
            items.prop_map(arrange).boxed()
        }
        _ => (0..numbers).prop_map(Value::Int).boxed(),
    }
}

type Verdict = Result<(), TestCaseError>;
type Compare<'a> = &'a dyn Fn(&Value, &dyn Fn() -> Searches) -> Verdict;

pub fn check(seed: u64, run: &dyn Fn(&Value, Compare) -> Verdict) {
    let (case, compared) = (generate::case(seed), Cell::new(0));
    let cases = std::env::var("PROPTEST_CASES").map_or(40, |text| text.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    };
    let verdict = TestRunner::new(config).run(&targets(&case.shape, true, 3), |value| {
        run(&value, &|target, search| {
            let Some(answer) = interpret::run(&case, target) else { return Ok(()) };
            compared.set(compared.get() + 1);
            compare(answer, search())
        })
    });
    verdict.unwrap_or_else(|failure| {
        panic!("{:?}\n{}\n{failure}", case.shape, render::clauses(&case))
    });
    assert!(compared.get() >= cases / 4, "the interpreter gave up on most targets");
}

fn compare(mut answer: interpret::Answer, mut got: Searches) -> Verdict {
    let rows = |answer: &interpret::Answer| {
        Vec::from_iter(answer.depth_first.iter().map(|it| it.row.clone()))
    };
    let expected = rows(&answer);
    prop_assert_eq!(&got.pulled, &expected, "next");
    prop_assert_eq!(&got.folded, &expected, "fold");
    prop_assert_eq!(got.first.as_ref(), expected.first(), "first");
    prop_assert_eq!(&got.parallel, &expected, "parallel");

    let complete = Vec::from_iter(expected.iter().cloned().map(Ok));
    let [small, ample] = got.budgeted;
    prop_assert_eq!(&ample, &complete, "ample budget");
    match small.split_last() {
        Some((Err(BudgetExceeded), found)) => {
            prop_assert!(complete.starts_with(found), "small budget")
        }
        _ => prop_assert_eq!(&small, &complete, "small budget"),
    }

    answer.depth_first.sort_by_key(|found| (found.row[0].clone(), found.cost));
    let mut expected = rows(&answer);
    prop_assert!(got.breadth_first.is_sorted_by_key(|row| &row[0]), "clauses in order");
    if !answer.has_promised_order {
        expected.sort();
        got.breadth_first.sort();
    }
    prop_assert_eq!(got.breadth_first, expected, "breadth-first");
    Ok(())
}
