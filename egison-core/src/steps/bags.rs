//! Steps on a whole bag: hashed equality, subset constraints and the feasibility check.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::matchers::ViewOf;
use crate::matchers::collection_equality::by_hash;
use crate::matchers::feasibility::Demands;
use crate::matchers::subset_constraints::constraint_by_hash;
use crate::matchers::unordered::{BagMatcher, Taking};
use crate::matchers::values::HashedValues;
use crate::nodes::context::Mode;
use crate::reading::source::Source;
use crate::reading::tombstoned::Tombstones;
use crate::targets::collections::IntoBag;
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::size::Size;
use crate::traits::subset_constraint::{Purpose, SubsetConstraint};
use crate::typing::probe::{General, Probe, Special, probe};
use crate::views::bag::Bag;
use crate::work::{self, Plan};

/// Compares a view `X` with a value `V` by hash, where the types allow. Integer fallback selects
/// the impl, as in [`hashing`](crate::matchers::hashing).
pub trait ComparesByHash<X, V: ?Sized, Fallback, Row> {
    #[inline]
    fn compare(&self, _: &X, _: &V) -> Option<bool> {
        None
    }

    #[inline]
    fn constraint(&self, _: &dyn Fn() -> X, _: &V, _: Purpose) -> Option<SubsetConstraint> {
        None
    }
}

impl<M, X, V: ?Sized> ComparesByHash<X, V, u8, ()> for M {}

impl<M, S: Source, V: ?Sized, Row> ComparesByHash<Bag<S>, V, i32, Row> for M
where
    M: BagMatcher<Inner: Matcher<S::Element>>,
    V: HashedValues<M::Inner, ViewOf<M::Inner, S::Element>, Row>,
{
    fn compare(&self, bag: &Bag<S>, value: &V) -> Option<bool> {
        by_hash(&self.inner(), (bag.iter(), bag.size()), value, M::Taking::KEEPS)
    }

    fn constraint(
        &self,
        bag: &dyn Fn() -> Bag<S>,
        value: &V,
        purpose: Purpose,
    ) -> Option<SubsetConstraint> {
        constraint_by_hash(&self.inner(), &bag(), value, M::Taking::KEEPS, purpose)
    }
}

/// Compares a view with a value that may be a large collection.
#[inline]
pub fn piece_equals<M, X, V: ?Sized, Fallback, Row>(
    view: &X,
    value: &V,
    matcher: &M,
    _: Fallback,
) -> bool
where
    M: ValuePat<X, V> + ComparesByHash<X, V, Fallback, Row>,
{
    matcher.compare(view, value).unwrap_or_else(|| matcher.matches_value(view, value))
}

/// The constraint for `#value ++ q`. None in breadth-first search, where position is cost.
#[inline]
pub fn subset_constraint<M, T: Clone, V: ?Sized, Fallback, Row>(
    target: &T,
    value: &V,
    mode: Mode<'_>,
    _: Fallback,
    matcher: &M,
) -> Option<SubsetConstraint>
where
    M: Matcher<T> + ValuePat<M::View, V> + ComparesByHash<M::View, V, Fallback, Row>,
{
    (!mode.breadth_first).then(|| constraint_for(Purpose::Subsets, target, value, matcher))?
}

/// The demands of a value beside `++`, for the feasibility check.
#[inline]
pub fn value_demands<M, T: Clone, V: ?Sized, Fallback, Row>(
    target: &T,
    value: &V,
    _: Fallback,
    matcher: &M,
) -> Option<SubsetConstraint>
where
    M: Matcher<T> + ValuePat<M::View, V> + ComparesByHash<M::View, V, Fallback, Row>,
{
    constraint_for(Purpose::Check, target, value, matcher)
}

#[inline]
fn constraint_for<M, T: Clone, V: ?Sized, Fallback, Row>(
    purpose: Purpose,
    target: &T,
    value: &V,
    matcher: &M,
) -> Option<SubsetConstraint>
where
    M: Matcher<T> + ValuePat<M::View, V> + ComparesByHash<M::View, V, Fallback, Row>,
{
    let view = || matcher.view(target.clone());
    matcher
        .constraint(&view, value, purpose)
        .or_else(|| matcher.__egison_subset_constraint(&view, value, purpose))
}

/// A matcher under which `T` is a bag.
pub trait AsBag<T> {
    type Source: Source;
    /// Whether one element may match several sub-patterns, as under `Set`.
    const KEEPS: bool;
    fn bag(target: T) -> Bag<Self::Source>;
}

impl<M: BagMatcher, T: IntoBag> AsBag<T> for M {
    type Source = T::Source;
    const KEEPS: bool = M::Taking::KEEPS;

    #[inline]
    fn bag(target: T) -> Bag<T::Source> {
        target.into_bag().uniform()
    }
}

/// Selects the feasibility check, or a no-op if the matcher is not a built-in bag matcher.
pub struct BagCheck;

pub struct BagChecker<M, T>(T, PhantomData<M>);
pub struct NoChecker<E>(PhantomData<E>);

probe!([M: CollectionPat<T>, T] BagCheck, (&M, &T), |(_, target)|
    if [M: AsBag<T>, T: Clone] => BagChecker<M, T> = BagChecker(target.clone(), PhantomData),
    else [] => NoChecker<M::Element> = NoChecker(PhantomData));

