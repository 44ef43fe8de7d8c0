//! Lowers a guard. Unlike an expression in a pattern, it may read state that changes during the search.

use syn::visit::{self, Visit};
use syn::{Expr, UnOp};

use super::lower::Lowering;
use super::values::is_field_of_variable;
use super::{OpKind, Shape, Term, Use, UserExpr};
use crate::check::Condition;
use crate::syntax::{Role, name_of};

impl Lowering<'_> {
    pub fn condition_of_guard(&mut self, Condition { expr, binds, sighting }: Condition) {
        let (span, expr) = (expr.code.span, self.user(&expr));
        if let Some(sighting) = sighting {
            let scene = [(); 2].map(|()| Term::Constant("None"));
            self.arrive(span, &sighting, "Failing::Guard", scene, Vec::new());
        }
        self.notes.has_guard = true;
        // Its answer can come only from outside the search, and so may differ for each candidate.
        let calls = calls(&expr).filter(|_| !reads_variable(&expr));
        let is_surely_call = matches!(calls, Some(Term::Bool(true)));
        let sample = calls.map(|it| self.compute(span, Term::call("resample", [Term::Mode, it])));
        let sampled = |term: Term| match sample {
            Some(sample) => Term::Given(Box::new([Term::Take(sample), term])),
            None => term,
        };
        let binds = match (binds, sample) {
            (Some(binds), _) => binds,
            // Only the second test can jump, and a call never fails it.
            (None, Some(calls)) if !is_surely_call => {
                let holds = Term::Take(self.compute(span, Term::Owned(expr)));
                self.test(
                    span,
                    Term::Any(vec![Term::Not(Box::new(Term::Take(calls))), holds.clone()]),
                );
                return self.test(span, holds);
            }
            (None, _) => return self.test(span, sampled(Term::Owned(expr))),
        };
        let kept = binds.into_iter().filter(|id| self.outputs.contains(id));
        let kept: Vec<Use> = kept.map(|id| self.use_of(id)).collect();
        let shape = Shape::tuple(kept.iter().map(|it| it.slot));
        self.op(span, OpKind::Unwrap(shape, sampled(Term::Chain(expr, kept))));
    }
}

/// A name that is only spelled like a pattern variable does not count.
fn reads_variable(expr: &UserExpr) -> bool {
    let outside = expr.captures(Role::Other);
    expr.uses
        .iter()
        .any(|it| outside.iter().all(|other| name_of(&other.ident) != name_of(&it.name)))
}

/// Whether it calls something, unless it surely does not. An element may lie behind a user's `Index`.
fn calls(expr: &UserExpr) -> Option<Term> {
    #[derive(Default)]
    struct Calls<'e> {
        is_found: bool,
        has_let: bool,
        fields: Vec<&'e Expr>,
    }
    impl<'e> Visit<'e> for Calls<'e> {
        fn visit_expr(&mut self, expr: &'e Expr) {
            use Expr::{
                Array, Binary, Cast, Group, Let, Lit, Paren, Path, Range, Reference, Tuple, Unary,
            };
            if is_field_of_variable(expr) {
                return self.fields.push(expr);
            }
            self.has_let |= matches!(expr, Let(_));
            self.is_found |= match expr {
                Unary(it) => matches!(it.op, UnOp::Deref(_)),
                Array(_) | Binary(_) | Cast(_) | Group(_) | Let(_) | Lit(_) | Paren(_)
                | Path(_) | Range(_) | Reference(_) | Tuple(_) => false,
                _ => true,
            };
            visit::visit_expr(self, expr);
        }
    }
    let Some(parsed) = &expr.code.parsed else { return Some(Term::Bool(true)) };
    let mut calls = Calls::default();
    calls.visit_expr(parsed);
    // A field may belong to a variable that the condition's own `let` binds.
    if calls.is_found || calls.has_let && !calls.fields.is_empty() {
        return Some(Term::Bool(true));
    }
    let fields = Vec::from_iter(calls.fields.iter().map(|it| Term::CallsDeref(expr.part(it))));
    (!fields.is_empty()).then_some(Term::Any(fields))
}
