use super::{Context, Either, Pattern, Resumed};

/// `B` after each result of `A`.
///
/// `CUT` says that whether `B` has a result does not depend on which result of `A` it is given.
/// A depth-first search then gives up on `A` as soon as `B` has failed once.
pub struct Then<A, B, const CUT: bool>(pub A, pub B);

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

impl<In, A: Pattern<In>, B: Pattern<A::Out>, const CUT: bool> Pattern<In> for Then<A, B, CUT> {
    type Out = B::Out;
    type State = ThenState<A::State, B::State>;
    type Point = Either<A::Point, B::Point>;
    const SINGLE: bool = A::SINGLE && B::SINGLE;

    #[inline]
    fn each<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl FnMut(B::Out, &mut C) -> bool,
    ) -> bool {
        let mut cut = false;
        let stopped = self.0.each(input, cx, &mut |middle, cx| {
            if const { !CUT } {
                return self.1.each(middle, cx, then);
            }
            // On a route, `B` sees only some candidates, so its failure proves nothing.
            let mut barren = !cx.is_routing();
            let stopped = self.1.each(middle, cx, &mut |out, cx| {
                barren = false;
                then(out, cx)
            });
            cut = barren && !stopped;
            stopped || cut
        });
        stopped && !cut
    }

    #[inline]
    fn start(&self, input: In) -> Self::State {
        ThenState { first: self.0.start(input), second: None, outlook: Outlook::Untried }
    }

    #[inline]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<B::Out> {
        loop {
            if let Some(second) = &mut state.second {
                if let Some(out) = self.1.next(second, cx) {
                    if CUT {
                        state.outlook = Outlook::Fruitful;
                    }
                    return Some(out);
                }
                state.second = None;
            }
            if CUT && state.outlook == Outlook::Barren || cx.is_exhausted() {
                return None;
            }
            let mut second = self.1.start(self.0.next(&mut state.first, cx)?);
            if const { B::SINGLE && !CUT } {
                if let Some(out) = self.1.next(&mut second, cx) {
                    return Some(out);
                }
            } else {
                state.second = Some(second);
            }
            if CUT && state.outlook == Outlook::Untried {
                state.outlook = Outlook::Barren;
            }
        }
    }

    #[inline]
    fn is_spent(state: &Self::State) -> bool {
        A::is_spent(&state.first) && state.second.as_ref().is_none_or(B::is_spent)
    }

    #[inline]
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut impl FnMut(Self::Point),
    ) -> Option<B::Out> {
        let middle = self.0.enter(input, cx, &mut |point| park(Either::Left(point)))?;
        self.1.enter(middle, cx, &mut |point| park(Either::Right(point)))
    }

    #[inline]
    fn resume<C: Context>(
        &self,
        point: &mut Self::Point,
        cx: &mut C,
        park: &mut impl FnMut(Self::Point),
    ) -> Resumed<B::Out> {
        match point {
            Either::Left(point) => self
                .0
                .resume(point, cx, &mut |point| park(Either::Left(point)))
                .and_then(|middle| self.1.enter(middle, cx, &mut |p| park(Either::Right(p)))),
            Either::Right(point) => self.1.resume(point, cx, &mut |p| park(Either::Right(p))),
        }
    }
}
