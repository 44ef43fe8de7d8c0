//! The types that a collection matcher accepts after `#`.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use crate::matchers::collection_equality::in_order;
use crate::matchers::hashing::Hashes;
use crate::matchers::scalar::Eql;
use crate::reading::bytes::as_bytes;
use crate::reading::sequence::Sequence;
use crate::reading::source::Source;
use crate::tables::hash_index::KeyHasher;
use crate::targets::lazy_list::LazyList;
use crate::traits::matcher::ValuePat;
use crate::traits::size::Size;
use crate::views::bag::Bag;
use crate::views::indexed::Indexed;
use crate::views::run::Run;

/// A collection whose items the matcher `M` can compare with element views `X`.
pub trait Values<M, X> {
    type Item<'v>
    where
        Self: 'v;

    fn value_size(&self) -> Size;
    fn items(&self) -> impl Iterator<Item = Self::Item<'_>>;
    fn matches<'v>(matcher: &M, view: &X, item: &Self::Item<'v>) -> bool
    where
        Self: 'v;

    /// The items, if they are a slice of bytes that the matcher compares exactly.
    #[inline]
    fn bytes(&self, _: &M) -> Option<&[u8]> {
        None
    }
}

/// [`Values`] whose items hash like the views that they equal.
pub trait HashedValues<M, X, Row>: Values<M, X> {
    /// As [`Hashes::HASHES`].
    const HASHES: bool;
    fn hash_view(view: &X, hasher: &mut KeyHasher);
    fn hash_item<'v>(item: &Self::Item<'v>, hasher: &mut KeyHasher)
    where
        Self: 'v;
}

macro_rules! values {
    (
        [$($generics:tt)*] $collection:ty, $item:ty, compared as $value:ty,
        |$this:ident| $size:expr, $items:expr $(, $slice:expr)?
    ) => {
        impl<M: ValuePat<X, $value>, X, $($generics)*> Values<M, X> for $collection {
            type Item<'v> = $item where Self: 'v;

            #[inline]
            fn value_size(&self) -> Size {
                let $this = self;
                $size
            }

            #[inline]
            fn items(&self) -> impl Iterator<Item = Self::Item<'_>> {
                let $this = self;
                $items
            }

            #[inline]
            fn matches<'v>(matcher: &M, view: &X, item: &Self::Item<'v>) -> bool where Self: 'v {
                matcher.matches_value(view, item)
            }

            $(
                #[inline]
                fn bytes(&self, matcher: &M) -> Option<&[u8]> {
                    let $this = self;
                    as_bytes($slice).filter(|_| $slice.first().is_some_and(|it| matcher.__egison_needle(it).is_some()))
                }
            )?
        }

        impl<M, X, Row, $($generics)*> HashedValues<M, X, Row> for $collection
        where
            M: ValuePat<X, $value> + Hashes<X, $value, Row>,
        {
            const HASHES: bool = M::HASHES;

            #[inline]
            fn hash_view(view: &X, hasher: &mut KeyHasher) {
                M::hash_view(view, hasher);
            }

            #[inline]
            fn hash_item<'v>(item: &Self::Item<'v>, hasher: &mut KeyHasher) where Self: 'v {
                M::hash_value(item, hasher);
            }
        }
    };
    (slice [$($generics:tt)*] $collection:ty) => {
        values!([$($generics)*] $collection, &'v E, compared as E,
            |items| Size::exactly(items.len()), items.iter(), &items[..]);
    };
    ([$($generics:tt)*] $collection:ty) => {
        values!([$($generics)*] $collection, &'v E, compared as E,
            |items| Size::exactly(items.len()), items.iter());
    };
}

values!(slice[E][E]);
values!(slice [E, const N: usize] [E; N]);
values!(slice [E] Vec<E>);
values!([E] VecDeque<E>);
values!([E] BTreeSet<E>);
#[cfg(feature = "std")]
values!([E, S] HashSet<E, S>);
values!([] str, char, compared as char, |text| Size::exactly(text.chars().count()), text.chars());
values!([] String, char, compared as char,
    |text| Size::exactly(text.chars().count()), text.chars());
// One character or byte is a piece of text.
values!([] char, char, compared as char, |_letter| Size::exactly(1), core::iter::once(*_letter));
values!([] u8, u8, compared as u8, |_byte| Size::exactly(1), core::iter::once(*_byte), core::slice::from_ref(_byte));
values!([E: Clone] Indexed<E>, E, compared as E, |x| Size::exactly(x.len()), x.iter());
values!([S: Source] Bag<S>, S::Element, compared as S::Element, |bag| counted(bag.size(), || bag.len()), bag.iter());
values!([S: Sequence] Run<S>, S::Element, compared as S::Element, |run| counted(run.size(), || run.len()), run.iter());
values!([I: Iterator] LazyList<I>, &'v I::Item, compared as I::Item,
    |list| list.run().size(), list.iter());

/// A view's exact size, unless it may be endless.
fn counted(size: Size, len: impl FnOnce() -> usize) -> Size {
    if size.max.is_some() { Size::exactly(len()) } else { size }
}

/// A matcher of a map's entries.
pub trait EntryValuePat<X, K, V> {
    fn matches_entry(&self, view: &X, key: &K, value: &V) -> bool;
}

