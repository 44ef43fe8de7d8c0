//! The user's expressions within a clause.

use proc_macro2::{Ident, Span};
use syn::visit::{self, Visit};

use super::walk::{Checker, Scope};
use super::{Expr, VariableId};
use crate::syntax::{Code, Role, name_of, std_macro_arguments};

impl Checker<'_> {
    /// An expression in a pattern or a guard.
    pub fn expression(&mut self, code: &Code, scope: &Scope) -> Expr {
        let mut escapes = Escapes::default();
        if let Some(parsed) = &code.parsed {
            escapes.visit_expr(parsed);
        }
        for (span, what) in escapes.found {
            self.fail(
                span,
                format!("{what} cannot leave a pattern or a guard; use it before the match"),
            );
        }
        self.body(code, scope)
    }

    pub fn body(&mut self, code: &Code, scope: &Scope) -> Expr {
        for name in code.free_names(Role::Other).into_iter().filter(|it| it.role != Role::Called) {
            if let Some(reason) = self.variables.why_hidden(scope.frame, &name.ident) {
                self.fail(name.ident.span(), format!("`{}` {reason}", name.ident));
            }
        }
        let (mentions, in_scope) = (code.mentions(), self.variables.in_scope(scope.frame));
        let all = &mut self.variables.all;
        let is_mentioned = |name: &Ident| mentions.contains(&name_of(name));
        let (uses, mut others): (Vec<VariableId>, Vec<VariableId>) =
            in_scope.into_iter().partition(|id| is_mentioned(&all[*id].name));
        uses.iter().for_each(|id| all[*id].used = true);
        if !code.has_macro() {
            others.clear();
        }
        let unread = others.iter().flat_map(|id| all[*id].names()).cloned().collect();
        let is_unseen = |binder: &&Ident| {
            scope.frame == 0 && is_mentioned(binder) && self.variables.resolve(0, binder).is_none()
        };
        let unseen = self.binders.iter().filter(is_unseen).cloned().collect();
        Expr { code: code.clone(), uses, unseen, unread }
    }

    pub fn expressions(&mut self, codes: &[Code], scope: &Scope) -> Vec<Expr> {
        codes.iter().map(|code| self.expression(code, scope)).collect()
    }
}

/// Finds control flow that would leave the expression, for a clear message. What hides in other
/// macros than std's is rejected by rustc.
#[derive(Default)]
struct Escapes {
    found: Vec<(Span, &'static str)>,
    /// The expression's own loops around this point.
    loops: usize,
}

impl Visit<'_> for Escapes {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        use syn::Expr::{Async, Break, Closure, Continue, ForLoop, Loop, Return, Try, While};
        match expr {
            Closure(_) | Async(_) => {}
            Try(it) => self.found.push((it.question_token.span, "`?`")),
            Return(it) => self.found.push((it.return_token.span, "`return`")),
            Break(it) if self.loops == 0 && it.label.is_none() => {
                self.found.push((it.break_token.span, "`break`"))
            }
            Continue(it) if self.loops == 0 => {
                self.found.push((it.continue_token.span, "`continue`"))
            }
            ForLoop(_) | Loop(_) | While(_) => {
                self.loops += 1;
                visit::visit_expr(self, expr);
                self.loops -= 1;
            }
            _ => visit::visit_expr(self, expr),
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        std_macro_arguments(call).0.iter().for_each(|argument| self.visit_expr(argument));
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}
