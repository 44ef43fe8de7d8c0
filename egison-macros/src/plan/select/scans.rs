//! Selects the choice for each scan but `++`.

use proc_macro2::{Ident, Span};

use super::Selection;
use super::atom::{Atom, Entry};
use super::filters::value_matcher;
use crate::check::Demand;
use crate::plan::logical::{self, Cost, Expr, Form, Scan, ScanKind};
use crate::plan::physical::{Choice, OpKind, Seek, Shape, Slot, Step, Term};
use crate::plan::thresholds::MAX_TAKEN;
use crate::syntax::name_of;

impl Selection<'_> {
    pub(super) fn scan(&mut self, op: &logical::Op, scan: &Scan) {
        let span = op.span;
        for (demand, at) in &scan.demands {
            let (function, question) = match demand {
                Demand::InnerGap => ("inner_gap", "InnerGap"),
                Demand::Closed => ("closed", "Closed"),
            };
            let matcher = Term::Borrow(self.collection(span, scan.input).matcher);
            self.checked(*at, Term::call(function, [Term::Probe(question, vec![matcher])]));
        }
        let entry = match &scan.kind {
            ScanKind::Elements => return self.elements(op, scan),
            ScanKind::Splits(splits) => return self.splits(op, scan, splits),
            ScanKind::Constructor(name, plain) => return self.constructor(name, plain, scan),
            ScanKind::Subterms => {
                let atom = self.atom(scan.input);
                let choice = self.choice(span, Term::call("subterms", [atom.binding()]));
                Entry::new(Atom::unfitted(atom.matcher, self.choose(choice)))
            }
            ScanKind::Start(clause) => {
                let [matcher, base, piece] = self.fresh();
                self.op(
                    span,
                    OpKind::Check(Shape::tuple([matcher, base, piece]), Term::Take(Slot::Root(1))),
                );
                let starts = [Term::Take(piece), Term::Number(*clause), Term::Borrow(matcher)];
                let choice = self.choice(span, Term::call("starting", starts));
                let start =
                    Atom::new(matcher, self.choose(Choice { single: Some(matcher), ..choice }));
                Entry::collection(Atom { base, is_piece: true, ..start })
            }
            ScanKind::Listed { list, position } => {
                let atom = self.checked_collection(span, scan.input);
                let matcher = self.element_matcher(span, atom);
                let choice =
                    self.choice(span, Term::call("numbered", [Term::Take(self.slot(*list))]));
                let [number, element] = self.choose_pair(choice);
                self.state.named.insert(*position, number);
                Entry::new(Atom::new(matcher, element))
            }
        };
        self.enter(scan.outputs[0], entry);
    }

    pub(super) fn choice(&mut self, span: Span, candidates: Term) -> Choice {
        Choice::new(span, candidates, self.slots.fresh())
    }

    pub(super) fn choose(&mut self, choice: Choice) -> Slot {
        let item = choice.item;
        self.steps.push(Step::Choose(Box::new(choice)));
        item
    }

    pub(super) fn choose_pair(&mut self, choice: Choice) -> [Slot; 2] {
        let (span, pair, halves) = (choice.span, self.choose(choice), self.fresh());
        self.op(span, OpKind::Let(Shape::tuple(halves), Term::Take(pair)));
        halves
    }

    pub(super) fn element_matcher(&mut self, span: Span, atom: Atom) -> Slot {
        self.compute(span, atom.call("element_matcher", atom.searched, []))
    }

    /// The number under which a step at the start keeps its mark from one part to the next.
    pub(super) fn mark_site(&mut self) -> Term {
        self.state.marks += 1;
        Term::Number(self.state.marks - 1)
    }

    fn elements(&mut self, op: &logical::Op, scan: &Scan) {
        let (span, mut atom) = (op.span, self.checked_collection(op.span, scan.input));
        if atom.taken >= MAX_TAKEN {
            atom = atom.piece(self.compute(span, atom.view()));
        }
        let matcher = self.element_matcher(span, atom);
        let is_start = self.provenance.is_start(scan.input);
        let needs_rest =
            is_start || scan.seek.is_some() || !self.uses.get(scan.outputs[1]).is_empty();
        let candidates = match is_start {
            true => Term::call(
                "untried",
                [Term::Take(atom.matcher), Term::Take(atom.searched), self.mark_site()],
            ),
            false => listing(if needs_rest { "cons" } else { "elements" }, atom, None),
        };
        let choice = Choice {
            seek: scan.seek.as_ref().map(|it| self.seek_element(it, atom, matcher)),
            is_short: scan.size.is_bounded(),
            single: self.provenance.is_single(scan).then_some(atom.matcher),
            is_unrolled: scan.is_unrolled,
            ..self.choice(span, candidates)
        };
        let question = match &scan.seek {
            Some(seek) if seek.form == Form::Element => "SoughtRows",
            _ if needs_rest => "ConsRows",
            _ => "ElementRows",
        };
        self.begin_index(op, &choice, atom.probe(question));
        let element = if needs_rest {
            let [element, rest] = self.choose_pair(choice);
            let rest = Atom {
                is_piece: true,
                base: atom.base,
                taken: atom.taken + 1,
                ..Atom::new(atom.matcher, rest)
            };
            self.enter(scan.outputs[1], Entry::cut(rest));
            element
        } else {
            self.choose(choice)
        };
        self.offer_prefetch(op, atom, element);
        self.enter(scan.outputs[0], Entry::new(Atom::new(matcher, element)));
    }

    pub(super) fn seek(&self, seek: &logical::Seek, atom: Atom, tests: Vec<Term>) -> Seek {
        let (matcher, target, value) = (atom.matcher, atom.searched, self.compared(&seek.value));
        let gives_first = seek.form == Form::Infix && seek.value.facts.cost != Cost::Free;
        Seek {
            form: seek.form,
            matcher,
            target,
            value,
            tests,
            gives_first,
            typing: None,
            is_lenient: None,
        }
    }

    fn seek_element(&self, seek: &logical::Seek, atom: Atom, element_matcher: Slot) -> Seek {
        let value = &seek.value;
        let mut compared = [Term::Borrow(element_matcher), Term::Candidate.field(0).reference()];
        if seek.form == Form::Key {
            let [matcher, element] = compared;
            let key = Term::call("tuple::<2, _, _>", [element, matcher]).field(0);
            compared = [0, 1].map(|half| key.clone().field(half).reference());
        }
        let [matcher, target] = compared;
        let fits = Term::Comparison(
            "equals",
            false,
            vec![target, Term::Sought, value_matcher(value, matcher)],
        );
        let fits = fits.function().at(value.code.span);
        match value.facts.cost {
            // The seek passes over other elements itself, so that the value is not computed for each.
            Cost::Operators | Cost::Call if value.computed.is_none() => {
                self.seek(seek, atom, vec![fits])
            }
            Cost::Free if value.uses.is_empty() => {
                Seek { typing: Some(fits), ..self.seek(seek, atom, Vec::new()) }
            }
            _ => self.seek(seek, atom, Vec::new()),
        }
    }

    fn constructor(&mut self, name: &Ident, plain: &[Expr], scan: &Scan) {
        let (span, atom) = (name.span(), self.atom(scan.input));
        let atom = self.fit(span, atom, 0, None);
        let question = vec![Term::Borrow(atom.matcher), Term::Name(name_of(name))];
        self.share_only_if(span, Term::Probe("IsRepeatableConstructor", question));
        let plain = plain.iter().map(|argument| Term::Owned(self.user(argument)));
        let arguments = [Term::Take(atom.matcher), atom.view()].into_iter().chain(plain).collect();
        let choice = self.choice(
            span,
            Term::call("IntoIterator::into_iter", [Term::Method(name.clone(), arguments)]),
        );
        let (item, count) = (self.choose(choice), scan.outputs.len());
        let (atoms, shape) = self.fresh_atoms(count, None);
        self.op(
            span,
            OpKind::Check(
                shape,
                Term::call(format!("arguments::<{count}, _>"), [Term::Take(item)]),
            ),
        );
        for (output, atom) in scan.outputs.iter().zip(atoms) {
            let entry = Entry::new(self.check_fit(span, atom));
            self.enter(*output, entry);
        }
    }
}

/// A call of the `CollectionPat` method that lists a scan's candidates.
pub fn listing(method: &str, atom: Atom, bounds: Option<Term>) -> Term {
    let arguments = [atom.matcher, atom.searched].map(Term::Take).into_iter().chain(bounds);
    Term::Call(format!("CollectionPat::{method}"), arguments.collect())
}
