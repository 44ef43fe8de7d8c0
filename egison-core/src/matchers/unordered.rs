//! The matchers that ignore order. They differ in their element matcher, in the bag that they
//! make of a target, and in whether taking an element removes it.

use core::hash::Hash;

use crate::matchers::ViewOf;
use crate::matchers::collection_equality::{as_sets, in_any_order};
use crate::matchers::scalar::Eql;
use crate::matchers::subset_constraints::constraint_by_comparing;
use crate::matchers::values::Values;
use crate::reading::holes::{Hole, Holes};
use crate::reading::source::Source;
use crate::reading::subsets::Subsets;
use crate::targets::collections::IntoBag;
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::shortcuts::{Inexhaustible, KeepsIndex, Repeatable, Unordered};
use crate::traits::size::{JoinBounds, Size};
use crate::traits::subset_constraint::{Purpose, SubsetConstraint};
use crate::views::bag::Bag;

/// Matches a collection in any order, its elements by the given matcher.
///
/// `p : q` is each element, by position, and the others. `p ++ q` is every subset and its
/// complement, by size and then by position.
///
/// Targets are those of [`List`](crate::List); a map's element is the pair `(&K, &V)`.
/// Rests and parts are [`Bag`]s.
///
/// ```
/// use egison::prelude::*;
///
/// let runs: Vec<_> = match_all(&[1, 5, 2, 4], Multiset(Eql), mc!($x : #(x + 1) : _ => x)).collect();
/// assert_eq!(runs, [&1, &4]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Multiset<M>(pub M);

/// Matches a collection whose elements may be taken any number of times.
///
/// `p : q` is each element and the whole set again. `p ++ q` is every subset and the whole set.
/// Equality ignores order and repeats. Targets are those of [`Multiset`].
///
/// ```
/// use egison::prelude::*;
///
/// assert!(is_match!(&[1, 2], Set(Eql), 2 : 2 : #[2, 1, 1]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Set<M>(pub M);

/// `Multiset(Eql)` that builds its index for `#v : q` at the first look-up, in O(n).
///
/// `Multiset` builds one by itself where that pays, for one choice of one search. This one serves all
/// clauses and threads, and the rests that they bind. A [`LazyList`](crate::LazyList) may be endless
/// and so is scanned, as is any target in a breadth-first search.
///
/// ```
/// use egison::prelude::*;
///
/// let evens: Vec<i32> = (0..10_000).map(|n| 2 * n).collect();
/// assert!(!is_match!(&evens, HashMultiset, $x : #(x + 1) : _));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct HashMultiset;

/// Matches a map as a multiset of `(key, value)`, keys by [`Eql`] and values by the given matcher.
///
/// `[…]` without `..` lists all the entries, and rests are [`Bag`]s. `(#k, p) : q` is the map's own
/// look-up in a `HashMap`, a `BTreeMap` and, with the feature `serde_json`, a `serde_json::Map`.
///
/// ```
/// use egison::prelude::*;
///
/// let parent = std::collections::HashMap::from([("cat", "mammal"), ("mammal", "animal")]);
/// let found = match_first(&parent, Map(Eql), mc!([("cat", $p), (#p, $grandparent), ..] => *grandparent));
/// assert_eq!(found, Some("animal"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Map<M>(pub M);

impl KeepsIndex for HashMultiset {}
impl<M> Inexhaustible for Set<M> {}

/// The effect of taking an element or a subset: it is removed, or kept as under `Set`.
pub trait Taking {
    type Holes<H: Holes>: Holes;
    const KEEPS: bool;

    fn rest<S: Source, H: Holes>(source: &S, holes: &H, id: usize) -> Bag<S, Self::Holes<H>>;
    fn right_part<S: Source>(subsets: &Subsets<S>) -> Bag<S>;
    /// The bounds on a target's size that follow from the size of a pattern.
    fn counted(size: Size) -> Size;
}

/// A built-in matcher that ignores order.
pub trait BagMatcher {
    type Inner;
    type Taking: Taking;
    fn inner(&self) -> Self::Inner;
}

pub struct Removes;
pub struct Keeps;

impl Taking for Removes {
    type Holes<H: Holes> = Hole<H>;
    const KEEPS: bool = false;

    #[inline]
    fn rest<S: Source, H: Holes>(source: &S, holes: &H, id: usize) -> Bag<S, Hole<H>> {
        Bag { source: source.clone(), holes: Hole(id, holes.clone()) }
    }

    fn right_part<S: Source>(subsets: &Subsets<S>) -> Bag<S> {
        Bag::of(subsets.complement())
    }

    #[inline]
    fn counted(size: Size) -> Size {
        size
    }
}

impl Taking for Keeps {
    type Holes<H: Holes> = H;
    const KEEPS: bool = true;

    #[inline]
    fn rest<S: Source, H: Holes>(source: &S, holes: &H, _: usize) -> Bag<S, H> {
        Bag { source: source.clone(), holes: holes.clone() }
    }

    fn right_part<S: Source>(subsets: &Subsets<S>) -> Bag<S> {
        Bag::of(subsets.whole())
    }

    #[inline]
    fn counted(_: Size) -> Size {
        Size::ANY
    }
}

fn subsets<K: Taking, S: Source>(bag: Bag<S>, bounds: JoinBounds) -> Subsets<S> {
    let (left, right) = (K::counted(bounds.left), K::counted(bounds.right));
    Subsets::new(bag.source, bag.holes, JoinBounds { left, right, ..bounds })
}

