//! `#value` and literals.
//!
//! `Eql` implements `ValuePat` for a closed list of types, so that a literal's type is inferred
//! from the target. Other types, and collections that need a route, get their comparison from a
//! [ladder](crate::typing::ladder).

use core::marker::PhantomData;

use frunk_core::hlist::{HCons, HNil};

use crate::candidates::finder::Transparent;
use crate::matchers::ViewOf;
use crate::matchers::adapting::{Bare, Changes, Twice};
#[cfg(feature = "serde_json")]
use crate::matchers::json::{self, Json, Numeric, Primitive};
use crate::matchers::scalar::Eql;
use crate::steps::bags::{ComparesByHash, piece_equals};
use crate::targets::routes::{Direct, Gather, Route, Through};
use crate::traits::matcher::{Matcher, ValuePat};
use crate::typing::ladder::{Ladder, Native, Serves, ladder, strategies};
use crate::typing::probe::{General, Probe, Special, probe};
use crate::typing::ty::{Ty, unknown};

/// Selects the strategy for comparing a target.
pub struct Comparing;

probe!(['v, M, T, V: ?Sized] Comparing, (&T, &'v V, &M), |_|
    if [M: Matcher<T> + ValuePat<M::View, V>] => Native = Native,
    else [] => Ladder<Strategies<HNil>, ToCompare<'v, M, T, V>> = ladder());

/// Selects the strategy for comparing a view.
pub struct ComparingView;

probe!(['v, M, X, V: ?Sized] ComparingView, (&X, &'v V, &M), |_|
    if [M: ValuePat<X, V>] => OnView = OnView,
    else [] => Ladder<Strategies<HCons<OnView, HNil>>, ToCompare<'v, M, X, V>> = ladder());

pub struct ToCompare<'v, M, T, V: ?Sized>(PhantomData<(M, T, &'v V)>);

/// The JSON rungs come first, since `serde_json`'s own `==` distinguishes `10` from `10.0`.
#[cfg(feature = "serde_json")]
type Strategies<Last> =
    HCons<ByQuantity<Json, Primitive>, HCons<ByQuantity<Primitive, Json>, RustStrategies<Last>>>;
#[cfg(not(feature = "serde_json"))]
type Strategies<Last> = RustStrategies<Last>;

type RustStrategies<Last> = strategies!(
    Operator [Past<Here>, Here, Past<Past<Here>>] [Here, Past<Here>, Past<Past<Here>>],
    strategies!(
        Flipped [Past<Here>, Here, Past<Past<Here>>] [Here, Past<Here>, Past<Past<Here>>],
        strategies!(
            Routed [Direct, Through<Direct>, Twice<Direct>, Gather, Through<Gather>]
                [Direct, Through<Direct>, Twice<Direct>, Gather, Through<Gather>],
            Last
        )
    )
);

/// A strategy: converts a target, a value and a matcher into operands for `ValuePat`.
#[diagnostic::on_unimplemented(
    message = "the matcher `{M}` cannot compare `{T}` with a value of type `{V}`",
    label = "this value pattern",
    note = "`Eql` compares what `==` does, a derived matcher the types whose fields it can compare; `Something` only binds",
    note = "a collection matcher compares collections, whose elements its inner matcher can compare"
)]
pub trait Compares<'v, M, T, V: ?Sized> {
    type View;
    type Value: ?Sized;
    type Matcher: ValuePat<Self::View, Self::Value>;

    fn with(
        operands: (&T, &'v V, &M),
        compare: impl FnOnce(&Self::View, &Self::Value, &Self::Matcher) -> bool,
    ) -> bool;
}

