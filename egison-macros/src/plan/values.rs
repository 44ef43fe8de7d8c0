//! What the planner can tell of a value pattern from its spelling.

use super::lower::Lowering;
use super::{Term, UserExpr};
use crate::check::{Expr, Kind, Node, VariableId};
use crate::syntax::{Place, Role};

pub fn unsliced(pattern: &Node) -> &Node {
    if let Kind::Slice(_, inner) = &pattern.kind { unsliced(inner) } else { pattern }
}

/// The value that `pattern` tests before it does anything but bind variables that the value lacks.
pub fn leading_value(pattern: &Node) -> Option<&Expr> {
    match &pattern.kind {
        Kind::Value(value) => Some(value),
        Kind::Traced(it, inner) if it.is_beside_join => leading_value(inner),
        Kind::And(parts) => {
            let bound = leading_variables(parts);
            leading_value(parts.get(bound.len())?)
                .filter(|it| !it.uses.iter().any(|id| bound.contains(id)))
        }
        _ => None,
    }
}

/// The variables that the first of an `&`'s parts bind.
pub fn leading_variables(parts: &[Node]) -> Vec<VariableId> {
    let variable = |part: &Node| match &part.kind {
        Kind::Bind(place) if place.indices.is_empty() => Some(place.variable),
        _ => None,
    };
    parts.iter().map_while(variable).collect()
}

pub fn take_leading_value(pattern: &mut Node) -> Option<Expr> {
    let value = leading_value(pattern)?.clone();
    if let Kind::And(parts) = &mut pattern.kind {
        let first = leading_variables(parts).len();
        return take_leading_value(&mut parts[first]);
    }
    pattern.kind = Kind::Wild;
    Some(value)
}

/// Whether `value` may be evaluated before `left` is matched: it reads nothing that `left` binds,
/// and either `left` always matches or it is at hand.
pub fn can_precede(value: &Expr, left: &Node) -> bool {
    let affects = |node: &Node| match &node.kind {
        Kind::Bind(place) | Kind::Let(place, ..) => value.uses.contains(&place.variable),
        Kind::Next(_) => !value.uses.is_empty(),
        _ => false,
    };
    !left.contains(&affects) && (always_matches(left) || value.code.bare().is_some_and(is_at_hand))
}

pub fn always_matches(pattern: &Node) -> bool {
    matches!(pattern.kind, Kind::Wild | Kind::Bind(_) | Kind::Aside(_))
}

/// Whether it may match its target in several ways, or leaves that target to another pattern.
pub fn may_choose(pattern: &Node) -> bool {
    use Kind::{Anywhere, Aside, Cons, Constructor, Join, Loop, Next, Or};
    pattern.contains(&|node| {
        matches!(
            node.kind,
            Cons(..)
                | Join(..)
                | Or(..)
                | Anywhere(_)
                | Constructor(..)
                | Loop(_)
                | Next(_)
                | Aside(_)
        )
    })
}

/// Whether evaluating it again costs nothing.
pub fn is_inert(value: &Expr) -> bool {
    value.code.bare().is_some_and(names_a_place)
}

pub fn names_a_place(expr: &syn::Expr) -> bool {
    match expr {
        syn::Expr::Field(it) => names_a_place(&it.base),
        _ => is_name_or_literal(expr),
    }
}

/// Whether it may be evaluated ahead of any test. A field may not, as it may lie behind a user's `Deref`.
pub fn is_name_or_literal(expr: &syn::Expr) -> bool {
    matches!(expr, syn::Expr::Lit(_) | syn::Expr::Path(_))
}

/// Whether it may be evaluated ahead of any test, unless [`Lowering::calls_deref`] holds.
pub fn is_at_hand(expr: &syn::Expr) -> bool {
    is_name_or_literal(expr) || names_a_place(expr) && is_field_of_variable(expr)
}

/// Whether it has only fields and `*`, on a name that is spelled as a variable. No closure captures a
/// static, so [`Term::CallsDeref`] cannot tell for that.
pub fn is_field_of_variable(expr: &syn::Expr) -> bool {
    Place::of(expr).is_some_and(|place| {
        !place.projections.is_empty()
            && place.indices().next().is_none()
            && !place.variable.to_string().starts_with(char::is_uppercase)
    })
}

impl Lowering<'_> {
    /// For a value that is at hand and may call a `Deref`: whether it does.
    pub fn calls_deref(&self, value: &Expr) -> Option<Term> {
        let is_field = value.code.bare().is_some_and(is_field_of_variable);
        is_field.then(|| Term::CallsDeref(self.user(value)))
    }
}

/// Whether an inert expression may stand in a second closure. Under `move` that would take a copy
/// of any Rust variable in it.
pub fn can_be_repeated(expr: &UserExpr, moves: bool) -> bool {
    !moves || expr.captures(Role::Other).is_empty()
}

/// Whether it may be a collection of more than a few elements.
pub fn may_be_large(value: &Expr) -> bool {
    use syn::Expr::{Array, Binary, Cast, Lit, Struct, Tuple};
    !matches!(
        value.code.bare(),
        Some(Array(_) | Binary(_) | Cast(_) | Lit(_) | Struct(_) | Tuple(_))
    )
}

/// A reference to the matcher that compares `value`, given one to the target's matcher.
pub fn value_matcher(value: &Expr, matcher: Term) -> Term {
    let Some(length) = tuple_length(value) else { return matcher };
    let parts = Term::Tuple(vec![Term::Constant("Eql"); length]);
    Term::Probe("ByParts", vec![matcher, parts]).reference()
}

pub fn tuple_length(value: &Expr) -> Option<usize> {
    let syn::Expr::Tuple(tuple) = value.code.bare()? else { return None };
    Some(tuple.elems.len()).filter(|length| (2..=8).contains(length))
}
