//! Readies a target at its first use, and adapts it and its matcher where they may not fit: under `as`, in a
//! field, and at a collection pattern.
//!
//! The steps are the same for all types, and do nothing where the two fit as they are.

use proc_macro2::Span;

use super::Selection;
use super::atom::{Atom, Entry};
use crate::check::Demand;
use crate::plan::analysis::provenance::Course;
use crate::plan::analysis::uses::takes_apart;
use crate::plan::logical::{self, Form, Projection, Target};
use crate::plan::physical::{OpKind, Shape, Slot, Term};

impl Selection<'_> {
    pub(super) fn enter(&mut self, target: Target, entry: Entry) {
        self.scope.entries.insert(target, entry);
    }

    pub(super) fn entry(&mut self, target: Target) -> &mut Entry {
        self.scope.entries.get_mut(&target).expect("a plan writes a target before it reads it")
    }

    /// The target's atom, after all that its uses need has been done.
    pub(super) fn atom(&mut self, target: Target) -> Atom {
        if !std::mem::replace(&mut self.entry(target).is_ready, true) {
            self.ready(target);
        }
        self.entry(target).atom
    }

    fn ready(&mut self, target: Target) {
        let needs_collection = |op: &&&logical::Op| match op.projection() {
            Some((Projection::Enter(id), _)) => {
                matches!(self.provenance.course(*id), Course::Along(_))
            }
            _ => takes_apart(op),
        };
        let uses = self.uses.get(target);
        let Some(span) = uses.first().map(|op| op.span) else { return };
        if let Some(span) = uses.iter().find(needs_collection).map(|op| op.span) {
            self.collection(span, target);
        }
        if self.may_look_up(target) && !self.provenance.is_ordered(target) {
            let Entry { atom, collection, caches, .. } = *self.entry(target);
            let atom = collection.unwrap_or(atom);
            let (question, more) = match (atom.view, caches.view) {
                (None, None) => ("Prepared", None),
                (None, cache) => ("PreparedOnce", cache),
                (view, _) => ("Searched", view),
            };
            let subjects = [atom.matcher, atom.target].into_iter().chain(more).map(Term::Borrow);
            let searched = self.compute(span, Term::Probe(question, subjects.collect()));
            let entry = self.entry(target);
            entry.collection.as_mut().unwrap_or(&mut entry.atom).searched = searched;
        }
    }

    /// Whether `holds` for a use of the target, or of a piece of it.
    fn any_use_within(&self, target: Target, holds: &impl Fn(&logical::Op) -> bool) -> bool {
        use Projection::{Alias, Enter, Exit, Whole};
        self.uses.get(target).iter().any(|op| {
            let pieces = match (op.scan(), op.projection()) {
                (Some(scan), _) if scan.splits().is_some() => &scan.outputs[..],
                (Some(scan), _) if scan.is_of_collection() => &scan.outputs[1..],
                (_, Some((Alias | Enter(_) | Exit(_) | Whole, outputs))) => outputs,
                _ => &[],
            };
            holds(op) || pieces.iter().any(|piece| self.any_use_within(*piece, holds))
        })
    }

    /// Whether the target may be asked for an element by value. A later stage or a loop is taken to.
    fn may_look_up(&self, target: Target) -> bool {
        self.any_use_within(target, &|op| {
            op.scan().and_then(|scan| scan.seek.as_ref()).is_some_and(|it| it.form == Form::Element)
                || matches!(op.projection(), Some((Projection::Alias | Projection::Enter(_), _)))
        })
    }

    /// The length of a tuple pattern on the target, or zero.
    pub(super) fn tuple_length(&self, target: Target) -> usize {
        let length = |op: &&logical::Op| match op.projection() {
            Some((Projection::Tuple(None), parts)) => parts.len(),
            _ => 0,
        };
        self.uses.get(target).iter().map(length).max().unwrap_or(0)
    }

    /// The target's atom for collection patterns.
    pub(super) fn collection(&mut self, span: Span, target: Target) -> Atom {
        let atom = self.atom(target);
        let Entry { collection: None, caches, .. } = *self.entry(target) else {
            return self.entry(target).collection.unwrap_or(atom);
        };
        let has_inner_gap = |op: &logical::Op| {
            op.scan()
                .is_some_and(|scan| scan.demands.iter().any(|it| matches!(it.0, Demand::InnerGap)))
        };
        let is_ordered = self.any_use_within(target, &has_inner_gap);
        let question = if is_ordered { "TakingApartInOrder" } else { "TakingApart" };
        let pair = Term::Tuple(vec![Term::Borrow(atom.searched), Term::Borrow(atom.matcher)]);
        let adapter = self.compute(span, Term::TakingApart(question, Box::new(pair)));
        let adapted = self.adapt(span, adapter, caches.collection, [atom.matcher, atom.searched]);
        let view = atom.view.map(|view| {
            let more = [Term::Take(adapter), Term::Borrow(view)];
            self.compute(span, adapted.call("adapted_view", adapted.target, more))
        });
        let given = Some(atom.given.unwrap_or(atom.target));
        *self.entry(target).collection.insert(Atom {
            view,
            given,
            is_piece: atom.is_piece,
            ..adapted
        })
    }

    /// As `collection`, with a matcher that is known to have `:` and `++`.
    pub(super) fn checked_collection(&mut self, span: Span, target: Target) -> Atom {
        let atom = self.collection(span, target);
        let matcher = self.entry(target).checked.unwrap_or_else(|| {
            self.share_only_if(span, Term::Probe("IsRepeatable", vec![Term::Borrow(atom.matcher)]));
            self.checked(span, atom.call("collection", atom.searched, []))
        });
        self.entry(target).checked = Some(matcher);
        Atom { matcher, ..atom }
    }

    fn adapt(
        &mut self,
        span: Span,
        adapter: Slot,
        cache: Option<Slot>,
        [matcher, target]: [Slot; 2],
    ) -> Atom {
        if self.scope.is_early {
            self.test(span, Term::call("is_free", [Term::Take(adapter)]));
        }
        let arguments =
            [adapter, target, matcher].map(Term::Take).into_iter().chain(cache.map(Term::Borrow));
        let call = Term::call(
            if cache.is_some() { "adapt_once" } else { "adapt" },
            Vec::from_iter(arguments),
        );
        let [matcher, target] = self.fresh();
        self.op(span, OpKind::Let(Shape::tuple([matcher, target]), call));
        Atom::new(matcher, target)
    }

    /// Makes sure that the matcher has a view of the target. `parts` is the length of its tuple pattern.
    pub(super) fn fit(
        &mut self,
        span: Span,
        atom: Atom,
        parts: usize,
        cache: Option<Slot>,
    ) -> Atom {
        if atom.is_fitted {
            return atom;
        }
        let types = self.compute(span, atom.call("pair_type", atom.target, []));
        let adapter = self.compute(span, Term::Fitting(Box::new(Term::Take(types)), parts));
        let adapted = self.adapt(span, adapter, cache, [atom.matcher, atom.target]);
        self.check_fit(span, Atom { given: Some(atom.target), ..adapted })
    }

    /// Checks that the matcher fits the target, even if the pattern is only `$x`.
    pub(super) fn check_fit(&mut self, span: Span, atom: Atom) -> Atom {
        Atom { matcher: self.checked(span, atom.call("fitting", atom.target, [])), ..atom }
    }
}
