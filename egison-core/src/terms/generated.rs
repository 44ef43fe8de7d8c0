//! The names that `#[derive(Subterms)]` and `**` use.

pub use crate::terms::preorder::subterms;

/// The derive's names, kept apart from those of patterns.
pub mod terms {
    pub use core::marker::PhantomData;

    pub use typewit::const_marker;

    pub use crate::terms::editing::{Editor, Every};
    pub use crate::terms::fields::{check_field, edit_field, read_field};
    pub use crate::terms::graph::{Depth, Edges, Ids, id, ids};
    pub use crate::terms::identity::{Apply, Constructor, Identity, Lifetime, Next, Zero};
    pub use crate::terms::nodes::{Bounded, Fields, Node, Plain};
    pub use crate::terms::resolving::{Advance, Slot, resolve, resolved};
    pub use crate::terms::rules::{
        Argument, Common, Is, Iterating, LifetimeOf, NotIterating, Only, Sole,
    };
    pub use crate::terms::steps::{Both, Env, Skip, Step, UnknownLifetime, Var};
    pub use crate::terms::subterms::Subterms;
    pub use crate::typing::ty::Ty;
}
