//! Gives each generated closure its parameter types.
//!
//! A [`Ty`] is the environment Δ of the typing rules: it is threaded through the closures left to
//! right, so each is checked knowing the types that the earlier ones bound. The tree is put
//! together afterwards, in any shape, and so no type grows step by step.

use core::convert::Infallible;
use core::iter::Empty;

use crate::candidates::Drawn;
use crate::candidates::hash_join::Index;
use crate::candidates::keys::Key;
use crate::candidates::seek::{Draw, SeekCursor};
use crate::nodes::Either;
use crate::nodes::context::Mode;
use crate::nodes::wrap::{Enter, Pass};
use crate::signals::Passed;
use crate::traits::rows::RowsOf;
use crate::typing::signature::Signed;
use crate::typing::ty::Ty;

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
    Ty::UNKNOWN
}

type Stage<In, Out> = dyn Fn(In, Mode<'_>) -> Passed<Out>;
type Accept<K, C, Out> = dyn Fn(&K, C, Mode<'_>) -> Passed<Out>;
type Drawing<K, M, T, I, W, C> = dyn Fn(&K, &mut SeekCursor<M, T, I, W>, Draw<C>) -> Drawn<C>;
type Hashing<K, C> = dyn Fn(&K, Option<C>, &Key) -> Passed<()>;

#[inline]
pub fn stage<In, Out, F: Fn(In, Mode<'_>) -> Passed<Out>>(
    _: Ty<In>,
    stage: Signed<Stage<In, Out>, F>,
) -> (F, Ty<Out>) {
    (stage.0, Ty::UNKNOWN)
}

#[inline]
pub fn accept<K, C, I: Iterator<Item = C>, Out, F>(
    _: Ty<(K, I)>,
    accept: Signed<Accept<K, C, Out>, F>,
) -> (F, Ty<Out>)
where
    F: Fn(&K, C, Mode<'_>) -> Passed<Out>,
{
    (accept.0, Ty::UNKNOWN)
}

/// The type to give [`accept`] for candidates that no iterator yields.
type Candidates<K, Item> = Ty<(K, Empty<Item>)>;

#[inline]
pub fn seeking<K, M, T, C, I: Iterator<Item = C>, W, G>(
    _: Ty<(K, SeekCursor<M, T, I, W>)>,
    draw: Signed<Drawing<K, M, T, I, W, C>, G>,
) -> (G, Candidates<K, C>)
where
    G: Fn(&K, &mut SeekCursor<M, T, I, W>, Draw<C>) -> Drawn<C>,
{
    (draw.0, Ty::UNKNOWN)
}

/// Splits the input of a choice point with an index into that of the path below it, and its rows.
#[inline]
pub fn without_rows<K, I, R>(_: Ty<(K, (I, R))>) -> (Ty<(K, I)>, Ty<R>) {
    (Ty::UNKNOWN, Ty::UNKNOWN)
}

/// Types a key closure, given the type that [`accept`] gets. Returns it with the type of its index.
#[inline]
pub fn keyed<K, C, I: Iterator<Item = C>, R: RowsOf<C>, G>(
    _: Ty<(K, I)>,
    _: Ty<R>,
    key: Signed<Hashing<K, C>, G>,
) -> (G, Ty<Index<R::Element>>)
where
    G: Fn(&K, Option<C>, &Key) -> Passed<()>,
{
    (key.0, Ty::UNKNOWN)
}

type Refuse<In> = Enter<fn(In, Mode<'_>) -> Passed<Infallible>, Pass>;

/// Stands in for a clause that `#[cfg]` removed.
#[inline]
pub fn no_clause<In>(_: Ty<In>) -> (Refuse<In>, Ty<Infallible>) {
    ((|_, _| fail(), Pass), Ty::UNKNOWN)
}