#[inline]
pub fn hashed_bag<T: IntoBag>(target: T) -> Bag<<T::Source as Source>::Hashed, T::Holes> {
    let Bag { source, holes } = target.into_bag();
    Bag { source: source.hashed(), holes }
}

macro_rules! unordered_matcher {
    (
        impl[$($M:ident)?] $matcher:ty where [$($element_bounds:tt)*];
        elements: $inner:ty = |$this:pat_param| $make_inner:expr;
        bag: $source:ty = $make_bag:path;
        taking: $taking:ident leaves $holes:ty;
        equality: $equality:ident;
    ) => {
        impl<$($M)?> Unordered for $matcher {}

        impl<$($M: Clone)?> BagMatcher for $matcher {
            type Inner = $inner;
            type Taking = $taking;

            #[inline]
            fn inner(&self) -> $inner {
                let $this = self;
                $make_inner
            }
        }

        impl<$($M)?> Repeatable for $matcher {
            #[inline]
            fn repeats(&self, _: &str) -> bool {
                false
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: IntoBag<Element: $($element_bounds)*>, $($M: Clone)?> Matcher<T> for $matcher
        where
            $inner: Matcher<T::Element>,
        {
            type View = Bag<$source>;

            #[inline]
            fn view(&self, target: T) -> Bag<$source> {
                $make_bag(target).uniform()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: IntoBag<Element: $($element_bounds)*>, $($M: Clone)?> CollectionPat<T> for $matcher
        where
            $inner: Matcher<T::Element>,
        {
            type Element = T::Element;
            type ElementMatcher = $inner;
            type Rest = Bag<$source, $holes>;

            #[inline]
            fn element_matcher(&self) -> $inner {
                self.inner()
            }

            #[inline]
            fn nil(&self, target: &T) -> bool {
                target.with_bag(Bag::is_nil)
            }

            #[inline]
            fn cons(self, target: T) -> impl Iterator<Item = (T::Element, Self::Rest)> {
                $make_bag(target).picks(|source, holes, id, element| (element, $taking::rest(source, holes, id)))
            }

            #[inline]
            fn elements(self, target: T) -> impl Iterator<Item = T::Element> {
                target.into_bag().picks(|_, _, _, element| element)
            }

            fn join(self, target: T) -> impl Iterator<Item = (Self::View, Self::View)> {
                self.join_within(target, JoinBounds::NONE)
            }

            fn join_within(
                self,
                target: T,
                bounds: JoinBounds,
            ) -> impl Iterator<Item = (Self::View, Self::View)> {
                self.__egison_concat_constrained(target, bounds, None)
            }

            fn __egison_concat_constrained(
                self,
                target: T,
                bounds: JoinBounds,
                constraint: Option<SubsetConstraint>,
            ) -> impl Iterator<Item = (Self::View, Self::View)> {
                subsets::<$taking, _>(self.view(target), bounds).constrained(constraint)
                    .parts(|subsets| (Bag::of(subsets.subset()), $taking::right_part(subsets)))
            }

            fn right_parts(self, target: T, bounds: JoinBounds) -> impl Iterator<Item = Self::View> {
                subsets::<$taking, _>(self.view(target), bounds).parts($taking::right_part)
            }

            #[inline]
            fn may_have_size(&self, target: &T, size: Size) -> bool {
                target.with_bag(|bag| bag.has_size($taking::counted(size)))
            }

            #[inline]
            fn right_part_fits(&self, right: &Self::View, size: Size) -> bool {
                right.has_size($taking::counted(size))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<S: Source, V: ?Sized, $($M: Clone)?> ValuePat<Bag<S>, V> for $matcher
        where
            $inner: Matcher<S::Element>,
            V: Values<$inner, ViewOf<$inner, S::Element>>,
        {
            fn matches_value(&self, view: &Bag<S>, value: &V) -> bool {
                view.size().overlaps($taking::counted(value.value_size()))
                    && $equality(&self.inner(), view.iter(), value)
            }

            fn value_size(&self, value: &V) -> Size {
                $taking::counted(value.value_size())
            }

            fn __egison_subset_constraint(&self, view: &dyn Fn() -> Bag<S>, value: &V, purpose: Purpose) -> Option<SubsetConstraint> {
                constraint_by_comparing(&self.inner(), &view(), value, $taking::KEEPS, purpose)
            }
        }
    };
}

unordered_matcher! {
    impl[M] Multiset<M> where [Sized];
    elements: M = |this| this.0.clone();
    bag: T::Source = IntoBag::into_bag;
    taking: Removes leaves Hole<T::Holes>;
    equality: in_any_order;
}

unordered_matcher! {
    impl[M] Set<M> where [Sized];
    elements: M = |this| this.0.clone();
    bag: T::Source = IntoBag::into_bag;
    taking: Keeps leaves T::Holes;
    equality: as_sets;
}

unordered_matcher! {
    impl[] HashMultiset where [Hash + Eq];
    elements: Eql = |_| Eql;
    bag: <T::Source as Source>::Hashed = hashed_bag;
    taking: Removes leaves Hole<T::Holes>;
    equality: in_any_order;
}

unordered_matcher! {
    impl[M] Map<M> where [Sized];
    elements: (Eql, M) = |this| (Eql, this.0.clone());
    bag: T::Source = IntoBag::into_bag;
    taking: Removes leaves Hole<T::Holes>;
    equality: in_any_order;
}
