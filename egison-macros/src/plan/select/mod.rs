//! Selects the runtime's calls, probes and access paths for each operator of a logical plan.
//!
//! Selection knows no types. Where a gain depends on them, it calls a method whose default gains nothing, or
//! asks a probe. It names freely what may turn out to be unread, and drops that at the end.

mod adaptation;
mod atom;
pub mod bundle;
mod feasibility;
mod filters;
mod frames;
mod hash_index;
mod loops;
mod projections;
mod purity;
mod scans;
mod sketch;
mod slicing;
mod splits;
mod tracing;
mod variables;

use std::collections::BTreeMap;
use std::mem;

use proc_macro2::Span;

use super::analysis::provenance::Provenance;
use super::analysis::uses::{Uses, takes};
use super::logical::{
    self, Backjump, BackjumpKind, LoopId, LoopStep, OpId, Operator, Target, Value,
};
use super::physical::{Op, OpKind, Shape, Slot, SlotSupply, Slots, Step, Term, UserExpr, liveness};
use atom::{Atom, Entry};

pub struct Selected {
    pub steps: Vec<Step>,
    /// How many parts it takes its target apart into as a tuple, or zero.
    pub parts: usize,
}

pub fn select(plan: &logical::Plan) -> Selected {
    let [matcher, target, view, given] = [0, 1, 2, 3].map(Slot::Root);
    let root = Atom { view: Some(view), given: Some(given), ..Atom::new(matcher, target) };
    let mut selection = Selection {
        plan,
        provenance: Provenance::of(plan),
        uses: Uses::of(&plan.ops),
        state: State::default(),
        slots: SlotSupply::default(),
        steps: Vec::new(),
        enclosing: Vec::new(),
        scope: Scope::default(),
    };
    selection.enter(Target::ROOT, Entry::new(root));
    selection.ops(&plan.ops);
    let mut steps = mem::take(&mut selection.steps);
    selection.fill_frames(&mut steps);
    selection.add_sketches(&mut steps);
    liveness::drop_unread(&mut steps, result_slots(plan));
    Selected { steps, parts: selection.tuple_length(Target::ROOT) }
}

pub fn result_slots(plan: &logical::Plan) -> Slots {
    plan.results.iter().filter_map(|id| variable_slot(plan.variables[*id].value)).collect()
}

pub fn variable_slot(value: Value) -> Option<Slot> {
    match value {
        Value::Variable(id) => Some(Slot::Variable(id)),
        Value::Indexed(id) => Some(Slot::Indexed(id)),
        _ => None,
    }
}

struct Selection<'p> {
    plan: &'p logical::Plan,
    provenance: Provenance,
    uses: Uses<'p>,
    slots: SlotSupply,
    /// The steps so far of the innermost block, and of those around it.
    steps: Vec<Step>,
    enclosing: Vec<Vec<Step>>,
    scope: Scope,
    state: State,
}

/// What a block forgets at its end.
#[derive(Clone, Default)]
struct Scope {
    entries: BTreeMap<Target, Entry>,
    merges: BTreeMap<Value, variables::Merge>,
    /// The last slot from before the innermost branch or loop body.
    last_outside: Option<Slot>,
    /// Whether the steps run ahead of the pattern's tests, and so must not run a user's adapter.
    is_early: bool,
}

/// What one operator leaves for a later one.
#[derive(Default)]
struct State {
    /// The slots of counters, frames and temporaries.
    named: BTreeMap<Value, Slot>,
    loops: BTreeMap<LoopId, loops::LoopSlots>,
    frames: frames::Frames,
    gaps: BTreeMap<OpId, splits::Gap>,
    indices: hash_index::Indices,
    sketches: sketch::Sketches,
    /// The number of each indexed variable's stack at its scan, by loop.
    stacks: BTreeMap<(LoopId, Slot), usize>,
    /// How many steps keep a mark from one part of a collection to the next.
    marks: usize,
}

