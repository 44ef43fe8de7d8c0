//! A plan: steps that read and write slots.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};

use crate::check::LoopId;
use crate::syntax::{Code, FreeName, Role, StructHead, is_same_name};

pub struct Plan {
    pub cfgs: Vec<TokenStream>,
    pub span: Span,
    pub steps: Vec<Step>,
    /// The variables that a result carries.
    pub results: Vec<Use>,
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
    /// The search's own matcher, target and view.
    Root(usize),
    Temporary(usize),
}

pub type Slots = BTreeSet<Slot>;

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
    /// The place of `...` and what it reads. It exists only while its loop is being lowered.
    Next(LoopId, Vec<Slot>),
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
        matcher: Slot,
        view: Term,
        fields: Vec<Option<[Slot; 2]>>,
    },
    /// Type-checked and never run.
    Sketch(Vec<Op>),
    /// A loop that only tests: the ops run with the slot at each of its counts.
    Every(Slot, Vec<Op>),
}

#[derive(Clone)]
pub enum Shape {
    Slot(Slot),
    Tuple(Vec<Shape>),
}

pub struct Choice {
    pub span: Span,
    pub candidates: Term,
    pub seek: Option<Seek>,
    /// Whether a closed pattern bounds the number of candidates.
    pub is_short: bool,
    pub item: Slot,
    /// Opens the same candidates in place of `candidates`, with the first one tested. `extra` then
    /// takes each one's verdict.
    pub tested: Option<Term>,
    /// What comes with each item: a verdict, or what the seek opens.
    pub extra: Option<Slot>,
}

/// Narrows a choice to the candidates that hold a value.
pub struct Seek {
    pub form: Form,
    pub matcher: Slot,
    pub target: Slot,
    pub value: Term,
    /// Functions of [`Term::Candidate`]: whether it fits and, for a split, how it is ordered.
    /// With none, only a look-up narrows the choice, and a test follows as a step.
    pub tests: Vec<Term>,
    /// A function of a split: the next choice's candidates, with the first one tested.
    pub opens: Option<Term>,
}

/// The forms of `LookupPat`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Element,
    Key,
    Split,
    Infix,
}

#[derive(Clone)]
pub enum Term {
    /// A slot's value: moved if this is its last use, else cloned.
    Take(Slot),
    Borrow(Slot),
    /// A path in the runtime's `generated` module, called.
    Call(String, Vec<Term>),
    /// A path in the runtime's `generated` module.
    Constant(&'static str),
    /// A question about the types of the terms, answered at compile time.
    Probe(&'static str, Vec<Term>),
    /// A user's constructor; the first term is the receiver.
    Method(Ident, Vec<Term>),
    Tuple(Vec<Term>),
    Field(Box<Term>, usize),
    Reference(Box<Term>),
    Not(Box<Term>),
    /// A term whose errors belong elsewhere than the step's.
    At(Span, Box<Term>),
    Number(usize),
    Size(usize, Option<usize>),
    /// A variable's name, for messages.
    Name(String),
    /// The search's order and budget.
    Mode,
    /// A closure whose parameter is [`Term::Candidate`], a reference.
    Function(Box<Term>),
    Candidate,
    /// The second term, with [`Term::Sought`] standing for the first, a reference.
    Given(Box<[Term; 2]>),
    Sought,
    /// What the first term holds, or if that is `None`, the second.
    OrElse(Box<[Term; 2]>),
    /// A reference to the expression's value, kept in the slot if there is one.
    Compared(Box<UserExpr>, Option<Slot>),
    /// The expression's value; a variable is cloned, not moved.
    Owned(Box<UserExpr>),
    Predicate(Box<UserExpr>, Box<Term>),
}

#[derive(Clone)]
pub struct UserExpr {
    pub code: Code,
    pub uses: Vec<Use>,
    pub unseen: Vec<Ident>,
    pub unread: Vec<Ident>,
}

#[derive(Clone)]
pub struct Use {
    pub name: Ident,
    pub aliases: Vec<Ident>,
    pub slot: Slot,
    /// Whether some expression in the clause mentions the variable.
    pub mentioned: bool,
}

impl Use {
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        [&self.name].into_iter().chain(&self.aliases)
    }
}

impl UserExpr {
    /// The names that it surely takes from around the macro. `role` is as in `Code::free_names`.
    pub fn captures(&self, role: Role) -> Vec<FreeName> {
        let is_ours =
            |name: &Ident| self.uses.iter().flat_map(Use::names).any(|it| is_same_name(it, name));
        self.code.free_names(role).into_iter().filter(|it| !is_ours(&it.ident)).collect()
    }
}

impl Term {
    pub fn call(path: impl Into<String>, arguments: impl Into<Vec<Term>>) -> Term {
        Term::Call(path.into(), arguments.into())
    }

    pub fn field(self, index: usize) -> Term {
        Term::Field(Box::new(self), index)
    }

    pub fn reference(self) -> Term {
        match self {
            Term::Take(slot) => Term::Borrow(slot),
            other => Term::Reference(Box::new(other)),
        }
    }

    pub fn at(self, span: Span) -> Term {
        Term::At(span, Box::new(self))
    }

    pub fn function(self) -> Term {
        Term::Function(Box::new(self))
    }

    pub fn user_expr(&self) -> Option<&UserExpr> {
        match self {
            Term::Compared(expr, _) | Term::Owned(expr) | Term::Predicate(expr, _) => Some(expr),
            _ => None,
        }
    }

