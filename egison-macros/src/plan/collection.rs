//! Lowers `:` and `[…]`, choosing among the matcher's shortcuts.

use proc_macro2::Span;

use super::atom::Atom;
use super::hoist::can_be_kept;
use super::lower::Lowering;
use super::sizes::Size;
use super::values::{is_inert, take_leading_value, value_matcher};
use super::{Choice, Form, Numbering, OpKind, Seek, Shape, Slot, Spread, Step, Term};
use crate::check::{Demand, Expr, Kind, Node};

/// A rest's type grows with each element taken. Turning it into a view after this many keeps the
/// types of a long pattern small, and few.
const MOST_TAKEN: usize = 6;

impl Lowering<'_> {
    /// At the start of a chain of `:` and `++`: checks the matcher, and rules out a target of the
    /// wrong size before any search of it.
    pub fn test_size(&mut self, pattern: &Node, atom: Atom) -> Atom {
        if atom.is_sized || !matches!(pattern.kind, Kind::Cons(..) | Kind::Join(..)) {
            return atom;
        }
        self.share_only_if(
            pattern.span,
            Term::Probe("IsRepeatable", vec![Term::Borrow(atom.matcher)]),
        );
        let matcher = self.checked(pattern.span, atom.call("collection", atom.searched, []));
        let (atom, size) = (Atom { matcher, ..atom }, Size::of(pattern));
        if size.is_worth_testing() {
            self.test(pattern.span, atom.call("may_have_size", atom.searched, [size.term()]));
        }
        Atom { is_sized: true, ..atom }
    }

    pub fn slice(&mut self, demands: &[(Demand, Span)], inner: Node, mut atom: Atom) {
        for (demand, span) in demands {
            let (function, question) = match demand {
                Demand::InnerGap => ("inner_gap", "InnerGap"),
                Demand::Closed => ("closed", "Closed"),
            };
            let answer = Term::Probe(question, vec![Term::Borrow(atom.matcher)]);
            self.checked(*span, Term::call(function, [answer]));
        }
        if !matches!(inner.kind, Kind::Nil | Kind::Cons(..) | Kind::Join(..)) {
            self.checked(inner.span, atom.call("collection", atom.searched, []));
            atom.is_piece = true;
        }
        self.pattern(inner, atom);
    }

    /// Gives the rest, which is yet to be lowered.
    pub fn cons(
        &mut self,
        span: Span,
        mut head: Node,
        rest: Node,
        mut atom: Atom,
    ) -> Option<(Node, Atom)> {
        if atom.taken >= MOST_TAKEN {
            let view = self.compute(span, atom.view());
            atom = Atom { is_dealt: atom.is_dealt, ..atom.piece(view) };
            self.note_piece(atom);
        }
        let matcher = self.compute(span, atom.call("element_matcher", atom.searched, []));
        // A closed pattern's target is as short as the pattern, so a look-up would gain nothing.
        let size = Size::of(&rest);
        atom.is_short = size.max.is_some();
        atom.spread = Spread::Element { ahead: size.min + 1, is_closed: atom.is_short };
        let sought = (!atom.is_short && !atom.is_start && !atom.is_ordered && !atom.is_sought)
            .then(|| take_sought(&mut head, matcher))
            .flatten();
        let [element, left] = match sought {
            Some(sought) => self.seek_element(span, sought, atom),
            None if atom.is_start => {
                let arguments =
                    [Term::Take(atom.matcher), Term::Take(atom.searched), self.mark_site()];
                let choice =
                    Choice { numbering: None, ..self.picking(span, "cons", "ConsRows", atom) };
                self.choose_pair(Choice { candidates: Term::call("untried", arguments), ..choice })
            }
            None if self.ignores(&rest) => {
                let choice = self.picking(span, "elements", "ElementRows", atom);
                let element = self.choose(choice);
                self.parts(vec![head], [Atom::new(matcher, element)]);
                return None;
            }
            None => {
                let choice = self.picking(span, "cons", "ConsRows", atom);
                self.choose_pair(choice)
            }
        };
        let left = Atom {
            is_piece: true,
            is_sized: true,
            is_apart: true,
            is_dealt: atom.is_dealt,
            is_ordered: atom.is_ordered,
            origin: atom.origin,
            taken: atom.taken + 1,
            ..Atom::new(atom.matcher, left)
        };
        self.parts(vec![head], [Atom::new(matcher, element)]);
        Some((rest, left))
    }

    /// A choice among what the `CollectionPat` method gives.
    pub fn choice(&mut self, span: Span, method: &str, bounds: Option<Term>, atom: Atom) -> Choice {
        let candidates = listing(method, atom.matcher, Term::Take(atom.searched), bounds);
        Choice {
            is_short: atom.is_short,
            spot: Some((atom.searched, atom.spread)),
            ..Choice::new(span, candidates, self.slots.fresh())
        }
    }

    /// A choice of an element. `question` is the probe for its candidates' places.
    fn picking(&mut self, span: Span, method: &str, question: &'static str, atom: Atom) -> Choice {
        let numbering =
            Numbering { question, matcher: atom.matcher, target: atom.searched, splits: None };
        Choice {
            numbering: (!atom.is_short && !atom.follows_split && !atom.is_ordered)
                .then_some(numbering),
            single: atom.is_ordered.then_some(atom.matcher),
            ..self.choice(span, method, None, atom)
        }
    }

    pub fn choose(&mut self, choice: Choice) -> Slot {
        let item = choice.item;
        self.choices += 1;
        self.steps.push(Step::Choose(Box::new(choice)));
        item
    }

    pub fn choose_pair(&mut self, choice: Choice) -> [Slot; 2] {
        let (span, pair) = (choice.span, self.choose(choice));
        let halves = [self.slots.fresh(), self.slots.fresh()];
        self.op(span, OpKind::Let(Shape::tuple(halves), Term::Take(pair)));
        halves
    }

    pub fn compared(&self, value: &Expr) -> Term {
        Term::Compared(self.user(value), None)
    }

    pub fn seek(&self, form: Form, value: &Expr, tests: Vec<Term>, atom: Atom) -> Seek {
        let tests = tests.into_iter().map(|test| test.function().at(value.code.span)).collect();
        let (matcher, target, value) = (atom.matcher, atom.searched, self.compared(value));
        Seek { form, matcher, target, value, tests, typing: None, is_lenient: None }
    }

    /// Plain matching would not evaluate an element's value against an empty collection.
    pub fn require_element(&mut self, span: Span, atom: Atom) {
        self.test(span, Term::Not(Box::new(atom.call("nil", atom.searched, []))));
    }

    /// The choice for `#v : q` or `(#k, p) : q`. Gives the element and the rest.
    fn seek_element(&mut self, span: Span, sought: Sought, atom: Atom) -> [Slot; 2] {
        let (value, at) = (self.user(&sought.value), sought.value.code.span);
        let question = if sought.form == Form::Element { "SoughtRows" } else { "ConsRows" };
        let choice = self.picking(span, "cons", question, atom);
        self.require_element(span, atom);
        let kept = if is_inert(&sought.value) {
            Some(Term::Compared(value, None))
        } else {
            can_be_kept(&value, self.moves)
                .then(|| Term::Borrow(self.compute(at, Term::Owned(value))))
        };
        let tests = kept.is_none().then(|| sought.fits(Term::Candidate.field(0), Term::Sought));
        let mut seek = self.seek(sought.form, &sought.value, Vec::from_iter(tests), atom);
        seek.value = kept.unwrap_or(seek.value);
        let value = seek.value.clone();
        if is_inert(&sought.value) && sought.value.uses.is_empty() {
            seek.typing =
                Some(sought.fits(Term::Candidate.field(0), Term::Sought).function().at(at));
        }
        let [element, rest] = self.choose_pair(Choice { seek: Some(seek), ..choice });
        self.test(at, sought.fits(Term::Take(element), value));
        [element, rest]
    }
}

