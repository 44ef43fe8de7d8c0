use frunk_core::{HList, hlist};

use crate::Matcher;
use crate::nodes::{Pattern, Ty};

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
    message = "`{Self}` is not a clause list for the matcher `{M}` and the target `{T}`",
    label = "write clauses with `mc!(pattern => result)`",
    note = "stored clauses need exactly their own target type: `&items[..]` turns `&Vec<T>` into `&[T]`"
)]
pub trait Clauses<M: Matcher<T>, T>: Sealed {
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
    fn into_parts(self, root: Root<M, T>) -> (Self::In, Self::Tree, Self::Body);
}

pub trait Sealed {}

/// The first HList of every search. The view is made once, so that an index in it serves all
/// clauses and all threads.
pub type Root<M, T> = HList![<M as Matcher<T>>::View, T, M];

#[inline]
pub fn root<M: Matcher<T>, T: Clone>(matcher: M, target: T) -> Root<M, T> {
    hlist![matcher.view(target.clone()), target, matcher]
}

/// What `mc!` makes. `R` and `Out` are [`Ty`]s. `Narrow` drops what no clause needs of the root: a
/// view with a destructor, even one that never runs, would keep an iterator out of registers.
#[derive(Clone, Copy)]
pub struct Compiled<R, Narrow, Tree, Out, Body>(pub R, pub Narrow, pub Tree, pub Out, pub Body);

impl<R, Narrow, Tree, Out, Body> Sealed for Compiled<R, Narrow, Tree, Out, Body> {}

#[diagnostic::do_not_recommend]
impl<M: Matcher<T>, T, Narrow, In, Tree, Out, Body, R> Clauses<M, T>
    for Compiled<Ty<Root<M, T>>, Narrow, Tree, Ty<Out>, Body>
where
    Narrow: FnOnce(Root<M, T>) -> In,
    Tree: Pattern<In, Out>,
    Body: FnMut(Out) -> R,
{
    type Item = R;
    type In = In;
    type Found = Out;
    type Tree = Tree;
    type Body = Body;

    #[inline]
    fn into_parts(self, root: Root<M, T>) -> (In, Tree, Body) {
        ((self.1)(root), self.2, self.4)
    }
}
