//! Where a matcher and a target may need adapting: under `as`, in a field, and at a collection pattern.
//!
//! The steps are the same for all types, and do nothing where the two fit as they are.

use proc_macro2::Span;

use super::atom::Atom;
use super::loops::runs_along;
use super::lower::Lowering;
use super::{OpKind, Shape, Slot, Term, is_spelled_ordered};
use crate::check::{Demand, Expr, Kind, Node};

/// An atom's slots once they are adapted for collection patterns.
#[derive(Clone, Copy)]
pub struct Apart {
    matcher: Slot,
    target: Slot,
    view: Option<Slot>,
    pub searched: Slot,
}

pub fn is_collection_pattern(pattern: &Node) -> bool {
    match &pattern.kind {
        Kind::Loop(it) => runs_along(it),
        kind => matches!(kind, Kind::Slice(..) | Kind::Cons(..) | Kind::Join(..)),
    }
}

pub fn has_collection_pattern(pattern: &Node) -> bool {
    is_collection_pattern(pattern) || pattern.same_target().into_iter().any(has_collection_pattern)
}

/// Whether a bare `..` stands before the end of its target, or of a piece of that.
fn has_inner_gap(pattern: &Node) -> bool {
    let pieces: Vec<&Node> = match &pattern.kind {
        Kind::Slice(demands, _) if demands.iter().any(|it| matches!(it.0, Demand::InnerGap)) => {
            return true;
        }
        Kind::Cons(_, rest) => vec![rest],
        Kind::Join(..) | Kind::Loop(_) => pattern.other_targets(),
        Kind::Stages(..) => [pattern.same_target(), pattern.other_targets()].concat(),
        _ => pattern.same_target(),
    };
    pieces.into_iter().any(has_inner_gap)
}

/// The length of a tuple pattern on `pattern`'s own target, or zero.
pub fn tuple_parts(pattern: &Node) -> usize {
    match &pattern.kind {
        Kind::Tuple(parts) => parts.len(),
        _ => pattern.same_target().into_iter().map(tuple_parts).max().unwrap_or(0),
    }
}

impl Atom {
    /// The atom for collection patterns, if there is one yet.
    pub fn apart(self) -> Atom {
        let Some(Apart { matcher, target, view, searched }) = self.apart else { return self };
        let origin = if self.origin == self.target { target } else { self.origin };
        let given = Some(self.given.unwrap_or(self.target));
        Atom {
            matcher,
            target,
            view,
            searched,
            origin,
            given,
            apart: None,
            is_apart: true,
            is_fitted: true,
            ..self
        }
    }
}

impl Lowering<'_> {
    /// Makes sure that the atom has one for collection patterns.
    pub fn with_apart(&mut self, pattern: &Node, atom: Atom) -> Atom {
        if atom.is_apart || atom.apart.is_some() {
            return atom;
        }
        let pair = Term::Tuple(vec![Term::Borrow(atom.searched), Term::Borrow(atom.matcher)]);
        let question = if has_inner_gap(pattern) { "TakingApartInOrder" } else { "TakingApart" };
        let span = pattern.span;
        let way = self.compute(span, Term::TakingApart(question, Box::new(pair)));
        let Atom { matcher, target, .. } =
            self.adapt(span, way, atom.arranged.apart, Atom { target: atom.searched, ..atom });
        let view = atom.view.map(|view| {
            let more = [Term::Take(way), Term::Borrow(view)];
            self.compute(span, Atom::new(matcher, target).call("adapted_view", target, more))
        });
        Atom { apart: Some(Apart { matcher, target, view, searched: target }), ..atom }
    }

    fn adapt(&mut self, span: Span, way: Slot, cache: Option<Slot>, atom: Atom) -> Atom {
        if atom.arranged.is_early {
            self.test(span, Term::call("is_free", [Term::Take(way)]));
        }
        let adapted =
            Atom { arranged: atom.arranged, ..Atom::new(self.slots.fresh(), self.slots.fresh()) };
        let arguments = [way, atom.target, atom.matcher]
            .map(Term::Take)
            .into_iter()
            .chain(cache.map(Term::Borrow));
        let call = Term::call(
            if cache.is_some() { "adapt_once" } else { "adapt" },
            Vec::from_iter(arguments),
        );
        self.op(span, OpKind::Let(Shape::tuple([adapted.matcher, adapted.target]), call));
        adapted
    }

    /// The atom for `pattern as matcher`.
    pub fn rematch(&mut self, matcher: &Expr, pattern: &Node, atom: Atom) -> Atom {
        let (span, is_ordered) = (matcher.code.span, is_spelled_ordered(&matcher.code));
        let target = self.compute(span, atom.binding());
        let matcher = self.checked(span, Term::Owned(self.user(matcher)));
        let unfitted =
            Atom { is_fitted: false, arranged: atom.arranged, ..Atom::new(matcher, target) };
        Atom { is_ordered, ..self.fit(span, tuple_parts(pattern), unfitted) }
    }

    /// Makes sure that the matcher has a view of the target. `parts` is as in [`tuple_parts`].
    pub fn fit(&mut self, span: Span, parts: usize, atom: Atom) -> Atom {
        if atom.is_fitted {
            return atom;
        }
        let types = self.compute(span, atom.call("pair_type", atom.target, []));
        let way = self.compute(span, Term::Fitting(Box::new(Term::Take(types)), parts));
        let mut adapted = self.adapt(span, way, atom.arranged.fitted, atom);
        adapted.arranged.fitted = None;
        self.check_fit(span, Atom { given: Some(atom.target), ..adapted })
    }

    /// Checks that the matcher fits the target, even if the pattern is only `$x`.
    pub fn check_fit(&mut self, span: Span, atom: Atom) -> Atom {
        Atom { matcher: self.checked(span, atom.call("fitting", atom.target, [])), ..atom }
    }
}
