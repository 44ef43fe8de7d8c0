//! Autoderef specialisation: a *ladder* selects, at compile time, the first strategy that applies.
//!
//! Each rung dereferences to the next, and method resolution of `.__egison_strategy()` stops at the
//! first whose bounds hold. A ladder is the general answer of a [probe](super::probe), so it costs
//! no compile time where the special answer applies, or where a type is not inferred yet.

use core::marker::PhantomData;
use core::ops::Deref;

use frunk_core::hlist::{HCons, HNil};

use crate::typing::ty::Ty;

/// The identity strategy. It is also the last resort, so that its bounds produce the error.
#[derive(Clone, Copy)]
pub struct Native;

impl Native {
    #[inline]
    pub fn __egison_strategy(self) -> Ty<Native> {
        Ty::UNKNOWN
    }
}

pub trait Serves<Need> {}

pub struct Ladder<Strategies, Need>(PhantomData<(Strategies, Need)>);

#[inline]
pub fn ladder<Strategies, Need>() -> Ladder<Strategies, Need> {
    Ladder(PhantomData)
}

impl<Strategy, Others, Need> Deref for Ladder<HCons<Strategy, Others>, Need> {
    type Target = Ladder<Others, Need>;

    #[inline]
    fn deref(&self) -> &Ladder<Others, Need> {
        &Ladder(PhantomData)
    }
}

pub trait Rung<Strategy> {
    #[inline]
    fn __egison_strategy(&self) -> Ty<Strategy> {
        Ty::UNKNOWN
    }
}

impl<Strategy: Serves<Need>, Others, Need> Rung<Strategy>
    for Ladder<HCons<Strategy, Others>, Need>
{
}
impl<Need> Rung<Native> for Ladder<HNil, Need> {}

/// The type list of `$strategy<A, B>` for each `A` and then each `B`, followed by `$rest`.
macro_rules! strategies {
    ($strategy:ident [] $seconds:tt, $rest:ty) => { $rest };
    ($strategy:ident [$first:ty $(, $firsts:ty)*] [$($second:ty),*], $rest:ty) => {
        frunk_core::HList![$($strategy<$first, $second>,)* ...strategies!($strategy [$($firsts),*] [$($second),*], $rest)]
    };
}

pub(crate) use strategies;
