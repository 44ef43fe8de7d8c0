//! The targets of the collection matchers.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use crate::reading::deque::DequeRange;
use crate::reading::holes::Holes;
use crate::reading::keyed::{ByAddress, by_address};
use crate::reading::lazy::LazyRange;
use crate::reading::remaining::{BagRange, Remaining};
use crate::reading::sequence::Sequence;
use crate::reading::set_range::SetRange;
use crate::reading::source::Source;
use crate::reading::walked::{Positions, Walked, by_position};
use crate::targets::lazy_list::LazyList;
use crate::views::bag::Bag;
use crate::views::run::Run;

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

    /// Reads it as a bag. One that is a bag already is not cloned for that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_bag<R>(&self, read: impl FnOnce(&Bag<Self::Source, Self::Holes>) -> R) -> R {
        read(&self.clone().into_bag())
    }
}

/// What a target refers to. Following pointers here, and not on the reference, lets rustc wait
/// where a type is not known yet, and not search through ever more pointers.
pub trait OrderedCollection<'a> {
    type Element: Clone;
    type Sequence: Sequence<Element = Self::Element>;
    fn sequence(&'a self) -> Self::Sequence;
}

pub trait Collection<'a> {
    type Element: Clone;
    type Source: Source<Element = Self::Element>;
    type Holes: Holes;
    fn bag(&'a self) -> Bag<Self::Source, Self::Holes>;
}

impl<'a, C: OrderedCollection<'a> + ?Sized> IntoSequence for &'a C {
    type Element = C::Element;
    type Sequence = C::Sequence;

    #[inline]
    fn into_sequence(self) -> C::Sequence {
        self.sequence()
    }
}

impl<'a, C: Collection<'a> + ?Sized> IntoBag for &'a C {
    type Element = C::Element;
    type Source = C::Source;
    type Holes = C::Holes;

    #[inline]
    fn into_bag(self) -> Bag<C::Source, C::Holes> {
        self.bag()
    }
}

impl<S: Sequence> IntoSequence for Run<S> {
    type Element = S::Element;
    type Sequence = Self;

    #[inline]
    fn into_sequence(self) -> Self {
        self
    }
}

impl<S: Sequence> IntoBag for Run<S> {
    type Element = S::Element;
    type Source = Walked<Positions<S>>;
    type Holes = ();

    #[inline]
    fn into_bag(self) -> Bag<Self::Source, ()> {
        Bag { source: by_position(self.0), holes: () }
    }
}

impl<S: Source> IntoSequence for Bag<S> {
    type Element = S::Element;
    type Sequence = Run<BagRange<S>>;

    fn into_sequence(self) -> Self::Sequence {
        Run(BagRange::new(Remaining::new(self.source, self.holes)))
    }
}

impl<S: Source, H: Holes> IntoBag for Bag<S, H> {
    type Element = S::Element;
    type Source = S;
    type Holes = H;

