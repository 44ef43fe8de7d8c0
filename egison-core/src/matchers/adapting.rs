//! Adapters, which make a matcher fit a collection that is not itself a target.
//!
//! An adapter pairs a [route](crate::targets::routes) for the target with a *change* to the
//! matcher. For `[[$x, ..], ..]` under `List(Set(Eql))`, on a `&MutexGuard<Vec<LinkedList<T>>>`:
//!
//! ```text
//! at the start     Through, Defer   List(Deferred(Set(Eql)))   on a &Vec<LinkedList<T>>
//! at an element    Gather, Bare     Set(Eql)                   on a Run of &T
//! ```

use core::marker::PhantomData;

use frunk_core::hlist::{HCons, HNil};

use crate::matchers::list::{List, SortedList};
use crate::matchers::scalar::Eql;
use crate::matchers::unordered::{HashMultiset, Map, Multiset, Set};
use crate::targets::collections::{Maps, Sequences, Sets};
use crate::targets::routes::{
    AsBorrowed, Classifies, CollectChars, Direct, Drain, Exhaust, Gather, Route, Through,
};
use crate::targets::tuples::{Unpack, for_tuple_lengths};
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::Matcher;
use crate::typing::adapts::Adapts;
use crate::typing::ladder::{Native, Serves, strategies};
use crate::typing::ty::Ty;

/// A ladder's goal: the adapted matcher implements `Matcher` for the adapted target.
pub struct ToFit<M, T>(PhantomData<(M, T)>);

/// A ladder's goal: it implements `CollectionPat`, and so has `:`, `++` and `[…]`.
pub struct ToTakeApart<M, T>(PhantomData<(M, T)>);

impl<W: Adapts<M, T, Matcher: Matcher<W::Target>>, M, T> Serves<ToFit<M, T>> for W {}

impl<R, C, M, T> Serves<ToTakeApart<M, T>> for Adapter<R, C> where
    Self: Adapts<M, T, Matcher: CollectionPat<<Self as Adapts<M, T>>::Target>>
{
}

pub type Twice<R> = Through<Through<R>>;
type Thrice<R> = Through<Twice<R>>;

/// Adapters for the built-in matchers. Dereferencing comes first, as it copies nothing.
type ForBuiltIn<Rest> = strategies!(
    Adapter [Direct, Through<Direct>, Twice<Direct>, Thrice<Direct>, Gather, Through<Gather>, Twice<Gather>]
        [Bare, Defer<Through<Direct>>, Defer<Gather>],
    Rest
);

type ForAnyMatcher<Rest> = strategies!(
    Adapter [Through<Direct>, Twice<Direct>, Thrice<Direct>, Gather, Through<Gather>, Twice<Gather>] [Same],
    Rest
);

type ForEql<Rest> = strategies!(
    Adapter [
        Direct, Through<Direct>, Twice<Direct>, Thrice<Direct>,
        Gather<Maps>, Gather<Sets>, Gather,
        Through<Gather<Maps>>, Through<Gather<Sets>>, Through<Gather>,
        Twice<Gather<Maps>>, Twice<Gather<Sets>>, Twice<Gather>
    ] [Natural],
    Rest
);

type ForOwned<Rest> = strategies!(Adapter [Drain, CollectChars] [Natural, Bare], Rest);

/// A search consumes no target but an iterator. `Parts` are the adapters for a tuple's parts.
pub type ForSearch<Parts> =
    ForBuiltIn<HCons<Adapter<Exhaust, Bare>, HCons<PartByPart<Parts>, ForAnyMatcher<HNil>>>>;

pub type ForAs<Parts> = ForBuiltIn<ForOwned<HCons<PartByPart<Parts>, ForAnyMatcher<HNil>>>>;

type Owned<R> = Drain<AsBorrowed<R>>;
type ForOthers = ForOwned<HCons<Native, ForAnyMatcher<HNil>>>;

pub type ForCollectionPattern = ForEql<
    ForBuiltIn<
        strategies!(
            Adapter [Owned<Direct>, Owned<Through<Direct>>, Owned<Gather<Maps>>, Owned<Gather<Sets>>] [Natural],
            ForOthers
        ),
    >,
>;

/// For a pattern that needs an ordered matcher. An owned set or map is read in iteration order.
pub type ForOrderedPattern = ForEql<ForBuiltIn<ForOthers>>;

pub struct Adapter<Route, Change>(PhantomData<(Route, Change)>);

impl<R: Route<T>, C: Changes<M, R, T>, M, T> Adapts<M, T> for Adapter<R, C> {
    type Matcher = C::Matcher;
    type Target = R::Target;

    #[inline]
    fn adapt(matcher: M, target: T) -> (C::Matcher, R::Target) {
        (C::change(matcher), R::follow(target))
    }
}

