//! Gives an index to each choice that may be entered again, and whose element is compared with a
//! value that does not depend on it.
//!
//! [`keys`](super::keys) makes a part of the key of each comparison on the choice's
//! [trail](super::trail). The ops that lead to those parts are then repeated in a closure, through
//! which the index reads any element's key. If the values are parts of the element chosen before, the
//! closure can also read them from the elements that will be chosen next.

use super::derefs::{if_pure, purity_tests};
use super::keys::{Key, Keys};
use super::trail::Trail;
use super::{
    Choice, Index, Numbering, Op, OpKind, Shape, Slot, SlotSupply, Slots, Spread, Step, Term,
};

pub fn insert(steps: &mut Vec<Step>, slots: &mut SlotSupply, moves: bool) {
    let path = Path { defined: super::root_slots(), is_repeated: false, last: None };
    Planner { slots, moves, sites: 0, row: (0, 0) }.block(steps, path);
}

/// An index takes long to compile, and the search seldom gets far into a long row of values.
const MOST_IN_A_ROW: usize = 8;

/// The way to one point of the steps.
#[derive(Clone)]
struct Path {
    /// The slots that have a value.
    defined: Slots,
    /// Whether a choice precedes.
    is_repeated: bool,
    /// The last choice, if it was of an element.
    last: Option<Pick>,
}

#[derive(Clone)]
struct Pick {
    element: Slot,
    /// The elements from there on.
    onward: Slot,
    trail: Trail,
}

struct Planner<'s> {
    slots: &'s mut SlotSupply,
    moves: bool,
    sites: usize,
    /// How many variables the last index came after, and how many in a row have come after as many.
    row: (usize, usize),
}

impl Planner<'_> {
    fn block(&mut self, steps: &mut Vec<Step>, mut path: Path) {
        let mut at = 0;
        while let Some((step, later)) = steps[at..].split_first_mut() {
            if let (Step::Choose(choice), true) = (&mut *step, path.is_repeated) {
                choice.index = self.index(choice, later, &path);
            }
            let inner = match step {
                Step::Repeat(..) => Path { is_repeated: true, last: None, ..path.clone() },
                _ => path.clone(),
            };
            step.blocks_mut().into_iter().for_each(|block| self.block(block, inner.clone()));
            if let Step::Op(_) | Step::Choose(_) = step {
                path.defined.extend(step.writes());
            }
            if let (Step::Op(op), Some(last)) = (&*step, &mut path.last) {
                last.trail.follow(op);
            }
            at += 1;
            if step.chooses() {
                let picked = if let Step::Choose(choice) = step {
                    self.pick(choice, later.first())
                } else {
                    None
                };
                (path.is_repeated, path.last) = (true, None);
                if let Some((pick, op, passed)) = picked {
                    path.defined.extend(steps[at..at + passed].iter().flat_map(Step::writes));
                    steps.insert(at + passed, Step::Op(op));
                    (path.last, at) = (Some(pick), at + passed + 1);
                }
            }
        }
    }

    /// Also gives the op that defines `onward`, and how many steps it must follow.
    fn pick(&mut self, choice: &Choice, next: Option<&Step>) -> Option<(Pick, Op, usize)> {
        let Some((target, Spread::Element { .. })) = choice.spot else { return None };
        let Term::Call(method, arguments) = &choice.candidates else { return None };
        let (element, passed) = match next? {
            _ if method.ends_with("::elements") => (choice.item, 0),
            Step::Op(op) if op.reads() == [choice.item] => (*op.writes().first()?, 1),
            _ => return None,
        };
        let subjects =
            vec![arguments[0].clone().reference(), Term::Borrow(target), Term::Borrow(element)];
        let onward = self.slots.fresh();
        let op = Op {
            span: choice.span,
            kind: OpKind::Let(Shape::Slot(onward), Term::Probe("Onwards", subjects)),
        };
        let mut trail = Trail::of_element(element);
        trail.vary(next.iter().take(passed).flat_map(|it| it.writes()).skip(1).collect());
        Some((Pick { element, onward, trail }, op, passed))
    }

    fn index(&mut self, choice: &Choice, later: &mut [Step], path: &Path) -> Option<Index> {
        let Numbering { question, matcher, target, splits } = choice.numbering.clone()?;
        let variables = path.defined.iter().filter(|it| matches!(it, Slot::Variable(_))).count();
        let row = Some(if self.row.0 == variables { self.row.1 } else { 0 })
            .filter(|it| *it < MOST_IN_A_ROW)?;
        let mut trail = Trail::new(choice);
        let mut keys = Keys::new(self.sites, self.moves, self.slots);
        let mut awaits_head = splits.is_some();
        for step in later {
            match step {
                Step::Op(op) => {
                    keys.test(op, &trail);
                    trail.follow(op);
                }
                Step::Choose(head) if awaits_head && trail.follow_head(head) => {
                    awaits_head = false;
                }
                _ => trail.vary(step.writes()),
            }
        }
        let Key { computed, compared, values, parts } =
            Some(keys.key).filter(|it| !it.parts.is_empty())?;
        self.row = (variables, row + 1);
        let candidate = self.slots.fresh();
        let unwrap = OpKind::Unwrap(Shape::Slot(choice.item), Term::Take(candidate));
        let ahead = path.last.as_ref().and_then(|last| last.look_ahead(&values, self.slots));
        let mut leading = trail.leading_to(parts.iter().flat_map(Op::reads));
        let key = [
            purity_tests(&mut leading, self.slots),
            Vec::from_iter(ahead),
            values,
            vec![Op { span: choice.span, kind: unwrap }],
            leading,
            parts,
        ]
        .concat();

        let mut subjects = vec![Term::Borrow(matcher), Term::Borrow(target)];
        if let Some((origin, bounds)) = splits {
            subjects.extend([
                Term::Borrow(if path.defined.contains(&origin) { origin } else { target }),
                bounds,
            ]);
        }
        self.sites += 1;
        Some(Index {
            site: self.sites - 1,
            computed,
            places: Term::Probe(question, subjects),
            candidate,
            key,
            compared,
        })
    }
}

impl Pick {
    /// Puts an upcoming element's parts in the place of this one's, if the key asks for that.
    fn look_ahead(&self, values: &[Op], slots: &mut SlotSupply) -> Option<Op> {
        let reads: Vec<Slot> = values.iter().flat_map(Op::reads).collect();
        let span = values.first().filter(|_| self.trail.leads_to(&reads))?.span;
        let parts = Vec::from_iter(
            Slots::from_iter(reads).into_iter().filter(|it| !self.trail.precede(&[*it])),
        );
        let upcoming = Term::call("upcoming", [Term::Key, Term::Take(self.onward)]);
        let first = Op { span, kind: OpKind::Unwrap(Shape::Slot(self.element), upcoming) };
        let ops = if_pure([vec![first], self.trail.leading_to(parts.clone())].concat(), slots);
        let at_hand = Term::Tuple(parts.iter().copied().map(Term::Take).collect());
        let either = Term::OrElse(Box::new([Term::Passing(ops, parts.clone()), at_hand]));
        Some(Op { span, kind: OpKind::Let(Shape::tuple(parts), either) })
    }
}
