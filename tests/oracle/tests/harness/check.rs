//! Compares a compiled case with the interpreter, on many targets.

use std::cell::{Cell, RefCell};

use egison_core::work::{cap_thresholds, take_plans};
use egison_oracle::interpret::{self, Answer};
use egison_oracle::language::Value;
use egison_oracle::{forms, generate, render, targets};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::convert::PULLED_HALVES;
use super::coverage::Tally;
use super::functions::{evaluations, reset_counts};
use super::modes::{CAPS, Mode, Results, Row};

/// Besides its random targets, a case gets up to so many that have results, out of so many tries.
const MATCHING: usize = 12;
const TRIES: usize = 400;

/// Far more than any search needs that the interpreter finishes.
const AMPLE_BUDGET: usize = 50_000;

/// A budget is not charged for passing over so many elements that a lazy list has produced.
const LONG_STRETCH: usize = 64;

pub enum Compiled<'c> {
    Searches {
        search: &'c dyn Fn(&Value, Mode) -> Results,
        /// The first result by `match_as!`, which plans its clauses in another way. No result is an
        /// empty row.
        in_place: Option<&'c dyn Fn(&Value) -> Row>,
    },
    /// At most so many parts.
    Parts(&'c dyn Fn(&Value, usize) -> Results),
}

pub type Outcome = Result<Tally, String>;
type Verdict = Result<(), TestCaseError>;
type Run<'r> = &'r dyn Fn(Mode) -> Result<Results, TestCaseError>;

