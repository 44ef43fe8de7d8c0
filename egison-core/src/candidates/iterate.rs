//! All of a matcher's candidates, one by one.

use crate::candidates::{Drawn, Pace, Supply, pass_listed};

/// Draws candidates from an iterator. `FEW` says that a closed pattern bounds their number.
#[derive(Clone, Copy)]
pub struct Iterate<const FEW: bool>;

impl<K, I: Iterator, const FEW: bool> Supply<K, I> for Iterate<FEW> {
    type Item = I::Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn draw(&self, _: &K, cursor: &mut I, _: Pace) -> Drawn<I::Item> {
        Drawn::next(cursor.next())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(cursor: &mut I) -> Option<I::Item> {
        if cursor.size_hint().0 > 0 { cursor.next() } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_most(cursor: &I) -> Option<usize> {
        cursor.size_hint().1
    }

    fn pass(&self, _: &K, cursor: &mut I, count: usize) -> Option<usize> {
        pass_listed(cursor, count)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, Out, C>(
        &self,
        _: &K,
        cursor: &mut I,
        accept: impl Fn(I::Item) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool {
        if const { FOLDS } {
            return cursor.find_map(|item| then(accept(item)?, cx).then_some(())).is_some();
        }
        if const { FEW } {
            return cursor.any(|item| match accept(item) {
                Some(out) => then(out, cx),
                None => false,
            });
        }
        // The rest of the search stays out of the scan, which may hold more than one loop.
        while let Some(out) = cursor.find_map(&accept) {
            if then(out, cx) {
                return true;
            }
        }
        false
    }
}
