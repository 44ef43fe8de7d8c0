//! Turns each loop's recursion at `...` into iteration.
//!
//! The body is cut at `...`. The first half repeats on the way down, and the loop's end follows. The second
//! half, if there is one, repeats on the way up, with what each repetition has saved in a *frame*.
//! `loop (…) { $x : ... ++ [#x] } then { [] }` becomes
//!
//! ```text
//! repeat counter { x : rest;  rest → (inner, last);  save (x, last);  head = inner }
//! head is []
//! repeat frames  { restore (x, last);  last is [#x] }
//! ```
//!
//! An outer loop's `...` in the end is then just a place in a flat list of ops, and is cut likewise.

use proc_macro2::Span;

use crate::plan::analysis::provenance::{Course, Provenance};
use crate::plan::logical::{
    Block, Frame, Loop, LoopId, LoopStep, Op, Operator, Plan, Projection, Source, Supply, Value,
    Values, reads_of_block, rewrite_blocks,
};

pub fn run(plan: &mut Plan) {
    let provenance = Provenance::of(plan);
    let Plan { ops, loops, supply, .. } = plan;
    rewrite_blocks(ops, &mut |ops| {
        for at in (0..ops.len()).rev() {
            if let Operator::Repeat(Value::Counter(id), _) = ops[at].operator {
                let moves = provenance.course(id) != Course::Stays;
                Cutter { id, span: loops[id].span, moves, supply }.repetition(&loops[id], ops, at);
            }
        }
    });
}

struct Cutter<'p> {
    id: LoopId,
    span: Span,
    /// Whether a repetition may hand another target to the next.
    moves: bool,
    supply: &'p mut Supply,
}

impl Cutter<'_> {
    fn op(&mut self, operator: Operator) -> Op {
        self.supply.op(self.span, operator)
    }

    fn step(&mut self, step: LoopStep) -> Op {
        self.op(Operator::Loop(self.id, step))
    }

    /// Rewrites the loop whose `Repeat` is at `at`.
    fn repetition(&mut self, it: &Loop, ops: &mut Block, at: usize) {
        let body = std::mem::take(&mut ops[at].blocks_mut()[0]);
        let (mut down, mut up) = self.cut(body, &Values::new());
        let (kind, inputs, outputs) = (Projection::Carry(self.id), vec![it.next], vec![it.head]);
        let carry = self.moves.then(|| self.op(Operator::Project { kind, inputs, outputs }));
        let (frames, unwinds) = (Value::Frames(self.id), !up.is_empty());
        if unwinds {
            let head = Values::from_iter(self.moves.then_some(it.head.into()));
            let values = saved(&down, head, reads_of_block(&up));
            self.pass_frame(Frame { store: frames, values }, Vec::new(), [&mut down, &mut up]);
        }
        down.extend(carry);
        if it.is_longest {
            down.insert(0, self.step(LoopStep::GoOn));
            let branches = vec![down, vec![self.step(LoopStep::Stop)]];
            down = vec![self.op(Operator::Or { branches, merged: Vec::new() })];
        }
        ops[at].blocks_mut()[0] = down;

        let is_mark =
            |op: &Op| matches!(op.operator, Operator::Loop(id, LoopStep::Unwind) if id == self.id);
        let mark = ops.iter().position(is_mark).expect("lowering marks each loop's end");
        ops.splice(mark..=mark, unwinds.then(|| self.op(Operator::Repeat(frames, up))));
        ops.splice(at..at, unwinds.then(|| self.op(Operator::Assign(frames, Source::Empty))));
    }

    /// The ops left and right of `...`. `after` is what later ops right of it read.
    fn cut(&mut self, mut ops: Block, after: &Values) -> (Block, Block) {
        let id = self.id;
        let is_continue =
            |op: &Op| matches!(op.projection(), Some((Projection::Continue(to), _)) if *to == id);
        let at = ops
            .iter()
            .position(|op| op.contains(&is_continue))
            .expect("checked: each path has one");
        let mut right = ops.split_off(at + 1);
        let Operator::Or { branches, .. } = &mut ops[at].operator else {
            ops.truncate(at + usize::from(self.moves));
            return (ops, right);
        };
        let after = after | &reads_of_block(&right);
        let (mut downs, mut ups): (Vec<Block>, Vec<Block>) =
            branches.drain(..).map(|branch| self.cut(branch, &after)).unzip();
        if ups.iter().any(|up| !up.is_empty()) {
            // The branch that is taken fills its own frame, and on the way up only that one matches.
            let stores = Vec::from_iter(downs.iter().map(|_| self.supply.temporary()));
            for ((down, up), &store) in downs.iter_mut().zip(&mut ups).zip(&stores) {
                let values = saved(down, Values::new(), &after | &reads_of_block(up));
                let others = stores.iter().copied().filter(|it| *it != store).collect();
                self.pass_frame(Frame { store, values }, others, [down, up]);
            }
            right.insert(0, self.op(Operator::Or { branches: ups, merged: Vec::new() }));
        }
        *branches = downs;
        (ops, right)
    }

    fn pass_frame(&mut self, frame: Frame, others: Vec<Value>, [down, up]: [&mut Block; 2]) {
        down.push(self.step(LoopStep::Save(frame.clone(), others)));
        up.insert(0, self.step(LoopStep::Restore(frame)));
    }
}

/// Those of `needed` that `down` or `also` defines. An indexed variable from outside the loop is not among
/// them: it carries on from the loop's end.
fn saved(down: &[Op], mut also: Values, needed: Values) -> Values {
    let declares = |op: &Op, value: Value| matches!(op.operator, Operator::Assign(it, Source::Empty) if it == value);
    let is_own = |value: &Value| {
        !matches!(value, Value::Indexed(_))
            || down.iter().any(|op| op.contains(&|it| declares(it, *value)))
    };
    also.extend(down.iter().flat_map(Op::writes).filter(is_own));
    &also & &needed
}
