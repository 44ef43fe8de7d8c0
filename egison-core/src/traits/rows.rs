//! A choice point's candidates by row id, as an index needs them.
//!
//! *Row ids* number the elements of a *base collection*. A target is its base collection, less some
//! elements or cut down to a span, so one index serves all the targets that come from one base.

use alloc::vec::Vec;
use core::ops::Range;

/// Tells apart all collections of one type that exist at once.
pub type Identity = [usize; 2];

/// The rows that have been deleted from a base collection for good.
pub trait Deleted {
    fn contains(&self, row: usize) -> bool;
}

pub trait Rows: Clone {
    /// What the *directory* holds: a base without random access lists its elements there.
    type Element;

    /// Whether the candidates have row ids at all.
    const EXIST: bool = true;

    /// The base's identity and an upper bound on its row count, unless it may be endless.
    fn base(&self) -> Option<(Identity, usize)>;

    fn directory(&self) -> Vec<Self::Element>;

    /// The base's row count.
    fn count(&self, directory: &[Self::Element]) -> usize {
        self.span(directory).end
    }

    /// The row ids among which the candidates are.
    fn span(&self, directory: &[Self::Element]) -> Range<usize>;

    /// The tombstones, if the base loses rows between entries.
    #[inline]
    fn deleted(&self) -> Option<&dyn Deleted> {
        None
    }

    /// A row id from `row` on, with no candidate before it. It lets a probe skip a run of holes.
    #[inline]
    fn next_present(&self, row: usize) -> usize {
        row
    }
}

/// Rows whose candidates are `C`s. Row order is the order in which the matcher lists them.
pub trait RowsOf<C>: Rows {
    /// The candidate at a row in `span`, if the target has one there.
    fn candidate(&self, directory: &[Self::Element], span: &Range<usize>, row: usize) -> Option<C>;

    /// A candidate with the element at any row of the base, from which to read that element's key.
    fn sample(&self, directory: &[Self::Element], row: usize) -> Option<C>;
}

/// The rows under a matcher that numbers none.
#[derive(Clone, Copy)]
pub struct NoRows;

impl Rows for NoRows {
    type Element = ();
    const EXIST: bool = false;

    fn base(&self) -> Option<(Identity, usize)> {
        None
    }

    fn directory(&self) -> Vec<()> {
        Vec::new()
    }

    fn span(&self, _: &[()]) -> Range<usize> {
        0..0
    }
}

impl<C> RowsOf<C> for NoRows {
    fn candidate(&self, _: &[()], _: &Range<usize>, _: usize) -> Option<C> {
        None
    }

    fn sample(&self, _: &[()], _: usize) -> Option<C> {
        None
    }
}
