//! Candidates that may hold a value, which each draw evaluates.
//!
//! The value never leaves the generated closure, so it may borrow from temporaries. The comparisons
//! arrive as closures, and a look-up takes only the value's referent. Neither ties the value's
//! lifetime to the target's, so a result may outlive the value that found it.

use core::cmp::Ordering;
use core::marker::PhantomData;
use core::mem;

use crate::candidates::finder::Finder;
use crate::candidates::look_up::Place;
use crate::candidates::{Drawn, Pace, Supply, listed_since, pass_drawn, pass_listed};
use crate::thresholds::MIN_SKIPPED_UNDER_BUDGET;
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::size::JoinBounds;
use crate::work;

/// Draws through a generated closure that evaluates the value and calls [`find`], [`find_split`] or
/// [`find_infix`].
#[derive(Clone, Copy)]
pub struct Filter<G>(pub G);

/// `W` is a [`Wants`], which the closure's call settles.
pub struct FilterCursor<M, T, I, W> {
    pub place: Place<M, T>,
    pub candidates: I,
    /// How many of `candidates` to pass before the next draw.
    ruled_out: usize,
    /// The pattern has made sure that the first draw may evaluate the value.
    is_fresh: bool,
    /// A left part may end the splits, so a free scan is not to pass any.
    is_lenient: bool,
    /// What searches for bytes have passed, which an index has yet to be charged for.
    bytes_passed: Option<usize>,
    wants: PhantomData<W>,
}

#[inline]
pub fn filter_cursor<M: Clone, T: Clone, I, W>(
    matcher: &M,
    target: &T,
    candidates: I,
) -> FilterCursor<M, T, I, W> {
    let place = Place::new(matcher, target);
    FilterCursor {
        place,
        candidates,
        ruled_out: 0,
        is_fresh: true,
        is_lenient: false,
        bytes_passed: None,
        wants: PhantomData,
    }
}

#[inline]
pub fn lenient<M, T, I, W>(
    cursor: FilterCursor<M, T, I, W>,
    is_lenient: bool,
) -> FilterCursor<M, T, I, W> {
    FilterCursor { is_lenient, ..cursor }
}

/// What one call of the closure is to do.
pub struct Draw<C> {
    pace: Pace,
    /// The candidate to test first, already taken from the cursor.
    first: Option<C>,
}

/// For which candidates plain matching would evaluate the value.
pub trait Wants<M, C> {
    fn wants_value(matcher: &M, candidate: &C) -> bool;
}

pub struct EveryCandidate;

impl<M, C> Wants<M, C> for EveryCandidate {
    #[inline]
    fn wants_value(_: &M, _: &C) -> bool {
        true
    }
}

pub struct NonEmptyRight;

impl<M: CollectionPat<X>, X> Wants<M, (X, X)> for NonEmptyRight {
    #[inline]
    fn wants_value(matcher: &M, (_, right): &(X, X)) -> bool {
        !matcher.nil(right)
    }
}

impl<M, T, I: Iterator, W: Wants<M, I::Item>> FilterCursor<M, T, I, W> {
    /// The candidate that entitles a later draw to evaluate the value. A look-up ignores it, but
    /// has no more hits than there are such candidates.
    fn next_wanting(&mut self, pace: Pace) -> Drawn<I::Item> {
        let FilterCursor { place, candidates, ruled_out, .. } = self;
        let is_lazy_and_short =
            || *ruled_out < MIN_SKIPPED_UNDER_BUDGET && candidates.size_hint().1.is_none();
        let is_stepwise = pace == Pace::Level || pace == Pace::Counted && is_lazy_and_short();
        if *ruled_out > 0 && is_stepwise && !place.has_begun() {
            *ruled_out -= 1;
            return if candidates.next().is_some() { Drawn::Miss } else { Drawn::End };
        }
        loop {
            match candidates.nth(mem::take(ruled_out)) {
                Some(next) if W::wants_value(&place.matcher, &next) => return Drawn::Hit(next),
                Some(_) if place.has_begun() => {}
                Some(_) if candidates.size_hint().1 != Some(0) => return Drawn::Miss,
                _ => return Drawn::End,
            }
        }
    }

    #[inline]
    fn look_up<F: Finder<M, T, V, I::Item>, V: ?Sized>(&mut self, value: &V) -> Drawn<I::Item> {
        self.ruled_out = usize::from(!self.place.has_begun());
        self.place.advance::<F, V, I::Item>(value)
    }
}

