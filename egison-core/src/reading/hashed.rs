//! A source with a hash index, built at the first look-up and shared by all its rests.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};

use hashbrown::DefaultHashBuilder;
use hashbrown::hash_table::{Entry, HashTable};

#[cfg(not(feature = "std"))]
use core::cell::OnceCell as Once;
#[cfg(feature = "std")]
use std::sync::OnceLock as Once;

use crate::reading::holes::Holes;
use crate::reading::source::{Finite, Source};
use crate::traits::size::Size;

/// An element that hashes and compares as its `Key` does.
pub trait KeyedBy<Key: ?Sized>: Hash + Eq {
    fn has_key(&self, key: &Key) -> bool;
}

impl<T: Borrow<Q> + Hash + Eq, Q: Eq + ?Sized> KeyedBy<Q> for &T {
    #[inline]
    fn has_key(&self, key: &Q) -> bool {
        T::borrow(self) == key
    }
}

impl KeyedBy<char> for char {
    #[inline]
    fn has_key(&self, key: &char) -> bool {
        self == key
    }
}

#[derive(Clone)]
pub struct Hashed<S: Source> {
    source: S,
    index: Arc<Once<Index<S::Element>>>,
}

struct Index<E> {
    hasher: DefaultHashBuilder,
    groups: HashTable<Group<E>>,
    /// For each group of several equal elements, all their ids in order.
    repeats: Vec<Vec<usize>>,
}

/// The elements that equal `element`.
struct Group<E> {
    element: E,
    ids: Ids,
}

enum Ids {
    One(usize),
    Repeats(usize),
}

impl<S: Source> Hashed<S> {
    pub fn new(source: S) -> Self {
        Hashed { source, index: Arc::new(Once::new()) }
    }

    /// An element that equals `key`, and the ids of all that do.
    #[inline]
    pub fn equal_to<Q: Hash + ?Sized>(&self, key: &Q) -> Option<(&S::Element, &[usize])>
    where
        S: Finite<Element: KeyedBy<Q>>,
    {
        let index = self.index.get_or_init(|| Index::new(&self.source));
        let hash = index.hasher.hash_one(key);
        let group = index.groups.find(hash, |group| group.element.has_key(key))?;
        let ids = match &group.ids {
            Ids::One(id) => core::slice::from_ref(id),
            Ids::Repeats(number) => &index.repeats[*number],
        };
        Some((&group.element, ids))
    }
}

impl<E: Hash + Eq> Index<E> {
    fn new<S: Finite<Element = E>>(source: &S) -> Self {
        let hasher = DefaultHashBuilder::default();
        let mut groups: HashTable<Group<E>> = HashTable::with_capacity(source.whole_size().min);
        let mut repeats: Vec<Vec<usize>> = Vec::new();
        let mut cursor = source.cursor();
        while let Some((id, element)) = S::advance(&mut cursor, &()) {
            let rehash = |group: &Group<E>| hasher.hash_one(&group.element);
            match groups.entry(hasher.hash_one(&element), |g| g.element == element, rehash) {
                Entry::Vacant(place) => drop(place.insert(Group { element, ids: Ids::One(id) })),
                Entry::Occupied(mut place) => match place.get().ids {
                    Ids::One(first) => {
                        place.get_mut().ids = Ids::Repeats(repeats.len());
                        repeats.push(vec![first, id]);
                    }
                    Ids::Repeats(number) => repeats[number].push(id),
                },
            }
        }
        Index { hasher, groups, repeats }
    }
}

impl<S: Source> Source for Hashed<S> {
    type Element = S::Element;
    type Cursor = S::Cursor;
    type Hashed = Self;
    const DENSE: bool = S::DENSE;

    #[inline]
    fn whole_size(&self) -> Size {
        self.source.whole_size()
    }

    #[inline]
    fn hashed(self) -> Self {
        self
    }

    #[inline]
    fn cursor(&self) -> S::Cursor {
        self.source.cursor()
    }

    #[inline]
    fn advance<H: Holes>(cursor: &mut S::Cursor, holes: &H) -> Option<(usize, S::Element)> {
        S::advance(cursor, holes)
    }

    #[inline]
    fn ahead(cursor: &S::Cursor) -> Option<usize> {
        S::ahead(cursor)
    }

    #[inline]
    fn scan_few<R>(
        cursor: &mut S::Cursor,
        holes: &impl Holes,
        visit: impl FnMut(usize, S::Element) -> Option<R>,
    ) -> Option<R> {
        S::scan_few(cursor, holes, visit)
    }

    #[inline]
    fn scan<R>(
        cursor: &mut S::Cursor,
        holes: &impl Holes,
        visit: impl FnMut(usize, S::Element) -> Option<R>,
    ) -> Option<R> {
        S::scan(cursor, holes, visit)
    }
}

impl<S: Finite> Finite for Hashed<S> {}
