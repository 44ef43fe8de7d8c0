//! Translates a checked clause to a logical plan, left to right. The plan is that of plain matching.

mod guard;
mod loops;
mod size;
mod tracing;

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use proc_macro2::Span;

use super::logical::{
    Block, Equal, Expr, Filter, LoopId, Operand, Operator, Plan, Projection, Scan, ScanKind,
    Setting, Source, Splits, Supply, Target, Use, Value,
};
use crate::check::{self, AsideId, Demand, Kind, Merged, Node, Place, VariableId, VariableKind};
use crate::syntax::{Code, Range};
use size::size_of;

/// `number` is the clause's position in its list.
pub fn lower(clause: &check::Clause, setting: Setting, number: usize) -> Plan {
    let span = clause.pattern.span;
    let plan = Plan {
        span,
        ops: Block::new(),
        loops: Vec::new(),
        variables: clause.variables.iter().enumerate().map(variable).collect(),
        results: clause.outputs.clone(),
        setting,
        has_guard: !clause.guard.is_empty(),
        is_straight: false,
        may_deepen: !clause.is_traced,
        supply: Supply::default(),
    };
    let (asides, merged, loops) = Default::default();
    let mut lowering = Lowering { plan, asides, merged, loops, is_tracing: false };
    if clause.is_traced {
        lowering.begin_trace(span);
    }
    let root = match clause.rest {
        Some(_) => lowering.scan(span, ScanKind::Start(number), Target::ROOT, 1)[0],
        None => Target::ROOT,
    };
    lowering.pattern(&clause.pattern, root);
    clause.guard.iter().for_each(|condition| lowering.guard(condition));
    lowering.plan
}

fn variable((id, it): (VariableId, &check::Variable)) -> Use {
    let is_indexed = matches!(it.kind, VariableKind::Indexed { .. });
    Use {
        name: it.name.clone(),
        aliases: it.aliases.clone(),
        value: if is_indexed { Value::Indexed(id) } else { Value::Variable(id) },
        is_indexed,
        is_mentioned: it.used,
        is_mutable: it.kind == VariableKind::Guard { is_mutable: true },
    }
}

pub fn expression(plan: &Plan, expr: &check::Expr) -> Expr {
    let check::Expr { code, uses, unseen, unread } = expr.clone();
    let uses = uses.into_iter().map(|id| plan.variables[id].clone()).collect();
    let expr =
        Expr { code, uses, unseen, unread, facts: Default::default(), computed: None, cell: None };
    expr.classified(plan.setting.moves)
}

/// Whether a matcher is spelled as one whose `:` has a single candidate. The name may be the user's
/// own, so this may only drop shortcuts that such a matcher has no use for.
pub fn is_spelled_ordered(matcher: &Code) -> bool {
    let Some(syn::Expr::Call(call)) = matcher.bare() else { return false };
    let syn::Expr::Path(function) = &*call.func else { return false };
    function.path.segments.last().is_some_and(|it| it.ident == "List" || it.ident == "SortedList")
}

struct Lowering {
    /// Its ops are those of the innermost block so far.
    plan: Plan,
    asides: BTreeMap<AsideId, Target>,
    /// The variables on whose types the branches of a `|` must agree, even if nothing reads them.
    merged: BTreeSet<VariableId>,
    loops: BTreeMap<check::LoopId, LoopId>,
    is_tracing: bool,
}

/// The last sub-pattern of a pattern, which is yet to be lowered.
type Tail<'n> = Option<(&'n Node, Target)>;

impl Lowering {
    fn expr(&self, expr: &check::Expr) -> Box<Expr> {
        Box::new(expression(&self.plan, expr))
    }

    fn push(&mut self, span: Span, operator: impl Into<Operator>) {
        let op = self.plan.supply.op(span, operator);
        self.plan.ops.push(op);
    }

    fn block(&mut self, lower: impl FnOnce(&mut Self)) -> Block {
        let outer = mem::take(&mut self.plan.ops);
        lower(self);
        mem::replace(&mut self.plan.ops, outer)
    }

    fn targets(&mut self, count: usize) -> Vec<Target> {
        (0..count).map(|_| self.plan.supply.target()).collect()
    }

    fn scan(&mut self, span: Span, kind: ScanKind, input: Target, count: usize) -> Vec<Target> {
        let outputs = self.targets(count);
        self.push(span, Scan::new(kind, input, outputs.clone()));
        outputs
    }

    fn project(&mut self, span: Span, kind: Projection, inputs: &[Target], outputs: &[Target]) {
        self.push(span, Operator::Project { kind, inputs: inputs.into(), outputs: outputs.into() });
    }

