//! Rules out a bag whose elements cannot be dealt to the pattern's, before any order is tried.
//!
//! Each element of the pattern is a *hand*, and a loop's take an element each time round. A hand is
//! reduced to its literals, ranges and shapes, which can be tested early and often. So this may let a
//! hopeless bag through, but never stops one that matches. A value beside `++` has a hand for each class of
//! its items, which only the runtime knows.

use proc_macro2::Span;

use super::atom::Atom;
use super::derefs::may_pass;
use super::lower::Lowering;
use super::values::{
    can_be_repeated, is_at_hand, is_field_of_variable, leading_value, leading_variables, unsliced,
};
use super::{Op, OpKind, Shape, Slot, Step, Term};
use crate::check::{Expr, Kind, Loop, LoopId, Node};

/// Up to so many elements have few orders: in a closed pattern, and in an open one.
const FEW_ELEMENTS: [usize; 2] = [6, 2];

struct Hand<'n> {
    /// An element must fit one of these.
    patterns: Vec<&'n Node>,
    /// How many elements it takes.
    counts: Term,
}

/// The hands of a chain of `:` and `++`.
#[derive(Default)]
struct Chain<'n> {
    hands: Vec<Hand<'n>>,
    values: Vec<&'n Expr>,
    has_loop: bool,
    has_split: bool,
    is_closed: bool,
}

