//! Type equality in generic code, for types that need not be `'static`.
//!
//! `Any` compares only `'static` types. So a node is split into its constructor, which a `'static`
//! tag stands for, and its parameters. Two nodes are one type if their tags are equal and each
//! parameter was passed down unchanged, and a `TypeEq` is the proof that allows the cast.

use core::any::Any;
use core::marker::PhantomData;

use typewit::{TypeEq, TypeFn};

/// A list `(PhantomData<Head>, Tail)` of generic parameters, each as a type. `()` ends it.
pub trait Params: Sized {
    type Head: ?Sized;
    type Tail: Params;
    const EMPTY: Option<TypeEq<(), Self>> = None;
    const SPLIT: Option<TypeEq<Split<Self>, Self>> = None;
}

type Split<P> = (PhantomData<<P as Params>::Head>, <P as Params>::Tail);

impl Params for () {
    type Head = ();
    type Tail = ();
    const EMPTY: Option<TypeEq<(), ()>> = Some(TypeEq::NEW);
}

impl<Head: ?Sized, Tail: Params> Params for (PhantomData<Head>, Tail) {
    type Head = Head;
    type Tail = Tail;
    const SPLIT: Option<TypeEq<Self, Self>> = Some(TypeEq::NEW);
}

/// A lifetime parameter as a type.
pub struct Lifetime<'a>(PhantomData<&'a mut &'a ()>);

/// A position in a list of parameters, as a Peano number.
pub trait Index: 'static {
    type Suffix<P: Params>: Params;
}

pub struct Zero;
pub struct Next<I>(PhantomData<I>);

impl Index for Zero {
    type Suffix<P: Params> = P;
}

impl<I: Index> Index for Next<I> {
    type Suffix<P: Params> = <I::Suffix<P> as Params>::Tail;
}

/// The root's own parameters from position `I` on, as an environment.
pub struct Identity<I = Zero>(PhantomData<I>);

/// A proof that `P` is the suffix of `Whole` at `I`.
pub type IsSuffix<P, I, Whole> = Option<TypeEq<P, <I as Index>::Suffix<Whole>>>;

/// A proof that `X` is the parameter of `Whole` at `I`.
pub type IsParam<X, I, Whole> =
    Option<TypeEq<PhantomData<X>, PhantomData<<<I as Index>::Suffix<Whole> as Params>::Head>>>;

/// A node's tag.
pub trait Constructor<P>: 'static {
    /// `dyn for<'a> Apply<…, Type = Node<'a, T>>`. Outside such a binder, the impl would have to
    /// state the bounds like `T: 'a` that rustc infers for the node, and a derive cannot know them.
    type Family: Apply<P> + ?Sized;
}

pub trait Apply<P> {
    type Type;
}

pub type Applied<Tag, P> = <<Tag as Constructor<P>>::Family as Apply<P>>::Type;

struct Applying;

impl<Tag: Constructor<P>, P> TypeFn<(Tag, P)> for Applying {
    type Output = Applied<Tag, P>;
}

struct ParamOf<P>(PhantomData<P>);

impl<I: Index, P: Params> TypeFn<I> for ParamOf<P> {
    type Output = PhantomData<<I::Suffix<P> as Params>::Head>;
}

#[inline]
fn same_static<A: Any, B: Any>() -> Option<TypeEq<A, B>> {
    <dyn Any>::downcast_ref(&TypeEq::<A, A>::NEW).copied()
}

#[inline]
pub fn same_param<I: Index, J: Index, P: Params>() -> IsParam<<I::Suffix<P> as Params>::Head, J, P>
{
    Some(same_static::<I, J>()?.project::<ParamOf<P>>())
}

#[inline]
pub fn same_node<A: Constructor<P>, P, B: Constructor<Q>, Q>(
    params: TypeEq<P, Q>,
) -> Option<TypeEq<Applied<A, P>, Applied<B, Q>>> {
    Some(same_static::<A, B>()?.zip(params).project::<Applying>())
}
