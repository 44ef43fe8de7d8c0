//! One node after another.

use crate::nodes::context::Context;
use crate::nodes::sink::Sink;
use crate::nodes::{Either, Pattern, Resumed, sink};
use crate::typing::ty::Ty;

/// `B` after each result of `A`. The `()` sets its type apart from that of an `Or`.
pub type Then<A, B, Between> = (A, B, Between, ());

pub struct ThenState<A, B> {
    first: A,
    second: Second<B>,
}

/// An `Option` around the whole state shares this tag, so a `for` loop tests both in one comparison.
/// `Unstarted` and `Spent` act alike, but with one variant for both, such a loop takes twice as long.
#[repr(u8)]
enum Second<B> {
    Unstarted,
    Spent,
    Running(B),
}

impl<In, Mid, Out, A, B> Pattern<In, Out> for Then<A, B, Ty<Mid>>
where
    A: Pattern<In, Mid>,
    B: Pattern<Mid, Out>,
{
    type State = ThenState<A::State, B::State>;
    type Point = Either<A::Point, B::Point>;
    const SINGLE: bool = A::SINGLE && B::SINGLE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        self.0.each::<false, C>(input, cx, &mut sink::through::<FOLDS, _, _, C>(&self.1, then))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: In, cx: &C) -> Self::State {
        ThenState { first: self.0.start(input, cx), second: Second::Unstarted }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out> {
        loop {
            if let Second::Running(second) = &mut state.second {
                if let Some(out) = self.1.next(second, cx) {
                    return Some(out);
                }
                state.second = Second::Spent;
            }
            if cx.is_exhausted() {
                return None;
            }
            let middle = self.0.next(&mut state.first, cx)?;
            state.second = Second::Running(self.1.start(middle, cx));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, state: &mut Self::State) -> Option<Out> {
        let Second::Running(second) = &mut state.second else {
            core::hint::cold_path();
            return None;
        };
        self.1.next_nearby(second)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &Self::State) -> bool {
        A::is_spent(&state.first)
            && !matches!(&state.second, Second::Running(second) if !B::is_spent(second))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Option<Out> {
        let middle = self.0.enter(input, cx, &mut |point| park(Either::Left(point)))?;
        self.1.enter(middle, cx, &mut |point| park(Either::Right(point)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut Self::Point,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Resumed<Out> {
        match point {
            Either::Left(point) => self
                .0
                .resume(point, cx, &mut |point| park(Either::Left(point)))
                .and_then(|middle| self.1.enter(middle, cx, &mut |p| park(Either::Right(p)))),
            Either::Right(point) => self.1.resume(point, cx, &mut |p| park(Either::Right(p))),
        }
    }
}
