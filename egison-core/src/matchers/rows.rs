//! The built-in matchers' candidates, by row id.
//!
//! `PAIRS` says whether a candidate is a pair, as for `p : q` and `p ++ q`, or only the half that
//! `p : _` and `_ ++ q` read.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use crate::matchers::list::List;
use crate::matchers::unordered::{
    HashMultiset, Keeps, Map, Multiset, Removes, Set, Taking, hashed_bag,
};
use crate::reading::holes::Holes;
use crate::reading::sequence::Sequence;
use crate::reading::source::Source;
use crate::targets::collections::{IntoBag, IntoSequence};
use crate::traits::rows::{Deleted, Identity, Rows, RowsOf};
use crate::traits::size::{JoinBounds, Size};
use crate::views::bag::Bag;

/// A matcher under which the candidates of `p : q` have row ids.
pub trait NumbersElements<T, const PAIRS: bool> {
    type Rows;
    fn rows(target: T) -> Self::Rows;
}

/// Such a matcher that has no look-up of its own for `#v : q` in every target.
pub trait ScansForValues {}

impl<M> ScansForValues for Multiset<M> {}
impl<M> ScansForValues for Set<M> {}
impl<M> ScansForValues for Map<M> {}

/// A matcher under which the splits of `_ ++ p : q` have row ids. `T` was cut from an `Origin`.
pub trait NumbersSplits<T, Origin, const PAIRS: bool> {
    type Rows;
    fn rows(target: T, origin: Origin, bounds: JoinBounds) -> Self::Rows;
}

/// `K` is the matcher's [`Taking`].
pub struct BagRows<S, H, K, const PAIRS: bool>(Bag<S, H>, PhantomData<K>);

impl<S: Clone, H: Clone, K, const PAIRS: bool> Clone for BagRows<S, H, K, PAIRS> {
    #[inline]
    fn clone(&self) -> Self {
        BagRows(self.0.clone(), PhantomData)
    }
}

macro_rules! numbers_elements {
    ($([$($M:ident)?] $matcher:ty: $source:ty = $make_bag:path, $taking:ty;)*) => {$(
        impl<T: IntoBag, $($M,)? const PAIRS: bool> NumbersElements<T, PAIRS> for $matcher {
            type Rows = BagRows<$source, T::Holes, $taking, PAIRS>;

            #[inline]
            fn rows(target: T) -> Self::Rows {
                BagRows($make_bag(target), PhantomData)
            }
        }
    )*};
}

numbers_elements! {
    [M] Multiset<M>: T::Source = IntoBag::into_bag, Removes;
    [M] Set<M>: T::Source = IntoBag::into_bag, Keeps;
    [M] Map<M>: T::Source = IntoBag::into_bag, Removes;
    [] HashMultiset: <T::Source as Source>::Hashed = hashed_bag, Removes;
}

impl<S: Source, H: Holes, K, const PAIRS: bool> BagRows<S, H, K, PAIRS> {
    /// The element at `row` and its id, unless it has been taken.
    #[inline]
    fn present(&self, directory: &[S::Element], row: usize) -> Option<(usize, S::Element)> {
        let (id, element) = self.0.source.at(directory, row)?;
        let is_deleted = self.0.source.tombstones().is_some_and(|it| it.is_removed(row));
        if is_deleted || self.0.holes.contains(id) { None } else { Some((id, element)) }
    }
}

impl<S: Source, H: Holes, K, const PAIRS: bool> Rows for BagRows<S, H, K, PAIRS> {
    type Element = S::Element;

    #[inline]
    fn base(&self) -> Option<(Identity, usize)> {
        self.0.source.identity().zip(self.0.source.base_size().max)
    }

    fn directory(&self) -> Vec<S::Element> {
        self.0.source.directory()
    }

    #[inline]
    fn span(&self, directory: &[S::Element]) -> Range<usize> {
        0..self.0.source.row_count(directory)
    }

    #[inline]
    fn deleted(&self) -> Option<&dyn Deleted> {
        Some(self.0.source.tombstones()?)
    }

    #[inline]
    fn next_present(&self, row: usize) -> usize {
        if let Some(tombstones) = self.0.source.tombstones() {
            return tombstones.next_present(row);
        }
        if S::DENSE && !H::FEW { self.0.holes.next_free(row) } else { row }
    }
}

