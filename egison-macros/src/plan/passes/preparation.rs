//! Does once for a field what the choices of the fields before it would repeat.
//!
//! A field is adapted only in its turn, since an earlier one may protect it. So it gets caches before
//! those choices, and fills them after. Its feasibility check runs at once, if that needs no user's code.

use crate::plan::analysis::uses::{first_test, is_continue, takes, takes_apart};
use crate::plan::logical::{
    Block, Filter, Op, Operator, Plan, Projection, Repetitions, ScanKind, Supply, Target, Value,
    rewrite_blocks,
};

pub fn run(Plan { ops, supply, .. }: &mut Plan) {
    rewrite_blocks(ops, &mut |ops| {
        for at in (0..ops.len()).rev() {
            let (fields, later) = (fields(&ops[at]), &mut ops[at + 1..]);
            let prepared =
                Vec::from_iter(fields.into_iter().filter_map(|it| prepare(later, it, supply)));
            ops.splice(at + 1..at + 1, prepared);
        }
    });
}

fn fields(op: &Op) -> Vec<Target> {
    match (op.scan(), op.projection()) {
        (Some(scan), _) if matches!(scan.kind, ScanKind::Constructor(..)) => scan.outputs.clone(),
        (_, Some((Projection::Tuple(_) | Projection::Fields(..), outputs))) => outputs.to_vec(),
        _ => Vec::new(),
    }
}

fn prepare(ops: &mut [Op], field: Target, supply: &mut Supply) -> Option<Op> {
    let first = ops.iter().position(|op| takes(op, field))?;
    let may_adapt = |op: &Op| {
        use Projection::{Alias, Enter, Rematch};
        op.inputs() == [field]
            && (takes_apart(op)
                || matches!(op.projection(), Some((Alias | Enter(_) | Rematch(..), _))))
    };
    let span = ops.iter().find(|op| op.contains(&may_adapt))?.span;
    ops[..first].iter().find(|op| op.contains(&|it| it.chooses() || is_continue(it)))?;
    let check = early_check(&mut ops[first..], field, supply);
    Some(supply.op(span, Operator::Prepare(field, check)))
}

/// A copy of the field's feasibility check, with any `as` of a constant matcher before it.
fn early_check(ops: &mut [Op], field: Target, supply: &mut Supply) -> Option<(Value, Block)> {
    let at = first_test(ops, field)?;
    if let Some((Projection::Rematch(matcher, _), &[inner])) = ops[at].projection() {
        let is_constant = matcher.is_constant_name() && matcher.facts.is_repeatable;
        let rematch = is_constant.then(|| ops[at].clone())?;
        let (verdict, check) = early_check(&mut ops[at + 1..], inner, supply)?;
        return Some((verdict, [vec![rematch], check].concat()));
    }
    let (op, check) = (ops[..at].last()?.clone(), &mut ops[at - 1].operator);
    let Operator::Filter(Filter::Feasible(check)) = check else { return None };
    if check.target != field
        || check.demands.iter().any(|it| matches!(it.count, Repetitions::Counted(_)))
    {
        return None;
    }
    Some((*check.verdict.insert(supply.temporary()), vec![op]))
}
