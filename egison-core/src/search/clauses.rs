use frunk_core::hlist;

use crate::nodes::Pattern;
use crate::nodes::template::PlanTemplate;
use crate::search::depth_first::{DepthFirst, Running};
use crate::traits::matcher::Matcher;
use crate::typing::adapts::Adapts;
use crate::typing::gates::{Open, Root, RootGate};
use crate::typing::signature::Signed;
use crate::typing::ty::Ty;

/// A clause list, as `mc!` makes it, for the matcher `M` and targets of type `T`.
///
/// Name the trait to return or accept clauses. Add `+ Copy` (or `+ Clone`) to use one value for
/// many targets. Only `mc!` makes values that implement it.
///
/// ```
/// use egison::prelude::*;
///
/// fn twice<'a>() -> impl Clauses<Multiset<Eql>, &'a [i32], Item = i32> + Copy {
///     mc!($x : #x : _ => *x)
/// }
///
/// let clauses = twice();
/// assert_eq!(match_first(&[2, 8, 2][..], Multiset(Eql), clauses), Some(2));
/// assert_eq!(match_first(&[1, 2, 3][..], Multiset(Eql), clauses), None);
/// ```
#[diagnostic::on_unimplemented(
    message = "this is not a clause list for the matcher `{M}` and the target `{T}`",
    label = "write clauses with `mc!(pattern => result)`",
    note = "stored clauses need exactly their own target type: `&items[..]` turns `&Vec<T>` into `&[T]`"
)]
pub trait Clauses<M, T>: Sealed {
    /// The type of the bodies.
    type Item;

    #[doc(hidden)]
    type In;

    #[doc(hidden)]
    type Found;

    #[doc(hidden)]
    type Tree: Pattern<Self::In, Self::Found>;

    #[doc(hidden)]
    type Body: FnMut(Self::Found) -> Self::Item;

    #[doc(hidden)]
    fn into_parts(self, matcher: M, target: T) -> (Self::In, Self::Tree, Self::Body);

    #[doc(hidden)]
    type DepthFirst: DepthFirst<Item = Self::Item>;

    #[doc(hidden)]
    fn into_search(self, matcher: M, target: T) -> Self::DepthFirst;

    /// For searches that make their own inputs.
    #[doc(hidden)]
    fn into_tree(self) -> (Self::Tree, Self::Body);

    /// For searches that share one view.
    #[doc(hidden)]
    fn into_parts_at(
        self,
        matcher: M,
        target: T,
        view: M::View,
    ) -> (Self::In, Self::Tree, Self::Body)
    where
        M: Matcher<T>;
}

pub trait Sealed {
    /// As [`PlanTemplate::READS_CLOCK`].
    const READS_CLOCK: bool;
}

/// The value of `mc!`. `Types`, `Gate` and `Out` are `Ty`s. `Narrow` drops the unused parts of the
/// root: a view with a destructor, even one that never runs, keeps an iterator out of registers.
#[derive(Clone, Copy)]
pub struct Compiled<Types, Gate, Narrow, Tree, Out, Body>(
    pub Types,
    pub Gate,
    pub Narrow,
    pub Tree,
    pub Out,
    pub Body,
);

impl<Types, Gate, Narrow, Tree: PlanTemplate, Out, Body> Sealed
    for Compiled<Types, Gate, Narrow, Tree, Out, Body>
{
    const READS_CLOCK: bool = Tree::READS_CLOCK;
}

/// Hides the bound `M: Matcher<T>` behind a gate, since `mc!` already reports its failure.
pub trait Starts<Strategy, M, T, Narrow> {
    type In;

    fn start(narrow: Narrow, matcher: M, target: T) -> Self::In;

    fn start_at(narrow: Narrow, matcher: M, target: T, view: M::View) -> Self::In
    where
        M: Matcher<T>;
}

impl<W, M, T: Clone, Narrow, In> Starts<W, M, T, Narrow> for Open
where
    W: Adapts<M, T, Matcher: Matcher<W::Target>, Target: Clone>,
    Narrow: FnOnce(Root<T, W::Matcher, W::Target>) -> In,
{
    type In = In;

    #[inline]
    fn start(narrow: Narrow, matcher: M, given: T) -> In {
        let (matcher, target) = W::adapt(matcher, given.clone());
        narrow(Open::root(given, matcher, target))
    }

    #[inline]
    fn start_at(narrow: Narrow, matcher: M, given: T, view: M::View) -> In
    where
        M: Matcher<T>,
    {
        let (matcher, target) = W::adapt(matcher, given.clone());
        narrow(hlist![given, W::view(view, &matcher, &target), target, matcher])
    }
}

#[diagnostic::do_not_recommend]
impl<M, T, Gate, Strategy, Narrow, Tree, Out, Body, R> Clauses<M, T>
    for Compiled<Ty<(M, T)>, Ty<(Gate, Strategy)>, Narrow, Tree, Ty<Out>, Body>
where
    Gate: Starts<Strategy, M, T, Narrow>,
    Tree: PlanTemplate<Tree: Pattern<Gate::In, Out>>,
    Body: FnMut(Out) -> R,
{
    type Item = R;
    type In = Gate::In;
    type Found = Out;
    type Tree = Tree::Tree;
    type Body = Body;
    type DepthFirst =
        Running<Tree::Tree, Body, Gate::In, <Tree::Tree as Pattern<Gate::In, Out>>::State, Out, R>;

    #[inline]
    fn into_search(self, matcher: M, target: T) -> Self::DepthFirst {
        Running::new(Gate::start(self.2, matcher, target), self.3.build(), self.5)
    }

    #[inline]
    fn into_parts(self, matcher: M, target: T) -> (Gate::In, Tree::Tree, Body) {
        (Gate::start(self.2, matcher, target), self.3.build(), self.5)
    }

    #[inline]
    fn into_tree(self) -> (Tree::Tree, Body) {
        (self.3.build(), self.5)
    }

    #[inline]
    fn into_parts_at(self, matcher: M, target: T, view: M::View) -> (Gate::In, Tree::Tree, Body)
    where
        M: Matcher<T>,
    {
        (Gate::start_at(self.2, matcher, target, view), self.3.build(), self.5)
    }
}

/// Never called. A clause list begins with `if false { break expected(root) }`, which tells rustc
/// the list's outer type; the `Clauses` bound on the place where it stands then fixes the
/// matcher's and the target's types.
///
/// A closure that takes the root would infer as well. But each lifetime in a closure's result is a
/// parameter to the borrow checker, whose time grows at least with the cube of their number.
pub fn expected<Types, G, N, Tree, Out, Body>(
    _: Ty<Types>,
) -> Compiled<Ty<Types>, G, N, Tree, Out, Body> {
    unreachable!("only type-checked")
}

/// Infers the signature of the closure that drops the unused parts of the root.
#[inline]
pub fn narrow<In, Out, F: FnOnce(In) -> Out>(
    _: Ty<In>,
    narrow: Signed<dyn FnOnce(In) -> Out, F>,
) -> (F, Ty<Out>) {
    (narrow.0, Ty::UNKNOWN)
}

/// Infers the signature of the closure that holds the bodies.
#[inline]
pub fn body<In, R, F: FnMut(In) -> R>(_: Ty<In>, body: Signed<dyn FnMut(In) -> R, F>) -> F {
    body.0
}
