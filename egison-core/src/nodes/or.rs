use crate::nodes::context::{Context, Unlimited};
use crate::nodes::divide::{Divider, Divisible};
use crate::nodes::sink::Sink;
use crate::nodes::{Either, Pattern, Resumed, divide, each_by_pulling, sink};

/// The results of `L`, then those of `R`. `Kind` merges their result types.
pub type Or<L, R, Kind> = (L, R, Kind);

/// The sides of `p | q`. They have one result type, so the continuation is compiled once.
#[derive(Clone, Copy)]
pub struct Branches;

/// Clauses, whose results are tagged so that each runs its own body.
#[derive(Clone, Copy)]
pub struct ClauseList;

pub trait Merges<Out>: Sized {
    type Left;
    type Right;
    const CLAUSES: bool;
    fn left(out: Self::Left) -> Out;
    fn right(out: Self::Right) -> Out;

    /// Push search. It is a method for the reason that [`Context::share`] is one.
    fn each<
        const FOLDS: bool,
        In: Clone,
        L: Pattern<In, Self::Left>,
        R: Pattern<In, Self::Right>,
        C: Context,
    >(
        or: &Or<L, R, Self>,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool;
}

impl<T> Merges<T> for Branches {
    type Left = T;
    type Right = T;
    const CLAUSES: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn left(out: T) -> T {
        out
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn right(out: T) -> T {
        out
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, In: Clone, L: Pattern<In, T>, R: Pattern<In, T>, C: Context>(
        or: &Or<L, R, Self>,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<T, C>,
    ) -> bool {
        each_by_pulling(or, input, cx, then)
    }
}

impl<A, B> Merges<Either<A, B>> for ClauseList {
    type Left = A;
    type Right = B;
    const CLAUSES: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn left(out: A) -> Either<A, B> {
        Either::Left(out)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn right(out: B) -> Either<A, B> {
        Either::Right(out)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, In: Clone, L: Pattern<In, A>, R: Pattern<In, B>, C: Context>(
        or: &Or<L, R, Self>,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Either<A, B>, C>,
    ) -> bool {
        let stopped =
            or.0.each::<FOLDS, C>(input.clone(), cx, &mut sink::mapped(Either::Left, then));
        stopped || or.1.each::<FOLDS, C>(input, cx, &mut sink::mapped(Either::Right, then))
    }
}

pub enum OrPoint<In, L, R> {
    Left(L),
    RightUntried(Option<In>),
    Right(R),
}

impl<In: Clone, Out, L, R, J: Merges<Out>> Divisible<In, Out> for Or<L, R, J>
where
    L: Pattern<In, J::Left>,
    R: Pattern<In, J::Right>,
{
    fn each_divided<C: Divider>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        divide::alternatives(2, cx, &mut |side: usize, cx: &mut C| {
            if side == 0 {
                let mut left = sink::mapped(J::left, then);
                return self.0.each::<false, C>(input.clone(), cx, &mut sink::erased(&mut left));
            }
            let mut right = sink::mapped(J::right, then);
            self.1.each::<false, C>(input.clone(), cx, &mut sink::erased(&mut right))
        })
    }
}

impl<In: Clone, Out, L, R, J: Merges<Out>> Pattern<In, Out> for Or<L, R, J>
where
    L: Pattern<In, J::Left>,
    R: Pattern<In, J::Right>,
{
    type State = Either<(L::State, In), R::State>;
    type Point = OrPoint<In, L::Point, R::Point>;
    const SINGLE: bool = false;
    const CLAUSES: usize = if J::CLAUSES { L::CLAUSES + R::CLAUSES } else { 1 };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        if cx.is_sharing() {
            return cx.share(self, input, then);
        }
        J::each::<FOLDS, In, L, R, C>(self, input, cx, then)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first(&self, input: In, cx: &mut Unlimited) -> Option<Out> {
        match self.0.first(input.clone(), cx) {
            Some(out) => Some(J::left(out)),
            None => Some(J::right(self.1.first(input, cx)?)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: In, cx: &C) -> Self::State {
        Either::Left((self.0.start(input.clone(), cx), input))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out> {
        loop {
            match state {
                Either::Left((left, input)) => {
                    if let Some(out) = self.0.next(left, cx) {
                        return Some(J::left(out));
                    }
                    if cx.is_exhausted() || !J::CLAUSES && !cx.spend() {
                        return None;
                    }
                    *state = Either::Right(self.1.start(input.clone(), cx));
                }
                Either::Right(right) => return Some(J::right(self.1.next(right, cx)?)),
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &Self::State) -> bool {
        matches!(state, Either::Right(right) if R::is_spent(right))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Option<Out> {
        park(OrPoint::RightUntried(Some(input.clone())));
        self.0.enter(input, cx, &mut |point| park(OrPoint::Left(point))).map(J::left)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut Self::Point,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Resumed<Out> {
        let mut park_right = |point| park(OrPoint::Right(point));
        let right = match point {
            OrPoint::Left(point) => {
                let left = self.0.resume(point, cx, &mut |point| park(OrPoint::Left(point)));
                return left.and_then(|out| Some(J::left(out)));
            }
            OrPoint::RightUntried(input) => {
                let input = input.take().filter(|_| J::CLAUSES || cx.spend());
                Resumed::last(input.and_then(|input| self.1.enter(input, cx, &mut park_right)))
            }
            OrPoint::Right(point) => self.1.resume(point, cx, &mut park_right),
        };
        right.and_then(|out| Some(J::right(out)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_later_clause(point: &Self::Point) -> bool {
        match point {
            OrPoint::Left(point) => L::is_later_clause(point),
            OrPoint::RightUntried(_) => J::CLAUSES,
            OrPoint::Right(point) => R::is_later_clause(point),
        }
    }
}
