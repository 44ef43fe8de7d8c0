//! A plan: steps that read and write slots.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};

use super::values::names_a_place;
use super::{Term, Use, UserExpr};
use crate::check::LoopId;
use crate::syntax::StructHead;

pub struct Plan {
    pub cfgs: Vec<TokenStream>,
    pub span: Span,
    /// How many parts it takes its target apart into as a tuple, or zero.
    pub parts: usize,
    pub steps: Vec<Step>,
    /// Whether it needs no tree.
    pub is_straight: bool,
    /// The variables that a result carries.
    pub results: Vec<Use>,
    /// If it is for a part of a collection: the result that holds what is left.
    pub rest: Option<Slot>,
    /// The variables to warn about.
    pub unused: Vec<Ident>,
    /// Pairs of names that rustc is to confirm as distinct.
    pub distinct: Vec<[Ident; 2]>,
    pub body: Option<Box<UserExpr>>,
}

/// A value in the environment. The order puts plain variables, which change least, at the far end
/// of each HList, where one step can hand them to the next as a single tail.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Variable(usize),
    Indexed(usize),
    /// The search's own matcher, target and view, and the target as it was given.
    Root(usize),
    Temporary(usize),
}

pub type Slots = BTreeSet<Slot>;

pub fn root_slots() -> Slots {
    (0..4).map(Slot::Root).collect()
}

#[derive(Default)]
pub struct SlotSupply(usize);

impl SlotSupply {
    pub fn fresh(&mut self) -> Slot {
        self.0 += 1;
        Slot::Temporary(self.0)
    }
}

pub enum Step {
    Op(Op),
    Choose(Box<Choice>),
    Or(Vec<Vec<Step>>),
    Not(Vec<Step>),
    /// Runs the body for as long as the slot says.
    Repeat(Slot, Vec<Step>),
    /// One block after another whose success does not depend on it.
    Cut(Vec<Step>, Vec<Step>),
    /// Fails in a state in which the rest has failed before.
    Remember(Box<State>),
    /// The place of `...` and what it reads. It exists only while its loop is being lowered.
    Next(LoopId, Vec<Slot>),
}

/// What the rest of a pattern depends on, at one point.
pub struct State {
    /// A tuple of the epoch, the position and the other parts.
    pub arrival: Term,
    /// Whether `_ ++` comes next.
    pub is_gap: bool,
    /// Whether it may come again in an ordered collection.
    pub in_order_too: bool,
}

/// A step with at most one outcome.
#[derive(Clone)]
pub struct Op {
    pub span: Span,
    pub kind: OpKind,
}

#[derive(Clone)]
pub enum OpKind {
    /// Dropped if nothing reads it.
    Let(Shape, Term),
    /// Kept for its type check.
    Check(Shape, Term),
    Test(Term),
    /// Fails on `None`.
    Unwrap(Shape, Term),
    /// Takes a view apart, into a matcher and a target for each field that has a pattern.
    Destructure {
        head: StructHead,
        /// What gives the fields' matchers.
        matcher: Slot,
        view: Term,
        fields: Vec<Option<[Slot; 2]>>,
        /// Where it runs ahead of the pattern's tests: what stands for its way through pointers.
        way: Option<Slot>,
    },
    /// Type-checked and never run.
    Sketch(Vec<Op>),
    /// A loop that only tests: the ops run with the slot at each of its counts.
    Every(Slot, Vec<Op>),
    /// If the op fails, the search gives up the block's choices from the one of this number on.
    Jumping(usize, Box<Op>),
    /// Says that a jump may give up the step before it, or start in its closure. The number is that
    /// of the step if it is a choice, and otherwise of the next choice.
    Abandonable(usize),
    /// Says where to jump, if anywhere, when the step before it has no result.
    Needed(Term),
    /// Says that when the `!` before it fails, the choice that led to `part` ends, if `holds`. It is
    /// turned into a `Needed`.
    Ends {
        part: Slot,
        holds: Slot,
    },
}

#[derive(Clone)]
pub enum Shape {
    Slot(Slot),
    Tuple(Vec<Shape>),
    /// `..`
    Gap,
}

