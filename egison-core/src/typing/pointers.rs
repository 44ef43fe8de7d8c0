//! Type-level counts of dereferences.
//!
//! Coherence forbids implementing a trait both for some types and for all pointers to them. With
//! such a count as a parameter the impls are disjoint, and rustc infers the one that fits.

use core::marker::PhantomData;

use crate::typing::gates::Gate;

pub enum Itself {}
pub struct Behind<Derefs>(PhantomData<Derefs>);

// If no count fits, the parameter stays uninferred, so it doubles as a gate.
impl<T> Gate<T> for Itself {
    type Through = T;

    #[inline]
    fn through(value: T) -> T {
        value
    }
}

impl<T, Derefs> Gate<T> for Behind<Derefs> {
    type Through = T;

    #[inline]
    fn through(value: T) -> T {
        value
    }
}
