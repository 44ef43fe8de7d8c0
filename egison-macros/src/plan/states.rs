//! Finds the points that a search may reach again in the same state, and has it remember its
//! failures there.
//!
//! Going forward, each slot is known to follow from some *parts*, which are pieces of collections
//! and counters of loops, and from what was fixed at an *anchor*: the start, a choice, or the
//! beginning of a repetition. If all that [decides](super::deciding) the rest is parts, or was fixed
//! some choices ago, those choices may lead to one state in several ways.

use std::collections::BTreeMap;

use proc_macro2::Span;

use super::deciding::Deciding;
use super::{Op, OpKind, Shape, Slot, SlotSupply, Slots, Spread, State, Step, Term};

/// What lowering knows, and the steps do not show.
#[derive(Default)]
pub struct Notes {
    pub pieces: BTreeMap<Slot, Piece>,
    /// By counter.
    pub loops: BTreeMap<Slot, Repetition>,
    /// Even its operators may read what the caller changes between results.
    pub has_guard: bool,
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub matcher: Slot,
    pub origin: Slot,
}

#[derive(Clone, Copy)]
pub struct Repetition {
    pub span: Span,
    pub course: Course,
    /// Whether it may have no largest count.
    pub is_open: bool,
    /// Its first index, if that is a literal.
    pub first: Option<usize>,
    /// Counts the repetitions that have left the loop's own target, if some may not.
    pub moves: Option<Slot>,
    /// What the repetitions save for their parts right of `...`.
    pub frames: Option<Slot>,
}

/// Where a loop's `...` stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Course {
    Stays,
    /// At a piece of its own collection, which it carries with the matcher.
    Along {
        matcher: Slot,
        piece: Slot,
        takes_elements: bool,
    },
    /// At another target, whose view it carries with the matcher.
    Elsewhere {
        matcher: Slot,
        view: Slot,
    },
}

/// Up to so many elements, their orders are too few to remember: in a closed pattern, and in an open
/// one.
const FEW_ELEMENTS: [usize; 2] = [6, 3];

/// Each point costs compile time. Literals and shapes are checked as a whole beforehand, so without
/// predicates only one element in so many has one.
const STRIDE: usize = 3;

pub fn insert(steps: &mut Vec<Step>, slots: &mut SlotSupply, notes: &Notes, span: Span) {
    let has_predicate = has_predicate(steps);
    let mut planner =
        Planner { slots, notes, span, stride: if has_predicate { 1 } else { STRIDE } };
    planner.block(steps, Deciding::default(), Path::default());
}

fn has_predicate(steps: &[Step]) -> bool {
    steps.iter().any(|step| match step {
        Step::Op(Op { kind: OpKind::Check(_, Term::Applied(..)), .. }) => true,
        Step::Op(Op { kind: OpKind::Test(test), .. }) => {
            let mut found = false;
            test.walk(&mut |term| found |= matches!(term, Term::Predicate(..)));
            found
        }
        _ => step.blocks().into_iter().any(|block| has_predicate(block)),
    })
}

struct Planner<'p> {
    slots: &'p mut SlotSupply,
    notes: &'p Notes,
    span: Span,
    stride: usize,
}

#[derive(Clone, Default)]
struct Source {
    /// How many anchors it takes to fix all else that the slot follows from.
    anchors: usize,
    parts: Slots,
    /// How many it takes to fix the slot itself.
    fixed_by: usize,
}

#[derive(Clone)]
struct Anchor {
    epoch: Slot,
    /// Whether it may lead to several places in an ordered collection.
    is_wide: bool,
    /// Whether the ways to it are known to be in different states.
    is_remembered: bool,
}

/// The way to one point of the steps.
#[derive(Clone, Default)]
struct Path {
    anchors: Vec<Anchor>,
    sources: BTreeMap<Slot, Source>,
}

impl Path {
    fn source(&self, slots: impl IntoIterator<Item = Slot>) -> Source {
        let mut all = Source::default();
        for source in slots.into_iter().filter_map(|slot| self.sources.get(&slot)) {
            (all.anchors, all.fixed_by) =
                (all.anchors.max(source.anchors), all.fixed_by.max(source.fixed_by));
            all.parts.extend(&source.parts);
        }
        all
    }

