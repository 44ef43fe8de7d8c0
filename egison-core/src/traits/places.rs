//! A choice point's candidates by number, as an index needs them.
//!
//! The *places* number the elements of a *whole* collection. The target is that whole, less some
//! elements or cut down to a span, so one index serves all the targets that come from one whole.

use alloc::vec::Vec;
use core::ops::Range;

/// Tells apart all collections of one type that exist at once.
pub type Identity = [usize; 2];

pub trait Places: Clone {
    /// What the *directory* holds: a whole without random access lists its elements there.
    type Element;

    /// Whether there are places at all.
    const EXIST: bool = true;

    /// Whether places go for good between entries.
    #[inline]
    fn thins(&self) -> bool {
        false
    }

    /// The whole's identity and at most how many places it has, unless it may be endless.
    fn whole(&self) -> Option<(Identity, usize)>;

    fn directory(&self) -> Vec<Self::Element>;

    /// How many places the whole has.
    fn count(&self, directory: &[Self::Element]) -> usize {
        self.span(directory).end
    }

    /// The places among which the candidates are.
    fn span(&self, directory: &[Self::Element]) -> Range<usize>;

    /// Whether the place has no candidate, now or at any later entry.
    #[inline]
    fn is_gone(&self, _place: usize) -> bool {
        false
    }

    /// A place from `place` on, with no candidate before it.
    #[inline]
    fn next_open(&self, place: usize) -> usize {
        place
    }
}

/// Places whose candidates are `C`s, in the order in which the matcher lists them.
pub trait Gives<C>: Places {
    /// The candidate at a place in `span`, if it has one.
    fn candidate(
        &self,
        directory: &[Self::Element],
        span: &Range<usize>,
        place: usize,
    ) -> Option<C>;

    /// A candidate with the element at any place of the whole. Only that element counts.
    fn sample(&self, directory: &[Self::Element], place: usize) -> Option<C>;
}

/// The places under a matcher that has none.
#[derive(Clone, Copy)]
pub struct Nowhere;

impl Places for Nowhere {
    type Element = ();
    const EXIST: bool = false;

    fn whole(&self) -> Option<(Identity, usize)> {
        None
    }

    fn directory(&self) -> Vec<()> {
        Vec::new()
    }

    fn span(&self, _: &[()]) -> Range<usize> {
        0..0
    }
}

impl<C> Gives<C> for Nowhere {
    fn candidate(&self, _: &[()], _: &Range<usize>, _: usize) -> Option<C> {
        None
    }

    fn sample(&self, _: &[()], _: usize) -> Option<C> {
        None
    }
}