pub trait FeasibilityCheck: Sized {
    type Element;

    /// The elements, if the target is a multiset of at most `most`.
    fn elements(self, most: usize) -> Option<Vec<Self::Element>>;

    fn check<const N: usize>(
        self,
        demands: Demands<N>,
        fits: impl Fn(&Self::Element) -> [bool; N],
    ) -> bool;

    /// As `check`, for a chain with `++`. `values` yields the constraint of each value in it.
    #[inline]
    fn check_with_concat<const N: usize, const VALUES: usize>(
        self,
        _: Demands<N>,
        _fits: impl Fn(&Self::Element) -> [bool; N],
        _values: impl FnOnce(&()) -> [Option<SubsetConstraint>; VALUES],
    ) -> bool {
        true
    }
}

impl<E> FeasibilityCheck for NoChecker<E> {
    type Element = E;

    fn elements(self, _: usize) -> Option<Vec<E>> {
        None
    }

    #[inline]
    fn check<const N: usize>(self, _: Demands<N>, _: impl Fn(&E) -> [bool; N]) -> bool {
        true
    }
}

impl<M: AsBag<T>, T> FeasibilityCheck for BagChecker<M, T> {
    type Element = <M::Source as Source>::Element;

    fn elements(self, most: usize) -> Option<Vec<Self::Element>> {
        let bag = M::bag(self.0);
        (!M::KEEPS && bag.size().max? <= most).then(|| bag.iter().collect())
    }

    #[inline]
    fn check<const N: usize>(
        self,
        demands: Demands<N>,
        fits: impl Fn(&Self::Element) -> [bool; N],
    ) -> bool {
        if M::KEEPS {
            return true;
        }
        let bag = M::bag(self.0);
        if let Some((tombstones, site)) = bag.source.tombstones().zip(demands.site) {
            return is_still_feasible(
                &demands,
                (tombstones, site),
                bag.iter().map(|element| fits(&element)),
            );
        }
        let Some(size) = bag.size().max.filter(|_| M::Source::DENSE || !demands.are_looked_up)
        else {
            return true;
        };
        !demands.is_worth_checking(size, false)
            || demands.is_feasible(bag.iter().map(|element| fits(&element)))
    }

    fn check_with_concat<const N: usize, const VALUES: usize>(
        self,
        mut demands: Demands<N>,
        fits: impl Fn(&Self::Element) -> [bool; N],
        values: impl FnOnce(&()) -> [Option<SubsetConstraint>; VALUES],
    ) -> bool {
        let bag = M::bag(self.0);
        if !bag.size().max.is_some_and(|size| demands.is_worth_checking(size, true)) {
            return true;
        }
        let values = Vec::from_iter(values(&()).into_iter().flatten());
        demands.is_closed &= values.len() == VALUES;
        let elements = bag.iter().map(|element| fits(&element));
        match M::KEEPS {
            true => demands.is_feasible_in_set(elements, &values),
            false if values.is_empty() => demands.is_feasible(elements),
            false => demands.is_feasible_with(elements, &values),
        }
    }
}

/// The check on a tombstoned bag. The mark is the number of deletions up to which it is known to be
/// feasible. Each part takes one of the scarcest elements, so it is reread O(log n) times.
fn is_still_feasible<const N: usize>(
    demands: &Demands<N>,
    (tombstones, site): (&Tombstones, usize),
    elements: impl Iterator<Item = [bool; N]> + Clone,
) -> bool {
    const INFEASIBLE: usize = usize::MAX;
    let removed = tombstones.removed_count();
    if removed >= tombstones.mark(site) {
        let mark = match demands.is_feasible(elements.clone()) {
            true => removed.saturating_add(demands.slack(elements)).min(INFEASIBLE - 1),
            false => INFEASIBLE,
        };
        tombstones.set_mark(site, mark);
    }
    tombstones.mark(site) != INFEASIBLE
}

/// The fields of [`Demands`], in order.
type DemandFields<const N: usize> = ([Size; N], bool, bool, bool, Option<usize>);

#[inline]
fn unpack<const N: usize>(
    (wanted, is_closed, are_looked_up, is_repeated, site): DemandFields<N>,
) -> Demands<N> {
    Demands { wanted, is_closed, are_looked_up, is_repeated, site }
}

/// `false` if no order of the elements can match. `fits` says which demands an element may meet.
#[inline]
pub fn is_feasible<D: FeasibilityCheck, const N: usize>(
    checker: D,
    demands: DemandFields<N>,
    fits: impl Fn(&D::Element) -> [bool; N],
) -> bool {
    !work::acted_if(Plan::BagCheck, !checker.check(unpack(demands), fits))
}

#[inline]
pub fn is_feasible_with_concat<D: FeasibilityCheck, const N: usize, const VALUES: usize>(
    checker: D,
    demands: DemandFields<N>,
    fits: impl Fn(&D::Element) -> [bool; N],
    values: impl FnOnce(&()) -> [Option<SubsetConstraint>; VALUES],
) -> bool {
    !work::acted_if(Plan::BagCheck, !checker.check_with_concat(unpack(demands), fits, values))
}
