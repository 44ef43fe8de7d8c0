//! Binds `$x[i]`, which allocates, only once the tests that follow it have passed.
//!
//! A test that only indexes `x` meanwhile gets a stand-in that has the new value too.

use proc_macro2::Span;
use syn::visit::{self, Visit};

use super::{Op, OpKind, Shape, Slot, SlotSupply, Step, Term, Use, UserExpr};
use crate::syntax::{name_of, unbracketed};

pub fn postpone(steps: &mut Vec<Step>, slots: &mut SlotSupply) {
    steps.iter_mut().flat_map(Step::blocks_mut).for_each(|block| postpone(block, slots));
    for at in (0..steps.len()).rev() {
        let Some((Step::Op(binding), later)) = steps[at..].split_first_mut() else { continue };
        let Some(("bind", [Term::Borrow(variable), index, value @ Term::Take(_)])) = binding.call()
        else {
            continue;
        };
        let (variable, stand_in, reads) = (*variable, slots.fresh(), binding.reads());
        let redirected = |step: &Step| {
            let Step::Op(op) = step else { return None };
            let mut op = op.clone();
            redirect(&mut op, variable, stand_in);
            let is_in_the_way =
                op.reads().contains(&variable) || op.writes().iter().any(|it| reads.contains(it));
            (!is_in_the_way).then_some(op)
        };
        let mut passed = Vec::from_iter(later.iter().map_while(redirected));
        passed.truncate(passed.iter().rposition(Op::can_fail).map_or(0, |last| last + 1));
        let pending = Term::call(
            "deferred",
            [Term::Borrow(variable), index.clone(), value.clone().reference()],
        );
        let is_read = passed.iter().any(|op| op.reads().contains(&stand_in));
        let define = is_read.then(|| standing_in(binding.span, stand_in, pending));
        let (end, binding) = (at + passed.len(), binding.clone());
        steps.splice(at..=end, define.into_iter().chain(passed).chain([binding]).map(Step::Op));
    }
}

/// An expression sees a reference to the stand-in, as it would to the variable.
pub fn standing_in(span: Span, stand_in: Slot, pending: Term) -> Op {
    Op { span, kind: OpKind::Let(Shape::Slot(stand_in), pending.reference()) }
}

/// Only a test is redirected, as nothing that it borrows outlives it.
pub fn redirect(op: &mut Op, variable: Slot, stand_in: Slot) {
    match &mut op.kind {
        OpKind::Every(_, ops) => ops.iter_mut().for_each(|op| redirect(op, variable, stand_in)),
        OpKind::Jumping(_, op) => redirect(op, variable, stand_in),
        OpKind::Test(test) => test.walk_mut(&mut |term| {
            let (Term::Compared(expr, _) | Term::Owned(expr) | Term::Predicate(expr, _)) = term
            else {
                return;
            };
            if let Some(at) =
                expr.uses.iter().position(|it| it.slot == variable && only_indexes(expr, it))
            {
                expr.uses[at].slot = stand_in;
            }
        }),
        _ => {}
    }
}

fn only_indexes(expr: &UserExpr, variable: &Use) -> bool {
    struct Uses(String, bool);
    impl Uses {
        fn is_variable(&self, expr: &syn::Expr) -> bool {
            matches!(expr, syn::Expr::Path(it) if it.path.get_ident().is_some_and(|it| name_of(it) == self.0))
        }
    }
    impl Visit<'_> for Uses {
        fn visit_expr(&mut self, expr: &syn::Expr) {
            match expr {
                syn::Expr::Index(it) if self.is_variable(unbracketed(&it.expr)) => {
                    self.visit_expr(&it.index)
                }
                _ if self.is_variable(expr) => self.1 = false,
                _ => visit::visit_expr(self, expr),
            }
        }
    }
    let Some(parsed) = expr.code.parsed.as_deref().filter(|_| !expr.code.has_macro()) else {
        return false;
    };
    let mut uses = Uses(name_of(&variable.name), true);
    uses.visit_expr(parsed);
    uses.1
}
