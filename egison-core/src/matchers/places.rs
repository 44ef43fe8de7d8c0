//! The built-in matchers' candidates, by number.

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
use crate::traits::places::{Gives, Identity, Places};
use crate::traits::size::{JoinBounds, Size};
use crate::views::bag::Bag;

/// A matcher under which the candidates of `p : q` have places.
pub trait PicksByPlace<T> {
    type Places;
    fn places(target: T) -> Self::Places;
}

/// Such a matcher that has no look-up of its own for `#v : q` in every target.
pub trait ScansForValues {}

/// A matcher under which the splits of `_ ++ p : q` have places. `T` was cut from an `Origin`.
pub trait SplitsByPlace<T, Origin> {
    type Places;
    fn places(target: T, origin: Origin, bounds: JoinBounds) -> Self::Places;
}

pub struct BagPlaces<S, H, K> {
    bag: Bag<S, H>,
    taking: PhantomData<K>,
}

impl<S: Clone, H: Clone, K> Clone for BagPlaces<S, H, K> {
    #[inline]
    fn clone(&self) -> Self {
        BagPlaces { bag: self.bag.clone(), taking: PhantomData }
    }
}

macro_rules! picks_by_place {
    ($([$($M:ident)?] $matcher:ty: $source:ty = $make_bag:path, $taking:ty;)*) => {$(
        impl<T: IntoBag, $($M)?> PicksByPlace<T> for $matcher {
            type Places = BagPlaces<$source, T::Holes, $taking>;

            #[inline]
            fn places(target: T) -> Self::Places {
                BagPlaces { bag: $make_bag(target), taking: PhantomData }
            }
        }
    )*};
}

picks_by_place! {
    [M] Multiset<M>: T::Source = IntoBag::into_bag, Removes;
    [M] Set<M>: T::Source = IntoBag::into_bag, Keeps;
    [M] Map<M>: T::Source = IntoBag::into_bag, Removes;
    [] HashMultiset: <T::Source as Source>::Hashed = hashed_bag, Removes;
}

impl<M> ScansForValues for Multiset<M> {}
impl<M> ScansForValues for Set<M> {}
impl<M> ScansForValues for Map<M> {}

impl<S: Source, H: Holes, K> Places for BagPlaces<S, H, K> {
    type Element = S::Element;

    #[inline]
    fn whole(&self) -> Option<(Identity, usize)> {
        self.bag.source.identity().zip(self.bag.source.base_size().max)
    }

    fn directory(&self) -> Vec<S::Element> {
        self.bag.source.directory()
    }

    #[inline]
    fn span(&self, directory: &[S::Element]) -> Range<usize> {
        0..self.bag.source.row_count(directory)
    }

    #[inline]
    fn thins(&self) -> bool {
        self.bag.source.tombstones().is_some()
    }

    #[inline]
    fn is_gone(&self, place: usize) -> bool {
        self.bag.source.tombstones().is_some_and(|it| it.is_removed(place))
    }

    #[inline]
    fn next_open(&self, place: usize) -> usize {
        if let Some(tombstones) = self.bag.source.tombstones() {
            return tombstones.next_present(place);
        }
        if S::DENSE && !H::FEW { self.bag.holes.next_free(place) } else { place }
    }
}

impl<S, H, K, Left> Gives<(S::Element, Bag<S, Left>)> for BagPlaces<S, H, K>
where
    S: Source,
    H: Holes,
    K: Taking<Holes<H> = Left>,
{
    #[inline]
    fn candidate(
        &self,
        directory: &[S::Element],
        _: &Range<usize>,
        place: usize,
    ) -> Option<(S::Element, Bag<S, Left>)> {
        let Bag { source, holes } = &self.bag;
        let (id, element) = source.at(directory, place).filter(|(id, _)| !holes.contains(*id))?;
        Some((element, K::rest(source, holes, id)))
    }

    #[inline]
    fn sample(&self, directory: &[S::Element], place: usize) -> Option<(S::Element, Bag<S, Left>)> {
        let (id, element) = self.bag.source.at(directory, place)?;
        Some((element, K::rest(&self.bag.source, &self.bag.holes, id)))
    }
}

