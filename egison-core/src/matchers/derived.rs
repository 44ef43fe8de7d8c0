//! What `#[derive(Matcher)]` builds on.

use core::marker::PhantomData;

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use crate::traits::matcher::{Matcher, ValuePat};

/// A modulus of any integer type, as one type that the derive can name.
#[inline]
#[track_caller]
pub fn modulus(modulus: impl TryInto<i128>) -> i128 {
    modulus.try_into().unwrap_or_else(|_| panic!("write a modulus this large as `Mod::<u128>(…)`"))
}

/// The type that the matcher `M` was derived for, behind any number of pointers.
pub trait Reaches<M> {
    type Derived;
    fn reach(&self) -> &Self::Derived;
}

macro_rules! reaches {
    ($($pointer:ty),*) => {$(
        impl<M, P: Reaches<M>> Reaches<M> for $pointer {
            type Derived = P::Derived;

            #[inline]
            fn reach(&self) -> &P::Derived {
                P::reach(self)
            }
        }
    )*};
}

reaches!(&P, Box<P>, Rc<P>, Arc<P>);

/// A `T`, or a pointer to one: a value for `T`'s derived matcher.
pub trait ValueOf<T> {
    fn value(&self) -> &T;
}

macro_rules! value_of {
    ($($pointer:ty),*) => {$(
        impl<T> ValueOf<T> for $pointer {
            #[inline]
            fn value(&self) -> &T {
                self
            }
        }
    )*};
}

value_of!(T, &T, &&T, Box<T>, &Box<T>, Rc<T>, &Rc<T>, Arc<T>, &Arc<T>);

/// A matcher that can compare two fields of type `F`. A bound that names the impl's lifetime is
/// checked where a value is compared, and not at the derive. `FIELD` keeps apart bounds that would
/// differ only in their lifetimes.
pub trait Compares<'a, F, const FIELD: usize> {
    fn same(&self, target: &'a F, value: &F) -> bool;
}

impl<'a, M, F: 'a, const FIELD: usize> Compares<'a, F, FIELD> for M
where
    M: Matcher<&'a F> + ValuePat<M::View, F>,
{
    #[inline]
    fn same(&self, target: &'a F, value: &F) -> bool {
        self.matches_value(&self.view(target), value)
    }
}

/// A field whose matcher may be a derived one. A bound on it could form a cycle, so the derive
/// asks here, as a [`Probe`](crate::typing::probe::Probe) does, whether it can be compared. `V` ties the failure
/// to an actual comparison.
pub struct FieldProbe<'a, 'v, M, F, V>(pub M, pub &'a F, pub &'v F, pub PhantomData<V>);

#[inline]
pub fn field_probe<'a, 'v, V, M, F>(m: M, a: &'a F, v: &'v F) -> FieldProbe<'a, 'v, M, F, V> {
    FieldProbe(m, a, v, PhantomData)
}

pub trait Comparable {
    fn __egison_same(&self) -> bool;
}

impl<'a, M: Matcher<&'a F> + ValuePat<M::View, F>, F, V> Comparable
    for &FieldProbe<'a, '_, M, F, V>
{
    #[inline]
    fn __egison_same(&self) -> bool {
        self.0.matches_value(&self.0.view(self.1), self.2)
    }
}

pub trait Incomparable {
    fn __egison_same(&self) -> bool;
}

impl<M, F, V> Incomparable for FieldProbe<'_, '_, M, F, V> {
    fn __egison_same(&self) -> bool {
        // The condition is never met. Naming `V` keeps it from being evaluated before it is used.
        const {
            let is_comparable = size_of::<PhantomData<V>>() > 0;
            assert!(
                is_comparable,
                "a value pattern compares a field that its matcher cannot compare"
            );
        }
        false
    }
}