pub struct Choice {
    pub span: Span,
    pub candidates: Term,
    pub seek: Option<Seek>,
    /// Whether a closed pattern bounds the number of candidates.
    pub is_short: bool,
    /// Its matcher, if that is expected to give at most one candidate.
    pub single: Option<Slot>,
    pub item: Slot,
    /// How its candidates are numbered, if an index could serve it.
    pub numbering: Option<Numbering>,
    pub index: Option<Index>,
    /// For `:` and `++`, what they take apart and how.
    pub spot: Option<(Slot, Spread)>,
    /// How many [stacks](Term::Stack) it keeps.
    pub stacks: usize,
    /// Whether each candidate gets a copy of the steps that follow.
    pub is_unrolled: bool,
}

/// How a choice's candidates spread over an ordered collection.
#[derive(Clone, Copy, PartialEq)]
pub enum Spread {
    /// One element, in a chain that has so many from here on and may be closed.
    Element { ahead: usize, is_closed: bool },
    /// A left part of one size.
    Fixed,
    /// Any left part.
    Splits,
    /// A left part that always matches, and the variable that is bound to it.
    Gap(Option<Slot>),
}

#[derive(Clone)]
pub struct Numbering {
    /// The probe that gives the places.
    pub question: &'static str,
    pub matcher: Slot,
    pub target: Slot,
    /// For `++`: what the target was cut from, and the bounds on the splits.
    pub splits: Option<(Slot, Term)>,
}

/// Lets a choice take its candidates from an index.
pub struct Index {
    /// Its number in the clause.
    pub site: usize,
    /// How many of its key's values are computed, and not known beforehand.
    pub computed: usize,
    pub places: Term,
    /// What `key` is given: a candidate, or none.
    pub candidate: Slot,
    /// Adds the known values, and then the candidate's parts, to [`Term::Key`].
    pub key: Vec<Op>,
    /// The values, for printing.
    pub compared: Vec<String>,
}

/// Narrows a choice to the candidates that hold a value.
pub struct Seek {
    pub form: Form,
    pub matcher: Slot,
    pub target: Slot,
    pub value: Term,
    /// A function of [`Term::Candidate`] that says whether it fits. A split has the value as bytes
    /// before that, and a function for its order after it; an infix needs none. If an element has
    /// none, only a look-up narrows the choice.
    pub tests: Vec<Term>,
    /// Such a function that is only type-checked. It ties a look-up's own copy of a literal to the key.
    pub typing: Option<Term>,
    /// Whether the left part may end the splits, so that a scan should not pass any.
    pub is_lenient: Option<Slot>,
}

/// The forms of `LookupPat`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Element,
    Key,
    Split,
    Infix,
}

impl Shape {
    pub fn tuple(slots: impl IntoIterator<Item = Slot>) -> Shape {
        Shape::Tuple(slots.into_iter().map(Shape::Slot).collect())
    }

    fn slots(&self) -> Vec<Slot> {
        match self {
            Shape::Slot(slot) => vec![*slot],
            Shape::Gap => Vec::new(),
            Shape::Tuple(parts) => parts.iter().flat_map(Shape::slots).collect(),
        }
    }
}

impl Op {
    pub fn reads(&self) -> Vec<Slot> {
        use OpKind::*;
        match &self.kind {
            Let(_, term) | Check(_, term) | Test(term) | Unwrap(_, term) => term.reads(),
            Destructure { matcher, view, way, .. } => {
                view.reads().into_iter().chain([*matcher]).chain(*way).collect()
            }
            Jumping(_, op) => op.reads(),
            Abandonable(_) => Vec::new(),
            Needed(term) => term.reads(),
            Ends { part, holds } => vec![*part, *holds],
            Sketch(ops) => read_from_outside(ops),
            Every(counter, ops) => [read_from_outside(ops), vec![*counter]].concat(),
        }
    }

    pub fn writes(&self) -> Vec<Slot> {
        use OpKind::*;
        match &self.kind {
            Let(shape, _) | Check(shape, _) | Unwrap(shape, _) => shape.slots(),
            Destructure { fields, .. } => fields.iter().flatten().flatten().copied().collect(),
            Jumping(_, op) => op.writes(),
            Test(_) | Sketch(_) | Every(..) | Abandonable(_) | Needed(_) | Ends { .. } => {
                Vec::new()
            }
        }
    }

    pub fn can_fail(&self) -> bool {
        use OpKind::*;
        matches!(self.kind, Test(_) | Unwrap(..) | Destructure { .. } | Every(..) | Jumping(..))
    }

