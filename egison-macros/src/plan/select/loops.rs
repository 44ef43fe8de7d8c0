//! Selects the steps of loops, and the states of failure memos.

use proc_macro2::Span;

use super::Selection;
use super::atom::{Atom, Entry};
use crate::plan::analysis::provenance::Course;
use crate::plan::logical::{Loop, LoopId, LoopStep, Memo, Target, Value};
use crate::plan::physical::{OpKind, Shape, Slot, Step, Term};

#[derive(Clone, Copy)]
pub struct LoopSlots {
    /// Holds where the last repetition that took nothing began.
    checkpoint: Slot,
    /// Those of a loop whose target changes.
    pub carried: Option<Carried>,
}

#[derive(Clone, Copy)]
pub struct Carried {
    /// The matcher and the view of this repetition, and those for the next.
    pub head: [Slot; 2],
    next: [Slot; 2],
    /// Stands for their types.
    witness: Slot,
    /// If a repetition may also stay at the head: the count of those that have not.
    moves: Option<Slot>,
}

impl Selection<'_> {
    pub(super) fn loop_step(&mut self, span: Span, id: LoopId, step: &LoopStep) {
        let counter = self.slot_for(Value::Counter(id));
        let [taken, borrowed] = [Term::Take, Term::Borrow].map(|term| term(counter));
        match step {
            LoopStep::Begin(range, times) => {
                self.check(range.code.span, counter, Term::call("counter", [self.compared(range)]));
                if let Some(times) = times {
                    self.check(
                        times.code.span,
                        counter,
                        Term::call("with_times", [taken, self.compared(times)]),
                    );
                }
            }
            LoopStep::Index(index) => {
                self.assign(span, Slot::Variable(*index), Term::call("index", [borrowed]))
            }
            LoopStep::Advance => self.assign(span, counter, Term::call("advance", [taken])),
            LoopStep::GoOn => self.test(span, Term::call("may_go_on", [borrowed])),
            LoopStep::Stop => {
                self.op(span, OpKind::Unwrap(Shape::Slot(counter), Term::call("stop", [taken])))
            }
            LoopStep::CheckProgress => {
                let checkpoint = self.state.loops[&id].checkpoint;
                let arguments =
                    [Term::Take(checkpoint), self.position_of_head(id), borrowed, Term::Mode];
                self.op(
                    span,
                    OpKind::Unwrap(
                        Shape::Slot(checkpoint),
                        Term::call("check_progress", arguments),
                    ),
                );
            }
            LoopStep::Save(frame, others) => self.save(span, frame, others),
            LoopStep::Unwind | LoopStep::Restore(_) => {
                unreachable!("a pass or the block has taken it")
            }
        }
    }

    pub(super) fn enter_loop(&mut self, span: Span, id: LoopId, input: Target) -> Entry {
        let (Loop { is_fixed, is_longest, .. }, counter) =
            (self.plan.loops[id], self.slot(Value::Counter(id)));
        if is_longest {
            self.assign(span, counter, Term::call("longest", [Term::Take(counter)]));
        }
        let checkpoint = self.compute(span, Term::call("no_checkpoint", []));
        self.state.loops.insert(id, LoopSlots { checkpoint, carried: None });
        let course = self.provenance.course(id);
        let atom = match course {
            Course::Stays => return self.copy(input),
            Course::Along(_) => self.collection(span, input),
            Course::Elsewhere => self.atom(input),
        };
        let may_stay = !is_fixed && self.provenance.courses(id).any(|it| it == Course::Stays);
        let moves = may_stay.then(|| self.compute(span, Term::Number(0)));
        let fitted = self.fit(span, atom, 0, None);
        let view =
            Term::Probe("Peeled", vec![Term::Borrow(fitted.matcher), fitted.view().reference()]);
        let head = [Term::Take(fitted.matcher), view].map(|term| self.compute(span, term));
        let witness = self.compute(span, Term::call("loop_types", head.map(Term::Borrow)));
        let carried = Some(Carried { head, next: self.fresh(), witness, moves });
        self.state.loops.insert(id, LoopSlots { checkpoint, carried });
        repetition_entry(course, head, atom.base)
    }

    pub(super) fn continue_loop(&mut self, span: Span, id: LoopId, target: Target) {
        let Some(Carried { next: [matcher, view], witness, moves, .. }) =
            self.state.loops[&id].carried
        else {
            return;
        };
        if let Some(count) =
            moves.filter(|_| self.provenance.course_to(id, target) != Course::Stays)
        {
            self.assign(span, count, Term::call("moved", [Term::Take(count)]));
        }
        let (atom, [view_type, gate]) = (self.atom(target), self.fresh());
        let continuing =
            Term::call("continuing", [Term::Borrow(witness), Term::Take(atom.matcher)]);
        self.op(span, OpKind::Let(Shape::tuple([matcher, view_type, gate]), continuing));
        let next =
            self.compute(span, Term::call("same_type", [Term::Borrow(view_type), atom.view()]));
        self.assign(span, view, Term::call("gated", [Term::Borrow(gate), Term::Take(next)]));
    }

    pub(super) fn carry(&mut self, span: Span, id: LoopId) {
        let Some(Carried { head, next, .. }) = self.state.loops[&id].carried else { return };
        head.into_iter()
            .zip(next)
            .for_each(|(head, next)| self.assign(span, head, Term::Take(next)));
    }

    pub(super) fn exit_loop(&mut self, span: Span, id: LoopId) -> Entry {
        let head = self.copy(self.plan.loops[id].head);
        let Some(carried) = self.state.loops[&id].carried else { return head };
        // Unwinding rewrites the head's slots, and `later` or `@` may outlast that.
        let end = carried.head.map(|it| self.compute(span, Term::Take(it)));
        repetition_entry(self.provenance.course(id), end, head.atom.base)
    }

    pub(super) fn count(&mut self, span: Span, id: LoopId) -> Entry {
        let count = Term::call("count", [Term::Borrow(self.slot(Value::Counter(id)))]);
        Entry::ready(Atom::new(
            self.compute(span, Term::Constant("Eql")),
            self.compute(span, count),
        ))
    }

    /// Where a repetition begins: the first of its piece's position, its view's address and the count of moves
    /// that the types allow.
    fn position_of_head(&self, id: LoopId) -> Term {
        let Some(Carried { head, moves, .. }) = self.state.loops[&id].carried else {
            return Term::Tuple(Vec::new());
        };
        let probe = |question: &'static str| Term::Probe(question, head.map(Term::Borrow).into());
        let marks = match self.provenance.course(id) {
            Course::Along(0) => vec![probe("Mark"), probe("Address")],
            Course::Along(_) => return probe("MarkOfSet"),
            _ => vec![probe("Address")],
        };
        let moves =
            moves.map(|count| Term::call("Some", [Term::Array(vec![Term::Take(count); 2])]));
        Term::call("first_mark", [Term::Array(marks.into_iter().chain(moves).collect())])
    }

    pub(super) fn memo(
        &mut self,
        Memo { epoch, piece, others, is_gap, in_order_too }: &Memo,
    ) -> Step {
        let mut position = |(value, is_numbered): (Value, bool)| match value {
            Value::Target(piece) => {
                let atom = self.atom(piece);
                Term::Probe(
                    "PositionOf",
                    vec![Term::Borrow(atom.matcher), Term::Borrow(atom.target)],
                )
            }
            counter => Term::call(
                if is_numbered { "count" } else { "phase" },
                [Term::Borrow(self.slot(counter))],
            ),
        };
        let (piece, others) = (
            position(((*piece).into(), false)),
            Vec::from_iter(others.iter().copied().map(position)),
        );
        // A guard, even its operators, may read what the caller changes between results.
        let outside = if self.plan.has_guard {
            Term::call("changes_seen", [Term::Mode])
        } else {
            Term::Tuple(Vec::new())
        };
        let others = others.into_iter().fold(outside, |others, it| Term::Tuple(vec![it, others]));
        let epoch = epoch.map_or(Term::Number(0), |it| Term::Take(self.slot(it)));
        Step::Memo {
            state: Term::Tuple(vec![epoch, piece, others]),
            is_gap: *is_gap,
            in_order_too: *in_order_too,
        }
    }
}

/// The head or the end of a loop whose target changes. `base` is that of the loop's input.
fn repetition_entry(course: Course, [matcher, view]: [Slot; 2], base: Slot) -> Entry {
    match course {
        Course::Along(_) => Entry::collection(Atom { base, ..Atom::viewed(matcher, view) }),
        _ => Entry::ready(Atom::viewed(matcher, view)),
    }
}
