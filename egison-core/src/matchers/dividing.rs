//! How the built-in matchers enumerate the disjoint parts of a collection, as for `find_all!`.
//!
//! Each search starts at a *piece* of the collection, and returns the rest that its pattern left.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use crate::matchers::list::{List, SortedList};
use crate::matchers::scalar::Eql;
use crate::matchers::unordered::{HashMultiset, Multiset};
use crate::reading::holes::{Hole, Holes, Mask};
use crate::reading::sequence::Sequence;
use crate::reading::source::{Finite, Source};
use crate::reading::tombstoned::Tombstoned;
use crate::targets::collections::{IntoBag, IntoSequence};
use crate::views::bag::Bag;

#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` cannot find parts of `{T}`",
    label = "this needs `List`, `SortedList`, `Multiset`, `HashMultiset` or `Eql`, and a reference to a collection"
)]
pub trait Divides<T> {
    type Matcher: Clone;
    type Scan: Scan;
    fn divide(self, target: T) -> (Self::Matcher, Self::Scan);
}

#[diagnostic::on_unimplemented(
    message = "`find_all!` cannot find parts of `{T}` under `{Self}`",
    label = "this needs an ordered matcher, such as `List(Eql)`, and a reference to a sequence or text",
    note = "the parts of a bag have no ranges: use `match_all`, or `take_first!` in a loop"
)]
pub trait DividesInOrder<T>: Divides<T> {}

pub trait Scan {
    type Piece: Clone;
    type Rest;
    /// A part's location in the base collection.
    type Location;

    /// The base collection and the next piece to search, unless no part can follow.
    fn pieces(&self) -> Option<(Self::Piece, Self::Piece)>;

    /// Moves on after a piece at which no part starts.
    fn pass(&mut self) -> Option<()>;

    fn take(&mut self, rest: Self::Rest) -> Self::Location;
}

/// Scans each suffix of a sequence in turn.
pub struct Windows<S> {
    base: S,
    suffix: S,
    /// The suffix after the last part, and its offset.
    resumed: (S, usize),
}

impl<S: Sequence> Scan for Windows<S> {
    type Piece = S;
    type Rest = S;
    type Location = Range<usize>;

    #[inline]
    fn pieces(&self) -> Option<(S, S)> {
        self.suffix.split_first().map(|_| (self.base.clone(), self.suffix.clone()))
    }

    #[inline]
    fn pass(&mut self) -> Option<()> {
        self.suffix.pop_first().map(drop)
    }

    #[inline]
    fn take(&mut self, rest: S) -> Range<usize> {
        let start = self.resumed.1 + self.resumed.0.distance_to(&self.suffix);
        let end = start + self.suffix.distance_to(&rest);
        (self.resumed, self.suffix) = ((rest.clone(), end), rest);
        start..end
    }
}

/// Scans a bag repeatedly, tombstoning each part that is found.
pub struct SubBags<S: Source> {
    left: Tombstoned<S>,
    rows: Vec<usize>,
}

/// The location of a bag's part. It is empty, since the tombstones record all parts.
pub struct Scattered;

impl<S: Finite> SubBags<S> {
    pub fn taken(self) -> Vec<bool> {
        (0..self.left.row_count(&[])).map(|row| self.left.state().is_removed(row)).collect()
    }
}

impl<S: Finite> Scan for SubBags<S> {
    type Piece = Bag<Tombstoned<S>, ()>;
    type Rest = Bag<Tombstoned<S>>;
    type Location = Scattered;

    #[inline]
    fn pieces(&self) -> Option<(Self::Piece, Self::Piece)> {
        let bag = Bag::of((self.left.clone(), ()));
        (!bag.is_nil()).then(|| (bag.clone(), bag))
    }

    #[inline]
    fn pass(&mut self) -> Option<()> {
        None
    }

