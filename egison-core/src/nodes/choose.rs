//! The choice point.

use super::{Context, Order, Pattern, Resumed, Route};
use crate::support::Cursor;

/// How far a parallel search counts candidates before it trusts the iterator's own bound.
pub const WIDTH_SAMPLE: usize = 1024;

/// Takes `(kept, cursor)`, and tries the closure `F` on each candidate that `S` draws.
pub struct Choose<S, F>(pub S, pub F);

/// Draws candidates from an iterator.
pub struct Iterate;

/// Draws candidates through a generated closure that evaluates a value and searches for it. The
/// value then never leaves the closure, so it may borrow from temporaries.
pub struct Seek<G>(pub G);

/// How far one draw may go.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// To the next hit.
    Free,
    /// A budget counts candidates: scan one at a time, but skipping and look-up are free.
    Counted,
    /// Positions are costs: one position at a time.
    Level,
}

pub enum Pulled<T> {
    Hit(T),
    /// A candidate was tried and ruled out.
    Miss,
    End,
}

pub trait Supply<K, I> {
    type Item;

    fn pull(&self, kept: &K, cursor: &mut I, pace: Pace) -> Pulled<Self::Item>;

    /// At most how many candidates are left, if that is known.
    fn at_most(cursor: &I) -> Option<usize>;

    /// Pulls the hit after the next `passed` ones.
    fn nth(&self, kept: &K, cursor: &mut I, passed: usize) -> Option<Self::Item>;

    fn any(&self, kept: &K, cursor: &mut I, holds: impl FnMut(Self::Item) -> bool) -> bool;

    /// How many hits there are: exact below [`WIDTH_SAMPLE`], else an estimate. It uses the cursor up.
    fn width(&self, kept: &K, cursor: &mut I) -> usize {
        let bound = Self::at_most(cursor);
        match (0..WIDTH_SAMPLE).map_while(|_| self.nth(kept, cursor, 0)).count() {
            WIDTH_SAMPLE => bound.unwrap_or(0).max(WIDTH_SAMPLE),
            counted => counted,
        }
    }
}

impl<K, I: Iterator> Supply<K, I> for Iterate {
    type Item = I::Item;

    #[inline]
    fn pull(&self, _: &K, cursor: &mut I, _: Pace) -> Pulled<I::Item> {
        match cursor.next() {
            Some(item) => Pulled::Hit(item),
            None => Pulled::End,
        }
    }

    #[inline]
    fn at_most(cursor: &I) -> Option<usize> {
        cursor.size_hint().1
    }

    #[inline]
    fn nth(&self, _: &K, cursor: &mut I, passed: usize) -> Option<I::Item> {
        cursor.nth(passed)
    }

    #[inline]
    fn any(&self, _: &K, cursor: &mut I, holds: impl FnMut(I::Item) -> bool) -> bool {
        cursor.any(holds)
    }
}

impl<K, M, T, I: Iterator, G> Supply<K, Cursor<M, T, I>> for Seek<G>
where
    G: Fn(&K, &mut Cursor<M, T, I>, Pace) -> Pulled<I::Item>,
{
    type Item = I::Item;

    #[inline]
    fn pull(&self, kept: &K, cursor: &mut Cursor<M, T, I>, pace: Pace) -> Pulled<I::Item> {
        if cursor.at_most() == Some(0) { Pulled::End } else { (self.0)(kept, cursor, pace) }
    }

    #[inline]
    fn at_most(cursor: &Cursor<M, T, I>) -> Option<usize> {
        cursor.at_most()
    }

    fn nth(&self, kept: &K, cursor: &mut Cursor<M, T, I>, mut passed: usize) -> Option<I::Item> {
        loop {
            match self.pull(kept, cursor, Pace::Free) {
                Pulled::Hit(item) if passed == 0 => return Some(item),
                Pulled::Hit(_) => passed -= 1,
                Pulled::Miss => {}
                Pulled::End => return None,
            }
        }
    }

    #[inline]
    fn any(
        &self,
        kept: &K,
        cursor: &mut Cursor<M, T, I>,
        mut holds: impl FnMut(I::Item) -> bool,
    ) -> bool {
        while let Some(item) = self.nth(kept, cursor, 0) {
            if holds(item) {
                return true;
            }
        }
        false
    }
}

impl<K, I, Out, S, F> Pattern<(K, I)> for Choose<S, F>
where
    S: Supply<K, I>,
    F: Fn(&K, S::Item, Order) -> Option<Out>,
{
    type Out = Out;
    type State = (K, I);
    type Point = (K, I);
    const SINGLE: bool = false;

    #[inline]
    fn each<C: Context>(
        &self,
        mut input: (K, I),
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool {
        if C::METERED {
            while let Some(out) = self.next(&mut input, cx) {
                if then(out, cx) {
                    return true;
                }
            }
            return cx.is_exhausted();
        }
        let (kept, mut cursor) = input;
        if C::ROUTED {
            match cx.route(|| self.0.width(&kept, &mut cursor)) {
                Route::All => {}
                Route::Halt => return true,
                Route::Only(window) => {
                    let mut passed = window.start;
                    let draw = |_| self.0.nth(&kept, &mut cursor, core::mem::take(&mut passed));
                    return window
                        .map_while(draw)
                        .filter_map(|item| (self.1)(&kept, item, Order::DepthFirst))
                        .any(|out| then(out, cx));
                }
            }
        }
        self.0.any(&kept, &mut cursor, |item| match (self.1)(&kept, item, Order::DepthFirst) {
            Some(out) => then(out, cx),
            None => false,
        })
    }

    #[inline]
    fn start(&self, input: (K, I)) -> (K, I) {
        input
    }

    #[inline]
    fn next<C: Context>(&self, (kept, cursor): &mut (K, I), cx: &mut C) -> Option<Out> {
        loop {
            match self.0.pull(kept, cursor, if C::METERED { Pace::Counted } else { Pace::Free }) {
                Pulled::End => return None,
                _ if !cx.spend() => return None,
                Pulled::Miss => {}
                Pulled::Hit(item) => {
                    if let Some(out) = (self.1)(kept, item, Order::DepthFirst) {
                        return Some(out);
                    }
                }
            }
        }
    }

    #[inline]
    fn is_spent((_, cursor): &(K, I)) -> bool {
        S::at_most(cursor) == Some(0)
    }

    #[inline]
    fn enter<C: Context>(
        &self,
        mut input: (K, I),
        cx: &mut C,
        park: &mut impl FnMut((K, I)),
    ) -> Option<Out> {
        let Resumed { out, live } = self.resume(&mut input, cx, park);
        if live {
            park(input);
        }
        out
    }

    #[inline]
    fn resume<C: Context>(
        &self,
        (kept, cursor): &mut (K, I),
        cx: &mut C,
        _: &mut impl FnMut((K, I)),
    ) -> Resumed<Out> {
        let out = match self.0.pull(kept, cursor, Pace::Level) {
            Pulled::End => return Resumed::last(None),
            _ if !cx.spend() => return Resumed::last(None),
            Pulled::Miss => None,
            Pulled::Hit(item) => (self.1)(kept, item, Order::BreadthFirst),
        };
        Resumed { out, live: S::at_most(cursor) != Some(0) }
    }
}
