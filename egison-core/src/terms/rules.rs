//! The rules by which [`resolving`](crate::terms::resolving) picks the step for each kind of type.

use core::cell::{Cell, OnceCell, RefCell, UnsafeCell};
use core::marker::PhantomData;

use crate::terms::childless::Childless;
use crate::terms::holders::{
    Items, Nth, Pointee, ReadOnly, Reads, Refilled, Std, Values, Writes, for_tuples,
};
use crate::terms::identity::{Next, Zero};
use crate::terms::nodes::{Bounded, Fields, Node, Plain};
use crate::terms::resolving::{After, Before, Below, Foreign, Rule, Rules, Slot, Top};
use crate::terms::steps::{Audit, Both, Enter, Sealed, Skip, Through, Under, UnknownLifetime};

/// In a slot: the lifetime argument at `I` of the node `X`. `I` is [`Only`] if it has no other.
pub struct LifetimeOf<X: ?Sized, I>(PhantomData<I>, PhantomData<X>);
pub struct Only;

/// In a slot: the check of a type `F` that the field spells with the argument `A`.
pub struct Argument<F: ?Sized, A: ?Sized, const IS_STRICT: bool>(PhantomData<F>, PhantomData<A>);

/// Makes `$list<_, AT>` the list of the rules from position `AT` on, and then `$rest`. Nested pairs
/// would serve too, but rustc would copy those large types at every call.
macro_rules! rules {
    ($list:ident<$param:tt>, then $rest:ty: $at:literal $rule:ty;) => {
        impl<$param> Rules for $list<$param, $at> {
            type First = $rule;
            type Others = $rest;
        }
    };
    ($list:ident<$param:tt>, then $rest:ty: $at:literal $rule:ty; $($others:tt)+) => {
        rules!($list<$param>, then $list<$param, { $at + 1 }>: $at $rule;);
        rules!($list<$param>, then $rest: $($others)+);
    };
}

/// The rules for every field. The derive puts its own before them, and picks the `Last`.
pub struct Common<Last, const AT: usize = 0>(PhantomData<Last>);

rules! {
    Common<Last>, then Last:
    0 Entering<Bounded>;
    1 Entering<Plain>;
    2 SkippingChildless;
    3 Known;
    4 Holding<Std>;
    5 Holding<ReadOnly<Std>>;
    6 Trusting<Entering<Plain>>;
    7 Trusting<Known>;
    8 Trusting<Holding<ReadOnly<Std>>>;
    9 Auditing;
    10 Circling;
    11 Foreign<Holding<Pointee>>;
}

/// These need `for<'i> &'i X: IntoIterator`, which an impl with a bound like `T: 'i` meets only for
/// `'static` types. Rule selection ignores lifetimes, so the derive decides whether to try them.
pub struct Iterating<'i, const AT: usize = 0>(PhantomData<&'i ()>);

rules! {
    Iterating<'i>, then NotIterating<'i>:
    0 Foreign<Holding<Items>>;
    1 Foreign<Holding<Refilled>>;
    2 Foreign<Holding<Values>>;
    3 Foreign<Holding<ReadOnly<Items>>>;
    4 Foreign<Holding<ReadOnly<Values>>>;
}

pub struct NotIterating<'i, const AT: usize = 0>(PhantomData<&'i ()>);

rules! {
    NotIterating<'i>, then ():
    0 Foreign<Holding<ReadOnly<Pointee>>>;
    1 Foreign<Sealing<'i>>;
    2 Skip;
}

/// The step `S` for exactly the type `X`.
pub struct Is<X: ?Sized, S>(PhantomData<S>, PhantomData<X>);

impl<X: ?Sized, K, S> Rule<X, K> for Is<X, S> {
    type Step = S;
}

/// Infers the lifetime `Own` for a node that is the field's only content.
pub struct Sole<Own>(PhantomData<Own>);

impl<X, Own, Others, Head, K: Linear> Rule<LifetimeOf<X, Only>, Before<Others, Below<Head, K>>>
    for Sole<Own>
{
    type Step = Own;
}

/// A context of std's holders of one content, in which an alias has no other use for a lifetime.
pub trait Linear {}

impl<Audits> Linear for Before<Audits, Top> {}
impl<K: Linear> Linear for Below<Through<Std>, K> {}
impl<K: Linear> Linear for Below<Through<ReadOnly<Std>>, K> {}

impl<X, I, K> Rule<LifetimeOf<X, I>, K> for UnknownLifetime {
    type Step = UnknownLifetime;
}

pub struct Entering<Mode>(PhantomData<Mode>);

impl<X: Fields<Mode>, K, Mode> Rule<X, K> for Entering<Mode> {
    type Step = Under<Enter<Mode>, <X as Node>::Slots>;
}

pub struct SkippingChildless;

