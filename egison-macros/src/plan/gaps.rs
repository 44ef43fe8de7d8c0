//! Lowers the left side of `!(_ ++ p : _) ++ q`, which under an ordered matcher stops at the first `p`.

use proc_macro2::Span;

use super::atom::Atom;
use super::lower::Lowering;
use super::values::{leading_variables, unsliced};
use super::{OpKind, Slot, Term};
use crate::check::{Kind, Node, VariableId};

pub struct Gap {
    /// `!(_ ++ p : _)`
    lacks: Node,
    searching: Slot,
    pub ends_at_first: Slot,
}

impl Lowering<'_> {
    /// Takes `!(_ ++ p : _)` out of `left`, if that is the first thing that it tests. It leaves an
    /// empty `&` and not `_`, which would let a value right of `++` be evaluated early.
    pub fn gap(&mut self, span: Span, left: &mut Node, atom: Atom) -> Option<Gap> {
        let lacks = take_lack(left, &mut Vec::new())?;
        let searching = self.compute(span, Term::call("searching", []));
        let subjects = vec![Term::Borrow(atom.matcher), Term::Borrow(atom.searched)];
        Some(Gap {
            lacks,
            searching,
            ends_at_first: self.compute(span, Term::Probe("EndsAtFirst", subjects)),
        })
    }

    pub fn search_gap(
        &mut self,
        span: Span,
        gap: Option<Gap>,
        [left, right]: [Slot; 2],
        atom: Atom,
    ) {
        let Some(Gap { lacks, searching, ends_at_first }) = gap else { return };
        let subjects = [atom.matcher, searching, left, right]
            .map(Term::Borrow)
            .into_iter()
            .chain([Term::Mode]);
        let part = self.compute(span, Term::Probe("Unsearched", subjects.collect()));
        // No part comes twice, so none is worth remembering.
        self.pattern(lacks, Atom { is_piece: false, ..atom.piece(part) });
        self.op(span, OpKind::Ends { part, holds: ends_at_first });
    }
}

/// `bound` are the variables that have been bound to the left part by then.
fn take_lack(left: &mut Node, bound: &mut Vec<VariableId>) -> Option<Node> {
    match &mut left.kind {
        Kind::And(parts) => {
            let variables = leading_variables(parts);
            bound.extend(&variables);
            take_lack(parts.get_mut(variables.len())?, bound)
        }
        Kind::Not(inner) if has_an_element(inner) && !inner.uses_any(bound) => {
            let nothing_more = Node { span: left.span, kind: Kind::And(Vec::new()) };
            Some(std::mem::replace(left, nothing_more))
        }
        _ => None,
    }
}

/// Whether it is `_ ++ p : _`.
fn has_an_element(pattern: &Node) -> bool {
    let Kind::Join(before, after) = &unsliced(pattern).kind else { return false };
    let Kind::Cons(_, rest) = &unsliced(after).kind else { return false };
    matches!((&before.kind, &rest.kind), (Kind::Wild, Kind::Wild))
}
