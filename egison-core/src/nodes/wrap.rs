//! The nodes that make no choice of their own.

use core::convert::Infallible;

use frunk_core::hlist::HNil;

use crate::nodes::context::{Context, Mode};
use crate::nodes::sink::Sink;
use crate::nodes::{Pattern, Resumed, each_by_pulling, sink};
use crate::signals::Passed;
use crate::typing::ty::Ty;

/// A generated closure, then `P`.
pub type Enter<F, P> = (F, P);

/// `P`, then a generated closure.
#[derive(Clone, Copy)]
pub struct Leave<P, F, Between>(pub P, pub F, pub Between);

/// Yields its input once.
#[derive(Clone, Copy)]
pub struct Pass;

/// Runs `P` by pull even in a push search. Pushed nodes are instantiated one inside another, and
/// rustc limits that depth.
#[derive(Clone, Copy)]
pub struct Pulled<P>(pub P);

/// Negation as failure. Takes `(inner, outer)`, and yields `outer` if `P` fails on `inner`.
#[derive(Clone, Copy)]
pub struct Not<P>(pub P);

impl<In, Mid, Out, F, P> Pattern<In, Out> for Enter<F, P>
where
    F: Fn(In, Mode<'_>) -> Passed<Mid>,
    P: Pattern<Mid, Out>,
{
    type State = Option<P::State>;
    type Point = P::Point;
    const SINGLE: bool = P::SINGLE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        match (self.0)(input, cx.mode()).0 {
            Some(middle) => self.1.each::<FOLDS, C>(middle, cx, then),
            None => false,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: In, cx: &C) -> Self::State {
        Some(self.1.start((self.0)(input, cx.mode()).0?, cx))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out> {
        self.1.next(state.as_mut()?, cx)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, state: &mut Self::State) -> Option<Out> {
        self.1.next_nearby(state.as_mut()?)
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
        self.1.enter((self.0)(input, cx.mode().breadth_first()).0?, cx, park)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut P::Point,
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Resumed<Out> {
        self.1.resume(point, cx, park)
    }
}

impl<In, Mid, Out, P, F> Pattern<In, Out> for Leave<P, F, Ty<Mid>>
where
    P: Pattern<In, Mid>,
    F: Fn(Mid, Mode<'_>) -> Passed<Out>,
{
    type State = P::State;
    type Point = P::Point;
    const SINGLE: bool = P::SINGLE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        self.0.each::<FOLDS, C>(input, cx, &mut sink::staged(&self.1, then))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: In, cx: &C) -> P::State {
        self.0.start(input, cx)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut P::State, cx: &mut C) -> Option<Out> {
        loop {
            let out = (self.1)(self.0.next(state, cx)?, cx.mode()).0;
            if out.is_some() || P::SINGLE {
                return out;
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &P::State) -> bool {
        P::is_spent(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Option<Out> {
        (self.1)(self.0.enter(input, cx, park)?, cx.mode().breadth_first()).0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut P::Point,
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Resumed<Out> {
        self.0
            .resume(point, cx, park)
            .and_then(|middle| (self.1)(middle, cx.mode().breadth_first()).0)
    }
}

impl<In, Out, P: Pattern<In, Out>> Pattern<In, Out> for Pulled<P> {
    type State = P::State;
    type Point = P::Point;
    const SINGLE: bool = P::SINGLE;

    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        each_by_pulling(&self.0, input, cx, then)
    }

    fn start<C: Context>(&self, input: In, cx: &C) -> P::State {
        self.0.start(input, cx)
    }

    fn next<C: Context>(&self, state: &mut P::State, cx: &mut C) -> Option<Out> {
        self.0.next(state, cx)
    }

    fn is_spent(state: &P::State) -> bool {
        P::is_spent(state)
    }

    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Option<Out> {
        self.0.enter(input, cx, park)
    }

    fn resume<C: Context>(
        &self,
        point: &mut P::Point,
        cx: &mut C,
        park: &mut dyn FnMut(P::Point),
    ) -> Resumed<Out> {
        self.0.resume(point, cx, park)
    }
}

/// A deterministic node: it has at most one result, and no state.
pub trait Decide<In, Out> {
    fn decide<C: Context>(&self, input: In, cx: &mut C) -> Option<Out>;
}

impl<In> Decide<In, In> for Pass {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decide<C: Context>(&self, input: In, _: &mut C) -> Option<In> {
        Some(input)
    }
}

impl<Inner, Outer, P: Pattern<Inner, HNil>> Decide<(Inner, Outer), Outer> for Not<P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decide<C: Context>(&self, (inner, outer): (Inner, Outer), cx: &mut C) -> Option<Outer> {
        if cx.is_following() {
            return Some(outer);
        }
        // This thread must try every candidate itself, and an interrupted search proves nothing.
        let was_allowed = cx.allow_sharing(false);
        let refuted =
            self.0.each::<false, C>(inner, cx, &mut sink::stopping()) || cx.is_exhausted();
        cx.allow_sharing(was_allowed);
        if refuted { None } else { Some(outer) }
    }
}

macro_rules! pattern_by_deciding {
    ([$($generics:tt)*] $node:ty) => {
        impl<In, Out, $($generics)*> Pattern<In, Out> for $node
        where
            Self: Decide<In, Out>,
        {
            type State = Option<In>;
            type Point = Infallible;
            const SINGLE: bool = true;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn each<const FOLDS: bool, C: Context>(
                &self,
                input: In,
                cx: &mut C,
                then: &mut impl Sink<Out, C>,
            ) -> bool {
                match self.decide(input, cx) {
                    Some(out) => then(out, cx),
                    None => cx.is_exhausted(),
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn start<C: Context>(&self, input: In, _: &C) -> Option<In> {
                Some(input)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next<C: Context>(&self, state: &mut Option<In>, cx: &mut C) -> Option<Out> {
                self.decide(state.take()?, cx)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn is_spent(state: &Option<In>) -> bool {
                state.is_none()
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn enter<C: Context>(
                &self,
                input: In,
                cx: &mut C,
                _: &mut dyn FnMut(Infallible),
            ) -> Option<Out> {
                self.decide(input, cx)
            }

            fn resume<C: Context>(
                &self,
                point: &mut Infallible,
                _: &mut C,
                _: &mut dyn FnMut(Infallible),
            ) -> Resumed<Out> {
                match *point {}
            }
        }
    };
}

pattern_by_deciding!([] Pass);
pattern_by_deciding!([P] Not<P>);
