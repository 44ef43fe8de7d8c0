//! Steps, which describe how to traverse a type, and walks, which are steps closed over one root.
//!
//! The same types serve as both. A step may have [`Var`]s for the parameters of the node that it is
//! in; closing it substitutes their walks, so a recursive node has finitely many walks.

use core::marker::PhantomData;
use core::mem::needs_drop;

use typewit::TypeEq;

use crate::terms::editing::Editor;
use crate::terms::fields::Summary;
use crate::terms::graph::{Depth, Subgraph, Vertex, Within};
use crate::terms::holders::Writes;
use crate::terms::identity::{
    Identity, Index, IsParam, IsSuffix, Next, Params, Zero, same_node, same_param,
};
use crate::terms::nodes::{Fields, Node};
use crate::terms::stack;
use core::any::type_name;

/// A traversal of an `X` within a node whose parameters are `P`.
pub trait Step<X: ?Sized, P: Params> {
    type Closed<R: Node, E: Env<P, R>>: Walk<X, R>;
    type Graph<D: Depth>: Subgraph;
}

/// A traversal from an `X` to the outermost `R`s in it.
pub trait Walk<X: ?Sized, R: Node> {
    const SUMMARY: Summary = Summary::NOTHING;

    #[inline]
    fn read<'a>(_: &'a X, _: &mut impl FnMut(&'a R))
    where
        R: 'a,
    {
    }

    #[inline]
    fn edit(_: &mut X, _: &mut impl Editor<R>) {}

    #[inline]
    fn is_root_param<I: Index>() -> IsParam<X, I, R::Params> {
        None
    }
}

/// A walk for each of the parameters `P`.
pub trait Env<P: Params, R: Node> {
    type Head: Walk<P::Head, R>;
    type Tail: Env<P::Tail, R>;
    const SUMMARY: Summary = Summary::NOTHING;
    /// Whether this is the root's own environment, in which a walk starts.
    const IS_FIRST: bool = false;

    /// A proof that `P` is the root's parameters from `I` on, if it is.
    fn are_root_params<I: Index>() -> IsSuffix<P, I, R::Params>;
}

/// A step for each of the arguments `A` of a node, within one whose parameters are `P`.
pub trait Arguments<A: Params, P: Params> {
    type Closed<R: Node, E: Env<P, R>>: Env<A, R>;
    type Graph<D: Depth>: Subgraph;
}

/// Finds nothing. It also ends a list of arguments.
pub struct Skip;

impl<X: ?Sized, P: Params> Step<X, P> for Skip {
    type Closed<R: Node, E: Env<P, R>> = Skip;
    type Graph<D: Depth> = Skip;
}

impl<X: ?Sized, R: Node> Walk<X, R> for Skip {}

impl<P: Params> Arguments<(), P> for Skip {
    type Closed<R: Node, E: Env<P, R>> = Skip;
    type Graph<D: Depth> = Skip;
}

impl<R: Node> Env<(), R> for Skip {
    type Head = Skip;
    type Tail = Skip;

    #[inline]
    fn are_root_params<I: Index>() -> IsSuffix<(), I, R::Params> {
        <I::Suffix<R::Params>>::EMPTY
    }
}

/// Two steps through one value, or the head and the tail of a list of arguments.
pub struct Both<A, B>(PhantomData<(A, B)>);

impl<X: ?Sized, P: Params, A: Step<X, P>, B: Step<X, P>> Step<X, P> for Both<A, B> {
    type Closed<R: Node, E: Env<P, R>> = Both<A::Closed<R, E>, B::Closed<R, E>>;
    type Graph<D: Depth> = <A::Graph<D> as Subgraph>::Union<B::Graph<D>>;
}

impl<X: ?Sized, R: Node, A: Walk<X, R>, B: Walk<X, R>> Walk<X, R> for Both<A, B> {
    const SUMMARY: Summary = A::SUMMARY.or(B::SUMMARY);

