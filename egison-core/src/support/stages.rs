//! Gives each generated closure its parameter types.
//!
//! A [`Ty`] is the environment Δ of the typing rules: it is threaded through the closures left to
//! right, so each is checked knowing the types that the earlier ones bound. The tree is put
//! together afterwards, in any shape, and so no type grows step by step.

use core::convert::Infallible;
use core::iter::Empty;
use core::marker::PhantomData;

use super::{Compiled, Cursor};
use crate::nodes::{Either, Enter, Mode, Pace, Pass, Pulled, Ty};

#[inline]
pub fn unknown<T>() -> Ty<T> {
    Ty(PhantomData)
}

/// Never called. A clause list begins with `if false { break expected(root) }`, which tells rustc
/// the list's outer type; the `Clauses` bound on the place where it stands then fixes the
/// matcher's and the target's types.
///
/// A closure that takes the root would infer as well. But each lifetime in a closure's result is a
/// parameter to the borrow checker, whose time grows at least with the cube of their number.
pub fn expected<Types, G, N, Tree, Out, Body>(
    _: Ty<Types>,
) -> Compiled<Ty<Types>, G, N, Tree, Out, Body> {
    unreachable!("only type-checked")
}

/// Reports a value of the wrong type at the user's tokens, before it gets into an HList.
#[inline]
pub fn same_type<T>(_: &Ty<T>, value: T) -> T {
    value
}

#[inline]
pub fn unify<T>(first: Ty<T>, _: Ty<T>) -> Ty<T> {
    first
}

#[inline]
pub fn halves<A, B>(_: Ty<(A, B)>) -> (Ty<A>, Ty<B>) {
    (unknown(), unknown())
}

#[inline]
pub fn either<L, R>(_: Ty<L>, _: Ty<R>) -> Ty<Either<L, R>> {
    unknown()
}

#[inline]
pub fn narrow<In, Out, F: FnOnce(In) -> Out>(_: Ty<In>, narrow: F) -> (F, Ty<Out>) {
    (narrow, unknown())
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

#[inline]
pub fn body<In, R, F: FnMut(In) -> R>(_: Ty<In>, body: F) -> F {
    body
}

type Refuse<In> = Enter<fn(In, Mode<'_>) -> Option<Infallible>, Pass>;

/// Stands in for a clause that `#[cfg]` removed.
#[inline]
pub fn no_clause<In>(_: Ty<In>) -> (Refuse<In>, Ty<Infallible>) {
    ((|_, _| None, Pass), unknown())
}
