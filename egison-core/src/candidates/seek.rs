//! A choice point whose candidates must hold a known value.
//!
//! The comparisons arrive as closures, and a look-up takes only the value's referent. Neither ties
//! the value's lifetime to the target's, so a result may outlive the value that found it.

use core::cmp::Ordering;
use core::marker::PhantomData;

use crate::candidates::finder::{Finder, Lookup, Scan};
use crate::candidates::iterate::Iterate;
use crate::candidates::{Pace, Pulled, Supply};
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::ValuePat;
use crate::traits::size::JoinBounds;

const NONE_LEFT: usize = usize::MAX;

/// `N` says whether its closure narrows the candidates at all.
pub struct Cursor<M, T, I, N> {
    matcher: M,
    target: T,
    pub(crate) candidates: I,
    /// The look-up's place, or how many splits are already known not to fit.
    progress: usize,
    narrowing: PhantomData<N>,
}

pub trait Narrowing {
    const NARROWS: bool;
}

/// The closure tests candidates itself.
pub struct Filtering;

impl Narrowing for Filtering {
    const NARROWS: bool = true;
}

impl<Form, const DEREFS: usize> Narrowing for Lookup<Form, DEREFS> {
    const NARROWS: bool = true;
}

impl Narrowing for Scan {
    const NARROWS: bool = false;
}

#[inline]
pub fn cursor<M: Clone, T: Clone, I, N>(
    matcher: &M,
    target: &T,
    candidates: I,
) -> Cursor<M, T, I, N> {
    Cursor {
        matcher: matcher.clone(),
        target: target.clone(),
        candidates,
        progress: 0,
        narrowing: PhantomData,
    }
}

impl<M, T, I: Iterator, N> Cursor<M, T, I, N> {
    #[inline]
    pub(crate) fn at_most(&self) -> Option<usize> {
        if self.progress == NONE_LEFT { Some(0) } else { self.candidates.size_hint().1 }
    }

    #[inline]
    fn look_up<V, F: Finder<M, T, V, I::Item>>(&mut self, value: &V) -> Pulled<I::Item> {
        let Some((found, next)) = F::find(&self.matcher, &self.target, value, self.progress) else {
            return Pulled::End;
        };
        self.progress = next;
        Pulled::Hit(found)
    }
}

/// The next candidate that may hold the value, where the pattern tests that itself. Without a
/// look-up this is never called, and the choice point is a plain loop.
#[inline]
pub fn find_by_lookup<M, T, I: Iterator, V, F: Finder<M, T, V, I::Item>>(
    _: F,
    cursor: &mut Cursor<M, T, I, F>,
    pace: Pace,
    value: &V,
) -> Pulled<I::Item> {
    if F::serves(pace) {
        return cursor.look_up::<V, F>(value);
    }
    cursor.candidates.next().map_or(Pulled::End, Pulled::Hit)
}

/// The next candidate that `fits`, for `#v : q`, `(#k, p) : q` and `p ++ #v ++ q`.
#[inline]
pub fn find<M, T, I: Iterator, V, F: Finder<M, T, V, I::Item>>(
    _: F,
    cursor: &mut Cursor<M, T, I, Filtering>,
    pace: Pace,
    value: &V,
    mut fits: impl FnMut(&I::Item) -> bool,
) -> Pulled<I::Item> {
    if F::serves(pace) {
        return cursor.look_up::<V, F>(value);
    }
    if pace == Pace::Free {
        // `find_map`, not `find`: that is the method which the views' fast scans override.
        let hit = cursor.candidates.find_map(|it| fits(&it).then_some(it));
        return hit.map_or(Pulled::End, Pulled::Hit);
    }
    match cursor.candidates.next() {
        Some(candidate) if fits(&candidate) => Pulled::Hit(candidate),
        Some(_) => Pulled::Miss,
        None => Pulled::End,
    }
}

/// The next split whose right part may begin with the value, for `p ++ #v : q`.
#[inline]
pub fn find_split<M, T, I, X: Clone, V, F>(
    _: F,
    cursor: &mut Cursor<M, T, I, Filtering>,
    pace: Pace,
    value: &V,
    fits: impl Fn(&M::Element) -> bool,
    order: impl Fn(&M::Element) -> Option<Ordering>,
) -> Pulled<(X, X)>
where
    M: CollectionPat<X>,
    I: Iterator<Item = (X, X)>,
    F: Finder<M, T, V, (X, X)>,
{
    if F::serves(pace) {
        return cursor.look_up::<V, F>(value);
    }
    let Cursor { matcher, candidates, progress: ruled_out, .. } = cursor;
    if pace == Pace::Level && *ruled_out > 0 {
        *ruled_out -= 1;
        return candidates.next().map_or(Pulled::End, |_| Pulled::Miss);
    }
    loop {
        if let Some(last) = core::mem::take(ruled_out).checked_sub(1) {
            candidates.nth(last);
        }
        // Stops at a hit, and wherever more is to be done than to try the next split.
        let mut verdict = Some(0);
        let decides = |(left, right): (X, X)| {
            verdict = match matcher.seek(&right, &order) {
                Some(0) if !may_be_first(matcher.clone().elements(right.clone()), &fits) => Some(1),
                sought => sought,
            };
            (verdict != Some(1) || pace != Pace::Free).then_some((left, right))
        };
        match (candidates.find_map(decides), verdict) {
            (Some(split), Some(0)) => return Pulled::Hit(split),
            (Some(_), Some(passed)) => *ruled_out = passed - 1,
            _ => return Pulled::End,
        }
        if pace != Pace::Free {
            return Pulled::Miss;
        }
    }
}

/// Whether `#value ++ q` may match `right`.
#[inline]
pub fn may_begin_with<M, X: Clone, V>(matcher: &M, right: &X, value: &V) -> bool
where
    M: CollectionPat<X> + ValuePat<M::View, V>,
{
    let bounds = JoinBounds { left: matcher.value_size(value), ..JoinBounds::NONE };
    let splits = matcher.clone().join_within(right.clone(), bounds);
    may_be_first(splits, |(left, _)| matcher.matches_value(left, value))
}

/// Tests only the first candidate. The others may be endless, so they are left to the search.
#[inline]
fn may_be_first<I: Iterator>(mut candidates: I, fits: impl Fn(&I::Item) -> bool) -> bool {
    candidates.next().is_some_and(|first| fits(&first) || candidates.size_hint().1 != Some(0))
}

/// Draws candidates through a generated closure that evaluates a value and searches for it. The
/// value then never leaves the closure, so it may borrow from temporaries.
#[derive(Clone, Copy)]
pub struct Seek<G>(pub G);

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
    fn each<const FOLDS: bool, Out, C>(
        &self,
        kept: &K,
        cursor: &mut Cursor<M, T, I, N>,
        accept: impl Fn(I::Item) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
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
