//! The physical plan: steps that read and write slots, and call the runtime. Emitting follows it to the
//! letter.

pub mod liveness;
mod sharing;
mod term;

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};

pub use super::logical::{Form, Size};
pub use sharing::are_alike;
pub use term::{Term, Use, UserExpr};

use crate::syntax::StructHead;

pub struct Plan {
    pub cfgs: Vec<TokenStream>,
    pub span: Span,
    /// How many parts it takes its target apart into as a tuple, or zero.
    pub parts: usize,
    pub steps: Vec<Step>,
    /// Whether it needs no tree.
    pub is_straight: bool,
    pub has_loop: bool,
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

    /// The last slot that it has given. All later ones are greater.
    pub fn last(&self) -> Slot {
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
    /// Steps that fail as one.
    Group(Vec<Step>),
    /// Fails in a state in which the rest has failed before. The flags are those of the logical memo.
    Memo {
        state: Term,
        is_gap: bool,
        in_order_too: bool,
    },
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
        /// Where it runs ahead of the pattern's tests: what stands for the pointers that it goes through.
        purity: Option<Slot>,
    },
    /// Type-checked and never run.
    Sketch(Vec<Op>),
    /// A loop that only tests: the ops run with the slot at each of its counts.
    ForAll(Slot, Vec<Op>),
    /// If the op fails, the search backjumps past the choice of this number.
    Backjumping(usize, Box<Op>),
    /// Numbers the step before it, which a backjump may pass through or start in.
    Abandonable(usize),
    /// Says where to backjump, if anywhere, when the step before it has no result, and whether that step
    /// is all that is left of its block.
    BackjumpIfEmpty(Term, bool),
}

#[derive(Clone, PartialEq)]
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
    pub index: Option<Index>,
    /// How many [stacks](Term::Stack) it keeps.
    pub stacks: usize,
    /// Whether each candidate gets a copy of the steps that follow.
    pub is_unrolled: bool,
}

/// Lets a choice take its candidates from an index.
pub struct Index {
    /// Its number in the clause.
    pub site: usize,
    /// How many of its key's values are computed, and not known beforehand.
    pub computed: usize,
    /// The probe that gives its candidates' row ids.
    pub rows: Term,
    /// What `key` is given: a candidate, or none.
    pub candidate: Slot,
    /// Adds the known values, and then the candidate's parts, to [`Term::Key`].
    pub key: Vec<Op>,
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
    /// Whether the first candidate is given untested, which spares one evaluation of the value.
    pub gives_first: bool,
    /// Whether the left part may end the splits, so that a scan should not pass any.
    pub is_lenient: Option<Slot>,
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
            Destructure { matcher, view, purity, .. } => {
                view.reads().into_iter().chain([*matcher]).chain(*purity).collect()
            }
            Backjumping(_, op) => op.reads(),
            Abandonable(_) => Vec::new(),
            BackjumpIfEmpty(term, _) => term.reads(),
            Sketch(ops) => read_from_outside(ops),
            ForAll(counter, ops) => [read_from_outside(ops), vec![*counter]].concat(),
        }
    }

    pub fn writes(&self) -> Vec<Slot> {
        use OpKind::*;
        match &self.kind {
            Let(shape, _) | Check(shape, _) | Unwrap(shape, _) => shape.slots(),
            Destructure { fields, .. } => fields.iter().flatten().flatten().copied().collect(),
            Backjumping(_, op) => op.writes(),
            Test(_) | Sketch(_) | ForAll(..) | Abandonable(_) | BackjumpIfEmpty(..) => Vec::new(),
        }
    }

    pub fn can_fail(&self) -> bool {
        use OpKind::*;
        matches!(
            self.kind,
            Test(_) | Unwrap(..) | Destructure { .. } | ForAll(..) | Backjumping(..)
        )
    }

    /// The op without any backjump.
    pub fn plain(&self) -> &Op {
        if let OpKind::Backjumping(_, op) = &self.kind { op } else { self }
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
            index: None,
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
        if seek.gives_first {
            cursor = Term::call("giving_first", [cursor]);
        }
        match seek.is_lenient {
            Some(holds) => Term::call("lenient", [cursor, Term::Take(holds)]),
            None => cursor,
        }
    }

    /// What the choice point keeps for its candidates, given what is live after it.
    pub fn kept(&self, after: &Slots) -> Slots {
        let for_seek = self.seek.iter().flat_map(Seek::reads);
        let for_index = self.index.iter().flat_map(|index| {
            read_from_outside(&index.key).into_iter().filter(|slot| *slot != index.candidate)
        });
        let for_rest = after.iter().copied().filter(|slot| *slot != self.item);
        for_rest.chain(for_seek).chain(for_index).collect()
    }
}

impl Step {
    pub fn into_op(self) -> Option<Op> {
        if let Step::Op(op) = self { Some(op) } else { None }
    }

    pub fn blocks(&self) -> &[Vec<Step>] {
        match self {
            Step::Or(branches) => branches,
            Step::Not(it) | Step::Repeat(_, it) | Step::Group(it) => std::slice::from_ref(it),
            Step::Op(_) | Step::Choose(_) | Step::Memo { .. } => &[],
        }
    }

    pub fn blocks_mut(&mut self) -> &mut [Vec<Step>] {
        match self {
            Step::Or(branches) => branches,
            Step::Not(it) | Step::Repeat(_, it) | Step::Group(it) => std::slice::from_mut(it),
            Step::Op(_) | Step::Choose(_) | Step::Memo { .. } => &mut [],
        }
    }

    /// The slots that it may write and later steps may see.
    pub fn writes(&self) -> Vec<Slot> {
        match self {
            Step::Op(op) => op.writes(),
            Step::Choose(choice) => vec![choice.item],
            Step::Not(_) => Vec::new(),
            _ => self.blocks().iter().flatten().flat_map(Step::writes).collect(),
        }
    }
}
