//! Lowers the steps by which a pattern tells why it fails. The runtime's `explaining` says what for.
//!
//! The other planners do not see through a traced part, so each part is tried as it is written.

use proc_macro2::Span;

use super::adapting::is_collection_pattern;
use super::atom::Atom;
use super::lower::Lowering;
use super::sizes::Size;
use super::values::unsliced;
use super::{Choice, OpKind, Shape, Slot, Step, Term};
use crate::check::{Kind, Node, Sighting, VariableId};
use crate::syntax::name_of;

impl Lowering<'_> {
    /// Like an indexed variable, the progress carries on through loops.
    pub fn begin_trace(&mut self, span: Span) {
        let progress =
            self.assign(span, Slot::Indexed(usize::MAX), Term::Constant("Progress::START"));
        self.indexed.push(progress);
        self.progress = Some(progress);
    }

    /// Gives what is left to lower.
    pub fn traced(&mut self, sighting: &Sighting, inner: Node, atom: Atom) -> Option<(Node, Atom)> {
        let Some(progress) = self.progress else { return Some((inner, atom)) };
        let (span, none) = (inner.span, || Term::Constant("None"));
        if let Kind::Not(refuted) = inner.kind {
            self.refutation(sighting, *refuted, atom);
            self.assign(span, progress, Term::call("Progress::onward", [Term::Take(progress)]));
            return None;
        }
        if !is_collection_pattern(&inner) {
            self.arrive(span, sighting, "Failing::Mismatch", [found(atom), none()], Vec::new());
            return self.test_telling_value(&inner, atom).is_none().then_some((inner, atom));
        }
        let apart = self.with_apart(&inner, atom).apart();
        // A target of the right size has failed within one of the parts.
        if !apart.is_sized {
            self.pair_elements(sighting, &inner, apart);
        }
        let sizes = vec![
            Size::of(&inner).term(),
            Term::Borrow(apart.searched),
            Term::Borrow(apart.matcher),
        ];
        self.arrive(
            span,
            sighting,
            "Failing::Mismatch",
            [found(atom), Term::Probe("Sizes", sizes)],
            Vec::new(),
        );
        Some((inner, apart))
    }

    /// `scene` is what the part is matched against, and its sizes.
    pub fn arrive(
        &mut self,
        span: Span,
        sighting: &Sighting,
        failing: &'static str,
        scene: [Term; 2],
        asides: Vec<Term>,
    ) {
        let Some(progress) = self.progress else { return };
        let variable = |id: &VariableId| {
            let it = self.use_of(*id);
            Term::Tuple(vec![Term::Text(name_of(&it.name)), shown(Term::Borrow(it.slot))])
        };
        let asides = asides.into_iter().map(|it| Term::Tuple(vec![Term::Text("@".into()), it]));
        let variables =
            Term::Array(sighting.variables.iter().map(variable).chain(asides).collect());
        let part = Term::Tuple(vec![Term::Text(sighting.part.clone()), Term::Constant(failing)]);
        let [found, sizes] = scene;
        let arguments =
            [Term::Trace, Term::Take(progress), part, found, sizes, variables.reference()];
        self.op(span, OpKind::Check(Shape::Slot(progress), Term::call("arrive", arguments)));
    }

    /// Lowers a `#value` that is no literal. One evaluation serves its test and its report, as its type
    /// may come from the test.
    fn test_telling_value(&mut self, pattern: &Node, atom: Atom) -> Option<()> {
        let Kind::Value(value) = &pattern.kind else { return None };
        if matches!(value.code.bare(), Some(syn::Expr::Lit(_))) {
            return None;
        }
        let mut equals = self.condition(pattern, atom)?;
        equals.walk_mut(&mut |term| {
            if let Term::Compared(..) = term {
                *term = Term::Sought;
            }
        });
        let wanted = Term::call("Trace::wanted", [Term::Trace, shown(Term::Sought.reference())]);
        let test = [self.compared(value), Term::Any(vec![equals, wanted])];
        self.test(pattern.span, Term::Given(Box::new(test)).at(pattern.span));
        Some(())
    }

    fn refutation(&mut self, sighting: &Sighting, refuted: Node, atom: Atom) {
        let (span, atom) = (refuted.span, Atom { is_sized: false, is_dealt: false, ..atom });
        let asides = match &refuted.kind {
            Kind::Stages(_, stages) => stages[0].0.clone(),
            _ => Vec::new(),
        };
        let steps = self.block(|this| {
            this.pattern(refuted, atom);
            let asides =
                asides.iter().filter_map(|id| this.asides.get(id)).map(|it| found_as_it_is(*it));
            let scene = [found_as_it_is(atom), Term::Constant("None")];
            this.arrive(span, sighting, "Failing::CounterExample", scene, asides.collect());
        });
        self.steps.push(Step::Not(steps));
    }

    /// Tries each element of a closed pattern on each of the bag's.
    fn pair_elements(&mut self, sighting: &Sighting, pattern: &Node, atom: Atom) {
        let (span, mut lost) = (pattern.span, Vec::new());
        let mut loosen = |part: &Node| {
            let loose = loosened(part.clone(), &mut lost);
            lost.extend(part.binders());
            loose
        };
        let parts = Vec::from_iter(heads(pattern).into_iter().map(&mut loosen));
        if parts.len() != sighting.elements.len() || parts.iter().all(|it| self.ignores(it)) {
            return;
        }
        let Some(progress) = self.progress.take() else { return };
        let atom = Atom {
            matcher: self.checked(span, atom.call("collection", atom.searched, [])),
            ..atom
        };
        let dealer =
            Term::Probe("BagCheck", vec![Term::Borrow(atom.matcher), Term::Borrow(atom.searched)]);
        let elements = self.checked(
            span,
            Term::call("begin_bag", [Term::Trace, dealer, Term::Number(parts.len())]),
        );
        let matcher = self.compute(span, atom.call("element_matcher", atom.searched, []));
        for (number, part) in parts.into_iter().enumerate() {
            let steps = self.block(|this| {
                let choice = Choice::new(
                    span,
                    Term::call("numbered", [Term::Take(elements)]),
                    this.slots.fresh(),
                );
                let [place, element] = this.choose_pair(choice);
                let mut steps =
                    this.block(|this| this.parts(vec![part], [Atom::new(matcher, element)]));
                if steps.iter().any(Step::chooses) {
                    steps = vec![Step::Not(vec![Step::Not(steps)])];
                }
                this.steps.extend(steps);
                this.test(
                    span,
                    Term::call(
                        "Trace::fits",
                        [Term::Trace, Term::Number(number), Term::Take(place)],
                    ),
                );
            });
            self.steps.push(Step::Not(steps));
        }
        let parts = Term::Array(sighting.elements.iter().cloned().map(Term::Text).collect());
        let written = Term::Tuple(vec![Term::Text(sighting.part.clone()), parts.reference()]);
        let arguments =
            [Term::Trace, Term::Take(progress), written, Term::Take(elements), Term::Way];
        self.op(span, OpKind::Check(Shape::Slot(progress), Term::call("end_bag", arguments)));
        self.progress = Some(progress);
    }
}

