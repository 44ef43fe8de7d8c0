//! Trees whose children are of their own type: how those are reached, to read or to change them.
//!
//! A derive sees one type, and only its spelling. So it leaves the rest to rustc, in three stages.
//! Take `struct Expr(Vec<(u8, Kind)>)` and `enum Kind { Neg(Box<Expr>) }`.
//!
//! 1. While it checks types, [`resolving`] finds each field's [step](steps): for `Expr`'s, "through
//!    the `Vec`, skip the first part, and enter the second, which is a [node](nodes)". A step does
//!    not depend on which type is sought.
//! 2. A search or a rewrite closes the steps over its *root*, the type that it seeks, which gives
//!    *walks*. By the [`graph`] of nodes, constants tell which walks can lead to the root. The
//!    others compile to nothing, and one that leads there but is blocked is an [error](fields).
//! 3. At a node, a walk asks whether that [is the root](identity). If so it is a child; if not, as
//!    with `Kind`, the walk goes on through the node's fields.

pub mod childless;
pub mod editing;
pub mod fields;
pub mod generated;
pub mod graph;
pub mod holders;
pub mod identity;
pub mod nodes;
pub mod preorder;
pub mod resolving;
pub mod rules;
pub mod stack;
pub mod steps;
#[warn(missing_docs)]
pub mod subterms;
