//! Which matchers' equality can go by hash.
//!
//! Autoref specialisation cannot ask for `Hash`: where a type is inferred later, it would assume the
//! trait, and fail to compile if the type then lacks it. So the question waits for the end of inference.
//! A trait has one impl for `i32`, with the bounds, and one for `u8`, without, and is called with a
//! bare `0`. If the bounds rule the first out, the `0` is a `u8`; if not, it falls back to `i32`.
//!
//! Some types are known only through that same fallback: `x * 2.0` has none while `x` is a reference
//! to an untyped number. Such a type may turn out not to hash when `i32` is already chosen. So the
//! trait here has further impls for those types, distinguished by the parameter `Row`.

use core::hash::Hash;

use crate::matchers::operands::Operands;
use crate::matchers::scalar::{Eql, Integer};
use crate::tables::hash_index::KeyHasher;
use crate::targets::tuples::for_tuple_lengths;

/// A matcher under which a value `V` has the hash of the views `X` that it equals.
pub trait Hashes<X, V: ?Sized, Row> {
    /// `false` in the rows that only stand in.
    const HASHES: bool = false;

    fn hash_view(_: &X, _: &mut KeyHasher) {}
    fn hash_value(_: &V, _: &mut KeyHasher) {}
}

/// Stands for a value whose type is not known where the views are hashed.
pub enum AnyValue {}

pub enum Hashable {}
pub enum Unhashable {}

/// What an untyped fraction may leave a type as.
pub trait Fractional {}

impl Fractional for f64 {}
impl<T: Fractional + ?Sized> Fractional for &T {}
impl<T: Fractional> Fractional for Option<T> {}
impl<T: Fractional> Fractional for alloc::vec::Vec<T> {}
impl<T: Fractional, const N: usize> Fractional for [T; N] {}
impl<A: Fractional, B> Fractional for (A, B) {}
impl<B: Fractional> Fractional for (i32, B) {}
impl<A: Fractional, B, C> Fractional for (A, B, C) {}

/// A view that is compared with a value `V` otherwise than by hashable operands.
pub trait ComparedOtherwise<V: ?Sized> {}

impl<X: Fractional, V: ?Sized> ComparedOtherwise<V> for X {}

macro_rules! exact_hashing {
    ($($matcher:ty),*) => {$(
        impl<X: Hash> Hashes<X, AnyValue, Hashable> for $matcher {
            const HASHES: bool = true;

            #[inline]
            fn hash_view(view: &X, hasher: &mut KeyHasher) {
                view.hash(hasher);
            }
        }

        // In every row of `Operands`, std hashes both sides as it does their common type.
        impl<X: Hash + Operands<V, Common: Eq>, V: Hash + ?Sized> Hashes<X, V, Hashable> for $matcher {
            const HASHES: bool = true;

            #[inline]
            fn hash_view(view: &X, hasher: &mut KeyHasher) {
                view.hash(hasher);
            }

            #[inline]
            fn hash_value(value: &V, hasher: &mut KeyHasher) {
                value.hash(hasher);
            }
        }
    )*};
}

exact_hashing!(Eql, Integer);

impl<X: ComparedOtherwise<V>, V: ?Sized> Hashes<X, V, Unhashable> for Eql {}

macro_rules! tuple_hashing {
    ($($_length:literal: $(($index:tt $M:ident $X:ident $V:ident $R:ident))+;)*) => {$(
        impl<$($M: Hashes<$X, AnyValue, $R>, $X, $R),+> Hashes<($($X,)+), AnyValue, ($($R,)+)> for ($($M,)+) {
            const HASHES: bool = $($M::HASHES)&&+;

            #[inline]
            fn hash_view(view: &($($X,)+), hasher: &mut KeyHasher) {
                $($M::hash_view(&view.$index, hasher);)+
            }
        }

        tuple_hashing!(@values [($($V,)+)] $(($index $M $X $V $R))+);
        tuple_hashing!(@values [&($($V,)+)] $(($index $M $X $V $R))+);
    )*};
    (@values [$value:ty] $(($index:tt $M:ident $X:ident $V:ident $R:ident))+) => {
        impl<$($M: Hashes<$X, $V, $R>, $X, $V, $R),+> Hashes<($($X,)+), $value, ($($R,)+)>
            for ($($M,)+)
        {
            const HASHES: bool = $($M::HASHES)&&+;

            #[inline]
            fn hash_view(view: &($($X,)+), hasher: &mut KeyHasher) {
                $($M::hash_view(&view.$index, hasher);)+
            }

            #[inline]
            fn hash_value(value: &$value, hasher: &mut KeyHasher) {
                $($M::hash_value(&value.$index, hasher);)+
            }
        }
    };
}

for_tuple_lengths!(tuple_hashing);