    /// Whether more than the choice that takes `piece` apart depends on where it starts. `rest` and
    /// `after` decide the steps with that choice and without.
    fn is_read_again(&self, piece: Slot, rest: &Deciding, after: &Deciding) -> bool {
        let derived = rest.slots.iter().copied().filter(|slot| *slot != piece);
        after.slots.contains(&piece) || self.source(derived).parts.contains(&piece)
    }

    fn chosen(&self) -> Source {
        Source { anchors: self.anchors.len(), parts: Slots::new(), fixed_by: self.anchors.len() }
    }

    fn define(&mut self, slots: impl IntoIterator<Item = Slot>, source: &Source, notes: &Notes) {
        for slot in slots {
            let is_in_scope =
                |it: Slot| matches!(it, Slot::Root(_)) || self.sources.contains_key(&it);
            let piece = notes
                .pieces
                .get(&slot)
                .filter(|it| is_in_scope(it.origin) && is_in_scope(it.matcher));
            let source = piece.map_or(source.clone(), |piece| Source {
                anchors: self.source([piece.origin, piece.matcher]).fixed_by,
                parts: Slots::from([slot]),
                ..*source
            });
            self.sources.insert(slot, source);
        }
    }

    fn follow(&mut self, op: &Op, notes: &Notes) {
        let reads = match op.call() {
            // These read a target only for its type.
            Some((
                "collection" | "element_matcher" | "fitting" | "value_size",
                [_, others @ ..],
            )) => others.iter().flat_map(Term::reads).collect(),
            Some(("type_of" | "pair_type" | "element_type" | "loop_types", _)) => Vec::new(),
            _ => op.reads(),
        };
        self.define(op.writes(), &self.source(reads), notes);
    }
}

