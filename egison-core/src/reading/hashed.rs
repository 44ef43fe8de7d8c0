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
use crate::reading::jumps::Jumps;
use crate::reading::source::{Finite, Source};
use crate::traits::size::Size;
use crate::work;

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
    /// Over the holes among equal elements, to a place among them.
    jumps: Jumps<usize>,
}

struct Index<E> {
    len: usize,
    hasher: DefaultHashBuilder,
    groups: HashTable<Group<E>>,
    /// For each group of several, those after its first, in order.
    repeats: Vec<Vec<(usize, E)>>,
}

/// Equal elements, with their ids. Each is kept, since equal elements may still differ.
struct Group<E> {
    first: (usize, E),
    /// Its place in [`Index::repeats`], or else [`ALONE`].
    repeats: usize,
}

const ALONE: usize = usize::MAX;

impl<S: Source> Hashed<S> {
    pub fn new(source: S) -> Self {
        Hashed { source, index: Arc::new(Once::new()), jumps: Jumps::new() }
    }

    /// Among the elements that equal `key`, the first that is no hole from the `place`th on, with
    /// its id. `place` moves past it, or to `usize::MAX` if it is the last.
    #[inline]
    pub fn next_equal<Q: Hash + ?Sized>(
        &mut self,
        key: &Q,
        place: &mut usize,
        holes: &impl Holes,
    ) -> Option<(usize, S::Element)>
    where
        S: Finite<Element: KeyedBy<Q>>,
    {
        let index = self.index.get_or_init(|| Index::new(self.source.clone()));
        let hash = index.hasher.hash_one(key);
        let group = index.groups.find(hash, |group| group.first.1.has_key(key))?;
        let others = index.repeats.get(group.repeats).map_or(&[][..], Vec::as_slice);
        self.jumps.next_free(place, holes, |place| {
            work::count(1);
            let found = place.checked_sub(1).map_or(Some(&group.first), |at| others.get(at))?;
            *place = if *place == others.len() { usize::MAX } else { *place + 1 };
            Some(found.clone())
        })
    }
}

impl<E: Hash + Eq> Index<E> {
    fn new<S: Finite<Element = E>>(mut source: S) -> Self {
        let hasher = DefaultHashBuilder::default();
        let mut groups: HashTable<Group<E>> = HashTable::with_capacity(source.whole_size().min);
        let mut repeats: Vec<Vec<(usize, E)>> = Vec::new();
        let mut cursor = source.cursor(&());
        while let Some(member) = source.advance(&mut cursor, &()) {
            let rehash = |group: &Group<E>| hasher.hash_one(&group.first.1);
            match groups.entry(hasher.hash_one(&member.1), |g| g.first.1 == member.1, rehash) {
                Entry::Vacant(place) => drop(place.insert(Group { first: member, repeats: ALONE })),
                Entry::Occupied(mut place) => match repeats.get_mut(place.get().repeats) {
                    Some(others) => others.push(member),
                    None => {
                        place.get_mut().repeats = repeats.len();
                        repeats.push(vec![member]);
                    }
                },
            }
        }
        let len = groups.len() + repeats.iter().map(Vec::len).sum::<usize>();
        Index { len, hasher, groups, repeats }
    }
}

impl<S: Source> Source for Hashed<S> {
    type Element = S::Element;
    type Cursor = S::Cursor;
    type Hashed = Self;
    const DENSE: bool = S::DENSE;
    const STEPS: bool = S::STEPS;

    #[inline]
    fn whole_size(&self) -> Size {
        self.source.whole_size()
    }

    #[inline]
    fn known_size(&self) -> Size {
        let size = self.whole_size();
        if size.exact().is_some() {
            size
        } else {
            self.index.get().map_or(size, |it| Size::exactly(it.len))
        }
    }

    #[inline]
    fn hashed(self) -> Self {
        self
    }

    #[inline]
    fn cursor(&self, holes: &impl Holes) -> S::Cursor {
        self.source.cursor(holes)
    }

    #[inline]
    fn advance<H: Holes>(
        &mut self,
        cursor: &mut S::Cursor,
        holes: &H,
    ) -> Option<(usize, S::Element)> {
        self.source.advance(cursor, holes)
    }

    fn add_jump(&mut self, from: &S::Cursor, to: &S::Cursor) {
        self.source.add_jump(from, to);
    }

    #[inline]
    fn ahead(cursor: &S::Cursor) -> Option<usize> {
        S::ahead(cursor)
    }
}

impl<S: Finite> Finite for Hashed<S> {}
