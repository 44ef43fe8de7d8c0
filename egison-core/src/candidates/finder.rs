//! Picks the look-up that serves a value.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;

use crate::candidates::Pace;
use crate::candidates::look_up::Place;
use crate::traits::shortcuts::LookupPat;

/// A pointer that compares as what it points to. `Deref` alone does not say so: a key may
/// dereference to one of its fields and be ordered by another.
pub trait Transparent: Deref {}

impl<T: ?Sized> Transparent for &T {}
impl<T: ?Sized> Transparent for &mut T {}
impl<T: ?Sized> Transparent for Box<T> {}
impl<T: ?Sized> Transparent for Rc<T> {}
impl<T: ?Sized> Transparent for Arc<T> {}
impl<T: ?Sized + ToOwned> Transparent for Cow<'_, T> {}
impl<T> Transparent for Vec<T> {}
impl Transparent for String {}
impl Transparent for CString {}
#[cfg(feature = "std")]
impl Transparent for std::ffi::OsString {}
#[cfg(feature = "std")]
impl Transparent for std::path::PathBuf {}

/// What is known of a [`Finder`] without the value's type.
pub trait Method {
    /// Whether there is no look-up.
    const SCANS: bool;
}

impl<Form, const DEREFS: usize> Method for Lookup<Form, DEREFS> {
    const SCANS: bool = false;
}

impl Method for Scan {
    const SCANS: bool = true;
}

/// A way to get the candidates `C` that hold a value `V`.
pub trait Finder<M, T, V, C> {
    fn serves(pace: Pace) -> bool;
    fn find(matcher: &M, target: &T, value: &V, from: usize) -> Option<(C, usize)>;
}

/// Picks a [`Finder`] as a probe picks an answer, but in four steps: the key is
/// the value dereferenced twice, once or not at all, or else there is no look-up. The deepest
/// comes first, since `str` has no lifetime where `&str` has.
pub struct FinderProbe<M, T, V, C, Form>(PhantomData<(M, T, V, C, Form)>);

/// Takes the fields of a cursor.
#[inline]
pub fn finder<Form, M, T, I: Iterator, V>(
    _: &Place<M, T>,
    _: &I,
    _: &V,
) -> FinderProbe<M, T, V, I::Item, Form> {
    FinderProbe(PhantomData)
}

pub struct Lookup<Form, const DEREFS: usize>(PhantomData<Form>);

macro_rules! lookup {
    (
        $step:ident for $probe:ty, $derefs:literal, [$($bounds:tt)*],
        |$value:ident| -> $key:ty { $make_key:expr }
    ) => {
        pub trait $step<Form> {
            #[inline]
            fn __egison_finder(&self) -> Lookup<Form, $derefs> {
                Lookup(PhantomData)
            }
        }

        impl<M, T, V, C, Form> $step<Form> for $probe
        where
            Lookup<Form, $derefs>: Finder<M, T, V, C>,
        {
        }

        impl<M, T, V: $($bounds)*, C, Form> Finder<M, T, V, C> for Lookup<Form, $derefs>
        where
            M: LookupPat<T, $key, Form, Candidate = C>,
        {
            #[inline]
            fn serves(pace: Pace) -> bool {
                pace != Pace::Level || M::IN_BREADTH_FIRST
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn find(matcher: &M, target: &T, $value: &V, from: usize) -> Option<(C, usize)> {
                matcher.lookup(target, $make_key, from)
            }
        }
    };
}

lookup!(Twice for &&&FinderProbe<M, T, V, C, Form>, 2, [Transparent<Target: Transparent>],
    |value| -> <V::Target as Deref>::Target { &***value });
lookup!(Once for &&FinderProbe<M, T, V, C, Form>, 1, [Transparent], |value| -> V::Target { &**value });
lookup!(Direct for &FinderProbe<M, T, V, C, Form>, 0, [Sized], |value| -> V { value });

pub struct Scan;

pub trait Scanned {
    #[inline]
    fn __egison_finder(&self) -> Scan {
        Scan
    }
}

impl<M, T, V, C, Form> Scanned for FinderProbe<M, T, V, C, Form> {}

impl<M, T, V, C> Finder<M, T, V, C> for Scan {
    #[inline]
    fn serves(_: Pace) -> bool {
        false
    }

    #[inline]
    fn find(_: &M, _: &T, _: &V, _: usize) -> Option<(C, usize)> {
        None
    }
}
