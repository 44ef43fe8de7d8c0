//! A `VecDeque` as a sequence.

use alloc::collections::VecDeque;
use core::ops::Range;
use core::ptr;

use crate::reading::sequence::{Extent, Sequence};
use crate::traits::size::Size;
use crate::work;

/// Consecutive elements of a `VecDeque`.
pub struct DequeRange<'a, T> {
    deque: &'a VecDeque<T>,
    start: usize,
    end: usize,
}

impl<T> Clone for DequeRange<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        DequeRange { ..*self }
    }
}

impl<'a, T> DequeRange<'a, T> {
    #[inline]
    pub fn new(deque: &'a VecDeque<T>) -> Self {
        DequeRange { deque, start: 0, end: deque.len() }
    }
}

impl<'a, T> Sequence for DequeRange<'a, T> {
    type Element = &'a T;
    const RANDOM_ACCESS: bool = true;
    const HAS_ROW_IDS: bool = true;

    #[inline]
    fn split_first(&self) -> Option<(&'a T, Self)> {
        work::count(1);
        let rest = self.skip(1)?;
        Some((self.deque.get(self.start)?, rest))
    }

    #[inline]
    fn extent(&self) -> Extent {
        let last = self.deque.get(self.end.wrapping_sub(1));
        Extent { end: last.map_or(0, |it| ptr::from_ref(it).addr()), reach: self.end - self.start }
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        DequeRange { end: suffix.start, ..*self }
    }

    #[inline]
    fn size(&self) -> Size {
        Size::exactly(self.end - self.start)
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        (count <= self.end - self.start).then(|| DequeRange { start: self.start + count, ..*self })
    }

    #[inline]
    fn base(&self, _: &Self) -> Self {
        DequeRange::new(self.deque)
    }

    #[inline]
    fn span(&self, piece: &Self, _: &[&'a T]) -> Range<usize> {
        piece.start..piece.end
    }

    #[inline]
    fn piece(&self, Range { start, end }: Range<usize>, _: &[&'a T]) -> Option<Self> {
        Some(DequeRange { start, end, ..*self })
    }
}
