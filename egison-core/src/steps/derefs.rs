//! Whether reaching a field runs a user's `Deref`.
//!
//! An earlier test may guard such a call. An index and the feasibility check read elements before
//! the pattern's tests run, so they follow only std's pointers. [Autoderef specialisation](crate::typing::ladder)
//! classifies the chain of dereferences.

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

/// A chain of `N` dereferences, all of std's pointers.
pub struct Pointers<const N: usize>;

/// A chain of `N` of std's pointers, followed by some other `Deref`.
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

/// A ladder's goal: dereference the base `B` as far as possible. No bound can say where a field is
/// declared, so a field of a type with its own `Deref` is assumed to lie behind it.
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

/// The ladder for the dereferences in `base.field`.
#[inline]
pub fn to_field<B: ?Sized>(_: *const B) -> Ladder<FieldDerefs, ToField<B>> {
    ladder()
}

/// The ladder for the dereference in `*base`.
#[inline]
pub fn to_pointee<B: ?Sized>(_: *const B) -> Ladder<HList![Pointers<1>], ToField<B>> {
    ladder()
}

/// A ladder's goal: get from a view `X` to the type `S` of a struct pattern or a constant.
pub struct ToShape<X, S: ?Sized>(PhantomData<X>, PhantomData<S>);

impl<X, S: ?Sized, const N: usize> Serves<ToShape<X, S>> for Pointers<N> where Self: Leads<X, To = S>
{}

type ShapeDerefs = HList![Pointers<0>, Pointers<1>, Pointers<2>, Pointers<3>, Pointers<4>];

#[inline]
pub fn to_shape<X, S: ?Sized>(_: Ty<X>, _: &Option<&S>) -> Ladder<ShapeDerefs, ToShape<X, S>> {
    ladder()
}

/// Whether a chain of dereferences may run speculatively, before the tests that guard it.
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

/// No rung applied, so the chain is assumed impure.
impl Purity for Native {
    const IS_PURE: bool = false;
    type If<Then, Else> = Else;
}

#[inline]
pub fn is_pure<Derefs: Purity>(_: Ty<Derefs>) -> bool {
    Derefs::IS_PURE
}

/// Whether `|| { let _ = place; }` captures anything, as it does exactly if reaching the place
/// calls a `Deref`. A ladder would borrow the whole variable, where a closure may hold one field.
#[inline]
pub fn captures<F: FnOnce()>(_: F) -> bool {
    size_of::<F>() > 0
}
