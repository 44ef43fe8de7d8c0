//! Collections read in order.

use alloc::collections::vec_deque;

use crate::traits::size::Size;
use crate::work;

pub trait Sequence: Clone {
    type Element: Clone;

    /// Whether `skip` is O(1) within `at_hand`.
    const RANDOM_ACCESS: bool;

    /// Whether `size` is always exact.
    const KNOWS_LENGTH: bool = false;

    fn split_first(&self) -> Option<(Self::Element, Self)>;

    /// What precedes `suffix`, which came from `self`.
    fn before(&self, suffix: &Self) -> Self;

    /// What is known of the length without walking or pulling anything. It does not depend on what
    /// has been pulled, since results and their order may depend on it.
    fn size(&self) -> Size;

    /// How many elements can be reached in O(1) just now.
    #[inline]
    fn at_hand(&self) -> usize {
        if Self::RANDOM_ACCESS { self.size().min } else { 0 }
    }

    /// Whether the length is within `wanted`, reading only as far as it takes to tell.
    #[inline]
    fn has_size(&self, wanted: Size) -> bool {
        self.size().is_within(wanted).unwrap_or_else(|| {
            let has_more_than = |count: usize| self.skip(count.saturating_add(1)).is_some();
            self.skip(wanted.min).is_some() && !wanted.max.is_some_and(has_more_than)
        })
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
}

impl<'a, T> Sequence for &'a [T] {
    type Element = &'a T;
    const RANDOM_ACCESS: bool = true;
    const KNOWS_LENGTH: bool = true;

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
}

impl<'a, T> Sequence for vec_deque::Iter<'a, T> {
    type Element = &'a T;
    const RANDOM_ACCESS: bool = true;

    #[inline]
    fn split_first(&self) -> Option<(&'a T, Self)> {
        work::count(1);
        let mut rest = self.clone();
        Some((rest.next()?, rest))
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        let mut prefix = self.clone();
        if let Some(last) = suffix.len().checked_sub(1) {
            prefix.nth_back(last);
        }
        prefix
    }

    #[inline]
    fn size(&self) -> Size {
        Size::exactly(self.len())
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        let mut rest = self.clone();
        if let Some(last) = count.checked_sub(1) {
            rest.nth(last)?;
        }
        Some(rest)
    }
}
