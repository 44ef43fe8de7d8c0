//! Tuples of matchers, and unordered pairs.

use core::cmp::Ordering;

use crate::matchers::ViewOf;
use crate::matchers::scalar::{Eql, Something};
use crate::targets::tuples::{Unpack, for_tuple_lengths};
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::shortcuts::{OrderPat, Repeatable};

/// A matcher under which `(p, q, …)` takes `T` apart.
#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` cannot take `{T}` apart as a tuple of {N}",
    label = "this pattern has {N} parts",
    note = "a tuple pattern needs a tuple of its length, under a tuple of matchers, `Eql` or `Something`"
)]
pub trait TuplePat<T, const N: usize> {
    /// One `(matcher, target)` per part.
    type Atoms;
    fn atoms(&self, target: T) -> Self::Atoms;
}

macro_rules! tuples {
    ($($n:literal: $(($index:tt $M:ident $T:ident $V:ident $_unused:ident))+;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<P, $($M: Matcher<$T>, $T),+> Matcher<P> for ($($M,)+)
        where
            P: Unpack<$n, Parts = ($($T,)+)>,
        {
            type View = ($($M::View,)+);

            #[inline]
            fn view(&self, target: P) -> Self::View {
                let parts = target.unpack();
                ($(self.$index.view(parts.$index),)+)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<P, $($M: Clone, $T),+> TuplePat<P, $n> for ($($M,)+)
        where
            P: Unpack<$n, Parts = ($($T,)+)>,
        {
            type Atoms = ($(($M, $T),)+);

            #[inline]
            fn atoms(&self, target: P) -> Self::Atoms {
                let parts = target.unpack();
                ($((self.$index.clone(), parts.$index),)+)
            }
        }

        tuples!(@uniform Eql $n $($index $T)+);
        tuples!(@uniform Something $n $($index $T)+);
        tuples!(@values [($($V,)+)] $(($index $M $T $V))+);
        tuples!(@values [&($($V,)+)] $(($index $M $T $V))+);
    )*};
    (@uniform $matcher:ident $n:literal $($index:tt $T:ident)+) => {
        #[diagnostic::do_not_recommend]
        impl<P: Unpack<$n, Parts = ($($T,)+)>, $($T),+> TuplePat<P, $n> for $matcher {
            type Atoms = ($(($matcher, $T),)+);

            #[inline]
            fn atoms(&self, target: P) -> Self::Atoms {
                let parts = target.unpack();
                ($(($matcher, parts.$index),)+)
            }
        }
    };
    (@values [$value:ty] $(($index:tt $M:ident $T:ident $V:ident))+) => {
        #[diagnostic::do_not_recommend]
        impl<$($M: ValuePat<$T, $V>, $T, $V),+> ValuePat<($($T,)+), $value> for ($($M,)+) {
            #[inline]
            fn matches_value(&self, view: &($($T,)+), value: &$value) -> bool {
                $(self.$index.matches_value(&view.$index, &value.$index))&&+
            }
        }

        impl<$($M: OrderPat<$T, $V>, $T, $V),+> OrderPat<($($T,)+), $value> for ($($M,)+) {
            #[inline]
            fn order(&self, view: &($($T,)+), value: &$value) -> Option<Ordering> {
                $(match self.$index.order(&view.$index, &value.$index) {
                    Some(Ordering::Equal) => {}
                    decided => return decided,
                })+
                Some(Ordering::Equal)
            }
        }
    };
}

for_tuple_lengths!(tuples);

macro_rules! empty_tuple {
    ($($matcher:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<P: Unpack<0>> TuplePat<P, 0> for $matcher {
            type Atoms = ();

            #[inline]
            fn atoms(&self, _: P) {}
        }
    )*};
}

empty_tuple!(Eql, Something);
tuples!(@uniform Eql 1 0 T0);
tuples!(@uniform Something 1 0 T0);

/// Matches a pair in either order, both parts by the given matcher.
///
/// ```
/// use egison::prelude::*;
///
/// let other_end = match_first(&(1, 2), UnorderedPair(Eql), mc!(upair(2, $x) => *x));
/// assert_eq!(other_end, Some(1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct UnorderedPair<M>(pub M);

impl<M> Repeatable for UnorderedPair<M> {
    #[inline]
    fn repeats(&self, constructor: &str) -> bool {
        constructor == "upair"
    }
}

/// The atoms of a pair's two parts.
type PairAtoms<M, T> = ((M, T), (M, T));

impl<M: Clone> UnorderedPair<M> {
    /// The constructor `upair(p, q)`: the parts in order, then swapped.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert!(is_match!(&(1, 2), UnorderedPair(Eql), upair(2, 1)));
    /// ```
    #[inline]
    pub fn upair<T: Clone>(self, (first, second): (T, T)) -> [PairAtoms<M, T>; 2] {
        let (first, second) = ((self.0.clone(), first), (self.0, second));
        [(first.clone(), second.clone()), (second, first)]
    }

    fn matches_either_way<T: Clone, A, B>(&self, (first, second): &(T, T), a: &A, b: &B) -> bool
    where
        M: Matcher<T> + ValuePat<ViewOf<M, T>, A> + ValuePat<ViewOf<M, T>, B>,
    {
        let (first, second) = (self.0.view(first.clone()), self.0.view(second.clone()));
        let in_order = |x, y| self.0.matches_value(x, a) && self.0.matches_value(y, b);
        in_order(&first, &second) || in_order(&second, &first)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Matcher<T>, P: Unpack<2, Parts = (T, T)>, T: Clone> Matcher<P> for UnorderedPair<M> {
    type View = (T, T);

    #[inline]
    fn view(&self, target: P) -> (T, T) {
        target.unpack()
    }
}

macro_rules! unordered_pair_values {
    ($($value:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M, T: Clone, A, B> ValuePat<(T, T), $value> for UnorderedPair<M>
        where
            M: Matcher<T> + ValuePat<ViewOf<M, T>, A> + ValuePat<ViewOf<M, T>, B>,
        {
            #[inline]
            fn matches_value(&self, view: &(T, T), value: &$value) -> bool {
                self.matches_either_way(view, &value.0, &value.1)
            }
        }
    )*};
}

unordered_pair_values!((A, B), &(A, B));
