//! Marks the parts at which a failed assertion may be explained.

use super::walk::{Checker, Scope};
use super::{Kind, Node, Sighting, Variable, VariableId, VariableKind};
use crate::syntax::{Pat, PatKind, SliceItem};

/// The most characters of one part.
const LONGEST: usize = 80;

pub fn quoted(text: String) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

impl Checker<'_> {
    /// What is known before a part is walked, if it is to be traced. Failing within `!` is no fault.
    pub fn sight(&self, text: impl FnOnce() -> String, scope: &Scope) -> Option<Sighting> {
        (self.traces && !self.is_negated()).then(|| Sighting {
            part: quoted(text()),
            variables: self.shown_variables(scope),
            elements: Vec::new(),
            is_beside_concat: false,
        })
    }

    /// The same for what follows an item of `[…]`.
    pub fn sight_rest(&self, slice: &Pat, scope: &Scope) -> Option<Sighting> {
        let sighting = self.sight(|| slice.written.text(), scope)?;
        Some(Sighting { part: format!("the rest of {}", sighting.part), ..sighting })
    }

    pub fn shown_variables(&self, scope: &Scope) -> Vec<VariableId> {
        let own = (scope.frame > 0).then(|| self.variables.in_scope(scope.frame));
        let mut all = [self.variables.in_scope(0), own.unwrap_or_default()].concat();
        // What a guard binds ends with its chain.
        let is_hidden = |it: &Variable| {
            matches!(it.kind, VariableKind::Guard { .. }) || it.name.to_string().starts_with('_')
        };
        all.retain(|id| !is_hidden(&self.variables.all[*id]));
        all
    }

    pub fn traced(&mut self, pattern: &Pat, mut node: Node, sighting: Option<Sighting>) -> Node {
        let Some(mut sighting) = sighting else { return node };
        match &mut node.kind {
            Kind::Not(_) => sighting.variables = std::mem::take(&mut self.counter_example),
            Kind::Concat(left, right) => {
                for side in [left, right] {
                    if let Kind::Traced(it, _) = &mut side.kind {
                        it.is_beside_concat = true;
                    }
                }
            }
            Kind::Slice(..) | Kind::Cons(..) => {
                sighting.elements = closed_elements(pattern).unwrap_or_default()
            }
            // A pattern may well have the same value twice.
            Kind::Value(_) | Kind::Empty(_) | Kind::Range(_) => {
                if let [_, .., holder] = self.holders[..] {
                    sighting.part += &format!(" in {}", quoted(holder.written.text()));
                }
            }
            Kind::Predicate(_) | Kind::Struct(..) | Kind::Constructor(..) => {}
            _ => return node,
        }
        Node { span: node.span, kind: Kind::Traced(Box::new(sighting), Box::new(node)) }
    }
}

impl Node {
    pub fn traced_if_link(self, sighting: Option<Sighting>) -> Node {
        match (sighting, &self.kind) {
            (Some(it), Kind::Cons(..) | Kind::Concat(..) | Kind::Nil) => {
                Node { span: self.span, kind: Kind::Traced(Box::new(it), Box::new(self)) }
            }
            _ => self,
        }
    }
}

/// The elements of `[p, q]` or `p : q : []`, as written.
fn closed_elements(pattern: &Pat) -> Option<Vec<String>> {
    match &pattern.kind {
        PatKind::Cons(head, rest) => {
            Some([vec![quoted(head.written.text())], closed_elements(rest)?].concat())
        }
        PatKind::Slice(items) => items
            .iter()
            .map(|item| {
                if let SliceItem::Element(it) = item {
                    Some(quoted(it.written.text()))
                } else {
                    None
                }
            })
            .collect(),
        _ => None,
    }
}