impl Selection<'_> {
    fn ops(&mut self, ops: &[logical::Op]) {
        for (at, op) in ops.iter().enumerate() {
            if let Operator::Loop(id, LoopStep::Restore(frame)) = &op.operator {
                return self.restore(op.span, *id, frame, &ops[at + 1..]);
            }
            let start = self.steps.len();
            self.operator(op);
            self.mark_backjumps(op, start);
        }
        self.finish_indices(ops);
    }

    fn operator(&mut self, op: &logical::Op) {
        let span = op.span;
        // What the blocks do to ready a target, they can share. A group has other targets' patterns too.
        if !op.blocks().is_empty() && !matches!(op.operator, Operator::Group(_)) {
            let waiting =
                self.scope.entries.iter().filter(|(it, entry)| !entry.is_ready && takes(op, **it));
            Vec::from_iter(waiting.map(|(it, _)| *it)).into_iter().for_each(|it| _ = self.atom(it));
        }
        let step = match &op.operator {
            Operator::Scan(scan) => return self.scan(op, scan),
            Operator::Filter(filter) => return self.filter(span, filter),
            Operator::Project { kind, inputs, outputs } => {
                return self.project(span, kind, inputs, outputs);
            }
            Operator::Assign(value, source) => return self.assign_value(span, *value, source),
            Operator::Store { variable, indices, value, stack } => {
                return self.store(span, Slot::Indexed(*variable), indices, *value, *stack);
            }
            Operator::Loop(id, step) => return self.loop_step(span, *id, step),
            Operator::Prepare(target, check) => return self.prepare(span, *target, check.as_ref()),
            Operator::Trace(event) => return self.trace(span, event),
            Operator::Or { branches, merged } => {
                merged.iter().for_each(|value| self.merge(span, *value));
                Step::Or(branches.iter().map(|branch| self.body(branch)).collect())
            }
            Operator::Not(ops) => Step::Not(self.block(|this| this.ops(ops))),
            Operator::Group(ops) => Step::Group(self.block(|this| this.ops(ops))),
            Operator::Repeat(control, ops) => Step::Repeat(self.slot(*control), self.body(ops)),
            Operator::Memo(memo) => self.memo(memo),
        };
        self.steps.push(step);
    }

    /// Marks the step that fails for the op, among those from `start` on.
    fn mark_backjumps(&mut self, op: &logical::Op, start: usize) {
        let fails = |step: &Step| match step {
            Step::Op(it) => op.is_simple() && it.can_fail(),
            _ => true,
        };
        let Some(at) = self.steps[start..].iter().rposition(fails).map(|at| start + at) else {
            return;
        };
        if let Step::Op(test) = &mut self.steps[at] {
            if let Some(Backjump { to, .. }) = op.backjump {
                test.kind = OpKind::Backjumping(to.0, Box::new(test.clone()));
            }
            return;
        }
        let if_empty = op.backjump.map(|Backjump { to, kind }| {
            let holds = match kind {
                BackjumpKind::IfOrdered => Term::Take(self.state.gaps[&to].is_ordered),
                _ => Term::Bool(true),
            };
            let to = Term::call("backjump_if", [holds, Term::Number(to.0)]);
            OpKind::BackjumpIfEmpty(to, kind == BackjumpKind::PastIndependent)
        });
        let marks =
            if_empty.into_iter().chain(op.is_abandonable.then_some(OpKind::Abandonable(op.id.0)));
        self.steps.splice(at + 1..at + 1, marks.map(|kind| Step::Op(Op { span: op.span, kind })));
    }

    fn block(&mut self, select: impl FnOnce(&mut Self)) -> Vec<Step> {
        let scope = self.scope.clone();
        self.enclosing.push(mem::take(&mut self.steps));
        select(self);
        self.scope = scope;
        mem::replace(&mut self.steps, self.enclosing.pop().unwrap_or_default())
    }

    /// A branch of a `|`, or the body of a loop.
    fn body(&mut self, ops: &[logical::Op]) -> Vec<Step> {
        self.block(|this| {
            this.scope.last_outside = Some(this.slots.last());
            this.ops(ops);
        })
    }

    /// A block without choices.
    fn simple_block(&mut self, select: impl FnOnce(&mut Self)) -> Vec<Op> {
        self.block(select).into_iter().filter_map(Step::into_op).collect()
    }

    /// The slot of a value that has been written, and is no target.
    fn slot(&self, value: Value) -> Slot {
        variable_slot(value).unwrap_or_else(|| self.state.named[&value])
    }

    /// The slot to write such a value to.
    fn slot_for(&mut self, value: Value) -> Slot {
        variable_slot(value)
            .unwrap_or_else(|| *self.state.named.entry(value).or_insert_with(|| self.slots.fresh()))
    }

    fn user(&self, expr: &logical::Expr) -> Box<UserExpr> {
        Box::new(expr.map(|value| self.slot(value)))
    }

    /// A reference to the expression's value.
    fn compared(&self, expr: &logical::Expr) -> Term {
        expr.computed
            .map_or_else(|| Term::Compared(self.user(expr)), |it| Term::Borrow(self.slot(it)))
    }

    fn op(&mut self, span: Span, kind: OpKind) {
        self.steps.push(Step::Op(Op { span, kind }));
    }

    fn test(&mut self, span: Span, condition: Term) {
        self.op(span, OpKind::Test(condition));
    }

    fn assign(&mut self, span: Span, slot: Slot, term: Term) {
        self.op(span, OpKind::Let(Shape::Slot(slot), term));
    }

    /// As `assign`, but type-checked even if nothing reads it.
    fn check(&mut self, span: Span, slot: Slot, term: Term) {
        self.op(span, OpKind::Check(Shape::Slot(slot), term));
    }

    fn compute(&mut self, span: Span, term: Term) -> Slot {
        let slot = self.slots.fresh();
        self.assign(span, slot, term);
        slot
    }

    fn checked(&mut self, span: Span, term: Term) -> Slot {
        let slot = self.slots.fresh();
        self.check(span, slot, term);
        slot
    }

    fn fresh<const N: usize>(&mut self) -> [Slot; N] {
        [(); N].map(|()| self.slots.fresh())
    }

    /// Keeps a parallel search from sharing the choices after one that may not repeat.
    fn share_only_if(&mut self, span: Span, is_repeatable: Term) {
        if !self.plan.is_straight && !self.scope.is_early {
            let call = Term::call("share_only_if", [is_repeatable, Term::Mode]);
            self.op(span, OpKind::Check(Shape::tuple([]), call));
        }
    }
}