pub fn assert_passed(outcome: &Outcome) {
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

/// `as_built` gives a target's value as its collections hold it: a set orders its elements as it likes.
pub fn case(seed: u64, as_built: &dyn Fn(&Value) -> Value, compiled: Compiled<'_>) -> Outcome {
    let case = generate::case(seed);
    let (tally, compared) = (RefCell::new(Tally::new(forms::of(&case))), Cell::new(0));
    let is_lazy = format!("{:?}", case.shape).contains("Lazy");
    let check = |value: &Value, cap: usize| {
        let answer = interpret::run(&case, &as_built(value));
        let has_results = !answer.depth_first.is_empty();
        compared.update(|count| count + u32::from(answer.is_complete || has_results));
        let is_repeatable = !answer.search.has_random_order;
        cap_thresholds(cap);
        // Only searches that are compared with the interpreter count as coverage.
        take_plans().for_each(drop);
        compare(&compiled, value, answer, is_lazy)?;
        tally.borrow_mut().record(has_results, take_plans());
        if let Compiled::Searches { search, .. } = compiled
            && is_repeatable
        {
            shortcuts_cost_no_budget(&|mode| search(value, mode), cap)?;
        }
        Ok(())
    };
    let report =
        |failure: String| format!("{:?}\n{}\n{failure}", case.shape, render::clauses(&case));

    let cases = std::env::var("PROPTEST_CASES").map_or(32, |text| text.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 10_000,
        max_shrink_time: 5000,
        ..Config::default()
    };
    // A failure keeps its turn, so that shrinking goes on under the cap that showed it.
    let turn = Cell::new(1);
    let in_turn = |value: Value| {
        check(&value, CAPS[turn.get() % CAPS.len()]).map(|()| turn.update(|it| it + 1))
    };
    let verdict = TestRunner::new(config).run(&targets::any(&case.shape), in_turn);
    verdict.map_err(|failure| report(failure.to_string()))?;
    if compared.get() < cases / 4 {
        return Err(report("the interpreter gave up on most targets".into()));
    }
    for (value, cap) in targets::matching(&case, TRIES).take(MATCHING).zip(CAPS.iter().cycle()) {
        check(&value, *cap).map_err(|failure| report(format!("{failure}\ntarget: {value:?}")))?;
    }
    Ok(tally.into_inner())
}

fn shortcuts_cost_no_budget(search: &dyn Fn(Mode) -> Results, cap: usize) -> Verdict {
    let reach = |cap: usize, limit: usize| {
        cap_thresholds(cap);
        reset_counts();
        let results = search(Mode::Budget(limit, usize::MAX));
        results.iter().map(|row| if row.is_some() { 2 } else { -1 }).sum::<isize>()
    };
    for limit in [20, 100] {
        prop_assert!(reach(usize::MAX, limit) <= reach(cap, limit), "a shortcut costs budget");
    }
    Ok(())
}

fn rows(answer: &Answer) -> Results {
    answer.depth_first.iter().map(|it| Some(it.row.clone())).collect()
}

/// How many results to ask for: one too many, if the interpreter knows that there are no more.
fn most(answer: &Answer) -> usize {
    answer.depth_first.len() + usize::from(answer.is_complete)
}

/// Twice as many as plain matching makes, which goes round an empty repetition for ever.
fn most_evaluations(answer: &Answer) -> usize {
    if answer.search.has_empty_repetition { usize::MAX } else { 2 * answer.search.evaluations }
}

fn compare(compiled: &Compiled<'_>, value: &Value, answer: Answer, is_lazy: bool) -> Verdict {
    let (search, in_place) = match compiled {
        Compiled::Searches { search, in_place } => (search, in_place),
        Compiled::Parts(parts) => {
            prop_assert_eq!(parts(value, most(&answer)), rows(&answer), "parts");
            return Ok(());
        }
    };
    // Every mode gets a target of its own, and must not mind how far its lazy lists are pulled.
    let run = |mode: Mode| {
        let with_pulled = |halves: usize| {
            PULLED_HALVES.set(halves);
            reset_counts();
            search(value, mode)
        };
        let others = Vec::from_iter([1, 3].into_iter().filter(|_| is_lazy).map(with_pulled));
        let fresh = with_pulled(0);
        let may_reach_further =
            matches!(mode, Mode::Budget(..)) && value.numbers().len() >= LONG_STRETCH;
        let agrees =
            |other: &Results| *other == fresh || may_reach_further && goes_on_from(&fresh, other);
        prop_assert!(others.iter().all(agrees), "{mode:?} depends on pulls");
        Ok(fresh)
    };
    if answer.search.has_random_order {
        return in_any_order(&answer, &run);
    }
    depth_first(&answer, &run)?;
    let first = answer.depth_first.first().map(|it| it.row.clone());
    if let Some((in_place, first)) = in_place.zip(first.or(answer.is_complete.then(Row::new))) {
        reset_counts();
        prop_assert_eq!(in_place(value), first, "in place");
        prop_assert!(
            evaluations() <= most_evaluations(&answer),
            "in place, it evaluates too often"
        );
    }
    // Other searches may go round an empty repetition for ever, and run guards in another order.
    if answer.is_complete
        && !answer.search.has_empty_repetition
        && !answer.search.has_stateful_guard
    {
        prop_assert_eq!(run(Mode::Parallel)?, rows(&answer), "parallel");
        breadth_first(answer, &run)?;
    }
    Ok(())
}

/// Whether `short` ran out of budget, and `long` begins with what it had found.
fn goes_on_from(short: &Results, long: &Results) -> bool {
    matches!(&short[..], [found @ .., None] if long.starts_with(found))
}

fn depth_first(answer: &Answer, run: Run<'_>) -> Verdict {
    let expected = rows(answer);
    if answer.search.has_empty_repetition {
        // This one fails where the others would hang.
        prop_assert_eq!(&run(Mode::Budget(AMPLE_BUDGET, most(answer)))?, &expected, "ample budget");
    }
    if !answer.is_complete {
        prop_assert_eq!(&run(Mode::Next(expected.len()))?, &expected, "the first results");
        return Ok(());
    }
    for mode in [Mode::Next(usize::MAX), Mode::Fold, Mode::Budget(usize::MAX, usize::MAX)] {
        prop_assert_eq!(&run(mode)?, &expected, "{:?}", mode);
        prop_assert!(evaluations() <= most_evaluations(answer), "{mode:?} evaluates too often");
    }
    prop_assert_eq!(&run(Mode::First)?, &expected[..expected.len().min(1)], "first");
    let within = run(Mode::Budget(5, usize::MAX))?;
    prop_assert!(
        within == expected || goes_on_from(&within, &expected),
        "small budget: {within:?}"
    );
    Ok(())
}

fn breadth_first(mut answer: Answer, run: Run<'_>) -> Verdict {
    let mut results = run(Mode::BreadthFirst)?;
    prop_assert!(evaluations() <= most_evaluations(&answer), "breadth-first evaluates too often");
    prop_assert!(results.iter().flatten().is_sorted_by_key(|row| &row[0]), "clauses in order");
    answer
        .depth_first
        .sort_by_cached_key(|found| (found.row[0].clone(), found.choices.iter().sum::<usize>()));
    let mut expected = rows(&answer);
    if !answer.search.has_promised_order {
        expected.sort();
        results.sort();
    }
    prop_assert_eq!(results, expected, "breadth-first");
    Ok(())
}

fn in_any_order(answer: &Answer, run: Run<'_>) -> Verdict {
    let sorted = |mut results: Results| {
        results.sort();
        results
    };
    if answer.is_complete {
        for mode in [Mode::Next(usize::MAX), Mode::Fold, Mode::Parallel, Mode::BreadthFirst] {
            prop_assert_eq!(sorted(run(mode)?), sorted(rows(answer)), "{:?}, sorted", mode);
        }
    }
    Ok(())
}
