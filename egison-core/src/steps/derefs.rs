//! Whether reaching a field runs a user's `Deref`.
//!
//! That is a call, which an earlier test may protect. So an index or the check of a whole bag, which read
//! elements ahead of the pattern's tests, go only through std's pointers. A [ladder](crate::typing::ladder)
//! finds the way.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Ref, RefMut};
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ops::Deref;
use core::panic::AssertUnwindSafe;
use core::pin::Pin;
#[cfg(feature = "std")]
use std::sync::{MutexGuard, RwLockReadGuard, RwLockWriteGuard};

use frunk_core::HList;

use crate::typing::ladder::{Ladder, Native, Serves, ladder};
use crate::typing::ty::Ty;

/// A pointer whose `Deref` cannot fail and has no effect.
pub trait StdPointer: Deref {}

macro_rules! std_pointers {
    ($($pointer:ty),*) => { $(impl<T: ?Sized> StdPointer for $pointer {})* };
}

std_pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Ref<'_, T>, RefMut<'_, T>, ManuallyDrop<T>);
#[cfg(feature = "std")]
std_pointers!(MutexGuard<'_, T>, RwLockReadGuard<'_, T>, RwLockWriteGuard<'_, T>);

impl<P: StdPointer> StdPointer for Pin<P> {}
impl<T: ToOwned + ?Sized> StdPointer for Cow<'_, T> {}
impl<T> StdPointer for AssertUnwindSafe<T> {}
impl<T> StdPointer for Vec<T> {}
impl StdPointer for String {}
impl StdPointer for CString {}
#[cfg(feature = "std")]
impl StdPointer for std::ffi::OsString {}
#[cfg(feature = "std")]
impl StdPointer for std::path::PathBuf {}

/// The way through `N` of std's pointers.
pub struct Pointers<const N: usize>;

/// The way through so many, and then through some other `Deref`.
pub struct Overloaded<const N: usize>;

pub trait Leads<From: ?Sized> {
    type To: ?Sized;
}

impl<T: ?Sized> Leads<T> for Pointers<0> {
    type To = T;
}

macro_rules! leads {
    ($($count:literal = $fewer:literal + 1),*) => {$(
        impl<P: StdPointer + ?Sized> Leads<P> for Pointers<$count> where Pointers<$fewer>: Leads<P::Target> {
            type To = <Pointers<$fewer> as Leads<P::Target>>::To;
        }
    )*};
}

leads!(1 = 0 + 1, 2 = 1 + 1, 3 = 2 + 1, 4 = 3 + 1);

/// The need to follow a base `B` as far as it dereferences. A field of a type that has a `Deref` of its own
/// counts as lying behind that, since no bound can say where a field is declared.
pub struct ToField<B: ?Sized>(PhantomData<B>);

impl<B: ?Sized, const N: usize> Serves<ToField<B>> for Pointers<N> where Self: Leads<B> {}
impl<B: ?Sized, const N: usize> Serves<ToField<B>> for Overloaded<N> where
    Pointers<N>: Leads<B, To: Deref>
{
}

type FieldDerefs = HList![
    Overloaded<4>,
    Pointers<4>,
    Overloaded<3>,
    Pointers<3>,
    Overloaded<2>,
    Pointers<2>,
    Overloaded<1>,
    Pointers<1>,
    Overloaded<0>,
    Pointers<0>,
];

/// The ways from a base to a field of it.
#[inline]
pub fn to_field<B: ?Sized>(_: *const B) -> Ladder<FieldDerefs, ToField<B>> {
    ladder()
}

/// The ways of `*base`.
#[inline]
pub fn to_pointee<B: ?Sized>(_: *const B) -> Ladder<HList![Pointers<1>], ToField<B>> {
    ladder()
}

/// The need to get from a view `X` to the type `S` of a struct pattern or a constant.
pub struct ToShape<X, S: ?Sized>(PhantomData<X>, PhantomData<S>);

impl<X, S: ?Sized, const N: usize> Serves<ToShape<X, S>> for Pointers<N> where Self: Leads<X, To = S>
{}

type ShapeDerefs = HList![Pointers<0>, Pointers<1>, Pointers<2>, Pointers<3>, Pointers<4>];

#[inline]
pub fn to_shape<X, S: ?Sized>(_: Ty<X>, _: &Option<&S>) -> Ladder<ShapeDerefs, ToShape<X, S>> {
    ladder()
}

/// Whether a way may be taken ahead of the tests that protect it.
pub trait Purity {
    const IS_PURE: bool;
    type If<Then, Else>;
}

impl<const N: usize> Purity for Pointers<N> {
    const IS_PURE: bool = true;
    type If<Then, Else> = Then;
}

impl<const N: usize> Purity for Overloaded<N> {
    const IS_PURE: bool = false;
    type If<Then, Else> = Else;
}

/// No rung has served.
impl Purity for Native {
    const IS_PURE: bool = false;
    type If<Then, Else> = Else;
}

#[inline]
pub fn is_pure<Derefs: Purity>(_: Ty<Derefs>) -> bool {
    Derefs::IS_PURE
}

/// Whether `|| { let _ = place; }` captures anything, which it does just if the way to the place calls a `Deref`.
/// A ladder would have to borrow all of the place's variable, of which a closure may hold only a field.
#[inline]
pub fn captures<F: FnOnce()>(_: F) -> bool {
    size_of::<F>() > 0
}
