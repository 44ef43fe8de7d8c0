//! Which choices may change a value.
//!
//! The choices on the way to an op are numbered from one: its scans, `|`s and loops, and the current
//! repetition of each loop around it. A value's *level* is the number of the last choice that it depends
//! on, or zero. In `[$a, $b, ..] if f(a)`, the guard has level 1 at depth 2.

use std::collections::BTreeMap;

use super::provenance::Provenance;
use crate::plan::logical::{Op, OpId, Operator, Source, Target, Value, Values};

/// The state at one point. It moves forward by [`follow`](Self::follow).
#[derive(Clone)]
pub struct Dependence<'p> {
    provenance: &'p Provenance,
    /// The choices so far, in order.
    pub choices: Vec<OpId>,
    values: BTreeMap<Value, Cause>,
}

/// What determines some values.
#[derive(Clone, Default)]
pub struct Cause {
    pub level: usize,
    /// The depth at which the last of them was written.
    pub written_at: usize,
    /// The pieces and counters that they follow from. A search can compare those as *positions*.
    pub positions: Values,
    /// The level of all else that they follow from.
    pub residual_level: usize,
}

impl<'p> Dependence<'p> {
    pub fn new(provenance: &'p Provenance) -> Dependence<'p> {
        let values = BTreeMap::from([(Target::ROOT.into(), Cause::default())]);
        Dependence { provenance, choices: Vec::new(), values }
    }

    pub fn depth(&self) -> usize {
        self.choices.len()
    }

    pub fn defined(&self) -> impl Iterator<Item = Value> {
        self.values.keys().copied()
    }

    /// Values that are not defined yet do not count.
    pub fn cause(&self, values: impl IntoIterator<Item = Value>) -> Cause {
        let mut all = Cause::default();
        for it in values.into_iter().filter_map(|value| self.values.get(&value)) {
            all.level = all.level.max(it.level);
            all.written_at = all.written_at.max(it.written_at);
            all.residual_level = all.residual_level.max(it.residual_level);
            all.positions.extend(&it.positions);
        }
        all
    }

    pub fn level(&self, values: impl IntoIterator<Item = Value>) -> usize {
        self.cause(values).level
    }

    /// Moves past the op.
    pub fn follow(&mut self, op: &Op) {
        match &op.operator {
            Operator::Group(ops) => ops.iter().for_each(|op| self.follow(op)),
            Operator::Repeat(control, _) => {
                self.choices.push(op.id);
                // What the body defines for itself is out of scope after it.
                let is_carried = |it: &Value| self.values.contains_key(it) && it != control;
                self.define(op.writes().into_iter().filter(is_carried).collect(), self.chosen());
                let mut cause = Cause { level: self.depth(), ..self.cause([*control]) };
                cause.positions.insert(*control);
                let is_counter = matches!(control, Value::Counter(_));
                self.define(vec![*control], if is_counter { cause } else { self.chosen() });
            }
            _ if op.chooses() => {
                self.choices.push(op.id);
                self.define(op.writes(), self.chosen());
            }
            Operator::Assign(epoch, Source::Epoch) => self.define(vec![*epoch], self.chosen()),
            _ => self.define(op.writes(), self.cause(op.reads())),
        }
    }

    /// The state at the start of the op's blocks.
    pub fn inside(&self, op: &Op) -> Dependence<'p> {
        let mut inside = self.clone();
        if let Operator::Repeat(..) = op.operator {
            inside.follow(op);
        }
        inside
    }

    fn chosen(&self) -> Cause {
        Cause { level: self.depth(), residual_level: self.depth(), ..Cause::default() }
    }

    fn define(&mut self, values: Vec<Value>, cause: Cause) {
        for value in values {
            let base = if let Value::Target(it) = value { self.provenance.base(it) } else { None };
            let mut cause = Cause { written_at: self.depth(), ..cause.clone() };
            if let Some(base) = base.and_then(|it| self.values.get(&it.into())) {
                (cause.positions, cause.residual_level) = (Values::from([value]), base.level);
            }
            self.values.insert(value, cause);
        }
    }
}
