//! Which types are targets of the collection matchers.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque, vec_deque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use super::lazy_list::LazyRange;
use super::run::BagRange;
use super::{Bag, Holes, LazyList, Run, Sequence, SetRange, Source};

/// A target of the ordered matchers.
pub trait IntoSequence: Clone {
    type Element: Clone;
    type Sequence: Sequence<Element = Self::Element>;
    fn into_sequence(self) -> Self::Sequence;
}

/// A target of the unordered matchers.
pub trait IntoBag: Clone {
    type Element: Clone;
    type Source: Source<Element = Self::Element>;
    type Holes: Holes;
    fn into_bag(self) -> Bag<Self::Source, Self::Holes>;
}

macro_rules! ordered {
    ([$($generics:tt)*] $target:ty => $sequence:ty, $element:ty, |$name:ident| $convert:expr) => {
        impl<$($generics)*> IntoSequence for $target {
            type Element = $element;
            type Sequence = $sequence;

            #[inline]
            fn into_sequence(self) -> $sequence {
                let $name = self;
                $convert
            }
        }
    };
}

macro_rules! unordered {
    ([$($generics:tt)*] $target:ty => $source:ty, $element:ty, |$name:ident| $convert:expr) => {
        impl<$($generics)*> IntoBag for $target {
            type Element = $element;
            type Source = $source;
            type Holes = ();

            #[inline]
            fn into_bag(self) -> Bag<$source, ()> {
                let $name = self;
                Bag { source: $convert, holes: () }
            }
        }
    };
}

macro_rules! both {
    ($($row:tt)*) => {
        ordered!($($row)*);
        unordered!($($row)*);
    };
}

both!(['a, T] &'a [T] => &'a [T], &'a T, |items| items);
both!(['a, T, const N: usize] &'a [T; N] => &'a [T], &'a T, |items| items);
both!(['a, T] &'a Vec<T> => &'a [T], &'a T, |items| items);
both!(['a] &'a str => &'a str, char, |text| text);
both!(['a] &'a String => &'a str, char, |text| text);
both!(['a, T] &'a VecDeque<T> => Run<vec_deque::Iter<'a, T>>, &'a T, |queue| Run(queue.iter()));
both!(['a, I: Iterator] &'a LazyList<I> => Run<LazyRange<'a, I>>, &'a I::Item, |list| list.run());
both!([S: Sequence] Run<S> => Run<S>, S::Element, |run| run);
both!([S: Sequence] &Run<S> => Run<S>, S::Element, |run| run.clone());

ordered!(['a, T: Ord] &'a BTreeSet<T> => Run<SetRange<'a, T>>, &'a T,
    |set| Run(SetRange::new(set)));
ordered!([S: Source, H: Holes] Bag<S, H> => Run<BagRange<S>>, S::Element,
    |bag| Run(BagRange::new(bag.uniform().into_iter())));
ordered!([S: Source] &Bag<S> => Run<BagRange<S>>, S::Element,
    |bag| Run(BagRange::new(bag.iter())));

unordered!(['a, T] &'a BTreeSet<T> => Self, &'a T, |set| set);
unordered!(['a, K, V] &'a BTreeMap<K, V> => Self, (&'a K, &'a V), |map| map);
#[cfg(feature = "std")]
unordered!(['a, T, S] &'a HashSet<T, S> => Self, &'a T, |set| set);
#[cfg(feature = "std")]
unordered!(['a, K, V, S] &'a HashMap<K, V, S> => Self, (&'a K, &'a V), |map| map);
#[cfg(feature = "serde_json")]
unordered!(['a] &'a serde_json::Map<String, serde_json::Value> => Self,
    (&'a String, &'a serde_json::Value), |map| map);

impl<S: Source, H: Holes> IntoBag for Bag<S, H> {
    type Element = S::Element;
    type Source = S;
    type Holes = H;

    #[inline]
    fn into_bag(self) -> Self {
        self
    }
}

impl<S: Source, H: Holes> IntoBag for &Bag<S, H> {
    type Element = S::Element;
    type Source = S;
    type Holes = H;

    #[inline]
    fn into_bag(self) -> Bag<S, H> {
        self.clone()
    }
}

/// A reference to a pointer to a target is a target too.
macro_rules! through {
    ([$($generics:tt)*] $pointer:ty => $inner:ty) => {
        impl<$($generics)*> IntoSequence for $pointer where $inner: IntoSequence {
            type Element = <$inner as IntoSequence>::Element;
            type Sequence = <$inner as IntoSequence>::Sequence;

            #[inline]
            fn into_sequence(self) -> Self::Sequence {
                <$inner as IntoSequence>::into_sequence(&**self)
            }
        }

        impl<$($generics)*> IntoBag for $pointer where $inner: IntoBag {
            type Element = <$inner as IntoBag>::Element;
            type Source = <$inner as IntoBag>::Source;
            type Holes = <$inner as IntoBag>::Holes;

            #[inline]
            fn into_bag(self) -> Bag<Self::Source, Self::Holes> {
                <$inner as IntoBag>::into_bag(&**self)
            }
        }
    };
}

through!(['b, C: ?Sized] &&'b C => &'b C);
through!(['a, C: ?Sized] &'a &mut C => &'a C);
through!(['a, C: ?Sized] &'a Box<C> => &'a C);
through!(['a, C: ?Sized] &'a Rc<C> => &'a C);
through!(['a, C: ?Sized] &'a Arc<C> => &'a C);
through!(['a, C: ?Sized + ToOwned] &'a Cow<'_, C> => &'a C);
