//! Constants as patterns. Rust's own pattern tests one, on a reference to exactly its type.

use core::marker::PhantomData;
use core::ops::Deref;

use frunk_core::HList;

use crate::typing::gates::{Never, Open, Shut};
use crate::typing::ladder::{Ladder, Native, Serves, ladder};
use crate::typing::pointers::Behind;
use crate::typing::probe::{General, Probe};
use crate::typing::ty::Ty;

/// Selects the dereferences from a view to a constant's type.
pub struct Reaching;

pub struct ToReach<X, S>(PhantomData<(X, S)>);

type Once = Behind<Native>;
type Twice = Behind<Once>;

impl<X, S> General for Probe<Reaching, (&X, Ty<S>)> {
    /// A view of unknown type is most likely a reference.
    type Answer = Ladder<
        HList![Once, Native, Twice, Behind<Twice>, Behind<Behind<Twice>>, OutOfReach],
        ToReach<X, S>,
    >;

    #[inline]
    fn __egison_probe(&self) -> Self::Answer {
        ladder()
    }
}

#[diagnostic::on_unimplemented(
    message = "`match` does not take a constant of type `{S}` for a target of type `{X}`",
    label = "this constant",
    note = "to compare with it as the matcher does, write `#` before it: `#NAME`"
)]
pub trait Reaches<X: ?Sized, S> {
    fn reach(view: &X) -> &S;
}

#[diagnostic::do_not_recommend]
impl<S> Reaches<S, S> for Native {
    #[inline]
    fn reach(view: &S) -> &S {
        view
    }
}

#[diagnostic::do_not_recommend]
impl<Derefs: Reaches<X::Target, S>, X: Deref + ?Sized, S> Reaches<X, S> for Behind<Derefs> {
    #[inline]
    fn reach(view: &X) -> &S {
        Derefs::reach(view)
    }
}

impl<X, S> Serves<ToReach<X, S>> for Native where Self: Reaches<X, S> {}
impl<Derefs, X, S> Serves<ToReach<X, S>> for Behind<Derefs> where Self: Reaches<X, S> {}

/// The ladder's last rung. With `Native`, rustc would unify the types and report a mismatch.
pub enum OutOfReach {}

impl<X, S> Serves<ToReach<X, S>> for OutOfReach {}

/// Returns a slice, so that in a pattern for it a name that is not a constant binds a `&S`.
#[inline]
pub fn reach_constant<Derefs: Reaches<X, S>, X, S>(view: &X, _: Ty<S>, _: Ty<Derefs>) -> &[S] {
    core::slice::from_ref(Derefs::reach(view))
}

#[diagnostic::on_unimplemented(
    message = "this name is no constant, and so no pattern",
    label = "a variable or a static",
    note = "to compare with it, write `#` before it: `#NAME`"
)]
pub trait IsConstant<Gate> {}

#[diagnostic::do_not_recommend]
impl<S> IsConstant<Open> for (Ty<S>, Ty<S>) {}

#[diagnostic::do_not_recommend]
impl<S: Never, Named> IsConstant<Shut> for (Ty<S>, Named) {}

/// Takes the name's types before and after the pattern. They differ if the pattern bound it.
#[inline]
pub fn is_constant<Gate>(_: impl IsConstant<Gate>) {}
