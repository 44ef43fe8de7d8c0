//! Collections read in any order.
//!
//! A source gives each element an id: its position, or for sets and maps its key's address, which
//! is the one thing that their look-up can tell about where an element stands.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::reading::holes::Holes;
use crate::reading::tombstoned::Tombstones;
use crate::traits::places::Identity;
use crate::traits::size::Size;

pub trait Source: Clone {
    type Element: Clone;
    type Cursor: Clone;
    /// This source with a hash index.
    type Hashed: Source<Element = Self::Element>;

    /// What is needed to see the elements that follow one.
    type Onward: Onward<Element = Self::Element>;

    /// Whether the ids are `0..len`.
    const DENSE: bool;

    /// Whether it can pass holes only one by one, unless it has a jump over them.
    const STEPS: bool = false;

    fn base_size(&self) -> Size;

    /// As `base_size`, with whatever has been learnt by reading. It may only speed up an answer.
    #[inline]
    fn known_size(&self) -> Size {
        self.base_size()
    }

    /// What is gone for good, if elements go while it is read.
    #[inline]
    fn tombstones(&self) -> Option<&Tombstones> {
        None
    }

    fn hashed(self) -> Self::Hashed;

    #[inline]
    fn as_hashed(&self) -> Cow<'_, Self::Hashed> {
        Cow::Owned(self.clone().hashed())
    }

    /// `None` if it may be endless, or cannot be recognised.
    fn identity(&self) -> Option<Identity>;

    /// What it needs in order to reach an element by its place in the order of reading.
    fn directory(&self) -> Vec<Self::Element>;

    fn row_count(&self, directory: &[Self::Element]) -> usize;

    /// The element at a place, with its id.
    fn at(&self, directory: &[Self::Element], row: usize) -> Option<(usize, Self::Element)>;

    fn onward(&self, element: &Self::Element) -> Self::Onward;

    fn cursor(&self, holes: &impl Holes) -> Self::Cursor;

    /// The next element that is no hole, with its id. The source may note how to pass those holes
    /// sooner, and so must never again be read with fewer.
    fn advance<H: Holes>(
        &mut self,
        cursor: &mut Self::Cursor,
        holes: &H,
    ) -> Option<(usize, Self::Element)>;

    /// Notes that all between two cursors is holes.
    fn add_skip(&mut self, _from: &Self::Cursor, _to: &Self::Cursor) {}

    /// Whether `advance` is known to have an element, with no hole to pass.
    #[inline]
    fn is_within_run(_: &Self::Cursor) -> bool {
        false
    }

    /// At most how many elements follow the cursor.
    fn ahead(cursor: &Self::Cursor) -> Option<usize>;

    /// As `scan`, where few elements are left. It calls `visit` from one place only.
    #[inline]
    fn scan_few<R>(
        &mut self,
        cursor: &mut Self::Cursor,
        holes: &impl Holes,
        visit: impl FnMut(&Self, usize, Self::Element) -> Option<R>,
    ) -> Option<R> {
        self.scan(cursor, holes, visit)
    }

    /// As `scan_few`, with a call of `visit` for each element, where that makes its id a constant.
    #[inline]
    fn scan_unrolled<R, H: Holes>(
        &mut self,
        cursor: &mut Self::Cursor,
        holes: &H,
        visit: impl FnMut(&Self, usize, Self::Element) -> Option<R>,
    ) -> Option<R> {
        self.scan_few(cursor, holes, visit)
    }

    /// Advances until `visit` gives something.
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

/// A source that can be read to its end.
pub trait Finite: Source {}

/// A set or a map, with its own look-up.
pub trait Keyed<Key: ?Sized>: Source {
    fn find(&self, key: &Key) -> Option<(usize, Self::Element)>;
}

/// The elements from one on, if they can be reached at once. Holes are among them.
pub trait Onward: Copy {
    type Element;

    /// A number that falls by one from each element to the next.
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

/// Where they cannot.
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
