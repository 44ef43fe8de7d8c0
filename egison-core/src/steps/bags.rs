//! What generated closures call to settle a pattern for a whole bag at once.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::matchers::ViewOf;
use crate::matchers::collection_equality::by_hash;
use crate::matchers::dealing::Hands;
use crate::matchers::sifting::sieve_by_hash;
use crate::matchers::unordered::{BagMatcher, Taking};
use crate::matchers::values::HashedValues;
use crate::nodes::context::Mode;
use crate::reading::source::Source;
use crate::reading::thinned::Thinning;
use crate::targets::collections::IntoBag;
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::sieve::{Purpose, Sieve};
use crate::traits::size::Size;
use crate::typing::probe::{General, Probe, Special, probe};
use crate::views::bag::Bag;
use crate::work::{self, Plan};

/// A matcher, with how it compares a view `X` with a value `V` by hash, if it can. `Way` is as in
/// [`hashing`](crate::matchers::hashing).
pub trait ComparesByHash<X, V: ?Sized, Way, Row> {
    #[inline]
    fn compare(&self, _: &X, _: &V) -> Option<bool> {
        None
    }

    #[inline]
    fn sieve(&self, _: &dyn Fn() -> X, _: &V, _: Purpose) -> Option<Sieve> {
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

    fn sieve(&self, bag: &dyn Fn() -> Bag<S>, value: &V, purpose: Purpose) -> Option<Sieve> {
        sieve_by_hash(&self.inner(), &bag(), value, M::Taking::KEEPS, purpose)
    }
}

/// Compares a view with a value that may be a large collection.
#[inline]
pub fn piece_equals<M, X, V: ?Sized, Way, Row>(view: &X, value: &V, matcher: &M, _: Way) -> bool
where
    M: ValuePat<X, V> + ComparesByHash<X, V, Way, Row>,
{
    matcher.compare(view, value).unwrap_or_else(|| matcher.matches_value(view, value))
}

/// The sieve for `#value ++ q`. Breadth-first search has none, as a subset's position is its cost.
#[inline]
pub fn sieve_of<M, T: Clone, V: ?Sized, Way, Row>(
    target: &T,
    value: &V,
    mode: Mode<'_>,
    _: Way,
    matcher: &M,
) -> Option<Sieve>
where
    M: Matcher<T> + ValuePat<M::View, V> + ComparesByHash<M::View, V, Way, Row>,
{
    (!mode.breadth_first).then(|| sieve_for(Purpose::Subsets, target, value, matcher))?
}

/// The classes of a value beside `++`, for the check of the whole bag.
#[inline]
pub fn classes_of<M, T: Clone, V: ?Sized, Way, Row>(
    target: &T,
    value: &V,
    _: Way,
    matcher: &M,
) -> Option<Sieve>
where
    M: Matcher<T> + ValuePat<M::View, V> + ComparesByHash<M::View, V, Way, Row>,
{
    sieve_for(Purpose::Check, target, value, matcher)
}

#[inline]
fn sieve_for<M, T: Clone, V: ?Sized, Way, Row>(
    purpose: Purpose,
    target: &T,
    value: &V,
    matcher: &M,
) -> Option<Sieve>
where
    M: Matcher<T> + ValuePat<M::View, V> + ComparesByHash<M::View, V, Way, Row>,
{
    let view = || matcher.view(target.clone());
    matcher.sieve(&view, value, purpose).or_else(|| matcher.__egison_sieve(&view, value, purpose))
}

/// A matcher under which `T` is a bag.
pub trait Deals<T> {
    type Source: Source;
    /// Whether an element may go to several patterns.
    const KEEPS: bool;
    fn bag(target: T) -> Bag<Self::Source>;
}

impl<M: BagMatcher, T: IntoBag> Deals<T> for M {
    type Source = T::Source;
    const KEEPS: bool = M::Taking::KEEPS;

    #[inline]
    fn bag(target: T) -> Bag<T::Source> {
        target.into_bag().uniform()
    }
}

/// Whether the elements can be dealt to the patterns.
pub struct Dealing;

pub struct Dealer<M, T>(T, PhantomData<M>);
pub struct NoDealer<E>(PhantomData<E>);

probe!([M: CollectionPat<T>, T] Dealing, (&M, &T), |(_, target)|
    if [M: Deals<T>, T: Clone] => Dealer<M, T> = Dealer(target.clone(), PhantomData),
    else [] => NoDealer<M::Element> = NoDealer(PhantomData));

pub trait Deal: Sized {
    type Element;

    /// Those of a bag that has no more than `most`.
    fn elements(self, most: usize) -> Option<Vec<Self::Element>>;

