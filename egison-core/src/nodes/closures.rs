//! Gives each generated closure its parameter types.
//!
//! A [`Ty`] is the environment Δ of the typing rules: it is threaded through the closures left to
//! right, so each is checked knowing the types that the earlier ones bound. The tree is put
//! together afterwards, in any shape, and so no type grows step by step.

use core::convert::Infallible;
use core::iter::Empty;

use crate::candidates::filter::{Draw, FilterCursor};
use crate::candidates::index::Index;
use crate::candidates::keys::Key;
use crate::candidates::look_up::LookUpCursor;
use crate::candidates::{Drawn, Pace};
use crate::nodes::Either;
use crate::nodes::context::Mode;
use crate::nodes::wrap::{Enter, Pass};
use crate::traits::places::Gives;
use crate::typing::ty::{Ty, unknown};

/// What a generated closure gives, if its tests pass. It is no bare `Option`, so that a `?` or a
/// `return` hidden in a user's macro is a type error, and cannot fail the match in silence.
pub struct Passed<Out>(pub Option<Out>);

#[inline]
pub fn fail<Out>() -> Passed<Out> {
    Passed(None)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn passing<Out>(tests: impl FnOnce() -> Passed<Out>) -> Option<Out> {
    tests().0
}

#[inline]
pub fn either<L, R>(_: Ty<L>, _: Ty<R>) -> Ty<Either<L, R>> {
    unknown()
}

#[inline]
pub fn stage<In, Out, F: Fn(In, Mode<'_>) -> Passed<Out>>(_: Ty<In>, stage: F) -> (F, Ty<Out>) {
    (stage, unknown())
}

#[inline]
pub fn accept<K, I: Iterator, Out, F>(_: Ty<(K, I)>, accept: F) -> (F, Ty<Out>)
where
    F: Fn(&K, I::Item, Mode<'_>) -> Passed<Out>,
{
    (accept, unknown())
}

/// The type to give [`accept`] for candidates that no iterator yields.
type Candidates<K, Item> = Ty<(K, Empty<Item>)>;

#[inline]
pub fn looking_up<K, M, T, I: Iterator, F, G>(
    _: Ty<(K, LookUpCursor<M, T, I, F>)>,
    draw: G,
) -> (G, Candidates<K, I::Item>)
where
    G: Fn(&K, &mut LookUpCursor<M, T, I, F>, Pace) -> Drawn<I::Item>,
{
    (draw, unknown())
}

#[inline]
pub fn filtering<K, M, T, I: Iterator, W, G>(
    _: Ty<(K, FilterCursor<M, T, I, W>)>,
    draw: G,
) -> (G, Candidates<K, I::Item>)
where
    G: Fn(&K, &mut FilterCursor<M, T, I, W>, Draw<I::Item>) -> Drawn<I::Item>,
{
    (draw, unknown())
}

/// A cursor, with the type of its matcher's candidates.
pub trait Lists {
    type Listed;
}

impl<I: Iterator> Lists for I {
    type Listed = I::Item;
}

impl<M, T, I: Iterator, F> Lists for LookUpCursor<M, T, I, F> {
    type Listed = I::Item;
}

impl<M, T, I: Iterator, W> Lists for FilterCursor<M, T, I, W> {
    type Listed = I::Item;
}

/// Types the closure that sums up a key.
#[inline]
pub fn keyed<const LEVELS: usize, K, I: Lists, P: Gives<I::Listed>, G>(
    _: Ty<(K, I)>,
    _: Ty<P>,
    sum_up: G,
) -> (G, Ty<Index<P::Element, LEVELS>>)
where
    G: Fn(&K, Option<I::Listed>, &Key) -> Passed<()>,
{
    (sum_up, unknown())
}

type Refuse<In> = Enter<fn(In, Mode<'_>) -> Passed<Infallible>, Pass>;

/// Stands in for a clause that `#[cfg]` removed.
#[inline]
pub fn no_clause<In>(_: Ty<In>) -> (Refuse<In>, Ty<Infallible>) {
    ((|_, _| fail(), Pass), unknown())
}
