use super::{Context, Either, Pattern, Resumed, Route};

/// The results of `L`, then those of `R`. The `Kind` joins their types.
pub struct Or<L, R, Kind>(pub L, pub R, pub Kind);

/// The sides of `p | q`. They give one type, so what follows them exists once.
pub struct Branches;

/// Clauses, whose results are told apart so that each gets its own body.
pub struct ClauseList;

pub trait Joins<L, R> {
    type Out;
    const CLAUSES: bool;
    fn left(out: L) -> Self::Out;
    fn right(out: R) -> Self::Out;
}

impl<T> Joins<T, T> for Branches {
    type Out = T;
    const CLAUSES: bool = false;

    #[inline]
    fn left(out: T) -> T {
        out
    }

    #[inline]
    fn right(out: T) -> T {
        out
    }
}

impl<L, R> Joins<L, R> for ClauseList {
    type Out = Either<L, R>;
    const CLAUSES: bool = true;

    #[inline]
    fn left(out: L) -> Either<L, R> {
        Either::Left(out)
    }

    #[inline]
    fn right(out: R) -> Either<L, R> {
        Either::Right(out)
    }
}

pub enum OrPoint<In, L, R> {
    Left(L),
    RightUntried(Option<In>),
    Right(R),
}

impl<In: Clone, L: Pattern<In>, R: Pattern<In>, J: Joins<L::Out, R::Out>> Pattern<In>
    for Or<L, R, J>
{
    type Out = J::Out;
    type State = Either<(L::State, In), R::State>;
    type Point = OrPoint<In, L::Point, R::Point>;
    const SINGLE: bool = false;

    #[inline]
    fn each<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl FnMut(J::Out, &mut C) -> bool,
    ) -> bool {
        let (mut left, mut right) = (true, true);
        if C::ROUTED {
            match cx.route(|| 2) {
                Route::All => {}
                Route::Only(window) => (left, right) = (window.contains(&0), window.contains(&1)),
                Route::Halt => return true,
            }
        }
        left && self.0.each(input.clone(), cx, &mut |out, cx| then(J::left(out), cx))
            || !J::CLAUSES && !cx.spend()
            || right && self.1.each(input, cx, &mut |out, cx| then(J::right(out), cx))
    }

    #[inline]
    fn start(&self, input: In) -> Self::State {
        Either::Left((self.0.start(input.clone()), input))
    }

    #[inline]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<J::Out> {
        loop {
            match state {
                Either::Left((left, input)) => {
                    if let Some(out) = self.0.next(left, cx) {
                        return Some(J::left(out));
                    }
                    if cx.is_exhausted() || !J::CLAUSES && !cx.spend() {
                        return None;
                    }
                    *state = Either::Right(self.1.start(input.clone()));
                }
                Either::Right(right) => return self.1.next(right, cx).map(J::right),
            }
        }
    }

    #[inline]
    fn is_spent(state: &Self::State) -> bool {
        matches!(state, Either::Right(right) if R::is_spent(right))
    }

    #[inline]
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut impl FnMut(Self::Point),
    ) -> Option<J::Out> {
        park(OrPoint::RightUntried(Some(input.clone())));
        self.0.enter(input, cx, &mut |point| park(OrPoint::Left(point))).map(J::left)
    }

    #[inline]
    fn resume<C: Context>(
        &self,
        point: &mut Self::Point,
        cx: &mut C,
        park: &mut impl FnMut(Self::Point),
    ) -> Resumed<J::Out> {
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

    #[inline]
    fn is_later_clause(point: &Self::Point) -> bool {
        match point {
            OrPoint::Left(point) => L::is_later_clause(point),
            OrPoint::RightUntried(_) => J::CLAUSES,
            OrPoint::Right(point) => R::is_later_clause(point),
        }
    }
}
