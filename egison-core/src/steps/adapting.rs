//! The probes that select an [adapter](crate::matchers::adapting) where a matcher meets a target,
//! and the steps that apply it.

use crate::matchers::ViewOf;
use crate::matchers::adapting::{
    Adapter, ForAs, ForCollectionPattern, ForOrderedPattern, ForSearch, Part, ToFit, ToTakeApart,
};
use crate::matchers::scalar::Eql;
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::Matcher;
use crate::typing::adapts::Adapts;
use crate::typing::ladder::{Ladder, Native, ladder};
use crate::typing::probe::{General, Probe, Special, probe};
use crate::typing::ty::Ty;

/// Selects the adapter for a search's root, given those for the parts of a tuple.
pub struct Searching;

probe!([M, T, Parts] Searching, (Ty<(M, T)>, Parts), |_|
    if [M: Matcher<T>] => Native = Native,
    else [] => Ladder<ForSearch<Parts>, ToFit<M, T>> = ladder());

/// Selects the adapter for `as`.
pub struct Fitting;

probe!([M, T, Parts] Fitting, (Ty<(M, T)>, Parts), |_|
    if [M: Matcher<T>] => Native = Native,
    else [] => Ladder<ForAs<Parts>, ToFit<M, T>> = ladder());

/// The matcher and target types of a tuple's part, or a dummy pair if there is no such tuple.
pub struct PartOf<const N: usize, const AT: usize>;

probe!([M, T, const N: usize, const AT: usize] PartOf<N, AT>, Ty<(M, T)>, |_|
    if [M: Part<T, N, AT>] => Ty<M::Pair> = Ty::UNKNOWN,
    else [] => Ty<(Eql, ())> = Ty::UNKNOWN);

/// Selects the adapter for a collection pattern.
pub struct TakingApart;

probe!([M, T] TakingApart, (&T, &M), |_|
    if [M: CollectionPat<T>] => Native = Native,
    else [] => Ladder<ForCollectionPattern, ToTakeApart<M, T>> = ladder());

/// Selects the adapter for `[.., p]` and for parts, which prefer an ordered matcher.
pub struct TakingApartInOrder;

probe!([M, T] TakingApartInOrder, (&T, &M), |_|
    if [M: CollectionPat<T>] => Native = Native,
    else [] => Ladder<ForOrderedPattern, ToTakeApart<M, T>> = ladder());

#[inline]
pub fn pair_type<M, T>(_: &T, _: &M) -> Ty<(M, T)> {
    Ty::UNKNOWN
}

#[inline]
pub fn adapt<W: Adapts<M, T>, M, T>(_: Ty<W>, target: T, matcher: M) -> (W::Matcher, W::Target) {
    W::adapt(matcher, target)
}

/// The view after adapting: the earlier view `X` if nothing changed, and otherwise a new one.
pub trait KeepsView<M, T, X> {
    type View;
    fn view(earlier: &X, target: &T, matcher: &M) -> Self::View;
}

impl<M, T, X: Clone> KeepsView<M, T, X> for Native {
    type View = X;

    #[inline]
    fn view(earlier: &X, _: &T, _: &M) -> X {
        earlier.clone()
    }
}

impl<M: Matcher<T>, T: Clone, X, R, C> KeepsView<M, T, X> for Adapter<R, C> {
    type View = ViewOf<M, T>;

    #[inline]
    fn view(_: &X, target: &T, matcher: &M) -> M::View {
        matcher.view(target.clone())
    }
}

#[inline]
pub fn adapted_view<W: KeepsView<M, T, X>, M, T, X>(
    target: &T,
    _: Ty<W>,
    earlier: &X,
    matcher: &M,
) -> W::View {
    W::view(earlier, target, matcher)
}

/// Selects how a macro takes its target. A `&mut`, the only one that is not `Clone`, is reborrowed.
pub struct Passing;

#[derive(Default)]
pub struct ByMoving;
#[derive(Default)]
pub struct ByReborrowing;

probe!([T] Passing, Ty<*const T>, |_|
    if [T: Clone] => ByMoving = ByMoving,
    else [] => ByReborrowing = ByReborrowing);

/// Infers the type `W`. It diverges, so the borrows made to infer it end here.
pub fn settle<W>(_: Ty<W>, _: W) -> ! {
    unreachable!("only type-checked")
}

#[inline]
pub fn passing_by<W: Default>(_: Ty<W>) -> W {
    W::default()
}

impl ByMoving {
    #[inline]
    pub fn __egison_pass<T>(self, target: T) -> T {
        target
    }
}

impl ByReborrowing {
    #[inline]
    pub fn __egison_pass<T: ?Sized>(self, target: &T) -> &T {
        target
    }
}
