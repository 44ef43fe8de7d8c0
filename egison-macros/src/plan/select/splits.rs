//! Selects the choice for `++`.

use proc_macro2::Span;

use super::Selection;
use super::atom::{Atom, Entry};
use super::filters::value_matcher;
use super::scans::listing;
use crate::plan::logical::{self, Bound, Cost, Expr, Form, OpId, Scan, Size, Splits, Target};
use crate::plan::physical::{Choice, Seek, Slot, Term};

/// The slots of a scan whose splits may end early.
#[derive(Clone, Copy)]
pub struct Gap {
    /// Holds the right side of the split whose left side was searched last.
    searched: Slot,
    pub is_ordered: Slot,
}

impl Selection<'_> {
    pub(super) fn splits(&mut self, op: &logical::Op, scan: &Scan, splits: &Splits) {
        let (span, atom) = (op.span, self.checked_collection(op.span, scan.input));
        let gap = splits.ends_early.then(|| Gap {
            searched: self.compute(span, Term::call("searching", [])),
            is_ordered: self.compute(span, atom.probe("EndsAtFirst")),
        });
        self.state.gaps.extend(gap.map(|it| (op.id, it)));

        let (mut needs_left, mut right_size) = (true, None);
        let choice = if let Some(seek) = &scan.seek {
            let seek = Seek {
                is_lenient: gap.map(|it| it.is_ordered),
                ..self.seek_split(span, seek, atom)
            };
            Choice { seek: Some(seek), ..self.choice(span, listing("join", atom, None)) }
        } else {
            let sizes = [0, 1].map(|side| {
                self.side_size(span, splits.bounds[side].as_ref(), splits.sizes[side], atom)
            });
            // Text and lazy lists may give a split of the wrong size. Only a value fails on it at once.
            if let Some(Bound::Value { is_speculative: true, .. }) | None = splits.bounds[1]
                && (splits.bounds[1].is_some() || splits.sizes[1].is_bounded())
            {
                let target_type = self.compute(span, type_of(atom));
                right_size = Some((target_type, sizes[1].clone()));
            }
            needs_left =
                !self.uses.get(scan.outputs[0]).is_empty() || computed_bound(splits).is_some();
            self.bounded_choice(span, splits, concat_bounds(sizes), needs_left, atom)
        };

        let question = if needs_left { "ConcatRows" } else { "RightRows" };
        let subjects = [atom.matcher, atom.searched, atom.base].map(Term::Borrow).into_iter();
        let subjects = subjects.chain([concat_bounds(splits.sizes.map(Term::Size))]);
        self.begin_index(op, &choice, Term::Probe(question, subjects.collect()));
        let right = if needs_left {
            let [left, right] = self.choose_pair(choice);
            self.enter(scan.outputs[0], Entry::cut(atom.piece(left)));
            right
        } else {
            self.choose(choice)
        };
        self.enter(scan.outputs[1], Entry::cut(atom.piece(right)));
        if let Some((target_type, size)) = right_size {
            let arguments =
                [Term::Take(target_type), Term::Borrow(right), size, Term::Borrow(atom.matcher)];
            self.test(span, Term::call("right_part_fits", arguments));
        }
    }

    /// The sizes that one side can have. A computed value is [`Term::Sought`] in it.
    fn side_size(&mut self, span: Span, bound: Option<&Bound>, written: Size, atom: Atom) -> Term {
        let size_of = |value: Term| on_comparable("value_size", atom, value, []);
        match bound {
            None => Term::Size(written),
            Some(Bound::Value { value, .. }) if value.facts.cost != Cost::Free => {
                size_of(Term::Sought).at(value.code.span)
            }
            Some(Bound::Value { value, is_speculative }) => {
                let mut size = size_of(self.compared(value));
                if let Some(calls) = self.calls_deref(value).filter(|_| *is_speculative) {
                    size = Term::OrElse(Box::new([Term::call("any_size_if", [calls]), size]));
                }
                Term::Take(self.compute(value.code.span, size))
            }
            Some(Bound::Alternatives { literals, others }) => {
                let sizes = literals.iter().map(|it| size_of(self.compared(it)).at(it.code.span));
                let sizes = sizes.chain(others.map(Term::Size));
                let either = sizes.reduce(|a, b| Term::call("either_size", [a, b, Term::Mode]));
                Term::Take(self.compute(span, either.unwrap_or(Term::Size(written))))
            }
        }
    }

    fn bounded_choice(
        &mut self,
        span: Span,
        splits: &Splits,
        bounds: Term,
        needs_left: bool,
        atom: Atom,
    ) -> Choice {
        let computed = computed_bound(splits);
        let mut candidates = match &splits.bounds[0] {
            // The subsets of a bag are narrowed to those that may equal the value.
            Some(Bound::Value { value, is_speculative: false }) => {
                let sought = if value.facts.cost != Cost::Free {
                    Term::Sought
                } else {
                    self.compared(value)
                };
                let constraint =
                    on_comparable("subset_constraint", atom, sought, [Term::Mode, Term::Selector]);
                let arguments =
                    [constraint, Term::Take(atom.matcher), Term::Take(atom.searched), bounds];
                Term::call("concat_constrained", arguments).at(value.code.span)
            }
            _ => {
                listing(if needs_left { "join_within" } else { "right_parts" }, atom, Some(bounds))
            }
        };
        if let Some(value) = computed {
            candidates =
                Term::Given(Box::new([self.compared(value), candidates.at(value.code.span)]));
        }
        let choice = self.choice(span, candidates);
        self.state
            .sketches
            .stand_ins
            .extend(computed.map(|_| (choice.item, listing("join", atom, None))));
        choice
    }

    fn seek_split(&mut self, span: Span, seek: &logical::Seek, atom: Atom) -> Seek {
        if seek.form == Form::Infix {
            let target_type = Term::Take(self.compute(span, type_of(atom)));
            let value = comparable(target_type, self.compared(&seek.value), atom);
            return Seek { value, ..self.seek(seek, atom, Vec::new()) };
        }
        let (at, matcher) = (seek.value.code.span, Term::Borrow(self.element_matcher(span, atom)));
        let matcher = value_matcher(&seek.value, matcher);
        let element_type =
            Term::Take(self.compute(span, atom.call("element_type", atom.searched, [])));
        let needle = Term::Probe("Needle", vec![element_type, Term::Sought, matcher.clone()]);
        let equals =
            Term::Comparison("equals", false, vec![Term::Candidate, Term::Sought, matcher.clone()]);
        let view = Term::call("view", [Term::Candidate, matcher.clone()]).reference();
        let order = Term::Probe("OrderOf", vec![matcher, view, Term::Sought]);
        self.seek(
            seek,
            atom,
            [needle, equals.function(), order.function()].map(|it| it.at(at)).into(),
        )
    }

    pub(super) fn extension(&mut self, span: Span, scan: OpId, sides: [Target; 2]) -> Entry {
        let [left, right] = sides.map(|side| self.atom(side));
        let slots = [left.matcher, self.state.gaps[&scan].searched, left.target, right.target];
        let subjects = slots.map(Term::Borrow).into_iter().chain([Term::Mode]);
        Entry::cut(left.piece(self.compute(span, Term::Probe("Unsearched", subjects.collect()))))
    }
}