/// A user's matcher that fits the target is never adapted, since a loop may take its view apart.
impl<M: Matcher<T>, T> Serves<ToTakeApart<M, T>> for Native {}

pub trait Changes<M, R, T> {
    type Matcher;
    fn change(matcher: M) -> Self::Matcher;
}

pub enum Same {}

impl<M, R, T> Changes<M, R, T> for Same {
    type Matcher = M;

    #[inline]
    fn change(matcher: M) -> M {
        matcher
    }
}

/// A change: `Eql` becomes the default matcher for the kind of collection.
pub enum Natural {}

pub trait Kind {
    type Matcher: Default;
}

impl Kind for Sequences {
    type Matcher = List<Eql>;
}

impl Kind for Sets {
    type Matcher = Multiset<Eql>;
}

impl Kind for Maps {
    type Matcher = Map<Eql>;
}

impl<R: Classifies<T, Kind: Kind>, T> Changes<Eql, R, T> for Natural {
    type Matcher = <R::Kind as Kind>::Matcher;

    #[inline]
    fn change(_: Eql) -> Self::Matcher {
        Default::default()
    }
}

/// A change: a built-in collection matcher is kept, without any `Deferred` wrapper.
pub enum Bare {}

/// A change: defers the inner matcher, as the elements need a route too, beginning with `Step`.
pub struct Defer<Step>(PhantomData<Step>);

/// A collection matcher that is adapted only when a pattern takes its target apart.
pub struct Deferred<M, Step>(M, PhantomData<fn() -> Step>);

impl<M: Clone, Step> Clone for Deferred<M, Step> {
    #[inline]
    fn clone(&self) -> Self {
        Deferred(self.0.clone(), PhantomData)
    }
}

impl<M: Clone, Step: Route<T>, T: Clone> Matcher<T> for Deferred<M, Step>
where
    Bare: Changes<M, Step, T>,
{
    type View = T;

    #[inline]
    fn view(&self, target: T) -> T {
        target
    }
}

macro_rules! changes {
    ($([$($generics:tt)*] $change:ty: $from:ty => $to:ty, |$name:ident| $changed:expr;)*) => {$(
        impl<R, T, $($generics)*> Changes<$from, R, T> for $change {
            type Matcher = $to;

            #[inline]
            fn change($name: $from) -> $to {
                $changed
            }
        }
    )*};
}

macro_rules! nesting {
    ($($matcher:ident),*) => {$(changes! {
        [M] Bare: $matcher<M> => $matcher<M>, |it| it;
        [M, Step] Defer<Step>: $matcher<M> => $matcher<Deferred<M, Step>>,
            |it| $matcher(Deferred(it.0, PhantomData));
        [M, Step, Old] Defer<Step>: Deferred<$matcher<M>, Old> => $matcher<Deferred<M, Step>>,
            |it| $matcher(Deferred(it.0.0, PhantomData));
    })*};
}

nesting!(List, SortedList, Multiset, Set, Map);

changes! {
    [] Bare: HashMultiset => HashMultiset, |it| it;
    [M, Step] Bare: Deferred<M, Step> => M, |it| it.0;
}

/// Adapts each part of a tuple separately.
pub struct PartByPart<Strategies>(PhantomData<Strategies>);

/// The matcher and the target of a tuple's part.
pub trait Part<P, const N: usize, const AT: usize> {
    type Pair;
}

macro_rules! tuples {
    ($($n:literal: $(($index:tt $M:ident $T:ident $W:ident $_unused:ident))+;)*) => {$(
        impl<P, $($M, $T, $W: Adapts<$M, $T>),+> Adapts<($($M,)+), P> for PartByPart<($(Ty<$W>,)+)>
        where
            P: Unpack<$n, Parts = ($($T,)+)>,
        {
            type Matcher = ($($W::Matcher,)+);
            type Target = ($($W::Target,)+);

            #[inline]
            fn adapt(matchers: ($($M,)+), target: P) -> (Self::Matcher, Self::Target) {
                let parts = target.unpack();
                let adapted = ($($W::adapt(matchers.$index, parts.$index),)+);
                (($(adapted.$index.0,)+), ($(adapted.$index.1,)+))
            }
        }

        tuples!(@parts $n [$($M)+] [$($T)+] $(($index $M $T))+);
    )*};
    (@parts $n:literal $matchers:tt $targets:tt $($part:tt)+) => {
        $(tuples!(@part $n $matchers $targets $part);)+
    };
    (@part $n:literal [$($M:ident)+] [$($T:ident)+] ($index:tt $matcher:ident $target:ident)) => {
        impl<P: Unpack<$n, Parts = ($($T,)+)>, $($M, $T),+> Part<P, $n, $index> for ($($M,)+) {
            type Pair = ($matcher, $target);
        }
    };
}

for_tuple_lengths!(tuples);
