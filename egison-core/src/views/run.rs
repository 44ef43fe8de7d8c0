use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::reading::sequence::{Extent, Sequence};
use crate::traits::rows::Identity;
use crate::traits::size::Size;
use crate::views::equality::Equals;
use crate::views::print::{self, Owned};

/// An ordered piece of a `VecDeque`, a [`LazyList`](crate::LazyList), a `BTreeSet`, a
/// [`Bag`](crate::Bag) or a collection that is only iterable: what `List` binds where a slice cannot serve.
///
/// It borrows the elements, is cheap to clone, prints like a slice, and is itself a target and a
/// value. `==` compares it with a slice, an array or a `Vec`, in order.
/// Of an endless list it prints the first 100 elements, and `len` and `to_vec` never return.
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

    /// Whether some element equals the value. It scans.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// let list = LazyList::new(1..=3);
    /// view!(&list, List(Eql), 1 : $rest, else { panic!() });
    /// assert!(rest.contains(&3) && !rest.contains(&1));
    /// ```
    #[must_use]
    pub fn contains<V: ?Sized>(&self, value: &V) -> bool
    where
        S::Element: Equals<V>,
    {
        self.iter().any(|element| element.equals(value))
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
    const REACH_GROWS: bool = S::REACH_GROWS;
    const HAS_ROW_IDS: bool = S::HAS_ROW_IDS;

    #[inline]
    fn split_first(&self) -> Option<(S::Element, Self)> {
        self.0.split_first().map(|(first, rest)| (first, Run(rest)))
    }

    #[inline]
    fn pop_first(&mut self) -> Option<S::Element> {
        self.0.pop_first()
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        self.0.identity()
    }

    #[inline]
    fn distance_to(&self, suffix: &Self) -> usize {
        self.0.distance_to(&suffix.0)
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
    fn available(&self) -> usize {
        self.0.available()
    }

    #[inline]
    fn last(&self, count: usize) -> Option<Self> {
        self.0.last(count).map(Run)
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        self.0.skip(count).map(Run)
    }

    #[inline]
    fn extent(&self) -> Extent {
        self.0.extent()
    }

    #[inline]
    fn base(&self, origin: &Self) -> Self {
        Run(self.0.base(&origin.0))
    }

    fn directory(&self) -> Vec<S::Element> {
        self.0.directory()
    }

    #[inline]
    fn span(&self, piece: &Self, directory: &[S::Element]) -> Range<usize> {
        self.0.span(&piece.0, directory)
    }

    #[inline]
    fn piece(&self, rows: Range<usize>, directory: &[S::Element]) -> Option<Self> {
        self.0.piece(rows, directory).map(Run)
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
        self.0.pop_first()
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
