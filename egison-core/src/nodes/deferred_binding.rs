//! A choice point that owns the stacks for its loop's deferred bindings.

use core::cell::RefCell;

use crate::candidates::scan::Scan;
use crate::nodes::choose::Choose;
use crate::nodes::context::{Context, Mode};
use crate::nodes::sink::Sink;
use crate::nodes::template::WithCache;
use crate::nodes::{Pattern, Resumed};
use crate::signals::Passed;
use crate::typing::signature::Signed;
use crate::typing::ty::{Ty, unknown};

/// Its closure borrows `N`, which has one stack for each indexed variable.
type Deferring<const FEW: bool, F, N> = WithCache<Choose<Scan<FEW>, F>, RefCell<N>>;

type Accept<K, C, N, Out> = dyn Fn(&K, C, Mode<'_>, &mut N) -> Passed<Out>;

/// Infers that closure's signature. Returns it with the types of its stacks and of its result.
#[inline]
pub fn accept_deferring<K, C, I: Iterator<Item = C>, N, Out, F>(
    _: Ty<(K, I)>,
    accept: Signed<Accept<K, C, N, Out>, F>,
) -> ((F, Ty<RefCell<N>>), Ty<Out>)
where
    F: Fn(&K, C, Mode<'_>, &mut N) -> Passed<Out>,
{
    ((accept.0, unknown()), unknown())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn with_stacks<const FEW: bool, K, Item, N, Out>(
    WithCache(Choose(_, accept), stacks): &Deferring<
        FEW,
        impl Fn(&K, Item, Mode<'_>, &mut N) -> Passed<Out>,
        N,
    >,
) -> Choose<Scan<FEW>, impl Fn(&K, Item, Mode<'_>) -> Passed<Out>> {
    Choose(
        Scan,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |kept: &K, item: Item, mode: Mode<'_>| accept(kept, item, mode, &mut stacks.borrow_mut()),
    )
}

impl<const FEW: bool, K, I: Iterator, Out, F, N> Pattern<(K, I), Out> for Deferring<FEW, F, N>
where
    F: Fn(&K, I::Item, Mode<'_>, &mut N) -> Passed<Out>,
{
    type State = (K, I);
    type Point = (K, I);
    const SINGLE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: (K, I),
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        with_stacks(self).each::<FOLDS, C>(input, cx, then)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: (K, I), _: &C) -> (K, I) {
        input
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, (kept, cursor): &mut (K, I), cx: &mut C) -> Option<Out> {
        // This is a loop's hot path, so the `RefCell` is borrowed once for all candidates.
        let (Choose(_, accept), stacks) = (&self.0, &mut *self.1.borrow_mut());
        loop {
            let item = cursor.next().filter(|_| cx.spend())?;
            if let Some(out) = accept(kept, item, cx.mode(), stacks).0 {
                return Some(out);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent((_, cursor): &(K, I)) -> bool {
        cursor.size_hint().1 == Some(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        input: (K, I),
        cx: &mut C,
        park: &mut dyn FnMut((K, I)),
    ) -> Option<Out> {
        with_stacks(self).enter(input, cx, park)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut (K, I),
        cx: &mut C,
        park: &mut dyn FnMut((K, I)),
    ) -> Resumed<Out> {
        with_stacks(self).resume(point, cx, park)
    }
}