    /// A projection with one new output.
    fn derive(&mut self, span: Span, kind: Projection, inputs: &[Target]) -> Target {
        let output = self.plan.supply.target();
        self.project(span, kind, inputs, &[output]);
        output
    }

    /// It loops over the last sub-patterns, since a long chain of `:` would fill the stack.
    fn pattern(&mut self, pattern: &Node, target: Target) {
        let mut tail = Some((pattern, target));
        while let Some((pattern, target)) = tail {
            tail = self.up_to_tail(pattern, target);
        }
    }

    fn patterns<'n>(&mut self, patterns: impl IntoIterator<Item = &'n Node>, targets: Vec<Target>) {
        patterns.into_iter().zip(targets).for_each(|(it, target)| self.pattern(it, target));
    }

    fn up_to_tail<'n>(&mut self, pattern: &'n Node, target: Target) -> Tail<'n> {
        let span = pattern.span;
        let derived = |kind: Projection, span: Span, this: &mut Self, inner: &'n Node| {
            Some((inner, this.derive(span, kind, &[target])))
        };
        match &pattern.kind {
            Kind::Wild => {}
            Kind::Bind(_) if self.ignores(pattern) => {}
            Kind::Bind(place) => self.bind(span, place, Source::Target(target)),
            Kind::Value(value) => self.push(span, self.equality(target, value, false)),
            Kind::Range(range) => {
                let [start, end] =
                    [&range.start, &range.end].map(|it| Some(*self.expr(it.as_ref()?)));
                let range = Range { start, end, is_inclusive: range.is_inclusive };
                self.push(span, Filter::Range(target, Box::new(range)));
            }
            Kind::Predicate(holds) => self.push(span, Filter::Predicate(target, self.expr(holds))),
            Kind::Nil => self.push(span, Filter::Empty(target)),
            Kind::Empty(value) => self.push(span, Filter::EmptyOrEqual(target, self.expr(value))),
            Kind::Cons(..) | Kind::Concat(..) => return self.link(pattern, &[], target),
            Kind::Slice(demands, inner) => {
                return match inner.kind {
                    Kind::Cons(..) | Kind::Concat(..) => self.link(inner, demands, target),
                    Kind::Nil => Some((inner, target)),
                    _ => derived(Projection::Whole, inner.span, self, inner),
                };
            }
            Kind::Tuple(parts) => self.tuple(span, parts, None, target),
            Kind::OpenTuple(parts, gap) => self.tuple(span, parts, Some(*gap), target),
            Kind::Struct(head, fields) => {
                let is_wanted = |field: &Node| !matches!(field.kind, Kind::Wild);
                let wanted = Vec::from_iter(fields.iter().filter(|it| is_wanted(it)));
                let kind = Projection::Fields(head.clone(), fields.iter().map(is_wanted).collect());
                let outputs = self.targets(wanted.len());
                self.project(head.last_segment.span(), kind, &[target], &outputs);
                self.patterns(wanted, outputs);
            }
            Kind::Constructor(name, plain, parts) => {
                let plain = plain.iter().map(|argument| *self.expr(argument)).collect();
                let kind = ScanKind::Constructor(name.clone(), plain);
                let outputs = self.scan(name.span(), kind, target, parts.len());
                self.patterns(parts, outputs);
            }
            Kind::Anywhere(inner) => {
                return Some((inner, self.scan(span, ScanKind::Subterms, target, 1)[0]));
            }
            Kind::Applied(function, inner) => {
                return derived(Projection::Apply(self.expr(function)), span, self, inner);
            }
            Kind::As(matcher, inner) => {
                let kind =
                    Projection::Rematch(self.expr(matcher), is_spelled_ordered(&matcher.code));
                return derived(kind, matcher.code.span, self, inner);
            }
            Kind::Window(rest, inner) => {
                return derived(Projection::Window(*rest), inner.span, self, inner);
            }
            Kind::And(parts) => self.patterns(parts, vec![target; parts.len()]),
            Kind::Or(branches, merged) => self.or(span, branches, merged, target),
            Kind::Not(inner) => self.not(span, inner, target),
            Kind::Let(place, value, inner) => {
                self.bind(value.code.span, place, Source::Let(self.expr(value)));
                return Some((inner, target));
            }
            Kind::Declare(indexed, inner) => {
                for id in indexed {
                    let span = self.plan.variables[*id].name.span();
                    self.push(span, Operator::Assign(Value::Indexed(*id), Source::Empty));
                }
                return Some((inner, target));
            }
            Kind::Aside(id) => {
                let alias = self.aside(*id);
                self.project(span, Projection::Alias, &[target], &[alias]);
            }
            Kind::Stages(first, stages) => {
                self.pattern(first, target);
                stages.iter().for_each(|(asides, stage)| self.stage(asides, stage));
            }
            Kind::Loop(it) => self.repetition(span, it, target),
            Kind::Next(id) => self.next(span, *id, target),
            Kind::Traced(sighting, inner) => return self.traced(sighting, inner, target),
        }
        None
    }

    /// Whether the pattern is `_`, or a variable that nothing reads.
    fn ignores(&self, pattern: &Node) -> bool {
        let Kind::Bind(Place { variable: id, indices }) = &pattern.kind else {
            return matches!(pattern.kind, Kind::Wild);
        };
        let Use { name, is_mentioned, .. } = &self.plan.variables[*id];
        let is_shown = self.is_tracing && !name.to_string().starts_with('_');
        let is_read = *is_mentioned || is_shown || self.plan.results.contains(id);
        !is_read && indices.is_empty() && !self.merged.contains(id)
    }

    fn equality(&self, target: Target, value: &check::Expr, is_reported: bool) -> Filter {
        let operands = [Operand::Target(target), Operand::Expr(*self.expr(value))];
        Filter::Equal(Box::new(Equal { operands, condition: None, key: None, is_reported }))
    }

    /// `p : q` or `p ++ q`.
    fn link<'n>(&mut self, link: &'n Node, demands: &[(Demand, Span)], input: Target) -> Tail<'n> {
        let (kind, first, second) = match &link.kind {
            Kind::Cons(element, rest) => (ScanKind::Elements, element, rest),
            Kind::Concat(left, right) => {
                let sizes = [size_of(left), size_of(right)];
                let splits =
                    Splits { sizes, bounds: [None, None], is_fixed: false, ends_early: false };
                (ScanKind::Splits(Box::new(splits)), left, right)
            }
            _ => return Some((link, input)),
        };
        let outputs = self.targets(2);
        let scan = Scan::new(kind, input, outputs.clone());
        self.push(link.span, Scan { size: size_of(link), demands: demands.into(), ..scan });
        self.pattern(first, outputs[0]);
        Some((second, outputs[1]))
    }

    fn tuple(&mut self, span: Span, parts: &[Node], gap: Option<usize>, target: Target) {
        let outputs = self.targets(parts.len());
        self.project(span, Projection::Tuple(gap), &[target], &outputs);
        self.patterns(parts, outputs);
    }

    fn bind(&mut self, span: Span, Place { variable, indices }: &Place, source: Source) {
        if indices.is_empty() {
            return self.push(span, Operator::Assign(Value::Variable(*variable), source));
        }
        let value = self.temporary(span, source);
        let evaluate =
            |index: &check::Expr| self.temporary(index.code.span, Source::Index(self.expr(index)));
        let indices = indices.iter().map(evaluate).collect();
        self.push(span, Operator::Store { variable: *variable, indices, value, stack: None });
    }

    fn temporary(&mut self, span: Span, source: Source) -> Value {
        let value = self.plan.supply.temporary();
        self.push(span, Operator::Assign(value, source));
        value
    }

    fn or(&mut self, span: Span, branches: &[Node], merged: &Merged, target: Target) {
        self.merged.extend(&merged.variables);
        let asides = Vec::from_iter(merged.asides.iter().map(|id| Value::Target(self.aside(*id))));
        let merged = merged.variables.iter().copied().map(Value::Variable).chain(asides).collect();
        let branches =
            branches.iter().map(|it| self.block(|this| this.pattern(it, target))).collect();
        self.push(span, Operator::Or { branches, merged });
    }

    fn not(&mut self, span: Span, inner: &Node, target: Target) {
        let ops = self.block(|this| this.pattern(inner, target));
        match &ops[..] {
            [only] if let Some(filter) = only.filter() => {
                self.push(span, Filter::Not(only.span, Box::new(filter.clone())))
            }
            _ => self.push(span, Operator::Not(ops)),
        }
    }

    fn aside(&mut self, id: AsideId) -> Target {
        *self.asides.entry(id).or_insert_with(|| self.plan.supply.target())
    }

    fn stage(&mut self, asides: &[AsideId], stage: &Node) {
        let targets = Vec::from_iter(asides.iter().map(|id| self.aside(*id)));
        match (&stage.kind, &targets[..]) {
            // No tuple need be built just to be taken apart.
            (Kind::Tuple(parts), _) if parts.len() == targets.len() => {
                self.patterns(parts, targets)
            }
            (_, [only]) => self.pattern(stage, *only),
            _ => {
                let tuple = self.derive(stage.span, Projection::Gather, &targets);
                self.pattern(stage, tuple);
            }
        }
    }
}
