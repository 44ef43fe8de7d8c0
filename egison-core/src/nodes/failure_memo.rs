//! The failure memo: a node that never lets the same state fail twice.
//!
//! The planner works out what the rest of the pattern depends on. Positions in collections and loop
//! counts make up the *state*, which is the memo's key. All else is constant during an *epoch*: a
//! number that is renewed after the last choice that could change any of it.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem;

use crate::nodes::context::Context;
use crate::nodes::sink::Sink;
use crate::nodes::template::WithCache;
use crate::nodes::{Pattern, Resumed};
use crate::tables::failures::{FailureTable, Start};
use crate::typing::ty::{Ty, unknown};
use crate::work::{self, Plan};

/// A component of a state, which serialises itself into the memo's key.
pub trait Describe {
    /// Whether the type can be serialised at all. If not, the memo is disabled.
    const IS_KNOWN: bool = true;

    /// Whether its key is short enough to store.
    #[inline]
    fn is_small(&self) -> bool {
        true
    }

    fn describe(&self, numbers: &mut Vec<usize>);
}

/// The component that the rest of the pattern takes apart next.
pub trait Position: Describe {
    const IS_ORDERED: bool = false;

    /// `is_gap` says that the pattern continues with `_ ++`.
    #[inline]
    fn start(&self, _is_gap: bool) -> Start {
        Start::Unordered
    }

    /// The ids of the later starts, for a [`Start::Among`].
    #[inline]
    fn later_starts(&self) -> impl Iterator<Item = usize> {
        core::iter::empty()
    }

    /// Serialises all that `start` omits.
    #[inline]
    fn describe_end(&self, numbers: &mut Vec<usize>) {
        self.describe(numbers);
    }
}

impl Describe for () {
    fn describe(&self, _: &mut Vec<usize>) {}
}

impl Describe for usize {
    fn describe(&self, numbers: &mut Vec<usize>) {
        numbers.push(*self);
    }
}

impl<A: Describe, B: Describe> Describe for (A, B) {
    const IS_KNOWN: bool = A::IS_KNOWN && B::IS_KNOWN;

    #[inline]
    fn is_small(&self) -> bool {
        self.0.is_small() && self.1.is_small()
    }

    fn describe(&self, numbers: &mut Vec<usize>) {
        self.0.describe(numbers);
        self.1.describe(numbers);
    }
}

/// Takes `((epoch, position, other components), env)`, and yields `env` unless that state has
/// failed before. `IS_GAP` is as in `Position::start`. Without `IN_ORDER_TOO`, a state recurs only
/// when a bag's elements are taken in another order, so the memo is off for sequences.
#[derive(Clone, Copy)]
pub struct FailureMemo<const IS_GAP: bool, const IN_ORDER_TOO: bool>;

type Arrival<P, O> = (usize, P, O);

/// The search's counts of results and of shared choices. If neither changes, a visit has failed.
type Counts = (usize, usize);

pub struct FailureMemoState<P, O, Env> {
    arrival: Arrival<P, O>,
    visit: Visit<Env>,
}

/// An enum to save space, since a loop stores one for each repetition.
enum Visit<Env> {
    Coming(Env),
    Passed(Option<Counts>),
}

#[inline]
pub fn failure_table() -> Ty<FailureTable> {
    unknown()
}

#[inline]
fn counts(cx: &impl Context) -> Counts {
    (cx.signals().results(), cx.shared_count())
}

impl<const IS_GAP: bool, const IN_ORDER_TOO: bool>
    WithCache<FailureMemo<IS_GAP, IN_ORDER_TOO>, FailureTable>
{
    const fn is_active<P: Position, O: Describe>() -> bool {
        P::IS_KNOWN && O::IS_KNOWN && (IN_ORDER_TOO || !P::IS_ORDERED)
    }

    /// `None` if the state has failed before. Otherwise, whether a failure is to be recorded.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn arrive<P: Position, O: Describe>(&self, arrival: &Arrival<P, O>) -> Option<bool> {
        let start = arrival.1.start(IS_GAP);
        if !Self::is_active::<P, O>() || !self.1.arrive(arrival.0, start) {
            return Some(false);
        }
        let is_small = arrival.1.is_small() && arrival.2.is_small();
        let has_failed =
            is_small && !self.1.is_empty() && self.1.contains(start, &describing(arrival));
        work::acted_if(if IS_GAP { Plan::GapMemo } else { Plan::FailureMemo }, has_failed);
        (!has_failed).then_some(is_small)
    }

    /// Records a failure on backtracking, unless there was a result or other threads took a share.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave<P: Position, O: Describe>(
        &self,
        arrival: &Arrival<P, O>,
        since: Counts,
        cx: &impl Context,
    ) {
        if Self::is_active::<P, O>() && counts(cx) == since && !cx.is_exhausted() {
            let (epoch, position, _) = arrival;
            let (start, later) = (position.start(IS_GAP), &mut position.later_starts());
            self.1.insert(*epoch, start, later, &describing(arrival));
        }
    }
}

#[inline]
fn describing<P: Position, O: Describe>(
    (_, position, others): &Arrival<P, O>,
) -> impl Fn(&mut Vec<usize>) {
    |numbers: &mut Vec<usize>| {
        others.describe(numbers);
        position.describe_end(numbers);
    }
}

impl<const IS_GAP: bool, const IN_ORDER_TOO: bool, P: Position, O: Describe, Env>
    Pattern<(Arrival<P, O>, Env), Env>
    for WithCache<FailureMemo<IS_GAP, IN_ORDER_TOO>, FailureTable>
{
    type State = FailureMemoState<P, O, Env>;
    type Point = Infallible;
    const SINGLE: bool = !Self::is_active::<P, O>();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        (arrival, env): (Arrival<P, O>, Env),
        cx: &mut C,
        then: &mut impl Sink<Env, C>,
    ) -> bool {
        let Some(should_record) = self.arrive(&arrival) else { return false };
        let since = counts(cx);
        let stopped = then(env, cx);
        if should_record && !stopped {
            self.leave(&arrival, since, cx);
        }
        stopped
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, (arrival, env): (Arrival<P, O>, Env), _: &C) -> Self::State {
        FailureMemoState { arrival, visit: Visit::Coming(env) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Env> {
        match mem::replace(&mut state.visit, Visit::Passed(None)) {
            Visit::Coming(env) => {
                state.visit = Visit::Passed(self.arrive(&state.arrival)?.then(|| counts(cx)));
                Some(env)
            }
            Visit::Passed(since) => {
                self.leave(&state.arrival, since?, cx);
                None
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &Self::State) -> bool {
        matches!(state.visit, Visit::Passed(None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        (_, env): (Arrival<P, O>, Env),
        _: &mut C,
        _: &mut dyn FnMut(Infallible),
    ) -> Option<Env> {
        Some(env)
    }

    fn resume<C: Context>(
        &self,
        point: &mut Infallible,
        _: &mut C,
        _: &mut dyn FnMut(Infallible),
    ) -> Resumed<Env> {
        match *point {}
    }
}
