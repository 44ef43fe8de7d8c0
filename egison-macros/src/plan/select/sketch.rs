//! Types an indexed variable that an expression reads left of its first binding.
//!
//! rustc checks code in order, and `a[j].abs()` needs the type of `a[j]` on the spot. So the steps that lead
//! from the target to the first `$a[i]` are repeated, without their tests, where `a` is declared. That copy
//! is type-checked and never run.

use std::collections::BTreeMap;

use super::Selection;
use super::slicing::{flatten, leading_to};
use super::variables::rebind;
use crate::plan::physical::{Op, OpKind, Shape, Slot, Slots, Step, Term};

#[derive(Default)]
pub struct Sketches {
    /// For each indexed variable, the first value stored in it and its number of indices.
    pub first_stores: BTreeMap<Slot, (Slot, usize)>,
    /// By a choice's item: candidates of the same type, without a value that may read the variable.
    pub stand_ins: BTreeMap<Slot, Term>,
}

impl Selection<'_> {
    pub(super) fn add_sketches(&self, steps: &mut Vec<Step>) {
        let Sketches { first_stores, stand_ins } = &self.state.sketches;
        if first_stores.is_empty() {
            return;
        }
        let ops = flatten(steps, &|choice| {
            let candidates = stand_ins.get(&choice.item).unwrap_or(&choice.candidates).clone();
            OpKind::Let(Shape::Slot(choice.item), Term::call("phantom_item", [candidates]))
        });
        let sketch = |variable: Slot| {
            let (value, depth) = *first_stores.get(&variable)?;
            let [start, end] =
                [variable, value].map(|it| ops.iter().position(|op| op.writes().contains(&it)));
            let path = ops.get(start? + 1..=end?)?;
            let span = path.iter().find(|op| op.reads().contains(&variable))?.span;
            let stored =
                rebind(Term::Take(variable), &vec![Term::Number(0); depth], Term::Take(value));
            let stored = Op { span, kind: OpKind::Check(Shape::Slot(variable), stored) };
            let sketch = [leading_to(path, Slots::from([value])), vec![stored]].concat();
            Some(Step::Op(Op { span, kind: OpKind::Sketch(sketch) }))
        };
        insert_after_declarations(steps, &sketch);
    }
}

/// One variable's sketch may read another that is declared beside it.
fn insert_after_declarations(steps: &mut Vec<Step>, sketch: &impl Fn(Slot) -> Option<Step>) {
    let mut waiting = Vec::new();
    for mut step in std::mem::take(steps) {
        match step {
            Step::Op(Op {
                kind: OpKind::Let(Shape::Slot(variable @ Slot::Indexed(_)), _), ..
            }) => waiting.extend(sketch(variable)),
            _ => steps.append(&mut waiting),
        }
        step.blocks_mut().iter_mut().for_each(|block| insert_after_declarations(block, sketch));
        steps.push(step);
    }
}
