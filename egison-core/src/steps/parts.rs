//! The components of a tuple, and the arguments of a constructor.

use crate::matchers::tuple::TuplePat;
use crate::targets::tuples::Unpack;

#[inline]
pub fn tuple<const N: usize, M: TuplePat<T, N>, T: Clone>(target: &T, matcher: &M) -> M::Atoms {
    TuplePat::atoms(matcher, target.clone())
}

/// [`TuplePat`], where the target's type gives the length.
#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` cannot take `{T}` apart as a tuple",
    label = "this pattern",
    note = "a tuple pattern needs a tuple of up to 8 parts, under a tuple of matchers, `Eql` or `Something`"
)]
pub trait OpenTuplePat<T, const N: usize> {
    type Atoms;
    fn atoms(&self, target: T) -> Self::Atoms;
}

#[diagnostic::do_not_recommend]
impl<M: TuplePat<T, N>, T: Unpack<N>, const N: usize> OpenTuplePat<T, N> for M {
    type Atoms = M::Atoms;

    #[inline]
    fn atoms(&self, target: T) -> M::Atoms {
        TuplePat::atoms(self, target)
    }
}

/// For a tuple pattern with a `..`.
#[inline]
pub fn tuple_of_any_length<M: OpenTuplePat<T, N>, T: Clone, const N: usize>(
    target: &T,
    matcher: &M,
) -> M::Atoms {
    matcher.atoms(target.clone())
}

/// One candidate of a constructor that has `N` argument patterns.
#[diagnostic::on_unimplemented(
    message = "this constructor does not take {N} argument pattern(s)",
    label = "it gives `{Self}`",
    note = "a constructor gives one `(matcher, target)` per argument pattern: `()` for none, `((m, t),)` for one"
)]
pub trait Arguments<const N: usize> {
    type Atoms;
    fn atoms(self) -> Self::Atoms;
}

macro_rules! arguments {
    ($($n:literal: $($M:ident $T:ident),*;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($M, $T),*> Arguments<$n> for ($(($M, $T),)*) {
            type Atoms = Self;

            #[inline]
            fn atoms(self) -> Self {
                self
            }
        }
    )*};
}

arguments! {
    0: ;
    1: A B;
    2: A B, C D;
    3: A B, C D, E F;
    4: A B, C D, E F, G H;
    5: A B, C D, E F, G H, I J;
    6: A B, C D, E F, G H, I J, K L;
    7: A B, C D, E F, G H, I J, K L, M N;
    8: A B, C D, E F, G H, I J, K L, M N, O P;
}

#[inline]
pub fn arguments<const N: usize, A: Arguments<N>>(candidate: A) -> A::Atoms {
    candidate.atoms()
}
