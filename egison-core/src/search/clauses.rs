use crate::Matcher;
use crate::nodes::Pattern;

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
// `mc!` expands to a bare closure. The `FnOnce` supertrait is what gives that closure its
// parameter's type, and so gives every pattern variable a type before an expression uses it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a clause list for the matcher `{M}` and the target `{T}`",
    label = "write clauses with `mc!(pattern => result)`",
    note = "stored clauses need exactly their own target type: `&items[..]` turns `&Vec<T>` into `&[T]`"
)]
pub trait Clauses<M: Matcher<T>, T>:
    FnOnce(Start<M, T, M::View>) -> <Self as Clauses<M, T>>::Program
{
    /// The type of the bodies.
    type Item;

    #[doc(hidden)]
    type Program: Program<Item = <Self as Clauses<M, T>>::Item>;
}

#[diagnostic::do_not_recommend]
impl<M: Matcher<T>, T, F, P: Program> Clauses<M, T> for F
where
    F: FnOnce(Start<M, T, M::View>) -> P,
{
    type Item = P::Item;
    type Program = P;
}

#[derive(Clone)]
pub struct Start<M, T, View> {
    pub matcher: M,
    pub target: T,
    /// Made once, so that an index in it serves all clauses and all threads.
    pub view: View,
}

impl<M: Matcher<T>, T: Clone> Start<M, T, M::View> {
    #[inline]
    pub fn new(matcher: M, target: T) -> Self {
        Start { view: matcher.view(target.clone()), matcher, target }
    }
}

/// What a clause list's closure gives.
#[allow(missing_docs)]
pub struct Compiled<In, Tree, Body> {
    pub input: In,
    pub tree: Tree,
    pub body: Body,
}

pub trait Program {
    type Item;
    type In;
    type Tree: Pattern<Self::In>;
    type Body: FnMut(<Self::Tree as Pattern<Self::In>>::Out) -> Self::Item;

    fn into_parts(self) -> Compiled<Self::In, Self::Tree, Self::Body>;
}

impl<In, Tree: Pattern<In>, Body: FnMut(Tree::Out) -> R, R> Program for Compiled<In, Tree, Body> {
    type Item = R;
    type In = In;
    type Tree = Tree;
    type Body = Body;

    #[inline]
    fn into_parts(self) -> Self {
        self
    }
}

pub type StateOf<P> = <<P as Program>::Tree as Pattern<<P as Program>::In>>::State;
pub type PointOf<P> = <<P as Program>::Tree as Pattern<<P as Program>::In>>::Point;
pub type OutOf<P> = <<P as Program>::Tree as Pattern<<P as Program>::In>>::Out;
