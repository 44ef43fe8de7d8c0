//! Going back past choices that cannot mend a failure.
//!
//! The planner numbers the choices of a block. A test that depends on none from the nth on fails for
//! all their candidates, and so signals a *jump* to n. As the search comes back, each of those
//! choices sees the signal and gives up, and the nth clears it. Breadth-first search does not jump.

use crate::nodes::context::Context;
use crate::nodes::sink::Sink;
use crate::nodes::{Pattern, Resumed, sink};
use crate::signals::Passed;
use crate::signals::Signals;
use crate::typing::ty::{Ty, unknown};
use crate::work::{self, Plan};

/// What a closure gives in a node that [`Abandon`] wraps: a result, or where to jump.
pub type Outcome<Out> = Result<Out, usize>;

/// The choice of the given number, or another node whose closure may jump.
#[derive(Clone, Copy)]
pub struct Abandon<const NUMBER: usize, P>(pub P);

/// Takes `(input, where to jump)`, and jumps if `P` has no result for the input.
#[derive(Clone, Copy)]
pub struct Needed<P>(pub P);

#[inline]
pub fn proceed<Out>(out: Out) -> Outcome<Out> {
    Ok(out)
}

#[inline]
pub fn jump<Out>(to: usize) -> Passed<Outcome<Out>> {
    Passed(Some(Err(to)))
}

#[inline]
pub fn proceeding<Out>(_: Ty<Outcome<Out>>) -> Ty<Out> {
    unknown()
}

impl<const NUMBER: usize, P> Abandon<NUMBER, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn land(signals: &Signals) {
        if signals.jump.get() == Some(NUMBER) {
            work::acted(Plan::Backjump);
            signals.jump.set(None);
        }
    }
}

/// Stops, and sets `is_abandoned`, where the search is to jump.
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
    for Abandon<NUMBER, P>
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

impl<In, Out, P: Pattern<In, Out>> Pattern<(In, Option<usize>), Out> for Needed<P> {
    /// With where to jump, until there is a result.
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
        let (mut is_barren, before) = (true, cx.doubts());
        let stopped = self.0.each::<FOLDS, C>(input, cx, &mut sink::noting(&mut is_barren, then));
        if is_barren && !cx.is_exhausted() && cx.doubts() == before {
            cx.signals().jump.set(to);
        }
        stopped
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, (input, to): (In, Option<usize>), cx: &C) -> Self::State {
        (self.0.start(input, cx), to)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, (state, to): &mut Self::State, cx: &mut C) -> Option<Out> {
        let before = cx.doubts();
        let (out, to) = (self.0.next(state, cx), to.take());
        if out.is_none() && to.is_some() && !cx.is_exhausted() && cx.doubts() == before {
            cx.signals().jump.set(to);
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
