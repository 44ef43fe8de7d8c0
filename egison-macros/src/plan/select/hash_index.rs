//! Selects a scan's hash index.
//!
//! The steps from the scan's element to each part of the key are repeated in a closure, through which the
//! index reads any element's key. That closure also evaluates the known values. A computed value stays in its
//! test, and gives the index its hash from there.

use std::collections::BTreeMap;

use proc_macro2::Span;

use super::Selection;
use super::atom::Atom;
use super::filters::{equals, value_matcher};
use super::purity::purity_tests;
use super::slicing::{flatten, leading_to};
use crate::plan::logical::{self, Equal, Expr, Key, OpId, Passing};
use crate::plan::physical::{Choice, Index, Op, OpKind, Shape, Slot, Slots, Step, Term};

/// Known parts are numbered from the top of a byte, and computed ones from its bottom.
const LAST_NUMBER: usize = 255;

#[derive(Default)]
pub struct Indices {
    open: BTreeMap<OpId, OpenIndex>,
    /// For each scan of elements: its element, and the elements from there on.
    outer: BTreeMap<OpId, [Slot; 2]>,
    sites: usize,
}

/// An index whose key may still get parts.
struct OpenIndex {
    site: usize,
    item: Slot,
    rows: Term,
    computed: usize,
    /// The ops that announce the values, and those that add the element's parts.
    values: Vec<Op>,
    parts: Vec<Op>,
}

