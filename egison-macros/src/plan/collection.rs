//! Lowers `:`, `++` and `[…]`, choosing among the matcher's shortcuts.

use proc_macro2::Span;

use super::atom::Atom;
use super::hoist::can_be_kept;
use super::lower::{Lowering, value_matcher};
use super::sizes::Size;
use super::{Choice, Form, OpKind, Seek, Shape, Slot, Step, Term};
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

    pub fn cons(&mut self, span: Span, mut head: Node, rest: Node, mut atom: Atom) {
        if atom.taken >= MOST_TAKEN {
            let view = self.compute(span, atom.view());
            atom = Atom { is_sized: true, ..Atom::viewed(atom.matcher, view) };
        }
        let matcher = self.compute(span, atom.call("element_matcher", atom.searched, []));
        // A closed pattern's target is as short as the pattern, so a look-up would gain nothing.
        atom.is_short = Size::of(&rest).max.is_some();
        let sought = (!atom.is_short).then(|| take_sought(&mut head, matcher)).flatten();
        let [element, left] = match sought {
            Some(sought) => self.seek_element(span, sought, atom),
            None if self.ignores(&rest) => {
                let element = self.choose(span, "elements", [], None, atom);
                return self.parts(vec![head], [Atom::new(matcher, element)]);
            }
            None => {
                let item = self.choose(span, "cons", [], None, atom);
                self.halves(span, item)
            }
        };
        let left = Atom {
            is_piece: true,
            is_sized: true,
            taken: atom.taken + 1,
            ..Atom::new(atom.matcher, left)
        };
        self.parts(vec![head], [Atom::new(matcher, element)]);
        self.pattern(rest, left);
    }

    pub fn join(&mut self, span: Span, left: Node, right: Node, atom: Atom) {
        let part = |view: Slot| Atom { is_sized: true, ..Atom::viewed(atom.matcher, view) };
        let item = if let Some(seek) = self.seek_split(&left, &right, atom) {
            self.choose(span, "join", [], Some(seek), atom)
        } else {
            let size = |side: &Node, is_known: bool| match &side.kind {
                Kind::Value(value) if is_known => {
                    let value = Term::Compared(self.user(value), None);
                    atom.call("value_size", atom.searched, [value]).at(side.span)
                }
                _ => Size::of(side).term(),
            };
            let is_known = matches!(&right.kind, Kind::Value(value) if can_precede(value, &left));
            let sizes = [size(&left, true), size(&right, is_known), Term::Mode];
            let bounds = [Term::call("join_bounds", sizes)];
            if self.ignores(&left) {
                let item = self.choose(span, "right_parts", bounds, None, atom);
                return self.pattern(right, part(item));
            }
            self.choose(span, "join_within", bounds, None, atom)
        };
        let [left_part, right_part] = self.halves(span, item);
        self.pattern(left, part(left_part));
        self.pattern(right, part(right_part));
    }

    fn choose(
        &mut self,
        span: Span,
        method: &str,
        more: impl IntoIterator<Item = Term>,
        seek: Option<Seek>,
        atom: Atom,
    ) -> Slot {
        let arguments =
            [Term::Take(atom.matcher), Term::Take(atom.searched)].into_iter().chain(more);
        let candidates = Term::Call(format!("CollectionPat::{method}"), arguments.collect());
        let item = self.slots.fresh();
        self.steps.push(Step::Choose(Box::new(Choice {
            span,
            candidates,
            seek,
            is_short: atom.is_short,
            item,
        })));
        item
    }

    fn halves(&mut self, span: Span, pair: Slot) -> [Slot; 2] {
        let halves = [self.slots.fresh(), self.slots.fresh()];
        self.op(span, OpKind::Let(Shape::tuple(halves), Term::Take(pair)));
        halves
    }

    fn seek(&self, form: Form, value: &Expr, tests: Vec<Term>, atom: Atom) -> Seek {
        let tests = tests.into_iter().map(|test| test.at(value.code.span)).collect();
        let value = Term::Compared(self.user(value), None);
        Seek { form, matcher: atom.matcher, target: atom.searched, value, tests }
    }

    /// Plain matching would not evaluate an element's value against an empty collection.
    fn require_element(&mut self, span: Span, atom: Atom) {
        self.test(span, Term::Not(Box::new(atom.call("nil", atom.searched, []))));
    }

    /// The choice for `#v : q` or `(#k, p) : q`. Gives the element and the rest.
    fn seek_element(&mut self, span: Span, sought: Sought, atom: Atom) -> [Slot; 2] {
        self.require_element(span, atom);
        let (value, at) = (self.user(&sought.value), sought.value.code.span);
        let is_free = value.code.bare().is_some_and(is_inert);
        let kept = if is_free {
            Some(Term::Compared(value, None))
        } else {
            can_be_kept(&value, self.moves)
                .then(|| Term::Borrow(self.compute(at, Term::Owned(value))))
        };
        // A value that cannot be kept is evaluated by the seek alone, which so must test it too.
        let tests = kept.is_none().then(|| sought.fits(Term::Candidate.field(0), Term::Sought));
        let mut seek = self.seek(sought.form, &sought.value, Vec::from_iter(tests), atom);
        seek.value = kept.clone().unwrap_or(seek.value);
        let item = self.choose(span, "cons", [], Some(seek), atom);
        let [element, rest] = self.halves(span, item);
        if let Some(value) = kept {
            self.test(at, sought.fits(Term::Take(element), value));
        }
        [element, rest]
    }

    /// For `p ++ #v : q` and `p ++ #v ++ q`. The seek only passes over splits; `right` still runs.
    fn seek_split(&mut self, left: &Node, right: &Node, atom: Atom) -> Option<Seek> {
        if Size::of(left).max.is_some() || Size::of(right).max.is_some() {
            return None;
        }
        let (Kind::Cons(first, _) | Kind::Join(first, _)) = &unsliced(right).kind else {
            return None;
        };
        let value = leading_value(first).filter(|value| can_precede(value, left))?;
        if let Kind::Join(..) = unsliced(right).kind {
            let right_part = Term::Candidate.field(1).reference();
            let fits = Term::call(
                "may_begin_with",
                [Term::Borrow(atom.matcher), right_part, Term::Sought],
            );
            return Some(self.seek(Form::Infix, value, vec![fits], atom));
        }
        self.require_element(right.span, atom);
        let matcher = self.compute(right.span, atom.call("element_matcher", atom.searched, []));
        let matcher = value_matcher(value, Term::Borrow(matcher));
        let fits = Term::call("equals", [Term::Candidate, Term::Sought, matcher.clone()]);
        let view = Term::call("view", [Term::Candidate, matcher.clone()]).reference();
        let order = Term::Probe("OrderOf", vec![matcher, view, Term::Sought]);
        Some(self.seek(Form::Split, value, vec![fits, order], atom))
    }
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

