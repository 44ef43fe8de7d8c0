//! Selects the steps that derive one target from another.

use proc_macro2::Span;

use super::Selection;
use super::atom::{Atom, Caches, Entry};
use crate::plan::logical::{self, Expr, Projection, Target};
use crate::plan::physical::{OpKind, Shape, Slot, Term};
use crate::syntax::StructHead;

impl Selection<'_> {
    pub(super) fn project(
        &mut self,
        span: Span,
        kind: &Projection,
        inputs: &[Target],
        outputs: &[Target],
    ) {
        let entry = match *kind {
            Projection::Tuple(gap) => return self.tuple(span, gap, inputs[0], outputs),
            Projection::Fields(ref head, ref is_wanted) => {
                return self.fields(head, is_wanted, inputs[0], outputs);
            }
            Projection::Apply(ref function) => self.apply(span, function, inputs[0], outputs[0]),
            Projection::Rematch(ref matcher, _) => {
                self.rematch(span, matcher, inputs[0], outputs[0])
            }
            Projection::Whole => {
                let atom = self.collection(span, inputs[0]);
                self.checked(span, atom.call("collection", atom.searched, []));
                Entry::collection(Atom { is_piece: true, ..atom })
            }
            Projection::Window(rest) => {
                let (atom, view) = (self.atom(inputs[0]), self.entry(inputs[0]).view());
                let halves = [view, Term::Borrow(Slot::Variable(rest)), Term::Borrow(atom.matcher)];
                Entry::collection(atom.piece(self.compute(span, Term::call("window", halves))))
            }
            Projection::Alias => return self.alias(span, inputs[0], outputs[0]),
            Projection::Gather => self.gather(span, inputs),
            Projection::Extension(scan) => self.extension(span, scan, [inputs[0], inputs[1]]),
            Projection::Enter(id) => self.enter_loop(span, id, inputs[0]),
            Projection::Continue(id) => return self.continue_loop(span, id, inputs[0]),
            Projection::Carry(id) => return self.carry(span, id),
            Projection::Exit(id) => self.exit_loop(span, id),
            Projection::Count(id) => self.count(span, id),
        };
        self.enter(outputs[0], entry);
    }

    /// Another name for the target, as it is readied so far.
    pub(super) fn copy(&mut self, target: Target) -> Entry {
        self.atom(target);
        Entry { caches: Caches::default(), ..*self.entry(target) }
    }

    /// Fresh atoms, and the shape that binds them. `gap` is where that has a `..`.
    pub(super) fn fresh_atoms(&mut self, count: usize, gap: Option<usize>) -> (Vec<Atom>, Shape) {
        let atoms =
            Vec::from_iter((0..count).map(|_| Atom::new(self.slots.fresh(), self.slots.fresh())));
        let mut shapes =
            Vec::from_iter(atoms.iter().map(|it| Shape::tuple([it.matcher, it.target])));
        gap.into_iter().for_each(|gap| shapes.insert(gap, Shape::Gap));
        (atoms, Shape::Tuple(shapes))
    }

    fn tuple(&mut self, span: Span, gap: Option<usize>, input: Target, outputs: &[Target]) {
        let (atom, length) = (self.atom(input), outputs.len());
        let function = match gap {
            Some(_) => "tuple_of_any_length".to_string(),
            None => format!("tuple::<{length}, _, _>"),
        };
        let (parts, shape) = self.fresh_atoms(length, gap);
        self.op(span, OpKind::Check(shape, atom.call(&function, atom.target, [])));
        let [given, views] = [atom.given, atom.view].map(|whole| {
            let (whole, (parts, shape)) = (whole?, self.fresh_atoms(length, gap));
            self.op(span, OpKind::Let(shape, atom.call(&function, whole, [])));
            Some(parts)
        });
        for (at, (output, part)) in outputs.iter().zip(parts).enumerate() {
            let [given, view] = [&given, &views].map(|parts| Some(parts.as_ref()?[at].target));
            let (is_fitted, is_piece) = (atom.is_fitted, atom.is_piece && view.is_some());
            self.enter(*output, Entry::new(Atom { given, view, is_fitted, is_piece, ..part }));
        }
    }

    fn fields(&mut self, head: &StructHead, is_wanted: &[bool], input: Target, outputs: &[Target]) {
        let (atom, span, [view, matcher]) =
            (self.atom(input), head.last_segment.span(), self.fresh());
        let opening = match atom.view {
            Some(view) => Term::call("fields", [Term::Take(view), Term::Borrow(atom.matcher)]),
            None => atom.call("fields_of", atom.searched, []),
        };
        self.op(span, OpKind::Check(Shape::tuple([view, matcher]), opening));
        let fields: Vec<Option<[Slot; 2]>> =
            is_wanted.iter().map(|it| it.then(|| self.fresh())).collect();
        for (output, [matcher, target]) in outputs.iter().zip(fields.iter().flatten()) {
            self.enter(*output, Entry::new(Atom::unfitted(*matcher, *target)));
        }
        let (head, view) = (head.clone(), Term::Take(view));
        self.op(span, OpKind::Destructure { head, matcher, view, fields, purity: None });
    }

    fn apply(&mut self, span: Span, function: &Expr, input: Target, output: Target) -> Entry {
        let result = Term::Applied(self.user(function), Box::new(self.atom(input).binding()));
        let [matcher, result] =
            [self.compute(span, Term::Constant("Eql")), self.checked(span, result)];
        if self.may_choose_within(output) {
            self.share_only_if(span, Term::call("owns_nothing", [Term::Borrow(result)]));
        }
        // Being its own view, it can be taken apart without a clone.
        Entry::new(Atom { view: Some(result), ..Atom::new(matcher, result) })
    }

    /// Whether a choice may be made of the target or of anything in it.
    fn may_choose_within(&self, target: Target) -> bool {
        use Projection::{Alias, Continue, Enter};
        self.uses.is_branched_on(target)
            || self.uses.get(target).iter().any(|op: &&logical::Op| match op.projection() {
                Some((Alias | Continue(_) | Enter(_), _)) => true,
                Some((_, outputs)) => outputs.iter().any(|it| self.may_choose_within(*it)),
                None => op.chooses(),
            })
    }

    fn rematch(&mut self, span: Span, matcher: &Expr, input: Target, output: Target) -> Entry {
        // A cache has one type and holds one value, so only a lone constant matcher can use it.
        let takes_caches = matcher.is_constant_name() && self.uses.get(input).len() == 1;
        let caches = if takes_caches { self.entry(input).caches } else { Caches::default() };
        let binding = self.atom(input).binding();
        let target = self.compute(span, binding);
        let matcher = self.checked(span, Term::Owned(self.user(matcher)));
        let atom = self.fit(
            span,
            Atom::unfitted(matcher, target),
            self.tuple_length(output),
            caches.fitted,
        );
        Entry { caches: Caches { fitted: None, ..caches }, ..Entry::new(atom) }
    }

    fn gather(&mut self, span: Span, inputs: &[Target]) -> Entry {
        let atoms = Vec::from_iter(inputs.iter().map(|it| self.atom(*it)));
        let matcher = match atoms[..] {
            [] => Term::Constant("Eql"),
            _ => Term::Tuple(atoms.iter().map(|atom| Term::Take(atom.matcher)).collect()),
        };
        let target = Term::Tuple(atoms.iter().map(|atom| atom.binding()).collect());
        Entry::ready(Atom::unfitted(self.compute(span, matcher), self.compute(span, target)))
    }
}
