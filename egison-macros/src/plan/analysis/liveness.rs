//! Liveness for success: the values that decide whether the ops from some point on have a result.
//!
//! A value that only goes into the result is not live in this sense.

use std::collections::BTreeSet;

use crate::plan::logical::{
    Filter, LoopId, LoopStep, Op, Operator, Projection, ScanKind, Values, Volatility,
};

#[derive(Clone, Default, PartialEq)]
pub struct Live {
    pub values: Values,
    /// The loops whose counter is read for its number, and not only asked whether to stop.
    pub counted: BTreeSet<LoopId>,
    /// Whether the ops can fail for more than a size.
    pub has_test: bool,
    /// Whether a condition may answer differently each time, so that any choice may mend its failure.
    pub is_volatile: bool,
}

impl Live {
    /// For each position in `ops`, their end included, given what is live at the end.
    pub fn at_each(ops: &[Op], after: Live) -> Vec<Live> {
        let mut all = vec![after];
        for op in ops.iter().rev() {
            all.push(all[all.len() - 1].clone().before(op));
        }
        all.reverse();
        all
    }

    /// What is live at the end of the op's blocks, given what is before the op and after it.
    pub fn within(op: &Op, [before, after]: [&Live; 2]) -> Live {
        match op.operator {
            Operator::Repeat(..) => before.clone(),
            Operator::Or { .. } | Operator::Group(_) => after.clone(),
            _ => Live::default(),
        }
    }

    pub fn before_block(self, ops: &[Op]) -> Live {
        ops.iter().rfold(self, Live::before)
    }

    fn before(mut self, op: &Op) -> Live {
        match &op.operator {
            Operator::Or { branches, .. } => {
                let each = branches.iter().map(|branch| self.clone().before_block(branch));
                each.fold(Live::default(), Live::union)
            }
            Operator::Not(ops) => {
                self.union(Live { has_test: true, ..Live::default() }.before_block(ops))
            }
            Operator::Group(ops) => self.before_block(ops),
            Operator::Repeat(control, body) => {
                self.values.insert(*control);
                loop {
                    let earlier = self.clone().union(self.clone().before_block(body));
                    if std::mem::replace(&mut self, earlier) == self {
                        return self;
                    }
                }
            }
            _ => self.before_leaf(op),
        }
    }

    fn before_leaf(mut self, op: &Op) -> Live {
        let writes = op.writes();
        if !op.can_fail() && !writes.iter().any(|value| self.values.contains(value)) {
            return self;
        }
        self.values.retain(|value| !writes.contains(value));
        self.values.extend(op.reads());
        if let Operator::Loop(id, LoopStep::Index(_))
        | Operator::Project { kind: Projection::Count(id), .. } = op.operator
        {
            self.counted.insert(id);
        }
        self.is_volatile |= op.exprs().iter().any(|it| it.facts.volatility != Volatility::Stable);
        self.has_test |= op.can_fail() && !tests_only_size(op);
        self
    }

    fn union(mut self, other: Live) -> Live {
        self.values.extend(other.values);
        self.counted.extend(other.counted);
        self.has_test |= other.has_test;
        self.is_volatile |= other.is_volatile;
        self
    }
}

fn tests_only_size(op: &Op) -> bool {
    op.scan().is_some_and(|it| matches!(it.kind, ScanKind::Elements | ScanKind::Splits(_)))
        || op.filter().is_some_and(Filter::tests_size)
        || matches!(op.operator, Operator::Memo(_))
}
