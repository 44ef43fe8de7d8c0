//! A `BTreeSet` as a sequence.

use alloc::collections::{BTreeSet, btree_set};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::ops::{Bound, Range};
use core::ptr;

use crate::reading::sequence::{Extent, Sequence};
use crate::traits::size::Size;
use crate::work;

/// Consecutive elements of a `BTreeSet`.
pub struct SetRange<'a, T> {
    set: &'a BTreeSet<T>,
    /// From the first element to the end of the whole set.
    onward: btree_set::Range<'a, T>,
    /// The first element past the range. It is compared by address, so no user `Ord` runs.
    end: Option<&'a T>,
}

impl<T> Clone for SetRange<'_, T> {
    fn clone(&self) -> Self {
        SetRange { onward: self.onward.clone(), ..*self }
    }
}

impl<'a, T: Ord> SetRange<'a, T> {
    pub fn new(set: &'a BTreeSet<T>) -> Self {
        SetRange { set, onward: set.range::<T, _>(..), end: None }
    }

    /// The suffix that begins with `key`.
    pub fn starting_at<Q: Ord + ?Sized>(&self, key: &Q) -> Option<Self>
    where
        T: Borrow<Q>,
    {
        let (first, _) = self.split_first()?;
        if key < first.borrow() || self.end.is_some_and(|end| key >= end.borrow()) {
            return None;
        }
        let onward = self.set.range::<Q, _>((Bound::Included(key), Bound::Unbounded));
        (onward.clone().next()?.borrow() == key).then_some(SetRange { onward, ..*self })
    }
}

impl<'a, T: Ord> Sequence for SetRange<'a, T> {
    type Element = &'a T;
    const RANDOM_ACCESS: bool = false;
    const REACH_GROWS: bool = false;
    const HAS_ROW_IDS: bool = true;

    fn split_first(&self) -> Option<(&'a T, Self)> {
        work::count(1);
        let mut rest = self.clone();
        let first = rest.onward.next()?;
        (!self.end.is_some_and(|end| ptr::eq(end, first))).then_some((first, rest))
    }

    fn before(&self, suffix: &Self) -> Self {
        SetRange { end: suffix.onward.clone().next(), ..self.clone() }
    }

    fn size(&self) -> Size {
        Size { min: 0, max: Some(self.set.len()) }
    }

    fn last(&self, count: usize) -> Option<Self> {
        let (first, _) = self.split_first()?;
        let end = self.end.map_or(Bound::Unbounded, Bound::Excluded);
        let start = self.set.range::<T, _>((Bound::Included(first), end)).rev().take(count).last();
        let onward = match start.or(self.end) {
            Some(start) => self.set.range::<T, _>(start..),
            None => btree_set::Range::default(),
        };
        Some(SetRange { onward, ..*self })
    }

    fn extent(&self) -> Extent {
        let address = |element: Option<&T>| element.map_or(0, |it| ptr::from_ref(it).addr());
        Extent { end: address(self.end), reach: address(self.onward.clone().next()) }
    }

    fn base(&self, _: &Self) -> Self {
        SetRange::new(self.set)
    }

    fn directory(&self) -> Vec<&'a T> {
        self.set.iter().collect()
    }

    fn span(&self, piece: &Self, directory: &[&'a T]) -> Range<usize> {
        let row = |element: Option<&T>| {
            element.map_or(directory.len(), |it| directory.partition_point(|other| *other < it))
        };
        row(piece.onward.clone().next())..row(piece.end)
    }

    fn piece(&self, rows: Range<usize>, directory: &[&'a T]) -> Option<Self> {
        let onward = self.set.range::<T, _>(*directory.get(rows.start)?..);
        Some(SetRange { onward, end: directory.get(rows.end).copied(), ..*self })
    }
}
