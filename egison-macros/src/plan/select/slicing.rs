//! Backward slices: the ops that lead to some slots, to be run or type-checked a second time.

use crate::plan::physical::{Choice, Op, OpKind, Slots, Step};

/// The steps and all within them as one list of ops. `stand_in` gives the op for a choice.
pub fn flatten(steps: &[Step], stand_in: &impl Fn(&Choice) -> OpKind) -> Vec<Op> {
    let ops = |step: &Step| match step {
        Step::Op(op) => vec![op.plain().clone()],
        Step::Choose(choice) => vec![Op { span: choice.span, kind: stand_in(choice) }],
        _ => step.blocks().iter().flat_map(|block| flatten(block, stand_in)).collect(),
    };
    steps.iter().flat_map(ops).collect()
}

/// Those of the ops that the slots' values are computed by.
pub fn leading_to(ops: &[Op], mut needed: Slots) -> Vec<Op> {
    let mut is_needed = |op: &&Op| {
        let is_needed = op.writes().iter().any(|slot| needed.contains(slot));
        if is_needed {
            op.update_live(&mut needed);
        }
        is_needed
    };
    let mut slice = Vec::from_iter(ops.iter().rev().filter(&mut is_needed).cloned());
    slice.reverse();
    slice
}