impl Planner<'_> {
    fn block(&mut self, steps: &mut Vec<Step>, after: Deciding, mut path: Path) {
        let deciding = Deciding::at_each(steps, after);
        for (at, mut step) in std::mem::take(steps).into_iter().enumerate() {
            let (rest, after) = (&deciding[at], &deciding[at + 1]);
            let (written, mut is_wide, mut is_remembered) = (step.writes(), true, false);
            match &mut step {
                Step::Op(op) => path.follow(op, self.notes),
                Step::Choose(choice) => {
                    if let Some((piece, spread)) = choice.spot {
                        let spread = if choice.single.is_some() { Spread::Fixed } else { spread };
                        let is_gap = matches!(spread, Spread::Gap(name) if !name.is_some_and(|it| self.is_deciding(it, &deciding[at..])))
                            && !path.is_read_again(piece, rest, after);
                        let state = self.before_choice(piece, spread, is_gap, rest, &mut path);
                        is_remembered = is_gap && state.is_some();
                        is_wide = matches!(spread, Spread::Splits | Spread::Gap(_));
                        steps.extend(state);
                    }
                }
                Step::Or(branches) => {
                    branches.iter_mut().for_each(|it| self.block(it, after.clone(), path.clone()));
                }
                Step::Not(inner) => self.block(inner, Deciding::default(), path.clone()),
                Step::Repeat(control, body) => {
                    steps.extend(self.repetition(*control, body, rest, &mut path));
                }
                Step::Cut(..) | Step::Remember(_) | Step::Next(..) => {}
            }
            let (chooses, control) =
                (step.chooses(), if let Step::Repeat(it, _) = step { Some(it) } else { None });
            steps.push(step);
            if chooses {
                steps.push(self.anchor(&mut path, is_wide, is_remembered));
                self.choose(&mut path, written, control);
            }
        }
    }

    fn is_deciding(&self, slot: Slot, from_here: &[Deciding]) -> bool {
        from_here.iter().any(|it| it.slots.contains(&slot))
    }

    /// Gives the op that begins its epochs. That is dropped unless a point needs it.
    fn anchor(&mut self, path: &mut Path, is_wide: bool, is_remembered: bool) -> Step {
        let epoch = self.slots.fresh();
        path.anchors.push(Anchor { epoch, is_wide, is_remembered });
        self.op(OpKind::Let(Shape::Slot(epoch), Term::call("epoch", [Term::Mode])))
    }

    fn op(&self, kind: OpKind) -> Step {
        Step::Op(Op { span: self.span, kind })
    }

    /// Says that the slots depend on the last anchor. A loop's counter is a part, and the matcher
    /// that it carries along one collection never changes.
    fn choose(&self, path: &mut Path, mut slots: Vec<Slot>, control: Option<Slot>) {
        if let Some((counter, repetition)) =
            control.and_then(|it| self.notes.loops.get_key_value(&it))
        {
            let mut source = Source { fixed_by: path.anchors.len(), ..path.source([*counter]) };
            source.parts.insert(*counter);
            path.sources.insert(*counter, source);
            let is_carried = |slot: &Slot| matches!(repetition.course, Course::Along { matcher, .. } if matcher == *slot);
            slots.retain(|slot| slot != counter && !is_carried(slot));
        }
        // What a block defines for itself is out of scope after it.
        slots.retain(|slot| control.is_none() || path.sources.contains_key(slot));
        path.define(slots, &path.chosen(), self.notes);
    }

    /// Plans a loop's body, and gives what must precede the loop.
    fn repetition(
        &mut self,
        control: Slot,
        body: &mut Vec<Step>,
        at_head: &Deciding,
        path: &mut Path,
    ) -> Option<Step> {
        let (mut inner, outside) = (path.clone(), path.anchors.len());
        let mut opening = vec![self.anchor(&mut inner, true, false)];
        self.choose(&mut inner, body.iter().flat_map(Step::writes).collect(), Some(control));
        let (rest, mut before) = (at_head.clone().before_block(body), None);
        if let Some(repetition) = self.notes.loops.get(&control) {
            let Repetition { span, course, is_open, .. } = *repetition;
            let carried = if let Course::Along { piece, .. } = course { Some(piece) } else { None };
            let changes = |slot: &&Slot| inner.source([**slot]).fixed_by > outside;
            let only_moves = rest
                .slots
                .iter()
                .filter(changes)
                .all(|it| *it == control || repetition.carries(*it, &rest));
            if is_open && only_moves && !rest.counted.contains(&control) {
                let (standstill, mark) = (self.slots.fresh(), repetition.mark());
                before = Some(
                    self.op(OpKind::Let(Shape::Slot(standstill), Term::call("no_checkpoint", []))),
                );
                let moving = Term::call(
                    "check_progress",
                    [Term::Take(standstill), mark, Term::Borrow(control), Term::Mode],
                );
                opening.push(Step::Op(Op {
                    span,
                    kind: OpKind::Unwrap(Shape::Slot(standstill), moving),
                }));
            }
            if let Some((arrival, since)) = carried
                .and_then(|piece| self.arrival(piece, &rest, &inner))
                .filter(|(_, since)| *since <= outside)
            {
                let in_order_too =
                    is_wide(body) || inner.anchors[since..outside].iter().any(|it| it.is_wide);
                opening.push(remember(arrival, false, in_order_too, &mut inner));
            }
        }
        self.block(body, at_head.clone(), inner);
        body.splice(..0, opening);
        before
    }

    fn before_choice(
        &self,
        piece: Slot,
        spread: Spread,
        is_gap: bool,
        rest: &Deciding,
        path: &mut Path,
    ) -> Option<Step> {
        let (arrival, since) = self.arrival(piece, rest, path).filter(|_| rest.has_test)?;
        let anchors = &path.anchors[since..];
        let fresh = anchors.rsplit(|it| it.is_remembered).next().unwrap_or_default();
        let wide = |anchors: &[Anchor]| anchors.iter().filter(|it| it.is_wide).count();
        let in_order_too =
            if is_gap { wide(anchors) > 0 } else { wide(anchors) > 1 && wide(fresh) > 0 };
        let has_many_orders = matches!(spread, Spread::Element { ahead, is_closed }
            if anchors.len() + ahead > FEW_ELEMENTS[usize::from(!is_closed)]
                && anchors.len() >= 2
                && (fresh.len() >= self.stride || fresh.len() == anchors.len()));
        (in_order_too || has_many_orders).then(|| remember(arrival, is_gap, in_order_too, path))
    }

    /// The state in which `piece` is taken apart, and how many anchors precede its epoch.
    fn arrival(&self, piece: Slot, rest: &Deciding, path: &Path) -> Option<(Term, usize)> {
        let Source { anchors, mut parts, .. } = path.source(rest.slots.iter().copied());
        parts.retain(|part| path.source([*part]).fixed_by > anchors);
        // What follows from a part that is gone, such as a bound piece, seldom comes twice.
        if !parts.is_subset(&rest.slots) || !parts.remove(&piece) {
            return None;
        }
        let describe = |part: &Slot| match self.notes.pieces.get(part) {
            Some(it) => {
                Term::Probe("PositionOf", vec![Term::Borrow(it.matcher), Term::Borrow(*part)])
            }
            None if rest.counted.contains(part) || self.is_numbered(*part, rest, path) => {
                Term::call("count", [Term::Borrow(*part)])
            }
            None => Term::call("phase", [Term::Borrow(*part)]),
        };
        let outside = match self.notes.has_guard {
            true => Term::call("changes_seen", [Term::Mode]),
            false => Term::Tuple(Vec::new()),
        };
        let others =
            parts.iter().fold(outside, |others, part| Term::Tuple(vec![describe(part), others]));
        let epoch =
            anchors.checked_sub(1).map_or(Term::Number(0), |at| Term::Take(path.anchors[at].epoch));
        Some((Term::Tuple(vec![epoch, describe(&piece), others]), anchors))
    }

    /// Whether a deciding slot has been computed from the counter's number.
    fn is_numbered(&self, counter: Slot, rest: &Deciding, path: &Path) -> bool {
        rest.slots
            .iter()
            .any(|slot| *slot != counter && path.source([*slot]).parts.contains(&counter))
    }
}

