//! The user's expressions within a clause.

use proc_macro2::{Ident, Span};
use syn::visit::{self, Visit};

use super::Expr;
use super::walk::{Checker, Scope};
use crate::syntax::{Code, name_of};

impl Checker<'_> {
    /// An expression in a pattern or a guard.
    pub fn expression(&mut self, code: &Code, scope: &Scope) -> Expr {
        let mut escapes = Escapes(Vec::new());
        if let Some(parsed) = &code.parsed {
            escapes.visit_expr(parsed);
        }
        for (span, what) in escapes.0 {
            self.fail(
                span,
                format!("{what} cannot leave a pattern or a guard; use it before the match"),
            );
        }
        self.body(code, scope)
    }

    pub fn body(&mut self, code: &Code, scope: &Scope) -> Expr {
        for name in code.free_names() {
            if let Some(reason) = self.variables.why_hidden(scope.frame, &name_of(&name)) {
                self.fail(name.span(), format!("`{name}` {reason}"));
            }
        }
        let mentions = code.mentions();
        let resolve = |name: &String| self.variables.resolve(scope.frame, name);
        let uses: Vec<usize> = mentions.iter().filter_map(resolve).collect();
        for id in &uses {
            self.variables.all[*id].used = true;
        }
        let is_unseen = |binder: &&Ident| {
            let name = name_of(binder);
            scope.frame == 0
                && self.variables.resolve(0, &name).is_none()
                && mentions.contains(&name)
        };
        let unseen = self.binders.iter().filter(is_unseen).cloned().collect();
        Expr { code: code.clone(), uses, unseen }
    }

    pub fn expressions(&mut self, codes: &[Code], scope: &Scope) -> Vec<Expr> {
        codes.iter().map(|code| self.expression(code, scope)).collect()
    }
}

/// Finds control flow that would act on a generated closure and so fail the match in silence.
struct Escapes(Vec<(Span, &'static str)>);

impl Visit<'_> for Escapes {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        match expr {
            syn::Expr::Closure(_) | syn::Expr::Async(_) => {}
            syn::Expr::Try(it) => self.0.push((it.question_token.span, "`?`")),
            syn::Expr::Return(it) => self.0.push((it.return_token.span, "`return`")),
            _ => visit::visit_expr(self, expr),
        }
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}
