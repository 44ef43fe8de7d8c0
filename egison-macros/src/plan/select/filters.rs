//! Selects the tests for filters.

use proc_macro2::{Ident, Span};

use super::Selection;
use super::atom::Atom;
use crate::plan::logical::{
    Equal, Expr, Filter, Speculation, Value, Volatility, fields_if_no_call,
};
use crate::plan::physical::{OpKind, Shape, Slot, Slots, Term, liveness};
use crate::syntax::Range;

impl Selection<'_> {
    pub(super) fn filter(&mut self, span: Span, filter: &Filter) {
        let condition = match filter {
            Filter::Equal(equal) if equal.key.is_some() => self.keyed_equality(span, equal),
            Filter::Equal(equal) if let Some(condition) = &equal.condition => {
                return self.guard(span, condition);
            }
            Filter::Equal(equal) if equal.is_reported => self.reported_equality(span, equal),
            Filter::Condition(condition) => return self.guard(span, condition),
            Filter::Chain(chain, bound) => {
                let bound = Vec::from_iter(
                    bound.iter().map(|id| self.plan.variables[*id].with(Slot::Variable(*id))),
                );
                let shape = Shape::tuple(bound.iter().map(|it| it.value));
                let (sample, chain) =
                    (self.resample(span, chain), Term::Chain(self.user(chain), bound));
                return self.op(span, OpKind::Unwrap(shape, after_sample(sample, chain)));
            }
            Filter::ForAll(id, ops) => {
                let counter = self.slot(Value::Counter(*id));
                let ops = self.simple_block(|this| {
                    this.test(span, Term::call("spend", [Term::Mode]));
                    this.ops(ops);
                    liveness::drop_unread(&mut this.steps, Slots::new());
                });
                self.op(span, OpKind::ForAll(counter, ops));
                return self.assign(span, counter, Term::call("finished", [Term::Borrow(counter)]));
            }
            _ => self.condition(span, filter),
        };
        self.test(span, condition);
    }

    /// The filter as a `bool`, if it is a filter of a target.
    pub(super) fn condition(&mut self, span: Span, filter: &Filter) -> Term {
        let target = filter.target().expect("a guard's conditions and loops have their own steps");
        let atom = self.atom(target);
        let condition = match filter {
            Filter::Range(_, range) => self.within(atom, range),
            Filter::Predicate(_, holds) => {
                Term::Predicate(self.user(holds), Box::new(atom.binding()))
            }
            Filter::Empty(_) => is_empty(self.collection(span, target)),
            Filter::NonEmpty(_) => {
                Term::Not(Box::new(is_empty(self.checked_collection(span, target))))
            }
            Filter::EmptyOrEqual(_, value) => {
                let [matcher, target] = [atom.matcher, atom.searched].map(Term::Borrow);
                let arguments =
                    vec![atom.probe("Emptiness"), target, self.compared(value), matcher];
                Term::Method(Ident::new("__egison_holds", span), arguments)
            }
            Filter::Size(_, size) => {
                let atom = self.checked_collection(span, target);
                atom.call("may_have_size", atom.searched, [Term::Size(*size)])
            }
            Filter::Feasible(check) => self.feasibility(span, check),
            Filter::Not(span, inner) => Term::Not(Box::new(self.condition(*span, inner))),
            _ => {
                let value = filter.exprs()[0];
                equals(atom, value, self.compared(value))
            }
        };
        condition.at(span)
    }

    fn within(&self, atom: Atom, range: &Range<Expr>) -> Term {
        let below = if range.is_inclusive { "Ordering::is_le" } else { "Ordering::is_lt" };
        let test = |(end, holds): (&Option<Expr>, &'static str)| {
            let arguments =
                [atom.binding().reference(), self.compared(end.as_ref()?), Term::Constant(holds)];
            Some(Term::call("bound_holds", arguments))
        };
        Term::All(
            [(&range.start, "Ordering::is_ge"), (&range.end, below)]
                .into_iter()
                .filter_map(test)
                .collect(),
        )
    }

    /// One evaluation serves the test and its report, as the value's type may come from the test.
    fn reported_equality(&mut self, span: Span, equal: &Equal) -> Term {
        let (target, value) = equal.target_and_value().expect("only a `#v` is reported");
        let shown = Term::call("shown", [Term::Sought.reference(), Term::Selector]);
        let report = Term::call("Trace::wanted", [Term::Trace, shown]);
        let test = Term::Any(vec![equals(self.atom(target), value, Term::Sought), report]);
        Term::Given(Box::new([self.compared(value), test])).at(span)
    }

    fn guard(&mut self, span: Span, condition: &Expr) {
        let (sample, holds) = (self.resample(span, condition), Term::Owned(self.user(condition)));
        let (Some(calls), Volatility::IfDeref) = (sample, condition.facts.volatility) else {
            return self.test(span, after_sample(sample, holds));
        };
        // Only the second test can backjump, and a call never fails it.
        let holds = Term::Take(self.compute(span, holds));
        self.test(span, Term::Any(vec![Term::Not(Box::new(Term::Take(calls))), holds.clone()]));
        self.test(span, holds);
    }

    /// Tells the search that a volatile condition is about to run. The slot says whether it calls anything.
    fn resample(&mut self, span: Span, condition: &Expr) -> Option<Slot> {
        let calls = match condition.facts.volatility {
            _ if self.plan.is_straight => return None,
            Volatility::Stable => return None,
            Volatility::Volatile => Term::Bool(true),
            Volatility::IfDeref => {
                let fields = fields_if_no_call(condition.code.bare()?)?.into_iter();
                Term::Any(
                    fields.map(|it| Term::CallsDeref(self.user(&condition.part(it)))).collect(),
                )
            }
        };
        Some(self.compute(span, Term::call("resample", [Term::Mode, calls])))
    }

    /// For a value that is evaluated ahead of its test and may call a `Deref`: whether it does.
    pub(super) fn calls_deref(&self, value: &Expr) -> Option<Term> {
        (value.facts.speculation == Speculation::UnlessDeref)
            .then(|| Term::CallsDeref(self.user(value)))
    }
}

