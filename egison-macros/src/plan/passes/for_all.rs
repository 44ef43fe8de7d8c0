//! Turns a loop of a fixed length that only tests into a filter. It then needs no node, and compiles to a
//! plain `for`.

use crate::plan::logical::{
    Filter, LoopStep, Op, Operator, Plan, Projection, Value, rewrite_blocks,
};

pub fn run(Plan { ops, loops, .. }: &mut Plan) {
    rewrite_blocks(ops, &mut |ops| {
        for op in ops {
            if let Operator::Repeat(Value::Counter(id), body) = &mut op.operator
                && loops[*id].is_fixed
                && body.iter().all(leaves_nothing)
            {
                body.retain(
                    |op| !matches!(op.operator, Operator::Loop(it, LoopStep::Advance) if it == *id),
                );
                op.operator = Filter::ForAll(*id, std::mem::take(body)).into();
            }
        }
    });
}

/// Whether the op makes no choice, and hands nothing to a later repetition.
fn leaves_nothing(op: &Op) -> bool {
    op.is_simple()
        && !op.writes().iter().any(|it| matches!(it, Value::Indexed(_) | Value::Frames(_)))
        && !matches!(op.projection(), Some((Projection::Carry(_), _)))
}
