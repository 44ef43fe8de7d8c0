//! Lowers a guard. Unlike an expression in a pattern, it may read state that changes during the search.

use syn::visit::{self, Visit};
use syn::{Expr, UnOp};

use super::lower::Lowering;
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
        let sample = (may_call(&expr) && !reads_variable(&expr))
            .then(|| self.compute(span, Term::call("resample", [Term::Mode])));
        let sampled = |term: Term| match sample {
            Some(sample) => Term::Given(Box::new([Term::Take(sample), term])),
            None => term,
        };
        let Some(binds) = binds else { return self.test(span, sampled(Term::Owned(expr))) };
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

/// A field or an element may lie behind a user's `Deref` or `Index`, and so counts as a call.
fn may_call(expr: &UserExpr) -> bool {
    struct Calls(bool);
    impl Visit<'_> for Calls {
        fn visit_expr(&mut self, expr: &Expr) {
            use Expr::{
                Array, Binary, Cast, Group, Let, Lit, Paren, Path, Range, Reference, Tuple, Unary,
            };
            self.0 |= match expr {
                Unary(it) => matches!(it.op, UnOp::Deref(_)),
                Array(_) | Binary(_) | Cast(_) | Group(_) | Let(_) | Lit(_) | Paren(_)
                | Path(_) | Range(_) | Reference(_) | Tuple(_) => false,
                _ => true,
            };
            visit::visit_expr(self, expr);
        }
    }
    let Some(parsed) = &expr.code.parsed else { return true };
    let mut calls = Calls(false);
    calls.visit_expr(parsed);
    calls.0
}
