//! Keeps a loop with no largest count from going round for ever on a repetition that takes nothing.
//!
//! Such a repetition is failed only where it cannot mend a failure: where all that it changes, of what is
//! live for success, is the loop's own position.

use crate::plan::analysis::liveness::Live;
use crate::plan::logical::{Loop, LoopId, LoopStep, Op, Operator, Plan, Supply, Value};

pub fn run(Plan { ops, loops, supply, .. }: &mut Plan) {
    block(ops, Live::default(), loops, supply);
}

fn block(ops: &mut [Op], after: Live, loops: &[Loop], supply: &mut Supply) {
    let live = Live::at_each(ops, after);
    for (op, live) in ops.iter_mut().zip(live.windows(2)) {
        let check = match op.operator {
            Operator::Repeat(Value::Counter(id), _) if only_moves(op, id, &loops[id], &live[0]) => {
                Some(supply.op(op.span, Operator::Loop(id, LoopStep::CheckProgress)))
            }
            _ => None,
        };
        let after = Live::within(op, [&live[0], &live[1]]);
        op.blocks_mut().iter_mut().for_each(|ops| block(ops, after.clone(), loops, supply));
        check.into_iter().for_each(|check| op.blocks_mut()[0].insert(0, check));
    }
}

fn only_moves(repeat: &Op, id: LoopId, it: &Loop, at_head: &Live) -> bool {
    let live = at_head.clone().before_block(&repeat.blocks()[0]);
    // One more frame only adds tests, unless restoring it binds an indexed variable that a test reads.
    let frames_are_idle = !live.values.iter().any(|value| matches!(value, Value::Indexed(_)));
    let is_position = |value: &Value| {
        [Value::Counter(id), it.head.into()].contains(value)
            || *value == Value::Frames(id) && frames_are_idle
    };
    !it.is_fixed
        && !live.counted.contains(&id)
        && repeat.writes().iter().filter(|value| live.values.contains(value)).all(is_position)
}
