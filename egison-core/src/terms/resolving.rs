//! Finds a field's step from its type, while rustc checks the derive's output.
//!
//! No trait can say "enter this if it is a node, and else skip it". Autoderef specialisation can, but
//! for one type per method call. So this is a machine at the type level, which the derive drives with
//! a chain of calls. Its state is a zipper over a step with [`Slot`]s in it, and each call fills the
//! first slot by the first [`Rule`] that applies:
//!
//! ```text
//! Slot<Vec<(u8, Kind)>>
//! Through<Std>(Slot<(u8, Kind)>)
//! Through<Std>(Both(Through<Nth<0>>(Slot<u8>), Through<Nth<1>>(Slot<Kind>)))
//! Through<Std>(Both(Through<Nth<0>>(Skip), Through<Nth<1>>(Slot<Kind>)))
//! Through<Std>(Both(Through<Nth<0>>(Skip), Through<Nth<1>>(Enter)))
//! ```

use core::cell::{Cell, OnceCell, RefCell, UnsafeCell};
use core::marker::PhantomData;
use core::ops::Deref;

use frunk_core::HList;
use frunk_core::hlist::HCons;

use crate::terms::holders::{
    Items, Nth, Pointee, ReadOnly, Reads, Refilled, Std, Values, Writes, for_tuples,
};
use crate::terms::nodes::{Bounded, Fields, Node, Plain};
use crate::terms::steps::{Audit, Both, Enter, Sealed, Skip, Through, Under, UnknownLifetime, Var};
use crate::typing::ty::{Ty, unknown};

/// A step through `X` that is yet to be found.
pub struct Slot<X: ?Sized>(PhantomData<X>);

/// In a slot: the lifetime argument at `I` of the node `X`. `I` is [`Only`] if it has no other.
pub struct LifetimeOf<X: ?Sized, I>(PhantomData<I>, PhantomData<X>);
pub struct Only;

/// In a slot: the check of a type `F` that the field spells with the argument `A`.
pub struct Argument<F: ?Sized, A: ?Sized, const IS_STRICT: bool>(PhantomData<F>, PhantomData<A>);

/// What to put in a slot for `X`, whose context in the zipper is `K`.
pub trait Rule<X: ?Sized, K> {
    type Step;
}

/// The rules for every field. The derive puts its own before them, and picks the `Last`.
pub type Rules<Last> = HList![
    Entering<Bounded>,
    Entering<Plain>,
    Known,
    Holding<Std>,
    Holding<ReadOnly<Std>>,
    Trusting<Entering<Plain>>,
    Trusting<Known>,
    Trusting<Holding<ReadOnly<Std>>>,
    Auditing,
    Holding<Pointee>,
    ...Last
];

/// The last rules. They need `for<'i> &'i X: IntoIterator`, which an impl with a bound like `T: 'i`
/// meets only for `'static` types. Rule selection ignores lifetimes, so the derive must decide.
pub type Iterating<'i> = HList![
    Holding<Items>,
    Holding<Refilled>,
    Holding<Values>,
    Holding<ReadOnly<Items>>,
    Holding<ReadOnly<Values>>,
    ...NotIterating<'i>
];

pub type NotIterating<'i> = HList![Holding<ReadOnly<Pointee>>, Sealing<'i>, Skip];

/// The step `S` for exactly the type `X`.
pub struct Is<X: ?Sized, S>(PhantomData<S>, PhantomData<X>);

impl<X: ?Sized, K, S> Rule<X, K> for Is<X, S> {
    type Step = S;
}

/// The lifetime `Own` for a node that is all that the field holds.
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

/// Passes an argument of a type that the rule `R` sees all of.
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

/// For a collection that may not be iterated: what it holds must be no child.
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

/// The contexts: the whole step, the inside of a head, and the two sides of a `Both`.
pub struct Top;
pub struct Below<Head, K>(PhantomData<(Head, K)>);
pub struct Before<Second, K>(PhantomData<(Second, K)>);
pub struct After<First, K>(PhantomData<(First, K)>);

/// The state at a slot for `X`. It dereferences to the same with one `Untried` rule less.
pub struct Focus<All, Untried, X: ?Sized, K>(PhantomData<(All, Untried, K)>, PhantomData<X>);

/// The state with no slot left.
pub struct Done<S>(PhantomData<S>);

/// Moves down to a step's first slot, or else on to the next in `K`.
pub trait Descend<All, K> {
    type State;
}

impl<All, K, X: ?Sized> Descend<All, K> for Slot<X> {
    type State = Focus<All, All, X, K>;
}

impl<All, K, Head, S: Descend<All, Below<Head, K>>> Descend<All, K> for Under<Head, S> {
    type State = S::State;
}

impl<All, K, A: Descend<All, Before<B, K>>, B> Descend<All, K> for Both<A, B> {
    type State = A::State;
}

impl<All, K: Ascend<All, Self>> Descend<All, K> for Skip {
    type State = K::State;
}

impl<All, K: Ascend<All, Self>> Descend<All, K> for UnknownLifetime {
    type State = K::State;
}

impl<All, K: Ascend<All, Self>, I> Descend<All, K> for Var<I> {
    type State = K::State;
}

/// Puts the finished step `S` in a context, and moves on to the next slot.
pub trait Ascend<All, S> {
    type State;
}

impl<All, S> Ascend<All, S> for Top {
    type State = Done<S>;
}

impl<All, S, Head, K: Ascend<All, Under<Head, S>>> Ascend<All, S> for Below<Head, K> {
    type State = K::State;
}

impl<All, S, B: Descend<All, After<S, K>>, K> Ascend<All, S> for Before<B, K> {
    type State = B::State;
}

impl<All, S, A, K: Ascend<All, Both<A, S>>> Ascend<All, S> for After<A, K> {
    type State = K::State;
}

impl<All, R, Others, X: ?Sized, K> Deref for Focus<All, HCons<R, Others>, X, K> {
    type Target = Focus<All, Others, X, K>;

    fn deref(&self) -> &Self::Target {
        &Focus(PhantomData, PhantomData)
    }
}

pub trait Advance {
    type State;

    fn __egison_advance(&self) -> Self::State {
        unreachable!("the machine is only type-checked")
    }
}

impl<All, R: Rule<X, K>, Others, X: ?Sized, K> Advance for Focus<All, HCons<R, Others>, X, K>
where
    R::Step: Descend<All, K>,
{
    type State = <R::Step as Descend<All, K>>::State;
}

impl<S> Done<S> {
    pub fn __egison_advance(self) -> Self {
        self
    }
}

/// The step of a state. Slots that the calls did not suffice for are skipped.
pub trait Finish {
    type Step;
}

impl<S> Finish for Done<S> {
    type Step = S;
}

impl<All, X: ?Sized, K: Ascend<All, Skip, State: Finish>> Finish for Focus<All, All, X, K> {
    type Step = <K::State as Finish>::Step;
}

/// The first state for the step `S`.
pub fn resolve<S: Descend<All, Top>, All>() -> S::State {
    unreachable!("the machine is only type-checked")
}

/// The step that a chain of calls ends with.
#[inline]
pub fn resolved<State: Finish>(_: impl FnOnce() -> State) -> Ty<State::Step> {
    unknown()
}
