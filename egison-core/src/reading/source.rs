//! The collections beneath bags.
//!
//! A source gives each element an id: its position, or for sets and maps its key's address, which
//! is the one thing that their look-up can tell about where an element stands.

use alloc::collections::{BTreeMap, BTreeSet, btree_map, btree_set, vec_deque};
use core::borrow::Borrow;
use core::ptr;
#[cfg(feature = "std")]
use {
    core::hash::{BuildHasher, Hash},
    std::collections::{HashMap, HashSet, hash_map, hash_set},
};

use crate::reading::hashed::Hashed;
use crate::reading::holes::{Holes, WORD};
use crate::reading::remaining::BagRange;
use crate::reading::sequence::Sequence;
use crate::reading::set_range::SetRange;
use crate::traits::size::Size;

pub trait Source: Clone {
    type Element: Clone;
    type Cursor: Clone;
    /// This source with a hash index.
    type Hashed: Source<Element = Self::Element>;

    /// Whether the ids are `0..len`.
    const DENSE: bool;

    fn whole_size(&self) -> Size;

    fn hashed(self) -> Self::Hashed;

    fn cursor(&self) -> Self::Cursor;

    /// The next element that is no hole, with its id.
    fn advance<H: Holes>(cursor: &mut Self::Cursor, holes: &H) -> Option<(usize, Self::Element)>;

    /// Whether `advance` is known to have an element, with no hole to pass.
    #[inline]
    fn is_within_run(_: &Self::Cursor) -> bool {
        false
    }

    /// At most how many elements follow the cursor.
    fn ahead(cursor: &Self::Cursor) -> Option<usize>;

    /// As `scan`, for a source that is probably short. It calls `visit` from one place only.
    #[inline]
    fn scan_few<R>(
        cursor: &mut Self::Cursor,
        holes: &impl Holes,
        visit: impl FnMut(usize, Self::Element) -> Option<R>,
    ) -> Option<R> {
        Self::scan(cursor, holes, visit)
    }

    /// Advances until `visit` gives something.
    #[inline]
    fn scan<R>(
        cursor: &mut Self::Cursor,
        holes: &impl Holes,
        mut visit: impl FnMut(usize, Self::Element) -> Option<R>,
    ) -> Option<R> {
        loop {
            let (id, element) = Self::advance(cursor, holes)?;
            if let Some(found) = visit(id, element) {
                return Some(found);
            }
        }
    }
}

/// A source that can be read to its end.
pub trait Finite: Source {}

/// A set or a map, with its own look-up.
pub trait Keyed<Key: ?Sized>: Source {
    fn find(&self, key: &Key) -> Option<(usize, Self::Element)>;
}

/// Up to this length, the runs between a slice's holes are too short to pay for finding them.
const SHORT: usize = 16;

/// Walks a slice by the runs between holes, so that the step within a run is a slice iterator's.
pub struct SliceCursor<'a, T> {
    items: &'a [T],
    /// `items` up to the next hole.
    run: &'a [T],
    position: usize,
}

impl<T> Clone for SliceCursor<'_, T> {
    fn clone(&self) -> Self {
        SliceCursor { ..*self }
    }
}

impl<T> SliceCursor<'_, T> {
    #[inline]
    fn enter_next_run(&mut self, holes: &impl Holes) -> Option<()> {
        self.position = holes.next_free(self.position).min(self.items.len());
        self.run = self.items.get(..holes.next_hole(self.position)).unwrap_or(self.items);
        (self.position < self.run.len()).then_some(())
    }
}

impl<'a, T> Source for &'a [T] {
    type Element = &'a T;
    type Cursor = SliceCursor<'a, T>;
    type Hashed = Hashed<Self>;
    const DENSE: bool = true;

    #[inline]
    fn whole_size(&self) -> Size {
        Size::exactly(self.len())
    }

    fn hashed(self) -> Hashed<Self> {
        Hashed::new(self)
    }

