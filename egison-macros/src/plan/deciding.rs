//! What decides whether the steps from some point on have a result.

use super::{Op, OpKind, Slots, Step, Term};

#[derive(Clone, Default, PartialEq)]
pub struct Deciding {
    pub slots: Slots,
    /// The counters whose number is read, and not only asked whether to stop.
    pub counted: Slots,
    /// Whether the steps can fail.
    pub can_fail: bool,
    /// Whether they can for more than a size.
    pub has_test: bool,
    /// Whether a condition may answer differently each time, so that any choice may mend its failure.
    pub is_resampled: bool,
}

impl Deciding {
    /// For each position in `steps`, their end included, given what holds at the end.
    pub fn at_each(steps: &[Step], mut after: Deciding) -> Vec<Deciding> {
        let mut all = vec![after.clone()];
        for step in steps.iter().rev() {
            after = after.before(step);
            all.push(after.clone());
        }
        all.reverse();
        all
    }

    pub fn before_block(self, steps: &[Step]) -> Deciding {
        steps.iter().rfold(self, Deciding::before)
    }

    fn before(mut self, step: &Step) -> Deciding {
        match step {
            Step::Op(op) => return self.before_op(op),
            Step::Choose(choice) => {
                self.slots.retain(|slot| !choice.writes().contains(slot));
                self.slots.extend(choice.opening().reads());
                self.slots.extend(choice.seek.iter().flat_map(|seek| seek.reads()));
                self.has_test |= choice.seek.is_some() || choice.spot.is_none();
            }
            Step::Or(branches) => {
                let each = branches.iter().map(|branch| self.clone().before_block(branch));
                self = each.fold(Deciding::default(), Deciding::with);
            }
            Step::Not(inner) => {
                self = self
                    .with(Deciding { has_test: true, ..Deciding::default() }.before_block(inner));
            }
            Step::Repeat(control, body) => {
                self.slots.insert(*control);
                loop {
                    let earlier = self.clone().with(self.clone().before_block(body));
                    if std::mem::replace(&mut self, earlier) == self {
                        break;
                    }
                }
            }
            Step::Cut(first, second) => self = self.before_block(second).before_block(first),
            Step::Remember(state) => self.slots.extend(state.arrival.reads()),
            Step::Next(_, reads) => self.slots.extend(reads),
        }
        Deciding { can_fail: true, ..self }
    }

    fn before_op(mut self, op: &Op) -> Deciding {
        if !op.can_fail() && !op.writes().iter().any(|slot| self.slots.contains(slot)) {
            return self;
        }
        op.update_live(&mut self.slots);
        if let Some(("index" | "count", _)) = op.call() {
            self.counted.extend(op.reads());
        }
        self.is_resampled |= op.resamples();
        self.can_fail |= op.can_fail();
        self.has_test |= op.can_fail() && !tests_size(op);
        self
    }

    fn with(mut self, other: Deciding) -> Deciding {
        self.slots.extend(other.slots);
        self.counted.extend(other.counted);
        Deciding {
            can_fail: self.can_fail || other.can_fail,
            has_test: self.has_test || other.has_test,
            is_resampled: self.is_resampled || other.is_resampled,
            ..self
        }
    }
}

fn tests_size(op: &Op) -> bool {
    let OpKind::Test(test) = &op.kind else { return false };
    let test = if let Term::Not(inner) = test { inner.bare() } else { test.bare() };
    matches!(test, Term::Call(function, _) if ["nil", "may_have_size", "right_part_fits"].contains(&function.as_str()))
}
