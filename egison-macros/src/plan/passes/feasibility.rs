//! Rules out a bag that cannot supply the pattern's elements, before any order of them is tried.
//!
//! This is a bipartite feasibility check. Each element of the pattern is a *demand*, and a loop's take an
//! element each time round. A demand keeps only its tests against constants, which can be run early
//! and often. So the check may let a hopeless bag through, but never stops one that matches.

use std::collections::BTreeMap;

use crate::plan::analysis::provenance::{Link, Provenance};
use crate::plan::analysis::uses::{first_test, leading_equality, sought, takes};
use crate::plan::logical::{
    Block, Demand, Expr, Feasible, Filter, Loop, LoopId, Op, Operator, Plan, Projection,
    Repetitions, Size, Speculation, Supply, Target,
};
use crate::plan::thresholds::{FEW_CLOSED_ELEMENTS, FEW_OPEN_DEMANDS};

pub fn run(plan: &mut Plan) {
    let provenance = &Provenance::of(plan);
    let Plan { ops, loops, supply, .. } = plan;
    Planner { provenance, loops, supply, first_depths: BTreeMap::new() }.block(ops, 0);
}

struct Planner<'p> {
    provenance: &'p Provenance,
    loops: &'p [Loop],
    supply: &'p mut Supply,
    /// How many choices precede each target's first use.
    first_depths: BTreeMap<Target, usize>,
}

/// The demands of a chain of `:`, `++` and loops.
#[derive(Default)]
struct Chain {
    demands: Vec<Demand>,
    values: Vec<Expr>,
    has_loop: bool,
    has_split: bool,
    /// Whether some demand tests its element in a way that no set or map can look up.
    has_unsought: bool,
}

impl Planner<'_> {
    fn block(&mut self, ops: &mut Block, mut depth: usize) {
        let mut checks = Vec::new();
        for at in 0..ops.len() {
            for input in ops[at].inputs() {
                self.first_depths.entry(input).or_insert(depth);
            }
            let check = self.check(ops, at, depth).map(Box::new).map(Filter::Feasible);
            checks.extend(check.map(|it| (at, self.supply.op(ops[at].span, it))));
            let inner = depth + usize::from(matches!(ops[at].operator, Operator::Repeat(..)));
            ops[at].blocks_mut().iter_mut().for_each(|block| self.block(block, inner));
            depth += usize::from(ops[at].chooses());
        }
        checks.into_iter().rev().for_each(|(at, check)| ops.insert(at, check));
    }

    /// The check to put before the op, if a chain starts there and is worth one.
    fn check(&self, ops: &[Op], at: usize, depth: usize) -> Option<Feasible> {
        let (mut chain, target) = (Chain::default(), *ops[at].inputs().first()?);
        let is_closed = match ops[at].projection() {
            Some((Projection::Enter(id), _)) => {
                self.follow_loop(&ops[at..], *id, Repetitions::Counted(*id), &mut chain)
            }
            _ if starts_chain(ops, at) => self.follow(&ops[at..], target, &mut chain),
            _ => return None,
        };
        let Chain { demands, values, has_loop, has_split, has_unsought } = chain;
        let few = if is_closed { FEW_CLOSED_ELEMENTS } else { FEW_OPEN_DEMANDS };
        let pays = has_split || demands.iter().any(is_choosy) && (has_loop || demands.len() > few);
        (pays && !self.provenance.is_ordered(target)).then(|| Feasible {
            target,
            demands,
            values,
            has_split,
            is_closed,
            are_sought: !has_unsought,
            is_repeated: self.is_repeated(target, depth),
            verdict: None,
        })
    }

    fn is_repeated(&self, target: Target, depth: usize) -> bool {
        match self.provenance.parent(target) {
            Some((Link::Start, _)) | None => depth > self.first_depths[&target],
            Some((link, _)) if self.provenance.cuts(link) => true,
            Some((Link::Element(_) | Link::Field, _)) => depth > self.first_depths[&target],
            Some((_, same)) => self.is_repeated(same, depth),
        }
    }

    /// Adds the demands on the target, and tells whether they take all of its elements.
    fn follow(&self, ops: &[Op], target: Target, chain: &mut Chain) -> bool {
        let Some(at) = first_test(ops, target) else { return false };
        let (op, later) = (&ops[at], &ops[at + 1..]);
        match (op.scan(), op.projection()) {
            (Some(scan), _) if let Some([element, rest]) = scan.element_and_rest() => {
                chain.demand(&[(later, element)], Repetitions::Written(Size::exactly(1)));
                self.follow(later, rest, chain)
            }
            (Some(scan), _) if scan.splits().is_some() => {
                let [left, right] = [scan.outputs[0], scan.outputs[1]];
                // `_ ++ q` asks for every subset, and is far more often meant for a list.
                chain.has_split = chain.has_split
                    || says_what_it_takes(later, left) && self.has_demands(later, right);
                chain.has_split
                    && [left, right].map(|it| self.follow_side(later, it, chain)) == [true; 2]
            }
            (_, Some((Projection::Whole, [whole]))) => self.follow(later, *whole, chain),
            (_, Some((Projection::Enter(id), _))) => {
                self.follow_loop(later, *id, Repetitions::Written(self.loops[*id].counts), chain)
            }
            _ => matches!(op.filter(), Some(Filter::Empty(_))),
        }
    }

    /// As `follow`, for a side of `++`, which may be a value.
    fn follow_side(&self, ops: &[Op], side: Target, chain: &mut Chain) -> bool {
        let value = leading_equality(ops, side).map(|it| it.value).filter(|it| is_constant(it));
        chain.values.extend(value.cloned());
        value.is_some() || self.follow(ops, side, chain)
    }

    fn has_demands(&self, ops: &[Op], side: Target) -> bool {
        let mut chain = Chain { has_split: true, ..Chain::default() };
        self.follow_side(ops, side, &mut chain);
        !chain.values.is_empty() || chain.demands.iter().any(is_choosy)
    }

    /// As `follow`, for a loop whose body is `p : q : ...`, or a `|` of such chains of one length.
    fn follow_loop(&self, ops: &[Op], id: LoopId, count: Repetitions, chain: &mut Chain) -> bool {
        let Loop { head, end, .. } = self.loops[id];
        let Some(body) = ops.iter().find_map(|op| op.blocks().first().filter(|_| takes(op, head)))
        else {
            return false;
        };
        let branches = match first_test(body, head).map(|at| &body[at].operator) {
            Some(Operator::Or { branches, .. }) => branches,
            _ => std::slice::from_ref(body),
        };
        let elements = branches.iter().map(|branch| elements_before_continue(branch, head));
        let Some(elements) = elements.collect::<Option<Vec<Vec<Target>>>>() else { return false };
        let length = elements[0].len();
        if length == 0 || elements.iter().any(|it| it.len() != length) {
            return false;
        }
        for at in 0..length {
            let alternatives = branches.iter().zip(&elements).map(|(ops, it)| (&ops[..], it[at]));
            chain.demand(&Vec::from_iter(alternatives), count);
        }
        chain.has_loop = true;
        self.follow(ops, end, chain)
    }
}