    fn take(&mut self, rest: Self::Rest) -> Scattered {
        rest.holes.list(&mut self.rows);
        self.rows.drain(..).for_each(|row| self.left.state().remove(row));
        Scattered
    }
}

/// The matcher's operations at the piece `P` where a pattern for a part starts.
pub trait Starts<P> {
    type Element;
    type Rest;
    type View;

    /// Whether the clause of this number may match.
    #[inline]
    fn may_match(_: &P, _clause: usize) -> bool {
        true
    }

    /// The candidates of the pattern's first `:`, except those tried by earlier searches.
    fn untried(piece: P, site: usize) -> impl Iterator<Item = (Self::Element, Self::Rest)>;

    /// The part itself: `piece` minus `rest`.
    fn part(piece: Self::View, rest: &Self::View) -> Self::View;
}

macro_rules! ordered {
    ($($matcher:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Clone, T: IntoSequence> Divides<T> for $matcher<M> {
            type Matcher = Self;
            type Scan = Windows<T::Sequence>;

            #[inline]
            fn divide(self, target: T) -> (Self, Self::Scan) {
                let base = target.into_sequence();
                (self, Windows { suffix: base.clone(), resumed: (base.clone(), 0), base })
            }
        }

        #[diagnostic::do_not_recommend]
        impl<M: Clone, T: IntoSequence> DividesInOrder<T> for $matcher<M> {}

        impl<M, S: Sequence> Starts<S> for $matcher<M> {
            type Element = S::Element;
            type Rest = S;
            type View = S;

            #[inline]
            fn untried(piece: S, _: usize) -> impl Iterator<Item = (S::Element, S)> {
                piece.split_first().into_iter()
            }

            #[inline]
            fn part(piece: S, rest: &S) -> S {
                piece.before(rest)
            }
        }
    )*};
}

ordered!(List, SortedList);

#[diagnostic::do_not_recommend]
impl<M: Clone, T: IntoBag<Source: Finite, Holes = ()>> Divides<T> for Multiset<M> {
    type Matcher = Self;
    type Scan = SubBags<T::Source>;

    fn divide(self, target: T) -> (Self, Self::Scan) {
        (self, SubBags { left: Tombstoned::new(target.into_bag().source), rows: Vec::new() })
    }
}

/// A search's own indices persist from part to part, so the view's index would add nothing.
#[diagnostic::do_not_recommend]
impl<T: IntoBag<Source: Finite, Holes = ()>> Divides<T> for HashMultiset {
    type Matcher = Multiset<Eql>;
    type Scan = SubBags<T::Source>;

    fn divide(self, target: T) -> (Multiset<Eql>, Self::Scan) {
        Multiset(Eql).divide(target)
    }
}

impl<M, S: Finite, H> Starts<Bag<Tombstoned<S>, H>> for Multiset<M> {
    type Element = S::Element;
    type Rest = Bag<Tombstoned<S>, Hole<()>>;
    type View = Bag<Tombstoned<S>>;

    #[inline]
    fn may_match(piece: &Bag<Tombstoned<S>, H>, clause: usize) -> bool {
        piece.source.state().turn_to(clause)
    }

    #[inline]
    fn untried(
        Bag { mut source, .. }: Bag<Tombstoned<S>, H>,
        site: usize,
    ) -> impl Iterator<Item = (S::Element, Self::Rest)> {
        let mut cursor = source.cursor(&());
        iter::from_fn(move || {
            cursor.0 = source.state().mark(site);
            let (row, element) = source.advance(&mut cursor, &())?;
            source.state().set_mark(site, cursor.0);
            Some((element, Bag::of((source.clone(), Hole(row, ())))))
        })
    }

    fn part(piece: Self::View, rest: &Self::View) -> Self::View {
        let mut rows = Vec::new();
        rest.holes.list(&mut rows);
        rows.retain(|row| !piece.holes.contains(*row));
        Bag::of((piece.source, Mask::keeping(rows.into_iter(), None)))
    }
}
