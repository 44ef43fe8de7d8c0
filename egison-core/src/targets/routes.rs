//! Routes: conversions from any other collection to a target.
//!
//! A blanket impl for all types that dereference or iterate would overlap with those for std's
//! collections. So each route is a type, and a ladder in the generated code selects one.

use core::marker::PhantomData;
use core::ops::{BitAnd, Deref};

use crate::reading::materialised::Materialised;
use crate::targets::collections::{IntoBag, Maps, Sequences, Sets};
use crate::views::run::Run;

pub trait Route<T> {
    type Target: Clone;
    fn follow(from: T) -> Self::Target;
}

/// A route that can tell what kind of collection it leads to.
pub trait Classifies<T>: Route<T> {
    type Kind;
}

/// The identity route.
pub enum Direct {}

impl<T: Clone> Route<T> for Direct {
    type Target = T;

    #[inline]
    fn follow(from: T) -> T {
        from
    }
}

impl<T: IntoBag> Classifies<T> for Direct {
    type Kind = T::Kind;
}

/// Dereferences, then follows `R`.
pub struct Through<R>(PhantomData<R>);

impl<'a, C: Deref + ?Sized, R: Route<&'a C::Target>> Route<&'a C> for Through<R> {
    type Target = R::Target;

    #[inline]
    fn follow(from: &'a C) -> R::Target {
        R::follow(C::deref(from))
    }
}

impl<'a, C: Deref + ?Sized, R: Classifies<&'a C::Target>> Classifies<&'a C> for Through<R> {
    type Kind = R::Kind;
}

/// Materialises the items that a reference iterates over.
pub struct Gather<Kind = Sequences>(PhantomData<Kind>);

impl<'a, C: ?Sized, Kind> Route<&'a C> for Gather<Kind>
where
    &'a C: IntoIterator<Item: Clone>,
{
    type Target = Run<Materialised<<&'a C as IntoIterator>::Item>>;

    #[inline]
    fn follow(from: &'a C) -> Self::Target {
        Run(Materialised::of(from))
    }
}

impl<'a, C: ?Sized, K: ?Sized + 'a, V: ?Sized + 'a> Classifies<&'a C> for Gather<Maps>
where
    &'a C: IntoIterator<Item = (&'a K, &'a V)>,
{
    type Kind = Maps;
}

/// A set is recognised by `BitAnd` and `Extend`. An array of numbers may have the first alone.
impl<'a, C: Extend<E>, E: 'a> Classifies<&'a C> for Gather<Sets>
where
    &'a C: IntoIterator<Item = &'a E> + BitAnd,
{
    type Kind = Sets;
}

impl<T> Classifies<T> for Gather<Sequences>
where
    Self: Route<T>,
{
    type Kind = Sequences;
}

/// Materialises an owned collection or an iterator, such as a function's result.
pub struct Drain<Kind = Sequences>(PhantomData<Kind>);

/// The kind that a reference to the collection has by the route `R`.
pub struct AsBorrowed<R>(PhantomData<R>);

impl<T: IntoIterator<Item: Clone>, Kind> Route<T> for Drain<Kind> {
    type Target = Run<Materialised<T::Item>>;

    fn follow(from: T) -> Self::Target {
        Run(Materialised::owning(from))
    }
}

impl<T: IntoIterator<Item: Clone>> Classifies<T> for Drain {
    type Kind = Sequences;
}

impl<T: IntoIterator<Item: Clone>, R, Kind> Classifies<T> for Drain<AsBorrowed<R>>
where
    R: for<'a> Classifies<&'a T, Kind = Kind>,
{
    type Kind = Kind;
}

/// As [`Drain`], for an iterator that is known to end.
pub enum Exhaust {}

impl<T: ExactSizeIterator<Item: Clone>> Route<T> for Exhaust {
    type Target = Run<Materialised<T::Item>>;

    fn follow(from: T) -> Self::Target {
        <Drain>::follow(from)
    }
}

/// Materialises the characters of owned text.
pub enum CollectChars {}

impl<T: Deref<Target = str>> Route<T> for CollectChars {
    type Target = Run<Materialised<char>>;

    fn follow(from: T) -> Self::Target {
        Run(Materialised::text(&from))
    }
}

impl<T: Deref<Target = str>> Classifies<T> for CollectChars {
    type Kind = Sequences;
}
