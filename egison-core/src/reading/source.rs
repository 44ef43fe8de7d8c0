//! Collections read in any order.
//!
//! A source gives each element an *id*, by which holes name it: its position or, in sets and maps,
//! its key's address, since their look-up reveals nothing else. *Row ids* always count from zero.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::reading::holes::Holes;
use crate::reading::tombstoned::Tombstones;
use crate::traits::rows::Identity;
use crate::traits::size::Size;

pub trait Source: Clone {
    type Element: Clone;
    type Cursor: Clone;
    /// This source with a hash index.
    type Hashed: Source<Element = Self::Element>;

    /// Look-ahead from an element, for prefetching.
    type Onward: Onward<Element = Self::Element>;

    /// Whether the ids are `0..len`.
    const DENSE: bool;

    /// Whether holes must be stepped over one by one, unless a skip pointer covers them.
    const STEPS: bool = false;

    fn base_size(&self) -> Size;

    /// As `base_size`, refined by what has been read. It may speed an answer up, never change it.
    #[inline]
    fn known_size(&self) -> Size {
        self.base_size()
    }

    /// The tombstones, if elements are deleted between searches.
    #[inline]
    fn tombstones(&self) -> Option<&Tombstones> {
        None
    }

    fn hashed(self) -> Self::Hashed;

    #[inline]
    fn as_hashed(&self) -> Cow<'_, Self::Hashed> {
        Cow::Owned(self.clone().hashed())
    }

    /// Identifies the base collection. `None` if it may be endless, or has no stable identity.
    fn identity(&self) -> Option<Identity>;

    /// The elements by row id, if the source has no random access; otherwise empty.
    fn directory(&self) -> Vec<Self::Element>;

    fn row_count(&self, directory: &[Self::Element]) -> usize;

    /// The element with this row id, and its id.
    fn at(&self, directory: &[Self::Element], row: usize) -> Option<(usize, Self::Element)>;

    fn onward(&self, element: &Self::Element) -> Self::Onward;

    fn cursor(&self, holes: &impl Holes) -> Self::Cursor;

    /// The next element that is not a hole, with its id. The source may record skip pointers over
    /// the holes, so it must never be read with fewer holes afterwards.
    fn advance<H: Holes>(
        &mut self,
        cursor: &mut Self::Cursor,
        holes: &H,
    ) -> Option<(usize, Self::Element)>;

    /// Records that only holes lie between the two cursors.
    fn add_skip(&mut self, _from: &Self::Cursor, _to: &Self::Cursor) {}

    /// Whether `advance` is known to yield an element without crossing a hole.
    #[inline]
    fn is_within_run(_: &Self::Cursor) -> bool {
        false
    }

    /// An upper bound on the number of elements after the cursor.
    fn ahead(cursor: &Self::Cursor) -> Option<usize>;

    /// As `scan`, tuned for few elements. It has one call site of `visit`, to keep code small.
    #[inline]
    fn scan_few<R>(
        &mut self,
        cursor: &mut Self::Cursor,
        holes: &impl Holes,
        visit: impl FnMut(&Self, usize, Self::Element) -> Option<R>,
    ) -> Option<R> {
        self.scan(cursor, holes, visit)
    }

    /// As `scan_few`, unrolled where that makes each element's id a constant.
    #[inline]
    fn scan_unrolled<R, H: Holes>(
        &mut self,
        cursor: &mut Self::Cursor,
        holes: &H,
        visit: impl FnMut(&Self, usize, Self::Element) -> Option<R>,
    ) -> Option<R> {
        self.scan_few(cursor, holes, visit)
    }

    /// Advances until `visit` returns `Some`.
    #[inline]
    fn scan<R>(
        &mut self,
        cursor: &mut Self::Cursor,
        holes: &impl Holes,
        mut visit: impl FnMut(&Self, usize, Self::Element) -> Option<R>,
    ) -> Option<R> {
        loop {
            let (id, element) = self.advance(cursor, holes)?;
            if let Some(found) = visit(self, id, element) {
                return Some(found);
            }
        }
    }
}

/// A source that is known to end.
pub trait Finite: Source {}

/// A set or a map, with its own look-up.
pub trait Keyed<Key: ?Sized>: Source {
    fn find(&self, key: &Key) -> Option<(usize, Self::Element)>;
}

/// Random access to the elements from a given one on, holes included.
pub trait Onward: Copy {
    type Element;

    /// A counter that decreases by one from each element to the next.
    fn remaining(self) -> usize;

    fn ahead(self, ahead: usize) -> Option<Self::Element>;
}

impl<'a, T> Onward for &'a [T] {
    type Element = &'a T;

    #[inline]
    fn remaining(self) -> usize {
        self.len()
    }

    #[inline]
    fn ahead(self, ahead: usize) -> Option<&'a T> {
        <[T]>::get(self, ahead)
    }
}

/// The [`Onward`] of a source without random access.
pub type Unseen<E> = PhantomData<fn() -> E>;

impl<E> Onward for Unseen<E> {
    type Element = E;

    #[inline]
    fn remaining(self) -> usize {
        0
    }

    #[inline]
    fn ahead(self, _: usize) -> Option<E> {
        None
    }
}