impl Selection<'_> {
    /// `rows` is the probe that numbers the choice's candidates.
    pub(super) fn begin_index(&mut self, op: &logical::Op, choice: &Choice, rows: Term) {
        let Indices { open, sites, .. } = &mut self.state.indices;
        if op.scan().is_some_and(|scan| scan.index.is_some()) {
            let (site, item, values, parts) = (*sites, choice.item, Vec::new(), Vec::new());
            open.insert(op.id, OpenIndex { site, item, rows, computed: 0, values, parts });
            *sites += 1;
        }
    }

    /// Names what an inner index would need to prefetch for the scan's coming elements.
    pub(super) fn offer_prefetch(&mut self, op: &logical::Op, atom: Atom, element: Slot) {
        let subjects = [atom.matcher, atom.searched, element].map(Term::Borrow);
        let onward = self.compute(op.span, Term::Probe("Onwards", subjects.into()));
        self.state.indices.outer.insert(op.id, [element, onward]);
    }

    /// Adds the equality to its index's key, and gives its test.
    pub(super) fn keyed_equality(&mut self, span: Span, equal: &Equal) -> Term {
        let key = equal.key.expect("the caller has seen it");
        let Some((target, value)) = equal.target_and_value() else {
            return self.keyed_condition(span, key, equal);
        };
        let (atom, mut compared) = (self.atom(target), self.compared(value));
        let [target, matcher] =
            [Term::Borrow(atom.target), value_matcher(value, Term::Borrow(atom.matcher))];
        if !key.is_known {
            let address = self.computed_part(span, key.scan, [target.clone(), matcher.clone()]);
            compared = Term::call("report", [target, compared, matcher, address, Term::Selector]);
        } else if let Some(field) = self.early_read(value).filter(|_| value.facts.is_field) {
            self.known_part(span, key.scan, [target, matcher], field);
        } else {
            // A literal's copy in the key takes its type from a comparison like the pattern's.
            let part = self.known_part(
                span,
                key.scan,
                [target.clone(), matcher.clone()],
                compared.clone(),
            );
            let operands = vec![target, Term::call("value_of", [Term::Borrow(part)]), matcher];
            let typed =
                Op { span, kind: OpKind::Test(Term::Comparison("equals", false, operands)) };
            let parts = &mut self.open_index(key.scan).parts;
            parts.insert(parts.len() - 1, Op { span, kind: OpKind::Sketch(vec![typed]) });
        }
        equals(atom, value, compared).at(span)
    }

    /// As `keyed_equality`, for a guard's `a.x == b.y`. The test type-checks just as the condition does.
    fn keyed_condition(&mut self, span: Span, key: Key, equal: &Equal) -> Term {
        let [Some(left), Some(right), Some(condition)] =
            [equal.operands[0].expr(), equal.operands[1].expr(), equal.condition.as_ref()]
        else {
            unreachable!("an equality without a target is a guard's")
        };
        let (part, value) = if key.part == 0 { (left, right) } else { (right, left) };
        let field = self.early_read(part).expect("provenance has found the field");
        let compared = [field.clone().reference(), Term::Constant("Eql").reference()];
        if let Some(known) = self.early_read(value).filter(|_| key.is_known) {
            self.known_part(span, key.scan, compared, known.reference());
            return Term::Owned(self.user(condition));
        }
        let address = self.computed_part(span, key.scan, compared);
        if !value.is_name_or_literal() {
            let kind = OpKind::Check(Shape::tuple([]), Term::call("may_change", [Term::Key]));
            self.open_index(key.scan).values.push(Op { span, kind });
        }
        let reported = |operand: Term| {
            Term::call(
                "report_operand",
                [operand, Term::Pointee(Box::new(field)), address, Term::Selector],
            )
        };
        let (written, mut sides) =
            (Term::Written(self.user(value)), [left, right].map(|it| Term::Written(self.user(it))));
        match value.passing() {
            Some(Passing::Named) => {
                sides[1 - key.part] = Term::Deref(Box::new(reported(Term::Sought)));
                return Term::Borrowing(Box::new([written, Term::Equal(Box::new(sides))]));
            }
            Some(Passing::ReadApart(place)) => {
                let condition = Term::Written(self.user(condition));
                return Term::Given(Box::new([
                    reported(Term::Read(self.user(&place), false)),
                    condition,
                ]));
            }
            Some(Passing::Borrowed) => {
                sides[1 - key.part] = Term::Deref(Box::new(reported(written.reference())))
            }
            _ => sides[1 - key.part] = reported(written),
        }
        Term::Equal(Box::new(sides))
    }

    /// A reference to the expression's place, if an index may read that of any element.
    fn early_read(&self, expr: &Expr) -> Option<Term> {
        expr.field_owner()?;
        Some(Term::Read(self.user(&expr.place()?), true))
    }

    fn open_index(&mut self, scan: OpId) -> &mut OpenIndex {
        self.state.indices.open.get_mut(&scan).expect("a key follows its scan in one block")
    }

    fn known_part(&mut self, span: Span, scan: OpId, compared: [Term; 2], value: Term) -> Slot {
        let number = Term::Number(LAST_NUMBER.saturating_sub(self.open_index(scan).values.len()));
        let value = Term::call("known_value", [Term::Key, number, value, Term::Selector]);
        self.key_part(span, scan, value, "known_part", compared)
    }

    /// Gives the address to report the value to.
    fn computed_part(&mut self, span: Span, scan: OpId, compared: [Term; 2]) -> Term {
        let index = self.open_index(scan);
        index.computed += 1;
        let [site, level] = [index.site, index.computed].map(Term::Number);
        let value = Term::call("computed_value", [Term::Key, level.clone(), Term::Selector]);
        self.key_part(span, scan, value, "computed_part", compared);
        Term::Tuple(vec![Term::Mode, site, level])
    }

    fn key_part(
        &mut self,
        span: Span,
        scan: OpId,
        value: Term,
        add: &str,
        [target, matcher]: [Term; 2],
    ) -> Slot {
        let (part, index) = (self.slots.fresh(), self.open_index(scan));
        index.values.push(Op { span, kind: OpKind::Check(Shape::Slot(part), value) });
        let added = Term::call(add, [Term::Key, target, Term::Take(part), matcher]);
        index.parts.push(Op { span, kind: OpKind::Check(Shape::tuple([]), added) });
        part
    }

    /// Completes the indices of the scans among `ops`, whose steps are the current ones.
    pub(super) fn finish_indices(&mut self, ops: &[logical::Op]) {
        for op in ops {
            let Some(open) = self.state.indices.open.remove(&op.id) else { continue };
            let is_its = |step: &Step| matches!(step, Step::Choose(it) if it.item == open.item);
            let at = self.steps.iter().position(is_its).expect("the scan has been selected");
            let outer = op.scan().and_then(|scan| scan.index.as_ref()?.prefetches_for);
            let prefetch = outer.map(|outer| self.prefetch(op.span, outer, at, &open.values));
            let index = self.index(op.span, open, at, prefetch);
            if let Step::Choose(choice) = &mut self.steps[at] {
                choice.index = Some(index);
            }
        }
    }

    fn index(&mut self, span: Span, open: OpenIndex, at: usize, prefetch: Option<Op>) -> Index {
        let OpenIndex { site, item, rows, computed, values, parts } = open;
        let later = flatten(&self.steps[at + 1..], &first_candidate);
        let mut leading = leading_to(&later, parts.iter().flat_map(Op::reads).collect());
        let (purity, candidate) = (purity_tests(&mut leading, &mut self.slots), self.slots.fresh());
        let unwrap = Op { span, kind: OpKind::Unwrap(Shape::Slot(item), Term::Take(candidate)) };
        let key = [purity, Vec::from_iter(prefetch), values, vec![unwrap], leading, parts].concat();
        Index { site, computed, rows, candidate, key }
    }

    /// The op that puts the fields of a coming outer element in the place of this one's, if the index asks
    /// for that. `values` read them, and the inner scan is at `at`.
    fn prefetch(&mut self, span: Span, outer: OpId, at: usize, values: &[Op]) -> Op {
        let [element, onward] = self.state.indices.outer[&outer];
        let blocks = self.enclosing.iter().map(Vec::as_slice).chain([&self.steps[..at]]);
        let earlier = Vec::from_iter(blocks.flat_map(|steps| flatten(steps, &first_candidate)));
        let since = earlier.rsplit(|op| op.writes().contains(&element)).next().unwrap_or_default();
        let reads = Slots::from_iter(values.iter().flat_map(Op::reads));
        let fields = &reads & &since.iter().flat_map(Op::writes).collect();

        let upcoming = Term::call("upcoming", [Term::Key, Term::Take(onward)]);
        let upcoming = Op { span, kind: OpKind::Unwrap(Shape::Slot(element), upcoming) };
        let mut ops = [vec![upcoming], leading_to(since, fields.clone())].concat();
        let ops = [purity_tests(&mut ops, &mut self.slots), ops].concat();
        let current = Term::Tuple(fields.iter().copied().map(Term::Take).collect());
        let either = [Term::Passing(ops, fields.iter().copied().collect()), current];
        Op { span, kind: OpKind::Let(Shape::tuple(fields), Term::OrElse(Box::new(either))) }
    }
}

/// The only choice on the way to a key is that of the element after a split.
fn first_candidate(choice: &Choice) -> OpKind {
    OpKind::Unwrap(Shape::Slot(choice.item), Term::call("first", [choice.candidates.clone()]))
}
