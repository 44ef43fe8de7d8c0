//! What the pattern for a part of a collection calls.

use crate::matchers::dividing::Starts;

/// The one candidate of the choice that stands for each start in turn.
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