impl<X: Childless + ?Sized, K> Rule<X, K> for SkippingChildless {
    type Step = Skip;
}

pub struct Holding<H>(PhantomData<H>);

impl<X: ?Sized, K, H: Writes<X, Keys: Keys>> Rule<X, K> for Holding<H> {
    type Step = <H::Keys as Keys>::With<Content<H, X>>;
}

pub trait Keys {
    type With<S>;
}

impl Keys for () {
    type With<S> = S;
}

impl<K: ?Sized> Keys for PhantomData<K> {
    type With<S> = Both<Seal<K>, S>;
}

type Content<H, X> = Under<Through<H>, Slot<<H as Reads<X>>::Content>>;
type Seal<C> = Under<Sealed<C>, Slot<C>>;

impl<X: ?Sized, K, R: Rule<X, K>> Rule<X, K> for Foreign<R> {
    type Step = Foreign<R::Step>;
}

/// Stops after five nested foreign holders, since one may dereference or iterate to its own type.
pub struct Circling;

impl<X: ?Sized, K: WithinForeign<Next<Next<Next<Next<Next<Zero>>>>>>> Rule<X, K> for Circling {
    type Step = Skip;
}

/// A context with at least `N` foreign holders.
pub trait WithinForeign<N> {}

impl<K> WithinForeign<Zero> for K {}
impl<N, K: WithinForeign<N>> WithinForeign<Next<N>> for Foreign<K> {}
impl<N, Head, K: WithinForeign<Next<N>>> WithinForeign<Next<N>> for Below<Head, K> {}
impl<N, S, K: WithinForeign<Next<N>>> WithinForeign<Next<N>> for Before<S, K> {}
impl<N, S, K: WithinForeign<Next<N>>> WithinForeign<Next<N>> for After<S, K> {}

/// Skips the audit of a type argument if the rule `R` handles the whole type.
pub struct Trusting<R>(PhantomData<R>);

impl<F: ?Sized, A: ?Sized, const IS_STRICT: bool, K, R: Rule<F, K>>
    Rule<Argument<F, A, IS_STRICT>, K> for Trusting<R>
{
    type Step = Skip;
}

pub struct Auditing;

impl<F: ?Sized, A: ?Sized, const IS_STRICT: bool, K> Rule<Argument<F, A, IS_STRICT>, K>
    for Auditing
{
    type Step = Under<Audit<F, A, IS_STRICT>, Both<Slot<F>, Slot<A>>>;
}

/// For a collection that may not be iterated: asserts that its items hold no children.
pub struct Sealing<'i>(PhantomData<&'i ()>);

impl<'i, X: ?Sized + 'i, K> Rule<X, K> for Sealing<'i>
where
    &'i X: IntoIterator<Item: Borrowed>,
{
    type Step = <<&'i X as IntoIterator>::Item as Borrowed>::Seals;
}

pub trait Borrowed {
    type Seals;
}

impl<C: ?Sized> Borrowed for &C {
    type Seals = Seal<C>;
}

impl<K, C: ?Sized> Borrowed for (K, &C) {
    type Seals = Seal<C>;
}

impl<X: ?Sized, K> Rule<X, K> for Skip {
    type Step = Skip;
}

/// Std's types that are not holders of one content.
pub struct Known;

macro_rules! known {
    ($([$($generics:tt)*] $ty:ty => $step:ty;)*) => {$(
        impl<K, $($generics)*> Rule<$ty, K> for Known {
            type Step = $step;
        }
    )*};
}

known! {
    [C, E] Result<C, E> => Both<Content<Nth<0>, Result<C, E>>, Content<Nth<1>, Result<C, E>>>;
    [C: ?Sized] PhantomData<C> => Skip;
    [C: ?Sized] alloc::rc::Weak<C> => Skip;
    [C: ?Sized] alloc::sync::Weak<C> => Skip;
    [C: ?Sized] Cell<C> => Seal<C>;
    [C: ?Sized] RefCell<C> => Seal<C>;
    [C: ?Sized] UnsafeCell<C> => Seal<C>;
    [C] OnceCell<C> => Seal<C>;
}

#[cfg(feature = "std")]
known! {
    [C: ?Sized] std::sync::Mutex<C> => Seal<C>;
    [C: ?Sized] std::sync::RwLock<C> => Seal<C>;
    [C] std::sync::OnceLock<C> => Seal<C>;
}

macro_rules! tuple {
    ($(($at:tt $X:ident))+) => { known!([$($X),+] ($($X,)+) => tuple!(@parts $(($at $X))+);); };
    (@parts ($at:tt $X:ident)) => { Under<Through<Nth<$at>>, Slot<$X>> };
    (@parts $first:tt $($others:tt)+) => { Both<tuple!(@parts $first), tuple!(@parts $($others)+)> };
}

for_tuples!(tuple);
