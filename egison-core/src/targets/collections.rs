//! The targets of the collection matchers.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, VecDeque};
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
    type Kind;
    fn into_bag(self) -> Bag<Self::Source, Self::Holes>;

    /// Calls `read` on the target as a bag, without cloning one that is a bag already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_bag<R>(&self, read: impl FnOnce(&Bag<Self::Source, Self::Holes>) -> R) -> R {
        read(&self.clone().into_bag())
    }
}

/// The kinds of collection, which determine `Eql`'s default matcher for one.
pub enum Sequences {}
pub enum Sets {}
pub enum Maps {}

/// Makes a type a target of the collection matchers everywhere, by naming the std collection in it.
///
/// Few types need this: a pattern also takes apart whatever dereferences to a collection or has a
/// reference that is `IntoIterator`. The guide's page on matchers lists the places where it does not.
///
/// ```
/// use egison::{Collection, prelude::*};
///
/// struct Hand {
///     cards: Vec<u8>,
/// }
///
/// impl Collection for Hand {
///     type Contents = [u8];
///     fn contents(&self) -> &[u8] {
///         &self.cards
///     }
/// }
///
/// assert!(is_match!(&Hand { cards: vec![7, 2, 7] }, Multiset(Eql), [$n, #n, ..]));
/// ```
pub trait Collection {
    /// A slice, `str`, `Vec`, `String`, `VecDeque`, `BinaryHeap`, or a set or map of std's.
    type Contents: ?Sized;

    /// The collection. A search asks often, so this should only borrow.
    ///
    /// ```
    /// # use egison::Collection;
    /// assert_eq!(Box::new([1, 2]).contents(), &[1, 2]);
    /// ```
    fn contents(&self) -> &Self::Contents;
}

