use crate::nodes::context::Context;
use crate::nodes::sink::Sink;
use crate::nodes::{Either, Pattern, Resumed, sink};
use crate::typing::ty::Ty;

/// `B` after each result of `A`.
pub type Then<A, B, Between, OnFailure> = (A, B, Between, OnFailure);

/// When `B` fails, try the next result of `A`.
#[derive(Clone, Copy)]
pub struct Retry;

/// Whether `B` has a result does not depend on which result of `A` it is given, so a depth-first
/// search gives up on `A` as soon as `B` has failed once.
#[derive(Clone, Copy)]
pub struct Cut;

pub trait Policy {
    const CUT: bool;
}

impl Policy for Retry {
    const CUT: bool = false;
}

impl Policy for Cut {
    const CUT: bool = true;
}

pub struct ThenState<A, B> {
    first: A,
    second: Option<B>,
    outlook: Outlook,
}

/// What a cut knows of `B`.
#[derive(Clone, Copy, PartialEq)]
enum Outlook {
    Untried,
    Barren,
    Fruitful,
}

impl<In, Mid, Out, A, B, P: Policy> Pattern<In, Out> for Then<A, B, Ty<Mid>, P>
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
        if const { P::CUT } {
            let mut cut = false;
            let mut second =
                sink::through_or_cut::<FOLDS, _, _, C>(&self.1, then, &mut cut, cx.shared_count());
            let stopped = self.0.each::<false, C>(input, cx, &mut second);
            drop(second);
            return stopped && !cut;
        }
        self.0.each::<false, C>(input, cx, &mut sink::through::<FOLDS, _, _, C>(&self.1, then))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: In, cx: &C) -> Self::State {
        ThenState { first: self.0.start(input, cx), second: None, outlook: Outlook::Untried }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out> {
        loop {
            if let Some(second) = &mut state.second {
                if let Some(out) = self.1.next(second, cx) {
                    if P::CUT {
                        state.outlook = Outlook::Fruitful;
                    }
                    return Some(out);
                }
                state.second = None;
            }
            let is_cut = P::CUT && state.outlook == Outlook::Barren && !cx.signals().is_jumping();
            if is_cut || cx.is_exhausted() {
                return None;
            }
            let middle = self.0.next(&mut state.first, cx)?;
            let mut second = self.1.start(middle, cx);
            if const { B::SINGLE && !P::CUT } {
                if let Some(out) = self.1.next(&mut second, cx) {
                    return Some(out);
                }
            } else {
                state.second = Some(second);
            }
            if P::CUT && state.outlook == Outlook::Untried {
                state.outlook = Outlook::Barren;
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, state: &mut Self::State) -> Option<Out> {
        // `next` leaves a state here only after a result, so a cut has already seen `B` succeed.
        self.1.next_nearby(state.second.as_mut()?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &Self::State) -> bool {
        A::is_spent(&state.first) && state.second.as_ref().is_none_or(B::is_spent)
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