/// A split's place is that of its right part's first element.
#[derive(Clone)]
pub struct SplitPlaces<S> {
    piece: S,
    whole: S,
    /// The fewest elements of the left part and of the right.
    least: [usize; 2],
}

impl<M, T, Origin> SplitsByPlace<T, Origin> for List<M>
where
    T: IntoSequence,
    Origin: IntoSequence<Sequence = T::Sequence>,
{
    type Places = SplitPlaces<T::Sequence>;

    #[inline]
    fn places(target: T, origin: Origin, bounds: JoinBounds) -> Self::Places {
        let piece = target.into_sequence();
        let whole = piece.base(&origin.into_sequence());
        SplitPlaces { piece, whole, least: [bounds.left.min, bounds.right.min] }
    }
}

impl<S: Sequence> Places for SplitPlaces<S> {
    type Element = S::Element;
    const EXIST: bool = S::HAS_ROW_IDS;

    #[inline]
    fn whole(&self) -> Option<(Identity, usize)> {
        self.whole.identity().zip(self.whole.size().max)
    }

    fn directory(&self) -> Vec<S::Element> {
        self.whole.directory()
    }

    fn count(&self, _: &[S::Element]) -> usize {
        self.whole.size().ceiling()
    }

    #[inline]
    fn span(&self, directory: &[S::Element]) -> Range<usize> {
        self.whole.span(&self.piece, directory)
    }
}

impl<S: Sequence> Gives<(S, S)> for SplitPlaces<S> {
    #[inline]
    fn candidate(
        &self,
        directory: &[S::Element],
        span: &Range<usize>,
        place: usize,
    ) -> Option<(S, S)> {
        let right = self.whole.piece(place..span.end, directory)?;
        let left = self.piece.before(&right);
        let [least_left, least_right] = self.least.map(Size::at_least);
        (left.has_size(least_left) && right.has_size(least_right)).then_some((left, right))
    }

    #[inline]
    fn sample(&self, directory: &[S::Element], place: usize) -> Option<(S, S)> {
        let right = self.whole.piece(place..self.whole.size().ceiling(), directory)?;
        Some((right.clone(), right))
    }
}

/// The same places, for `p : _` and `_ ++ q`, whose candidates are half of a pair.
#[derive(Clone)]
pub struct Halved<P>(pub P);

impl<P: Places> Places for Halved<P> {
    type Element = P::Element;
    const EXIST: bool = P::EXIST;

    #[inline]
    fn whole(&self) -> Option<(Identity, usize)> {
        self.0.whole()
    }

    fn directory(&self) -> Vec<P::Element> {
        self.0.directory()
    }

    fn count(&self, directory: &[P::Element]) -> usize {
        self.0.count(directory)
    }

    #[inline]
    fn span(&self, directory: &[P::Element]) -> Range<usize> {
        self.0.span(directory)
    }

    #[inline]
    fn thins(&self) -> bool {
        self.0.thins()
    }

    #[inline]
    fn is_gone(&self, place: usize) -> bool {
        self.0.is_gone(place)
    }

    #[inline]
    fn next_open(&self, place: usize) -> usize {
        self.0.next_open(place)
    }
}

macro_rules! gives_half {
    ([$($generics:tt)*] $places:ty, $half:ty, $index:tt) => {
        impl<$($generics)*> Gives<$half> for Halved<$places> {
            #[inline]
            fn candidate(&self, all: &[S::Element], span: &Range<usize>, place: usize) -> Option<$half> {
                Some(self.0.candidate(all, span, place)?.$index)
            }

            #[inline]
            fn sample(&self, all: &[S::Element], place: usize) -> Option<$half> {
                Some(self.0.sample(all, place)?.$index)
            }
        }
    };
}

gives_half!([S: Source, H: Holes, K: Taking] BagPlaces<S, H, K>, S::Element, 0);
gives_half!([S: Sequence] SplitPlaces<S>, S, 1);
