//! The expressions in a plan's steps.

use proc_macro2::{Ident, Span};

use super::{Op, Slot, read_from_outside};
use crate::syntax::{Code, FreeName, Place, Projection, Role, is_same_name, name_of, unbracketed};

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
    /// The way to take apart the target of a pair with its matcher, by the probe of this name.
    TakingApart(&'static str, Box<Term>),
    /// The way in which a matcher fits a target, given their types and the length of a tuple pattern.
    Fitting(Box<Term>, usize),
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
    Size(usize, Option<usize>),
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
    /// A bare `0`, whose type rustc picks by what hashes.
    Way,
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
    /// A reference to the expression's value, kept in the slot if there is one.
    Compared(Box<UserExpr>, Option<Slot>),
    /// The expression's value; a variable is cloned, not moved.
    Owned(Box<UserExpr>),
    /// The expression as it is, which may be a place.
    Written(Box<UserExpr>),
    /// A reference to a place in a pattern variable, which may be packed. With `true` it is read ahead of
    /// the pattern's tests, and so not at all if that would run a user's `Deref`.
    Read(Box<UserExpr>, bool),
    /// Whether the way to a field of a variable calls a `Deref`. The place is never evaluated.
    CallsDeref(Box<UserExpr>),
    /// The type that a reference points to. The term is never evaluated.
    Pointee(Box<Term>),
    Predicate(Box<UserExpr>, Box<Term>),
    /// As a predicate, with a result of any type.
    Applied(Box<UserExpr>, Box<Term>),
    /// Conditions with a `let` among them. It gives an `Option` of these variables.
    Chain(Box<UserExpr>, Vec<Use>),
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
    pub is_mutable: bool,
}

impl Use {
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        [&self.name].into_iter().chain(&self.aliases)
    }
}

impl UserExpr {
    /// One of its sub-expressions.
    pub fn part(&self, expr: &syn::Expr) -> Box<UserExpr> {
        let code = Code::of(expr);
        let mentions = code.mentions();
        let is_used = |it: &&Use| mentions.contains(&name_of(&it.name));
        let uses = self.uses.iter().filter(is_used).cloned().collect();
        Box::new(UserExpr { code, uses, ..self.clone() })
    }

    /// The pattern variable that `name` surely stands for. `uses` go by spelling, and hygiene may pick another.
    pub fn variable(&self, name: &Ident) -> Option<&Use> {
        let last = self.uses.iter().rfind(|it| name_of(&it.name) == name_of(name))?;
        last.names().any(|it| is_same_name(it, name)).then_some(last)
    }

    /// The expression without any `&` before it, if that is a place in a pattern variable that may be evaluated
    /// again. Also whether it has only fields, after any `*` on the variable, and so may be evaluated early.
    pub fn place(&self) -> Option<(Box<UserExpr>, bool)> {
        let mut expr = self.code.bare()?;
        while let syn::Expr::Reference(reference) = expr
            && reference.mutability.is_none()
        {
            expr = unbracketed(&reference.expr);
        }
        let (place, mut part) = (Place::of(expr)?, self.part(expr));
        let variable = self.variable(place.variable)?;
        let mut projections =
            place.projections.iter().skip_while(|it| matches!(it, Projection::Deref));
        let is_fields_only = projections.all(|it| matches!(it, Projection::Field(_)));
        if is_fields_only {
            part.uses = vec![variable.clone()];
        }
        place.indices().all(is_arithmetic).then_some((part, is_fields_only))
    }

    /// The names that it surely takes from around the macro. `role` is as in `Code::free_names`.
    pub fn captures(&self, role: Role) -> Vec<FreeName> {
        let is_ours =
            |name: &Ident| self.uses.iter().flat_map(Use::names).any(|it| is_same_name(it, name));
        self.code.free_names(role).into_iter().filter(|it| !is_ours(&it.ident)).collect()
    }
}

/// Whether it is made of numbers, names, fields and operators, as an array's index may be.
fn is_arithmetic(expr: &syn::Expr) -> bool {
    match unbracketed(expr) {
        syn::Expr::Lit(it) => matches!(it.lit, syn::Lit::Int(_)),
        syn::Expr::Path(_) => true,
        syn::Expr::Field(it) => is_arithmetic(&it.base),
        syn::Expr::Unary(it) => is_arithmetic(&it.expr),
        syn::Expr::Cast(it) => is_arithmetic(&it.expr),
        syn::Expr::Binary(it) => is_arithmetic(&it.left) && is_arithmetic(&it.right),
        _ => false,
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

    /// Whether the ops pass.
    pub fn passes(ops: Vec<Op>) -> Term {
        Term::call("is_found", [Term::Passing(ops, Vec::new())])
    }

    /// The term within any `At`s.
    pub fn bare(&self) -> &Term {
        if let Term::At(_, inner) = self { inner.bare() } else { self }
    }

    pub fn function(self) -> Term {
        Term::Function(Box::new(self))
    }

    pub fn user_expr(&self) -> Option<&UserExpr> {
        match self {
            Term::Compared(expr, _)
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

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Term)) {
        use Term::*;
        visit(self);
        match self {
            Call(_, parts)
            | Probe(_, parts)
            | Method(_, parts)
            | Tuple(parts)
            | Array(parts)
            | Any(parts)
            | All(parts) => {
                parts.iter_mut().for_each(|part| part.walk_mut(visit));
            }
            Given(parts) | Borrowing(parts) | OrElse(parts) | Equal(parts) => {
                parts.iter_mut().for_each(|part| part.walk_mut(visit))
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
            if let Term::Passing(ops, _) = term {
                slots.extend(read_from_outside(ops));
            }
            slots.extend(term.user_expr().iter().flat_map(|expr| &expr.uses).map(|it| it.slot));
        });
        slots
    }
}