impl<K, M, T, I: Iterator, W: Wants<M, I::Item>, G> Supply<K, FilterCursor<M, T, I, W>>
    for Filter<G>
where
    G: Fn(&K, &mut FilterCursor<M, T, I, W>, Draw<I::Item>) -> Drawn<I::Item>,
{
    type Item = I::Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn draw(&self, kept: &K, cursor: &mut FilterCursor<M, T, I, W>, pace: Pace) -> Drawn<I::Item> {
        if Self::at_most(cursor) == Some(0) {
            return Drawn::End;
        }
        let mut first = None;
        if !mem::take(&mut cursor.is_fresh) {
            match cursor.next_wanting(pace) {
                Drawn::Hit(candidate) => first = Some(candidate),
                Drawn::Miss => return Drawn::Miss,
                Drawn::End => return Drawn::End,
            }
        } else if Self::at_most(cursor) == Some(1) {
            return Drawn::next(cursor.candidates.next());
        }
        (self.0)(kept, cursor, Draw { pace, first })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_most(cursor: &FilterCursor<M, T, I, W>) -> Option<usize> {
        cursor.place.at_most(&cursor.candidates)
    }

    fn is_looking_up(cursor: &FilterCursor<M, T, I, W>) -> bool {
        cursor.place.has_begun()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_steps(cursor: &mut FilterCursor<M, T, I, W>, before: Option<usize>) -> usize {
        match cursor.bytes_passed.take() {
            Some(bytes) => bytes / work::BYTES_A_STEP,
            None => listed_since::<Self, K, _>(cursor, before),
        }
    }

    fn pass(&self, kept: &K, cursor: &mut FilterCursor<M, T, I, W>, count: usize) -> Option<usize> {
        if cursor.place.has_begun() {
            return pass_drawn(self, kept, cursor, count);
        }
        pass_listed(&mut cursor.candidates, count.max(mem::take(&mut cursor.ruled_out)))
    }
}

/// The next candidate that `fits`, for `#v : q` and `(#k, p) : q`.
#[inline]
pub fn find<M, T, I: Iterator, V: ?Sized, F: Finder<M, T, V, I::Item>>(
    _: F,
    cursor: &mut FilterCursor<M, T, I, EveryCandidate>,
    Draw { pace, first }: Draw<I::Item>,
    value: &V,
    mut fits: impl FnMut(&I::Item) -> bool,
) -> Drawn<I::Item> {
    if F::serves(pace) {
        return cursor.look_up::<F, V>(value);
    }
    let is_lenient = cursor.is_lenient && pace == Pace::Free;
    match first.or_else(|| cursor.candidates.next()) {
        Some(candidate) if is_lenient || fits(&candidate) => Drawn::Hit(candidate),
        // `find_map`, not `find`: that is the method which the fast scans override.
        Some(_) if pace == Pace::Free => {
            Drawn::next(cursor.candidates.find_map(|it| fits(&it).then_some(it)))
        }
        Some(_) => Drawn::Miss,
        None => Drawn::End,
    }
}

/// The next split whose right part may begin with the value, for `p ++ #v ++ q`.
#[inline]
pub fn find_infix<M, T, I, X: Clone, V: ?Sized, F>(
    finder: F,
    cursor: &mut FilterCursor<M, T, I, EveryCandidate>,
    mut draw: Draw<(X, X)>,
    value: &V,
) -> Drawn<(X, X)>
where
    M: CollectionPat<X> + ValuePat<<M as Matcher<X>>::View, V>,
    I: Iterator<Item = (X, X)>,
    F: Finder<M, T, V, (X, X)>,
{
    let matcher = cursor.place.matcher.clone();
    if let Some(drawn) = cursor.find_bytes(&mut draw, matcher.__egison_needle(value)) {
        return drawn;
    }
    find(finder, cursor, draw, value, |(_, right)| may_begin_with(&matcher, right, value))
}

impl<M: CollectionPat<X>, T, I: Iterator<Item = (X, X)>, X, W> FilterCursor<M, T, I, W> {
    /// The next split whose right part begins with `needle`, if both are bytes.
    #[inline]
    fn find_bytes(
        &mut self,
        draw: &mut Draw<(X, X)>,
        needle: Option<&[u8]>,
    ) -> Option<Drawn<(X, X)>> {
        let needle = needle.filter(|_| draw.pace != Pace::Level)?;
        let mut passed = 0;
        let drawn = self.leap(draw, |matcher, right, count| {
            matcher
                .__egison_seek_bytes(right, needle)
                .inspect(|found| passed = found.unwrap_or(count))
        })?;
        self.note_bytes(passed);
        Some(drawn)
    }

    #[inline]
    fn note_bytes(&mut self, passed: usize) {
        self.bytes_passed = Some(self.bytes_passed.unwrap_or(0).saturating_add(passed));
    }

    /// Passes as many splits as `seek` says, which is given the first right part and at most how
    /// many there are. Gives `None` if `seek` does.
    #[inline]
    fn leap(
        &mut self,
        draw: &mut Draw<(X, X)>,
        seek: impl FnOnce(&M, &X, usize) -> Option<Option<usize>>,
    ) -> Option<Drawn<(X, X)>> {
        let Some(split) = draw.first.take().or_else(|| self.candidates.next()) else {
            return Some(Drawn::End);
        };
        let count = self.candidates.size_hint().1.map_or(usize::MAX, |it| it.saturating_add(1));
        match seek(&self.place.matcher, &split.1, count) {
            None => {
                draw.first = Some(split);
                None
            }
            Some(None) => Some(Drawn::End),
            Some(Some(0)) => Some(Drawn::Hit(split)),
            Some(Some(passed)) if draw.pace == Pace::Free => {
                Some(Drawn::next(self.candidates.nth(passed - 1)))
            }
            // Draws are numbered as a scan's are, so those that are passed must be told.
            Some(Some(passed)) => {
                self.ruled_out = passed - 1;
                Some(Drawn::Miss)
            }
        }
    }
}

/// The next split whose right part may begin with the value, for `p ++ #v : q`.
#[inline]
pub fn find_split<M, T, I, X: Clone, V: ?Sized, F>(
    _: F,
    cursor: &mut FilterCursor<M, T, I, NonEmptyRight>,
    mut draw: Draw<(X, X)>,
    value: &V,
    needle: Option<&[u8]>,
    fits: impl Fn(&M::Element) -> bool,
    order: impl Fn(&M::Element) -> Option<Ordering>,
) -> Drawn<(X, X)>
where
    M: CollectionPat<X>,
    I: Iterator<Item = (X, X)>,
    F: Finder<M, T, V, (X, X)>,
{
    if F::serves(draw.pace) {
        // Of the targets whose splits may get an index, only text has a look-up. It goes by bytes.
        let (start, drawn) = (cursor.place.from, cursor.look_up::<F, V>(value));
        let end = match drawn {
            Drawn::End => cursor.candidates.size_hint().1.unwrap_or(start),
            _ => cursor.place.from,
        };
        cursor.note_bytes(end.saturating_sub(start));
        return drawn;
    }
    if let Some(drawn) = cursor.find_bytes(&mut draw, needle) {
        return drawn;
    }
    let is_lenient = cursor.is_lenient && draw.pace == Pace::Free;
    let fits = |element: &M::Element| is_lenient || fits(element);
    if draw.pace == Pace::Free
        && let Some(drawn) = cursor.leap(&mut draw, |matcher, right, count| {
            // A miss passes the splits too, since an index is paid for by those that are gone.
            matcher.__egison_seek_fitting(right, count, fits).map(Some)
        })
    {
        return drawn;
    }
    let Draw { pace, mut first } = draw;
    let FilterCursor { place: Place { matcher, .. }, candidates, ruled_out, .. } = cursor;
    loop {
        // Stops at a hit, and wherever more is to be done than to try the next split.
        let mut verdict = Some(0);
        let mut decides = |(left, right): (X, X)| {
            verdict = match matcher.seek(&right, &order) {
                Some(0) if !may_be_first(matcher.clone().elements(right.clone()), fits) => Some(1),
                sought => sought,
            };
            (verdict != Some(1) || pace != Pace::Free).then_some((left, right))
        };
        let decided = first.take().and_then(&mut decides).or_else(|| candidates.find_map(decides));
        match (decided, verdict) {
            (Some(split), Some(0)) => return Drawn::Hit(split),
            (Some(_), Some(passed)) if pace == Pace::Free => {
                if pass_listed(candidates, passed - 1).is_none() {
                    return Drawn::End;
                }
            }
            (Some(_), Some(passed)) => {
                *ruled_out = passed - 1;
                return Drawn::Miss;
            }
            _ => return Drawn::End,
        }
    }
}

/// Whether `#value ++ q` may match `right`.
#[inline]
fn may_begin_with<M, X: Clone, V: ?Sized>(matcher: &M, right: &X, value: &V) -> bool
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
