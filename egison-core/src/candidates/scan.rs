//! The access path that gives all of a matcher's candidates, one by one.

use crate::candidates::{AccessPath, Drawn, NoProbe, Pace, each_found, pass_listed};

/// Draws candidates from an iterator. `FEW` says that a closed pattern bounds their number.
#[derive(Clone, Copy)]
pub struct Scan<const FEW: bool>;

impl<K, I: Iterator, const FEW: bool> AccessPath<K, I> for Scan<FEW> {
    type Item = I::Item;
    type Probe = NoProbe;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn draw(&self, _: &K, cursor: &mut I, _: Pace) -> Drawn<I::Item> {
        Drawn::next(cursor.next())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find<Out>(
        &self,
        _: &K,
        cursor: &mut I,
        accept: impl Fn(I::Item) -> Option<Out>,
    ) -> Option<Out> {
        cursor.find_map(accept)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(cursor: &mut I) -> Option<I::Item> {
        if cursor.size_hint().0 > 0 {
            cursor.next()
        } else {
            core::hint::cold_path();
            None
        }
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
        kept: &K,
        cursor: &mut I,
        accept: impl Fn(I::Item, &C) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool {
        if const { FOLDS } {
            return cursor.find_map(|item| then(accept(item, cx)?, cx).then_some(())).is_some();
        }
        if const { FEW } {
            return cursor.any(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |item| match accept(item, cx) {
                    Some(out) => then(out, cx),
                    None => false,
                },
            );
        }
        each_found(self, kept, cursor, accept, cx, then)
    }
}
