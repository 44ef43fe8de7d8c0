use alloc::collections::{BTreeSet, btree_set, vec_deque};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::iter::FusedIterator;
use core::ops::Bound;
use core::{fmt, ptr};

use super::print::{self, Owned};
use super::{BagIter, Sequence, Source};
use crate::shortcuts::Size;

/// An ordered piece of a `VecDeque`, a [`LazyList`](crate::LazyList), a `BTreeSet` or a
/// [`Bag`](crate::Bag): what `List` binds where a slice cannot serve.
///
/// It borrows the elements, is cheap to clone, prints like a slice, and is itself a target and a
/// value. Of an endless list it prints the first 100 elements, and `len` and `to_vec` never return.
///
/// ```
/// use egison::prelude::*;
///
/// let queue = std::collections::VecDeque::from([1, 2, 3]);
/// let tail = match_first(&queue, List(Eql), mc!(_ : $tail => tail)).unwrap();
/// assert_eq!((tail.len(), tail.to_vec()), (2, vec![2, 3]));
/// assert!(is_match!(tail, List(Eql), [2, 3]));
/// ```
#[derive(Clone, Copy)]
pub struct Run<S>(pub(crate) S);

impl<S: Sequence> Run<S> {
    /// The elements, in order.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// let list = LazyList::new(1..=3);
    /// view!(&list, List(Eql), 1 : $rest, else { panic!() });
    /// assert!(rest.iter().eq([&2, &3]));
    /// ```
    pub fn iter(&self) -> RunIter<S> {
        RunIter(self.0.clone())
    }

    /// The number of elements. It is counted for a `BTreeSet` and for an open-ended lazy list.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// let list = LazyList::new(1..=3);
    /// view!(&list, List(Eql), 1 : $rest, else { panic!() });
    /// assert_eq!(rest.len(), 2);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.size().exact().unwrap_or_else(|| self.iter().count())
    }

    /// Whether there is no element.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// let list = LazyList::new(1..=3);
    /// view!(&list, List(Eql), 1 : $rest, else { panic!() });
    /// assert!(!rest.is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.split_first().is_none()
    }

    /// Clones the elements into a `Vec`.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// let list = LazyList::new(1..=3);
    /// view!(&list, List(Eql), 1 : $rest, else { panic!() });
    /// assert_eq!(rest.to_vec(), [2, 3]);
    /// ```
    #[must_use]
    pub fn to_vec(&self) -> Vec<<S::Element as Owned>::Owned>
    where
        S::Element: Owned,
    {
        self.iter().map(Owned::owned).collect()
    }
}

impl<S: Sequence> Sequence for Run<S> {
    type Element = S::Element;
    const RANDOM_ACCESS: bool = S::RANDOM_ACCESS;

    #[inline]
    fn split_first(&self) -> Option<(S::Element, Self)> {
        self.0.split_first().map(|(first, rest)| (first, Run(rest)))
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        Run(self.0.before(&suffix.0))
    }

    #[inline]
    fn size(&self) -> Size {
        self.0.size()
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        self.0.skip(count).map(Run)
    }
}

impl<S: Sequence<Element: fmt::Debug>> fmt::Debug for Run<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::like_slice(f, self.0.size(), self.iter())
    }
}

/// The elements of a [`Run`] or a [`LazyList`](crate::LazyList).
///
/// ```
/// let squares = egison::LazyList::new((1..).map(|n| n * n));
/// assert_eq!(squares.iter().nth(3), Some(&16));
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct RunIter<S>(S);

impl<S: Sequence> Iterator for RunIter<S> {
    type Item = S::Element;

    #[inline]
    fn next(&mut self) -> Option<S::Element> {
        let (first, rest) = self.0.split_first()?;
        self.0 = rest;
        Some(first)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let size = self.0.size();
        (size.min, size.max)
    }
}

impl<S: Sequence> FusedIterator for RunIter<S> {}

impl<S> fmt::Debug for RunIter<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RunIter").finish_non_exhaustive()
    }
}

impl<S: Sequence> IntoIterator for Run<S> {
    type Item = S::Element;
    type IntoIter = RunIter<S>;

    fn into_iter(self) -> RunIter<S> {
        RunIter(self.0)
    }
}

impl<S: Sequence> IntoIterator for &Run<S> {
    type Item = S::Element;
    type IntoIter = RunIter<S>;

    fn into_iter(self) -> RunIter<S> {
        self.iter()
    }
}

impl<'a, T> Sequence for vec_deque::Iter<'a, T> {
    type Element = &'a T;
    const RANDOM_ACCESS: bool = true;

    #[inline]
    fn split_first(&self) -> Option<(&'a T, Self)> {
        let mut rest = self.clone();
        Some((rest.next()?, rest))
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        let mut prefix = self.clone();
        if let Some(last) = suffix.len().checked_sub(1) {
            prefix.nth_back(last);
        }
        prefix
    }

    #[inline]
    fn size(&self) -> Size {
        Size::exactly(self.len())
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        let mut rest = self.clone();
        if let Some(last) = count.checked_sub(1) {
            rest.nth(last)?;
        }
        Some(rest)
    }
}

/// A bag's elements from the `taken`th up to the `end`th, in the order of its source.
#[derive(Clone)]
pub struct BagRange<S: Source> {
    elements: BagIter<S>,
    taken: usize,
    end: Option<usize>,
}

impl<S: Source> BagRange<S> {
    pub fn new(elements: BagIter<S>) -> Self {
        BagRange { elements, taken: 0, end: None }
    }
}

impl<S: Source> Sequence for BagRange<S> {
    type Element = S::Element;
    const RANDOM_ACCESS: bool = false;

    fn split_first(&self) -> Option<(S::Element, Self)> {
        if self.end == Some(self.taken) {
            return None;
        }
        let mut rest = BagRange { taken: self.taken + 1, ..self.clone() };
        Some((rest.elements.next()?, rest))
    }

    fn before(&self, suffix: &Self) -> Self {
        BagRange { end: Some(suffix.taken), ..self.clone() }
    }

    fn size(&self) -> Size {
        let (min, max) = self.elements.size_hint();
        self.end.map_or(Size { min, max }, |end| Size::exactly(end - self.taken))
    }
}

/// Consecutive elements of a `BTreeSet`.
pub struct SetRange<'a, T> {
    set: &'a BTreeSet<T>,
    /// From the first element to the end of the whole set.
    onward: btree_set::Range<'a, T>,
    /// The first element past the range. It is recognised by address, to compare no elements.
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

impl<'a, T> Sequence for SetRange<'a, T> {
    type Element = &'a T;
    const RANDOM_ACCESS: bool = false;

    fn split_first(&self) -> Option<(&'a T, Self)> {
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
}
