//! Gives an index to each choice that may be entered again, and whose element is compared with a
//! value that does not depend on it.
//!
//! This follows the steps after the choice, and notes which slots are parts of its candidate.
//! [`keys`](super::keys) makes a part of the key of each comparison. The ops that lead to those
//! parts are then repeated in a closure, through which the index reads any element's key.

use super::keys::Keys;
use super::{Choice, Index, Numbering, Op, OpKind, Shape, Slot, SlotSupply, Slots, Step, Term};

pub fn insert(steps: &mut [Step], slots: &mut SlotSupply, moves: bool) {
    let mut planner = Planner { slots, moves, sites: 0 };
    planner.block(steps, &mut (0..3).map(Slot::Root).collect(), false);
}

struct Planner<'s> {
    slots: &'s mut SlotSupply,
    moves: bool,
    sites: usize,
}

impl Planner<'_> {
    /// `defined` are the slots that have a value, and `is_repeated` says whether a choice precedes.
    fn block(&mut self, steps: &mut [Step], defined: &mut Slots, mut is_repeated: bool) {
        for at in 0..steps.len() {
            let Some((step, later)) = steps[at..].split_first_mut() else { return };
            if let (Step::Choose(choice), true) = (&mut *step, is_repeated) {
                choice.index = self.index(choice, later, defined);
            }
            let is_loop = matches!(step, Step::Repeat(..));
            for block in step.blocks_mut() {
                self.block(block, &mut defined.clone(), is_repeated || is_loop);
            }
            if let Step::Op(_) | Step::Choose(_) = step {
                defined.extend(step.writes());
            }
            is_repeated |= step.chooses();
        }
    }

    fn index(&mut self, choice: &mut Choice, later: &mut [Step], defined: &Slots) -> Option<Index> {
        let Numbering { question, matcher, target, splits } = choice.numbering.clone()?;
        let mut trail = Trail::new(choice);
        let mut keys = Keys::new(self.sites, self.moves, self.slots);
        if let Some(seek) = &mut choice.seek {
            keys.seek(seek, choice.item);
        }
        let mut awaits_head = splits.is_some();
        for step in later {
            match step {
                Step::Op(op) => {
                    keys.test(op, &trail);
                    trail.follow(op);
                }
                Step::Choose(head) if awaits_head && trail.follow_head(head) => {
                    // Only subsets would be left for an index of its own, and they outweigh any scan.
                    (awaits_head, head.numbering) = (false, None);
                }
                _ => trail.vary(step.writes()),
            }
        }
        let (computed, compared, values, parts) = keys.finish()?;
        let candidate = self.slots.fresh();
        let unwrap = OpKind::Unwrap(Shape::Slot(choice.item), Term::Take(candidate));
        let key = [values, vec![Op { span: choice.span, kind: unwrap }], trail.leading_to(parts)]
            .concat();

        let mut subjects = vec![Term::Borrow(matcher), Term::Borrow(target)];
        if let Some((origin, bounds)) = splits {
            subjects.extend([
                Term::Borrow(if defined.contains(&origin) { origin } else { target }),
                bounds,
            ]);
        }
        self.sites += 1;
        Some(Index {
            site: self.sites - 1,
            computed,
            places: Term::Probe(question, subjects),
            candidate,
            key,
            compared,
        })
    }
}

/// What is known of the slots since a choice.
pub struct Trail {
    /// Those that are the candidate or a part of it, or such a part's matcher.
    parts: Slots,
    /// The ops that define them.
    ops: Vec<Op>,
    written: Slots,
    /// Those that may differ from one candidate to the next.
    varying: Slots,
    /// For `++`, the right part, once it has a slot.
    right: Option<Slot>,
}

impl Trail {
    fn new(choice: &Choice) -> Trail {
        let written = Slots::from_iter(choice.writes());
        let is_right = choice.numbering.as_ref().is_some_and(|it| it.question == "RightPlaces");
        let (parts, right) = (Slots::from([choice.item]), is_right.then_some(choice.item));
        Trail { parts, ops: Vec::new(), varying: written.clone(), written, right }
    }

    /// Whether the slots are parts of the candidate, and maybe some from before the choice.
    pub fn leads_to(&self, slots: &[Slot]) -> bool {
        slots.iter().any(|slot| self.parts.contains(slot))
            && slots.iter().all(|slot| self.parts.contains(slot) || !self.written.contains(slot))
    }

    pub fn precede(&self, slots: &[Slot]) -> bool {
        !slots.iter().any(|slot| self.written.contains(slot))
    }

    pub fn are_steady(&self, slots: &[Slot]) -> bool {
        !slots.iter().any(|slot| self.varying.contains(slot))
    }

    fn vary(&mut self, slots: Vec<Slot>) {
        self.parts.retain(|slot| !slots.contains(slot));
        self.written.extend(&slots);
        self.varying.extend(slots);
    }

    fn follow(&mut self, op: &Op) {
        let (reads, writes) = (op.reads(), op.writes());
        if self.are_steady(&reads) {
            self.parts.retain(|slot| !writes.contains(slot));
            return self.written.extend(writes);
        }
        let is_part = takes_apart(op) && self.leads_to(&reads);
        self.vary(writes.clone());
        if is_part {
            // The first op after a join takes its pair apart.
            self.right = self.right.or(writes.get(1).copied());
            self.parts.extend(writes);
            self.ops.push(op.clone());
        }
    }

    /// Follows the choice of the right part's first element, if this is that.
    fn follow_head(&mut self, head: &Choice) -> bool {
        let reads = head.candidates.reads();
        let is_pick = matches!(&head.candidates, Term::Call(method, _) if method.ends_with("::cons") || method.ends_with("::elements"));
        if !(is_pick && self.right.is_some_and(|it| reads.contains(&it)) && self.leads_to(&reads)) {
            return false;
        }
        self.vary(head.writes());
        self.parts.insert(head.item);
        let first = Term::call("first", [head.candidates.clone()]);
        self.ops.push(Op { span: head.span, kind: OpKind::Unwrap(Shape::Slot(head.item), first) });
        true
    }

    /// `last`, after the ops that they need.
    fn leading_to(self, last: Vec<Op>) -> Vec<Op> {
        let mut needed: Slots = last.iter().flat_map(Op::reads).collect();
        let mut ops = Vec::new();
        for op in self.ops.into_iter().rev() {
            if op.writes().iter().any(|slot| needed.contains(slot)) {
                op.update_live(&mut needed);
                ops.push(op);
            }
        }
        ops.into_iter().rev().chain(last).collect()
    }
}

/// Whether the op only names parts of what it reads, by no code of the user's.
fn takes_apart(op: &Op) -> bool {
    match &op.kind {
        OpKind::Destructure { .. } | OpKind::Let(_, Term::Take(_)) => true,
        OpKind::Let(_, Term::Call(function, _)) | OpKind::Check(_, Term::Call(function, _)) => {
            function.starts_with("tuple::") || function == "element_matcher"
        }
        _ => false,
    }
}
