//! Lowers a guard. Unlike an expression in a pattern, it may read state that changes during the search.

use syn::Expr;
use syn::visit::{self, Visit};

use super::lower::Lowering;
use super::{OpKind, Shape, Term, Use, UserExpr};
use crate::check::Condition;
use crate::syntax::{Place, Role, name_of};

impl Lowering<'_> {
    pub fn condition_of_guard(&mut self, Condition { expr, binds, sighting }: Condition) {
        let (span, expr) = (expr.code.span, self.user(&expr));
        if let Some(sighting) = sighting {
            let scene = [(); 2].map(|()| Term::Constant("None"));
            self.arrive(span, &sighting, "Failing::Guard", scene, Vec::new());
        }
        let has_call = may_call(&expr);
        self.notes.has_call_in_guard |= has_call;
        // Its answer can come only from outside the search, and so may differ for each candidate.
        let sample = (has_call && !reads_variable(&expr))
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

/// Whether its value may change while the pattern variables do not. A field or an element of anything
/// else may lie behind a user's `Deref` or `Index`.
pub fn may_call(expr: &UserExpr) -> bool {
    struct Calls<'e>(&'e UserExpr, bool);
    impl Visit<'_> for Calls<'_> {
        fn visit_expr(&mut self, expr: &Expr) {
            use Expr::{
                Array, Binary, Cast, Group, Let, Lit, Paren, Path, Range, Reference, Tuple, Unary,
            };
            self.1 |= match Place::of(expr) {
                Some(place) => {
                    !place.projections.is_empty() && self.0.variable(place.variable).is_none()
                }
                None => !matches!(
                    expr,
                    Array(_)
                        | Binary(_)
                        | Cast(_)
                        | Group(_)
                        | Let(_)
                        | Lit(_)
                        | Paren(_)
                        | Path(_)
                        | Range(_)
                        | Reference(_)
                        | Tuple(_)
                        | Unary(_)
                ),
            };
            visit::visit_expr(self, expr);
        }
    }
    let Some(parsed) = &expr.code.parsed else { return true };
    let mut calls = Calls(expr, false);
    calls.visit_expr(parsed);
    calls.1
}
