//! Lets the collection itself find the candidates that hold a value: a set or a map by its look-up, text
//! and bytes by a byte search, a sorted list by its order. The pattern's own test still follows.

use std::collections::BTreeSet;

use crate::plan::analysis::provenance::Provenance;
use crate::plan::analysis::uses::{Timing, first_test, leading_equality, sought, timing};
use crate::plan::logical::{
    Block, Cost, Filter, Form, Op, Operator, Plan, Scan, Seek, Source, Supply, Target, Value,
};

pub fn run(plan: &mut Plan) {
    let provenance = &Provenance::of(plan);
    Planner { provenance, supply: &mut plan.supply, sought: BTreeSet::new() }.block(&mut plan.ops);
}

struct Planner<'p> {
    provenance: &'p Provenance,
    supply: &'p mut Supply,
    /// The right sides whose leading value a split's seek has computed. To seek it again would be a
    /// third evaluation.
    sought: BTreeSet<Target>,
}

impl Planner<'_> {
    fn block(&mut self, ops: &mut Block) {
        let mut preambles = Vec::new();
        for at in 0..ops.len() {
            let Some((op, later)) = ops[at..].split_first_mut() else { continue };
            op.blocks_mut().iter_mut().for_each(|block| self.block(block));
            let span = op.span;
            let Some(scan) = op.scan_mut() else { continue };
            let mut computing = None;
            if scan.splits().is_some() {
                scan.seek = self.seek_split(scan, later);
            } else if let Some((seek, at)) = self.seek_element(scan, later) {
                computing = self.compute_once(scan.seek.insert(seek), &mut later[at]);
            }
            // Plain matching would not evaluate an element's value against an empty collection.
            let is_of_element = scan.seek.as_ref().is_some_and(|it| it.form != Form::Infix);
            let check = is_of_element.then(|| self.supply.op(span, Filter::NonEmpty(scan.input)));
            preambles.extend(check.into_iter().chain(computing).map(|op| (at, op)));
        }
        preambles.into_iter().rev().for_each(|(at, op)| ops.insert(at, op));
    }

    /// For `#v : q` and `(#v, p) : q`. Also gives the position of the equality.
    fn seek_element(&self, scan: &Scan, later: &[Op]) -> Option<(Seek, usize)> {
        if !self.provenance.is_long(scan) || self.sought.contains(&scan.input) {
            return None;
        }
        let (form, leading) = sought(later, scan.outputs[0])?;
        let (value, before) = (leading.value, &later[..leading.at]);
        // Under `move`, a second closure gets a copy of each variable, which may be an `Arc`. Not every
        // expression accepts that, so such a value must open the element's pattern, or its key's.
        let is_binding = |op: &Op| matches!(op.operator, Operator::Assign(Value::Variable(_), _));
        let opens = before.iter().skip(usize::from(form == Form::Key)).all(is_binding);
        (timing(value, before) == Timing::Early && (value.facts.is_repeatable || opens))
            .then(|| (Seek { form, value: value.clone() }, leading.at))
    }

    /// Has the seek and the equality share one evaluation, which the returned op makes.
    fn compute_once(&mut self, Seek { value, .. }: &mut Seek, equality: &mut Op) -> Option<Op> {
        let Operator::Filter(filter) = &mut equality.operator else { return None };
        if value.facts.cost == Cost::Free || !value.facts.is_detached {
            return None;
        }
        let (source, computed) =
            (Source::Computed(Box::new(value.clone())), self.supply.temporary());
        value.computed = Some(computed);
        filter.tested_exprs_mut().into_iter().for_each(|it| it.computed = Some(computed));
        Some(self.supply.op(value.code.span, Operator::Assign(computed, source)))
    }

    /// For `p ++ #v : q` and `p ++ #v ++ q`, where neither side has a largest size.
    fn seek_split(&mut self, scan: &Scan, later: &[Op]) -> Option<Seek> {
        scan.splits()
            .filter(|it| !it.is_fixed && !it.sizes.iter().any(|size| size.is_bounded()))?;
        let right = scan.outputs[1];
        let at = first_test(later, right)?;
        let next = later[at].scan().filter(|it| it.is_of_collection())?;
        let leading = leading_equality(later, next.outputs[0])?;
        if timing(leading.value, later[..at].iter().chain(&later[at + 1..leading.at]))
            == Timing::InPlace
        {
            return None;
        }
        self.sought.extend((leading.value.facts.cost != Cost::Free).then_some(right));
        let form = if next.splits().is_some() { Form::Infix } else { Form::Split };
        Some(Seek { form, value: leading.value.clone() })
    }
}