impl Chain {
    fn demand(&mut self, elements: &[(&[Op], Target)], count: Repetitions) {
        let alternatives = elements.iter().map(|(ops, it)| (*it, constant_tests(ops, *it)));
        let demand = Demand { alternatives: alternatives.collect(), count };
        self.has_unsought |=
            is_choosy(&demand) && elements.iter().any(|(ops, it)| sought(ops, *it).is_none());
        self.demands.push(demand);
    }
}

/// Whether the op is a `:` or a `++` that no earlier one's check has seen to. A check covers what follows
/// an element, and a `++` right of another.
fn starts_chain(ops: &[Op], at: usize) -> bool {
    let Some(scan) = ops[at].scan().filter(|it| it.is_of_collection()) else { return false };
    !ops[..at].iter().rev().filter_map(Op::scan).any(|earlier| {
        earlier.is_of_collection()
            && earlier.outputs[1] == scan.input
            && (earlier.splits().is_none() || scan.splits().is_some())
    })
}

/// Whether a left side of `++` names its elements, and so may match many equal subsets.
fn says_what_it_takes(ops: &[Op], side: Target) -> bool {
    let untraced = &ops[first_test(ops, side).unwrap_or(ops.len())..];
    uses_before_trace(untraced, side).any(|op| match (&op.operator, op.projection()) {
        (Operator::Filter(filter), _) => matches!(filter, Filter::Equal(_)),
        (Operator::Scan(scan), _) => scan.element_and_rest().is_some(),
        (Operator::Or { branches, .. }, _) => {
            branches.iter().any(|it| says_what_it_takes(it, side))
        }
        (_, Some((Projection::Whole, [whole]))) => says_what_it_takes(ops, *whole),
        (_, projection) => matches!(projection, Some((Projection::Enter(_), _))),
    })
}

fn uses_before_trace(ops: &[Op], target: Target) -> impl Iterator<Item = &Op> {
    let uses = ops.iter().filter(move |op| takes(op, target));
    uses.take_while(|op| !matches!(op.operator, Operator::Trace(_)))
}

/// The elements of `p : q : ...`, if that is the target's pattern.
fn elements_before_continue(ops: &[Op], target: Target) -> Option<Vec<Target>> {
    let op = &ops[first_test(ops, target)?];
    match (op.scan().and_then(|it| it.element_and_rest()), op.projection()) {
        (Some([element, rest]), _) => {
            Some([vec![element], elements_before_continue(ops, rest)?].concat())
        }
        (_, Some((Projection::Whole, [whole]))) => elements_before_continue(ops, *whole),
        (_, Some((Projection::Continue(_), _))) => Some(Vec::new()),
        _ => None,
    }
}

/// The ops that test the target against constants and variants, with those that lead to them.
fn constant_tests(ops: &[Op], target: Target) -> Block {
    let reduce = |op: &Op| -> Option<Block> {
        let (mut op, mut inner) = (op.clone(), Block::new());
        match &mut op.operator {
            Operator::Filter(filter) if is_constant_test(filter) => {}
            Operator::Project { kind: Projection::Tuple(_), outputs, .. } => {
                inner.extend(outputs.iter().flat_map(|part| constant_tests(ops, *part)));
                inner.first()?;
            }
            Operator::Project { kind: Projection::Fields(..), outputs, .. } => {
                inner.extend(outputs.iter().flat_map(|field| constant_tests(ops, *field)));
            }
            Operator::Or { branches, .. } => {
                for branch in branches {
                    *branch = Some(constant_tests(branch, target)).filter(|it| !it.is_empty())?;
                }
            }
            _ => return None,
        }
        Some([vec![op], inner].concat())
    };
    uses_before_trace(ops, target).filter_map(reduce).flatten().collect()
}

fn is_constant_test(filter: &Filter) -> bool {
    match filter {
        Filter::Equal(_) | Filter::Range(..) => filter.exprs().into_iter().all(is_constant),
        Filter::Not(_, inner) => is_constant_test(inner),
        _ => false,
    }
}

fn is_constant(value: &Expr) -> bool {
    value.uses.is_empty()
        && value.facts.is_repeatable
        && value.facts.speculation != Speculation::Never
}

/// Whether some element may be unsuitable.
fn is_choosy(demand: &Demand) -> bool {
    demand.alternatives.iter().all(|(_, tests)| !tests.is_empty())
}
