//! A source with a hash index, which is built at the first look-up and shared by all its rests.

use alloc::borrow::Cow;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;

#[cfg(not(feature = "std"))]
use core::cell::OnceCell as Once;
#[cfg(feature = "std")]
use std::sync::OnceLock as Once;

use crate::reading::holes::Holes;
use crate::reading::skip_pointers::SkipPointers;
use crate::reading::source::{Finite, Source};
use crate::reading::tombstoned::Tombstones;
use crate::tables::hash_index::{HashIndex, hash_of, random_seed};
use crate::traits::rows::Identity;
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
    /// Skip pointers over the holes in a run of equal elements, to positions in the index.
    skips: SkipPointers<usize>,
}

struct Index<E> {
    seed: u64,
    directory: Vec<E>,
    table: HashIndex,
}

impl<S: Source> Hashed<S> {
    pub fn new(source: S) -> Self {
        Hashed { source, index: Arc::new(Once::new()), skips: SkipPointers::new() }
    }

    /// The next element that equals `key` and is not a hole, with its id and the source for the
    /// rest. `from` starts at zero. It moves past the hit, or to `usize::MAX` after the last one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_equal<Q: Hash + ?Sized>(
        &self,
        key: &Q,
        from: &mut usize,
        holes: &impl Holes,
    ) -> Option<(usize, S::Element, Self)>
    where
        S: Finite<Element: KeyedBy<Q>>,
    {
        let Hashed { source, index, skips } = self;
        let Index { seed, directory, table } = index.get_or_init(|| Index::new(source));
        let first = table.hits(hash_of(*seed, key));
        if first.is_empty() {
            return None;
        }
        let mut skips = skips.clone();
        let (id, element) = skips.next_free(
            from,
            holes,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |from: &mut usize| {
                let mut hits = first.resumed(*from);
                loop {
                    let (id, element) = source.at(directory, table.next(&mut hits, 0)?)?;
                    if element.has_key(key)
                        && !source.tombstones().is_some_and(|it| it.is_removed(id))
                    {
                        *from = table.position(hits);
                        return Some((id, element));
                    }
                }
            },
        )?;
        Some((id, element, Hashed { source: source.clone(), index: Arc::clone(index), skips }))
    }
}

impl<E: Hash> Index<E> {
    fn new<S: Finite<Element = E>>(source: &S) -> Self {
        let (seed, directory): (u64, Vec<E>) = (random_seed(), source.directory());
        let hash_at = |row: usize| source.at(&directory, row).map_or(0, |it| hash_of(seed, &it.1));
        let (rows, bytes) = (source.row_count(&directory), size_of_val(&directory[..]));
        let table = HashIndex::from_fn(rows, bytes, hash_at);
        Index { seed, directory, table }
    }
}

impl<S: Source> Source for Hashed<S> {
    type Element = S::Element;
    type Cursor = S::Cursor;
    type Hashed = Self;
    type Onward = S::Onward;
    const DENSE: bool = S::DENSE;
    const STEPS: bool = S::STEPS;

    #[inline]
    fn base_size(&self) -> Size {
        self.source.base_size()
    }

    #[inline]
    fn known_size(&self) -> Size {
        let size = self.source.known_size();
        if size.exact().is_some() {
            size
        } else {
            self.index.get().map_or(size, |it| Size::exactly(self.source.row_count(&it.directory)))
        }
    }

    #[inline]
    fn tombstones(&self) -> Option<&Tombstones> {
        self.source.tombstones()
    }

    #[inline]
    fn hashed(self) -> Self {
        self
    }

    #[inline]
    fn as_hashed(&self) -> Cow<'_, Self> {
        Cow::Borrowed(self)
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        self.source.identity()
    }

    fn directory(&self) -> Vec<S::Element> {
        self.source.directory()
    }

    #[inline]
    fn row_count(&self, directory: &[S::Element]) -> usize {
        self.source.row_count(directory)
    }

    #[inline]
    fn at(&self, directory: &[S::Element], row: usize) -> Option<(usize, S::Element)> {
        self.source.at(directory, row)
    }

    #[inline]
    fn onward(&self, element: &S::Element) -> S::Onward {
        self.source.onward(element)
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

    fn add_skip(&mut self, from: &S::Cursor, to: &S::Cursor) {
        self.source.add_skip(from, to);
    }

    #[inline]
    fn ahead(cursor: &S::Cursor) -> Option<usize> {
        S::ahead(cursor)
    }
}

impl<S: Finite> Finite for Hashed<S> {}
