use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use crate::reading::holes::{Holes, Mask};
use crate::reading::picks::Picks;
use crate::reading::remaining::Remaining;
use crate::reading::source::{Keyed, Source};
use crate::traits::size::Size;
use crate::views::equality::Equals;
use crate::views::print::{self, Owned};

/// Some of a collection's elements: what `Multiset`, `Set`, `HashMultiset` and `Map` bind as a rest
/// or a part. For a slice, array or `Vec` of `T` the type is `Bag<&[T]>`.
///
/// It borrows the elements, is cheap to clone, prints like a slice, and is itself a target and a
/// value. `==` compares it with a slice, an array or a `Vec`, in any order.
/// Of an endless list it prints the first 100 elements, and `len` and `to_vec` never return.
///
/// ```
/// use egison::{Bag, prelude::*};
///
/// let rest: Bag<&[i32]> = match_first(&[1, 2, 3], Multiset(Eql), mc!(2 : $r => r)).unwrap();
/// assert_eq!((rest.len(), rest.to_vec()), (2, vec![1, 3]));
/// assert_eq!(format!("{rest:?}"), "[1, 3]");
/// assert!(is_match!(&[3, 1], Multiset(Eql), #rest));
/// ```
#[derive(Clone, Copy)]
pub struct Bag<S, H = Mask> {
    pub(crate) source: S,
    pub(crate) holes: H,
}

impl<S: Source> Bag<S> {
    /// The elements, in the order of the collection.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[1, 2, 3], Multiset(Eql), 1 : $rest, else { panic!() });
    /// assert!(rest.iter().eq([&2, &3]));
    /// ```
    pub fn iter(&self) -> BagIter<S> {
        self.clone().into_iter()
    }

    /// The number of elements. It is counted for a string and for a lazy list.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[1, 2, 3], Multiset(Eql), 1 : $rest, else { panic!() });
    /// assert_eq!(rest.len(), 2);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.size().exact().unwrap_or_else(|| self.iter().count())
    }

    /// Whether there is no element.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[1, 2, 3], Multiset(Eql), 1 : $rest, else { panic!() });
    /// assert!(!rest.is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.is_nil()
    }

    /// Whether some element equals the value. It scans.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// view!(&[1, 2, 3], Multiset(Eql), 1 : $rest, else { panic!() });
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
    /// view!(&[1, 2, 3], Multiset(Eql), 1 : $rest, else { panic!() });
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

impl<S: Source, H: Holes> Bag<S, H> {
    #[inline]
    pub(crate) fn of((source, holes): (S, H)) -> Self {
        Bag { source, holes }
    }

    #[inline]
    pub(crate) fn size(&self) -> Size {
        self.holes.remaining(self.source.base_size())
    }

    #[inline]
    pub(crate) fn is_nil(&self) -> bool {
        let size = self.holes.remaining(self.source.known_size());
        size.max == Some(0) || size.min == 0 && self.elements().next().is_none()
    }

    /// Whether the size is within `wanted`, reading only as far as it takes to tell.
    #[inline]
    pub(crate) fn has_size(&self, wanted: Size) -> bool {
        self.holes.remaining(self.source.known_size()).is_within(wanted).unwrap_or_else(|| {
            let enough = wanted.max.map_or(wanted.min, |max| max.saturating_add(1));
            wanted.contains(self.elements().take(enough).count())
        })
    }

    #[inline]
    fn elements(&self) -> impl Iterator<Item = ()> {
        self.clone().picks(|_, _, _, _| ())
    }

    #[inline]
    pub(crate) fn uniform(self) -> Bag<S> {
        Bag { source: self.source, holes: self.holes.into_mask() }
    }

    /// Maps each element to a candidate, given the source, the holes and the element's id.
    #[inline]
    pub(crate) fn picks<F, R>(self, pick: F) -> Picks<S, H, F>
    where
        F: Fn(&S, &H, usize, S::Element) -> R,
    {
        Picks::new(self.source, self.holes, pick)
    }

    /// The element with this key and its id, by the source's own look-up.
    #[inline]
    pub(crate) fn find<Q: ?Sized>(&self, key: &Q) -> Option<(usize, S::Element)>
    where
        S: Keyed<Q>,
    {
        self.source.find(key).filter(|(id, _)| !self.holes.contains(*id))
    }
}

impl<S: Source<Element: fmt::Debug>> fmt::Debug for Bag<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::like_slice(f, self.size(), self.iter())
    }
}

/// The elements of a [`Bag`].
///
/// ```
/// # use egison::prelude::*;
/// let sums = match_all(&[1, 2, 4], Multiset(Eql), mc!(_ : $rest => rest.iter().sum::<i32>()));
/// assert!(sums.eq([6, 5, 3]));
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct BagIter<S: Source>(Remaining<S>);

impl<S: Source> Iterator for BagIter<S> {
    type Item = S::Element;

    #[inline]
    fn next(&mut self) -> Option<S::Element> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<S: Source> FusedIterator for BagIter<S> {}

impl<S: Source> fmt::Debug for BagIter<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (min, max) = self.size_hint();
        f.debug_struct("BagIter").field("remaining", &Size { min, max }).finish_non_exhaustive()
    }
}

impl<S: Source> IntoIterator for Bag<S> {
    type Item = S::Element;
    type IntoIter = BagIter<S>;

    fn into_iter(self) -> BagIter<S> {
        BagIter(Remaining::new(self.source, self.holes))
    }
}

impl<S: Source> IntoIterator for &Bag<S> {
    type Item = S::Element;
    type IntoIter = BagIter<S>;

    fn into_iter(self) -> BagIter<S> {
        self.iter()
    }
}