    #[inline]
    fn cursor(&self) -> SliceCursor<'a, T> {
        SliceCursor { items: self, run: &self[..0], position: 0 }
    }

    #[inline]
    fn advance<H: Holes>(cursor: &mut SliceCursor<'a, T>, holes: &H) -> Option<(usize, &'a T)> {
        if !H::FEW {
            let id = holes.next_free(cursor.position).min(cursor.items.len());
            let element = cursor.items.get(id);
            cursor.position = id + usize::from(element.is_some());
            return Some((id, element?));
        }
        loop {
            let id = cursor.position;
            if let Some(element) = cursor.run.get(id) {
                cursor.position += 1;
                return Some((id, element));
            }
            cursor.enter_next_run(holes)?;
        }
    }

    /// Goes by the bits of a word, so that no hole costs a test.
    #[inline]
    fn scan_few<R>(
        cursor: &mut SliceCursor<'a, T>,
        holes: &impl Holes,
        mut visit: impl FnMut(usize, &'a T) -> Option<R>,
    ) -> Option<R> {
        let (items, start) = (cursor.items, cursor.position);
        for number in start / WORD..items.len().div_ceil(WORD) {
            let first = number * WORD;
            let exist = u64::MAX >> WORD.saturating_sub(items.len() - first);
            let mut free = exist & !holes.word(number) & u64::MAX << start.saturating_sub(first);
            while free != 0 {
                let id = first + free.trailing_zeros() as usize;
                if let Some(found) = visit(id, &items[id]) {
                    cursor.position = id + 1;
                    return Some(found);
                }
                free &= free - 1;
            }
        }
        cursor.position = items.len();
        None
    }

    #[inline]
    fn is_within_run(cursor: &SliceCursor<'a, T>) -> bool {
        cursor.position < cursor.run.len()
    }

    #[inline]
    fn ahead(cursor: &SliceCursor<'a, T>) -> Option<usize> {
        Some(cursor.items.len() - cursor.position)
    }

    #[inline]
    fn scan<R>(
        cursor: &mut SliceCursor<'a, T>,
        holes: &impl Holes,
        mut visit: impl FnMut(usize, &'a T) -> Option<R>,
    ) -> Option<R> {
        if cursor.items.len() <= SHORT {
            return Self::scan_few(cursor, holes, visit);
        }
        loop {
            cursor.enter_next_run(holes)?;
            let (run, mut id) = (cursor.run, cursor.position);
            while let Some(element) = run.get(id) {
                if let Some(found) = visit(id, element) {
                    cursor.position = id + 1;
                    return Some(found);
                }
                id += 1;
            }
            cursor.position = id;
        }
    }
}

impl<T> Finite for &[T] {}

/// A sequence as a source. The cursor is the next position and the suffix from there.
macro_rules! sequence_source {
    ([$($generics:tt)*] $sequence:ty) => {
        impl<$($generics)*> Source for $sequence {
            type Element = <Self as Sequence>::Element;
            type Cursor = (usize, Self);
            type Hashed = Hashed<Self>;
            const DENSE: bool = true;

            #[inline]
            fn whole_size(&self) -> Size {
                self.size()
            }

            fn hashed(self) -> Hashed<Self> {
                Hashed::new(self)
            }

            #[inline]
            fn cursor(&self) -> (usize, Self) {
                (0, Clone::clone(self))
            }

            #[inline]
            fn advance<H: Holes>(
                (position, suffix): &mut (usize, Self),
                holes: &H,
            ) -> Option<(usize, Self::Element)> {
                let id = Some(holes.next_free(*position)).filter(|id| *id != usize::MAX)?;
                let (element, rest) = suffix.skip(id - *position)?.split_first()?;
                (*position, *suffix) = (id + 1, rest);
                Some((id, element))
            }

            #[inline]
            fn ahead((_, suffix): &(usize, Self)) -> Option<usize> {
                suffix.size().max
            }
        }
    };
}

sequence_source!([] & str);
sequence_source!([S: Sequence] Positions<S>);

/// Any sequence as a source.
#[derive(Clone)]
pub struct Positions<S>(pub S);

impl<S: Sequence> Sequence for Positions<S> {
    type Element = S::Element;
    const RANDOM_ACCESS: bool = S::RANDOM_ACCESS;

    fn split_first(&self) -> Option<(S::Element, Self)> {
        self.0.split_first().map(|(first, rest)| (first, Positions(rest)))
    }

    fn before(&self, suffix: &Self) -> Self {
        Positions(self.0.before(&suffix.0))
    }

    fn size(&self) -> Size {
        self.0.size()
    }

    fn skip(&self, count: usize) -> Option<Self> {
        self.0.skip(count).map(Positions)
    }
}

impl Finite for &str {}
impl<T> Finite for Positions<vec_deque::Iter<'_, T>> {}
impl<T> Finite for Positions<SetRange<'_, T>> {}
impl<S: Finite> Finite for Positions<BagRange<S>> {}

fn address<T>(key: &T) -> usize {
    ptr::from_ref(key).addr()
}

fn member<T>(element: &T) -> (usize, &T) {
    (address(element), element)
}

fn entry<'a, K, V>(pair: (&'a K, &'a V)) -> (usize, (&'a K, &'a V)) {
    (address(pair.0), pair)
}