fn unsliced(pattern: &Node) -> &Node {
    if let Kind::Slice(_, inner) = &pattern.kind { unsliced(inner) } else { pattern }
}

/// The value that `pattern` tests before it does anything else.
pub fn leading_value(pattern: &Node) -> Option<&Expr> {
    match &pattern.kind {
        Kind::Value(value) => Some(value),
        Kind::And(parts) => leading_value(parts.first()?),
        _ => None,
    }
}

fn take_leading_value(pattern: &mut Node) -> Option<Expr> {
    if let Kind::And(parts) = &mut pattern.kind {
        return take_leading_value(parts.first_mut()?);
    }
    let value = leading_value(pattern)?.clone();
    pattern.kind = Kind::Wild;
    Some(value)
}

/// Whether `value` may be evaluated before `left` is matched: it reads nothing that `left` binds,
/// and either `left` always matches or evaluating it does nothing.
fn can_precede(value: &Expr, left: &Node) -> bool {
    let affects = |node: &Node| match &node.kind {
        Kind::Bind(place) | Kind::Let(place, ..) => value.uses.contains(&place.variable),
        Kind::Next(_) => !value.uses.is_empty(),
        _ => false,
    };
    let always_matches = matches!(left.kind, Kind::Wild | Kind::Bind(_) | Kind::Aside(_));
    !left.contains(&affects) && (always_matches || value.code.bare().is_some_and(is_inert))
}

/// Whether evaluating it costs nothing and cannot fail.
fn is_inert(expr: &syn::Expr) -> bool {
    match expr {
        syn::Expr::Field(it) => is_inert(&it.base),
        _ => matches!(expr, syn::Expr::Lit(_) | syn::Expr::Path(_)),
    }
}
