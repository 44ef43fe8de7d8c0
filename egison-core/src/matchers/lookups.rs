//! Where the built-in matchers look a value up and do not scan for it.

use core::borrow::Borrow;
use core::hash::Hash;

use crate::matchers::list::{List, SortedList};
use crate::matchers::scalar::{Eql, Exact};
use crate::matchers::unordered::{HashMultiset, Keeps, Map, Multiset, Removes, Set, Taking};
use crate::reading::bytes::find_bytes;
use crate::reading::hashed::{Hashed, KeyedBy};
use crate::reading::holes::Hole;
use crate::reading::sequence::Sequence;
use crate::reading::set_range::SetRange;
use crate::reading::source::{Finite, Keyed, Source};
use crate::reading::text;
use crate::targets::collections::{IntoBag, IntoSequence};
use crate::traits::shortcuts::{ByElement, ByInfix, ByKey, BySplit, LookupPat};
use crate::views::bag::Bag;
use crate::views::run::Run;

/// A matcher that compares the key in an element `E` with `==`. `Form` says where the key is.
pub trait ExactKey<E, Form> {}

impl<M: Exact, K> ExactKey<&K, ByElement> for M {}
impl<K, V> ExactKey<(K, V), ByKey> for Eql {}
impl<A: Exact, B, K, V> ExactKey<(K, V), ByKey> for (A, B) {}

/// Sets and maps hold a key once, so there is a candidate only for `from` zero.
macro_rules! keyed_lookup {
    ($matcher:ty, $inner:ty, $taking:ident, breadth_first: $breadth_first:literal) => {
        impl<M, T, Q: ?Sized, Form> LookupPat<T, Q, Form> for $matcher
        where
            T: IntoBag<Source: Keyed<Q>>,
            $inner: ExactKey<T::Element, Form>,
        {
            type Candidate = (T::Element, Bag<T::Source, <$taking as Taking>::Holes<T::Holes>>);
            const IN_BREADTH_FIRST: bool = $breadth_first;

            #[inline]
            fn lookup(&self, target: &T, key: &Q, from: usize) -> Option<(Self::Candidate, usize)> {
                let bag = (from == 0).then(|| target.clone().into_bag())?;
                let (id, element) = bag.find(key)?;
                Some(((element, $taking::rest(&bag.source, &bag.holes, id)), usize::MAX))
            }
        }
    };
}

keyed_lookup!(Multiset<M>, M, Removes, breadth_first: false);
keyed_lookup!(Set<M>, M, Keeps, breadth_first: false);
keyed_lookup!(Map<M>, (Eql, M), Removes, breadth_first: true);

/// `from` is an entry of the index.
impl<T, S, Q: Hash + ?Sized> LookupPat<T, Q, ByElement> for HashMultiset
where
    T: IntoBag<Source: Source<Hashed = Hashed<S>>>,
    S: Finite<Element: KeyedBy<Q>>,
{
    type Candidate = (S::Element, Bag<Hashed<S>, Hole<T::Holes>>);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lookup(&self, target: &T, key: &Q, mut from: usize) -> Option<(Self::Candidate, usize)> {
        target.with_bag(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |Bag { source, holes }| {
                let (id, element, source) = source.as_hashed().next_equal(key, &mut from, holes)?;
                Some(((element, Bag { source, holes: Hole(id, holes.clone()) }), from))
            },
        )
    }
}

/// An ascending sequence that can find a key without counting the elements before it.
pub trait Ascending<Key: ?Sized>: Sequence {
    /// As [`LookupPat::lookup`], for a suffix that begins with `key`.
    fn suffix_at(&self, key: &Key, from: usize) -> Option<(Self, usize)>;
}

impl<E: Borrow<Q> + Ord, Q: Ord + ?Sized> Ascending<Q> for Run<SetRange<'_, E>> {
    fn suffix_at(&self, key: &Q, from: usize) -> Option<(Self, usize)> {
        Some((Run((from == 0).then(|| self.0.starting_at(key))??), usize::MAX))
    }
}

/// `from` is a byte offset.
impl Ascending<char> for &str {
    fn suffix_at(&self, key: &char, from: usize) -> Option<(Self, usize)> {
        let start = if from == 0 { text::partition_point(self, *key) } else { from };
        let suffix = self.get(start..).filter(|suffix| suffix.starts_with(*key))?;
        Some((suffix, start + key.len_utf8()))
    }
}

impl<M: Exact, T, Q: ?Sized> LookupPat<T, Q, BySplit> for SortedList<M>
where
    T: IntoSequence<Sequence: Ascending<Q>>,
{
    type Candidate = (T::Sequence, T::Sequence);

    fn lookup(&self, target: &T, key: &Q, from: usize) -> Option<(Self::Candidate, usize)> {
        let base = target.clone().into_sequence();
        let (right, next) = base.suffix_at(key, from)?;
        Some(((base.before(&right), right), next))
    }
}

/// `from` is a byte offset. UTF-8 text can only be found at a character boundary, except that the
/// empty text is found everywhere.
impl<'a, T: IntoSequence<Sequence = &'a str>> LookupPat<T, str, ByInfix> for List<Eql> {
    type Candidate = (&'a str, &'a str);

    #[inline]
    fn lookup(&self, target: &T, key: &str, mut from: usize) -> Option<(Self::Candidate, usize)> {
        let text = target.clone().into_sequence();
        loop {
            from += find_bytes(text.as_bytes().get(from..)?, key.as_bytes())?;
            if let Some(split) = text.split_at_checked(from) {
                return Some((split, from + 1));
            }
            from += 1;
        }
    }
}

impl<'a, T: IntoSequence<Sequence = &'a str>> LookupPat<T, char, BySplit> for List<Eql> {
    type Candidate = (&'a str, &'a str);

    #[inline]
    fn lookup(&self, target: &T, key: &char, from: usize) -> Option<(Self::Candidate, usize)> {
        LookupPat::<T, str, ByInfix>::lookup(self, target, key.encode_utf8(&mut [0; 4]), from)
    }
}

impl<'a, T: IntoSequence<Sequence = &'a str>> LookupPat<T, char, ByInfix> for List<Eql> {
    type Candidate = (&'a str, &'a str);

    #[inline]
    fn lookup(&self, target: &T, key: &char, from: usize) -> Option<(Self::Candidate, usize)> {
        LookupPat::<T, char, BySplit>::lookup(self, target, key, from)
    }
}
