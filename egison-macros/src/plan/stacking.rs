//! Lets a loop of a fixed length keep the values of `$x[i]` on a stack, so that few of its
//! repetitions allocate.
//!
//! The stack belongs to the choice whose closure binds `x`. Until the loop ends, `x` lacks values that
//! only this closure can see, and only by index, so nothing else in the loop may read `x`.

use super::postponing::{redirect, standing_in};
use super::states::Notes;
use super::{Op, OpKind, Shape, Slot, SlotSupply, Slots, Step, Term, liveness};

pub fn insert(steps: &mut [Step], slots: &mut SlotSupply, notes: &Notes) {
    for step in steps {
        match step {
            // An inner loop gets none: it may be under way once for each repetition of this one.
            Step::Repeat(counter, body) => {
                let Some(it) = notes.loops.get(counter).filter(|it| !it.is_open) else { continue };
                // With a constant, the optimiser sees that `x[j]` is on the stack for each `j` in `0..i`.
                let counted = || Term::call("first_index", [Term::Borrow(*counter)]);
                let first = it.first.map_or_else(counted, Term::Number);
                for at in (0..body.len()).rev() {
                    stack(body, at, (*counter, &first), slots);
                }
            }
            _ => step.blocks_mut().into_iter().for_each(|block| insert(block, slots, notes)),
        }
    }
}

/// Gives the step at `at` a stack, if it is a binding that can have one.
fn stack(
    body: &mut Vec<Step>,
    at: usize,
    (counter, first): (Slot, &Term),
    slots: &mut SlotSupply,
) -> Option<()> {
    let ("bind", &[Term::Borrow(variable), Term::Take(index), Term::Take(_)]) =
        op(&body[at])?.call()?
    else {
        return None;
    };
    let start = body[..at].iter().rposition(|step| op(step).is_none())?;
    let Step::Choose(choice) = &body[start] else { return None };
    let (before, after) = (&body[..=start], &body[at + 1..]);
    let touches = |step: &Step| {
        step.writes().contains(&variable)
            || liveness::before(step, Slots::new()).contains(&variable)
    };
    if choice.seek.is_some() || choice.index.is_some() || before.iter().chain(after).any(touches) {
        return None;
    }

    let index = Term::Take(loop_index(body, index, counter)?);
    let stacked = Term::call(
        "binding_stack",
        [Term::Stack(choice.stacks), Term::Borrow(counter), first.clone(), index, Term::Mode],
    );
    let ops = body[start + 1..=at].iter().filter_map(op).cloned();
    let ops = through_stack(ops, variable, &stacked, slots)?;
    body.splice(start + 1..=at, ops.into_iter().map(Step::Op));
    if let Step::Choose(choice) = &mut body[start] {
        choice.stacks += 1;
    }
    Some(())
}

/// Rewrites a closure's ops up to the binding, unless one of them needs the variable itself.
fn through_stack(
    ops: impl Iterator<Item = Op>,
    variable: Slot,
    stacked: &Term,
    slots: &mut SlotSupply,
) -> Option<Vec<Op>> {
    let call = |method: &str, value: Option<&Term>| {
        let arguments = [stacked.clone(), Term::Borrow(variable)].into_iter().chain(value.cloned());
        Term::Call(format!("BindingStack::{method}"), arguments.collect())
    };
    let (mut rewritten, mut is_bound) = (Vec::new(), false);
    for mut op in ops {
        let stand_in = slots.fresh();
        redirect(&mut op, variable, stand_in);
        if op.reads().contains(&stand_in) {
            rewritten.push(standing_in(op.span, stand_in, call("before", None)));
        }
        if op.reads().contains(&variable) {
            match op.call()? {
                ("deferred", [.., value]) => {
                    op = standing_in(op.span, op.writes()[0], call("after", Some(value)))
                }
                ("bind", [.., value]) if !is_bound => {
                    op.kind = OpKind::Check(Shape::Slot(variable), call("bind", Some(value)));
                    is_bound = true;
                }
                _ => return None,
            }
        }
        rewritten.push(op);
    }
    Some(rewritten)
}

fn op(step: &Step) -> Option<&Op> {
    if let Step::Op(op) = step { Some(op) } else { None }
}

/// The loop's own variable, if `index` is spelled as that.
fn loop_index(body: &[Step], index: Slot, counter: Slot) -> Option<Slot> {
    let definition =
        |slot: Slot| body.iter().filter_map(op).find(|op| op.writes() == [slot])?.call();
    let ("index_value", [Term::Owned(expr)]) = definition(index)? else { return None };
    let syn::Expr::Path(written) = expr.code.bare()? else { return None };
    let name = expr.variable(written.path.get_ident()?)?;
    matches!(definition(name.slot)?, ("index", [Term::Borrow(it)]) if *it == counter)
        .then_some(name.slot)
}