/// `Implied` stands in for the bound `Self: 'a`, which rustc could not prove when it asks whether a
/// future is `Send`.
pub trait OrderedContents<'a, Implied = &'a Self> {
    type Element: Clone;
    type Sequence: Sequence<Element = Self::Element>;
    fn sequence(&'a self) -> Self::Sequence;
}

pub trait Contents<'a, Implied = &'a Self> {
    type Element: Clone;
    type Source: Source<Element = Self::Element>;
    type Holes: Holes;
    type Kind;
    fn bag(&'a self) -> Bag<Self::Source, Self::Holes>;
}

// The impls follow pointers on the referent, not on the reference. rustc then waits on an
// uninferred type, instead of searching through ever more pointers.
impl<'a, C: Collection + ?Sized> IntoSequence for &'a C
where
    C::Contents: OrderedContents<'a>,
{
    type Element = <C::Contents as OrderedContents<'a>>::Element;
    type Sequence = <C::Contents as OrderedContents<'a>>::Sequence;

    #[inline]
    fn into_sequence(self) -> Self::Sequence {
        self.contents().sequence()
    }
}

impl<'a, C: Collection + ?Sized> IntoBag for &'a C
where
    C::Contents: Contents<'a>,
{
    type Element = <C::Contents as Contents<'a>>::Element;
    type Source = <C::Contents as Contents<'a>>::Source;
    type Holes = <C::Contents as Contents<'a>>::Holes;
    type Kind = <C::Contents as Contents<'a>>::Kind;

    #[inline]
    fn into_bag(self) -> Bag<Self::Source, Self::Holes> {
        self.contents().bag()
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
    type Kind = Sequences;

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
    type Kind = Sets;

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
        impl<'a, $($generics)*> OrderedContents<'a> for $target {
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
    ($kind:ident $generics:tt $target:ty => $source:ty, $element:ty, |$name:ident| $convert:expr) => {
        unordered!(@with () $kind $generics $target => $source, $element, |$name| Bag::of(($convert, ())));
    };
    (
        @with $holes:tt $kind:ident [$($generics:tt)*]
        $target:ty => $source:ty, $element:ty, |$name:ident| $bag:expr
    ) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Collection for $target {
            type Contents = Self;

            #[inline]
            fn contents(&self) -> &Self {
                self
            }
        }

        impl<'a, $($generics)*> Contents<'a> for $target {
            type Element = $element;
            type Source = $source;
            type Holes = $holes;
            type Kind = $kind;

            #[inline]
            fn bag(&'a self) -> Bag<$source, $holes> {
                let $name = self;
                $bag
            }
        }
    };
}

macro_rules! both {
    ($kind:ident $($row:tt)*) => {
        ordered!($($row)*);
        unordered!($kind $($row)*);
    };
}

macro_rules! walked {
    ($generics:tt $target:ty => $sequence:ty, $element:ty, |$name:ident| $convert:expr) => {
        ordered!($generics $target => Run<$sequence>, $element, |$name| Run($convert));
        unordered!(Sequences $generics $target => Walked<Positions<$sequence>>, $element, |$name| by_position($convert));
    };
}

both!(Sequences [T] [T] => &'a [T], &'a T, |items| items);
both!(Sequences [T, const N: usize] [T; N] => &'a [T], &'a T, |items| &items[..]);
both!(Sequences [T] Vec<T> => &'a [T], &'a T, |items| items.as_slice());
both!(Sets [T] BinaryHeap<T> => &'a [T], &'a T, |heap| heap.as_slice());
ordered!([] str => &'a str, char, |text| text);
ordered!([] String => &'a str, char, |text| text);
unordered!(Sequences [] str => Walked<Positions<&'a str>>, char, |text| by_position(text));
unordered!(Sequences [] String => Walked<Positions<&'a str>>, char, |text| by_position(text.as_str()));
walked!([T] VecDeque<T> => DequeRange<'a, T>, &'a T, |queue| DequeRange::new(queue));
walked!([I: Iterator] LazyList<I> => LazyRange<'a, I>, &'a I::Item, |list| list.run().0);
walked!([S: Sequence] Run<S> => S, S::Element, |run| run.0.clone());

ordered!([T: Ord] BTreeSet<T> => Run<SetRange<'a, T>>, &'a T, |set| Run(SetRange::new(set)));
ordered!([S: Source] Bag<S> => Run<BagRange<S>>, S::Element, |bag| bag.clone().into_sequence());

unordered!(@with H Sets [S: Source, H: Holes] Bag<S, H> => S, S::Element, |bag| bag.clone());
unordered!(Sets [T] BTreeSet<T> => ByAddress<&'a Self>, &'a T, |set| by_address(set));
unordered!(Maps [K, V] BTreeMap<K, V> => ByAddress<&'a Self>, (&'a K, &'a V), |map| by_address(map));
#[cfg(feature = "std")]
unordered!(Sets [T, S] HashSet<T, S> => ByAddress<&'a Self>, &'a T, |set| by_address(set));
#[cfg(feature = "std")]
unordered!(Maps [K, V, S] HashMap<K, V, S> => ByAddress<&'a Self>, (&'a K, &'a V), |map| by_address(map));
#[cfg(feature = "serde_json")]
unordered!(Maps [] serde_json::Map<String, serde_json::Value> => ByAddress<&'a Self>,
    (&'a String, &'a serde_json::Value), |map| by_address(map));

/// A reference is its own contents, so that the elements last as long as it does.
#[diagnostic::do_not_recommend]
impl<C: Collection + ?Sized> Collection for &C {
    type Contents = Self;

    #[inline]
    fn contents(&self) -> &Self {
        self
    }
}

impl<'a, 'b, C: Collection + ?Sized> OrderedContents<'a> for &'b C
where
    C::Contents: OrderedContents<'b>,
{
    type Element = <&'b C as IntoSequence>::Element;
    type Sequence = <&'b C as IntoSequence>::Sequence;

    #[inline]
    fn sequence(&'a self) -> Self::Sequence {
        C::contents(*self).sequence()
    }
}

impl<'a, 'b, C: Collection + ?Sized> Contents<'a> for &'b C
where
    C::Contents: Contents<'b>,
{
    type Element = <&'b C as IntoBag>::Element;
    type Source = <&'b C as IntoBag>::Source;
    type Holes = <&'b C as IntoBag>::Holes;
    type Kind = <&'b C as IntoBag>::Kind;

    #[inline]
    fn bag(&'a self) -> Bag<Self::Source, Self::Holes> {
        C::contents(*self).bag()
    }
}

macro_rules! through {
    ($($pointer:ty $(where C: $bound:path)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<C: Collection + ?Sized $(+ $bound)?> Collection for $pointer {
            type Contents = C::Contents;

            #[inline]
            fn contents(&self) -> &C::Contents {
                C::contents(self)
            }
        }
    )*};
}

through!(&mut C, Box<C>, Rc<C>, Arc<C>, Cow<'_, C> where C: ToOwned);
