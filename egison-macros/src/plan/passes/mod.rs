//! Rewrites of the logical plan. None changes the results or their order, and none lets an expression
//! run on values that plain matching would not reach.
//!
//! To add a pass, write its file, put it in [`PASSES`], and give it an example in `tests.rs`.

mod backjump;
mod deferred_binding;
mod empty_repetition;
mod failure_memo;
mod feasibility;
mod for_all;
mod gap;
mod hash_index;
mod hoisting;
mod iteration;
mod preparation;
mod seek;
mod size_check;
mod split_bounds;
mod straight_line;
#[cfg(test)]
mod tests;
mod unrolling;

use super::logical::Plan;

/// The plans that a pass is for.
#[derive(Clone, Copy)]
enum Scope {
    All,
    /// Those that compile to a tree of nodes.
    Trees,
    /// Those trees whose types may get deeper.
    Deepening,
}

type Pass = (&'static str, Scope, fn(&mut Plan));

const PASSES: [Pass; 16] = [
    // These read a pattern as it is written, with each `...` in its place.
    ("size_check", Scope::All, size_check::run),
    ("feasibility", Scope::All, feasibility::run),
    ("preparation", Scope::Deepening, preparation::run),
    ("split_bounds", Scope::All, split_bounds::run),
    ("seek", Scope::All, seek::run),
    ("gap", Scope::All, gap::run),
    // From here on, the ops stand in the order in which they run.
    ("iteration", Scope::All, iteration::run),
    ("for_all", Scope::All, for_all::run),
    ("straight_line", Scope::All, straight_line::run),
    ("hash_index", Scope::Deepening, hash_index::run),
    ("failure_memo", Scope::Deepening, failure_memo::run),
    ("empty_repetition", Scope::Deepening, empty_repetition::run),
    ("deferred_binding", Scope::Trees, deferred_binding::run),
    ("hoisting", Scope::Trees, hoisting::run),
    // A backjump is sound only for the reads that it has seen, so no later pass may add any.
    ("backjump", Scope::Trees, backjump::run),
    ("unrolling", Scope::Deepening, unrolling::run),
];

pub fn optimise(plan: &mut Plan) {
    PASSES.iter().for_each(|pass| apply(pass, plan));
}

fn apply((_, scope, run): &Pass, plan: &mut Plan) {
    let applies = match scope {
        Scope::All => true,
        Scope::Trees => !plan.is_straight,
        Scope::Deepening => !plan.is_straight && plan.may_deepen,
    };
    if applies {
        run(plan);
    }
}
