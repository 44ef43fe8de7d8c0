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

use core::marker::PhantomData;
use core::ops::Deref;

use crate::terms::steps::{Both, Skip, Under, UnknownLifetime, Unresolved, Var};
use crate::typing::ty::{Ty, unknown};

/// The step to put in a slot for `X`, whose context in the zipper is `K`.
pub trait Rule<X: ?Sized, K> {
    type Step;
}

/// A list of rules, in order of priority.
pub trait Rules {
    type First;
    type Others;
}

impl<First, Others> Rules for (First, Others) {
    type First = First;
    type Others = Others;
}

/// An unresolved step through `X`.
pub struct Slot<X: ?Sized>(PhantomData<X>);

/// The step `S`, marked for the rules as being within another crate's holder.
pub struct Foreign<S>(PhantomData<S>);

/// The contexts: the whole step, the inside of a head, the two sides of a `Both`, and `Foreign<K>`.
pub struct Top;
pub struct Below<Head, K>(PhantomData<(Head, K)>);
pub struct Before<Second, K>(PhantomData<(Second, K)>);
pub struct After<First, K>(PhantomData<(First, K)>);

/// The state at a slot for `X`. It dereferences to itself minus the first `Untried` rule.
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

impl<All, K, S: Descend<All, Foreign<K>>> Descend<All, K> for Foreign<S> {
    type State = S::State;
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

impl<All, S, K: Ascend<All, S>> Ascend<All, S> for Foreign<K> {
    type State = K::State;
}

impl<All, L: Rules, X: ?Sized, K> Deref for Focus<All, L, X, K> {
    type Target = Focus<All, L::Others, X, K>;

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

impl<All, L: Rules<First: Rule<X, K, Step = S>>, X: ?Sized, K, S: Descend<All, K>> Advance
    for Focus<All, L, X, K>
{
    type State = S::State;
}

impl<S> Done<S> {
    pub fn __egison_advance(self) -> Self {
        self
    }
}

/// The step of a final state. Slots that the chain of calls did not reach stay unresolved.
pub trait Finish {
    type Step;
}

impl<S> Finish for Done<S> {
    type Step = S;
}

impl<All, X: ?Sized, K: Ascend<All, Unresolved, State: Finish>> Finish for Focus<All, All, X, K> {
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