macro_rules! keyed_source {
    (
        [$($generics:tt)*] $collection:ty, $cursor:ty, $identify:ident,
        $find:ident where $($find_bounds:tt)*
    ) => {
        impl<$($generics)*> Source for $collection {
            type Element = <$cursor as Iterator>::Item;
            type Cursor = $cursor;
            type Hashed = Hashed<Self>;
            const DENSE: bool = false;

            #[inline]
            fn whole_size(&self) -> Size {
                Size::exactly(self.len())
            }

            fn hashed(self) -> Hashed<Self> {
                Hashed::new(self)
            }

            #[inline]
            fn cursor(&self) -> $cursor {
                self.iter()
            }

            #[inline]
            fn advance<H: Holes>(cursor: &mut $cursor, holes: &H) -> Option<(usize, Self::Element)> {
                cursor.map($identify).find(|(id, _)| !holes.contains(*id))
            }

            #[inline]
            fn ahead(cursor: &$cursor) -> Option<usize> {
                Some(cursor.len())
            }
        }

        impl<$($generics)*> Finite for $collection {}

        impl<$($generics)*, Q: ?Sized> Keyed<Q> for $collection where $($find_bounds)* {
            #[inline]
            fn find(&self, key: &Q) -> Option<(usize, Self::Element)> {
                self.$find(key).map($identify)
            }
        }
    };
}

keyed_source!(['a, K] &'a BTreeSet<K>, btree_set::Iter<'a, K>, member,
    get where K: Borrow<Q> + Ord, Q: Ord);
keyed_source!(['a, K, V] &'a BTreeMap<K, V>, btree_map::Iter<'a, K, V>, entry,
    get_key_value where K: Borrow<Q> + Ord, Q: Ord);
#[cfg(feature = "std")]
keyed_source!(['a, K, S] &'a HashSet<K, S>, hash_set::Iter<'a, K>, member,
    get where K: Borrow<Q> + Hash + Eq, Q: Hash + Eq, S: BuildHasher);
#[cfg(feature = "std")]
keyed_source!(['a, K, V, S] &'a HashMap<K, V, S>, hash_map::Iter<'a, K, V>, entry,
    get_key_value where K: Borrow<Q> + Hash + Eq, Q: Hash + Eq, S: BuildHasher);
#[cfg(feature = "serde_json")]
keyed_source!(['a] &'a serde_json::Map<alloc::string::String, serde_json::Value>,
    serde_json::map::Iter<'a>, entry,
    get_key_value where alloc::string::String: Borrow<Q>, Q: Ord + core::hash::Hash);