    /// The runtime's function whose result it defines or refers to, and the arguments.
    pub fn call(&self) -> Option<(&str, &[Term])> {
        let (OpKind::Let(_, term) | OpKind::Check(_, term) | OpKind::Test(term)) = &self.kind
        else {
            return None;
        };
        let term = if let Term::Reference(inner) = term { inner } else { term };
        let Term::Call(function, arguments) = term.bare() else { return None };
        Some((function, arguments))
    }

    /// Whether it stands for the outside state that a guard's condition reads.
    pub fn resamples(&self) -> bool {
        matches!(self.call(), Some(("resample", _)))
    }

    /// Turns what is live after this op into what is live before it.
    pub fn update_live(&self, live: &mut Slots) {
        for slot in self.writes() {
            live.remove(&slot);
        }
        live.extend(self.reads());
    }
}

pub fn read_from_outside(ops: &[Op]) -> Vec<Slot> {
    let mut live = Slots::new();
    ops.iter().rev().for_each(|op| op.update_live(&mut live));
    live.into_iter().collect()
}

impl Seek {
    /// What must be kept for the seek to go on.
    pub fn reads(&self) -> Vec<Slot> {
        let terms = self.tests.iter().chain(&self.typing);
        terms.chain([&self.value]).flat_map(Term::reads).collect()
    }

    /// Whether it tests candidates itself, and does not only look them up.
    pub fn filters(&self) -> bool {
        !self.tests.is_empty() || self.form == Form::Infix
    }
}

impl Choice {
    pub fn new(span: Span, candidates: Term, item: Slot) -> Choice {
        Choice {
            span,
            candidates,
            seek: None,
            is_short: false,
            single: None,
            item,
            numbering: None,
            index: None,
            spot: None,
            stacks: 0,
            is_unrolled: false,
        }
    }

    /// The term that opens the choice point.
    pub fn opening(&self) -> Term {
        let candidates = self.candidates.clone();
        let Some(seek) = &self.seek else { return candidates };
        let [matcher, target] = [seek.matcher, seek.target].map(Term::Borrow);
        let mut cursor = Term::call("seek_cursor", [matcher, target, candidates]);
        let is_inert = |value: &UserExpr| value.code.bare().is_some_and(names_a_place);
        if seek.form == Form::Infix && !seek.value.user_expr().is_some_and(is_inert) {
            cursor = Term::call("giving_first", [cursor]);
        }
        match seek.is_lenient {
            Some(holds) => Term::call("lenient", [cursor, Term::Take(holds)]),
            None => cursor,
        }
    }

    pub fn writes(&self) -> Vec<Slot> {
        vec![self.item]
    }

    /// What the choice point keeps for its candidates, given what is live after it.
    pub fn kept(&self, after: &Slots) -> Slots {
        let (written, for_seek) = (self.writes(), self.seek.iter().flat_map(Seek::reads));
        let for_index = self.index.iter().flat_map(|index| {
            read_from_outside(&index.key).into_iter().filter(|slot| *slot != index.candidate)
        });
        let for_rest = after.iter().copied().filter(|slot| !written.contains(slot));
        for_rest.chain(for_seek).chain(for_index).collect()
    }
}

impl Step {
    pub fn into_op(self) -> Option<Op> {
        if let Step::Op(op) = self { Some(op) } else { None }
    }

    /// Whether it may have several outcomes.
    pub fn chooses(&self) -> bool {
        matches!(self, Step::Choose(_) | Step::Or(_) | Step::Repeat(..))
    }

    pub fn blocks(&self) -> Vec<&Vec<Step>> {
        match self {
            Step::Or(branches) => branches.iter().collect(),
            Step::Not(block) | Step::Repeat(_, block) => vec![block],
            Step::Cut(first, second) => vec![first, second],
            Step::Op(_) | Step::Choose(_) | Step::Remember(_) | Step::Next(..) => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Step>> {
        match self {
            Step::Or(branches) => branches.iter_mut().collect(),
            Step::Not(block) | Step::Repeat(_, block) => vec![block],
            Step::Cut(first, second) => vec![first, second],
            Step::Op(_) | Step::Choose(_) | Step::Remember(_) | Step::Next(..) => Vec::new(),
        }
    }

    /// The slots that it may write and later steps may see.
    pub fn writes(&self) -> Vec<Slot> {
        match self {
            Step::Op(op) => op.writes(),
            Step::Choose(choice) => choice.writes(),
            Step::Not(_) => Vec::new(),
            _ => self.blocks().into_iter().flatten().flat_map(Step::writes).collect(),
        }
    }
}