impl<S: Source, H: Holes, K, Left> RowsOf<(S::Element, Bag<S, Left>)> for BagRows<S, H, K, true>
where
    K: Taking<Holes<H> = Left>,
{
    #[inline]
    fn candidate(
        &self,
        directory: &[S::Element],
        _: &Range<usize>,
        row: usize,
    ) -> Option<(S::Element, Bag<S, Left>)> {
        let (id, element) = self.present(directory, row)?;
        Some((element, K::rest(&self.0.source, &self.0.holes, id)))
    }

    #[inline]
    fn sample(&self, directory: &[S::Element], row: usize) -> Option<(S::Element, Bag<S, Left>)> {
        let (id, element) = self.0.source.at(directory, row)?;
        Some((element, K::rest(&self.0.source, &self.0.holes, id)))
    }
}

impl<S: Source, H: Holes, K> RowsOf<S::Element> for BagRows<S, H, K, false> {
    #[inline]
    fn candidate(&self, all: &[S::Element], _: &Range<usize>, row: usize) -> Option<S::Element> {
        Some(self.present(all, row)?.1)
    }

    #[inline]
    fn sample(&self, directory: &[S::Element], row: usize) -> Option<S::Element> {
        Some(self.0.source.at(directory, row)?.1)
    }
}

/// A split's row id is that of its right part's first element.
#[derive(Clone)]
pub struct SplitRows<S, const PAIRS: bool> {
    piece: S,
    base: S,
    /// The fewest elements of the left part and of the right.
    least: [usize; 2],
}

impl<M, T, Origin, const PAIRS: bool> NumbersSplits<T, Origin, PAIRS> for List<M>
where
    T: IntoSequence,
    Origin: IntoSequence<Sequence = T::Sequence>,
{
    type Rows = SplitRows<T::Sequence, PAIRS>;

    #[inline]
    fn rows(target: T, origin: Origin, bounds: JoinBounds) -> Self::Rows {
        let piece = target.into_sequence();
        let base = piece.base(&origin.into_sequence());
        SplitRows { piece, base, least: [bounds.left.min, bounds.right.min] }
    }
}

impl<S: Sequence, const PAIRS: bool> SplitRows<S, PAIRS> {
    #[inline]
    fn split(&self, directory: &[S::Element], rows: Range<usize>) -> Option<(S, S)> {
        let right = self.base.piece(rows, directory)?;
        let left = self.piece.before(&right);
        let fits = left.has_size(Size::at_least(self.least[0]))
            && right.has_size(Size::at_least(self.least[1]));
        fits.then_some((left, right))
    }

    #[inline]
    fn suffix(&self, directory: &[S::Element], row: usize) -> Option<S> {
        self.base.piece(row..self.base.size().ceiling(), directory)
    }
}

impl<S: Sequence, const PAIRS: bool> Rows for SplitRows<S, PAIRS> {
    type Element = S::Element;
    const EXIST: bool = S::HAS_ROW_IDS;

    #[inline]
    fn base(&self) -> Option<(Identity, usize)> {
        self.base.identity().zip(self.base.size().max)
    }

    fn directory(&self) -> Vec<S::Element> {
        self.base.directory()
    }

    fn count(&self, _: &[S::Element]) -> usize {
        self.base.size().ceiling()
    }

    #[inline]
    fn span(&self, directory: &[S::Element]) -> Range<usize> {
        self.base.span(&self.piece, directory)
    }
}

impl<S: Sequence> RowsOf<(S, S)> for SplitRows<S, true> {
    #[inline]
    fn candidate(&self, all: &[S::Element], span: &Range<usize>, row: usize) -> Option<(S, S)> {
        self.split(all, row..span.end)
    }

    #[inline]
    fn sample(&self, directory: &[S::Element], row: usize) -> Option<(S, S)> {
        self.suffix(directory, row).map(|right| (right.clone(), right))
    }
}

impl<S: Sequence> RowsOf<S> for SplitRows<S, false> {
    #[inline]
    fn candidate(&self, directory: &[S::Element], span: &Range<usize>, row: usize) -> Option<S> {
        Some(self.split(directory, row..span.end)?.1)
    }

    #[inline]
    fn sample(&self, directory: &[S::Element], row: usize) -> Option<S> {
        self.suffix(directory, row)
    }
}
