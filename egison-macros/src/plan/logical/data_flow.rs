//! What each operator reads and writes.

use super::{Event, Expr, Filter, Frame, LoopStep, Memo, Op, Operator, Projection, Repetitions};
use super::{ScanKind, Source, Stack, Target, Value, Values};
use crate::check::VariableId;

impl Op {
    /// The targets that it matches, apart from those of the ops within it.
    pub fn inputs(&self) -> Vec<Target> {
        match &self.operator {
            Operator::Scan(scan) => vec![scan.input],
            Operator::Filter(filter) => Vec::from_iter(filter.target()),
            Operator::Project { inputs, .. } => inputs.clone(),
            Operator::Assign(_, Source::Target(target))
            | Operator::Trace(Event::Part(_, target, _) | Event::BeginBag { target, .. }) => {
                vec![*target]
            }
            Operator::Trace(Event::CounterExample(_, target, others)) => {
                [&[*target], &others[..]].concat()
            }
            _ => Vec::new(),
        }
    }

    /// The user's expressions in it, apart from those of the ops within it.
    pub fn exprs(&self) -> Vec<&Expr> {
        match &self.operator {
            Operator::Scan(scan) => scan.exprs(),
            Operator::Filter(filter) => filter.exprs(),
            Operator::Project {
                kind: Projection::Apply(it) | Projection::Rematch(it, _), ..
            }
            | Operator::Assign(_, Source::Let(it) | Source::Index(it) | Source::Computed(it)) => {
                vec![it]
            }
            Operator::Loop(_, LoopStep::Begin(range, times)) => {
                [range].into_iter().chain(times).map(|it| &**it).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The values from before it that it reads.
    pub fn reads(&self) -> Values {
        let mut values = Values::from_iter(self.other_reads());
        values.extend(self.inputs().into_iter().map(Value::Target));
        values.extend(self.exprs().into_iter().flat_map(Expr::reads));
        values.extend(self.blocks().iter().flat_map(|block| reads_of_block(block)));
        values
    }

    /// What it reads besides its inputs, its expressions' variables and its blocks' reads.
    fn other_reads(&self) -> Vec<Value> {
        let indexed = |variable: VariableId, stack: &Option<Stack>, others: &[Value]| {
            let stack = stack.iter().flat_map(|it| [Value::Counter(it.of), it.index]);
            [Value::Indexed(variable)].into_iter().chain(stack).chain(others.to_vec()).collect()
        };
        match &self.operator {
            Operator::Scan(scan) => match scan.kind {
                ScanKind::Listed { list, .. } => vec![list],
                _ => Vec::new(),
            },
            Operator::Filter(Filter::Feasible(it)) => {
                let counters = it.demands.iter().filter_map(|demand| match demand.count {
                    Repetitions::Counted(id) => Some(Value::Counter(id)),
                    Repetitions::Written(_) => None,
                });
                counters.chain(it.verdict).collect()
            }
            Operator::Project { kind: Projection::Window(rest), .. } => {
                vec![Value::Variable(*rest)]
            }
            Operator::Assign(_, Source::Overlay { variable, newest, stack }) => {
                indexed(*variable, stack, newest.as_slice().as_flattened())
            }
            Operator::Store { variable, indices, value, stack } => {
                indexed(*variable, stack, &[&indices[..], &[*value]].concat())
            }
            Operator::Repeat(control, _) => vec![*control],
            Operator::Loop(_, LoopStep::Begin(..) | LoopStep::Unwind) => Vec::new(),
            Operator::Loop(_, LoopStep::Save(Frame { store, values }, _)) => {
                let stack = matches!(store, Value::Frames(_)).then_some(*store);
                values.iter().copied().chain(stack).collect()
            }
            Operator::Loop(_, LoopStep::Restore(frame)) => vec![frame.store],
            Operator::Loop(id, _)
            | Operator::Filter(Filter::ForAll(id, _))
            | Operator::Project { kind: Projection::Count(id), .. } => vec![Value::Counter(*id)],
            Operator::Memo(Memo { epoch, piece, others, .. }) => {
                others.iter().map(|it| it.0).chain(*epoch).chain([Value::Target(*piece)]).collect()
            }
            Operator::Prepare(target, _) => vec![Value::Target(*target)],
            Operator::Trace(Event::Fits(_, it) | Event::EndBag(_, it)) => vec![*it],
            Operator::Trace(
                Event::Part(scene, ..) | Event::Guard(scene) | Event::CounterExample(scene, ..),
            ) => scene.variables.iter().map(|it| it.value).collect(),
            _ => Vec::new(),
        }
    }

    /// The values that it may write and later ops may see.
    pub fn writes(&self) -> Vec<Value> {
        let targets =
            |targets: &[Target]| Vec::from_iter(targets.iter().copied().map(Value::Target));
        match &self.operator {
            Operator::Scan(scan) => match scan.kind {
                ScanKind::Listed { position, .. } => {
                    [targets(&scan.outputs), vec![position]].concat()
                }
                _ => targets(&scan.outputs),
            },
            Operator::Filter(Filter::Chain(_, bound)) => {
                bound.iter().copied().map(Value::Variable).collect()
            }
            Operator::Project { outputs, .. } => targets(outputs),
            Operator::Assign(value, _)
            | Operator::Prepare(_, Some((value, _)))
            | Operator::Trace(Event::BeginBag { list: value, .. }) => vec![*value],
            Operator::Store { variable, .. } => vec![Value::Indexed(*variable)],
            Operator::Loop(id, step) => match step {
                LoopStep::Begin(..) | LoopStep::Advance | LoopStep::Stop => {
                    vec![Value::Counter(*id)]
                }
                LoopStep::Index(variable) => vec![Value::Variable(*variable)],
                LoopStep::Save(frame, others) => [&[frame.store], &others[..]].concat(),
                LoopStep::Restore(Frame { store, values }) => {
                    let stack = matches!(store, Value::Frames(_)).then_some(*store);
                    values.iter().copied().chain(stack).collect()
                }
                LoopStep::Unwind | LoopStep::GoOn | LoopStep::CheckProgress => Vec::new(),
            },
            Operator::Trace(_) => vec![Value::PROGRESS],
            Operator::Or { .. } | Operator::Repeat(..) | Operator::Group(_) => {
                self.blocks().iter().flatten().flat_map(Op::writes).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The values that the ops read before they write them.
pub fn reads_of_block(ops: &[Op]) -> Values {
    ops.iter().rfold(Values::new(), |mut values, op| {
        // A loop may not run at all.
        if !matches!(op.operator, Operator::Repeat(..)) {
            op.writes().iter().for_each(|value| _ = values.remove(value));
        }
        values.extend(op.reads());
        values
    })
}
