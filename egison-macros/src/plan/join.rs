//! Lowers `++`.
//!
//! A value beside it bounds a part's size or is sought, and so is evaluated before its own test.

use proc_macro2::Span;

use super::atom::Atom;
use super::collection::listing;
use super::gaps::Gap;
use super::lower::Lowering;
use super::sizes::Size;
use super::values::{
    always_matches, can_precede, is_inert, leading_value, leading_variables, names_a_place,
    unsliced, value_matcher,
};
use super::{Choice, Form, Numbering, Seek, Spread, Term};
use crate::check::{Expr, Kind, Node};

const LEFT: usize = 0;
const RIGHT: usize = 1;

impl Lowering<'_> {
    /// Gives the right side, which is yet to be lowered.
    pub fn join(
        &mut self,
        span: Span,
        mut left: Node,
        right: Node,
        mut atom: Atom,
    ) -> Option<(Node, Atom)> {
        atom.spread = self.spread(&left, &right);
        let seek = self.seek_split(&left, &right, atom);
        let gap = self.gap(span, &mut left, atom);
        let Some(mut seek) = seek else {
            return self.join_by_size(span, [left, right], gap, atom);
        };
        seek.is_lenient = gap.as_ref().map(|gap| gap.ends_at_first);
        let is_sought =
            !seek.value.user_expr().is_some_and(|it| it.code.bare().is_some_and(names_a_place));
        let choice = Choice {
            seek: Some(seek),
            numbering: numbering("ConcatRows", [&left, &right], atom),
            ..self.choice(span, "join", None, atom)
        };
        let [left_part, right_part] = self.choose_pair(choice);
        self.search_gap(span, gap, [left_part, right_part], atom);
        self.pattern(left, atom.piece(left_part));
        let rest = atom.right_part(&right, right_part);
        Some((right, Atom { is_sought, follows_split: true, ..rest }))
    }

    fn spread(&self, left: &Node, right: &Node) -> Spread {
        let is_fixed = |side: &Node| {
            let Size { min, max } = Size::of(side);
            max == Some(min) || leading_value(side).is_some()
        };
        match &left.kind {
            _ if is_fixed(left) || is_fixed(right) => Spread::Fixed,
            Kind::Wild => Spread::Gap(None),
            Kind::Bind(place) if place.indices.is_empty() => {
                Spread::Gap(Some(self.use_of(place.variable).slot))
            }
            _ => Spread::Splits,
        }
    }

    fn join_by_size(
        &mut self,
        span: Span,
        sides: [Node; 2],
        gap: Option<Gap>,
        atom: Atom,
    ) -> Option<(Node, Atom)> {
        let right_value =
            leading_value(&sides[RIGHT]).filter(|value| can_precede(value, &sides[LEFT]));
        let values = [leading_value(&sides[LEFT]).cloned(), right_value.cloned()];
        // `can_precede` leaves at most one.
        let costly = [LEFT, RIGHT]
            .into_iter()
            .find(|side| values[*side].as_ref().is_some_and(|it| !is_inert(it)))
            .filter(|side| !matches!(sides[*side].kind, Kind::Traced(..)));
        let sizes = [LEFT, RIGHT].map(|side| match &values[side] {
            Some(value) if costly == Some(side) => {
                value_size(atom, Term::Sought).at(value.code.span)
            }
            Some(value) => {
                let is_early = side == RIGHT && !always_matches(&sides[LEFT]);
                let calls = self.calls_deref(value).filter(|_| is_early);
                let size = calls.into_iter().fold(
                    value_size(atom, self.compared(value)),
                    |size, calls| {
                        Term::OrElse(Box::new([Term::call("any_size_if", [calls]), size]))
                    },
                );
                Term::Take(self.compute(value.code.span, size))
            }
            None => (side == LEFT)
                .then(|| self.size_of_literals(&sides[LEFT], atom))
                .flatten()
                .unwrap_or(Size::of(&sides[side]).term()),
        });
        // Text and lazy lists may give a split of the wrong size. Only a value fails on it at once.
        let tests_size = match &values[RIGHT] {
            Some(_) => !always_matches(&sides[LEFT]),
            None => Size::of(&sides[RIGHT]).max.is_some(),
        };
        let size_test = tests_size.then(|| {
            (
                self.compute(span, Term::call("type_of", [Term::Borrow(atom.searched)])),
                sizes[RIGHT].clone(),
            )
        });
        let bounds = join_bounds(sizes);
        let computed = costly.and_then(|side| Some((side, values[side].as_ref()?)));

        let parts = if let Some((side, value)) = computed {
            let splits = match side {
                LEFT => sifted_splits(Term::Sought, bounds, atom),
                _ => listing("join_within", atom.matcher, Term::Take(atom.searched), Some(bounds)),
            };
            let candidates =
                Term::Given(Box::new([self.compared(value), splits.at(value.code.span)]));
            let choice = Choice { candidates, ..self.choice(span, "join", None, atom) };
            self.choose_pair(choice).map(Some)
        } else if gap.is_none() && self.ignores(&sides[LEFT]) {
            let numbering = numbering("RightRows", sides.each_ref(), atom);
            let choice =
                Choice { numbering, ..self.choice(span, "right_parts", Some(bounds), atom) };
            [None, Some(self.choose(choice))]
        } else {
            let numbering = numbering("ConcatRows", sides.each_ref(), atom);
            let mut choice = Choice {
                numbering,
                ..self.choice(span, "join_within", Some(bounds.clone()), atom)
            };
            if let Some(value) = values[LEFT].as_ref().filter(|_| costly.is_none()) {
                choice.candidates =
                    sifted_splits(self.compared(value), bounds, atom).at(value.code.span);
            }
            self.choose_pair(choice).map(Some)
        };
        if let (Some((target_type, size)), Some(right)) = (size_test, parts[RIGHT]) {
            let arguments =
                [Term::Take(target_type), Term::Borrow(right), size, Term::Borrow(atom.matcher)];
            self.test(span, Term::call("right_part_fits", arguments));
        }
        if let [Some(left), Some(right)] = parts {
            self.search_gap(span, gap, [left, right], atom);
        }
        for (side, (pattern, view)) in sides.into_iter().zip(parts).enumerate() {
            let Some(view) = view else { continue };
            if side == RIGHT {
                let rest = atom.right_part(&pattern, view);
                return Some((
                    pattern,
                    Atom { follows_split: atom.spread != Spread::Fixed, ..rest },
                ));
            }
            self.pattern(pattern, atom.piece(view));
        }
        None
    }

    /// The sizes of a `|` that has literals among its branches.
    fn size_of_literals(&mut self, pattern: &Node, atom: Atom) -> Option<Term> {
        let literal = |branch| {
            leading_value(branch).filter(|it| matches!(it.code.bare(), Some(syn::Expr::Lit(_))))
        };
        let branches =
            alternatives(pattern).filter(|all| all.iter().any(|it| literal(it).is_some()))?;
        let size = |branch| match literal(branch) {
            Some(value) => value_size(atom, self.compared(value)).at(value.code.span),
            None => Size::of(branch).term(),
        };
        let either = branches
            .iter()
            .map(size)
            .reduce(|a, b| Term::call("either_size", [a, b, Term::Mode]))?;
        Some(Term::Take(self.compute(pattern.span, either)))
    }

    /// For `p ++ #v : q` and `p ++ #v ++ q`. The seek only passes over splits; `right` still runs.
    fn seek_split(&mut self, left: &Node, right: &Node, atom: Atom) -> Option<Seek> {
        let is_sized = |side: &Node| Size::of(side).max.is_some() || leading_value(side).is_some();
        if is_sized(left) || is_sized(right) {
            return None;
        }
        let (Kind::Cons(first, _) | Kind::Join(first, _)) = &unsliced(right).kind else {
            return None;
        };
        let value = leading_value(first).filter(|value| can_precede(value, left))?;
        if let Kind::Join(..) = unsliced(right).kind {
            return Some(self.seek(Form::Infix, value, Vec::new(), atom));
        }
        let (needle, tests) = self.element_tests(right.span, value, atom);
        let mut seek = self.seek(Form::Split, value, tests, atom);
        seek.tests.insert(0, needle.at(value.code.span));
        Some(seek)
    }

    /// `value` as bytes, and how a seek compares and orders an element with it.
    fn element_tests(&mut self, span: Span, value: &Expr, atom: Atom) -> (Term, Vec<Term>) {
        self.require_element(span, atom);
        let matcher = self.compute(span, atom.call("element_matcher", atom.searched, []));
        let matcher = value_matcher(value, Term::Borrow(matcher));
        let equals = |element: Term| Term::call("equals", [element, Term::Sought, matcher.clone()]);
        let view = Term::call("view", [Term::Candidate, matcher.clone()]).reference();
        let order = Term::Probe("OrderOf", vec![matcher.clone(), view, Term::Sought]);
        let element_type = self.compute(span, atom.call("element_type", atom.searched, []));
        (
            Term::Probe("Needle", vec![Term::Take(element_type), Term::Sought, matcher.clone()]),
            vec![equals(Term::Candidate), order],
        )
    }
}

