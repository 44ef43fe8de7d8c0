//! Gives each generated closure its parameter types.
//!
//! A [`Ty`] is the environment Δ of the typing rules: it is threaded through the closures left to
//! right, so each is checked knowing the types that the earlier ones bound. The tree is put
//! together afterwards, in any shape, and so no type grows step by step.

use core::convert::Infallible;
use core::iter::Empty;

use crate::candidates::seek::Cursor;
use crate::candidates::{Pace, Pulled};
use crate::nodes::Either;
use crate::nodes::context::Mode;
use crate::nodes::wrap::{Enter, Pass};
use crate::typing::ty::{Ty, unknown};

#[inline]
pub fn either<L, R>(_: Ty<L>, _: Ty<R>) -> Ty<Either<L, R>> {
    unknown()
}

#[inline]
pub fn stage<In, Out, F: Fn(In, Mode<'_>) -> Option<Out>>(_: Ty<In>, stage: F) -> (F, Ty<Out>) {
    (stage, unknown())
}

#[inline]
pub fn accept<K, I: Iterator, Out, F>(_: Ty<(K, I)>, accept: F) -> (F, Ty<Out>)
where
    F: Fn(&K, I::Item, Mode<'_>) -> Option<Out>,
{
    (accept, unknown())
}

/// The type to give [`accept`] for candidates that no iterator yields.
type Candidates<K, Item> = Ty<(K, Empty<Item>)>;

#[inline]
pub fn seek<K, M, T, I: Iterator, N, G>(
    _: Ty<(K, Cursor<M, T, I, N>)>,
    seek: G,
) -> (G, Candidates<K, I::Item>)
where
    G: Fn(&K, &mut Cursor<M, T, I, N>, Pace) -> Pulled<I::Item>,
{
    (seek, unknown())
}

type Refuse<In> = Enter<fn(In, Mode<'_>) -> Option<Infallible>, Pass>;

/// Stands in for a clause that `#[cfg]` removed.
#[inline]
pub fn no_clause<In>(_: Ty<In>) -> (Refuse<In>, Ty<Infallible>) {
    ((|_, _| None, Pass), unknown())
}

/// `None`, in a form that clippy does not ask the user to replace with `?`.
#[inline]
pub fn fail<T>() -> Option<T> {
    None
}
