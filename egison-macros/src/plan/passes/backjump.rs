//! Lets a failure go back to the last choice that could mend it.
//!
//! In `[$a, $b, $c, ..] if a < b && b < c`, the first condition reads nothing of the third choice. To test it
//! before that choice could evaluate it where plain matching does not. So it stays, and when it fails, the
//! search gives the third choice up. So does a scan, `|`, `!` or loop that has no result at all, and so does
//! the whole rest of a block: in `($a : $b : _, 0 : $c : _)`, no other `a` or `b` helps the second part.

use std::collections::BTreeSet;

use crate::plan::analysis::dependence::Dependence;
use crate::plan::analysis::liveness::Live;
use crate::plan::analysis::provenance::Provenance;
use crate::plan::logical::{
    Backjump, BackjumpKind, Block, Op, OpId, Operator, Plan, Supply, Volatility, rewrite_blocks,
};
use crate::plan::thresholds::MAX_NESTED_GROUPS;

pub fn run(plan: &mut Plan) {
    let provenance = &Provenance::of(plan);
    let mut planner = Planner { supply: &mut plan.supply, abandonable: BTreeSet::new() };
    let scope = Scope { base_depth: 0, groups_left: MAX_NESTED_GROUPS, group_level: None };
    planner.block(&mut plan.ops, Dependence::new(provenance), scope);
    rewrite_blocks(&mut plan.ops, &mut |ops| {
        ops.iter_mut().for_each(|op| op.is_abandonable = planner.abandonable.contains(&op.id));
    });
}

struct Planner<'p> {
    supply: &'p mut Supply,
    abandonable: BTreeSet<OpId>,
}

#[derive(Clone, Copy)]
struct Scope {
    /// The depth at which the nearest `|`, `!` or loop begins. No backjump leaves that.
    base_depth: usize,
    groups_left: usize,
    /// If the block is a group: the level that it backjumps to.
    group_level: Option<usize>,
}

impl Planner<'_> {
    fn block(&mut self, ops: &mut Block, mut dependence: Dependence<'_>, scope: Scope) {
        let (live, mut node) = (Live::at_each(ops, Live::default()), None);
        for at in 0..ops.len() {
            let level = |values| dependence.level(values).max(scope.base_depth);
            if ops[at].is_simple() {
                let is_volatile =
                    ops[at].exprs().iter().any(|it| it.facts.volatility == Volatility::Volatile);
                if ops[at].can_fail() && !is_volatile {
                    ops[at].backjump =
                        self.backjump(&dependence, level(ops[at].reads()), BackjumpKind::Plain);
                    self.abandonable.extend(ops[at].backjump.and(node));
                }
                dependence.follow(&ops[at]);
                continue;
            }

            // A scan fails if its pipeline does for every candidate.
            let pipeline = ops[at + 1..].iter().take_while(|it| it.is_simple()).count();
            let end = if ops[at].scan().is_some() { at + 1 + pipeline } else { at + 1 };
            let own = level(Live::default().before_block(&ops[at..end]).values);
            let rest = level(live[at].values.clone());
            let group_level = scope.group_level.filter(|_| at == 0);
            if let Some(Backjump { to, .. }) = ops[at].backjump {
                self.abandonable.extend(dependence.choices.iter().skip_while(|it| **it != to));
            } else if rest == dependence.depth() || scope.groups_left == 0 || group_level.is_some()
            {
                if group_level != Some(own) {
                    ops[at].backjump = self.backjump(&dependence, own, BackjumpKind::Plain);
                }
            } else if end == ops.len() {
                ops[at].backjump = self.backjump(&dependence, rest, BackjumpKind::PastIndependent);
            } else {
                let (span, mut group) = (ops[at].span, ops.split_off(at));
                let backjump = self.backjump(&dependence, rest, BackjumpKind::PastIndependent);
                let inner =
                    Scope { groups_left: scope.groups_left - 1, group_level: Some(rest), ..scope };
                self.block(&mut group, dependence, inner);
                return ops.push(Op { backjump, ..self.supply.op(span, Operator::Group(group)) });
            }
            for block in 0..ops[at].blocks().len() {
                let inside = dependence.inside(&ops[at]);
                let inner = Scope { base_depth: inside.depth(), group_level: None, ..scope };
                self.block(&mut ops[at].blocks_mut()[block], inside, inner);
            }
            node = Some(ops[at].id);
            dependence.follow(&ops[at]);
        }
    }

    /// The backjump for a failure that depends on the choices up to `level`, if any come after those.
    fn backjump(
        &mut self,
        dependence: &Dependence<'_>,
        level: usize,
        kind: BackjumpKind,
    ) -> Option<Backjump> {
        self.abandonable.extend(&dependence.choices[level..]);
        Some(Backjump { to: *dependence.choices.get(level)?, kind })
    }
}