    #[inline]
    fn into_bag(self) -> Self {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_bag<R>(&self, read: impl FnOnce(&Self) -> R) -> R {
        read(self)
    }
}

macro_rules! ordered {
    ([$($generics:tt)*] $target:ty => $sequence:ty, $element:ty, |$name:ident| $convert:expr) => {
        impl<'a, $($generics)*> OrderedCollection<'a> for $target {
            type Element = $element;
            type Sequence = $sequence;

            #[inline]
            fn sequence(&'a self) -> $sequence {
                let $name = self;
                $convert
            }
        }
    };
}

macro_rules! unordered {
    ([$($generics:tt)*] $target:ty => $source:ty, $element:ty, |$name:ident| $convert:expr) => {
        impl<'a, $($generics)*> Collection<'a> for $target {
            type Element = $element;
            type Source = $source;
            type Holes = ();

            #[inline]
            fn bag(&'a self) -> Bag<$source, ()> {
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

macro_rules! walked {
    ($generics:tt $target:ty => $sequence:ty, $element:ty, |$name:ident| $convert:expr) => {
        ordered!($generics $target => Run<$sequence>, $element, |$name| Run($convert));
        unordered!($generics $target => Walked<Positions<$sequence>>, $element, |$name| by_position($convert));
    };
}

both!([T: 'a] [T] => &'a [T], &'a T, |items| items);
both!([T: 'a, const N: usize] [T; N] => &'a [T], &'a T, |items| items);
both!([T: 'a] Vec<T> => &'a [T], &'a T, |items| items);
ordered!([] str => &'a str, char, |text| text);
ordered!([] String => &'a str, char, |text| text);
unordered!([] str => Walked<Positions<&'a str>>, char, |text| by_position(text));
unordered!([] String => Walked<Positions<&'a str>>, char, |text| by_position(text.as_str()));
walked!([T: 'a] VecDeque<T> => DequeRange<'a, T>, &'a T, |queue| DequeRange::new(queue));
walked!([I: Iterator + 'a] LazyList<I> => LazyRange<'a, I>, &'a I::Item, |list| list.run().0);
walked!([S: Sequence] Run<S> => S, S::Element, |run| run.0.clone());

ordered!([T: Ord + 'a] BTreeSet<T> => Run<SetRange<'a, T>>, &'a T, |set| Run(SetRange::new(set)));
ordered!([S: Source] Bag<S> => Run<BagRange<S>>, S::Element, |bag| bag.clone().into_sequence());

unordered!([T: 'a] BTreeSet<T> => ByAddress<&'a Self>, &'a T, |set| by_address(set));
unordered!([K: 'a, V: 'a] BTreeMap<K, V> => ByAddress<&'a Self>, (&'a K, &'a V), |map| by_address(map));
#[cfg(feature = "std")]
unordered!([T: 'a, S: 'a] HashSet<T, S> => ByAddress<&'a Self>, &'a T, |set| by_address(set));
#[cfg(feature = "std")]
unordered!([K: 'a, V: 'a, S: 'a] HashMap<K, V, S> => ByAddress<&'a Self>, (&'a K, &'a V), |map| by_address(map));
#[cfg(feature = "serde_json")]
unordered!([] serde_json::Map<String, serde_json::Value> => ByAddress<&'a Self>,
    (&'a String, &'a serde_json::Value), |map| by_address(map));

impl<S: Source, H: Holes> Collection<'_> for Bag<S, H> {
    type Element = S::Element;
    type Source = S;
    type Holes = H;

    #[inline]
    fn bag(&self) -> Self {
        self.clone()
    }
}

/// A pointer to a collection is one too. Through a `&'b`, its elements last for `'b`.
macro_rules! through {
    ([$($generics:tt)*] $pointer:ty, for $lasts:lifetime) => {
        impl<$($generics)*> OrderedCollection<'a> for $pointer
        where
            C: OrderedCollection<$lasts>,
        {
            type Element = <C as OrderedCollection<$lasts>>::Element;
            type Sequence = C::Sequence;

            #[inline]
            fn sequence(&'a self) -> C::Sequence {
                C::sequence(&**self)
            }
        }

        impl<$($generics)*> Collection<'a> for $pointer
        where
            C: Collection<$lasts>,
        {
            type Element = <C as Collection<$lasts>>::Element;
            type Source = C::Source;
            type Holes = C::Holes;

            #[inline]
            fn bag(&'a self) -> Bag<C::Source, C::Holes> {
                C::bag(&**self)
            }
        }
    };
}

through!(['a, 'b, C: ?Sized] &'b C, for 'b);
through!(['a, C: ?Sized] &mut C, for 'a);
through!(['a, C: ?Sized] Box<C>, for 'a);
through!(['a, C: ?Sized] Rc<C>, for 'a);
through!(['a, C: ?Sized] Arc<C>, for 'a);
through!(['a, C: ?Sized + ToOwned] Cow<'_, C>, for 'a);
