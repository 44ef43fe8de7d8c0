//! Bounds the sides of `++` by the sizes of the values that they must equal.

use crate::plan::analysis::uses::{Timing, first_test, leading_equality, timing};
use crate::plan::logical::{Bound, Filter, Op, Operator, Plan, Size, Target, rewrite_blocks};

pub fn run(plan: &mut Plan) {
    rewrite_blocks(&mut plan.ops, &mut |ops| {
        for at in 0..ops.len() {
            let Some((op, later)) = ops[at..].split_first_mut() else { continue };
            let Some(scan) = op.scan_mut() else { continue };
            let sides = scan.outputs.clone();
            let Some(splits) = scan.splits_mut() else { continue };
            splits.is_fixed = splits.sizes.iter().any(|it| it.max == Some(it.min))
                || sides.iter().any(|side| leading_equality(later, *side).is_some());
            let left = value(later, sides[0]).or_else(|| alternatives(later, sides[0]));
            splits.bounds = [left, value(later, sides[1])];
        }
    });
}

fn value(ops: &[Op], side: Target) -> Option<Bound> {
    let leading = leading_equality(ops, side)?;
    let timing = timing(leading.value, &ops[..leading.at]);
    let is_speculative = timing == Timing::Speculative;
    (timing != Timing::InPlace)
        .then(|| Bound::Value { value: leading.value.clone(), is_speculative })
}

/// The bound of a `|` that has literals among its branches.
fn alternatives(ops: &[Op], side: Target) -> Option<Bound> {
    let Operator::Or { branches, .. } = &ops[first_test(ops, side)?].operator else { return None };
    let (mut literals, mut others) = (Vec::new(), Vec::new());
    for branch in branches {
        match leading_equality(branch, side).filter(|it| it.value.facts.is_literal) {
            Some(leading) => literals.push(leading.value.clone()),
            None => others.push(first_test(branch, side).map_or(Size::ANY, |at| size(&branch[at]))),
        }
    }
    let others = others.into_iter().reduce(Size::either);
    (!literals.is_empty()).then_some(Bound::Alternatives { literals, others })
}

/// The sizes that the op admits for its input.
fn size(op: &Op) -> Size {
    match op.filter() {
        Some(Filter::Empty(_) | Filter::EmptyOrEqual(..)) => Size::exactly(0),
        _ => op.scan().map_or(Size::ANY, |scan| scan.size),
    }
}
