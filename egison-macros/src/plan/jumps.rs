//! Lets a failure go back to the last choice that could mend it.
//!
//! In `[$a, $b, $c, ..] if a < b && b < c`, the first condition reads nothing of the third choice.
//! Testing it before that choice could evaluate it where plain matching does not. So it stays, and
//! when it fails, the search gives the third choice up. So does a choice, `|`, `!` or loop that has no
//! result at all.
//!
//! A slot's *level* is the number of the block's choices up to the last that it depends on.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use proc_macro2::Span;

use super::cut::MOST_NESTED;
use super::deciding::Deciding;
use super::{Op, OpKind, Slot, Step, Term, liveness};

pub fn insert(steps: &mut Vec<Step>, span: Span) {
    for step in steps.iter_mut() {
        step.blocks_mut().into_iter().for_each(|block| insert(block, span));
    }
    let deciding = Deciding::at_each(steps, Deciding::default());
    let mut block = Block { cuts_left: MOST_NESTED, ..Block::default() };
    for (at, rest) in deciding.iter().enumerate().take(steps.len()) {
        let Some((step, later)) = steps[at..].split_first_mut() else { break };
        match step {
            Step::Op(op) => block.op(op),
            _ => block.node(at, step, later, rest),
        }
    }
    for (at, needed, number) in block.marks().into_iter().rev() {
        let marks = needed.map(OpKind::Needed).into_iter().chain(number.map(OpKind::Abandonable));
        steps.splice(at + 1..at + 1, marks.map(|kind| Step::Op(Op { span, kind })));
    }
}

#[derive(Default)]
struct Block {
    levels: BTreeMap<Slot, usize>,
    /// For each step that is no op: its position, how many choices precede it, and where it jumps
    /// if it has no result.
    nodes: Vec<(usize, usize, Option<Term>)>,
    /// Which of `nodes` each choice is.
    choices: Vec<usize>,
    abandonable: BTreeSet<usize>,
    cuts_left: usize,
}

impl Block {
    fn level(&self, slots: impl IntoIterator<Item = Slot>) -> usize {
        slots.into_iter().filter_map(|slot| self.levels.get(&slot).copied()).max().unwrap_or(0)
    }

    fn define(&mut self, slots: Vec<Slot>, level: usize) {
        self.levels.extend(slots.into_iter().map(|slot| (slot, level)));
    }

    fn give_up(&mut self, level: usize) {
        self.abandonable.extend(&self.choices[level..]);
    }

    fn op(&mut self, op: &mut Op) {
        let is_epoch = matches!(op.call(), Some(("epoch", _)));
        let level =
            if is_epoch || op.resamples() { self.choices.len() } else { self.level(op.reads()) };
        self.define(op.writes(), level);
        if let OpKind::Ends { part, holds } = op.kind {
            let split = self.level([part]) - 1;
            op.kind = OpKind::Needed(jump_if(Term::Take(holds), split));
            self.give_up(split);
        } else if op.can_fail() && level < self.choices.len() {
            let kind = mem::replace(&mut op.kind, OpKind::Abandonable(level));
            op.kind = OpKind::Jumping(level, Box::new(Op { kind, ..*op }));
            self.give_up(level);
            self.abandonable.insert(self.nodes.len() - 1);
        }
    }

    /// `rest` is what decides the steps from this one on.
    fn node(&mut self, at: usize, step: &Step, later: &[Step], rest: &Deciding) {
        // A choice's node includes the tests that follow it.
        let tests =
            later.iter().take_while(|it| matches!((step, it), (Step::Choose(_), Step::Op(_))));
        let tests = Deciding::default().before_block(&later[..tests.count()]);
        let level = self.level(liveness::before(step, tests.slots));
        let ends_splits =
            matches!(later.first(), Some(Step::Op(Op { kind: OpKind::Ends { .. }, .. })));
        let mut needed = None;
        if level < self.choices.len() && !ends_splits {
            let can_cut = self.level(rest.slots.iter().copied()) <= level;
            if self.cuts_left > 0 && can_cut {
                self.cuts_left -= 1;
            } else {
                needed = Some(jump_if(Term::Bool(true), level));
                self.give_up(level);
            }
        }
        self.nodes.push((at, self.choices.len(), needed));
        if step.chooses() {
            self.choices.push(self.nodes.len() - 1);
        }
        self.define(step.writes(), self.choices.len());
    }

    /// For each node: its position, its jump, and its number if it is abandonable.
    fn marks(self) -> Vec<(usize, Option<Term>, Option<usize>)> {
        let mark = |(node, (at, number, needed)): (usize, (usize, usize, Option<Term>))| {
            (at, needed, self.abandonable.contains(&node).then_some(number))
        };
        self.nodes.into_iter().enumerate().map(mark).collect()
    }
}

fn jump_if(holds: Term, to: usize) -> Term {
    Term::call("jump_if", [holds, Term::Number(to)])
}
