use core::fmt;

use crate::reading::lazy::{LazyRange, Memoised};
use crate::views::run::{Run, RunIter};

/// A list, perhaps endless, that pulls its elements from an iterator as they are needed and
/// keeps them all until it is dropped. For a long stream, match on a window of it instead.
///
/// `&list` is a target and its elements are `&T`. Reading a remembered element is O(1) and takes
/// no lock. With the `std` feature, threads can share the list if the iterator is `Send`.
///
/// A panic in a pattern or a body leaves the list usable. After a panic in the iterator itself,
/// the remembered elements stay readable and asking for more panics with a message that says so.
/// The iterator may read its own list, but only the elements that it has already produced.
///
/// The iterator runs under a lock. It may use rayon, also during a parallel search of the list. But
/// as with any lock, other rayon jobs of your own that pull the list at that time may deadlock.
///
/// ```
/// use egison::prelude::*;
///
/// let squares = LazyList::new((1..).map(|n| n * n));
/// let found = match_first(&squares, List(Eql), mc!(_ ++ $a : #(a + 9) : _ => *a));
/// assert_eq!(found, Some(16));
/// assert_eq!(format!("{squares:?}"), "[1, 4, 9, 16, 25, ..]");
/// ```
pub struct LazyList<I: Iterator>(Memoised<I>);

impl<I: Iterator> LazyList<I> {
    /// Wraps an iterator, pulling nothing yet.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert_eq!(format!("{:?}", LazyList::new(1..)), "[..]");
    /// ```
    pub fn new(elements: impl IntoIterator<IntoIter = I>) -> Self {
        LazyList(Memoised::new(elements.into_iter()))
    }

    /// The element at `index`, pulling up to it if need be.
    /// That panics if the iterator has panicked before.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert_eq!(LazyList::new(10..).get(2), Some(&12));
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<&I::Item> {
        self.0.get(index)
    }

    /// The elements from the first, pulled as they are reached.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert_eq!(LazyList::new(1..).iter().take(3).sum::<i32>(), 6);
    /// ```
    pub fn iter(&self) -> RunIter<LazyRange<'_, I>> {
        self.run().into_iter()
    }

    pub(crate) fn run(&self) -> Run<LazyRange<'_, I>> {
        Run(self.0.range())
    }
}

/// Prints what has been produced, and pulls nothing.
impl<I: Iterator<Item: fmt::Debug>> fmt::Debug for LazyList<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ended = self.0.has_ended();
        let mut list = f.debug_list();
        list.entries(self.0.produced());
        if ended { list.finish() } else { list.finish_non_exhaustive() }
    }
}

impl<'a, I: Iterator> IntoIterator for &'a LazyList<I> {
    type Item = &'a I::Item;
    type IntoIter = RunIter<LazyRange<'a, I>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