#[inline]
pub fn equals<'v, W: Compares<'v, M, T, V>, M, T, V: ?Sized>(
    _: Ty<W>,
    operands: (&T, &'v V, &M),
) -> bool {
    W::with(operands, |view, value, matcher| matcher.matches_value(view, value))
}

/// `equals`, for a value that may be a large collection.
#[inline]
pub fn equals_collection<'v, W, M, T, V: ?Sized, Fallback, Row>(
    _: Ty<W>,
    operands: (&T, &'v V, &M),
    fallback: Fallback,
) -> bool
where
    W: Compares<'v, M, T, V, Matcher: ComparesByHash<W::View, W::Value, Fallback, Row>>,
{
    W::with(operands, |view, value, matcher| piece_equals(view, value, matcher, fallback))
}

#[diagnostic::do_not_recommend]
impl<'v, M: Matcher<T> + ValuePat<M::View, V>, T: Clone, V: ?Sized> Compares<'v, M, T, V>
    for Native
{
    type View = M::View;
    type Value = V;
    type Matcher = M;

    #[inline]
    fn with(
        (target, value, matcher): (&T, &V, &M),
        compare: impl FnOnce(&M::View, &V, &M) -> bool,
    ) -> bool {
        compare(&matcher.view(target.clone()), value, matcher)
    }
}

/// As [`Native`], where the view already exists.
pub struct OnView;

impl OnView {
    #[inline]
    pub fn __egison_strategy(self) -> Ty<OnView> {
        unknown()
    }
}

impl<M, X, V: ?Sized> Serves<ToCompare<'_, M, X, V>> for OnView {}

#[diagnostic::do_not_recommend]
impl<'v, M: ValuePat<X, V>, X, V: ?Sized> Compares<'v, M, X, V> for OnView {
    type View = X;
    type Value = V;
    type Matcher = M;

    #[inline]
    fn with(
        (view, value, matcher): (&X, &V, &M),
        compare: impl FnOnce(&X, &V, &M) -> bool,
    ) -> bool {
        compare(view, value, matcher)
    }
}

/// Dereferences an operand a fixed number of times.
pub trait Depth<T: ?Sized> {
    type Operand: ?Sized;
    fn operand(from: &T) -> &Self::Operand;
}

pub enum Here {}
pub struct Past<D>(PhantomData<D>);

impl<T: ?Sized> Depth<T> for Here {
    type Operand = T;

    #[inline]
    fn operand(from: &T) -> &T {
        from
    }
}

impl<T: Transparent + ?Sized, D: Depth<T::Target>> Depth<T> for Past<D> {
    type Operand = D::Operand;

    #[inline]
    fn operand(from: &T) -> &D::Operand {
        D::operand(from)
    }
}

/// Turns a matcher into a strategy that substitutes it for `Eql`.
macro_rules! stands_in_for_eql {
    ($strategy:ident) => {
        #[diagnostic::do_not_recommend]
        impl<'v, A, B, T, V: ?Sized> Compares<'v, Eql, T, V> for $strategy<A, B>
        where
            Self: ValuePat<T, V>,
        {
            type View = T;
            type Value = V;
            type Matcher = Self;

            #[inline]
            fn with(
                (target, value, _): (&T, &V, &Eql),
                compare: impl FnOnce(&T, &V, &Self) -> bool,
            ) -> bool {
                compare(target, value, &$strategy(PhantomData))
            }
        }
    };
}

macro_rules! operator {
    ($(#[$doc:meta])* $strategy:ident, $left:ident == $right:ident, |$target:ident, $value:ident| $equal:expr) => {
        $(#[$doc])*
        pub struct $strategy<A, B>(PhantomData<(A, B)>);

        #[diagnostic::do_not_recommend]
        impl<A: Depth<T>, B: Depth<V>, T, V: ?Sized> ValuePat<T, V> for $strategy<A, B>
        where
            $left::Operand: PartialEq<$right::Operand>,
        {
            #[inline]
            fn matches_value(&self, target: &T, value: &V) -> bool {
                let ($target, $value) = (A::operand(target), B::operand(value));
                $equal
            }
        }

        stands_in_for_eql!($strategy);
    };
}

operator!(
    /// Rust's `target == value`.
    Operator, A == B, |target, value| target == value
);
operator!(
    /// Rust's `value == target`.
    Flipped, B == A, |target, value| value == target
);

/// A JSON value and a Rust number. The parameters say which is the target and which the value.
#[cfg(feature = "serde_json")]
pub struct ByQuantity<A, B>(PhantomData<(A, B)>);

#[cfg(feature = "serde_json")]
#[diagnostic::do_not_recommend]
impl<A, B, T: Numeric<Origin = A>, V: Numeric<Origin = B> + ?Sized> ValuePat<T, V>
    for ByQuantity<A, B>
{
    #[inline]
    fn matches_value(&self, target: &T, value: &V) -> bool {
        json::order(target, value).is_some_and(core::cmp::Ordering::is_eq)
    }
}

#[cfg(feature = "serde_json")]
stands_in_for_eql!(ByQuantity);

/// A strategy for collection matchers: route `A` for the target, and route `B` for the value.
pub struct Routed<A, B>(PhantomData<(A, B)>);

#[diagnostic::do_not_recommend]
impl<'v, A: Route<T>, B: Route<&'v V>, M: Clone, N, T: Clone, V: ?Sized + 'v> Compares<'v, M, T, V>
    for Routed<A, B>
where
    Bare: Changes<M, A, T, Matcher = N>,
    N: Matcher<A::Target> + ValuePat<ViewOf<N, A::Target>, B::Target>,
{
    type View = ViewOf<N, A::Target>;
    type Value = B::Target;
    type Matcher = N;

    #[inline]
    fn with(
        (target, value, matcher): (&T, &'v V, &M),
        compare: impl FnOnce(&Self::View, &B::Target, &N) -> bool,
    ) -> bool {
        let matcher = Bare::change(matcher.clone());
        compare(&matcher.view(A::follow(target.clone())), &B::follow(value), &matcher)
    }
}

macro_rules! serves_if_it_compares {
    ($($strategy:ident),*) => {$(
        impl<'v, A, B, M, T, V: ?Sized> Serves<ToCompare<'v, M, T, V>> for $strategy<A, B> where Self: Compares<'v, M, T, V> {}
    )*};
}

serves_if_it_compares!(Operator, Flipped, Routed);
#[cfg(feature = "serde_json")]
serves_if_it_compares!(ByQuantity);
