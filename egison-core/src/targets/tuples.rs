//! The targets of tuple patterns.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

/// A tuple of `N`, or a pointer to one, as a tuple of targets.
pub trait Unpack<const N: usize>: Clone {
    type Parts;
    fn unpack(self) -> Self::Parts;
}

/// The referent of a tuple target. As with collections, pointers are followed on the referent.
pub trait BorrowParts<'a, const N: usize> {
    type Parts;
    fn parts(&'a self) -> Self::Parts;
}

impl<'a, P: BorrowParts<'a, N>, const N: usize> Unpack<N> for &'a P {
    type Parts = P::Parts;

    #[inline]
    fn unpack(self) -> P::Parts {
        self.parts()
    }
}

macro_rules! parts_through {
    ($([$($lifetime:lifetime)?] $pointer:ty, for $lasts:lifetime;)*) => {$(
        impl<'a, $($lifetime,)? P: BorrowParts<$lasts, N>, const N: usize> BorrowParts<'a, N>
            for $pointer
        {
            type Parts = P::Parts;

            #[inline]
            fn parts(&'a self) -> P::Parts {
                P::parts(&**self)
            }
        }
    )*};
}

parts_through! {
    ['b] &'b P, for 'b;
    [] Box<P>, for 'a;
    [] Rc<P>, for 'a;
    [] Arc<P>, for 'a;
}

macro_rules! tuples {
    ($($n:literal: $(($index:tt $T:ident))*;)*) => {$(
        impl<$($T: Clone),*> Unpack<$n> for ($($T,)*) {
            type Parts = Self;

            #[inline]
            fn unpack(self) -> Self {
                self
            }
        }

        impl<'a, $($T: 'a),*> BorrowParts<'a, $n> for ($($T,)*) {
            type Parts = ($(&'a $T,)*);

            #[inline]
            #[allow(clippy::unused_unit, reason = "one of the tuples is empty")]
            fn parts(&'a self) -> Self::Parts {
                ($(&self.$index,)*)
            }
        }
    )*};
}

tuples! {
    0: ;
    1: (0 T0);
    2: (0 T0) (1 T1);
    3: (0 T0) (1 T1) (2 T2);
    4: (0 T0) (1 T1) (2 T2) (3 T3);
    5: (0 T0) (1 T1) (2 T2) (3 T3) (4 T4);
    6: (0 T0) (1 T1) (2 T2) (3 T3) (4 T4) (5 T5);
    7: (0 T0) (1 T1) (2 T2) (3 T3) (4 T4) (5 T5) (6 T6);
    8: (0 T0) (1 T1) (2 T2) (3 T3) (4 T4) (5 T5) (6 T6) (7 T7);
}

/// Calls a macro with each arity of a tuple of matchers. A part has an index and four type names.
macro_rules! for_tuple_lengths {
    ($implement:ident) => {
        $implement! {
            2: (0 M0 T0 V0 R0) (1 M1 T1 V1 R1);
            3: (0 M0 T0 V0 R0) (1 M1 T1 V1 R1) (2 M2 T2 V2 R2);
            4: (0 M0 T0 V0 R0) (1 M1 T1 V1 R1) (2 M2 T2 V2 R2) (3 M3 T3 V3 R3);
            5: (0 M0 T0 V0 R0) (1 M1 T1 V1 R1) (2 M2 T2 V2 R2) (3 M3 T3 V3 R3)
                (4 M4 T4 V4 R4);
            6: (0 M0 T0 V0 R0) (1 M1 T1 V1 R1) (2 M2 T2 V2 R2) (3 M3 T3 V3 R3)
                (4 M4 T4 V4 R4) (5 M5 T5 V5 R5);
            7: (0 M0 T0 V0 R0) (1 M1 T1 V1 R1) (2 M2 T2 V2 R2) (3 M3 T3 V3 R3)
                (4 M4 T4 V4 R4) (5 M5 T5 V5 R5) (6 M6 T6 V6 R6);
            8: (0 M0 T0 V0 R0) (1 M1 T1 V1 R1) (2 M2 T2 V2 R2) (3 M3 T3 V3 R3)
                (4 M4 T4 V4 R4) (5 M5 T5 V5 R5) (6 M6 T6 V6 R6) (7 M7 T7 V7 R7);
        }
    };
}

pub(crate) use for_tuple_lengths;
