//! Makes `!(_ ++ p : _) ++ q` linear.
//!
//! Under an ordered matcher each left side extends the one before. So only the extension is searched for
//! `p`, and the first `p` rules out all later splits.

use crate::plan::analysis::uses::{first_test, takes};
use crate::plan::logical::{
    Backjump, BackjumpKind, Filter, Op, Operator, Plan, Projection, Source, Target, Value,
    rewrite_blocks,
};

pub fn run(Plan { ops, supply, .. }: &mut Plan) {
    rewrite_blocks(ops, &mut |ops| {
        for at in (0..ops.len()).rev() {
            let Some((split, later)) = ops[at..].split_first_mut() else { continue };
            let (id, span) = (split.id, split.span);
            let Some(scan) = split.scan_mut().filter(|it| it.splits().is_some()) else { continue };
            let Some(not) = lack_of_element(later, scan.outputs[0]) else { continue };

            let (inputs, extension) = (scan.outputs.clone(), supply.target());
            scan.splits_mut().into_iter().for_each(|it| it.ends_early = true);
            later[not].backjump = Some(Backjump { to: id, kind: BackjumpKind::IfOrdered });
            for op in &mut later[not].blocks_mut()[0] {
                match &mut op.operator {
                    Operator::Scan(it) if it.input == inputs[0] => it.input = extension,
                    Operator::Filter(Filter::NonEmpty(it)) if *it == inputs[0] => *it = extension,
                    _ => {}
                }
            }
            let (kind, outputs) = (Projection::Extension(id), vec![extension]);
            ops.insert(at + 1, supply.op(span, Operator::Project { kind, inputs, outputs }));
        }
    });
}

/// The position of `!(_ ++ p : _)`, if that is the first test of `left` and `p` does not depend on `left`.
fn lack_of_element(ops: &[Op], left: Target) -> Option<usize> {
    let at = first_test(ops, left)?;
    let Operator::Not(inner) = &ops[at].operator else { return None };
    let reads = ops[at].reads();
    let is_idle_binding = |op: &Op| matches!(op.operator, Operator::Assign(name @ Value::Variable(_), Source::Target(_)) if !reads.contains(&name));
    let mut scans = inner.iter().filter_map(Op::scan);
    let (split, pick) =
        (scans.next().filter(|it| it.input == left && it.splits().is_some())?, scans.next()?);
    let [_, rest] = pick.element_and_rest().filter(|_| pick.input == split.outputs[1])?;
    // Each of these may have only the scan of it, and the check that a seek needs.
    let uses = |target: Target| {
        inner
            .iter()
            .filter(|op| takes(op, target) && !matches!(op.filter(), Some(Filter::NonEmpty(_))))
            .count()
    };
    let is_plain = [left, split.outputs[0], pick.input, rest].map(uses) == [1, 0, 1, 0];
    (is_plain && ops[..at].iter().all(is_idle_binding)).then_some(at)
}
