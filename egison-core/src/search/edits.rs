//! `take_first!` and `replace_all!`.
//!
//! They finish searching before they mutate, so a panic in the user's code leaves the collection
//! intact.

use alloc::vec::Vec;
use core::ops::Range;

use crate::matchers::dividing::{Scan, Scattered, SubBags, Windows};
use crate::reading::sequence::Sequence;
use crate::reading::source::Finite;
use crate::search::parts::Parts;
use crate::targets::editable::{Editable, Splice};

/// A scan whose parts can be removed from the collection afterwards.
pub trait Cuts: Scan {
    /// The record of one part, kept until the search ends.
    type Cut;
    /// The record of all parts. It must not borrow the collection.
    type Changes: Changes;

    fn cut(location: Self::Location, items: usize) -> Self::Cut;
    fn changes(self, cuts: Vec<Self::Cut>) -> Self::Changes;
}

pub trait Changes {
    /// Moves the single part out, if one was found.
    fn take_from<C: Editable>(self, collection: &mut C) -> Option<C::Items>;

    /// Replaces the parts by `items`, and returns the number of parts.
    fn replace_in<C: Editable>(self, collection: &mut C, items: C::Items) -> usize;
}

impl<S: Sequence> Cuts for Windows<S> {
    type Cut = Splice;
    type Changes = Vec<Splice>;

    #[inline]
    fn cut(part: Range<usize>, items: usize) -> Splice {
        Splice { part, items }
    }

    fn changes(self, splices: Vec<Splice>) -> Vec<Splice> {
        splices
    }
}

impl Changes for Vec<Splice> {
    fn take_from<C: Editable>(mut self, collection: &mut C) -> Option<C::Items> {
        Some(collection.take_range(self.pop()?.part))
    }

    fn replace_in<C: Editable>(self, collection: &mut C, items: C::Items) -> usize {
        if !self.is_empty() {
            collection.splice_all(&self, items);
        }
        self.len()
    }
}

pub struct Taken {
    parts: usize,
    /// Indexed by row id.
    is_taken: Vec<bool>,
}

impl<S: Finite> Cuts for SubBags<S> {
    type Cut = ();
    type Changes = Taken;

    fn cut(_: Scattered, _: usize) {}

    fn changes(self, cuts: Vec<()>) -> Taken {
        Taken { parts: cuts.len(), is_taken: self.taken() }
    }
}

impl Changes for Taken {
    fn take_from<C: Editable>(self, collection: &mut C) -> Option<C::Items> {
        (self.parts > 0).then(|| collection.take_each(&self.is_taken))
    }

    fn replace_in<C: Editable>(self, collection: &mut C, items: C::Items) -> usize {
        let parts = self.parts;
        self.take_from(collection);
        collection.append_items(items);
        parts
    }
}

/// Finds at most `most` parts. Each clause's result is the length of the part's replacement.
#[inline]
pub fn changes<M, S: Cuts, Tree, Found, Body>(
    mut parts: Parts<M, S, Tree, Found, Body>,
    most: usize,
) -> S::Changes
where
    Parts<M, S, Tree, Found, Body>: Iterator<Item = (S::Location, usize)>,
{
    let mut cuts = Vec::new();
    while cuts.len() < most
        && let Some((location, items)) = parts.next()
    {
        cuts.push(S::cut(location, items));
    }
    parts.scan.changes(cuts)
}
