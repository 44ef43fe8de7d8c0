//! The matchers that take nothing apart by themselves.

use core::cmp::Ordering;

use crate::matchers::operands::Operands;
use crate::traits::matcher::{Matcher, ValuePat};
use crate::traits::shortcuts::OrderPat;

/// Matches any target, and only binds: it has no value patterns.
///
/// Tuples, Rust structs and variants can be taken apart under it.
///
/// ```
/// use egison::prelude::*;
///
/// struct Opaque;
/// let items = [Opaque, Opaque, Opaque];
/// assert_eq!(match_all(&items, Multiset(Something), mc!(_ : _ : _)).count(), 6);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Something;

/// Matches any target, and compares values with `==`.
///
/// Either side may be owned, borrowed, or behind a `Box`, `Rc` or `Arc`. `PartialEq` is needed only where
/// a value is compared. Tuples, Rust structs, variants and collections can be taken apart under it:
/// sequences and text in order, sets and maps in any.
///
/// ```
/// use egison::prelude::*;
///
/// let greeting = Some(("hello".to_string(), 2u8));
/// assert!(is_match!(&greeting, Eql, Some(("hello", 2))));
/// assert!(is_match!(&greeting, Eql, Some((['h', ..], _))));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Eql;

/// [`Eql`] for the integer types only.
///
/// ```
/// use egison::prelude::*;
///
/// assert!(is_match!(&[3u64, 4], List(Integer), [$n, #(n + 1)]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Integer;

/// Matches integers, and takes two as equal if they differ by a multiple of the modulus.
///
/// The modulus may be of any integer type, and its sign does not matter. `Mod(0)` is plain
/// equality, since zero is the only multiple of zero.
///
/// ```
/// use egison::prelude::*;
///
/// assert!(is_match!(&[12, 0], List(Mod(13)), [-1, 26]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mod<N = i32>(pub N);

#[diagnostic::do_not_recommend]
impl<T: Clone> Matcher<T> for Something {
    type View = T;

    #[inline]
    fn view(&self, target: T) -> T {
        target
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Matcher<T> for Eql {
    type View = T;

    #[inline]
    fn view(&self, target: T) -> T {
        target
    }
}

#[diagnostic::do_not_recommend]
impl<T: IntegerTarget> Matcher<T> for Integer {
    type View = T;

    #[inline]
    fn view(&self, target: T) -> T {
        target
    }
}

#[diagnostic::do_not_recommend]
impl<T: IntegerTarget, N: Int> Matcher<T> for Mod<N> {
    type View = T;

    #[inline]
    fn view(&self, target: T) -> T {
        target
    }
}

/// A matcher whose equality is `==`, so that a collection's own hashing and order agree with it.
pub trait Exact {}

macro_rules! exact {
    ($($matcher:ty),*) => {$(
        impl Exact for $matcher {}

        #[diagnostic::do_not_recommend]
        impl<T: Operands<V, Common: PartialEq>, V: ?Sized> ValuePat<T, V> for $matcher {
            #[inline]
            fn matches_value(&self, view: &T, value: &V) -> bool {
                let (view, value) = view.operands(value);
                view == value
            }

            #[inline]
            fn __egison_needle<'v>(&self, value: &'v V) -> Option<&'v [u8]> {
                T::byte(value).map(core::slice::from_ref)
            }
        }

        impl<T: Operands<V, Common: PartialOrd>, V> OrderPat<T, V> for $matcher {
            #[inline]
            fn order(&self, view: &T, value: &V) -> Option<Ordering> {
                let (view, value) = view.operands(value);
                view.partial_cmp(value)
            }
        }
    )*};
}

exact!(Eql, Integer);

#[diagnostic::do_not_recommend]
impl<T: Operands<V, Common: Int>, V, N: Int> ValuePat<T, V> for Mod<N> {
    #[inline]
    fn matches_value(&self, view: &T, value: &V) -> bool {
        let (view, value) = view.operands(value);
        Int::distance(*view, *value).is_multiple_of(self.0.magnitude())
    }
}

pub trait Int: Copy {
    fn magnitude(self) -> u128;
    fn distance(self, other: Self) -> u128;
}

impl<T: Int> Int for &T {
    #[inline]
    fn magnitude(self) -> u128 {
        T::magnitude(*self)
    }

    #[inline]
    fn distance(self, other: Self) -> u128 {
        T::distance(*self, *other)
    }
}

pub trait IntegerTarget: Clone {}

impl<T: IntegerTarget> IntegerTarget for &T {}

macro_rules! integers {
    ($($int:ty)*) => {$(
        impl IntegerTarget for $int {}

        impl Int for $int {
            #[inline]
            fn magnitude(self) -> u128 {
                self.distance(0)
            }

            #[inline]
            fn distance(self, other: Self) -> u128 {
                self.abs_diff(other) as u128
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
