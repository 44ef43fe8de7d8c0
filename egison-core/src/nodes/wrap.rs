//! The nodes that make no choice of their own.

use core::convert::Infallible;

use super::{Context, Order, Pattern, Resumed};

/// A generated closure, then `P`.
pub struct Enter<F, P>(pub F, pub P);

/// `P`, then a generated closure.
pub struct Leave<P, F>(pub P, pub F);

/// Gives its input, once.
pub struct Pass;

/// Takes `(inner, outer)`, and gives `outer` if `P` has no result for `inner`.
pub struct Not<P>(pub P);

impl<In, Mid, F: Fn(In, Order) -> Option<Mid>, P: Pattern<Mid>> Pattern<In> for Enter<F, P> {
    type Out = P::Out;
    type State = Option<P::State>;
    type Point = P::Point;
    const SINGLE: bool = P::SINGLE;

    #[inline]
    fn each<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl FnMut(P::Out, &mut C) -> bool,
    ) -> bool {
        match (self.0)(input, Order::DepthFirst) {
            Some(middle) => self.1.each(middle, cx, then),
            None => false,
        }
    }

    #[inline]
    fn start(&self, input: In) -> Self::State {
        Some(self.1.start((self.0)(input, Order::DepthFirst)?))
    }

    #[inline]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<P::Out> {
        self.1.next(state.as_mut()?, cx)
    }

    #[inline]
    fn is_spent(state: &Self::State) -> bool {
        state.as_ref().is_none_or(P::is_spent)
    }

    #[inline]
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut impl FnMut(P::Point),
    ) -> Option<P::Out> {
        self.1.enter((self.0)(input, Order::BreadthFirst)?, cx, park)
    }

    #[inline]
    fn resume<C: Context>(
        &self,
        point: &mut P::Point,
        cx: &mut C,
        park: &mut impl FnMut(P::Point),
    ) -> Resumed<P::Out> {
        self.1.resume(point, cx, park)
    }
}

impl<In, Out, P: Pattern<In>, F: Fn(P::Out, Order) -> Option<Out>> Pattern<In> for Leave<P, F> {
    type Out = Out;
    type State = P::State;
    type Point = P::Point;
    const SINGLE: bool = P::SINGLE;

    #[inline]
    fn each<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool {
        self.0.each(input, cx, &mut |middle, cx| match (self.1)(middle, Order::DepthFirst) {
            Some(out) => then(out, cx),
            None => false,
        })
    }

    #[inline]
    fn start(&self, input: In) -> P::State {
        self.0.start(input)
    }

    #[inline]
    fn next<C: Context>(&self, state: &mut P::State, cx: &mut C) -> Option<Out> {
        loop {
            let out = (self.1)(self.0.next(state, cx)?, Order::DepthFirst);
            if out.is_some() || P::SINGLE {
                return out;
            }
        }
    }

    #[inline]
    fn is_spent(state: &P::State) -> bool {
        P::is_spent(state)
    }

    #[inline]
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut impl FnMut(P::Point),
    ) -> Option<Out> {
        (self.1)(self.0.enter(input, cx, park)?, Order::BreadthFirst)
    }

    #[inline]
    fn resume<C: Context>(
        &self,
        point: &mut P::Point,
        cx: &mut C,
        park: &mut impl FnMut(P::Point),
    ) -> Resumed<Out> {
        self.0.resume(point, cx, park).and_then(|middle| (self.1)(middle, Order::BreadthFirst))
    }
}

/// A node that decides at once whether it has its one result.
pub trait Decide<In> {
    type Out;
    fn decide<C: Context>(&self, input: In, cx: &mut C) -> Option<Self::Out>;
}

impl<In> Decide<In> for Pass {
    type Out = In;

    #[inline]
    fn decide<C: Context>(&self, input: In, _: &mut C) -> Option<In> {
        Some(input)
    }
}

impl<Inner, Outer, P: Pattern<Inner>> Decide<(Inner, Outer)> for Not<P> {
    type Out = Outer;

    #[inline]
    fn decide<C: Context>(&self, (inner, outer): (Inner, Outer), cx: &mut C) -> Option<Outer> {
        // A search that the budget ended has not shown that there is no result.
        let refuted = self.0.each(inner, cx.unrouted(), &mut |_, _| true) || cx.is_exhausted();
        if refuted { None } else { Some(outer) }
    }
}

macro_rules! pattern_by_deciding {
    ([$($generics:tt)*] $node:ty) => {
        impl<In, $($generics)*> Pattern<In> for $node
        where
            Self: Decide<In>,
        {
            type Out = <Self as Decide<In>>::Out;
            type State = Option<In>;
            type Point = Infallible;
            const SINGLE: bool = true;

            #[inline]
            fn each<C: Context>(
                &self,
                input: In,
                cx: &mut C,
                then: &mut impl FnMut(Self::Out, &mut C) -> bool,
            ) -> bool {
                match self.decide(input, cx) {
                    Some(out) => then(out, cx),
                    None => cx.is_exhausted(),
                }
            }

            #[inline]
            fn start(&self, input: In) -> Option<In> {
                Some(input)
            }

            #[inline]
            fn next<C: Context>(&self, state: &mut Option<In>, cx: &mut C) -> Option<Self::Out> {
                self.decide(state.take()?, cx)
            }

            #[inline]
            fn is_spent(state: &Option<In>) -> bool {
                state.is_none()
            }

            #[inline]
            fn enter<C: Context>(
                &self,
                input: In,
                cx: &mut C,
                _: &mut impl FnMut(Infallible),
            ) -> Option<Self::Out> {
                self.decide(input, cx)
            }

            fn resume<C: Context>(
                &self,
                point: &mut Infallible,
                _: &mut C,
                _: &mut impl FnMut(Infallible),
            ) -> Resumed<Self::Out> {
                match *point {}
            }
        }
    };
}

pattern_by_deciding!([] Pass);
pattern_by_deciding!([P] Not<P>);
