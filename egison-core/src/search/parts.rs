//! Finds successive parts of a collection.
//!
//! All the searches use one tree, so they share its indices and failure memos.

use core::fmt;
use core::iter::FusedIterator;

use frunk_core::{HList, hlist};

use crate::matchers::dividing::{Divides, DividesInOrder, Scan};
use crate::matchers::scalar::Eql;
use crate::nodes::Pattern;
use crate::nodes::context::{Context, Unlimited};
use crate::search::clauses::Clauses;
use crate::signals::Clock;
use crate::typing::exclusive::Exclusive;
use crate::typing::ty::{Ty, unknown};

/// The target of a part's clauses: the matcher, the base collection, and the start piece.
pub type Start<M, S> = (M, <S as Scan>::Piece, <S as Scan>::Piece);

/// Yields each part's location with its clause's result.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Parts<M, S, Tree, Found, Body> {
    matcher: M,
    pub(crate) scan: S,
    has_ended: bool,
    tree: Exclusive<Tree>,
    body: Body,
    clock: Clock,
    _found: Ty<Found>,
}

#[inline]
pub fn divide<M: Divides<T>, T>((matcher, target): (M, T)) -> (M::Matcher, M::Scan) {
    matcher.divide(target)
}

#[inline]
pub fn divide_in_order<M: DividesInOrder<T>, T>(
    (matcher, target): (M, T),
) -> (M::Matcher, M::Scan) {
    matcher.divide(target)
}

#[inline]
pub fn parts<M, S: Scan, C: Clauses<Eql, Start<M, S>>>(
    (matcher, scan): (M, S),
    clauses: C,
) -> Parts<M, S, C::Tree, C::Found, C::Body> {
    let (tree, body) = clauses.into_tree();
    let (tree, clock) = (Exclusive::new(tree), Clock::default());
    Parts { matcher, scan, has_ended: false, tree, body, clock, _found: unknown() }
}

impl<M: Clone, S: Scan, Tree, Found, Body, R> Iterator for Parts<M, S, Tree, Found, Body>
where
    Tree: Pattern<HList![Start<M, S>], Found>,
    Body: FnMut(Found) -> (S::Rest, R),
{
    type Item = (S::Location, R);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        if core::mem::replace(&mut self.has_ended, true) {
            return None;
        }
        let mut cx = Unlimited::default();
        cx.signals().clock.set(self.clock);
        loop {
            let (base, piece) = self.scan.pieces()?;
            let start = hlist![(self.matcher.clone(), base, piece)];
            if let Some(found) = self.tree.get_mut().first(start, &mut cx) {
                cx.signals().count_result();
                (self.clock, self.has_ended) = (cx.signals().clock.get(), false);
                let (rest, result) = (self.body)(found);
                return Some((self.scan.take(rest), result));
            }
            self.scan.pass()?;
        }
    }
}

impl<M, S, Tree, Found, Body> FusedIterator for Parts<M, S, Tree, Found, Body> where Self: Iterator {}

impl<M, S, Tree, Found, Body> fmt::Debug for Parts<M, S, Tree, Found, Body> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parts").finish_non_exhaustive()
    }
}
