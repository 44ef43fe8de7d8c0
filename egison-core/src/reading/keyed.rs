//! Sets and maps as sources. An element's id is its key's address.

use alloc::collections::{BTreeMap, BTreeSet};
use core::borrow::Borrow;
use core::ptr;
#[cfg(feature = "std")]
use {
    core::hash::{BuildHasher, Hash},
    std::collections::{HashMap, HashSet},
};

use crate::reading::source::{Finite, Keyed};
use crate::reading::walked::{Walk, Walked};
use crate::traits::rows::Identity;
use crate::traits::size::Size;
use crate::work;

/// Walks the set or map `C` with its iterator `I`.
#[derive(Clone)]
pub struct Members<C, I> {
    collection: C,
    ahead: I,
}

pub type ByAddress<C> = Walked<Members<C, <C as IntoIterator>::IntoIter>>;

#[inline]
pub fn by_address<'a, C>(collection: &'a C) -> ByAddress<&'a C>
where
    &'a C: IntoIterator<Item: Member, IntoIter: Clone + ExactSizeIterator>,
{
    Walked::new(Members { collection, ahead: collection.into_iter() })
}

/// An element of a set, or an entry of a map.
pub trait Member: Copy {
    fn id(self) -> usize;
}

impl<K> Member for &K {
    #[inline]
    fn id(self) -> usize {
        ptr::from_ref(self).addr()
    }
}

impl<K, V> Member for (&K, &V) {
    #[inline]
    fn id(self) -> usize {
        self.0.id()
    }
}

impl<C, I: Clone + ExactSizeIterator<Item: Member>> Walk for Members<&C, I> {
    type Element = I::Item;
    const DENSE: bool = false;

    #[inline]
    fn step(&mut self) -> Option<(usize, I::Item)> {
        work::count(1);
        self.ahead.next().map(|member| (member.id(), member))
    }

    #[inline]
    fn size(&self) -> Size {
        Size::exactly(self.ahead.len())
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        Some([ptr::from_ref(self.collection).addr(), self.ahead.len()])
    }

    #[inline]
    fn id(member: &I::Item, _: usize) -> usize {
        I::Item::id(*member)
    }
}

impl<C, I> Finite for Walked<Members<C, I>> where Members<C, I>: Walk {}

macro_rules! keyed {
    ([$($generics:tt)*] $collection:ty, $member:ty, $find:ident where $($bounds:tt)*) => {
        impl<'a, $($generics)* I, Q: ?Sized> Keyed<Q> for Walked<Members<&'a $collection, I>>
        where
            I: Clone + ExactSizeIterator<Item = $member>,
            $($bounds)*
        {
            #[inline]
            fn find(&self, key: &Q) -> Option<(usize, $member)> {
                self.start.collection.$find(key).map(|member| (member.id(), member))
            }
        }
    };
}

keyed!([K,] BTreeSet<K>, &'a K, get where K: Borrow<Q> + Ord, Q: Ord);
keyed!([K, V,] BTreeMap<K, V>, (&'a K, &'a V), get_key_value where K: Borrow<Q> + Ord, Q: Ord);
#[cfg(feature = "std")]
keyed!([K, S,] HashSet<K, S>, &'a K,
    get where K: Borrow<Q> + Hash + Eq, Q: Hash + Eq, S: BuildHasher);
#[cfg(feature = "std")]
keyed!([K, V, S,] HashMap<K, V, S>, (&'a K, &'a V),
    get_key_value where K: Borrow<Q> + Hash + Eq, Q: Hash + Eq, S: BuildHasher);
#[cfg(feature = "serde_json")]
keyed!([] serde_json::Map<alloc::string::String, serde_json::Value>,
    (&'a alloc::string::String, &'a serde_json::Value),
    get_key_value where alloc::string::String: Borrow<Q>, Q: Ord + core::hash::Hash);
