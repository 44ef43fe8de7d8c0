//! Follows the steps after a choice, and notes which slots are parts of its candidate.

use super::{Choice, Op, OpKind, Shape, Slot, Slots, Term};

/// What is known of the slots since a choice.
#[derive(Clone)]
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
    /// A candidate that is a pair, and which half leads to the element. A key cannot read the other,
    /// which depends on more than the element.
    pair: Option<(Slot, usize)>,
}

impl Trail {
    pub fn new(choice: &Choice) -> Trail {
        let trail = Trail::of_element(choice.item);
        match choice.numbering.as_ref().map(|it| it.question) {
            Some("ElementRows") => trail,
            Some("RightRows") => Trail { right: Some(choice.item), ..trail },
            Some("ConcatRows") => Trail { pair: Some((choice.item, 1)), ..trail },
            _ => Trail { pair: Some((choice.item, 0)), ..trail },
        }
    }

    /// The trail of one element.
    pub fn of_element(element: Slot) -> Trail {
        let slots = Slots::from([element]);
        Trail {
            parts: slots.clone(),
            ops: Vec::new(),
            varying: slots.clone(),
            written: slots,
            right: None,
            pair: None,
        }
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

    pub fn vary(&mut self, slots: Vec<Slot>) {
        self.parts.retain(|slot| !slots.contains(slot));
        self.written.extend(&slots);
        self.varying.extend(slots);
    }

    pub fn follow(&mut self, op: &Op) {
        let (reads, writes) = (op.reads(), op.writes());
        if self.are_steady(&reads) {
            self.parts.retain(|slot| !writes.contains(slot));
            return self.written.extend(writes);
        }
        let is_part = takes_apart(op) && self.leads_to(&reads);
        self.vary(writes.clone());
        if is_part {
            match self.pair.take_if(|(pair, _)| reads == [*pair]) {
                Some((_, half)) => {
                    self.right = self.right.or((half == 1).then(|| writes[half]));
                    self.parts.insert(writes[half]);
                }
                None => self.parts.extend(writes),
            }
            self.ops.push(op.clone());
        }
    }

    /// Follows the choice of the right part's first element, if this is that.
    pub fn follow_head(&mut self, head: &Choice) -> bool {
        let reads = head.candidates.reads();
        let is_pick = matches!(&head.candidates, Term::Call(method, _) if method.ends_with("::cons") || method.ends_with("::elements"));
        if !(is_pick && self.right.is_some_and(|it| reads.contains(&it)) && self.leads_to(&reads)) {
            return false;
        }
        self.vary(head.writes());
        self.parts.insert(head.item);
        self.pair = matches!(&head.candidates, Term::Call(method, _) if method.ends_with("::cons"))
            .then_some((head.item, 0));
        let first = Term::call("first", [head.candidates.clone()]);
        self.ops.push(Op { span: head.span, kind: OpKind::Unwrap(Shape::Slot(head.item), first) });
        true
    }

    /// The ops that define those of the slots that are parts.
    pub fn leading_to(&self, slots: impl IntoIterator<Item = Slot>) -> Vec<Op> {
        let (mut needed, mut ops) = (Slots::from_iter(slots), Vec::new());
        for op in self.ops.iter().rev() {
            if op.writes().iter().any(|slot| needed.contains(slot)) {
                op.update_live(&mut needed);
                ops.insert(0, op.clone());
            }
        }
        ops
    }
}

/// Whether the op only names parts of what it reads, by no code of the user's.
fn takes_apart(op: &Op) -> bool {
    match &op.kind {
        OpKind::Destructure { .. } | OpKind::Let(_, Term::Take(_)) => true,
        OpKind::Let(_, Term::Call(function, _)) | OpKind::Check(_, Term::Call(function, _)) => {
            function.starts_with("tuple")
                || function.starts_with("fields")
                || function == "element_matcher"
        }
        _ => false,
    }
}
