//! Makes a call once for each entry into a scan, where its value does not depend on the candidate.
//!
//! The value goes into a cell at the first candidate that needs it, so it is never computed where plain
//! matching would not compute it. Arithmetic is left to the optimiser.

use crate::plan::analysis::dependence::Dependence;
use crate::plan::analysis::provenance::Provenance;
use crate::plan::logical::{Block, Cost, Expr, Filter, Op, Operator, Plan, Source, Supply, Value};

pub fn run(plan: &mut Plan) {
    let provenance = Provenance::of(plan);
    block(&mut plan.ops, Dependence::new(&provenance), &mut plan.supply);
}

fn block(ops: &mut Block, mut dependence: Dependence<'_>, supply: &mut Supply) {
    // Each cell with its scan's position. One expression can stand both in a scan and in its test.
    let mut cells: Vec<(usize, Expr, Value)> = Vec::new();
    // The scan whose pipeline this is, and the depth before it.
    let mut scan = None;
    for (at, op) in ops.iter_mut().enumerate() {
        if !op.is_simple() {
            scan = op.scan().map(|_| (at, dependence.depth()));
            for inner in 0..op.blocks().len() {
                let inside = dependence.inside(op);
                block(&mut op.blocks_mut()[inner], inside, supply);
            }
        }
        for value in compared_values(op) {
            if let Some((at, depth)) = scan
                && value.facts.cost == Cost::Call
                && value.facts.is_detached
                && value.computed.is_none()
                && dependence.cause(value.reads()).written_at <= depth
            {
                let known =
                    cells.iter().find(|it| it.0 == at && it.1.is_same(value)).map(|it| it.2);
                let cell = *value.cell.insert(known.unwrap_or_else(|| supply.temporary()));
                cells.extend(known.is_none().then(|| (at, value.clone(), cell)));
            }
        }
        dependence.follow(op);
    }
    for (at, _, cell) in cells.into_iter().rev() {
        ops.insert(at, supply.op(ops[at].span, Operator::Assign(cell, Source::Cell)));
    }
}

/// The values that the op compares a target with.
fn compared_values(op: &mut Op) -> Vec<&mut Expr> {
    fn of_filter(filter: &mut Filter) -> Vec<&mut Expr> {
        match filter {
            Filter::Not(_, inner) => of_filter(inner),
            Filter::Equal(_) | Filter::Range(..) if filter.target().is_some() => {
                filter.tested_exprs_mut()
            }
            _ => Vec::new(),
        }
    }
    match &mut op.operator {
        Operator::Scan(scan) => scan.values_mut(),
        Operator::Filter(filter) => of_filter(filter),
        _ => Vec::new(),
    }
}