/// The term, which reads the sample so that that is not dropped.
fn after_sample(sample: Option<Slot>, term: Term) -> Term {
    sample.into_iter().fold(term, |term, sample| Term::Given(Box::new([Term::Take(sample), term])))
}

fn is_empty(atom: Atom) -> Term {
    atom.call("nil", atom.searched, [])
}

/// `#value` on the atom. `compared` is a reference to the value.
pub fn equals(atom: Atom, value: &Expr, compared: Term) -> Term {
    use syn::Expr::{Array, Binary, Cast, Lit, Struct, Tuple};
    // A tuple's matcher may be swapped, and then needs a view of its own.
    let view = atom.view.filter(|_| tuple_length(value).is_none());
    let matcher = value_matcher(value, Term::Borrow(atom.matcher));
    let operands = vec![Term::Borrow(view.unwrap_or(atom.target)), compared, matcher];
    match value.code.bare() {
        Some(Array(_) | Binary(_) | Cast(_) | Lit(_) | Struct(_) | Tuple(_)) => {
            Term::Comparison("equals", view.is_some(), operands)
        }
        // Anything else may be a large collection, which is worth comparing by hash.
        _ => Term::Comparison(
            "equals_collection",
            view.is_some(),
            [operands, vec![Term::Selector]].concat(),
        ),
    }
}

/// A reference to the matcher that compares `value`, given one to the target's matcher.
pub fn value_matcher(value: &Expr, matcher: Term) -> Term {
    let Some(length) = tuple_length(value) else { return matcher };
    let parts = Term::Tuple(vec![Term::Constant("Eql"); length]);
    Term::Probe("ByParts", vec![matcher, parts]).reference()
}

fn tuple_length(value: &Expr) -> Option<usize> {
    let syn::Expr::Tuple(tuple) = value.code.bare()? else { return None };
    Some(tuple.elems.len()).filter(|length| (2..=8).contains(length))
}
