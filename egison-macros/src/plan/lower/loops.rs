//! Lowers `loop`. The `...` stays where it is written, in the middle of the body.

use proc_macro2::Span;

use super::Lowering;
use crate::check;
use crate::plan::logical::{Loop, LoopStep, Operator, Projection, Size, Target, Value};

impl Lowering {
    pub(super) fn repetition(&mut self, span: Span, it: &check::Loop, input: Target) {
        let (id, [head, next, end]) =
            (self.plan.loops.len(), [(); 3].map(|()| self.plan.supply.target()));
        let range = if let Some(syn::Expr::Range(range)) = it.range.code.bare() {
            Some(range)
        } else {
            None
        };
        let is_fixed = it.times.is_none() && range.is_some_and(|range| range.end.is_some());
        self.loops.insert(it.id, id);
        self.plan.loops.push(Loop {
            span,
            head,
            next,
            end,
            is_fixed,
            is_longest: it.is_longest && !is_fixed,
            first: range.and_then(|range| literal(&range.start)),
            counts: range.filter(|_| is_fixed).and_then(length).map_or(Size::ANY, Size::exactly),
        });

        let begin =
            LoopStep::Begin(self.expr(&it.range), it.times.as_ref().map(|it| self.expr(it)));
        self.push(span, Operator::Loop(id, begin));
        self.project(span, Projection::Enter(id), &[input], &[head]);
        let body = self.block(|this| {
            for step in it.index.map(LoopStep::Index).into_iter().chain([LoopStep::Advance]) {
                this.push(span, Operator::Loop(id, step));
            }
            this.pattern(&it.repeat, head);
        });
        self.push(span, Operator::Repeat(Value::Counter(id), body));
        self.project(span, Projection::Exit(id), &[head], &[end]);
        if let Some(count) = &it.count {
            let number = self.derive(span, Projection::Count(id), &[]);
            self.pattern(count, number);
        }
        self.pattern(&it.end, end);
        self.push(span, Operator::Loop(id, LoopStep::Unwind));
    }

    /// `...`
    pub(super) fn next(&mut self, span: Span, id: check::LoopId, target: Target) {
        let id = self.loops[&id];
        self.project(span, Projection::Continue(id), &[target], &[self.plan.loops[id].next]);
    }
}

fn literal(end: &Option<Box<syn::Expr>>) -> Option<usize> {
    let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) = end.as_deref()? else {
        return None;
    };
    // The number is emitted as a `usize`, which may have only 32 bits.
    number.base10_parse::<u32>().ok().map(|it| it as usize)
}

fn length(range: &syn::ExprRange) -> Option<usize> {
    let is_inclusive = matches!(range.limits, syn::RangeLimits::Closed(_));
    Some((literal(&range.end)? + usize::from(is_inclusive)).saturating_sub(literal(&range.start)?))
}
