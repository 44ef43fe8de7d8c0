//! Types an indexed variable that an expression reads left of its first binding.
//!
//! rustc checks code in order, and `a[j].abs()` needs the type of `a[j]` on the spot. So the steps
//! that lead from the target to the first `$a[i]` are repeated, without their tests, where `a` is
//! declared. That copy is type-checked and never run.

use proc_macro2::Span;

use super::collection::listing;
use super::lower::{Lowering, rebind};
use super::{Choice, Op, OpKind, Shape, Slot, Slots, Step, Term};

impl Lowering<'_> {
    pub fn sketch_binding(&mut self, span: Span, variable: Slot, steps: &[Step]) {
        let Some(&(value, depth)) = self.first_bindings.get(&variable) else { return };
        let mut path = Path { variable, value, ops: Vec::new(), is_read: false };
        if !path.follow(steps) || !path.is_read {
            return;
        }
        let bound = rebind(Term::Take(variable), &vec![Term::Number(0); depth], Term::Take(value));
        let mut sketch = vec![Op { span, kind: OpKind::Check(Shape::Slot(variable), bound) }];
        let mut needed = Slots::from([value]);
        for op in path.ops.into_iter().rev() {
            if op.writes().iter().any(|slot| needed.contains(slot)) {
                op.update_live(&mut needed);
                sketch.push(op);
            }
        }
        sketch.reverse();
        self.op(span, OpKind::Sketch(sketch));
    }
}

/// One way through the steps to where `value` is computed, as plain ops.
struct Path {
    variable: Slot,
    value: Slot,
    ops: Vec<Op>,
    /// Whether anything on the way, or in a branch beside it, reads the variable.
    is_read: bool,
}

impl Path {
    /// Gives whether it has arrived.
    fn follow(&mut self, steps: &[Step]) -> bool {
        steps.iter().any(|step| {
            let op = match step {
                Step::Op(op) => op.clone(),
                Step::Choose(choice) => {
                    self.is_read |= choice.kept(&Slots::new()).contains(&self.variable);
                    let item = Term::call("phantom_item", [without_value(choice)]);
                    Op { span: choice.span, kind: OpKind::Let(Shape::Slot(choice.item), item) }
                }
                _ => return step.blocks().into_iter().any(|block| self.follow(block)),
            };
            self.is_read |= op.reads().contains(&self.variable);
            let arrived = op.writes().contains(&self.value);
            self.ops.push(op);
            arrived
        })
    }
}

/// Candidates of the same type, without a computed value that may read the variable.
fn without_value(choice: &Choice) -> Term {
    let (Term::Given(parts), Some((target, _))) = (&choice.candidates, choice.spot) else {
        return choice.candidates.clone();
    };
    let Term::Call(_, arguments) = parts[1].bare() else { return choice.candidates.clone() };
    listing("join", arguments[arguments.len() - 3].reads()[0], Term::Take(target), None)
}