    fn can_deal<const N: usize>(
        self,
        hands: Hands<N>,
        fits: impl Fn(&Self::Element) -> [bool; N],
    ) -> bool;

    /// The same for a chain with `++` in it. `values` gives the classes of each value beside those.
    #[inline]
    fn can_deal_split<const N: usize, const VALUES: usize>(
        self,
        _: Hands<N>,
        _fits: impl Fn(&Self::Element) -> [bool; N],
        _values: impl FnOnce(&()) -> [Option<Sieve>; VALUES],
    ) -> bool {
        true
    }
}

impl<E> Deal for NoDealer<E> {
    type Element = E;

    fn elements(self, _: usize) -> Option<Vec<E>> {
        None
    }

    #[inline]
    fn can_deal<const N: usize>(self, _: Hands<N>, _: impl Fn(&E) -> [bool; N]) -> bool {
        true
    }
}

impl<M: Deals<T>, T> Deal for Dealer<M, T> {
    type Element = <M::Source as Source>::Element;

    fn elements(self, most: usize) -> Option<Vec<Self::Element>> {
        let bag = M::bag(self.0);
        (!M::KEEPS && bag.size().max? <= most).then(|| bag.iter().collect())
    }

    #[inline]
    fn can_deal<const N: usize>(
        self,
        hands: Hands<N>,
        fits: impl Fn(&Self::Element) -> [bool; N],
    ) -> bool {
        if M::KEEPS {
            return true;
        }
        let bag = M::bag(self.0);
        if let Some((thinning, site)) = bag.source.thinning().zip(hands.site) {
            return can_deal_again(
                &hands,
                (thinning, site),
                bag.iter().map(|element| fits(&element)),
            );
        }
        let Some(size) = bag.size().max.filter(|_| M::Source::DENSE || !hands.are_looked_up) else {
            return true;
        };
        !hands.is_worth_dealing(size, false)
            || hands.can_be_dealt(bag.iter().map(|element| fits(&element)))
    }

    fn can_deal_split<const N: usize, const VALUES: usize>(
        self,
        mut hands: Hands<N>,
        fits: impl Fn(&Self::Element) -> [bool; N],
        values: impl FnOnce(&()) -> [Option<Sieve>; VALUES],
    ) -> bool {
        let bag = M::bag(self.0);
        if !bag.size().max.is_some_and(|size| hands.is_worth_dealing(size, true)) {
            return true;
        }
        let values = Vec::from_iter(values(&()).into_iter().flatten());
        hands.is_closed &= values.len() == VALUES;
        let elements = bag.iter().map(|element| fits(&element));
        match M::KEEPS {
            true => hands.can_be_served(elements, &values),
            false if values.is_empty() => hands.can_be_dealt(elements),
            false => hands.can_be_dealt_beside(elements, &values),
        }
    }
}

/// The mark says how many elements must have gone before the bag is worth reading again. Each part takes
/// one of the scarcest, so that happens a logarithmic number of times.
fn can_deal_again<const N: usize>(
    hands: &Hands<N>,
    (thinning, site): (&Thinning, usize),
    elements: impl Iterator<Item = [bool; N]> + Clone,
) -> bool {
    const HOPELESS: usize = usize::MAX;
    if thinning.gone() >= thinning.mark(site) {
        let mark = match hands.can_be_dealt(elements.clone()) {
            true => thinning.gone().saturating_add(hands.slack(elements)).min(HOPELESS - 1),
            false => HOPELESS,
        };
        thinning.set_mark(site, mark);
    }
    thinning.mark(site) != HOPELESS
}

/// The fields of [`Hands`], in order.
type Demands<const N: usize> = ([Size; N], bool, bool, bool, Option<usize>);

#[inline]
fn hands<const N: usize>(
    (wanted, is_closed, are_looked_up, is_repeated, site): Demands<N>,
) -> Hands<N> {
    Hands { wanted, is_closed, are_looked_up, is_repeated, site }
}

/// `false` if no order of the elements could match. `fits` tells which patterns an element may match.
#[inline]
pub fn can_deal<D: Deal, const N: usize>(
    dealer: D,
    demands: Demands<N>,
    fits: impl Fn(&D::Element) -> [bool; N],
) -> bool {
    !work::acted_if(Plan::BagCheck, !dealer.can_deal(hands(demands), fits))
}

#[inline]
pub fn can_deal_split<D: Deal, const N: usize, const VALUES: usize>(
    dealer: D,
    demands: Demands<N>,
    fits: impl Fn(&D::Element) -> [bool; N],
    values: impl FnOnce(&()) -> [Option<Sieve>; VALUES],
) -> bool {
    !work::acted_if(Plan::BagCheck, !dealer.can_deal_split(hands(demands), fits, values))
}