    #[inline(always)]
    fn read<'a>(value: &'a X, visit: &mut impl FnMut(&'a R))
    where
        R: 'a,
    {
        A::read(value, visit);
        B::read(value, visit);
    }

    #[inline(always)]
    fn edit(value: &mut X, editor: &mut impl Editor<R>) {
        A::edit(value, editor);
        B::edit(value, editor);
    }
}

impl<X: ?Sized, Tail: Params, P: Params, A: Step<X, P>, B: Arguments<Tail, P>>
    Arguments<(PhantomData<X>, Tail), P> for Both<A, B>
{
    type Closed<R: Node, E: Env<P, R>> = Both<A::Closed<R, E>, B::Closed<R, E>>;
    type Graph<D: Depth> = <A::Graph<D> as Subgraph>::Union<B::Graph<D>>;
}

impl<X: ?Sized, Tail: Params, R: Node, A: Walk<X, R>, B: Env<Tail, R>>
    Env<(PhantomData<X>, Tail), R> for Both<A, B>
{
    type Head = A;
    type Tail = B;
    const SUMMARY: Summary = A::SUMMARY.or(B::SUMMARY);

    #[inline]
    fn are_root_params<I: Index>() -> IsSuffix<(PhantomData<X>, Tail), I, R::Params> {
        let parts = A::is_root_param::<I>()?.zip(B::are_root_params::<Next<I>>()?);
        Some(parts.join(<I::Suffix<R::Params>>::SPLIT?))
    }
}

/// As a step, the node's parameter at `I`. As a walk, the root's, which is not entered.
pub struct Var<I>(PhantomData<I>);

pub trait LookUp: Index {
    type Suffixed<P: Params, R: Node, E: Env<P, R>>: Env<Self::Suffix<P>, R>;
}

impl LookUp for Zero {
    type Suffixed<P: Params, R: Node, E: Env<P, R>> = E;
}

impl<I: LookUp> LookUp for Next<I> {
    type Suffixed<P: Params, R: Node, E: Env<P, R>> =
        <I::Suffixed<P, R, E> as Env<I::Suffix<P>, R>>::Tail;
}

impl<X: ?Sized, P: Params, I: LookUp<Suffix<P>: Params<Head = X>>> Step<X, P> for Var<I> {
    type Closed<R: Node, E: Env<P, R>> = <I::Suffixed<P, R, E> as Env<I::Suffix<P>, R>>::Head;
    type Graph<D: Depth> = Skip;
}

impl<X: ?Sized, R: Node, I: Index<Suffix<R::Params>: Params<Head = X>>> Walk<X, R> for Var<I> {
    #[inline]
    fn is_root_param<J: Index>() -> IsParam<X, J, R::Params> {
        same_param::<I, J, R::Params>()
    }
}

impl<P: Params, R: Node, I: Index<Suffix<R::Params> = P>> Env<P, R> for Identity<I> {
    type Head = Var<I>;
    type Tail = Identity<Next<I>>;
    const IS_FIRST: bool = true;

    /// Never called, since a walk starts inside the root.
    #[inline]
    fn are_root_params<J: Index>() -> IsSuffix<P, J, R::Params> {
        None
    }
}

/// A lifetime argument that may or may not be one of the node's own.
pub struct UnknownLifetime;

impl<X: ?Sized, P: Params> Step<X, P> for UnknownLifetime {
    type Closed<R: Node, E: Env<P, R>> = Self;
    type Graph<D: Depth> = Skip;
}

impl<X: ?Sized, R: Node> Walk<X, R> for UnknownLifetime {
    const SUMMARY: Summary = Summary { has_unknown_lifetime: R::HAS_LIFETIMES, ..Summary::NOTHING };
}

/// The rest of a type that was too large to resolve.
pub struct Unresolved;

impl<X: ?Sized, P: Params> Step<X, P> for Unresolved {
    type Closed<R: Node, E: Env<P, R>> = Self;
    type Graph<D: Depth> = Skip;
}

impl<X: ?Sized, R: Node> Walk<X, R> for Unresolved {
    const SUMMARY: Summary = Summary::unresolved_if(needs_drop::<X>());
}

/// The step `S` under one of the four heads below.
pub struct Under<Head, S>(PhantomData<(Head, S)>);

/// A head that steps into the contents of a holder.
pub struct Through<H>(PhantomData<H>);

impl<X: ?Sized, P: Params, H: Writes<X>, S: Step<H::Content, P>> Step<X, P>
    for Under<Through<H>, S>
{
    type Closed<R: Node, E: Env<P, R>> = Under<Through<H>, S::Closed<R, E>>;
    type Graph<D: Depth> = S::Graph<D>;
}

impl<X: ?Sized, R: Node, H: Writes<X>, W: Walk<H::Content, R>> Walk<X, R> for Under<Through<H>, W> {
    const SUMMARY: Summary = if H::IS_EDITABLE { W::SUMMARY } else { W::SUMMARY.read_only() };

