//! Picks the look-up that serves a value.

use core::marker::PhantomData;
use core::ops::Deref;

use crate::candidates::Pace;
use crate::candidates::seek::Cursor;
use crate::traits::shortcuts::LookupPat;

/// A way to get the candidates `C` that hold a value `V`.
pub trait Finder<M, T, V, C> {
    fn serves(pace: Pace) -> bool;
    fn find(matcher: &M, target: &T, value: &V, from: usize) -> Option<(C, usize)>;
}

/// Picks a [`Finder`] as a [`Probe`](crate::typing::probe::Probe) picks an answer, but in four steps: the key is
/// the value dereferenced twice, once or not at all, or else there is no look-up. The deepest
/// comes first, since `str` has no lifetime where `&str` has.
pub struct FinderProbe<M, T, V, C, Form>(PhantomData<(M, T, V, C, Form)>);

#[inline]
pub fn finder<Form, M, T, I: Iterator, N, V>(
    _: &Cursor<M, T, I, N>,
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

            #[inline]
            fn find(matcher: &M, target: &T, $value: &V, from: usize) -> Option<(C, usize)> {
                matcher.lookup(target, $make_key, from)
            }
        }
    };
}

lookup!(Twice for &&&FinderProbe<M, T, V, C, Form>, 2, [Deref<Target: Deref>],
    |value| -> <V::Target as Deref>::Target { &***value });
lookup!(Once for &&FinderProbe<M, T, V, C, Form>, 1, [Deref], |value| -> V::Target { &**value });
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
