//! `!(_ ++ p : _) ++ q`: a gap with no `p` in it.
//!
//! Under an ordered matcher, each left part extends the previous one. So only the extension is
//! searched for `p`, and the first `p` rules out all later splits.

use core::cell::Cell;

use crate::nodes::context::Mode;
use crate::reading::sequence::Sequence;
use crate::steps::collections::Ordered;
use crate::traits::matcher::Matcher;
use crate::typing::probe::{General, Probe, Special, probe};
use crate::work::{self, Plan};

/// Whether the matcher is ordered, so that the first `p` rules out the later splits.
pub struct EndsAtFirst;

probe!([M, T] EndsAtFirst, (&M, &T), |_|
    if [M: Ordered + Matcher<T, View: Sequence>] => bool = true,
    else [] => bool = false);

/// The right part of the split whose left part was searched last.
pub struct Searching<X>(Cell<Option<X>>);

/// A clone starts empty, as it belongs to another entry into the choice point.
impl<X> Clone for Searching<X> {
    #[inline]
    fn clone(&self) -> Self {
        searching()
    }
}

#[inline]
pub fn searching<X>() -> Searching<X> {
    Searching(Cell::new(None))
}

/// The unsearched suffix of a split's left part. Breadth-first search continues after a `p`, and so
/// needs the whole left part.
pub struct Unsearched;

probe!([M, X: Clone] Unsearched, (&M, &Searching<X>, &X, &X, Mode<'_>), |(_, last, left, right, mode)|
    if [M: Ordered, X: Sequence] => X = match last.0.replace(Some(right.clone())) {
        Some(earlier) if work::acted_if(Plan::GapExtension, !mode.breadth_first) => earlier.before(right),
        _ => left.clone(),
    },
    else [] => X = left.clone());
