//! The expressions in a plan's steps.

use proc_macro2::{Ident, Span};

use super::{Op, Slot, read_from_outside};
use crate::plan::logical;

pub type UserExpr = logical::Expr<Slot>;
pub type Use = logical::Use<Slot>;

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
    /// The adapter for a target and its matcher at a collection pattern, by the probe of this name.
    TakingApart(&'static str, Box<Term>),
    /// The adapter that makes a matcher fit a target, given their types and the length of a tuple pattern.
    Fitting(Box<Term>, usize),
    /// A matcher's comparison of a target, or with `true` of a view, with a value: the function's name, and
    /// references to those three. More arguments may follow.
    Comparison(&'static str, bool, Vec<Term>),
    /// A user's constructor; the first term is the receiver.
    Method(Ident, Vec<Term>),
    Tuple(Vec<Term>),
    Array(Vec<Term>),
    /// Whether any of the terms holds, or all.
    Any(Vec<Term>),
    All(Vec<Term>),
    /// An `Option` of these slots' values after the ops, if those pass. What they write is their own.
    Passing(Vec<Op>, Vec<Slot>),
    Bool(bool),
    Field(Box<Term>, usize),
    Reference(Box<Term>),
    Deref(Box<Term>),
    Not(Box<Term>),
    /// Rust's `==`.
    Equal(Box<[Term; 2]>),
    /// A term whose errors belong elsewhere than the step's.
    At(Span, Box<Term>),
    Number(usize),
    Size(logical::Size),
    /// A variable's name, for messages.
    Name(String),
    Text(String),
    /// Where a failed assertion's pattern reports.
    Trace,
    /// The search's order and budget.
    Mode,
    /// One of the stacks of the choice before.
    Stack(usize),
    /// The key that an index's closure sums up.
    Key,
    /// A bare `0`. rustc infers its type last, and by that picks among a trait's impls.
    Selector,
    /// A closure whose parameter is [`Term::Candidate`], a reference.
    Function(Box<Term>),
    Candidate,
    /// The second term, with [`Term::Sought`] standing for the first, a reference.
    Given(Box<[Term; 2]>),
    /// The same, where the first is a place. No `&` is written, which a `static mut` would be warned of.
    Borrowing(Box<[Term; 2]>),
    Sought,
    /// What the first term holds, or if that is `None`, the second.
    OrElse(Box<[Term; 2]>),
    /// A reference to the expression's value.
    Compared(Box<UserExpr>),
    /// The expression's value; a variable is cloned, not moved.
    Owned(Box<UserExpr>),
    /// The expression as it is, which may be a place.
    Written(Box<UserExpr>),
    /// A reference to a place in a pattern variable, which may be packed. With `true` it is read ahead of
    /// the pattern's tests, and so not at all if that would run a user's `Deref`.
    Read(Box<UserExpr>, bool),
    /// Whether reading a field of a variable calls a `Deref`. The place is never evaluated.
    CallsDeref(Box<UserExpr>),
    /// The type that a reference points to. The term is never evaluated.
    Pointee(Box<Term>),
    Predicate(Box<UserExpr>, Box<Term>),
    /// As a predicate, with a result of any type.
    Applied(Box<UserExpr>, Box<Term>),
    /// Conditions with a `let` among them. It gives an `Option` of these variables.
    Chain(Box<UserExpr>, Vec<Use>),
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

    /// Whether the ops pass.
    pub fn passes(ops: Vec<Op>) -> Term {
        Term::call("is_found", [Term::Passing(ops, Vec::new())])
    }

    pub fn function(self) -> Term {
        Term::Function(Box::new(self))
    }

    pub fn user_expr(&self) -> Option<&UserExpr> {
        match self {
            Term::Compared(expr)
            | Term::Owned(expr)
            | Term::Written(expr)
            | Term::Read(expr, _)
            | Term::CallsDeref(expr)
            | Term::Predicate(expr, _)
            | Term::Applied(expr, _)
            | Term::Chain(expr, _) => Some(expr),
            _ => None,
        }
    }

    /// Visits this term and all within it.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Term)) {
        use Term::*;
        visit(self);
        match self {
            Call(_, parts)
            | Probe(_, parts)
            | Comparison(_, _, parts)
            | Method(_, parts)
            | Tuple(parts)
            | Array(parts)
            | Any(parts)
            | All(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            Given(parts) | Borrowing(parts) | OrElse(parts) | Equal(parts) => {
                parts.iter().for_each(|part| part.walk(visit))
            }
            Field(it, _)
            | Reference(it)
            | Deref(it)
            | Pointee(it)
            | Not(it)
            | At(_, it)
            | Function(it)
            | TakingApart(_, it)
            | Fitting(it, _)
            | Applied(_, it)
            | Predicate(_, it) => it.walk(visit),
            _ => {}
        }
    }

    /// The slots read, as often as they are.
    pub fn reads(&self) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.walk(&mut |term| {
            if let Term::Take(slot) | Term::Borrow(slot) = term {
                slots.push(*slot);
            }
            if let Term::Passing(ops, _) = term {
                slots.extend(read_from_outside(ops));
            }
            slots.extend(term.user_expr().into_iter().flat_map(UserExpr::reads));
        });
        slots
    }
}
