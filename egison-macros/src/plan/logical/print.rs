//! A logical plan as text, for snapshot tests and `EGISON_PRINT_PLANS`.

use std::fmt::{self, Display, Formatter};

use super::*;

impl Display for Plan {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_straight {
            writeln!(f, "straight line")?;
        }
        self.block(f, &self.ops, 0)?;
        writeln!(f, "yield {}", list(self.results.iter().map(|id| &self.variables[*id].name)))
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "t{}", self.0)
    }
}

impl Display for Size {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.min, self.max.map_or(String::new(), |max| format!("={max}")))
    }
}

fn list(items: impl IntoIterator<Item: Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

fn when(holds: bool, text: impl Display) -> String {
    if holds { format!(" {text}") } else { String::new() }
}

impl Plan {
    fn block(&self, f: &mut Formatter<'_>, ops: &[Op], depth: usize) -> fmt::Result {
        let indent = "  ".repeat(depth);
        for op in ops {
            let label = when(op.is_abandonable && op.chooses(), format!("(choice {})", op.id.0));
            let backjump = op.backjump.map_or(String::new(), |Backjump { to, kind }| {
                format!(
                    ", or backjump past choice {}{}",
                    to.0,
                    when(kind == BackjumpKind::IfOrdered, "if ordered")
                )
            });
            writeln!(f, "{indent}{}{label}{backjump}", self.op(op))?;
            for (position, block) in op.blocks().iter().enumerate() {
                if position > 0 {
                    writeln!(f, "{indent}or")?;
                }
                self.block(f, block, depth + 1)?;
            }
        }
        Ok(())
    }

    fn value(&self, value: Value) -> String {
        match value {
            Value::Target(target) => target.to_string(),
            Value::Variable(id) | Value::Indexed(id) => format!("${}", self.variables[id].name),
            Value::Counter(id) => format!("counter{id}"),
            Value::Frames(id) => format!("frames{id}"),
            Value::Temporary(id) => format!("v{id}"),
        }
    }

    fn values(&self, values: impl IntoIterator<Item = Value>) -> String {
        list(values.into_iter().map(|it| self.value(it)))
    }

    fn expr(&self, expr: &Expr) -> String {
        let overlays =
            expr.uses.iter().map(|it| it.value).filter(|it| matches!(it, Value::Temporary(_)));
        let overlays = String::from_iter(overlays.map(|it| format!(" through {}", self.value(it))));
        let cell = String::from_iter(expr.cell.map(|it| format!(" kept in {}", self.value(it))));
        expr.computed.map_or(format!("`{}`{overlays}{cell}", expr.code.tokens), |it| self.value(it))
    }

    fn exprs<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> String {
        list(exprs.into_iter().map(|it| self.expr(it)))
    }

    fn op(&self, op: &Op) -> String {
        let (exprs, reads, writes) =
            (self.exprs(op.exprs()), self.values(op.reads()), self.values(op.writes()));
        match &op.operator {
            Operator::Scan(scan) => self.scan(scan),
            Operator::Filter(filter) => format!("filter {}", self.filter(filter)),
            Operator::Project { kind, inputs, .. } => {
                format!(
                    "{}{}({}){}",
                    if writes.is_empty() { "filter ".into() } else { writes + " = " },
                    projection(kind),
                    list(inputs),
                    when(!exprs.is_empty(), exprs)
                )
            }
            Operator::Assign(_, source) => match source {
                Source::Target(target) => format!("{writes} = {target}"),
                Source::Let(_) | Source::Index(_) | Source::Computed(_) => {
                    format!("{writes} = {exprs}")
                }
                Source::Empty => format!("{writes} = empty"),
                Source::Cell => format!("{writes} = cell"),
                Source::Epoch => format!("{writes} = epoch"),
                Source::Overlay { .. } => format!("{writes} = overlay({reads})"),
            },
            Operator::Store { indices, value, stack, .. } => {
                let indices = self.values(indices.iter().copied());
                format!(
                    "{writes}[{indices}] = {}{}",
                    self.value(*value),
                    when(stack.is_some(), "on a stack")
                )
            }
            Operator::Or { .. } => "either".into(),
            Operator::Not(_) => "not".into(),
            Operator::Group(_) => "group".into(),
            Operator::Repeat(control, _) => format!("repeat {}", self.value(*control)),
            Operator::Loop(id, step) => match step {
                LoopStep::Begin(..) => format!("{writes} = {exprs}"),
                LoopStep::Index(_) => format!("{writes} = index({reads})"),
                LoopStep::Advance => format!("advance {reads}"),
                LoopStep::Unwind => format!("unwind counter{id}"),
                LoopStep::GoOn => format!("go on with {reads}"),
                LoopStep::Stop => format!("stop {reads}"),
                LoopStep::CheckProgress => format!("check progress of {reads}"),
                LoopStep::Save(it, _) => {
                    format!("save ({}) in {}", self.values(it.values.clone()), self.value(it.store))
                }
                LoopStep::Restore(it) => {
                    format!("restore ({}) from {reads}", self.values(it.values.clone()))
                }
            },
            Operator::Memo(memo) => {
                format!("memoise failures at ({reads}){}", when(memo.is_gap, "and beyond"))
            }
            Operator::Prepare(_, check) => {
                format!("prepare {reads}{}", when(check.is_some(), "and check feasibility"))
            }
            Operator::Trace(_) => "trace".into(),
        }
    }

    fn scan(&self, scan: &Scan) -> String {
        let kind = match &scan.kind {
            ScanKind::Elements => "elements".into(),
            ScanKind::Splits(_) => "splits".into(),
            ScanKind::Subterms => "subterms".into(),
            ScanKind::Constructor(name, _) => name.to_string(),
            ScanKind::Start(_) => "starts".into(),
            ScanKind::Listed { .. } => "listed".into(),
        };
        let mut line = format!("scan {} in {kind}({})", list(&scan.outputs), scan.input);
        for (side, bound) in
            ["left", "right"].iter().zip(scan.splits().iter().flat_map(|it| &it.bounds))
        {
            line += &match bound {
                Some(Bound::Value { value, .. }) => {
                    format!(" {side} as long as {}", self.expr(value))
                }
                Some(Bound::Alternatives { literals, .. }) => {
                    format!(" {side} sized by {}", self.exprs(literals))
                }
                None => String::new(),
            };
        }
        line.extend(
            scan.seek.iter().map(|it| format!(" seek {:?} {}", it.form, self.expr(&it.value))),
        );
        line.extend(
            scan.index
                .iter()
                .map(|it| format!(" index by {}", self.exprs(it.values.iter().map(|it| &it.0)))),
        );
        let prefetches = scan.index.as_ref().is_some_and(|it| it.prefetches_for.is_some());
        line + &when(prefetches, "with prefetch") + &when(scan.is_unrolled, "unrolled")
    }

    fn filter(&self, filter: &Filter) -> String {
        let exprs = self.exprs(filter.exprs());
        match filter {
            Filter::Equal(equal) => {
                let [left, right] = equal.operands.each_ref().map(|operand| match operand {
                    Operand::Target(target) => target.to_string(),
                    Operand::Expr(expr) => self.expr(expr),
                });
                format!("{left} == {right}")
            }
            Filter::Range(target, range) => {
                let [start, end] = [&range.start, &range.end].map(|it| self.exprs(it));
                format!("{target} in {start}..{}{end}", if range.is_inclusive { "=" } else { "" })
            }
            Filter::Empty(target) | Filter::EmptyOrEqual(target, _) => format!("{target} is empty"),
            Filter::NonEmpty(target) => format!("{target} is not empty"),
            Filter::Size(target, size) => format!("{target} may have size {size}"),
            Filter::Feasible(it) => format!(
                "{} is feasible for {} demands",
                it.target,
                it.demands.len() + it.values.len()
            ),
            Filter::Predicate(target, _) => format!("{exprs}({target})"),
            Filter::Condition(_) | Filter::Chain(..) => exprs,
            Filter::Not(_, inner) => format!("not {}", self.filter(inner)),
            Filter::ForAll(id, _) => format!("for all of counter{id}"),
        }
    }
}

fn projection(kind: &Projection) -> String {
    let name = match kind {
        Projection::Fields(head, _) => return head.last_segment.to_string(),
        Projection::Tuple(_) => "tuple",
        Projection::Apply(_) => "apply",
        Projection::Rematch(..) => "rematch",
        Projection::Whole => "whole",
        Projection::Window(_) => "window",
        Projection::Alias => "alias",
        Projection::Gather => "gather",
        Projection::Extension(_) => "extension",
        Projection::Enter(_) => "enter",
        Projection::Continue(_) => "continue",
        Projection::Carry(_) => "carry",
        Projection::Exit(_) => "exit",
        Projection::Count(_) => "count",
    };
    name.into()
}
