//! Selects the calls by which a failed assertion's pattern reports how far it gets.

use proc_macro2::Span;

use super::Selection;
use super::atom::Atom;
use crate::plan::logical::{Event, Scene, Value};
use crate::plan::physical::Term;
use crate::syntax::name_of;

impl Selection<'_> {
    pub(super) fn trace(&mut self, span: Span, event: &Event) {
        let (slot, none) = (self.slot(Value::PROGRESS), || Term::Constant("None"));
        let progress = match event {
            Event::Begin => Term::Constant("Progress::START"),
            Event::Onward => Term::call("Progress::onward", [Term::Take(slot)]),
            Event::Guard(scene) => {
                self.arrival(scene, "Failing::Guard", [none(), none()], Vec::new())
            }
            Event::Part(scene, target, size) => {
                let found = shown(self.atom(*target).binding().reference());
                let sizes = size.map_or_else(none, |size| {
                    let atom = self.collection(span, *target);
                    Term::Probe(
                        "Sizes",
                        vec![
                            Term::Size(size),
                            Term::Borrow(atom.searched),
                            Term::Borrow(atom.matcher),
                        ],
                    )
                });
                self.arrival(scene, "Failing::Mismatch", [found, sizes], Vec::new())
            }
            Event::CounterExample(scene, target, asides) => {
                let found = shown_as_it_is(self.atom(*target));
                let asides = asides.iter().map(|it| shown_as_it_is(self.atom(*it))).collect();
                self.arrival(scene, "Failing::CounterExample", [found, none()], asides)
            }
            Event::BeginBag { target, count, list } => {
                let (bag, list) = (
                    self.checked_collection(span, *target).probe("BagCheck"),
                    self.slot_for(*list),
                );
                return self.check(
                    span,
                    list,
                    Term::call("begin_bag", [Term::Trace, bag, Term::Number(*count)]),
                );
            }
            Event::Fits(number, position) => {
                let arguments =
                    [Term::Trace, Term::Number(*number), Term::Take(self.slot(*position))];
                return self.test(span, Term::call("Trace::fits", arguments));
            }
            Event::EndBag(sighting, list) => {
                let elements =
                    Term::Array(sighting.elements.iter().cloned().map(Term::Text).collect());
                let written =
                    Term::Tuple(vec![Term::Text(sighting.part.clone()), elements.reference()]);
                let list = Term::Take(self.slot(*list));
                Term::call(
                    "end_bag",
                    [Term::Trace, Term::Take(slot), written, list, Term::Selector],
                )
            }
        };
        self.check(span, slot, progress);
    }

    /// `found` is what the part is matched against.
    fn arrival(
        &self,
        scene: &Scene,
        failing: &'static str,
        [found, sizes]: [Term; 2],
        asides: Vec<Term>,
    ) -> Term {
        let variables = scene
            .variables
            .iter()
            .map(|it| (name_of(&it.name), shown(Term::Borrow(self.slot(it.value)))));
        let named = variables.chain(asides.into_iter().map(|it| ("@".into(), it)));
        let named =
            Term::Array(named.map(|(name, it)| Term::Tuple(vec![Term::Text(name), it])).collect());
        let part =
            Term::Tuple(vec![Term::Text(scene.sighting.part.clone()), Term::Constant(failing)]);
        let progress = Term::Take(self.slot(Value::PROGRESS));
        Term::call("arrive", [Term::Trace, progress, part, found, sizes, named.reference()])
    }
}

fn shown(reference: Term) -> Term {
    Term::call("shown", [reference, Term::Selector])
}

/// The target, where nothing has shown that a rest can be made a view.
fn shown_as_it_is(atom: Atom) -> Term {
    shown(Term::Borrow(atom.view.filter(|_| atom.is_piece).or(atom.given).unwrap_or(atom.target)))
}