fn shown(reference: Term) -> Term {
    Term::call("shown", [reference, Term::Way])
}

fn found(atom: Atom) -> Term {
    shown(atom.binding().reference())
}

/// As [`found`], where nothing has shown that a rest can be made a view.
fn found_as_it_is(atom: Atom) -> Term {
    shown(Term::Borrow(atom.view.filter(|_| atom.is_piece).or(atom.given).unwrap_or(atom.target)))
}

fn heads(pattern: &Node) -> Vec<&Node> {
    let (mut heads, mut rest) = (Vec::new(), pattern);
    loop {
        rest = match &unsliced(rest).kind {
            Kind::Traced(_, inner) => inner,
            Kind::Cons(head, tail) => {
                heads.push(&**head);
                tail
            }
            _ => return heads,
        };
    }
}

/// A pattern that stands by itself and matches all that `pattern` may. It does without the variables
/// that are `lost`, and adds to them those that it no longer binds.
fn loosened(pattern: Node, lost: &mut Vec<VariableId>) -> Node {
    let mut loosen = |part: Node| loosened(part, lost);
    let kind = match pattern.kind {
        Kind::Traced(_, inner) => return loosen(*inner),
        Kind::Slice(demands, inner) => Kind::Slice(demands, loosen(*inner).into()),
        Kind::Cons(head, rest) => Kind::Cons(loosen(*head).into(), loosen(*rest).into()),
        Kind::Tuple(parts) => Kind::Tuple(parts.into_iter().map(loosen).collect()),
        Kind::And(parts) => Kind::And(parts.into_iter().map(loosen).collect()),
        Kind::Struct(head, fields) => Kind::Struct(head, fields.into_iter().map(loosen).collect()),
        _ if pattern.uses_any(lost) || !stands_alone(&pattern) => {
            lost.extend(pattern.binders());
            Kind::Wild
        }
        kind => kind,
    };
    Node { kind, ..pattern }
}

fn stands_alone(pattern: &Node) -> bool {
    !pattern.contains(&|node| match &node.kind {
        Kind::Aside(_) => true,
        Kind::Next(to) => {
            !pattern.contains(&|it| matches!(&it.kind, Kind::Loop(it) if it.id == *to))
        }
        Kind::Bind(place) | Kind::Let(place, ..) => !place.indices.is_empty(),
        _ => false,
    })
}
