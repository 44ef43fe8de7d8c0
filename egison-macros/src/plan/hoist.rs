//! Computes a value once per choice point, where it does not depend on the candidate.
//!
//! The value goes into a cell at the first candidate that needs it, so it is never computed where
//! plain matching would not compute it. Arithmetic without calls is left to the optimiser.

use std::rc::Rc;

use syn::visit::{self, Visit};
use syn::{Expr, UnOp};

use super::{Op, OpKind, Shape, Slot, SlotSupply, Slots, Step, Term, UserExpr};
use crate::syntax::unbracketed;

pub fn memoize(steps: &mut Vec<Step>, slots: &mut SlotSupply, moves: bool) {
    for at in (0..steps.len()).rev() {
        for block in steps[at].blocks_mut() {
            memoize(block, slots, moves);
        }
        let Some((Step::Choose(choice), later)) = steps[at..].split_first_mut() else { continue };
        // One expression can stand in several terms: in a choice's opening and then in its test.
        let mut cells: Vec<(Rc<Expr>, Slot)> = Vec::new();
        let mut assign = |term: &mut Term, varying: &Slots| {
            term.walk_mut(&mut |term| {
                if let Term::Compared(expr, cell) = term
                    && let Some(parsed) = &expr.code.parsed
                    && expr.uses.iter().all(|it| !varying.contains(&it.slot))
                    && has_call(parsed)
                    && can_be_kept(expr, moves)
                {
                    let known = cells.iter().find(|(other, _)| Rc::ptr_eq(other, parsed));
                    let known = known.map(|(_, slot)| *slot);
                    let slot = *cell.insert(known.unwrap_or_else(|| slots.fresh()));
                    cells.extend(known.is_none().then(|| (Rc::clone(parsed), slot)));
                }
            });
        };
        let mut varying = Slots::from_iter(choice.writes());
        assign(&mut choice.candidates, &varying);
        choice.seek.iter_mut().for_each(|seek| assign(&mut seek.value, &varying));
        for step in later {
            let Step::Op(op) = step else { break };
            let kind = match &mut op.kind {
                OpKind::Jumping(_, inner) => &mut inner.kind,
                kind => kind,
            };
            if let OpKind::Test(term) = kind {
                assign(term, &varying);
            }
            varying.extend(op.writes());
        }
        let span = choice.span;
        let open = |(_, slot): (Rc<Expr>, Slot)| {
            Step::Op(Op { span, kind: OpKind::Let(Shape::Slot(slot), Term::call("memo", [])) })
        };
        steps.splice(at..at, cells.into_iter().map(open));
    }
}

/// Whether the expression's value may be kept beyond the closure call that computes it.
pub fn can_be_kept(expr: &UserExpr, moves: bool) -> bool {
    expr.code.bare().is_some_and(|parsed| Borrows { expr, moves }.result_is_detached(parsed))
}

fn has_call(expr: &Expr) -> bool {
    struct Calls(bool);
    impl Visit<'_> for Calls {
        fn visit_expr(&mut self, expr: &Expr) {
            self.0 |= matches!(expr, Expr::Call(_) | Expr::MethodCall(_) | Expr::Macro(_));
            visit::visit_expr(self, expr);
        }
    }
    let mut calls = Calls(false);
    calls.visit_expr(expr);
    calls.0
}

/// A kept value outlives the closure call that made it, so it must not borrow from that call's
/// temporaries. Types are unknown here, so only shapes that cannot do so qualify. A method call
/// can, as in `x.to_lowercase().trim()`.
struct Borrows<'e> {
    expr: &'e UserExpr,
    moves: bool,
}

impl Borrows<'_> {
    fn result_is_detached(&self, expr: &Expr) -> bool {
        match unbracketed(expr) {
            Expr::Call(call) => call.args.iter().all(|it| self.argument_is_detached(it)),
            Expr::Tuple(tuple) => tuple.elems.iter().all(|it| self.argument_is_detached(it)),
            Expr::Array(array) => array.elems.iter().all(|it| self.argument_is_detached(it)),
            Expr::Macro(call) => call.mac.path.is_ident("format"),
            Expr::Block(it) => {
                matches!(it.block.stmts.last(), Some(syn::Stmt::Expr(last, None)) if is_arithmetic(last))
            }
            other => is_arithmetic(other),
        }
    }

    fn argument_is_detached(&self, argument: &Expr) -> bool {
        match unbracketed(argument) {
            Expr::Lit(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) => true,
            // In a pattern, an indexed variable is a reference into the environment.
            Expr::Path(path) => !self.slots(path).any(|it| matches!(it, Slot::Indexed(_))),
            Expr::Reference(it) => {
                !self.moves
                    && matches!(&*it.expr, Expr::Path(path) if self.slots(path).next().is_none())
            }
            other => self.result_is_detached(other),
        }
    }

    /// The pattern variables that `path` may name.
    fn slots(&self, path: &syn::ExprPath) -> impl Iterator<Item = Slot> {
        self.expr.uses.iter().filter(|it| path.path.is_ident(&it.name)).map(|it| it.slot)
    }
}

fn is_arithmetic(expr: &Expr) -> bool {
    match unbracketed(expr) {
        Expr::Binary(_) => true,
        Expr::Unary(unary) => !matches!(unary.op, UnOp::Deref(_)),
        Expr::Cast(cast) => matches!(*cast.ty, syn::Type::Path(_)),
        _ => false,
    }
}
