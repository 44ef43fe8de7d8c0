//! The choice point.

use core::ops::{ControlFlow, Range};

use super::{Context, Fork, Mode, Pattern, Resumed, Sink, Unlimited, each_by_pulling, sink};
use crate::support::{Cursor, Narrowing};

/// How far a parallel search counts candidates before it trusts the iterator's own bound.
pub const WIDTH_SAMPLE: usize = 1024;

/// Takes `(kept, cursor)`, and tries the closure `F` on each candidate that `S` draws.
#[derive(Clone, Copy)]
pub struct Choose<S, F>(pub S, pub F);

/// Draws candidates from an iterator. `FEW` says that a closed pattern bounds their number.
#[derive(Clone, Copy)]
pub struct Iterate<const FEW: bool>;

/// Draws candidates through a generated closure that evaluates a value and searches for it. The
/// value then never leaves the closure, so it may borrow from temporaries.
#[derive(Clone, Copy)]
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

    /// The next candidate, if it is known to be at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(_: &mut I) -> Option<Self::Item> {
        None
    }

    /// At most how many candidates are left, if that is known.
    fn at_most(cursor: &I) -> Option<usize>;

    /// Pulls the hit after the next `passed` ones.
    fn nth(&self, kept: &K, cursor: &mut I, passed: usize) -> Option<Self::Item>;

    /// As [`Pattern::each`], for the candidates that `accept` passes.
    fn each<const FOLDS: bool, Out, C: Context>(
        &self,
        kept: &K,
        cursor: &mut I,
        accept: impl Fn(Self::Item) -> Option<Out>,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool;
}

impl<K, I: Iterator, const FEW: bool> Supply<K, I> for Iterate<FEW> {
    type Item = I::Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull(&self, _: &K, cursor: &mut I, _: Pace) -> Pulled<I::Item> {
        match cursor.next() {
            Some(item) => Pulled::Hit(item),
            None => Pulled::End,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(cursor: &mut I) -> Option<I::Item> {
        if cursor.size_hint().0 > 0 { cursor.next() } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_most(cursor: &I) -> Option<usize> {
        cursor.size_hint().1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nth(&self, _: &K, cursor: &mut I, passed: usize) -> Option<I::Item> {
        cursor.nth(passed)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, Out, C: Context>(
        &self,
        _: &K,
        cursor: &mut I,
        accept: impl Fn(I::Item) -> Option<Out>,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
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

impl<K, M, T, I: Iterator, N: Narrowing, G> Supply<K, Cursor<M, T, I, N>> for Seek<G>
where
    G: Fn(&K, &mut Cursor<M, T, I, N>, Pace) -> Pulled<I::Item>,
{
    type Item = I::Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull(&self, kept: &K, cursor: &mut Cursor<M, T, I, N>, pace: Pace) -> Pulled<I::Item> {
        if const { !N::NARROWS } {
            return Iterate::<false>.pull(kept, &mut cursor.candidates, pace);
        }
        if cursor.at_most() == Some(0) { Pulled::End } else { (self.0)(kept, cursor, pace) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(cursor: &mut Cursor<M, T, I, N>) -> Option<I::Item> {
        if const { N::NARROWS } {
            None
        } else {
            <Iterate<false> as Supply<K, I>>::ready(&mut cursor.candidates)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, Out, C: Context>(
        &self,
        kept: &K,
        cursor: &mut Cursor<M, T, I, N>,
        accept: impl Fn(I::Item) -> Option<Out>,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        if const { !N::NARROWS } {
            return Iterate::<false>.each::<FOLDS, Out, C>(
                kept,
                &mut cursor.candidates,
                accept,
                cx,
                then,
            );
        }
        while let Some(item) = self.nth(kept, cursor, 0) {
            if accept(item).is_some_and(|out| then(out, cx)) {
                return true;
            }
        }
        false
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_most(cursor: &Cursor<M, T, I, N>) -> Option<usize> {
        cursor.at_most()
    }

    fn nth(&self, kept: &K, cursor: &mut Cursor<M, T, I, N>, mut passed: usize) -> Option<I::Item> {
        loop {
            match self.pull(kept, cursor, Pace::Free) {
                Pulled::Hit(item) if passed == 0 => return Some(item),
                Pulled::Hit(_) => passed -= 1,
                Pulled::Miss => {}
                Pulled::End => return None,
            }
        }
    }
}

impl<K, I, Out, S, F> Fork<(K, I), Out> for Choose<S, F>
where
    S: Supply<K, I>,
    F: Fn(&K, S::Item, Mode<'_>) -> Option<Out>,
{
    /// Exact below [`WIDTH_SAMPLE`], else an estimate.
    fn width(&self, (kept, mut cursor): (K, I)) -> usize {
        let bound = S::at_most(&cursor);
        match (0..WIDTH_SAMPLE).map_while(|_| self.0.nth(&kept, &mut cursor, 0)).count() {
            WIDTH_SAMPLE => bound.unwrap_or(0).max(WIDTH_SAMPLE),
            counted => counted,
        }
    }

    fn each_within<C: Context>(
        &self,
        (kept, mut cursor): (K, I),
        window: Range<usize>,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        let mut passed = window.start;
        window
            .map_while(|_| self.0.nth(&kept, &mut cursor, core::mem::take(&mut passed)))
            .any(|item| (self.1)(&kept, item, cx.depth_first()).is_some_and(|out| then(out, cx)))
    }
}

impl<K, I, Out, S, F> Pattern<(K, I), Out> for Choose<S, F>
where
    S: Supply<K, I>,
    F: Fn(&K, S::Item, Mode<'_>) -> Option<Out>,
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
        let input = match cx.follow(self, input, then) {
            ControlFlow::Continue(input) => input,
            ControlFlow::Break(stopped) => return stopped,
        };
        if const { C::METERED } {
            return each_by_pulling(self, input, cx, then);
        }
        let (kept, mut cursor) = input;
        self.0.each::<FOLDS, Out, C>(&kept, &mut cursor, sink::accepting(&self.1, &kept), cx, then)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: (K, I), _: &C) -> (K, I) {
        input
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, (kept, cursor): &mut (K, I), cx: &mut C) -> Option<Out> {
        loop {
            match self.0.pull(kept, cursor, if C::METERED { Pace::Counted } else { Pace::Free }) {
                Pulled::End => return None,
                _ if !cx.spend() => return None,
                Pulled::Miss => {}
                Pulled::Hit(item) => {
                    if let Some(out) = (self.1)(kept, item, cx.depth_first()) {
                        return Some(out);
                    }
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, (kept, cursor): &mut (K, I)) -> Option<Out> {
        (self.1)(kept, S::ready(cursor)?, Unlimited.depth_first())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent((_, cursor): &(K, I)) -> bool {
        S::at_most(cursor) == Some(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        mut input: (K, I),
        cx: &mut C,
        park: &mut dyn FnMut((K, I)),
    ) -> Option<Out> {
        let Resumed { out, live } = self.resume(&mut input, cx, park);
        if live {
            park(input);
        }
        out
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        (kept, cursor): &mut (K, I),
        cx: &mut C,
        _: &mut dyn FnMut((K, I)),
    ) -> Resumed<Out> {
        let out = match self.0.pull(kept, cursor, Pace::Level) {
            Pulled::End => return Resumed::last(None),
            _ if !cx.spend() => return Resumed::last(None),
            Pulled::Miss => None,
            Pulled::Hit(item) => (self.1)(kept, item, cx.breadth_first()),
        };
        Resumed { out, live: S::at_most(cursor) != Some(0) }
    }
}
