//! Finds the points that a search may reach again in the same state, and memoises its failures there.
//!
//! The *state* is all that is live for success. Each of its values follows from some positions, which the
//! memo compares, and from what some earlier choice has fixed, for which an *epoch* stands. The choices
//! since that one may lead to one state in several ways.

use crate::plan::analysis::dependence::Dependence;
use crate::plan::analysis::liveness::Live;
use crate::plan::analysis::provenance::{Course, Provenance};
use crate::plan::logical::{
    Block, Filter, Loop, Memo, Op, Operator, Plan, Projection, Scan, Source, Supply, Target, Value,
    Values, rewrite_blocks,
};
use crate::plan::thresholds::{FEW_CLOSED_ELEMENTS, FEW_OPEN_ELEMENTS, MEMO_STRIDE};

pub fn run(plan: &mut Plan) {
    let provenance = &Provenance::of(plan);
    let Plan { ops, loops, supply, .. } = plan;
    let stride = if ops.iter().any(|op| op.contains(&is_opaque_test)) { 1 } else { MEMO_STRIDE };
    let mut planner = Planner { provenance, loops, supply, stride, epochs: Values::new() };
    planner.block(
        ops,
        Live::default(),
        Path { dependence: Dependence::new(provenance), choices: Vec::new() },
    );
    let is_idle = |op: &Op| matches!(&op.operator, Operator::Assign(it, Source::Epoch) if !planner.epochs.contains(it));
    rewrite_blocks(ops, &mut |ops| ops.retain(|op| !is_idle(op)));
}

/// Whether it is a test that no feasibility check sees.
fn is_opaque_test(op: &Op) -> bool {
    fn is_predicate(filter: &Filter) -> bool {
        matches!(filter, Filter::Predicate(..))
            || matches!(filter, Filter::Not(_, it) if is_predicate(it))
    }
    op.filter().is_some_and(is_predicate)
        || matches!(op.projection(), Some((Projection::Apply(_), _)))
}

struct Planner<'p> {
    provenance: &'p Provenance,
    loops: &'p [Loop],
    supply: &'p mut Supply,
    /// One element in so many gets a memo.
    stride: usize,
    /// The epochs that some memo reads.
    epochs: Values,
}

#[derive(Clone)]
struct Path<'p> {
    dependence: Dependence<'p>,
    choices: Vec<Choice>,
}

#[derive(Clone)]
struct Choice {
    epoch: Value,
    /// Whether it may lead to several positions in an ordered collection.
    is_wide: bool,
    /// Whether a memo has made sure that the ways past it are in different states.
    is_memoised: bool,
}

impl<'p> Planner<'p> {
    fn block(&mut self, ops: &mut Block, after: Live, mut path: Path<'p>) {
        let live = Live::at_each(ops, after);
        for (mut op, live) in std::mem::take(ops).into_iter().zip(live.windows(2)) {
            let live = [&live[0], &live[1]];
            let memo = op.scan().and_then(|scan| self.before_scan(scan, live, &mut path));
            let is_memoised = memo.as_ref().is_some_and(|it| it.is_gap);
            ops.extend(memo.map(|it| self.memo(&op, it)));
            if let Operator::Repeat(..) = op.operator {
                self.repetition(&mut op, live[0], &path);
            } else {
                let after = Live::within(&op, live);
                op.blocks_mut()
                    .iter_mut()
                    .for_each(|it| self.block(it, after.clone(), path.clone()));
            }
            path.dependence.follow(&op);
            let epoch = op.chooses().then(|| self.epoch(&op, is_memoised, &mut path));
            ops.extend([op].into_iter().chain(epoch));
        }
    }

    /// Adds the choice to the path, and gives the op that begins its epochs.
    fn epoch(&mut self, choice: &Op, is_memoised: bool, path: &mut Path<'p>) -> Op {
        let epoch = self.supply.temporary();
        path.choices.push(Choice { epoch, is_wide: is_wide(choice), is_memoised });
        self.supply.op(choice.span, Operator::Assign(epoch, Source::Epoch))
    }

    fn memo(&mut self, before: &Op, memo: Memo) -> Op {
        self.epochs.extend(memo.epoch);
        self.supply.op(before.span, Operator::Memo(memo))
    }