    #[inline(always)]
    fn read<'a>(holder: &'a X, visit: &mut impl FnMut(&'a R))
    where
        R: 'a,
    {
        if const { W::SUMMARY.may_find } {
            H::each(holder, |content| W::read(content, visit));
        }
    }

    #[inline(always)]
    fn edit(holder: &mut X, editor: &mut impl Editor<R>) {
        if const { W::SUMMARY.may_find } {
            H::edit::<R, W>(holder, editor);
        }
    }
}

/// A head that enters a node, with steps for its type arguments.
pub struct Enter<Mode>(PhantomData<Mode>);

impl<X: Fields<Mode>, P: Params, Mode, A: Arguments<X::Params, P>> Step<X, P>
    for Under<Enter<Mode>, A>
{
    type Closed<R: Node, E: Env<P, R>> = Under<Enter<Mode>, A::Closed<R, E>>;
    type Graph<D: Depth> = Vertex<X, A::Graph<D>, D>;
}

#[inline]
fn is_root<X: Node, R: Node, E: Env<X::Params, R>>() -> Option<TypeEq<X, R>> {
    if const { X::ID != R::ID } {
        return None;
    }
    let Some(params) = E::are_root_params::<Zero>() else {
        // Generic code cannot prove that a fixed argument is the root's, and names are known only now.
        assert!(
            type_name::<X>() != type_name::<R>(),
            "`#[derive(Subterms)]` cannot enter a `{}` whose arguments a field has fixed. Pass the type's own \
             parameters on, or write `#[subterms(skip)]` on that field",
            type_name::<X>()
        );
        return None;
    };
    same_node::<X::Tag, _, R::Tag, _>(params)
}

impl<X: Fields<Mode>, R: Node, Mode, E: Env<X::Params, R>> Walk<X, R> for Under<Enter<Mode>, E> {
    const SUMMARY: Summary = E::SUMMARY.at_node(Within::<X>::REACHABLE, R::ID);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<'a>(node: &'a X, visit: &mut impl FnMut(&'a R))
    where
        R: 'a,
    {
        if const { <Self as Walk<X, R>>::SUMMARY.may_find } {
            match is_root::<X, R, E>() {
                Some(same) => visit(same.in_ref().to_right(node)),
                None => stack::descend(|| node.read::<R, E>(visit)),
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edit(node: &mut X, editor: &mut impl Editor<R>) {
        if const { <Self as Walk<X, R>>::SUMMARY.may_find } {
            match is_root::<X, R, E>() {
                Some(same) => editor.edit(same.in_mut().to_right(node)),
                None => stack::descend(|| node.edit::<R, E>(editor)),
            }
        }
    }
}

/// A head for a content `C` that cannot be lent out, such as a cell's or a map's key.
pub struct Sealed<C: ?Sized>(PhantomData<C>);

impl<X: ?Sized, P: Params, C: ?Sized, S: Step<C, P>> Step<X, P> for Under<Sealed<C>, S> {
    type Closed<R: Node, E: Env<P, R>> = Under<Sealed<C>, S::Closed<R, E>>;
    type Graph<D: Depth> = S::Graph<D>;
}

impl<X: ?Sized, R: Node, C: ?Sized, W: Walk<C, R>> Walk<X, R> for Under<Sealed<C>, W> {
    const SUMMARY: Summary = Summary::blocked_if(W::SUMMARY.finds);
}

/// Checks that the step through a foreign type `F` finds what its argument `A` holds. Unless the
/// check `IS_STRICT`, an `F` that does not drop its `A` passes, since it may be a typed index.
pub struct Audit<F: ?Sized, A: ?Sized, const IS_STRICT: bool>(PhantomData<F>, PhantomData<A>);

impl<X: ?Sized, P: Params, F: ?Sized, A: ?Sized, const IS_STRICT: bool, Outer, Inner> Step<X, P>
    for Under<Audit<F, A, IS_STRICT>, Both<Outer, Inner>>
where
    Outer: Step<F, P>,
    Inner: Step<A, P>,
{
    type Closed<R: Node, E: Env<P, R>> =
        Under<Audit<F, A, IS_STRICT>, Both<Outer::Closed<R, E>, Inner::Closed<R, E>>>;
    type Graph<D: Depth> = Inner::Graph<D>;
}

impl<X: ?Sized, R: Node, F: ?Sized, A: ?Sized, const IS_STRICT: bool, Outer, Inner> Walk<X, R>
    for Under<Audit<F, A, IS_STRICT>, Both<Outer, Inner>>
where
    Outer: Walk<F, R>,
    Inner: Walk<A, R>,
{
    const SUMMARY: Summary = Summary::blocked_if(
        Inner::SUMMARY.finds && !Outer::SUMMARY.finds && (IS_STRICT || needs_drop::<F>()),
    );
}
