use core::fmt;

use super::{Run, RunIter, Sequence};
use crate::shortcuts::Size;

#[cfg(not(feature = "std"))]
use core::cell::RefCell as Lock;
#[cfg(feature = "std")]
use std::sync::Mutex as Lock;

/// A list, perhaps endless, that pulls its elements from an iterator as they are needed and
/// remembers them.
///
/// `&list` is a target and its elements are `&T`. Reading a remembered element is O(1) and takes
/// no lock. With the `std` feature, threads can share the list if the iterator is `Send`.
///
/// A panic in a pattern or a body leaves the list usable. After a panic in the iterator itself,
/// the remembered elements stay readable and asking for more panics with a message that says so.
/// The iterator may read its own list, but only the elements that it has already produced.
///
/// ```
/// use egison::prelude::*;
///
/// let squares = LazyList::new((1..).map(|n| n * n));
/// let found = match_first(&squares, List(Eql), mc!(_ ++ $a : #(a + 9) : _ => *a));
/// assert_eq!(found, Some(16));
/// assert_eq!(format!("{squares:?}"), "[1, 4, 9, 16, 25, ..]");
/// ```
pub struct LazyList<I: Iterator> {
    produced: boxcar::Vec<I::Item>,
    supply: Lock<Supply<I>>,
}

struct Supply<I> {
    /// `None` once it has ended.
    iterator: Option<I>,
    /// Set during a pull, so it stays set if the iterator panics.
    poisoned: bool,
}

impl<I: Iterator> LazyList<I> {
    /// Wraps an iterator, pulling nothing yet.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert_eq!(format!("{:?}", LazyList::new(1..)), "[..]");
    /// ```
    pub fn new(elements: impl IntoIterator<IntoIter = I>) -> Self {
        let supply = Supply { iterator: Some(elements.into_iter()), poisoned: false };
        LazyList { produced: boxcar::Vec::new(), supply: Lock::new(supply) }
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
        self.produced.get(index).or_else(|| self.pull_up_to(index))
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
        Run(LazyRange { list: self, start: 0, end: OPEN })
    }

    #[cold]
    fn pull_up_to(&self, index: usize) -> Option<&I::Item> {
        #[cfg(feature = "std")]
        let mut supply = self.supply.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        #[cfg(not(feature = "std"))]
        let mut supply = self.supply.borrow_mut();
        while self.produced.count() <= index {
            assert!(!supply.poisoned, "this `LazyList` is poisoned: its iterator panicked earlier");
            supply.poisoned = true;
            let element = supply.iterator.as_mut().and_then(Iterator::next);
            supply.poisoned = false;
            let Some(element) = element else {
                supply.iterator = None;
                return None;
            };
            self.produced.push(element);
        }
        self.produced.get(index)
    }

    fn has_ended(&self) -> bool {
        #[cfg(feature = "std")]
        let supply = self.supply.try_lock();
        #[cfg(not(feature = "std"))]
        let supply = self.supply.try_borrow();
        supply.is_ok_and(|supply| supply.iterator.is_none())
    }
}

/// Prints what has been produced, and pulls nothing.
impl<I: Iterator<Item: fmt::Debug>> fmt::Debug for LazyList<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ended = self.has_ended();
        let mut list = f.debug_list();
        list.entries(self.produced.iter().map(|(_, element)| element));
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

const OPEN: usize = usize::MAX;

/// Consecutive elements of a lazy list. Those before `start`, and before an `end` that is not
/// [`OPEN`], have been produced.
pub struct LazyRange<'a, I: Iterator> {
    list: &'a LazyList<I>,
    start: usize,
    end: usize,
}

impl<I: Iterator> Clone for LazyRange<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Iterator> Copy for LazyRange<'_, I> {}

impl<'a, I: Iterator> Sequence for LazyRange<'a, I> {
    type Element = &'a I::Item;
    const RANDOM_ACCESS: bool = true;

    #[inline]
    fn split_first(&self) -> Option<(&'a I::Item, Self)> {
        if self.start == self.end {
            return None;
        }
        Some((self.list.get(self.start)?, LazyRange { start: self.start + 1, ..*self }))
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        LazyRange { end: suffix.start, ..*self }
    }

    #[inline]
    fn size(&self) -> Size {
        match self.end {
            OPEN => Size::at_least(self.list.produced.count().saturating_sub(self.start)),
            end => Size::exactly(end - self.start),
        }
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        let start = self.start.checked_add(count).filter(|start| *start <= self.end)?;
        if count > 0 {
            self.list.get(start - 1)?;
        }
        Some(LazyRange { start, ..*self })
    }
}
