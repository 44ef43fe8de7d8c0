//! Which slots later steps still read. Only those are carried from one choice point to the next.

use super::{OpKind, Slots, Step};

pub fn before_block(steps: &[Step], after: Slots) -> Slots {
    steps.iter().rfold(after, |live, step| before(step, live))
}

pub fn before(step: &Step, mut live: Slots) -> Slots {
    match step {
        Step::Op(op) => op.update_live(&mut live),
        Step::Choose(choice) => {
            live = choice.kept(&live);
            live.extend(choice.opening().reads());
            live.extend(choice.index.iter().flat_map(|index| index.rows.reads()));
        }
        Step::Or(branches) => {
            return branches.iter().flat_map(|branch| before_block(branch, live.clone())).collect();
        }
        Step::Not(inner) => live.extend(before_block(inner, Slots::new())),
        Step::Repeat(control, body) => {
            live.insert(*control);
            live.extend(before_block(body, Slots::new()));
        }
        Step::Group(steps) => return before_block(steps, live),
        Step::Memo { state, .. } => live.extend(state.reads()),
    }
    live
}

/// What is live after each step.
pub fn after_each(steps: &[Step], after: Slots) -> Vec<Slots> {
    let mut live = after;
    let mut replace = |step: &Step| {
        let earlier = before(step, live.clone());
        std::mem::replace(&mut live, earlier)
    };
    let mut all: Vec<Slots> = steps.iter().rev().map(&mut replace).collect();
    all.reverse();
    all
}

/// What is live at the end of the step's blocks.
fn after_blocks(step: &Step, after: &Slots) -> Slots {
    match step {
        Step::Not(_) => Slots::new(),
        Step::Repeat(..) => before(step, after.clone()),
        _ => after.clone(),
    }
}

pub fn drop_unread(steps: &mut Vec<Step>, mut live: Slots) {
    for at in (0..steps.len()).rev() {
        if let Step::Op(op) = &steps[at]
            && matches!(op.kind, OpKind::Let(..))
            && !op.writes().iter().any(|slot| live.contains(slot))
        {
            steps.remove(at);
            continue;
        }
        let after = after_blocks(&steps[at], &live);
        steps[at].blocks_mut().iter_mut().for_each(|block| drop_unread(block, after.clone()));
        live = before(&steps[at], live);
    }
}

/// About how deep rustc must recurse to prove things of the steps' tree: its depth, plus the length
/// of an HList at that depth.
pub fn type_depth(steps: &[Step], after: Slots) -> usize {
    let levels = |count: usize| count.next_power_of_two().ilog2() as usize;
    let depth = |(step, after): (&Step, Slots)| {
        let around = 2 + levels(step.blocks().len());
        let inner = |block: &Vec<Step>| around + type_depth(block, after_blocks(step, &after));
        step.blocks().iter().map(inner).fold(after.len(), usize::max)
    };
    let nodes = steps.iter().filter(|step| !matches!(step, Step::Op(_))).count();
    1 + levels(nodes) + steps.iter().zip(after_each(steps, after)).map(depth).max().unwrap_or(0)
}