impl Lowering<'_> {
    /// At the start of a chain of `:` and `++`.
    pub fn deal_chain(&mut self, pattern: &Node, atom: Atom) -> Atom {
        if atom.is_dealt || !matches!(pattern.kind, Kind::Cons(..) | Kind::Join(..)) {
            return atom;
        }
        let mut chain = Chain::default();
        self.follow(pattern, &mut chain);
        self.deal(pattern.span, chain, atom);
        Atom { is_dealt: true, ..atom }
    }

    /// At the start of a loop, whose counter says how often it goes round.
    pub fn deal_loop(&mut self, span: Span, it: &Loop, counter: Slot, atom: Atom) {
        let mut chain = Chain::default();
        self.follow_loop(it, Term::call("repetition_counts", [Term::Borrow(counter)]), &mut chain);
        self.deal(span, chain, atom);
    }

    fn follow<'n>(&self, pattern: &'n Node, chain: &mut Chain<'n>) {
        match &unsliced(pattern).kind {
            Kind::Cons(head, rest) => {
                chain.hands.push(Hand { patterns: vec![head], counts: Term::Size(1, Some(1)) });
                self.follow(rest, chain);
            }
            Kind::Loop(it) => self.follow_loop(it, written_counts(it), chain),
            // `_ ++ q` asks for every subset, and is far more often meant for a list.
            Kind::Join(left, right)
                if chain.has_split || is_fixed_part(left) && self.demands(right) =>
            {
                chain.has_split = true;
                let closed = [left, right].map(|side| self.follow_side(side, chain));
                chain.is_closed = closed == [true; 2];
            }
            kind => chain.is_closed = matches!(kind, Kind::Nil),
        }
    }

    /// Follows a side of `++`, and tells whether its hands take all of its elements.
    fn follow_side<'n>(&self, side: &'n Node, chain: &mut Chain<'n>) -> bool {
        match (leading_value(side), &side.kind) {
            (Some(value), _) if self.is_fixed(value) => {
                chain.values.push(value);
                return true;
            }
            (None, Kind::And(parts)) => {
                let spelled = parts.get(leading_variables(parts).len());
                return spelled.is_some_and(|it| self.follow_side(it, chain));
            }
            _ => chain.is_closed = false,
        }
        self.follow(side, chain);
        chain.is_closed
    }

    /// Whether a right side of `++` has anything to check.
    fn demands(&self, side: &Node) -> bool {
        let mut chain = Chain { has_split: true, ..Chain::default() };
        self.follow_side(side, &mut chain);
        !chain.values.is_empty() || chain.hands.iter().any(|hand| self.is_choosy_hand(hand))
    }

    fn is_choosy_hand(&self, hand: &Hand<'_>) -> bool {
        hand.patterns.iter().all(|it| self.is_choosy(it))
    }

    fn follow_loop<'n>(&self, it: &'n Loop, counts: Term, chain: &mut Chain<'n>) {
        let ways = match &it.repeat.kind {
            Kind::Or(branches, _) => branches.iter().collect(),
            _ => vec![&it.repeat],
        };
        let Some(ways) =
            ways.into_iter().map(|way| heads(way, it.id)).collect::<Option<Vec<Vec<&Node>>>>()
        else {
            return;
        };
        let length = ways[0].len();
        if length > 0 && ways.iter().all(|way| way.len() == length) {
            let hand = |at: usize| Hand {
                patterns: ways.iter().map(|way| way[at]).collect(),
                counts: counts.clone(),
            };
            chain.hands.extend((0..length).map(hand));
            chain.has_loop = true;
            self.follow(&it.end, chain);
        }
    }

    fn deal(&mut self, span: Span, chain: Chain<'_>, atom: Atom) {
        let Chain { hands, values, has_loop, has_split, is_closed } = chain;
        let choosy: Vec<&&Node> = hands
            .iter()
            .filter(|hand| self.is_choosy_hand(hand))
            .flat_map(|hand| &hand.patterns)
            .collect();
        let has_many_orders = has_loop || hands.len() > FEW_ELEMENTS[usize::from(!is_closed)];
        if atom.is_ordered || !has_split && (choosy.is_empty() || !has_many_orders) {
            return;
        }
        let are_looked_up = choosy.iter().all(|hand| match &hand.kind {
            Kind::Tuple(parts) => parts.len() == 2 && leading_value(&parts[0]).is_some(),
            _ => leading_value(hand).is_some(),
        });
        let atom = Atom {
            matcher: self.checked(span, atom.call("collection", atom.searched, [])),
            ..atom
        };
        let matcher = self.compute(span, atom.call("element_matcher", atom.searched, []));
        let element = self.slots.fresh();
        let name = Op {
            span,
            kind: OpKind::Let(Shape::Slot(element), Term::call("Clone::clone", [Term::Candidate])),
        };
        let mut fits_pattern =
            |pattern: &&Node| match self.fits(pattern, Atom::new(matcher, element)) {
                ops if ops.is_empty() => Term::Bool(true),
                ops => may_pass([vec![name.clone()], ops].concat(), &mut self.slots),
            };
        let fit =
            |hand: &Hand<'_>| Term::Any(hand.patterns.iter().map(&mut fits_pattern).collect());
        let fits = Term::Array(hands.iter().map(fit).collect()).function();
        let wanted = Term::Array(hands.into_iter().map(|hand| hand.counts).collect());
        let demands =
            [is_closed, are_looked_up, atom.readied_after != Some(self.choices)].map(Term::Bool);
        let site = if atom.is_start {
            Term::call("Some", [self.mark_site()])
        } else {
            Term::Constant("None")
        };
        let demands = Term::Tuple([wanted].into_iter().chain(demands).chain([site]).collect());
        let dealer =
            Term::Probe("BagCheck", vec![Term::Borrow(atom.matcher), Term::Borrow(atom.searched)]);
        let classes = |value: &&Expr| {
            atom.call("value_demands", atom.searched, [self.compared(value), Term::Way])
                .at(value.code.span)
        };
        let check = if has_split {
            let classes = Term::Array(values.iter().map(classes).collect()).function();
            Term::call("is_feasible_with_concat", [dealer, demands, fits, classes])
        } else {
            Term::call("is_feasible", [dealer, demands, fits])
        };
        let check = self.unless_called(values, check);
        let was_checked = atom.arranged.checked.map(|it| Term::call("is_found", [Term::Take(it)]));
        self.test(
            span,
            was_checked.into_iter().fold(check, |check, was| Term::Any(vec![was, check])),
        );
    }

    /// Whether something of it is left to test.
    fn is_choosy(&self, pattern: &Node) -> bool {
        match &pattern.kind {
            Kind::Struct(..) => true,
            Kind::And(parts) | Kind::Tuple(parts) | Kind::OpenTuple(parts, _) => {
                parts.iter().any(|part| self.is_choosy(part))
            }
            Kind::Or(branches, _) => branches.iter().all(|branch| self.is_choosy(branch)),
            _ => self.is_fixed_test(pattern),
        }
    }

    fn is_fixed(&self, value: &Expr) -> bool {
        value.uses.is_empty()
            && can_be_repeated(&self.user(value), self.moves)
            && value.code.bare().is_some_and(is_literal)
    }

    fn is_fixed_test(&self, pattern: &Node) -> bool {
        tested_values(pattern).is_some_and(|all| all.iter().all(|it| self.is_fixed(it)))
    }

    /// The test, which passes unasked if one of the values that it reads lies behind a `Deref`.
    fn unless_called(&self, values: Vec<&Expr>, test: Term) -> Term {
        let calls = values.into_iter().filter_map(|it| self.calls_deref(it));
        calls.fold(test, |test, calls| Term::Any(vec![calls, test]))
    }

    /// The ops that test a hand's literals, ranges and shapes.
    fn fits(&mut self, pattern: &Node, atom: Atom) -> Vec<Op> {
        let steps = self.block(|this| this.test_fit(pattern, atom));
        steps.into_iter().filter_map(Step::into_op).collect()
    }

    fn test_fit(&mut self, pattern: &Node, atom: Atom) {
        if !self.is_choosy(pattern) {
            return;
        }
        let (parts, atoms) = match &pattern.kind {
            Kind::And(parts) => (parts, vec![atom; parts.len()]),
            Kind::Tuple(parts) => (parts, self.tuple_atoms(pattern.span, parts.len(), None, atom)),
            Kind::OpenTuple(parts, gap) => {
                (parts, self.tuple_atoms(pattern.span, parts.len(), Some(*gap), atom))
            }
            Kind::Struct(head, fields) => {
                let is_wanted: Vec<bool> =
                    fields.iter().map(|field| self.is_choosy(field)).collect();
                (fields, self.field_atoms(head.clone(), &is_wanted, atom))
            }
            Kind::Or(branches, _) => {
                let branches = branches
                    .iter()
                    .map(|it| may_pass(self.fits(it, atom), &mut self.slots))
                    .collect();
                return self.test(pattern.span, Term::Any(branches));
            }
            _ => {
                let Some(test) = self.condition(pattern, atom) else { return };
                let values = tested_values(pattern).unwrap_or_default();
                return self.test(pattern.span, self.unless_called(values, test));
            }
        };
        parts.iter().zip(atoms).for_each(|(part, atom)| self.test_fit(part, atom));
    }
}

