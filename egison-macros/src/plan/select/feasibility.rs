//! Selects a bag's feasibility check, and what is prepared for a field before its turn.

use proc_macro2::Span;

use super::Selection;
use super::atom::{Atom, Caches, Entry};
use super::purity::may_pass;
use super::splits::on_comparable;
use crate::plan::logical::{
    self, Block, Demand, Expr, Feasible, Operator, Repetitions, Target, Value,
};
use crate::plan::physical::{Op, OpKind, Shape, Slot, Term};

impl Selection<'_> {
    pub(super) fn feasibility(&mut self, span: Span, check: &Feasible) -> Term {
        let atom = self.checked_collection(span, check.target);
        let matcher = self.element_matcher(span, atom);
        let suits = check.demands.iter().map(|demand| self.suits(span, demand, matcher));
        let suits = Term::Array(suits.collect()).function();
        let count = |demand: &Demand| match demand.count {
            Repetitions::Written(size) => Term::Size(size),
            Repetitions::Counted(id) => {
                Term::call("repetition_counts", [Term::Borrow(self.slot(Value::Counter(id)))])
            }
        };
        let counts = Term::Array(check.demands.iter().map(count).collect());
        let site = match self.provenance.is_start(check.target) {
            true => Term::call("Some", [self.mark_site()]),
            false => Term::Constant("None"),
        };
        let flags = [check.is_closed, check.are_sought, check.is_repeated].map(Term::Bool);
        let demands = Term::Tuple([counts].into_iter().chain(flags).chain([site]).collect());

        let demands_of = |value: &Expr| {
            on_comparable("value_demands", atom, self.compared(value), [Term::Selector])
                .at(value.code.span)
        };
        let is_feasible = if check.has_split {
            let values = Term::Array(check.values.iter().map(demands_of).collect()).function();
            Term::call("is_feasible_with_concat", [atom.probe("BagCheck"), demands, suits, values])
        } else {
            Term::call("is_feasible", [atom.probe("BagCheck"), demands, suits])
        };
        let was_checked =
            check.verdict.map(|it| Term::call("is_found", [Term::Take(self.slot(it))]));
        Term::Any(
            was_checked
                .into_iter()
                .chain([self.unless_deref(&check.values, is_feasible)])
                .collect(),
        )
    }

    /// Whether [`Term::Candidate`] is suitable for the demand.
    fn suits(&mut self, span: Span, demand: &Demand, matcher: Slot) -> Term {
        let alternative = |(target, tests): &(Target, Block)| {
            if tests.is_empty() {
                return Term::Bool(true);
            }
            let ops = self.simple_block(|this| {
                let element = this.compute(span, Term::call("Clone::clone", [Term::Candidate]));
                this.enter(*target, Entry::ready(Atom::new(matcher, element)));
                this.constant_tests(tests);
            });
            may_pass(ops, &mut self.slots)
        };
        Term::Any(demand.alternatives.iter().map(alternative).collect())
    }

    fn constant_tests(&mut self, ops: &[logical::Op]) {
        for op in ops {
            let test = match &op.operator {
                Operator::Filter(filter) => {
                    let condition = self.condition(op.span, filter);
                    self.unless_deref(filter.exprs(), condition)
                }
                Operator::Or { branches, .. } => {
                    let passes = |ops: &Block| {
                        may_pass(self.simple_block(|it| it.constant_tests(ops)), &mut self.slots)
                    };
                    Term::Any(branches.iter().map(passes).collect())
                }
                _ => {
                    self.operator(op);
                    // The fields' other patterns are not among these ops, and need no adapting.
                    op.projection()
                        .iter()
                        .flat_map(|it| it.1)
                        .for_each(|it| self.entry(*it).is_ready = true);
                    continue;
                }
            };
            self.test(op.span, test);
        }
    }

    /// The test, which passes unasked if one of the values that it reads lies behind a `Deref`.
    fn unless_deref<'e>(&self, values: impl IntoIterator<Item = &'e Expr>, test: Term) -> Term {
        Term::Any(values.into_iter().filter_map(|it| self.calls_deref(it)).chain([test]).collect())
    }

    /// The caches that nothing comes to use are dropped.
    pub(super) fn prepare(&mut self, span: Span, target: Target, check: Option<&(Value, Block)>) {
        let [fitted, collection, view] =
            [(); 3].map(|()| Some(self.compute(span, Term::call("cache", []))));
        self.entry(target).caches = Caches { fitted, collection, view };
        let Some((verdict, ops)) = check else { return };
        let mut ops = self.simple_block(|this| {
            this.scope.is_early = true;
            this.ops(ops);
        });
        // An adapter that is not free leaves no verdict. The check's own failure is one.
        let (verdict, [holds]) = (self.slot_for(*verdict), self.fresh());
        if let Some(Op { span, kind: OpKind::Test(is_feasible) }) = ops.pop() {
            ops.push(Op { span, kind: OpKind::Let(Shape::Slot(holds), is_feasible) });
        }
        self.assign(span, verdict, Term::Passing(ops, vec![holds]));
        let or_true =
            Term::OrElse(Box::new([Term::Take(verdict), Term::Tuple(vec![Term::Bool(true)])]));
        self.test(span, Term::Tuple(vec![or_true]).field(0).field(0));
    }
}