    /// Visits this term and all within it.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Term)) {
        use Term::*;
        visit(self);
        match self {
            Call(_, parts) | Probe(_, parts) | Method(_, parts) | Tuple(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            Given(parts) | OrElse(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Field(it, _)
            | Reference(it)
            | Not(it)
            | At(_, it)
            | Function(it)
            | Predicate(_, it) => it.walk(visit),
            _ => {}
        }
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Term)) {
        use Term::*;
        visit(self);
        match self {
            Call(_, parts) | Probe(_, parts) | Method(_, parts) | Tuple(parts) => {
                parts.iter_mut().for_each(|part| part.walk_mut(visit));
            }
            Given(parts) | OrElse(parts) => parts.iter_mut().for_each(|part| part.walk_mut(visit)),
            Field(it, _)
            | Reference(it)
            | Not(it)
            | At(_, it)
            | Function(it)
            | Predicate(_, it) => {
                it.walk_mut(visit);
            }
            _ => {}
        }
    }

    /// The slots read, as often as they are.
    pub fn reads(&self) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.walk(&mut |term| {
            if let Term::Take(slot) | Term::Borrow(slot) | Term::Compared(_, Some(slot)) = term {
                slots.push(*slot);
            }
            slots.extend(term.user_expr().iter().flat_map(|expr| &expr.uses).map(|it| it.slot));
        });
        slots
    }
}

impl Shape {
    pub fn tuple(slots: impl IntoIterator<Item = Slot>) -> Shape {
        Shape::Tuple(slots.into_iter().map(Shape::Slot).collect())
    }

    fn slots(&self) -> Vec<Slot> {
        match self {
            Shape::Slot(slot) => vec![*slot],
            Shape::Tuple(parts) => parts.iter().flat_map(Shape::slots).collect(),
        }
    }
}

impl Op {
    pub fn reads(&self) -> Vec<Slot> {
        use OpKind::*;
        match &self.kind {
            Let(_, term) | Check(_, term) | Test(term) | Unwrap(_, term) => term.reads(),
            Destructure { matcher, view, .. } => [view.reads(), vec![*matcher]].concat(),
            Sketch(ops) => read_from_outside(ops),
            Every(counter, ops) => [read_from_outside(ops), vec![*counter]].concat(),
        }
    }

    pub fn writes(&self) -> Vec<Slot> {
        use OpKind::*;
        match &self.kind {
            Let(shape, _) | Check(shape, _) | Unwrap(shape, _) => shape.slots(),
            Destructure { fields, .. } => fields.iter().flatten().flatten().copied().collect(),
            Test(_) | Sketch(_) | Every(..) => Vec::new(),
        }
    }

    pub fn can_fail(&self) -> bool {
        !matches!(self.kind, OpKind::Let(..) | OpKind::Check(..) | OpKind::Sketch(_))
    }

    /// Turns what is live after this op into what is live before it.
    pub fn update_live(&self, live: &mut Slots) {
        for slot in self.writes() {
            live.remove(&slot);
        }
        live.extend(self.reads());
    }
}

fn read_from_outside(ops: &[Op]) -> Vec<Slot> {
    let mut live = Slots::new();
    ops.iter().rev().for_each(|op| op.update_live(&mut live));
    live.into_iter().collect()
}

impl Seek {
    /// What must be kept for the seek to go on.
    pub fn reads(&self) -> Vec<Slot> {
        self.tests.iter().chain(&self.opens).chain([&self.value]).flat_map(Term::reads).collect()
    }

    /// Whether it tests candidates itself, and does not only look them up.
    pub fn filters(&self) -> bool {
        !self.tests.is_empty()
    }
}

impl Choice {
    pub fn new(span: Span, candidates: Term, item: Slot) -> Choice {
        Choice { span, candidates, seek: None, is_short: false, item, tested: None, extra: None }
    }

    /// The term that opens the choice point.
    pub fn opening(&self) -> Term {
        let candidates = self.tested.as_ref().unwrap_or(&self.candidates).clone();
        let Some(seek) = &self.seek else { return candidates };
        let cursor = if seek.filters() { "filter_cursor" } else { "look_up_cursor" };
        Term::call(cursor, [Term::Borrow(seek.matcher), Term::Borrow(seek.target), candidates])
    }

    pub fn writes(&self) -> Vec<Slot> {
        [self.item].into_iter().chain(self.extra).collect()
    }

    /// What the choice point keeps for its candidates, given what is live after it.
    pub fn kept(&self, after: &Slots) -> Slots {
        let (written, for_seek) = (self.writes(), self.seek.iter().flat_map(Seek::reads));
        after.iter().copied().filter(|slot| !written.contains(slot)).chain(for_seek).collect()
    }
}

impl Step {
    pub fn blocks(&self) -> Vec<&Vec<Step>> {
        match self {
            Step::Or(branches) => branches.iter().collect(),
            Step::Not(block) | Step::Repeat(_, block) => vec![block],
            Step::Cut(first, second) => vec![first, second],
            Step::Op(_) | Step::Choose(_) | Step::Next(..) => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Step>> {
        match self {
            Step::Or(branches) => branches.iter_mut().collect(),
            Step::Not(block) | Step::Repeat(_, block) => vec![block],
            Step::Cut(first, second) => vec![first, second],
            Step::Op(_) | Step::Choose(_) | Step::Next(..) => Vec::new(),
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
