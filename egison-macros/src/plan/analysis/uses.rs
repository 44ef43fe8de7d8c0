//! What the plan does with a target.

use std::collections::BTreeMap;

use crate::plan::logical::{
    Event, Expr, Filter, Form, Op, Operator, Projection, Source, Target, Value, walk,
};

/// Every op that has a target as an input.
#[derive(Default)]
pub struct Uses<'p> {
    ops: BTreeMap<Target, Vec<&'p Op>>,
    ors: Vec<&'p Op>,
}

impl<'p> Uses<'p> {
    pub fn of(ops: &'p [Op]) -> Uses<'p> {
        let mut uses = Uses::default();
        walk(ops, &mut |op| {
            op.inputs().into_iter().for_each(|input| uses.ops.entry(input).or_default().push(op));
            uses.ors.extend(matches!(op.operator, Operator::Or { .. }).then_some(op));
        });
        uses
    }

    pub fn get(&self, target: Target) -> &[&'p Op] {
        self.ops.get(&target).map_or(&[], Vec::as_slice)
    }

    /// Whether a `|` has the target as an input.
    pub fn is_branched_on(&self, target: Target) -> bool {
        self.ors.iter().any(|or| or.reads().contains(&target.into()))
    }
}

/// Whether the op, or any within it, has the target as an input.
pub fn takes(op: &Op, target: Target) -> bool {
    op.contains(&|it| it.inputs().contains(&target))
}

/// Whether the op needs its input as a collection.
pub fn takes_apart(op: &Op) -> bool {
    match &op.operator {
        Operator::Scan(scan) => scan.is_of_collection(),
        Operator::Filter(filter) => filter.tests_size() || is_implied(op),
        Operator::Project { kind, .. } => matches!(kind, Projection::Whole),
        Operator::Trace(event) => {
            matches!(event, Event::Part(_, _, Some(_)) | Event::BeginBag { .. })
        }
        _ => false,
    }
}

/// Whether it is a check that the planner has added, and plain matching lacks.
fn is_implied(op: &Op) -> bool {
    matches!(op.filter(), Some(Filter::NonEmpty(_) | Filter::Size(..) | Filter::Feasible(_)))
}

/// The position of the first op of the pattern's own that does more with the target than to name it.
pub fn first_test(ops: &[Op], target: Target) -> Option<usize> {
    let only_names = |op: &Op| match &op.operator {
        Operator::Assign(_, Source::Target(_)) => true,
        // A side of `++` must have the same bounds in a trace, or it would fail in another way.
        Operator::Trace(Event::Part(scene, _, None)) => scene.sighting.is_beside_concat,
        _ => is_implied(op),
    };
    ops.iter().position(|op| takes(op, target) && !only_names(op))
}

/// Whether a `:` or a `++` among the ops has cut the target from its collection.
pub fn is_cut_in(ops: &[Op], target: Target) -> bool {
    ops.iter().rev().filter_map(Op::scan).any(|scan| match scan.element_and_rest() {
        Some([_, rest]) => rest == target,
        None => scan.splits().is_some() && scan.outputs.contains(&target),
    })
}

/// A `#v` that is the first test of its target.
pub struct Leading<'p> {
    pub at: usize,
    pub value: &'p Expr,
}

/// When a value may be evaluated, compared with the ops before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    /// Before them, as plain matching is sure to get to it.
    Early,
    /// Before them, as it is [at hand](Expr::is_at_hand).
    Speculative,
    InPlace,
}

pub fn leading_equality(ops: &[Op], target: Target) -> Option<Leading<'_>> {
    let at = first_test(ops, target)?;
    let Filter::Equal(equal) = ops[at].filter()? else { return None };
    Some(Leading { at, value: equal.target_and_value()?.1 })
}

/// The leading equality of an element, or of the first of its two parts.
pub fn sought(ops: &[Op], element: Target) -> Option<(Form, Leading<'_>)> {
    match ops[first_test(ops, element)?].projection() {
        Some((Projection::Tuple(None), [key, _])) => {
            Some((Form::Key, leading_equality(ops, *key)?))
        }
        _ => Some((Form::Element, leading_equality(ops, element)?)),
    }
}

/// Whether it is a loop's `...`.
pub fn is_continue(op: &Op) -> bool {
    matches!(op.projection(), Some((Projection::Continue(_), _)))
}

pub fn timing<'p>(value: &Expr, before: impl IntoIterator<Item = &'p Op>) -> Timing {
    let (reads, mut timing) = (value.reads(), Timing::Early);
    let reads_indexed = reads.iter().any(|it| matches!(it, Value::Indexed(_)));
    for op in before {
        // Later repetitions may bind any indexed variable.
        if op.writes().iter().any(|it| reads.contains(it))
            || reads_indexed && op.contains(&is_continue)
        {
            return Timing::InPlace;
        }
        let runs_no_test = matches!(op.operator, Operator::Assign(_, Source::Index(_)))
            || is_implied(op)
            || op.is_simple() && !op.can_fail() && op.exprs().is_empty() && !is_continue(op);
        if !runs_no_test {
            timing = if value.is_at_hand() { Timing::Speculative } else { return Timing::InPlace };
        }
    }
    timing
}