fn remember(arrival: Term, is_gap: bool, in_order_too: bool, path: &mut Path) -> Step {
    if let Some(last) = path.anchors.last_mut() {
        last.is_remembered = true;
    }
    Step::Remember(Box::new(State { arrival, is_gap, in_order_too }))
}

impl Repetition {
    /// Whether an empty repetition that changes the slot cannot mend a failure of `rest`. One more frame
    /// only adds tests, unless popping it binds an indexed variable that a later test reads.
    fn carries(&self, slot: Slot, rest: &Deciding) -> bool {
        let is_indexed = |slot: &Slot| matches!(slot, Slot::Indexed(_));
        Some(slot) == self.frames && !rest.slots.iter().any(is_indexed)
            || match self.course {
                Course::Stays => false,
                Course::Along { piece, .. } => slot == piece,
                Course::Elsewhere { matcher, view } => slot == matcher || slot == view,
            }
    }

    /// Where a repetition begins: the first of its piece's position, its view's address and the count of
    /// moves that the types allow.
    fn mark(&self) -> Term {
        let probe = |question: &'static str, subjects: [Slot; 2]| {
            Term::Probe(question, subjects.map(Term::Borrow).into())
        };
        let marks = match self.course {
            Course::Stays => return Term::Tuple(Vec::new()),
            Course::Along { matcher, piece, takes_elements: true } => {
                return probe("MarkOfSet", [matcher, piece]);
            }
            Course::Along { matcher, piece, .. } => {
                vec![probe("Mark", [matcher, piece]), probe("Address", [matcher, piece])]
            }
            Course::Elsewhere { matcher, view } => vec![probe("Address", [matcher, view])],
        };
        let moves =
            self.moves.map(|count| Term::call("Some", [Term::Array(vec![Term::Take(count); 2])]));
        Term::call("first_mark", [Term::Array(marks.into_iter().chain(moves).collect())])
    }
}

/// Whether the steps may lead to several places in an ordered collection.
fn is_wide(steps: &[Step]) -> bool {
    steps.iter().any(|step| match step {
        Step::Choose(choice) => {
            !matches!(choice.spot, Some((_, Spread::Element { .. } | Spread::Fixed)))
        }
        _ => step.chooses(),
    })
}