/// The values that the pattern compares with, if it does nothing else.
fn tested_values(pattern: &Node) -> Option<Vec<&Expr>> {
    match &pattern.kind {
        Kind::Value(value) => Some(vec![value]),
        Kind::Range(range) => Some(range.ends().collect()),
        Kind::Not(inner) => tested_values(inner),
        _ => None,
    }
}

/// Whether a left side of `++` says what it takes, and so may have many equal subsets.
fn is_fixed_part(side: &Node) -> bool {
    leading_value(side).is_some()
        || matches!(side.kind, Kind::Cons(..) | Kind::Loop(_))
        || !matches!(side.kind, Kind::Not(_) | Kind::Traced(..))
            && side.same_target().into_iter().any(is_fixed_part)
}

/// The elements of `p : q : ...`, if the pattern has that form.
fn heads(pattern: &Node, id: LoopId) -> Option<Vec<&Node>> {
    match &unsliced(pattern).kind {
        Kind::Cons(head, rest) => Some([vec![&**head], heads(rest, id)?].concat()),
        Kind::Next(to) if *to == id => Some(Vec::new()),
        _ => None,
    }
}

/// Whether evaluating it costs nothing and cannot fail.
fn is_literal(expr: &syn::Expr) -> bool {
    match expr {
        syn::Expr::Unary(it) => {
            matches!((it.op, &*it.expr), (syn::UnOp::Neg(_), syn::Expr::Lit(_)))
        }
        syn::Expr::Array(it) => {
            !it.elems.is_empty()
                && it.elems.iter().all(|it| is_literal(it) && !is_field_of_variable(it))
        }
        _ => is_at_hand(expr),
    }
}

/// How often a loop goes round, as far as its spelling tells.
fn written_counts(it: &Loop) -> Term {
    let number = |end: &Option<Box<syn::Expr>>| match end.as_deref()? {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) => {
            number.base10_parse::<u32>().ok()
        }
        _ => None,
    };
    let (None, Some(syn::Expr::Range(range))) = (&it.times, it.range.code.bare()) else {
        return Term::Size(0, None);
    };
    let is_inclusive = matches!(range.limits, syn::RangeLimits::Closed(_));
    match number(&range.start).zip(number(&range.end)) {
        Some((start, end)) => {
            let count = (end as usize + usize::from(is_inclusive)).saturating_sub(start as usize);
            Term::Size(count, Some(count))
        }
        None => Term::Size(0, None),
    }
}
