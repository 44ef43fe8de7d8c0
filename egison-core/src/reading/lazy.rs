//! An iterator as a sequence: its elements are pulled on demand and memoised.

#[cfg(not(feature = "std"))]
use core::cell::RefCell as Lock;
#[cfg(feature = "std")]
use std::sync::Mutex as Lock;

use crate::reading::sequence::{Extent, Sequence};
use crate::traits::size::Size;
use crate::work;

pub struct Memoised<I: Iterator> {
    produced: boxcar::Vec<I::Item>,
    producer: Lock<Producer<I>>,
}

struct Producer<I> {
    /// `None` once the iterator has ended.
    iterator: Option<I>,
    /// Set during a pull, so it stays set if the iterator panics.
    poisoned: bool,
}

impl<I: Iterator> Memoised<I> {
    pub fn new(iterator: I) -> Self {
        let producer = Producer { iterator: Some(iterator), poisoned: false };
        Memoised { produced: boxcar::Vec::new(), producer: Lock::new(producer) }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&I::Item> {
        self.produced.get(index).or_else(|| self.pull_up_to(index))
    }

    pub fn produced(&self) -> impl Iterator<Item = &I::Item> {
        self.produced.iter().map(|(_, element)| element)
    }

    pub fn range(&self) -> LazyRange<'_, I> {
        LazyRange { list: self, start: 0, end: OPEN }
    }

    #[cold]
    fn pull_up_to(&self, index: usize) -> Option<&I::Item> {
        #[cfg(feature = "std")]
        let mut producer = self.producer.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        #[cfg(not(feature = "std"))]
        let mut producer = self.producer.borrow_mut();
        #[cfg(feature = "rayon")]
        let _counted = crate::reading::pulls::Pull::begin();
        while self.produced.count() <= index {
            assert!(
                !producer.poisoned,
                "this `LazyList` is poisoned: its iterator panicked earlier"
            );
            producer.poisoned = true;
            let element = producer.iterator.as_mut().and_then(Iterator::next);
            producer.poisoned = false;
            let Some(element) = element else {
                producer.iterator = None;
                return None;
            };
            self.produced.push(element);
        }
        self.produced.get(index)
    }

    pub fn has_ended(&self) -> bool {
        #[cfg(feature = "std")]
        let producer = self.producer.try_lock();
        #[cfg(not(feature = "std"))]
        let producer = self.producer.try_borrow();
        producer.is_ok_and(|producer| producer.iterator.is_none())
    }
}

const OPEN: usize = usize::MAX;

/// Consecutive elements of a lazy list. Those before `start`, and before an `end` that is not
/// [`OPEN`], have been produced.
pub struct LazyRange<'a, I: Iterator> {
    list: &'a Memoised<I>,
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
        work::count(1);
        if self.start == self.end {
            return None;
        }
        Some((self.list.get(self.start)?, LazyRange { start: self.start + 1, ..*self }))
    }

    #[inline]
    fn extent(&self) -> Extent {
        Extent { end: self.end, reach: usize::MAX - self.start }
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        LazyRange { end: suffix.start, ..*self }
    }

    #[inline]
    fn size(&self) -> Size {
        if self.end == OPEN { Size::ANY } else { Size::exactly(self.end - self.start) }
    }

    #[inline]
    fn available(&self) -> usize {
        self.list.produced.count().min(self.end).saturating_sub(self.start)
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        let start = self.start.checked_add(count).filter(|start| *start <= self.end)?;
        if count > 0 && start > self.list.produced.count() {
            self.list.get(start - 1)?;
        }
        Some(LazyRange { start, ..*self })
    }
}