/// The numbering of the splits for `l ++ p : q`, where neither side has a largest size.
fn numbering(question: &'static str, sides: [&Node; 2], atom: Atom) -> Option<Numbering> {
    let is_open = |side: &&Node| {
        Size::of(side).max.is_none()
            && alternatives(side).is_none()
            && leading_value(side).is_none()
    };
    let splits = Some((atom.origin, join_bounds(sides.map(|side| Size::of(side).term()))));
    (sides.iter().all(is_open) && matches!(unsliced(sides[RIGHT]).kind, Kind::Cons(..)))
        .then_some(Numbering { question, matcher: atom.matcher, target: atom.searched, splits })
}

/// The branches of the `|` that a pattern tests first.
fn alternatives(pattern: &Node) -> Option<&[Node]> {
    match &pattern.kind {
        Kind::Or(branches, _) => Some(branches),
        Kind::And(parts) => alternatives(parts.get(leading_variables(parts).len())?),
        _ => None,
    }
}

fn join_bounds([left, right]: [Term; 2]) -> Term {
    Term::call("concat_bounds", [left, right, Term::Mode])
}

fn value_size(atom: Atom, value: Term) -> Term {
    atom.call("value_size", atom.searched, [value])
}

/// The splits whose left part may equal `value`.
fn sifted_splits(value: Term, bounds: Term, atom: Atom) -> Term {
    let sieve = atom.call("subset_constraint", atom.searched, [value, Term::Mode, Term::Way]);
    Term::call(
        "concat_constrained",
        [sieve, Term::Take(atom.matcher), Term::Take(atom.searched), bounds],
    )
}
