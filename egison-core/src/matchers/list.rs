//! The ordered matchers.

use core::cmp::Ordering;

use crate::matchers::ViewOf;
use crate::matchers::collection_equality::in_order;
use crate::matchers::values::Values;
use crate::reading::bytes::find_bytes;
use crate::reading::sequence::Sequence;
use crate::reading::splits::Splits;
use crate::targets::collections::IntoSequence;
use crate::traits::collection::{CollectionPat, Start};
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::shortcuts::Repeatable;
use crate::traits::size::{JoinBounds, Size};
use crate::views::run::Run;
use crate::work::{self, Plan};

/// Matches a sequence in order, its elements by the given matcher.
///
/// `p : q` is the head and the tail. `p ++ q` is every split, shortest left part first.
///
/// Targets are references to any collection or text, and the views [`Run`] and [`Bag`](crate::Bag). A
/// piece of a slice is `&[T]`, a piece of a string is `&str` with `char` elements, and any other piece is a [`Run`].
///
/// ```
/// use egison::prelude::*;
///
/// let splits: Vec<_> = match_all("k=v=w", List(Eql), mc!($k ++ "=" ++ $v => (k, v))).collect();
/// assert_eq!(splits, [("k", "v=w"), ("k=v", "w")]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct List<M>(pub M);

/// [`List`] for an ascending target, such as a `BTreeSet`.
///
/// `p ++ #v : q` finds `v` by binary search, and stops once a lazy list has passed it. That needs
/// an element matcher with an [order](crate::shortcuts::OrderPat), and `v` must not depend on `p`.
/// The order is not checked: a target that is not ascending loses results.
///
/// ```
/// use egison::prelude::*;
///
/// let squares = LazyList::new((1..).map(|n| n * n));
/// assert!(is_match!(&squares, SortedList(Eql), _ ++ 49 : _));
/// assert!(!is_match!(&squares, SortedList(Eql), _ ++ 50 : _));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SortedList<M>(pub M);

macro_rules! ordered_matcher {
    ($matcher:ident { $($shortcuts:tt)* }) => {
        impl<M> Repeatable for $matcher<M> {
            #[inline]
            fn repeats(&self, _: &str) -> bool {
                false
            }
        }

        #[diagnostic::do_not_recommend]
        impl<M: Matcher<T::Element>, T: IntoSequence> Matcher<T> for $matcher<M> {
            type View = T::Sequence;

            #[inline]
            fn view(&self, target: T) -> T::Sequence {
                target.into_sequence()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<M: Matcher<T::Element>, T: IntoSequence> CollectionPat<T> for $matcher<M> {
            type Element = T::Element;
            type ElementMatcher = M;
            type Rest = T::Sequence;

            #[inline]
            fn element_matcher(&self) -> M {
                self.0.clone()
            }

            #[inline]
            fn nil(&self, target: &T) -> bool {
                target.clone().into_sequence().split_first().is_none()
            }

            #[inline]
            fn cons(self, target: T) -> impl Iterator<Item = (T::Element, T::Sequence)> {
                target.into_sequence().split_first().into_iter()
            }

            #[inline]
            fn join(self, target: T) -> impl Iterator<Item = (T::Sequence, T::Sequence)> {
                self.join_within(target, JoinBounds::NONE)
            }

            #[inline]
            fn join_within(
                self,
                target: T,
                bounds: JoinBounds,
            ) -> impl Iterator<Item = (T::Sequence, T::Sequence)> {
                Splits::new(target.into_sequence(), bounds, |whole, right| (whole.before(&right), right))
            }

            #[inline]
            fn right_parts(self, target: T, bounds: JoinBounds) -> impl Iterator<Item = T::Sequence> {
                Splits::new(target.into_sequence(), bounds, |_, right| right)
            }

            #[inline]
            fn may_have_size(&self, target: &T, size: Size) -> bool {
                // A lazy list is not pulled for this: its first element may settle the match.
                let sequence = target.clone().into_sequence();
                sequence.size().max.is_none() || sequence.has_size(size)
            }

            #[inline]
            fn right_part_fits(&self, right: &T::Sequence, size: Size) -> bool {
                right.has_size(size)
            }

            $($shortcuts)*
        }

        #[diagnostic::do_not_recommend]
        impl<M, S: Sequence, V: ?Sized> ValuePat<S, V> for $matcher<M>
        where
            M: Matcher<S::Element>,
            V: Values<M, ViewOf<M, S::Element>>,
        {
            #[inline]
            fn matches_value(&self, view: &S, value: &V) -> bool {
                in_order(&self.0, Run(view.clone()).into_iter(), value)
            }

            #[inline]
            fn value_size(&self, value: &V) -> Size {
                value.value_size()
            }

            #[inline]
            fn __egison_needle<'v>(&self, value: &'v V) -> Option<&'v [u8]> {
                value.bytes(&self.0)
            }
        }
    };
}

ordered_matcher!(List {
    #[inline]
    fn __egison_skip_to(&self, right: &T, most: usize, start: Start<'_, impl Fn(&T::Element) -> bool>) -> Option<usize> {
        let right = right.clone().into_sequence();
        match start {
            Start::Bytes(needle) => Some(find_bytes(right.bytes()?, needle).unwrap_or(most)),
            Start::Element(fits) => right.position(most, fits),
        }
    }
});

ordered_matcher!(SortedList {
    fn seek(&self, right: &T, order: impl Fn(&T::Element) -> Option<Ordering>) -> Option<usize> {
        seek_ascending(&right.clone().into_sequence(), order)
    }
});

/// Binary search among the elements already available, so a lazy list is never pulled ahead.
fn seek_ascending<S: Sequence>(
    right: &S,
    order: impl Fn(&S::Element) -> Option<Ordering>,
) -> Option<usize> {
    match order(&right.split_first()?.0) {
        Some(Ordering::Less) => {}
        Some(Ordering::Greater) => return None,
        Some(Ordering::Equal) | None => return Some(0),
    }
    let (mut low, mut high) = (1, right.available());
    while low < high {
        work::acted(Plan::BinarySearch);
        let middle = low + (high - low) / 2;
        if order(&right.skip(middle)?.split_first()?.0) == Some(Ordering::Less) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    Some(low)
}
