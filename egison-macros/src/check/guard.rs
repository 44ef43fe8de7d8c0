//! A clause's guard, as conditions that can fail one by one.

use quote::quote;
use syn::PatIdent;

use super::walk::{Checker, Scope};
use super::{Condition, VariableId, VariableKind};
use crate::syntax::{Code, is_same_name, name_of, source_text};

impl Checker<'_> {
    /// From the first `let` to the last use of what any binds, the conditions stay one chain. Rust's own
    /// scoping then holds in it, and what it binds need not be `Clone`.
    pub fn guard(&mut self, guard: &Code, scope: &Scope) -> Vec<Condition> {
        let mut parts = guard.conjuncts();
        let (bindings, written) = (bindings(&parts), parts.clone());
        let is_chained = |part: &Code| {
            let mentions = part.mentions();
            part.let_bindings().is_some()
                || part.has_macro()
                || bindings.iter().any(|it| mentions.contains(&name_of(&it.ident)))
        };
        let start = parts.iter().position(|part| part.let_bindings().is_some());
        if let Some((start, end)) = start.zip(parts.iter().rposition(is_chained)) {
            let links = parts[start..=end].iter().map(|part| &part.tokens);
            let chain = Code::new(quote!(#((#links))&&*), parts[start].span);
            parts.splice(start..=end, [chain]);
        }
        let text = |at: usize| {
            let linked = |at: usize| {
                if start.is_some_and(|it| it < at) { written.len() - parts.len() } else { 0 }
            };
            let links = written[at + linked(at)..at + 1 + linked(at + 1)].iter();
            Vec::from_iter(links.map(|link| source_text(link.tokens.clone()))).join(" && ")
        };
        let check = |(at, part): (usize, &Code)| Condition {
            sighting: self.sight(|| text(at), scope),
            expr: self.expression(part, scope),
            binds: (start == Some(at))
                .then(|| bindings.iter().filter_map(|it| self.guard_variable(it, scope)).collect()),
        };
        parts.iter().enumerate().map(check).collect()
    }

    fn guard_variable(&mut self, binding: &PatIdent, scope: &Scope) -> Option<VariableId> {
        let is_mutable = binding.mutability.is_some() && binding.by_ref.is_none();
        let bound =
            self.variables.bind(scope.frame, &binding.ident, VariableKind::Guard { is_mutable });
        self.record(bound)
    }
}

/// What the conditions bind. Of two with one name, the later hides the earlier.
fn bindings(conditions: &[Code]) -> Vec<PatIdent> {
    let mut all: Vec<PatIdent> = Vec::new();
    for binding in conditions.iter().filter_map(Code::let_bindings).flatten() {
        all.retain(|earlier| !is_same_name(&earlier.ident, &binding.ident));
        all.push(binding);
    }
    all
}
