//! The pattern forms that the guide lists, and which of them a case has.

use std::collections::BTreeSet;

use crate::language::{Case, Clause, Condition, Expr, Pat};
use crate::render::{is_literal, is_spelled_with_at};

macro_rules! forms {
    ($($form:ident = $spelling:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Form { $($form,)* }

        impl Form {
            pub const ALL: &[Form] = &[$(Form::$form),*];

            pub fn spelling(self) -> &'static str {
                match self { $(Form::$form => $spelling,)* }
            }
        }
    };
}

forms! {
    Wildcard = "_",
    Variable = "$x",
    Value = "#v",
    Literal = "2",
    Constant = "LIMIT",
    Range = "1..=5",
    Predicate = "?f",
    Applied = "?f -> p",
    Nil = "[]",
    Cons = "p : q",
    Join = "p ++ q",
    Slice = "[p, ..]",
    Tuple = "(p, q)",
    And = "p & q",
    At = "$x @ p",
    Or = "p | q",
    Not = "!p",
    Subterm = "**p",
    Struct = "Some(p)",
    Constructor = "upair(p, q)",
    Function = "twin!(p, q)",
    As = "p as M",
    Let = "let",
    Later = "later",
    Seq = "seq",
    Forall = "forall",
    Indexed = "$x[i]",
    Loop = "loop",
    Guard = "if a < b",
    GuardWithCall = "if f(a)",
}

/// The forms that all its clauses have, since the library does not say in which clause a plan acted.
pub fn of(case: &Case) -> BTreeSet<Form> {
    case.clauses.iter().map(of_clause).reduce(|a, b| &a & &b).unwrap_or_default()
}

fn of_clause(clause: &Clause) -> BTreeSet<Form> {
    let guard = |it: &Condition| if has_call(it) { Form::GuardWithCall } else { Form::Guard };
    let mut forms = BTreeSet::from_iter(clause.guard.iter().map(guard));
    collect(&clause.pattern, &mut forms);
    forms
}

fn has_call(condition: &Condition) -> bool {
    let is_plain = |it: &Expr| matches!(it, Expr::Int(_) | Expr::Referent(_) | Expr::Plus(_, _, 0));
    !matches!(condition, Condition::AtMost(a, b) | Condition::Equal(a, b) if is_plain(a) && is_plain(b))
}

fn collect(pattern: &Pat, forms: &mut BTreeSet<Form>) {
    let (form, parts): (Form, Vec<&Pat>) = match pattern {
        Pat::Aside | Pat::Next => return,
        Pat::Whole(inner) => return collect(inner, forms),
        Pat::Wild => (Form::Wildcard, vec![]),
        Pat::Bind(_) => (Form::Variable, vec![]),
        Pat::BindAt(_) => (Form::Indexed, vec![]),
        Pat::Value(value) if is_literal(value) => (Form::Literal, vec![]),
        Pat::Value(_) => (Form::Value, vec![]),
        Pat::One => (Form::Constant, vec![]),
        Pat::Range(..) | Pat::Between(_) => (Form::Range, vec![]),
        Pat::Below(_) => (Form::Predicate, vec![]),
        Pat::Successor(inner) | Pat::Computed(_, inner) => (Form::Applied, vec![inner]),
        Pat::Nil => (Form::Nil, vec![]),
        Pat::Cons(both) => (Form::Cons, both.iter().collect()),
        Pat::Join(both) => (Form::Join, both.iter().collect()),
        Pat::Slice(items) => (Form::Slice, items.iter().flatten().collect()),
        Pat::Tuple(parts) => (Form::Tuple, parts.iter().collect()),
        Pat::And(both) if is_spelled_with_at(both) => (Form::At, both.iter().collect()),
        Pat::And(both) => (Form::And, both.iter().collect()),
        Pat::Or(both) => (Form::Or, both.iter().collect()),
        Pat::Not(inner) => (Form::Not, vec![inner]),
        Pat::Subterm(inner) => (Form::Subterm, vec![inner]),
        Pat::Optional(inner) => (Form::Struct, inner.as_deref().into_iter().collect()),
        Pat::Record(both) | Pat::Tree(both) => (Form::Struct, both.iter().collect()),
        Pat::Upair(both) => (Form::Constructor, both.iter().collect()),
        Pat::Twin(_, both) => (Form::Function, both.iter().collect()),
        Pat::As(inner, _) => (Form::As, vec![inner]),
        Pat::Let(_, _, inner) => (Form::Let, vec![inner]),
        Pat::Later(inner) => (Form::Later, vec![inner]),
        Pat::Seq(both) => (Form::Seq, both.iter().collect()),
        Pat::Forall(both) => (Form::Forall, both.iter().collect()),
        Pat::Loop(it) => (Form::Loop, vec![&it.count, &it.repeat, &it.end]),
    };
    forms.insert(form);
    parts.into_iter().for_each(|part| collect(part, forms));
}
