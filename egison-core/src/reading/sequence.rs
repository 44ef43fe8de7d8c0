//! Collections read in order.

use alloc::vec::Vec;
use core::ops::Range;

use crate::reading::bytes::as_bytes;
use crate::traits::places::Identity;
use crate::traits::size::Size;
use crate::work;

/// Tells apart the pieces of one collection.
#[derive(Clone, Copy, PartialEq)]
pub struct Extent {
    pub end: usize,
    /// Among pieces with one end, it says where this one starts.
    pub reach: usize,
}

pub trait Sequence: Clone {
    type Element: Clone;

    /// Whether `skip` is O(1) within `available`.
    const RANDOM_ACCESS: bool;

    /// Whether `size` is always exact.
    const KNOWS_LENGTH: bool = false;

    /// Whether a longer piece has a greater `reach` than a shorter one with the same end.
    const REACH_GROWS: bool = true;

    /// Whether it is finite, and can be told from any other collection. Only then does it have places.
    const HAS_ROW_IDS: bool = false;

    fn split_first(&self) -> Option<(Self::Element, Self)>;

    /// As `split_first`, in place. That is faster where a clone has a cost.
    #[inline]
    fn pop_first(&mut self) -> Option<Self::Element> {
        let (first, rest) = self.split_first()?;
        *self = rest;
        Some(first)
    }

    fn extent(&self) -> Extent;

    /// How far on `suffix` starts: in bytes for text, and otherwise in elements.
    #[inline]
    fn distance_to(&self, suffix: &Self) -> usize {
        if Self::REACH_GROWS {
            return self.extent().reach - suffix.extent().reach;
        }
        let mut between = self.before(suffix);
        core::iter::from_fn(|| between.pop_first()).count()
    }

    /// What precedes `suffix`, which came from `self`.
    fn before(&self, suffix: &Self) -> Self;

    /// What is known of the length without walking or pulling anything. It does not depend on what
    /// has been pulled, since results and their order may depend on it.
    fn size(&self) -> Size;

    /// How many elements can be reached in O(1) just now.
    #[inline]
    fn available(&self) -> usize {
        if Self::RANDOM_ACCESS { self.size().min } else { 0 }
    }

    /// Whether the length is within `wanted`, reading only as far as it takes to tell.
    #[inline]
    fn has_size(&self, wanted: Size) -> bool {
        is_within(self, wanted)
    }

    /// The last `count` elements or all there are, if it can be read from its end although its
    /// length is unknown.
    #[inline]
    fn last(&self, _count: usize) -> Option<Self> {
        None
    }

    /// What follows the first `count` elements, if there are that many.
    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        (0..count).try_fold(self.clone(), |rest, _| Some(rest.split_first()?.1))
    }

    /// As `skip`, in place.
    #[inline]
    fn pass(&mut self, count: usize) -> Option<()> {
        self.skip(count).map(|rest| *self = rest)
    }

    /// How many elements come before the first that `fits`, or `most` if that is less; `None` unless
    /// they are a slice.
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

    /// The piece whose places are to number this one's elements. It was probably cut from `origin`.
    #[inline]
    fn base(&self, _origin: &Self) -> Self {
        self.clone()
    }

    /// What a whole needs in order to reach its places.
    fn directory(&self) -> Vec<Self::Element> {
        Vec::new()
    }

    /// The places of a piece of this whole.
    fn span(&self, _piece: &Self, _directory: &[Self::Element]) -> Range<usize> {
        0..0
    }

    /// The piece of this whole at the given places.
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

/// Where `piece` stands in `base`, which it lies within or is.
#[inline]
pub fn offsets<T>(piece: &[T], base: &[T]) -> Range<usize> {
    let start = (piece.as_ptr().addr() - base.as_ptr().addr()) / size_of::<T>().max(1);
    start..start + piece.len()
}