impl<A: ValuePat<X, K>, B: ValuePat<Y, V>, X, Y, K, V> EntryValuePat<(X, Y), K, V> for (A, B) {
    fn matches_entry(&self, view: &(X, Y), key: &K, value: &V) -> bool {
        self.0.matches_value(&view.0, key) && self.1.matches_value(&view.1, value)
    }
}

impl<X, Y, K, V> EntryValuePat<(X, Y), K, V> for Eql
where
    Eql: ValuePat<X, K> + ValuePat<Y, V>,
{
    fn matches_entry(&self, view: &(X, Y), key: &K, value: &V) -> bool {
        (Eql, Eql).matches_entry(view, key, value)
    }
}

/// The key matcher within a matcher of map entries. An entry is hashed by its key alone.
pub trait Entries {
    type Keys;
}

impl<A, B> Entries for (A, B) {
    type Keys = A;
}

impl Entries for Eql {
    type Keys = Eql;
}

macro_rules! map_values {
    ([$($generics:tt)*] $map:ty, $key:ty, $value:ty) => {
        impl<M: EntryValuePat<X, $key, $value>, X, $($generics)*> Values<M, X> for $map {
            type Item<'v> = (&'v $key, &'v $value) where Self: 'v;

            fn value_size(&self) -> Size {
                Size::exactly(self.len())
            }

            fn items(&self) -> impl Iterator<Item = Self::Item<'_>> {
                self.iter()
            }

            fn matches<'v>(matcher: &M, view: &X, (key, value): &Self::Item<'v>) -> bool where Self: 'v {
                matcher.matches_entry(view, key, value)
            }
        }

        impl<M, X, Y, Row, $($generics)*> HashedValues<M, (X, Y), Row> for $map
        where
            M: EntryValuePat<(X, Y), $key, $value> + Entries<Keys: Hashes<X, $key, Row>>,
        {
            const HASHES: bool = M::Keys::HASHES;

            fn hash_view((key, _): &(X, Y), hasher: &mut KeyHasher) {
                M::Keys::hash_view(key, hasher);
            }

            fn hash_item<'v>((key, _): &Self::Item<'v>, hasher: &mut KeyHasher) where Self: 'v {
                M::Keys::hash_value(key, hasher);
            }
        }
    };
}

map_values!([K, V] BTreeMap<K, V>, K, V);
#[cfg(feature = "std")]
map_values!([K, V, S] HashMap<K, V, S>, K, V);
#[cfg(feature = "serde_json")]
map_values!([] serde_json::Map<String, serde_json::Value>, String, serde_json::Value);

macro_rules! values_through {
    ($($pointer:ty $(where C: $bound:path)?),*) => {$(
        impl<M, X, C: Values<M, X> + ?Sized $(+ $bound)?> Values<M, X> for $pointer {
            type Item<'v> = C::Item<'v> where Self: 'v;

            #[inline]
            fn value_size(&self) -> Size {
                C::value_size(self)
            }

            #[inline]
            fn items(&self) -> impl Iterator<Item = Self::Item<'_>> {
                C::items(self)
            }

            #[inline]
            fn matches<'v>(matcher: &M, view: &X, item: &Self::Item<'v>) -> bool where Self: 'v {
                C::matches(matcher, view, item)
            }

            #[inline]
            fn bytes(&self, matcher: &M) -> Option<&[u8]> {
                C::bytes(self, matcher)
            }
        }

        impl<M, X, Row, C: HashedValues<M, X, Row> + ?Sized $(+ $bound)?> HashedValues<M, X, Row> for $pointer {
            const HASHES: bool = C::HASHES;

            #[inline]
            fn hash_view(view: &X, hasher: &mut KeyHasher) {
                C::hash_view(view, hasher);
            }

            #[inline]
            fn hash_item<'v>(item: &Self::Item<'v>, hasher: &mut KeyHasher) where Self: 'v {
                C::hash_item(item, hasher);
            }
        }
    )*};
}

values_through!(&C, Box<C>, Rc<C>, Arc<C>, Cow<'_, C> where C: ToOwned);

/// `Eql` has no inner matcher, so a view compares with a whole collection in order, as a `Vec`
/// would.
macro_rules! eql_in_order {
    ([$($generics:tt)*] $element:ty, $target:ty: $($value:ty),+) => {
        eql_in_order!(@each [$($generics)*] $element, $target: $($value),+);
    };
    (@each $generics:tt $element:ty, $target:ty: $($value:ty),+) => {
        $(eql_in_order!(@one $generics $element, $target, $value);)+
    };
    (@one [$($generics:tt)*] $element:ty, $target:ty, $value:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ValuePat<$target, $value> for Eql
        where
            $value: Values<Eql, $element>,
        {
            fn matches_value(&self, view: &$target, value: &$value) -> bool {
                in_order(self, view.iter(), value)
            }
        }
    };
}

eql_in_order!(['a, T, S] &'a T, &'a Vec<T>: Bag<S>, Run<S>);
eql_in_order!(['a, T, S] &'a T, &'a [T]: Bag<S>, Run<S>);
eql_in_order!(['a, T, S, const N: usize] &'a T, &'a [T; N]: Bag<S>, Run<S>);
eql_in_order!(['a, 'v, T] &'a T, &'a VecDeque<T>: Vec<T>, &'v Vec<T>, &'v [T]);
eql_in_order!(['a, 'v, T, const N: usize] &'a T, &'a VecDeque<T>: [T; N], &'v [T; N]);
