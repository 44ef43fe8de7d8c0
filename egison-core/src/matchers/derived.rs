//! Runtime support for `#[derive(Matcher)]`.

use core::marker::PhantomData;

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use crate::targets::routes::{Direct, Gather, Route, Through};
use crate::traits::matcher::{Matcher, ValuePat};

/// Converts a modulus of any integer type to one type that the derive can name.
#[inline]
#[track_caller]
pub fn modulus(modulus: impl TryInto<i128>) -> i128 {
    modulus.try_into().unwrap_or_else(|_| panic!("write a modulus this large as `Mod::<u128>(…)`"))
}

/// The type that the matcher `M` was derived for, behind any number of pointers.
#[diagnostic::on_unimplemented(
    message = "the matcher `{M}` does not fit a target of type `{Self}`"
)]
pub trait Reaches<M> {
    type Derived: ?Sized;
    fn reach(&self) -> &Self::Derived;
}

macro_rules! reaches {
    ($($pointer:ty),*) => {$(
        impl<M, P: Reaches<M> + ?Sized> Reaches<M> for $pointer {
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
pub trait ValueOf<T: ?Sized> {
    fn value(&self) -> &T;
}

macro_rules! value_of {
    ($($pointer:ty),*) => {$(
        impl<T: ?Sized> ValueOf<T> for $pointer {
            #[inline]
            fn value(&self) -> &T {
                self
            }
        }
    )*};
}

value_of!(T, &T, &&T, Box<T>, &Box<T>, Rc<T>, &Rc<T>, Arc<T>, &Arc<T>);

/// A matcher that can compare two fields of type `F`. Naming the impl's lifetime defers the bound
/// from the derive to where a value is compared. `FIELD` distinguishes bounds that would otherwise
/// differ only in their lifetimes.
pub trait Compares<'a, F: ?Sized, const FIELD: usize> {
    fn same(&self, target: &'a F, value: &F) -> bool;
}

impl<'a, M, F: ?Sized + 'a, const FIELD: usize> Compares<'a, F, FIELD> for M
where
    M: Matcher<&'a F> + ValuePat<M::View, F>,
{
    #[inline]
    fn same(&self, target: &'a F, value: &F) -> bool {
        self.matches_value(&self.view(target), value)
    }
}

/// Compares a field whose matcher may be derived, or whose type may need a route. No `where` bound
/// can express that, so autoref specialisation picks the impl. `V` delays the error until a value
/// is actually compared.
pub struct FieldProbe<'a, 'v, M, F: ?Sized, V: ?Sized>(
    pub M,
    pub &'a F,
    pub &'v F,
    pub PhantomData<V>,
);

#[inline]
pub fn field_probe<'a, 'v, V: ?Sized, M, F: ?Sized>(
    m: M,
    a: &'a F,
    v: &'v F,
) -> FieldProbe<'a, 'v, M, F, V> {
    FieldProbe(m, a, v, PhantomData)
}

pub trait Comparable {
    fn __egison_same(&self) -> bool;
}

impl<'a, M: Matcher<&'a F> + ValuePat<M::View, F>, F: ?Sized, V: ?Sized> Comparable
    for &&&&&FieldProbe<'a, '_, M, F, V>
{
    #[inline]
    fn __egison_same(&self) -> bool {
        self.0.matches_value(&self.0.view(self.1), self.2)
    }
}

/// `R` under another name: rustc cannot tell apart two bounds that differ only in a lifetime.
pub struct Again<R>(PhantomData<R>);

impl<R: Route<T>, T> Route<T> for Again<R> {
    type Target = R::Target;

    #[inline]
    fn follow(from: T) -> R::Target {
        R::follow(from)
    }
}

macro_rules! comparable_by {
    ($($route:ty: $probe:ty;)*) => {$(
        impl<'a, 'v, M, F: ?Sized, V: ?Sized, T, U> Comparable for $probe
        where
            $route: Route<&'a F, Target = T>,
            Again<$route>: Route<&'v F, Target = U>,
            M: Matcher<T> + ValuePat<M::View, U>,
        {
            #[inline]
            fn __egison_same(&self) -> bool {
                self.0.matches_value(&self.0.view(<$route>::follow(self.1)), &Again::<$route>::follow(self.2))
            }
        }
    )*};
}

comparable_by! {
    Through<Direct>: &&&&FieldProbe<'a, 'v, M, F, V>;
    Through<Through<Direct>>: &&&FieldProbe<'a, 'v, M, F, V>;
    Gather: &&FieldProbe<'a, 'v, M, F, V>;
    Through<Gather>: &FieldProbe<'a, 'v, M, F, V>;
}

pub trait Incomparable {
    fn __egison_same(&self) -> bool;
}

impl<M, F: ?Sized, V: ?Sized> Incomparable for FieldProbe<'_, '_, M, F, V> {
    fn __egison_same(&self) -> bool {
        // Always false. Naming `V` delays the evaluation until this impl is instantiated.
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

/// Compares a generic type's fields under the bound set `BOUNDS`. The derive emits one impl per
/// bound set, and selects one by the flags of the fields' matchers; see [`NotDerived`].
pub trait ComparesFields<'a, Derived: ?Sized, Value: ?Sized, const BOUNDS: u8> {
    fn same(target: &'a Derived, value: &Derived) -> bool;
}

/// Flag: no chain of field matchers leads back to this one, so exact bounds cause no cycle.
pub const ACYCLIC: u8 = 1;

/// Flag: no type parameter is ever compared, so no bounds are needed.
pub const ONLY_MARKERS: u8 = 2;

/// The best bound set for these flags. Zero requires `PartialEq` of the type parameters.
pub const fn bound_set(flags: u8) -> u8 {
    if flags & ACYCLIC != 0 { ACYCLIC } else { flags }
}

/// Default flags. The derived matcher of a generic type shadows them with inherent constants, one
/// for each depth of fields examined, since a single constant would be cyclic.
pub trait NotDerived {
    const __EGISON_FLAGS_0: u8 = ACYCLIC;
    const __EGISON_FLAGS_1: u8 = ACYCLIC;
    const __EGISON_FLAGS_2: u8 = ACYCLIC;
    const __EGISON_FLAGS_3: u8 = ACYCLIC;
    const __EGISON_FLAGS_4: u8 = ACYCLIC;
    const __EGISON_FLAGS_5: u8 = ACYCLIC;
    const __EGISON_FLAGS_6: u8 = ACYCLIC;
    const __EGISON_FLAGS_7: u8 = ACYCLIC;
}

impl<M: ?Sized> NotDerived for M {}

/// The value of `Self::NAME` in a field's attribute, on a type that has no such item.
pub struct NoSuchAssociatedItem;

impl NoSuchAssociatedItem {
    #[inline]
    pub fn __egison_or_else<T>(self, other: T) -> T {
        other
    }
}

pub trait AssociatedItem: Sized {
    #[inline]
    fn __egison_or_else<T>(self, _: T) -> Self {
        self
    }
}

impl<T> AssociatedItem for T {}
