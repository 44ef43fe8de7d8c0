//! Types as values.

use core::marker::PhantomData;

/// A zero-sized, invariant witness of the type `T`.
pub struct Ty<T>(PhantomData<fn(T) -> T>);

impl<T> Clone for Ty<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ty<T> {}

impl<T> Ty<T> {
    /// As [`unknown`], but a debug build compiles no function for it.
    pub const UNKNOWN: Self = Ty(PhantomData);
}

#[inline]
pub fn unknown<T>() -> Ty<T> {
    Ty(PhantomData)
}

#[inline]
pub fn type_of<T>(_: &T) -> Ty<T> {
    Ty::UNKNOWN
}

/// As [`type_of`], for a place that may be unsized or cannot be borrowed.
#[inline]
pub fn pointer_type<T: ?Sized>(_: *const T) -> Ty<*const T> {
    Ty::UNKNOWN
}

#[inline]
pub fn no_value<'v, T>(_: Ty<T>) -> Option<&'v T> {
    None
}

/// Reports a value of the wrong type at the user's tokens, before it gets into an HList.
#[inline]
pub fn same_type<T>(_: &Ty<T>, value: T) -> T {
    value
}

#[inline]
pub fn unify<T>(first: Ty<T>, _: Ty<T>) -> Ty<T> {
    first
}

#[inline]
pub fn halves<A, B>(_: Ty<(A, B)>) -> (Ty<A>, Ty<B>) {
    (Ty::UNKNOWN, Ty::UNKNOWN)
}
