//! Collections read in order. A *piece* is a contiguous range of a base collection.

use alloc::vec::Vec;
use core::ops::Range;

use crate::reading::bytes::as_bytes;
use crate::traits::rows::Identity;
use crate::traits::size::Size;
use crate::work;

/// Identifies a piece among those of its base collection.
#[derive(Clone, Copy, PartialEq)]
pub struct Extent {
    pub end: usize,
    /// Identifies the start, among pieces with the same end.
    pub reach: usize,
}

pub trait Sequence: Clone {
    type Element: Clone;

    /// Whether `skip` is O(1) for up to `available` elements.
    const RANDOM_ACCESS: bool;

    /// Whether `size` is always exact.
    const KNOWS_LENGTH: bool = false;

    /// Whether a longer piece has a greater `reach` than a shorter one with the same end.
    const REACH_GROWS: bool = true;

    /// Whether the collection is finite and has an identity, which row ids require.
    const HAS_ROW_IDS: bool = false;

    fn split_first(&self) -> Option<(Self::Element, Self)>;

    /// As `split_first`, in place, which saves a clone.
    #[inline]
    fn pop_first(&mut self) -> Option<Self::Element> {
        let (first, rest) = self.split_first()?;
        *self = rest;
        Some(first)
    }

    fn extent(&self) -> Extent;

    /// The offset of `suffix` in `self`: in bytes for text, and otherwise in elements.
    #[inline]
    fn distance_to(&self, suffix: &Self) -> usize {
        if Self::REACH_GROWS {
            return self.extent().reach - suffix.extent().reach;
        }
        let mut between = self.before(suffix);
        core::iter::from_fn(|| between.pop_first()).count()
    }

    /// The prefix of `self` that ends where `suffix` starts.
    fn before(&self, suffix: &Self) -> Self;

    /// Bounds on the length, found without walking or pulling. They must not depend on what has
    /// been pulled, since results and their order may depend on them.
    fn size(&self) -> Size;

    /// How many elements can currently be reached in O(1).
    #[inline]
    fn available(&self) -> usize {
        if Self::RANDOM_ACCESS { self.size().min } else { 0 }
    }

    /// Whether the length is within `wanted`, reading only as far as it takes to tell.
    #[inline]
    fn has_size(&self, wanted: Size) -> bool {
        is_within(self, wanted)
    }

    /// The suffix of at most `count` elements, for a sequence of unknown length that can be read
    /// backwards.
    #[inline]
    fn last(&self, _count: usize) -> Option<Self> {
        None
    }

    /// The suffix after the first `count` elements, if there are that many.
    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        (0..count).try_fold(self.clone(), |rest, _| Some(rest.split_first()?.1))
    }

    /// As `skip`, in place.
    #[inline]
    fn pass(&mut self, count: usize) -> Option<()> {
        self.skip(count).map(|rest| *self = rest)
    }

    /// The index of the first element that `fits`, capped at `most`. `None` unless the sequence is
    /// a slice.
    #[inline]
    fn position(&self, _most: usize, _fits: impl Fn(&Self::Element) -> bool) -> Option<usize> {
        None
    }

    /// The elements, if they are a slice of bytes.
    #[inline]
    fn bytes(&self) -> Option<&[u8]> {
        None
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        let Extent { end, reach } = self.extent();
        Self::HAS_ROW_IDS.then_some([end, reach])
    }

    /// The base collection, which defines this piece's row ids. `origin` is a guess at it.
    #[inline]
    fn base(&self, _origin: &Self) -> Self {
        self.clone()
    }

    /// The elements by row id, if this base collection has no random access; otherwise empty.
    fn directory(&self) -> Vec<Self::Element> {
        Vec::new()
    }

    /// The row ids of a piece of this base collection.
    fn span(&self, _piece: &Self, _directory: &[Self::Element]) -> Range<usize> {
        0..0
    }

    /// The piece of this base collection that has the given row ids.
    fn piece(&self, _rows: Range<usize>, _directory: &[Self::Element]) -> Option<Self> {
        None
    }
}

impl<'a, T> Sequence for &'a [T] {
    type Element = &'a T;
    const RANDOM_ACCESS: bool = true;
    const KNOWS_LENGTH: bool = true;
    const HAS_ROW_IDS: bool = true;

    #[inline]
    fn split_first(&self) -> Option<(&'a T, Self)> {
        work::count(1);
        <[T]>::split_first(self)
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        // The fallback is never taken. Unlike a panic, it lets an unused prefix be optimised out.
        self.get(..self.len().wrapping_sub(suffix.len())).unwrap_or_default()
    }

    #[inline]
    fn size(&self) -> Size {
        Size::exactly(self.len())
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        self.get(count..)
    }

    #[inline]
    fn position(&self, most: usize, fits: impl Fn(&&'a T) -> bool) -> Option<usize> {
        let mut elements = self[..most.min(self.len())].iter().inspect(|_| work::count(1));
        Some(elements.position(|element| fits(&element)).unwrap_or(most))
    }

    #[inline]
    fn bytes(&self) -> Option<&[u8]> {
        as_bytes(self)
    }

    #[inline]
    fn extent(&self) -> Extent {
        Extent { end: self.as_ptr_range().end.addr(), reach: self.len() }
    }

    #[inline]
    fn base(&self, origin: &Self) -> Self {
        if lies_within(self, origin) { origin } else { self }
    }

    #[inline]
    fn span(&self, piece: &Self, _: &[&'a T]) -> Range<usize> {
        offsets(piece, self)
    }

    #[inline]
    fn piece(&self, rows: Range<usize>, _: &[&'a T]) -> Option<Self> {
        self.get(rows)
    }
}

#[inline]
pub fn is_within(sequence: &impl Sequence, wanted: Size) -> bool {
    sequence.size().is_within(wanted).unwrap_or_else(|| {
        let has_more_than = |count: usize| sequence.skip(count.saturating_add(1)).is_some();
        sequence.skip(wanted.min).is_some() && !wanted.max.is_some_and(has_more_than)
    })
}

#[inline]
pub fn lies_within<T>(piece: &[T], base: &[T]) -> bool {
    let (inner, outer) = (piece.as_ptr_range(), base.as_ptr_range());
    let is_aligned =
        (inner.start.addr().wrapping_sub(outer.start.addr())).is_multiple_of(size_of::<T>());
    size_of::<T>() > 0 && outer.start <= inner.start && inner.end <= outer.end && is_aligned
}

/// The index range of `piece` in `base`, which must contain it.
#[inline]
pub fn offsets<T>(piece: &[T], base: &[T]) -> Range<usize> {
    let start = (piece.as_ptr().addr() - base.as_ptr().addr()) / size_of::<T>().max(1);
    start..start + piece.len()
}
