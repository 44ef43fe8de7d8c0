//! Ordered views, and the splits of `++` over them.

use crate::shortcuts::{JoinBounds, Size};

pub trait Sequence: Clone {
    type Element: Clone;

    /// Whether `skip` is O(1) within `size().min`.
    const RANDOM_ACCESS: bool;

    fn split_first(&self) -> Option<(Self::Element, Self)>;

    /// What precedes `suffix`, which came from `self`.
    fn before(&self, suffix: &Self) -> Self;

    /// What is known of the length without walking or pulling anything.
    fn size(&self) -> Size;

    /// What follows the first `count` elements, if there are that many.
    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        (0..count).try_fold(self.clone(), |rest, _| Some(rest.split_first()?.1))
    }
}

impl<'a, T> Sequence for &'a [T] {
    type Element = &'a T;
    const RANDOM_ACCESS: bool = true;

    #[inline]
    fn split_first(&self) -> Option<(&'a T, Self)> {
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

impl Sequence for &str {
    type Element = char;
    const RANDOM_ACCESS: bool = false;

    #[inline]
    fn split_first(&self) -> Option<(char, Self)> {
        let mut chars = self.chars();
        Some((chars.next()?, chars.as_str()))
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        self.get(..self.len().wrapping_sub(suffix.len())).unwrap_or_default()
    }

    #[inline]
    fn size(&self) -> Size {
        Size { min: self.len().div_ceil(char::MAX.len_utf8()), max: Some(self.len()) }
    }
}

/// The splits of a sequence, shortest left part first.
///
/// It steps past an element only when the next split is asked for, so that a lazy list is not
/// pulled early.
pub struct Splits<S> {
    whole: S,
    right: S,
    /// Elements to step past before the next split.
    pending: usize,
    remaining: usize,
}

impl<S: Sequence> Splits<S> {
    #[inline]
    pub fn new(whole: S, bounds: JoinBounds) -> Self {
        let (first, remaining) = match bounds.left_sizes(whole.size()) {
            None => (0, 0),
            Some((_, max)) if bounds.breadth_first => (0, max.saturating_add(1)),
            Some((min, max)) => (min, (max - min).saturating_add(1)),
        };
        Splits { right: whole.clone(), whole, pending: first, remaining }
    }
}

impl<S: Sequence> Iterator for Splits<S> {
    type Item = (S, S);

    #[inline]
    fn next(&mut self) -> Option<(S, S)> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, passed: usize) -> Option<(S, S)> {
        if passed < self.remaining
            && let Some(right) = self.right.skip(self.pending.saturating_add(passed))
        {
            self.remaining -= passed + 1;
            self.pending = 1;
            self.right = right.clone();
            return Some((self.whole.before(&right), right));
        }
        self.remaining = 0;
        None
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let bounded = self.remaining == 0 || self.whole.size().max.is_some();
        (0, bounded.then_some(self.remaining))
    }
}
