use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Index;

use crate::persistent::int_map::{Direction, IntMap};
use crate::views::print::Owned;

/// An indexed variable: what `$x[i]` has bound, by index.
///
/// `T` is what a plain `$x` would bind there, so usually a reference; `$x[i][j]` gives an
/// `Indexed<Indexed<T>>`. Indices may be sparse. Cloning is O(1). Binding and reading are O(1) near
/// the index bound last and O(log n) elsewhere. It prints as a map from index to value.
///
/// ```
/// use egison::prelude::*;
///
/// let x = match_first(&[7, 8, 9], List(Eql), mc!(loop (i in 1..=2) { $x[i] : ... } then { _ } => x));
/// let x = x.unwrap();
/// assert_eq!((x[1], x.get(0), x.len()), (&7, None, 2));
/// assert_eq!(x.iter().sum::<i32>(), 15);
/// assert_eq!(x.to_vec(), [7, 8]);
/// ```
#[derive(Clone)]
pub struct Indexed<T> {
    /// A thin pointer, since every step of a search moves this struct.
    name: &'static &'static str,
    values: IntMap<T>,
}

impl<T> Indexed<T> {
    #[inline]
    pub(crate) fn new(name: &'static &'static str) -> Self {
        Indexed { name, values: IntMap::new() }
    }

    /// How many indices are bound.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[7, 8], List(Eql), [$x[5], $x[0]], else { panic!() });
    /// assert_eq!(x.len(), 2);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether no index is bound.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[7, 8], List(Eql), [$x[5], $x[0]], else { panic!() });
    /// assert!(!x.is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<T: Clone> Indexed<T> {
    /// As [`IntMap::with`].
    #[inline]
    pub(crate) fn with(&self, first: usize, values: impl IntoIterator<Item = T>) -> Self {
        Indexed { name: self.name, values: self.values.with(first, values) }
    }

    /// What is bound at `index`, if anything.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[7, 8], List(Eql), [$x[5], $x[0]], else { panic!() });
    /// assert_eq!((x.get(5), x.get(1)), (Some(&7), None));
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<T> {
        self.values.get(index).cloned()
    }

    /// What is bound, by ascending index.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[7, 8], List(Eql), [$x[5], $x[0]], else { panic!() });
    /// assert!(x.iter().eq([&8, &7]));
    /// ```
    pub fn iter(&self) -> IndexedIter<T> {
        self.clone().into_iter()
    }

    /// Clones the bound elements into a `Vec`, by ascending index.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[7, 8], List(Eql), [$x[5], $x[0]], else { panic!() });
    /// assert_eq!(x.to_vec(), [8, 7]);
    /// ```
    #[must_use]
    pub fn to_vec(&self) -> Vec<T::Owned>
    where
        T: Owned,
    {
        self.iter().map(Owned::owned).collect()
    }
}

impl<T: Clone> Indexed<Indexed<T>> {
    /// The inner variable at `index`, or an empty one.
    pub(crate) fn row(&self, index: usize) -> Indexed<T> {
        self.get(index).unwrap_or_else(|| Indexed::new(self.name))
    }
}

impl<T> Index<usize> for Indexed<T> {
    type Output = T;

    /// # Panics
    /// If nothing is bound at `index`.
    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        match self.values.get(index) {
            Some(value) => value,
            None => unbound(self.name, index),
        }
    }
}

#[cold]
#[track_caller]
fn unbound(name: &str, index: usize) -> ! {
    panic!("`{name}[{index}]` is not bound; `{name}.get({index})` tests for that")
}

impl<T> Indexed<T> {
    fn entries(&self) -> impl Iterator<Item = (usize, &T)> {
        core::iter::successors(self.values.nearest(0, Direction::Up), |(index, _)| {
            self.values.nearest(index.checked_add(1)?, Direction::Up)
        })
    }
}

impl<T: fmt::Debug> fmt::Debug for Indexed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.entries()).finish()
    }
}

impl<T: PartialEq> PartialEq for Indexed<T> {
    fn eq(&self, other: &Self) -> bool {
        self.entries().eq(other.entries())
    }
}

impl<T: Eq> Eq for Indexed<T> {}

/// The values of an [`Indexed`] variable, by ascending index.
///
/// ```
/// # use egison::prelude::*;
/// let x = match_first(&(1, 2), Eql, mc!(($x[9], $x[4]) => x)).unwrap();
/// assert!(x.iter().eq([&2, &1]));
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IndexedIter<T> {
    values: IntMap<T>,
    front: usize,
    back: usize,
    remaining: usize,
}

impl<T: Clone> Iterator for IndexedIter<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.remaining = self.remaining.checked_sub(1)?;
        let (index, value) = match self.values.get(self.front) {
            Some(value) => (self.front, value),
            None => self.values.nearest(self.front, Direction::Up)?,
        };
        self.front = index.saturating_add(1);
        Some(value.clone())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T: Clone> DoubleEndedIterator for IndexedIter<T> {
    fn next_back(&mut self) -> Option<T> {
        self.remaining = self.remaining.checked_sub(1)?;
        let (index, value) = self.values.nearest(self.back, Direction::Down)?;
        self.back = index.saturating_sub(1);
        Some(value.clone())
    }
}

impl<T: Clone> ExactSizeIterator for IndexedIter<T> {}
impl<T: Clone> FusedIterator for IndexedIter<T> {}

impl<T> fmt::Debug for IndexedIter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IndexedIter").field("remaining", &self.remaining).finish_non_exhaustive()
    }
}

impl<T: Clone> IntoIterator for Indexed<T> {
    type Item = T;
    type IntoIter = IndexedIter<T>;

    fn into_iter(self) -> IndexedIter<T> {
        IndexedIter { remaining: self.len(), values: self.values, front: 0, back: usize::MAX }
    }
}

impl<T: Clone> IntoIterator for &Indexed<T> {
    type Item = T;
    type IntoIter = IndexedIter<T>;

    fn into_iter(self) -> IndexedIter<T> {
        self.iter()
    }
}
