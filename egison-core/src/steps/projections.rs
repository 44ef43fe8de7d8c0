//! Reads a pattern variable's field as an index key, in code that compiles whenever the guard does.
//!
//! `a.key == b.key` compiles for a packed field, which cannot be borrowed, for one that cannot be
//! copied, and before the field's type is inferred. No single expression reads all three. So the
//! expansion has both a copy and a borrow, and an [`Access`] points each at the variable or at a
//! dummy *stand-in* with the same fields. If a user's `Deref` would run, both get the stand-in.

use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ops::{Deref, Index, Not};

use frunk_core::HList;

use crate::steps::derefs::Purity;
use crate::typing::ladder::{Ladder, Serves, ladder};
use crate::typing::ty::{Ty, unknown};

/// Selects whether the copy, the borrow or neither reads the real variable.
pub trait Access {
    type Copy: Select;
    type Borrow: Select;
    type Field<'f, C, B: ?Sized + 'f>: Deref;

    fn field<C, B: ?Sized>(copy: C, borrow: &B) -> Self::Field<'_, C, B>;
}

pub enum Copying {}
pub enum Borrowing<const IS_INFERRED: bool> {}
pub enum Skipping {}

impl Access for Copying {
    type Copy = Variable;
    type Borrow = StandIn;
    type Field<'f, C, B: ?Sized + 'f> = ManuallyDrop<C>;

    #[inline]
    fn field<C, B: ?Sized>(copy: C, _: &B) -> ManuallyDrop<C> {
        ManuallyDrop::new(copy)
    }
}

impl<const IS_INFERRED: bool> Access for Borrowing<IS_INFERRED> {
    type Copy = StandIn;
    type Borrow = Variable;
    type Field<'f, C, B: ?Sized + 'f> = &'f B;

    #[inline]
    fn field<C, B: ?Sized>(_: C, borrow: &B) -> &B {
        borrow
    }
}

/// The result of a skipped read. It is not `Hash`, so no index is built.
pub struct Unread;

impl Access for Skipping {
    type Copy = StandIn;
    type Borrow = StandIn;
    type Field<'f, C, B: ?Sized + 'f> = &'static Unread;

    #[inline]
    fn field<C, B: ?Sized>(_: C, _: &B) -> &'static Unread {
        &Unread
    }
}

pub trait Select {
    type Selected<V, S>;
    fn select<'v, V, S>(variable: &'v V, stand_in: &'v S) -> &'v Self::Selected<V, S>;
}

pub enum Variable {}
pub enum StandIn {}

impl Select for Variable {
    type Selected<V, S> = V;

    #[inline]
    fn select<'v, V, S>(variable: &'v V, _: &'v S) -> &'v V {
        variable
    }
}

impl Select for StandIn {
    type Selected<V, S> = S;

    #[inline]
    fn select<'v, V, S>(_: &'v V, stand_in: &'v S) -> &'v S {
        stand_in
    }
}

type Selected<'v, Which, V, S> = &'v <Which as Select>::Selected<V, S>;

type Roots<'v, A, V, S> =
    (Selected<'v, <A as Access>::Copy, V, S>, Selected<'v, <A as Access>::Borrow, V, S>);

/// The base expressions of the copy and of the borrow.
#[inline]
pub fn roots<'v, A: Access, V, S>(
    _: Ty<A>,
    variable: &'v V,
    stand_in: &'v S,
) -> Roots<'v, A, V, S> {
    (A::Copy::select(variable, stand_in), A::Borrow::select(variable, stand_in))
}

#[inline]
pub fn read<A: Access, C, B: ?Sized>(_: Ty<A>, copy: C, borrow: &B) -> A::Field<'_, C, B> {
    A::field(copy, borrow)
}

/// The access `A` if the dereferences are pure, and otherwise `Skipping`.
#[inline]
pub fn access_if_pure<Derefs: Purity, A>(_: Ty<Derefs>, _: Ty<A>) -> Ty<Derefs::If<A, Skipping>> {
    unknown()
}

/// The stand-in for the base of an index expression.
pub struct AnyIndex<T>(pub T);

impl<T, I> Index<I> for AnyIndex<T> {
    type Output = T;

    #[inline]
    fn index(&self, _: I) -> &T {
        &self.0
    }
}

/// A type whose `==` is built in, and so borrows nothing. Only these compare in a packed struct.
pub trait Scalar: Copy {}

macro_rules! scalars {
    ($($scalar:ty)*) => { $(impl Scalar for $scalar {})* };
}

scalars!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64 bool char);

impl<T: ?Sized> Scalar for *const T {}
impl<T: ?Sized> Scalar for *mut T {}
impl<R> Scalar for fn() -> R {}
impl<A, R> Scalar for fn(A) -> R {}
impl<A, B, R> Scalar for fn(A, B) -> R {}

/// A ladder's goal: read a field of type `F`. `Seen` is `u8` if `F` is already inferred.
///
/// A bound cannot test that, since rustc assumes it of an unknown type and enforces it later. A
/// literal can. `!` passes its expected type to its operand as a mere hint, so in
/// `same_type(&expectation(field), !hinted(seen, 0))` the `0` is a `u8` exactly if `F` is known.
pub struct ToRead<Seen, F: ?Sized>(PhantomData<Seen>, PhantomData<F>);

/// Only a literal that is still untyped unifies with `u16`.
impl<F: ?Sized> Serves<ToRead<u16, F>> for Borrowing<false> {}
impl<Seen, F: Scalar> Serves<ToRead<Seen, F>> for Copying {}
impl<Seen, F: ?Sized> Serves<ToRead<Seen, F>> for Borrowing<true> {}

type Accesses = HList![Borrowing<false>, Copying, Borrowing<true>];

#[inline]
pub fn to_read<Seen, F: ?Sized>(_: Ty<Seen>, _: *const F) -> Ladder<Accesses, ToRead<Seen, F>> {
    ladder()
}

pub struct Hint<T>(PhantomData<T>);

impl<T> Not for Hint<T> {
    type Output = Hint<u8>;

    fn not(self) -> Hint<u8> {
        Hint(PhantomData)
    }
}

pub trait Inferred {
    type Expectation;
}

impl<F: ?Sized> Inferred for F {
    type Expectation = Hint<u8>;
}

#[inline]
pub fn expectation<F: Inferred + ?Sized>(_: *const F) -> Ty<F::Expectation> {
    unknown()
}

#[inline]
pub fn hinted<Seen>(_: Ty<Seen>, _: Seen) -> Hint<Seen> {
    Hint(PhantomData)
}
