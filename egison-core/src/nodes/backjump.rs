//! Backjumping: going back past the choices that cannot mend a failure.
//!
//! The planner numbers the choices. A failure that depends on none from some choice on holds for all their
//! candidates, and so signals that choice's number. As the search comes back, each of those choices sees the
//! signal and gives up, and the one of that number clears it. Breadth-first search does not backjump.

use crate::nodes::context::Context;
use crate::nodes::sink::Sink;
use crate::nodes::{Pattern, Resumed, sink};
use crate::signals::Passed;
use crate::signals::Signals;
use crate::typing::ty::{Ty, unknown};
use crate::work::{self, Plan};

/// What a closure gives in a node that [`Abandonable`] wraps: a result, or where to backjump.
pub type Outcome<Out> = Result<Out, usize>;

/// The choice of the given number, or another node whose closure may backjump.
#[derive(Clone, Copy)]
pub struct Abandonable<const NUMBER: usize, P>(pub P);

/// Takes `(input, where to backjump)`, and does so if `P` has no result for the input. `IS_LAST` says that
/// `P` is all the rest of its block, so that one failure may spare the whole search.
#[derive(Clone, Copy)]
pub struct BackjumpIfEmpty<const IS_LAST: bool, P>(pub P);

#[inline]
pub fn backjump_if(holds: bool, to: usize) -> Option<usize> {
    holds.then_some(to)
}

#[inline]
pub fn proceed<Out>(out: Out) -> Outcome<Out> {
    Ok(out)
}

#[inline]
pub fn backjump<Out>(to: usize) -> Passed<Outcome<Out>> {
    Passed(Some(Err(to)))
}

#[inline]
pub fn proceeding<Out>(_: Ty<Outcome<Out>>) -> Ty<Out> {
    unknown()
}

impl<const NUMBER: usize, P> Abandonable<NUMBER, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn land(signals: &Signals) {
        if signals.jump.get() == Some(NUMBER) {
            work::acted(Plan::Backjump);
            signals.jump.set(None);
        }
    }
}

/// Stops, and sets `is_abandoned`, where the search is to backjump.
#[cfg_attr(not(debug_assertions), inline(always))]
fn until_jump<Out, C: Context>(
    is_abandoned: &mut bool,
    then: &mut impl Sink<Out, C>,
) -> impl Sink<Outcome<Out>, C> {
    |outcome: Outcome<Out>, cx: &mut C| {
        match outcome {
            Ok(out) => {
                if then(out, cx) {
                    return true;
                }
            }
            Err(to) => cx.signals().jump.set(Some(to)),
        }
        let is_jumping = cx.signals().is_jumping();
        if is_jumping {
            *is_abandoned = true;
        }
        is_jumping
    }
}

impl<const NUMBER: usize, In, Out, P: Pattern<In, Outcome<Out>>> Pattern<In, Out>
    for Abandonable<NUMBER, P>
{
    /// `None` once it has given up.
    type State = Option<P::State>;
    type Point = P::Point;
    const SINGLE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        let mut is_abandoned = false;
        let stopped = self.0.each::<FOLDS, C>(input, cx, &mut until_jump(&mut is_abandoned, then));
        Self::land(cx.signals());
        if is_abandoned { cx.is_exhausted() } else { stopped }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: In, cx: &C) -> Self::State {
        Some(self.0.start(input, cx))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out> {
        if !cx.signals().is_jumping() {
            match self.0.next(state.as_mut()?, cx) {
                Some(Ok(out)) => return Some(out),
                Some(Err(to)) => cx.signals().jump.set(Some(to)),
                None => {}
            }
        }
        *state = None;
        Self::land(cx.signals());
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, state: &mut Self::State) -> Option<Out> {
        self.0.next_nearby(state.as_mut()?)?.ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &Self::State) -> bool {
        state.as_ref().is_none_or(P::is_spent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Option<Out> {
        self.0.enter(input, cx, park)?.ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut P::Point,
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Resumed<Out> {
        self.0.resume(point, cx, park).and_then(Result::ok)
    }
}

/// Signals a backjump for a node that has had no result, if that is certain. `doubts` is the count from before
/// it ran. A backjump that comes from within the node goes at least as far.
#[cfg_attr(not(debug_assertions), inline(always))]
fn signal(to: Option<usize>, doubts: usize, cx: &impl Context) {
    if to.is_some() && !cx.is_exhausted() && cx.doubts() == doubts && !cx.signals().is_jumping() {
        cx.signals().jump.set(to);
    }
}

impl<const IS_LAST: bool, In, Out, P: Pattern<In, Out>> Pattern<(In, Option<usize>), Out>
    for BackjumpIfEmpty<IS_LAST, P>
{
    /// With where to backjump, until there is a result.
    type State = (P::State, Option<usize>);
    type Point = P::Point;
    const SINGLE: bool = P::SINGLE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        (input, to): (In, Option<usize>),
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        // Only a thread that searches the node alone can tell that it has no result.
        if IS_LAST && !cx.is_following() && cx.is_widely_shared() {
            cx.allow_sharing(false);
        }
        let (mut is_empty, doubts) = (true, cx.doubts());
        let stopped = self.0.each::<FOLDS, C>(input, cx, &mut sink::clearing(&mut is_empty, then));
        if is_empty {
            signal(to, doubts, cx);
        }
        stopped
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, (input, to): (In, Option<usize>), cx: &C) -> Self::State {
        (self.0.start(input, cx), to)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, (state, to): &mut Self::State, cx: &mut C) -> Option<Out> {
        let (doubts, out, to) = (cx.doubts(), self.0.next(state, cx), to.take());
        if out.is_none() {
            signal(to, doubts, cx);
        }
        out
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, (state, _): &mut Self::State) -> Option<Out> {
        self.0.next_nearby(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent((state, _): &Self::State) -> bool {
        P::is_spent(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        (input, _): (In, Option<usize>),
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Option<Out> {
        self.0.enter(input, cx, park)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut P::Point,
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Resumed<Out> {
        self.0.resume(point, cx, park)
    }
}
