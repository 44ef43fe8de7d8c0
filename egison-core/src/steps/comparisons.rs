//! Value patterns, ranges and predicates.

use core::cell::OnceCell;
use core::cmp::Ordering;

use crate::matchers::ranges::RangeTarget;
use crate::matchers::scalar::Eql;
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::shortcuts::OrderPat;
use crate::traits::size::Size;
use crate::typing::probe::{General, Probe, Special, probe};
use crate::typing::ty::Ty;
use crate::work::{self, Plan};

#[inline]
pub fn view<M: Matcher<T>, T: Clone>(target: &T, matcher: &M) -> M::View {
    matcher.view(target.clone())
}

#[inline]
pub fn value_size<M, T, V: ?Sized>(_: &T, value: &V, matcher: &M) -> Size
where
    M: Matcher<T> + ValuePat<M::View, V>,
{
    matcher.value_size(value)
}

/// A value beside `++` and its matcher, for the shortcuts that need the matcher's own `ValuePat`. A value that
/// only a strategy of `steps/equality.rs` can compare becomes `Opaque`.
pub struct Comparable;

probe!(['v, 'm, M, T, V: ?Sized] Comparable, (Ty<T>, &'v V, &'m M), |(_, value, matcher)|
    if [M: Matcher<T> + ValuePat<M::View, V>] => (&'v V, &'m M) = (value, matcher),
    else [] => (&'static Opaque, &'static Opaque) = (&Opaque, &Opaque));

/// A value that may equal anything, and its matcher.
#[derive(Clone)]
pub struct Opaque;

impl<T> Matcher<T> for Opaque {
    type View = ();

    fn view(&self, _: T) {}
}

impl<X> ValuePat<X, Opaque> for Opaque {
    fn matches_value(&self, _: &X, _: &Opaque) -> bool {
        true
    }
}

/// The value as a byte to search for, if the matcher compares a target `T` that way.
pub struct Needle;

probe!(['v, M, T, V: ?Sized] Needle, (Ty<T>, &'v V, &M), |(_, value, matcher)|
    if [M: Matcher<T> + ValuePat<M::View, V>] => Option<&'v [u8]> = matcher.__egison_needle(value),
    else [] => Option<&'v [u8]> = None);

#[inline]
pub fn satisfies<T>(target: T, predicate: impl FnOnce(T) -> bool) -> bool {
    predicate(target)
}

#[inline]
pub fn apply<T, R>(target: T, function: impl FnOnce(T) -> R) -> R {
    function(target)
}

/// Tests one end of a range.
#[inline]
pub fn bound_holds<T: RangeTarget<V>, V: ?Sized>(
    target: &T,
    end: &V,
    holds: impl FnOnce(Ordering) -> bool,
) -> bool {
    target.order_against(end).is_some_and(holds)
}

/// A value that is computed for a choice point's first candidate, and memoised for the others.
pub struct Memo<V>(OnceCell<V>);

/// A clone starts empty, so that values need not be `Clone`.
impl<V> Clone for Memo<V> {
    #[inline]
    fn clone(&self) -> Self {
        memo()
    }
}

#[inline]
pub fn memo<V>() -> Memo<V> {
    Memo(OnceCell::new())
}

/// A newtype that, like [`Passed`](crate::signals::Passed), rejects a user's `?`.
pub struct Computed<V>(pub V);

#[inline]
pub fn memoised<V>(memo: &Memo<V>, compute: impl FnOnce() -> Computed<V>) -> &V {
    work::acted_if(Plan::KeptValue, memo.0.get().is_some());
    memo.0.get_or_init(|| compute().0)
}

/// Orders a view against a value, if the matcher implements `OrderPat`.
pub struct OrderOf;

probe!([M, X, V] OrderOf, (&M, &X, &V), |(matcher, view, value)|
    if [M: OrderPat<X, V>] => Option<Ordering> = matcher.order(view, value),
    else [] => Option<Ordering> = None);

/// The matcher for a value written as a tuple. `Eql` takes it part by part, so that each part may
/// be owned or borrowed.
pub struct ByParts;

pub trait IsEql {}

impl IsEql for Eql {}

probe!([M, Parts: Copy] ByParts, (&M, Parts), |(matcher, parts)|
    if [M: IsEql] => Parts = parts,
    else [M: Clone] => M = matcher.clone());

/// How to test for `#[]`. A collection matcher cannot infer the type of the value's elements, and has
/// `[]` instead.
pub struct Emptiness;

pub struct ByNil;
pub struct ByComparing;

probe!([M, T] Emptiness, (&M, &T), |_|
    if [M: CollectionPat<T>] => ByNil = ByNil,
    else [] => ByComparing = ByComparing);

impl ByNil {
    #[inline]
    pub fn __egison_holds<M: CollectionPat<T>, T>(
        self,
        target: &T,
        _: &[(); 0],
        matcher: &M,
    ) -> bool {
        matcher.nil(target)
    }
}

impl ByComparing {
    #[inline]
    pub fn __egison_holds<M, T: Clone, V: ?Sized>(self, target: &T, value: &V, matcher: &M) -> bool
    where
        M: Matcher<T> + ValuePat<M::View, V>,
    {
        matcher.matches_value(&view(target, matcher), value)
    }
}
