//! Finds the clauses that need no tree: those that go straight through their target, as an arm of `match`
//! does, and of which only the first result is wanted.

use crate::plan::analysis::liveness::Live;
use crate::plan::analysis::provenance::Provenance;
use crate::plan::logical::{Block, Filter, Op, Operator, Plan, rewrite_blocks};

pub fn run(plan: &mut Plan) {
    plan.is_straight = plan.setting.wants_first && is_straight(&plan.ops, &Provenance::of(plan));
    if plan.is_straight {
        rewrite_blocks(&mut plan.ops, &mut sink_size_check);
    }
}

fn is_straight(ops: &[Op], provenance: &Provenance) -> bool {
    let live = Live::at_each(ops, Live::default());
    ops.iter().zip(&live[1..]).all(|(op, after)| {
        op.blocks().iter().all(|block| is_straight(block, provenance))
            && match &op.operator {
                Operator::Scan(scan) => provenance.is_single(scan),
                Operator::Not(_) => op.backjump.is_none(),
                // A `|` is never retried, so it must not bear on what follows.
                Operator::Or { .. } => {
                    !after.is_volatile && !op.writes().iter().any(|it| after.values.contains(it))
                }
                Operator::Filter(Filter::ForAll(..)) => false,
                _ => op.is_simple(),
            }
    })
}

/// Puts off the first check of a size until the user's code is about to run, so that clauses of different
/// sizes begin alike.
fn sink_size_check(ops: &mut Block) {
    let size_check = |(at, op): (usize, &Op)| match op.filter()? {
        Filter::Size(target, size) => Some((at, *target, *size)),
        _ => None,
    };
    let Some((at, mut rest, size)) = ops.iter().enumerate().find_map(size_check) else { return };
    let is_inert = |op: &&Op| {
        op.exprs().is_empty()
            && op.blocks().is_empty()
            && !matches!(
                op.operator,
                Operator::Filter(Filter::Feasible(_)) | Operator::Prepare(_, Some(_))
            )
    };
    let (passed, mut taken) = (ops[at + 1..].iter().take_while(is_inert).count(), 0);
    for scan in ops[at + 1..=at + passed].iter().filter_map(Op::scan) {
        if let Some([_, next]) = scan.element_and_rest().filter(|_| scan.input == rest) {
            (rest, taken) = (next, taken + 1);
        }
    }
    if !size.is_bounded() && taken >= size.min {
        ops.remove(at);
    } else {
        ops[at..=at + passed].rotate_left(1);
    }
}
