//! Steps of a pattern that matches a part of a collection.

use crate::matchers::dividing::Starts;

/// The start piece as a choice with one candidate, which stands for each start in turn.
#[inline]
pub fn starting<M: Starts<P>, P>(
    piece: P,
    clause: usize,
    _: &M,
) -> impl Iterator<Item = P> + use<M, P> {
    M::may_match(&piece, clause).then_some(piece).into_iter()
}

#[inline]
pub fn untried<M: Starts<P>, P>(
    _: M,
    piece: P,
    site: usize,
) -> impl Iterator<Item = (M::Element, M::Rest)> {
    M::untried(piece, site)
}

#[inline]
pub fn window<M: Starts<P, View = P>, P>(piece: P, rest: &P, _: &M) -> P {
    M::part(piece, rest)
}

#[inline]
pub fn evaluate<R>(body: impl FnOnce() -> R) -> R {
    body()
}
