//! A *ladder* picks, at compile time, the first of many *ways* that serves.
//!
//! It is the general answer of a [probe](super::probe), so code that the special answer serves pays
//! nothing for it, and neither does a type that is not inferred yet. Each rung dereferences to the
//! next, and `.__egison_strategy()` stops at the first whose bounds hold.

use core::marker::PhantomData;
use core::ops::Deref;

use frunk_core::hlist::{HCons, HNil};

use crate::typing::ty::{Ty, unknown};

/// The way that changes nothing. It is also the last resort, so that its bounds give the error.
#[derive(Clone, Copy)]
pub struct Native;

impl Native {
    #[inline]
    pub fn __egison_strategy(self) -> Ty<Native> {
        unknown()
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
        unknown()
    }
}

impl<Strategy: Serves<Need>, Others, Need> Rung<Strategy>
    for Ladder<HCons<Strategy, Others>, Need>
{
}
impl<Need> Rung<Native> for Ladder<HNil, Need> {}

/// The list of `$strategy<A, B>` for each `A` and, within that, each `B`, followed by the list `$rest`.
macro_rules! strategies {
    ($strategy:ident [] $seconds:tt, $rest:ty) => { $rest };
    ($strategy:ident [$first:ty $(, $firsts:ty)*] [$($second:ty),*], $rest:ty) => {
        frunk_core::HList![$($strategy<$first, $second>,)* ...strategies!($strategy [$($firsts),*] [$($second),*], $rest)]
    };
}

pub(crate) use strategies;
