//! Selects what a loop's frames hold.
//!
//! A frame holds the slots that the steps right of `...` read. Those steps are selected after the frame is
//! saved, so it is saved as an empty tuple, which is filled in later.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Included};
use std::ops::RangeBounds;

use proc_macro2::Span;

use super::{Scope, Selection, variable_slot};
use crate::plan::logical::{self, Frame, LoopId, Value};
use crate::plan::physical::{Op, OpKind, Shape, Slot, Slots, Step, Term, liveness};

#[derive(Default)]
pub struct Frames {
    /// By store: the slot of the tuple, and the scope in which it was made.
    saved: BTreeMap<Value, (Slot, Scope)>,
    /// By the slot of each tuple: its members.
    members: BTreeMap<Slot, Slots>,
}

impl Selection<'_> {
    pub(super) fn save(&mut self, span: Span, frame: &Frame, others: &[Value]) {
        let (tuple, store) =
            (self.compute(span, Term::Tuple(Vec::new())), self.slot_for(frame.store));
        self.state.frames.saved.insert(frame.store, (tuple, self.scope.clone()));
        let stored = match frame.store {
            Value::Frames(_) => Term::call("push", [Term::Take(store), Term::Take(tuple)]),
            _ => Term::call("Some", [Term::Take(tuple)]),
        };
        self.assign(span, store, stored);
        for other in others {
            let other = self.slot_for(*other);
            self.assign(span, other, Term::Constant("None"));
        }
    }

    /// Selects the rest of a block, `ops`, in the scope in which its frame was saved.
    pub(super) fn restore(&mut self, span: Span, id: LoopId, frame: &Frame, ops: &[logical::Op]) {
        let (tuple, scope) = self.state.frames.saved[&frame.store].clone();
        // Variables and merged aliases may also be read after the block.
        let mut kept = Slots::from_iter(frame.values.iter().copied().filter_map(variable_slot));
        for value in frame.values.iter().filter(|it| scope.merges.contains_key(it)) {
            if let Value::Target(alias) = value {
                kept.extend([scope.entries[alias].atom.matcher, scope.entries[alias].atom.target]);
            }
        }
        let in_body = (scope.last_outside.map_or(Included(tuple), Excluded), Excluded(tuple));
        let carried = self.state.loops[&id].carried.filter(|_| frame.store == Value::Frames(id));

        let mut steps = self.block(|this| {
            this.scope = scope;
            this.ops(ops);
        });
        self.fill_frames(&mut steps);
        liveness::drop_unread(&mut steps, kept.clone());
        let mut members = liveness::before_block(&steps, kept.clone());
        members.retain(|it| {
            kept.contains(it)
                || in_body.contains(it)
                || carried.is_some_and(|c| c.head.contains(it))
        });

        let (store, shape) = (self.slot(frame.store), Shape::tuple(members.iter().copied()));
        let restored = match frame.store {
            Value::Frames(_) => OpKind::Unwrap(
                Shape::Tuple(vec![shape, Shape::Slot(store)]),
                Term::call("pop", [Term::Take(store)]),
            ),
            _ => OpKind::Unwrap(shape, Term::Take(store)),
        };
        self.op(span, restored);
        self.steps.extend(steps);
        self.state.frames.members.insert(tuple, members);
    }

    /// Fills in the tuples whose members are known.
    pub(super) fn fill_frames(&self, steps: &mut [Step]) {
        for step in steps {
            if let Step::Op(Op { kind: OpKind::Let(Shape::Slot(tuple), term), .. }) = step
                && let Some(members) = self.state.frames.members.get(tuple)
            {
                *term = Term::Tuple(members.iter().copied().map(Term::Take).collect());
            }
            step.blocks_mut().iter_mut().for_each(|block| self.fill_frames(block));
        }
    }
}
