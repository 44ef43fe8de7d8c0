//! Candidates by a value that the pattern has computed, and will test itself.

use core::marker::PhantomData;

use crate::candidates::finder::{Finder, Method};
use crate::candidates::iterate::Iterate;
use crate::candidates::{Drawn, Pace, Supply, each_found, find_drawn, pass_drawn, pass_listed};
use crate::work::{self, Plan};

/// Draws through a generated closure that calls [`look_up`], or else as [`Iterate`] does.
#[derive(Clone, Copy)]
pub struct LookUp<G>(pub G);

/// A matcher's look-up in one target, and how far it has got.
pub struct Place<M, T> {
    pub matcher: M,
    target: T,
    pub from: usize,
}

impl<M: Clone, T: Clone> Place<M, T> {
    #[inline]
    pub fn new(matcher: &M, target: &T) -> Self {
        Place { matcher: matcher.clone(), target: target.clone(), from: 0 }
    }
}

impl<M, T> Place<M, T> {
    #[inline]
    pub fn has_begun(&self) -> bool {
        self.from != 0
    }

    /// Bounds what is left, given the matcher's own list of candidates.
    #[inline]
    pub fn at_most(&self, candidates: &impl Iterator) -> Option<usize> {
        if self.from == usize::MAX { Some(0) } else { candidates.size_hint().1 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance<F: Finder<M, T, V, C>, V: ?Sized, C>(&mut self, value: &V) -> Drawn<C> {
        work::acted(Plan::LookUp);
        let Some((found, next)) = F::find(&self.matcher, &self.target, value, self.from) else {
            return Drawn::End;
        };
        self.from = next;
        Drawn::Hit(found)
    }
}

/// `F` is the finder, which the closure's call of [`look_up`] settles.
pub struct LookUpCursor<M, T, I, F> {
    pub place: Place<M, T>,
    pub candidates: I,
    finder: PhantomData<F>,
}

#[inline]
pub fn look_up_cursor<M: Clone, T: Clone, I, F>(
    matcher: &M,
    target: &T,
    candidates: I,
) -> LookUpCursor<M, T, I, F> {
    LookUpCursor { place: Place::new(matcher, target), candidates, finder: PhantomData }
}

/// Type-checks a test of the candidates, and never runs it.
#[inline]
pub fn typed<I: Iterator>(_: &I, _: impl Fn(&I::Item) -> bool) {}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn look_up<M, T, I: Iterator, V: ?Sized, F: Finder<M, T, V, I::Item>>(
    _: F,
    cursor: &mut LookUpCursor<M, T, I, F>,
    pace: Pace,
    value: &V,
) -> Drawn<I::Item> {
    if F::serves(pace) {
        return cursor.place.advance::<F, V, I::Item>(value);
    }
    Drawn::next(cursor.candidates.next())
}

impl<K, M, T, I: Iterator, F: Method, G> Supply<K, LookUpCursor<M, T, I, F>> for LookUp<G>
where
    G: Fn(&K, &mut LookUpCursor<M, T, I, F>, Pace) -> Drawn<I::Item>,
{
    type Item = I::Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn draw(&self, kept: &K, cursor: &mut LookUpCursor<M, T, I, F>, pace: Pace) -> Drawn<I::Item> {
        if const { F::SCANS } {
            return Drawn::next(cursor.candidates.next());
        }
        if Self::at_most(cursor) == Some(0) { Drawn::End } else { (self.0)(kept, cursor, pace) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find<Out>(
        &self,
        kept: &K,
        cursor: &mut LookUpCursor<M, T, I, F>,
        accept: impl Fn(I::Item) -> Option<Out>,
    ) -> Option<Out> {
        if const { F::SCANS } {
            cursor.candidates.find_map(accept)
        } else {
            find_drawn(self, kept, cursor, accept)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(cursor: &mut LookUpCursor<M, T, I, F>) -> Option<I::Item> {
        if const { F::SCANS } {
            <Iterate<false> as Supply<K, I>>::ready(&mut cursor.candidates)
        } else {
            None
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_most(cursor: &LookUpCursor<M, T, I, F>) -> Option<usize> {
        cursor.place.at_most(&cursor.candidates)
    }

    fn is_looking_up(_: &LookUpCursor<M, T, I, F>) -> bool {
        !F::SCANS
    }

    fn pass(&self, kept: &K, cursor: &mut LookUpCursor<M, T, I, F>, count: usize) -> Option<usize> {
        if const { F::SCANS } {
            pass_listed(&mut cursor.candidates, count)
        } else {
            pass_drawn(self, kept, cursor, count)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, Out, C>(
        &self,
        kept: &K,
        cursor: &mut LookUpCursor<M, T, I, F>,
        accept: impl Fn(I::Item, &C) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool {
        if const { F::SCANS } {
            Iterate::<false>.each::<FOLDS, Out, C>(kept, &mut cursor.candidates, accept, cx, then)
        } else {
            each_found(self, kept, cursor, accept, cx, then)
        }
    }
}
