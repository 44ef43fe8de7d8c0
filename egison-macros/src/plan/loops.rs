//! Lowers a loop to flat repetition.
//!
//! The repeat's steps are split at `...`. The first half becomes a `Repeat` that goes down, END
//! follows as plain steps, and the second half, if there is one, becomes a `Repeat` that comes back
//! up, popping what each repetition saved. `loop (…) { $x : ... ++ [#x] } then { [] }` is:
//!
//! ```text
//! repeat counter { x : rest;  rest → (inner, last);  push (x, last);  view = inner }
//! view is []
//! repeat frames  { pop (x, last);  last is [#x] }
//! ```
//!
//! An outer loop's `...` in END is then just a place in a flat list of steps, and splits likewise.

use proc_macro2::Span;

use super::atom::Atom;
use super::lower::Lowering;
use super::sizes::Size;
use super::states::{Course, Repetition};
use super::{Op, OpKind, Shape, Slot, Slots, Step, Term, liveness};
use crate::check::{Kind, Loop, LoopId, Node};

#[derive(Clone, Copy)]
pub struct Continuation {
    /// Stands for the types of the loop's matcher and view.
    witness: Slot,
    /// The matcher and the view for the next repetition.
    next: [Slot; 2],
    /// If a repetition may stay at the loop's own target: that target, and the count of those that have not.
    moves: Option<[Slot; 2]>,
}

/// Whether `...` stands anywhere but at the loop's own target.
pub fn moves_on(it: &Loop) -> bool {
    fn leaves(pattern: &Node, id: LoopId) -> bool {
        let continues =
            |node: &Node| node.contains(&|it| matches!(it.kind, Kind::Next(to) if to == id));
        match &pattern.kind {
            Kind::Loop(inner) if !moves_on(inner) && !inner.count.iter().any(continues) => {
                leaves(&inner.end, id)
            }
            _ => {
                pattern.other_targets().into_iter().any(continues)
                    || pattern.same_target().into_iter().any(|part| leaves(part, id))
            }
        }
    }
    leaves(&it.repeat, it.id)
}

/// Whether some `...` stands at the loop's own target.
fn may_stay(pattern: &Node, id: LoopId) -> bool {
    match &pattern.kind {
        Kind::Next(to) => *to == id,
        Kind::Loop(inner) => !moves_on(inner) && may_stay(&inner.end, id),
        _ => pattern.same_target().into_iter().any(|part| may_stay(part, id)),
    }
}

/// Whether `...` stands at a piece of the loop's own collection.
pub fn runs_along(it: &Loop) -> bool {
    moves_on(it) && least_taken(&it.repeat, it.id).is_some()
}

fn literal_start(it: &Loop) -> Option<usize> {
    let syn::Expr::Range(range) = it.range.code.bare()? else { return None };
    match range.start.as_deref()? {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(start), .. }) => start.base10_parse().ok(),
        _ => None,
    }
}

/// The fewest elements that `:` takes on a way to `...`, or `None` if some way leaves the loop's
/// collection or its matcher.
fn least_taken(pattern: &Node, id: LoopId) -> Option<usize> {
    let continues =
        |node: &&Node| node.contains(&|it| matches!(it.kind, Kind::Next(to) if to == id));
    match &pattern.kind {
        Kind::Next(_) => Some(0),
        Kind::Cons(head, rest) if !continues(&&**head) => Some(1 + least_taken(rest, id)?),
        Kind::Join(left, right) if continues(&&**left) => {
            Some(least_taken(left, id)? + Size::of(right).min)
        }
        Kind::Join(left, right) => Some(Size::of(left).min + least_taken(right, id)?),
        Kind::Loop(inner) if continues(&&inner.end) => {
            least_taken(&inner.repeat, inner.id).and(least_taken(&inner.end, id))
        }
        _ => {
            let ways = pattern.same_target().into_iter().filter(continues);
            ways.map(|way| least_taken(way, id)).min().flatten()
        }
    }
}

