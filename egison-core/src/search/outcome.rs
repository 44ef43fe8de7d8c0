//! Runtime support for the macros that expand in place: `match_as!`, `assert_match!` and the like.

use alloc::boxed::Box;
use alloc::string::String;
use core::convert::Infallible;
use core::fmt;

use crate::explaining::trace::Trace;
use crate::nodes::context::{Budget, Context, Unlimited};
use crate::nodes::template::PlanTemplate;
use crate::nodes::{Pattern, sink};
use crate::search::clauses::Clauses;
use crate::signals::Passed;
use crate::thresholds::MAX_EXPLANATION_STEPS;
use crate::typing::ty::Ty;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn first_result<B: PlanTemplate<Tree: Pattern<In, Out>>, In, Out>(
    tree: B,
    input: In,
    _: Ty<Out>,
) -> Option<Out> {
    tree.build().first(input, &mut Unlimited::default())
}

/// Runs a search in place. As parameters, the target and the matcher are typed before the closure.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn searching_in<T, M, Out>(
    target: T,
    matcher: M,
    search: impl FnOnce(T, M) -> Passed<Out>,
) -> Option<Out> {
    search(target, matcher).0
}

/// As [`searching_in`], where the last clause is irrefutable.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn choosing_arm<T, M, Out>(
    target: T,
    matcher: M,
    search: impl FnOnce(T, M) -> Passed<Out>,
) -> Out {
    let Passed(Some(found)) = search(target, matcher) else { no_arm() };
    found
}

/// A failed assertion's target and explanation. The box keeps them out of the caller's frame.
type Failure<T> = Box<(T, String)>;

/// As [`searching_in`], for an assertion.
#[inline]
pub fn asserting<T, M, Shown>(
    target: T,
    matcher: M,
    test: impl FnOnce(T, M) -> Option<Failure<Shown>>,
) -> Option<Failure<Shown>> {
    test(target, matcher)
}

#[cold]
pub fn failure<T>(target: T, explanation: String) -> Option<Failure<T>> {
    Some(Box::new((target, explanation)))
}

/// The result of a clause that `#[cfg]` removed.
#[inline]
pub fn no_result() -> Option<Infallible> {
    None
}

#[cold]
pub fn no_arm() -> ! {
    unreachable!("the last arm matches anything")
}

/// `Option::is_some`, wrapped so that clippy does not lint the expansion.
#[inline]
pub fn is_found<T>(first: Option<T>) -> bool {
    first.is_some()
}

/// Runs both passes of the clause that reports to `trace`. Returns the budget, if it ran out.
#[cold]
pub fn explore<T: Clone, M: Clone, C: Clauses<M, T> + Copy>(
    trace: &Trace,
    target: T,
    matcher: M,
    clause: C,
) -> Option<usize> {
    let pass = || {
        let ((input, tree, _), mut budget) = (
            clause.into_parts(matcher.clone(), target.clone()),
            Budget::new(MAX_EXPLANATION_STEPS),
        );
        tree.each::<false, _>(input, &mut budget, &mut sink::stopping());
        budget.is_exhausted().then_some(MAX_EXPLANATION_STEPS)
    };
    pass();
    trace.begin_describing();
    pass()
}

#[cold]
pub fn explanation(trace: Trace, limit: Option<usize>) -> String {
    trace.explanation(limit).into_iter().map(|line| String::from("\n") + &line).collect()
}

/// Fails an assertion.
#[cold]
#[track_caller]
#[expect(clippy::boxed_local, reason = "the caller's frame has no room for the contents")]
pub fn no_match(
    pattern: &str,
    failure: Failure<impl fmt::Debug>,
    note: Option<fmt::Arguments<'_>>,
) -> ! {
    let (target, explanation) = (&failure.0, failure.1.as_str());
    // Callers may compare a custom message exactly, so the explanation goes to stderr instead.
    #[cfg(feature = "std")]
    let explanation = if note.is_some() && !explanation.is_empty() {
        std::eprintln!("{explanation}");
        ""
    } else {
        explanation
    };
    let (separator, note) = note.map_or(("", format_args!("")), |note| (": ", note));
    panic!(
        "assertion failed: no match{separator}{note}\npattern: {pattern}\n target: {target:#?}{explanation}"
    )
}
