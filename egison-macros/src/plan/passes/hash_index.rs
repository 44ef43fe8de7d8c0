//! Turns a nested loop into a hash join.
//!
//! A scan gets an index if it may be entered again, and a later equality compares a field of its element
//! with a value that does not depend on it. Each such equality is a part of the index's key.

use std::collections::BTreeMap;

use crate::plan::analysis::dependence::Dependence;
use crate::plan::analysis::provenance::Provenance;
use crate::plan::logical::{
    Equal, Expr, Filter, Form, Key, Op, OpId, Operator, Plan, Scan, Target, Value,
};
use crate::plan::thresholds::MAX_INDICES_IN_A_ROW;

pub fn run(plan: &mut Plan) {
    let provenance = &Provenance::of(plan);
    let mut planner = Planner { provenance, open_splits: BTreeMap::new(), row: (0, 0) };
    planner.block(&mut plan.ops, Dependence::new(provenance));
}

struct Planner<'p> {
    provenance: &'p Provenance,
    /// For the right side of each `++` that may have many splits: that scan.
    open_splits: BTreeMap<Target, OpId>,
    /// How many variables the last index came after, and how many in a row have come after as many.
    row: (usize, usize),
}

/// A scan that an index could serve.
#[derive(Clone, Copy)]
struct Site {
    id: OpId,
    at: usize,
    /// The numbers of choices and of variables before it.
    depth: usize,
    variables: usize,
}

impl Planner<'_> {
    fn block(&mut self, ops: &mut [Op], mut dependence: Dependence<'_>) {
        // By the scan of the element that a key is read from.
        let mut sites: BTreeMap<OpId, Site> = BTreeMap::new();
        for at in 0..ops.len() {
            let Some((op, earlier)) = ops[..=at].split_last_mut() else { continue };
            for block in 0..op.blocks().len() {
                let inside = dependence.inside(op);
                self.block(&mut op.blocks_mut()[block], inside);
            }
            match &mut op.operator {
                Operator::Scan(scan) => {
                    let variables =
                        dependence.defined().filter(|it| matches!(it, Value::Variable(_)));
                    let own = Site {
                        id: op.id,
                        at,
                        depth: dependence.depth(),
                        variables: variables.count(),
                    };
                    let site = self.site(scan, own, &sites).filter(|it| it.depth > 0);
                    sites.extend(site.map(|it| (op.id, it)));
                }
                Operator::Filter(Filter::Equal(equal)) => {
                    self.add_key(equal, &sites, &dependence, earlier);
                }
                _ => {}
            }
            dependence.follow(op);
        }
    }

    fn site(&mut self, scan: &Scan, own: Site, sites: &BTreeMap<OpId, Site>) -> Option<Site> {
        let Some(splits) = scan.splits() else {
            return match self.open_splits.get(&scan.input) {
                // The element after a split is the split's key. Under an unordered matcher it gets no
                // index of its own, as the subsets outweigh a scan.
                Some(split) => sites.get(split).copied(),
                None => self.provenance.is_long(scan).then_some(own),
            };
        };
        self.open_splits.extend((!splits.is_fixed).then_some((scan.outputs[1], own.id)));
        let is_bounded = splits.sizes.iter().any(|it| it.is_bounded())
            || splits.bounds.iter().any(Option::is_some);
        let is_infix = scan.seek.as_ref().is_some_and(|it| it.form == Form::Infix);
        (!is_bounded && !is_infix).then_some(own)
    }

    fn add_key(
        &mut self,
        equal: &mut Equal,
        sites: &BTreeMap<OpId, Site>,
        dependence: &Dependence<'_>,
        earlier: &mut [Op],
    ) -> Option<()> {
        let (site, part, value, cause) = (0..2).find_map(|part| {
            let site = sites.get(&self.provenance.scan_of(&equal.operands[part])?)?;
            let value = equal.operands[1 - part].expr()?;
            let cause = dependence.cause(value.reads());
            (cause.level <= site.depth).then_some((site, part, value, cause))
        })?;
        let is_guard = equal.condition.is_some();
        let is_known = cause.written_at <= site.depth && may_be_read_early(value, is_guard);
        if is_guard && !is_known {
            value.passing()?;
        }
        let index = &mut earlier[site.at].scan_mut()?.index;
        if index.is_none() {
            let row = if self.row.0 == site.variables { self.row.1 } else { 0 };
            self.row = (row < MAX_INDICES_IN_A_ROW).then_some((site.variables, row + 1))?;
        }
        let index = index.get_or_insert_default();
        index.values.push((value.clone(), is_known));
        let known = index.values.iter().filter(|it| it.1).flat_map(|it| it.0.reads());
        let mut recent =
            known.filter(|it| dependence.cause([*it]).written_at == site.depth).peekable();
        let outer = Some(dependence.choices[site.depth - 1]).filter(|_| recent.peek().is_some());
        index.prefetches_for =
            outer.filter(|_| recent.all(|it| self.provenance.scan_of_variable(it) == outer));
        equal.key = Some(Key { scan: site.id, part, is_known });
        Some(())
    }
}

/// Whether the index may evaluate the value by itself. In a guard, `==` may be what gives a literal or a
/// Rust variable its type.
fn may_be_read_early(value: &Expr, is_guard: bool) -> bool {
    let is_name = value.is_name_or_literal() && value.facts.is_repeatable;
    let is_own_field = value.field_owner().is_some() && (is_guard || value.facts.is_field);
    is_own_field || !is_guard && (is_name || value.computed.is_some())
}
