//! [Seeks](crate::candidates::seek) among the splits of `++`.
//!
//! Three strategies may accept a draw, each by returning `Some`: the collection's own look-up, a byte
//! search, and a scan of a slice's elements. What they all decline is tried split by split.

use core::cmp::Ordering;

use crate::candidates::finder::Finder;
use crate::candidates::seek::{Draw, Evaluation, EveryCandidate, SeekCursor, find};
use crate::candidates::{Drawn, Pace, pass_listed};
use crate::traits::collection::{CollectionPat, Start};
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::size::JoinBounds;

/// Plain matching compares the right part's first element, and so evaluates nothing for an empty one.
pub struct NonEmptyRight;

impl<M: CollectionPat<X>, X> Evaluation<M, (X, X)> for NonEmptyRight {
    #[inline]
    fn is_reached(matcher: &M, (_, right): &(X, X)) -> bool {
        !matcher.nil(right)
    }
}

impl<M: CollectionPat<X>, T, I: Iterator<Item = (X, X)>, X, W> SeekCursor<M, T, I, W> {
    /// The next split whose right part begins with `needle`, if both are bytes.
    #[inline]
    fn search_bytes(
        &mut self,
        draw: &mut Draw<(X, X)>,
        needle: Option<&[u8]>,
    ) -> Option<Drawn<(X, X)>> {
        let needle = needle.filter(|_| draw.pace != Pace::Level)?;
        let (drawn, passed) =
            self.skip_to(draw, Start::<fn(&M::Element) -> bool>::Bytes(needle))?;
        self.charge_bytes(passed);
        Some(drawn)
    }

    #[inline]
    fn charge_bytes(&mut self, passed: usize) {
        self.bytes_passed = Some(self.bytes_passed.unwrap_or(0).saturating_add(passed));
    }

    /// The next split whose right part has this start, and how many were skipped, unless the
    /// matcher declines.
    #[inline]
    fn skip_to(
        &mut self,
        draw: &mut Draw<(X, X)>,
        start: Start<'_, impl Fn(&M::Element) -> bool>,
    ) -> Option<(Drawn<(X, X)>, usize)> {
        let Some(split) = draw.first.take().or_else(|| self.candidates.next()) else {
            return Some((Drawn::End, 0));
        };
        let count = self.candidates.size_hint().1.map_or(usize::MAX, |it| it.saturating_add(1));
        let Some(skipped) = self.matcher.__egison_skip_to(&split.1, count, start) else {
            draw.first = Some(split);
            return None;
        };
        let drawn = match skipped {
            0 => Drawn::Hit(split),
            // This runs even if nothing was found, since an index is paid for by the splits that are gone.
            _ if draw.pace == Pace::Free => Drawn::next(self.candidates.nth(skipped - 1)),
            _ if skipped >= count => Drawn::End,
            // Counted draws are numbered as a scan's are, so the skipped ones must be recorded.
            _ => {
                self.ruled_out = skipped - 1;
                Drawn::Miss
            }
        };
        Some((drawn, skipped))
    }
}

/// The next split whose right part may begin with the value, for `p ++ #v ++ q`.
#[inline]
pub fn find_infix<M, T: Clone, I, X: Clone, V: ?Sized, F>(
    finder: F,
    cursor: &mut SeekCursor<M, T, I, EveryCandidate>,
    mut draw: Draw<(X, X)>,
    (value, comparer): (&V, &impl ValuePat<<M as Matcher<X>>::View, V>),
) -> Drawn<(X, X)>
where
    M: CollectionPat<T, View = X> + CollectionPat<X>,
    I: Iterator<Item = (X, X)>,
    F: Finder<M, T, V, (X, X)>,
{
    let matcher = cursor.matcher.clone();
    if let Some(drawn) = cursor.search_bytes(&mut draw, comparer.__egison_needle(value)) {
        return drawn;
    }
    let bounds = JoinBounds { left: comparer.value_size(value), ..JoinBounds::NONE };
    let prefixes = |right: &X| matcher.clone().join_within(right.clone(), bounds);
    let is_value = |(left, _): &_| comparer.matches_value(left, value);
    // A look-up starts from the first split, which must not be given twice.
    if cursor.gives_first
        && cursor.from == 0
        && F::serves(draw.pace)
        && let Some((_, right)) = matcher.clone().join(cursor.target.clone()).next()
        && prefixes(&right).any(|split| is_value(&split))
    {
        cursor.look_up::<F, V>(&draw, value);
        if cursor.from == usize::MAX {
            return Drawn::End;
        }
    }
    find(finder, cursor, draw, value, |(_, right)| may_be_first(prefixes(right), is_value))
}

/// The next split whose right part may begin with the value, for `p ++ #v : q`.
#[inline]
pub fn find_split<M, T, I, X: Clone, V: ?Sized, F>(
    _: F,
    cursor: &mut SeekCursor<M, T, I, NonEmptyRight>,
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
    let start = cursor.from;
    if let Some(drawn) = cursor.look_up::<F, V>(&draw, value) {
        // Of the targets whose splits may get an index, only text has a look-up. It goes by bytes.
        let end = match drawn {
            Drawn::End => cursor.candidates.size_hint().1.unwrap_or(start),
            _ => cursor.from,
        };
        cursor.charge_bytes(end.saturating_sub(start));
        return drawn;
    }
    if let Some(drawn) = cursor.search_bytes(&mut draw, needle) {
        return drawn;
    }
    let is_lenient = cursor.is_lenient && draw.pace == Pace::Free;
    let fits = |element: &M::Element| is_lenient || fits(element);
    if draw.pace == Pace::Free
        && let Some((drawn, _)) = cursor.skip_to(&mut draw, Start::Element(fits))
    {
        return drawn;
    }
    let Draw { pace, mut first } = draw;
    let SeekCursor { matcher, candidates, ruled_out, .. } = cursor;
    loop {
        // The scan stops at a hit, and wherever more is to be done than to try the next split.
        let mut skipped = Some(0);
        let mut stops = |(left, right): (X, X)| {
            skipped = match matcher.seek(&right, &order) {
                Some(0) if !may_be_first(matcher.clone().elements(right.clone()), fits) => Some(1),
                sought => sought,
            };
            (skipped != Some(1) || pace != Pace::Free).then_some((left, right))
        };
        let split = first.take().and_then(&mut stops).or_else(|| candidates.find_map(stops));
        match (split, skipped) {
            (Some(split), Some(0)) => return Drawn::Hit(split),
            (Some(_), Some(skipped)) if pace == Pace::Free => {
                if pass_listed(candidates, skipped - 1).is_none() {
                    return Drawn::End;
                }
            }
            (Some(_), Some(skipped)) => {
                *ruled_out = skipped - 1;
                return Drawn::Miss;
            }
            _ => return Drawn::End,
        }
    }
}

/// Tests only the first candidate. The others may be endless, so they are left to the search.
#[inline]
fn may_be_first<I: Iterator>(mut candidates: I, fits: impl Fn(&I::Item) -> bool) -> bool {
    candidates.next().is_some_and(|first| fits(&first) || candidates.size_hint().1 != Some(0))
}
