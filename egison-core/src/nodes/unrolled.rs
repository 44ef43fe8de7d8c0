//! Unrolls a closed pattern's first choice point: one copy of the continuation for each candidate.
//!
//! In each copy the taken element's id is a constant. The optimiser then unrolls the later choices
//! too, and eliminates the comparisons that they have in common.

use crate::candidates::NoProbe;
use crate::candidates::scan::Scan;
use crate::nodes::choose::Choose;
use crate::nodes::context::{Context, Mode};
use crate::nodes::sink::Sink;
use crate::nodes::then::{Then, ThenState};
use crate::nodes::{Either, Pattern, Resumed};
use crate::signals::Passed;
use crate::typing::ty::Ty;

/// Wraps each `Then` of such a clause. Only the `FIRST` makes copies. The others avoid a sink
/// closure, which would not be inlined into so many.
#[derive(Clone, Copy)]
pub struct Unrolled<const FIRST: bool, P>(pub P);

impl<const FIRST: bool, K, I: Iterator, Mid, Out, F, B> Pattern<(K, I), Out>
    for Unrolled<FIRST, Then<Choose<Scan<true>, F>, B, Ty<Mid>>>
where
    F: Fn(&K, I::Item, Mode<'_>) -> Passed<Mid>,
    B: Pattern<Mid, Out>,
{
    type State = ThenState<(K, I, Option<NoProbe>), B::State>;
    type Point = Either<(K, I), B::Point>;
    const SINGLE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: (K, I),
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        if const { C::METERED } {
            return self.0.each::<FOLDS, C>(input, cx, then);
        }
        let ((kept, mut cursor), (Choose(_, accept), rest, ..)) = (input, &self.0);
        // A bag's iterator unrolls `all`, and not `any`.
        if const { FIRST } {
            !cursor.all(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |item| match accept(&kept, item, cx.mode()).0 {
                    Some(middle) => !rest.each::<FOLDS, C>(middle, cx, then),
                    None => true,
                },
            )
        } else {
            cursor.any(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |item| match accept(&kept, item, cx.mode()).0 {
                    Some(middle) => rest.each::<FOLDS, C>(middle, cx, then),
                    None => false,
                },
            )
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: (K, I), cx: &C) -> Self::State {
        self.0.start(input, cx)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out> {
        self.0.next(state, cx)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, state: &mut Self::State) -> Option<Out> {
        self.0.next_nearby(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &Self::State) -> bool {
        <Then<Choose<Scan<true>, F>, B, Ty<Mid>>>::is_spent(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        input: (K, I),
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Option<Out> {
        self.0.enter(input, cx, park)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut Self::Point,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Resumed<Out> {
        self.0.resume(point, cx, park)
    }
}