/// The value of a side, if it is not free. Only one side can have such a value.
fn computed_bound(splits: &Splits) -> Option<&Expr> {
    splits.bounds.iter().find_map(|bound| match bound {
        Some(Bound::Value { value, .. }) if value.facts.cost != Cost::Free => Some(value),
        _ => None,
    })
}

fn type_of(atom: Atom) -> Term {
    Term::call("type_of", [Term::Borrow(atom.searched)])
}

/// The pair of a value beside `++` and the matcher that knows its size.
fn comparable(target_type: Term, value: Term, atom: Atom) -> Term {
    Term::Probe("Comparable", vec![target_type, value, Term::Borrow(atom.matcher)])
}

/// A call with references to the atom's target and to the value first, and to the matcher last.
pub fn on_comparable(
    function: &str,
    atom: Atom,
    value: Term,
    more: impl IntoIterator<Item = Term>,
) -> Term {
    let arguments = [Term::Borrow(atom.searched), Term::Sought.field(0)].into_iter().chain(more);
    let call = Term::call(function, Vec::from_iter(arguments.chain([Term::Sought.field(1)])));
    Term::Given(Box::new([comparable(type_of(atom), value, atom), call]))
}

fn concat_bounds([left, right]: [Term; 2]) -> Term {
    Term::call("concat_bounds", [left, right, Term::Mode])
}
