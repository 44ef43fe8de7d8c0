//! Defers storing a value in `$x[i]`, since that allocates.
//!
//! The store sinks below the tests that follow it. In a loop of a fixed length, the values then wait on a
//! stack, and only a few repetitions store them. A test that indexes `x` meanwhile reads an *overlay*, which
//! has the waiting values too.

use crate::check::VariableId;
use crate::plan::logical::{
    Block, Filter, Loop, LoopId, LoopStep, Op, Operator, Plan, Source, Stack, Supply, Value,
    rewrite_blocks,
};

pub fn run(Plan { ops, loops, supply, may_deepen, .. }: &mut Plan) {
    rewrite_blocks(ops, &mut |ops| (0..ops.len()).rev().for_each(|at| sink(ops, at, supply)));
    if *may_deepen {
        add_stacks(ops, loops, supply);
    }
}

/// If the op at `at` is a store, moves it below the last test of its pipeline that can do without it.
fn sink(ops: &mut Block, at: usize, supply: &mut Supply) {
    let Operator::Store { variable, indices, value, .. } = &ops[at].operator else { return };
    let &[index] = &indices[..] else { return };
    let (overlay, reads) = (supply.temporary(), ops[at].reads());
    let pass = |op: &Op| {
        let op = redirected(op.clone(), *variable, overlay);
        let is_in_the_way = op.reads().contains(&Value::Indexed(*variable))
            || op.writes().iter().any(|it| reads.contains(it));
        (!is_in_the_way).then_some(op)
    };
    let pipeline = ops[at + 1..].iter().take_while(|op| op.is_simple());
    let mut passed = Vec::from_iter(pipeline.map_while(pass));
    passed.truncate(passed.iter().rposition(Op::can_fail).map_or(0, |last| last + 1));

    let source =
        Source::Overlay { variable: *variable, newest: Some([index, *value]), stack: None };
    let is_read = passed.iter().any(|op| op.reads().contains(&overlay));
    let define = is_read.then(|| supply.op(ops[at].span, Operator::Assign(overlay, source)));
    let (end, store) = (at + passed.len(), ops[at].clone());
    ops.splice(at..=end, define.into_iter().chain(passed).chain([store]));
}

/// The op with the overlay for the variable, in each test that only indexes that.
fn redirected(mut op: Op, variable: VariableId, overlay: Value) -> Op {
    match &mut op.operator {
        Operator::Filter(Filter::ForAll(_, ops)) => {
            *ops = ops.drain(..).map(|op| redirected(op, variable, overlay)).collect();
        }
        // An index reads a key's operands apart from the filter.
        Operator::Filter(Filter::Equal(equal)) if equal.key.is_some() => {}
        Operator::Filter(filter) => {
            for expr in filter.tested_exprs_mut() {
                let is_it = |it| expr.only_indexes(it) && it.value == Value::Indexed(variable);
                expr.uses
                    .iter()
                    .position(is_it)
                    .into_iter()
                    .for_each(|at| expr.uses[at].value = overlay);
            }
        }
        _ => {}
    }
    op
}

/// An inner loop gets no stack: it may be under way once for each repetition of the outer one.
fn add_stacks(ops: &mut [Op], loops: &[Loop], supply: &mut Supply) {
    for op in ops {
        match &mut op.operator {
            Operator::Repeat(Value::Counter(id), body) if loops[*id].is_fixed => {
                (0..body.len()).rev().for_each(|at| _ = add_stack(body, at, *id, supply));
            }
            Operator::Repeat(..) => {}
            _ => op.blocks_mut().iter_mut().for_each(|ops| add_stacks(ops, loops, supply)),
        }
    }
}

/// Gives the op at `at` a stack, if it is a store that can have one. Until the loop ends, the variable
/// then lacks values that only this pipeline can see, so nothing else in the loop may read it.
fn add_stack(body: &mut Block, at: usize, id: LoopId, supply: &mut Supply) -> Option<()> {
    let Operator::Store { variable, indices, .. } = &body[at].operator else { return None };
    let (variable, stack) = (*variable, Stack { of: id, index: loop_index(body, indices, id)? });
    let start = body[..at].iter().rposition(|op| !op.is_simple())?;
    let touches = |op: &Op| op.reads().contains(&Value::Indexed(variable));
    if body[start].scan()?.is_narrowed()
        || body[..=start].iter().chain(&body[at + 1..]).any(touches)
    {
        return None;
    }

    let mut pipeline = Block::new();
    for op in &body[start + 1..=at] {
        let overlay = supply.temporary();
        let mut op = redirected(op.clone(), variable, overlay);
        if op.reads().contains(&overlay) {
            let source = Source::Overlay { variable, newest: None, stack: Some(stack) };
            pipeline.push(supply.op(op.span, Operator::Assign(overlay, source)));
        }
        let (is_store, reads_variable) = (op.id == body[at].id, touches(&op));
        match &mut op.operator {
            _ if !reads_variable => {}
            Operator::Assign(_, Source::Overlay { stack: own, .. }) => *own = Some(stack),
            Operator::Store { stack: own, .. } if is_store => *own = Some(stack),
            _ => return None,
        }
        pipeline.push(op);
    }
    body.splice(start + 1..=at, pipeline);
    Some(())
}

/// The loop's own variable, if that is the only index.
fn loop_index(body: &[Op], indices: &[Value], id: LoopId) -> Option<Value> {
    let index = body.iter().find_map(|op| match &op.operator {
        Operator::Assign(it, Source::Index(expr)) if [*it] == indices => {
            Some(expr.field_owner()?.value)
        }
        _ => None,
    })?;
    let defines = |op: &Op| matches!(op.operator, Operator::Loop(of, LoopStep::Index(it)) if of == id && Value::Variable(it) == index);
    body.iter().any(defines).then_some(index)
}