    /// Plans a loop's body, with a memo at its start if the state there may recur.
    fn repetition(&mut self, op: &mut Op, at_head: &Live, outside: &Path<'p>) {
        let mut path = Path { dependence: outside.dependence.inside(op), ..outside.clone() };
        let mut opening = vec![self.epoch(op, false, &mut path)];
        if let Operator::Repeat(Value::Counter(id), body) = &op.operator
            && let Course::Along(_) = self.provenance.course(*id)
            && let Some((memo, since)) =
                path.state(self.loops[*id].head, &at_head.clone().before_block(body))
            && let Some(choices) = outside.choices.get(since..)
        {
            let in_order_too = body.iter().any(is_wide) || choices.iter().any(|it| it.is_wide);
            opening.push(self.memo(op, path.memoise(Memo { in_order_too, ..memo })));
        }
        self.block(&mut op.blocks_mut()[0], at_head.clone(), path);
        op.blocks_mut()[0].splice(..0, opening);
    }

    fn before_scan(
        &self,
        scan: &Scan,
        [rest, after]: [&Live; 2],
        path: &mut Path<'p>,
    ) -> Option<Memo> {
        let (memo, since) =
            path.state(scan.input, rest).filter(|_| scan.is_of_collection() && rest.has_test)?;
        let choices = &path.choices[since..];
        let fresh = choices.rsplit(|it| it.is_memoised).next().unwrap_or_default();
        let wide = |choices: &[Choice]| choices.iter().filter(|it| it.is_wide).count();

        // Nothing but the scan may depend on where a gap starts.
        let others = rest.values.iter().copied().filter(|it| *it != scan.input.into());
        let is_gap = scan.splits().is_some_and(|it| !it.is_fixed)
            && ![scan.outputs[0], scan.input].iter().any(|it| after.values.contains(&(*it).into()))
            && !path.dependence.cause(others).positions.contains(&scan.input.into());
        let in_order_too =
            if is_gap { wide(choices) > 0 } else { wide(choices) > 1 && wide(fresh) > 0 };

        let few = if scan.size.is_bounded() { FEW_CLOSED_ELEMENTS } else { FEW_OPEN_ELEMENTS };
        let has_many_orders = scan.splits().is_none()
            && !self.provenance.is_single(scan)
            && choices.len() + scan.size.min > few
            && choices.len() >= 2
            && (fresh.len() >= self.stride || fresh.len() == choices.len());
        (in_order_too || has_many_orders)
            .then(|| path.memoise(Memo { is_gap, in_order_too, ..memo }))
    }
}

impl Path<'_> {
    /// The state in which `piece` is taken apart, and how many choices its epoch stands for.
    fn state(&self, piece: Target, live: &Live) -> Option<(Memo, usize)> {
        let cause = self.dependence.cause(live.values.iter().copied());
        let (mut positions, since) = (cause.positions, cause.residual_level);
        positions.retain(|it| self.dependence.level([*it]) > since);
        // What follows from a position that is gone, such as a bound piece, seldom comes twice.
        if !positions.is_subset(&live.values) || !positions.remove(&piece.into()) {
            return None;
        }
        let is_numbered = |counter: Value| {
            let others = live.values.iter().copied().filter(|it| *it != counter);
            matches!(counter, Value::Counter(id) if live.counted.contains(&id))
                || self.dependence.cause(others).positions.contains(&counter)
        };
        let others = positions.into_iter().map(|it| (it, is_numbered(it))).collect();
        let epoch = since.checked_sub(1).map(|at| self.choices[at].epoch);
        Some((Memo { epoch, piece, others, is_gap: false, in_order_too: false }, since))
    }

    fn memoise(&mut self, memo: Memo) -> Memo {
        self.choices.last_mut().into_iter().for_each(|it| it.is_memoised = true);
        memo
    }
}

/// Whether the op may lead to several positions in an ordered collection.
fn is_wide(op: &Op) -> bool {
    match op.scan() {
        Some(scan) => {
            scan.element_and_rest().is_none() && !scan.splits().is_some_and(|it| it.is_fixed)
        }
        None => op.chooses(),
    }
}