/// A call of the `CollectionPat` method that lists a choice's candidates.
pub fn listing(method: &str, matcher: Slot, target: Term, bounds: Option<Term>) -> Term {
    let arguments = [Term::Take(matcher), target].into_iter().chain(bounds);
    Term::Call(format!("CollectionPat::{method}"), arguments.collect())
}

/// The value that an element pattern tests first, in the element itself or in its key.
struct Sought {
    form: Form,
    value: Expr,
    element_matcher: Slot,
    /// The element pattern's.
    span: Span,
}

/// Takes that value out of `head`, since the seek settles it.
fn take_sought(head: &mut Node, element_matcher: Slot) -> Option<Sought> {
    let (form, value) = match &mut head.kind {
        Kind::Tuple(parts) if parts.len() == 2 => (Form::Key, take_leading_value(&mut parts[0])?),
        _ => (Form::Element, take_leading_value(head)?),
    };
    Some(Sought { form, value, element_matcher, span: head.span })
}

impl Sought {
    fn fits(&self, element: Term, value: Term) -> Term {
        let mut atom = [Term::Borrow(self.element_matcher), element.reference()];
        if self.form == Form::Key {
            let [matcher, element] = atom;
            let key = Term::call("tuple::<2, _, _>", [element, matcher]).at(self.span).field(0);
            atom = [0, 1].map(|half| key.clone().field(half).reference());
        }
        let [matcher, target] = atom;
        Term::call("equals", [target, value, value_matcher(&self.value, matcher)])
    }
}
