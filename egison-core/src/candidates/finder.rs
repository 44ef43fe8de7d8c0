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

/// Gets the candidates `C` that hold a value `V`.
pub trait Finder<M, T, V: ?Sized, C> {
    fn serves(pace: Pace) -> bool;
    fn find(matcher: &M, target: &T, value: &V, from: usize) -> Option<(C, usize)>;
}

/// A look-up whose key is the value dereferenced `DEREFS` times if there is one, and otherwise `Next`.
///
/// `Fallback` is the type of a bare `0`, as in `matchers/hashing.rs`. Autoref specialisation would assume
/// a look-up for a target whose type is inferred later.
pub struct Lookup<Form, Fallback, const DEREFS: usize, Next>(PhantomData<(Form, Fallback, Next)>);

/// The deepest comes first, since `str` has no lifetime where `&str` has.
type Lookups<Form, A, B, C> = Lookup<Form, A, 2, Lookup<Form, B, 1, Lookup<Form, C, 0, NoLookup>>>;

#[inline]
pub fn finder<Form, A, B, C>(_: (A, B, C)) -> Lookups<Form, A, B, C> {
    Lookup(PhantomData)
}

impl<Form, const DEREFS: usize, Next> Method for Lookup<Form, i32, DEREFS, Next> {
    const SCANS: bool = false;
}

impl<Form, const DEREFS: usize, Next: Method> Method for Lookup<Form, u8, DEREFS, Next> {
    const SCANS: bool = Next::SCANS;
}

macro_rules! lookup {
    ($derefs:literal, [$($bounds:tt)*], |$value:ident| -> $key:ty { $make_key:expr }) => {
        impl<M, T, V: ?Sized + $($bounds)*, C, Form, Next> Finder<M, T, V, C> for Lookup<Form, i32, $derefs, Next>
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

lookup!(2, [Transparent<Target: Transparent>], |value| -> <V::Target as Deref>::Target {
    &***value
});
lookup!(1, [Transparent], |value| -> V::Target { &**value });
lookup!(0, [], |value| -> V { value });

impl<M, T, V: ?Sized, C, Form, const DEREFS: usize, Next> Finder<M, T, V, C>
    for Lookup<Form, u8, DEREFS, Next>
where
    Next: Finder<M, T, V, C>,
{
    #[inline]
    fn serves(pace: Pace) -> bool {
        Next::serves(pace)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(matcher: &M, target: &T, value: &V, from: usize) -> Option<(C, usize)> {
        Next::find(matcher, target, value, from)
    }
}

pub enum NoLookup {}

impl Method for NoLookup {
    const SCANS: bool = true;
}

impl<M, T, V: ?Sized, C> Finder<M, T, V, C> for NoLookup {
    #[inline]
    fn serves(_: Pace) -> bool {
        false
    }

    #[inline]
    fn find(_: &M, _: &T, _: &V, _: usize) -> Option<(C, usize)> {
        None
    }
}
