//! The traits that `#[derive(Subterms)]` implements, so that a walk can pass through the type.

use crate::terms::editing::Editor;
use crate::terms::graph::{Depth, Edges};
use crate::terms::identity::{Apply, Constructor, Params};
use crate::terms::steps::Env;

/// A type that derives `Subterms`.
pub trait Node: Sized {
    type Params: Params;
    type Tag: Constructor<Self::Params, Family: Apply<Self::Params, Type = Self>>;
    /// A slot for each parameter, to be resolved where the node is used.
    type Slots;
    type Edges<D: Depth>: Edges;
    /// Stands for the tag in constants, which cannot compare types.
    const ID: u64;
    const HAS_LIFETIMES: bool;
    /// The names of the fields that are not skipped.
    const FIELDS: &'static [&'static str];
}

/// The mode whose steps need no bounds on the parameters.
pub struct Plain;

/// The mode whose steps may use the parameters' `Clone`, `Ord` or `Hash`, to edit more holders.
pub struct Bounded;

/// Walks a node's fields in search of the root `R`. `E` has the walks for the node's parameters.
pub trait Fields<Mode>: Node {
    fn read<'a, R: Node + 'a, E: Env<Self::Params, R>>(&'a self, visit: &mut impl FnMut(&'a R));

    fn edit<R: Node, E: Env<Self::Params, R>>(&mut self, editor: &mut impl Editor<R>);
}
