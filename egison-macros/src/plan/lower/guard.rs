//! Lowers a guard's conditions.

use syn::BinOp;

use super::Lowering;
use crate::check::Condition;
use crate::plan::logical::{Equal, Event, Filter, Operand, Operator};

impl Lowering {
    pub(super) fn guard(&mut self, Condition { expr, binds, sighting }: &Condition) {
        let (span, condition) = (expr.code.span, self.expr(expr).guarding());
        if let Some(sighting) = sighting {
            self.push(span, Operator::Trace(Event::Guard(self.scene(sighting))));
        }
        let filter = match (binds, expr.code.bare()) {
            (Some(binds), _) => {
                let kept = binds.iter().copied().filter(|id| self.plan.results.contains(id));
                Filter::Chain(Box::new(condition), kept.collect())
            }
            (None, Some(syn::Expr::Binary(it))) if matches!(it.op, BinOp::Eq(_)) => {
                let operands =
                    [&it.left, &it.right].map(|side| Operand::Expr(condition.part(side)));
                let condition = Some(condition);
                Filter::Equal(Box::new(Equal {
                    operands,
                    condition,
                    key: None,
                    is_reported: false,
                }))
            }
            _ => Filter::Condition(Box::new(condition)),
        };
        self.push(span, filter);
    }
}