impl Lowering<'_> {
    pub fn repetition(&mut self, span: Span, it: Loop, atom: Atom) {
        let mut counter = self.counter(&it);
        let has_fixed_count = it.times.is_none()
            && matches!(it.range.code.bare(), Some(syn::Expr::Range(range)) if range.end.is_some());
        self.deal_loop(span, &it, counter, atom);
        let is_longest = it.is_longest && !has_fixed_count;
        if is_longest {
            counter = self.compute(span, Term::call("longest", [Term::Take(counter)]));
        }
        let atom = Atom { is_sized: false, is_dealt: false, is_start: false, ..atom };
        let moves = (!has_fixed_count && moves_on(&it) && may_stay(&it.repeat, it.id))
            .then(|| self.compute(span, Term::Number(0)));
        let mut head = if moves_on(&it) { self.carried(span, it.id, moves, atom) } else { atom };
        let course = match least_taken(&it.repeat, it.id) {
            _ if !moves_on(&it) => Course::Stays,
            Some(taken) => {
                (head.origin, head.is_apart, head.is_ordered) =
                    (atom.origin, true, atom.is_ordered);
                self.note_piece(head);
                Course::Along {
                    matcher: head.matcher,
                    piece: head.target,
                    takes_elements: taken > 0,
                }
            }
            None => Course::Elsewhere { matcher: head.matcher, view: head.target },
        };
        let (is_open, first) = (!has_fixed_count, literal_start(&it));

        let mut body = self.block(|this| {
            if let Some(index) = it.index {
                this.assign(
                    span,
                    this.use_of(index).slot,
                    Term::call("index", [Term::Borrow(counter)]),
                );
            }
            this.assign(span, counter, Term::call("advance", [Term::Take(counter)]));
            this.pattern(it.repeat, head);
        });
        liveness::drop_unread(
            &mut body,
            self.indexed.iter().copied().chain([counter]).chain(moves).collect(),
        );
        let (down, mut up) = self.split(span, it.id, body, &Slots::new());

        let continuation = self.loops.remove(&it.id);
        let carried = continuation.iter().flat_map(|it| it.next).zip([head.matcher, head.target]);
        let frames = (!up.is_empty()).then(|| self.compute(span, Term::call("frames", [])));
        self.notes
            .loops
            .insert(counter, Repetition { span, course, is_open, first, moves, frames });
        let down = self.block(|this| {
            this.steps = down;
            if let Some(frames) = frames {
                let saved = this.saved(&up, &Slots::new(), carried.clone().map(|(_, slot)| slot));
                let frame = Term::Tuple(saved.iter().copied().map(Term::Take).collect());
                this.assign(span, frames, Term::call("push", [Term::Take(frames), frame]));
                let popped = Shape::Tuple(vec![Shape::tuple(saved), Shape::Slot(frames)]);
                up.insert(0, unwrap(span, popped, Term::call("pop", [Term::Take(frames)])));
            }
            for (next, slot) in carried {
                this.assign(span, slot, Term::Take(next));
            }
        });
        if has_fixed_count && continuation.is_none() && frames.is_none() && self.only_tests(&down) {
            self.every(span, counter, down);
        } else if is_longest {
            self.steps.push(Step::Repeat(counter, vec![go_on_or_stop(span, counter, down)]));
        } else {
            self.steps.push(Step::Repeat(counter, down));
        }

        // Coming back up rewrites the carried slots, and `later` or `@` may outlast that.
        let mut end = head;
        if continuation.is_some() {
            let [matcher, view] =
                [head.matcher, head.target].map(|it| self.compute(span, Term::Take(it)));
            let origin = if head.origin == head.target { view } else { head.origin };
            end = Atom {
                origin,
                is_apart: head.is_apart,
                is_ordered: head.is_ordered,
                ..Atom::viewed(matcher, view)
            };
        }
        if let Some(count) = it.count {
            let matcher = self.compute(span, Term::Constant("Eql"));
            let number = self.compute(span, Term::call("count", [Term::Borrow(counter)]));
            self.pattern(count, Atom::new(matcher, number));
        }
        self.pattern(it.end, end);
        self.steps.extend(frames.map(|frames| Step::Repeat(frames, up)));
    }

    pub fn next(&mut self, span: Span, id: LoopId, atom: Atom) {
        let Some(Continuation { witness, next: [matcher, view], moves }) =
            self.loops.get(&id).copied()
        else {
            return self.steps.push(Step::Next(id, Vec::new()));
        };
        if let Some([_, count]) = moves.filter(|[own, _]| *own != atom.target) {
            self.assign(span, count, Term::call("moved", [Term::Take(count)]));
        }
        let (view_type, gate) = (self.slots.fresh(), self.slots.fresh());
        let continuing =
            Term::call("continuing", [Term::Borrow(witness), Term::Take(atom.matcher)]);
        self.op(span, OpKind::Let(Shape::tuple([matcher, view_type, gate]), continuing));
        let next =
            self.compute(span, Term::call("same_type", [Term::Borrow(view_type), atom.view()]));
        self.assign(span, view, Term::call("gated", [Term::Borrow(gate), Term::Take(next)]));
        self.steps.push(Step::Next(id, vec![matcher, view]));
    }

    fn only_tests(&self, steps: &[Step]) -> bool {
        let binds_indexed =
            |step: &Step| step.writes().iter().any(|slot| self.indexed.contains(slot));
        steps.iter().all(|step| matches!(step, Step::Op(_)) && !binds_indexed(step))
    }

    /// Such a loop needs no node: as a `for` within a closure it moves no HList.
    fn every(&mut self, span: Span, counter: Slot, steps: Vec<Step>) {
        let spend = Op { span, kind: OpKind::Test(Term::call("spend", [Term::Mode])) };
        let ops = steps.into_iter().filter_map(|step| match step {
            Step::Op(op) if !op.writes().contains(&counter) => Some(op),
            _ => None,
        });
        self.op(span, OpKind::Every(counter, [spend].into_iter().chain(ops).collect()));
        self.assign(span, counter, Term::call("finished", [Term::Borrow(counter)]));
    }

    fn counter(&mut self, it: &Loop) -> Slot {
        let range = Term::Compared(self.user(&it.range), None);
        let counter = self.checked(it.range.code.span, Term::call("counter", [range]));
        let Some(times) = &it.times else { return counter };
        let counts = Term::Compared(self.user(times), None);
        self.checked(times.code.span, Term::call("with_times", [Term::Take(counter), counts]))
    }

    /// The atom that each repetition hands to the next.
    fn carried(&mut self, span: Span, id: LoopId, moves: Option<Slot>, atom: Atom) -> Atom {
        let atom = self.fit(span, 0, atom);
        let view = Term::Probe("Peeled", vec![Term::Borrow(atom.matcher), atom.view().reference()]);
        let carried = [Term::Take(atom.matcher), view].map(|term| self.compute(span, term));
        let witness = self.compute(span, Term::call("loop_types", carried.map(Term::Borrow)));
        let next = [(); 2].map(|()| self.slots.fresh());
        self.loops.insert(
            id,
            Continuation { witness, next, moves: moves.map(|count| [carried[1], count]) },
        );
        Atom::viewed(carried[0], carried[1])
    }

    /// What the current steps, or `also`, define that is needed from `up` on. Indexed variables
    /// from outside the loop are not: they carry on from END.
    fn saved(&self, up: &[Step], after: &Slots, also: impl Iterator<Item = Slot>) -> Vec<Slot> {
        let defined: Slots = self.steps.iter().flat_map(Step::writes).chain(also).collect();
        let needed = liveness::before_block(up, after.clone());
        needed.intersection(&defined).copied().filter(|slot| !self.indexed.contains(slot)).collect()
    }

    /// The steps left and right of `...`. `after` is what later steps right of it need.
    fn split(
        &mut self,
        span: Span,
        id: LoopId,
        mut steps: Vec<Step>,
        after: &Slots,
    ) -> (Vec<Step>, Vec<Step>) {
        let at =
            steps.iter().position(|step| has_next(step, id)).expect("checked: each path has one");
        let mut right = steps.split_off(at + 1);
        let Some(Step::Or(branches)) = steps.pop() else { return (steps, right) };
        let after = liveness::before_block(&right, after.clone());
        let (mut downs, mut ups): (Vec<Vec<Step>>, Vec<Vec<Step>>) =
            branches.into_iter().map(|branch| self.split(span, id, branch, &after)).unzip();
        if ups.iter().any(|up| !up.is_empty()) {
            // The branch taken fills its own slot, and on the way up only that one matches.
            let taken: Vec<Slot> = downs.iter().map(|_| self.slots.fresh()).collect();
            for ((down, up), own) in downs.iter_mut().zip(&mut ups).zip(&taken) {
                *down = self.block(|this| {
                    this.steps = std::mem::take(down);
                    let saved = this.saved(up, &after, std::iter::empty());
                    let frame = Term::Tuple(saved.iter().copied().map(Term::Take).collect());
                    this.assign(span, *own, Term::call("Some", [frame]));
                    for other in taken.iter().filter(|slot| *slot != own) {
                        this.assign(span, *other, Term::Constant("None"));
                    }
                    up.insert(0, unwrap(span, Shape::tuple(saved), Term::Take(*own)));
                });
            }
            right.insert(0, Step::Or(ups));
        }
        steps.push(Step::Or(downs));
        (steps, right)
    }
}

/// The body of a `longest` loop, which makes the choice that is otherwise the `Repeat`'s.
fn go_on_or_stop(span: Span, counter: Slot, mut repetition: Vec<Step>) -> Step {
    let may_go_on = OpKind::Test(Term::call("may_go_on", [Term::Borrow(counter)]));
    repetition.insert(0, Step::Op(Op { span, kind: may_go_on }));
    let stop = unwrap(span, Shape::Slot(counter), Term::call("stop", [Term::Take(counter)]));
    Step::Or(vec![repetition, vec![stop]])
}

fn unwrap(span: Span, shape: Shape, option: Term) -> Step {
    Step::Op(Op { span, kind: OpKind::Unwrap(shape, option) })
}

fn has_next(step: &Step, id: LoopId) -> bool {
    matches!(step, Step::Next(to, _) if *to == id)
        || step.blocks().into_iter().flatten().any(|step| has_next(step, id))
}
