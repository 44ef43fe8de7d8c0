//! Selects the steps that bind variables and temporaries.

use proc_macro2::Span;

use super::Selection;
use super::atom::{Atom, Entry};
use crate::plan::analysis::provenance::Link;
use crate::plan::logical::{Source, Stack, Target, Value};
use crate::plan::physical::{OpKind, Shape, Slot, Step, Term};
use crate::syntax::name_of;

/// What makes the branches of a `|` agree on a variable or an alias.
#[derive(Clone, Copy)]
pub struct Merge {
    /// Stands for the type that the first branch gives it.
    witness: Slot,
    /// Whether some branch gives it a piece of a collection, so that all must give a view.
    as_view: bool,
}

impl Selection<'_> {
    pub(super) fn assign_value(&mut self, span: Span, value: Value, source: &Source) {
        let merge = self.scope.merges.get(&value).copied();
        let term = match source {
            Source::Target(target) => self.bound_atom(*target, merge).1,
            Source::Let(expr) => Term::Take(
                self.checked(span, Term::call("let_value", [Term::Owned(self.user(expr))])),
            ),
            Source::Index(expr) => {
                let (slot, index) = (self.slot_for(value), Term::Owned(self.user(expr)));
                return self.check(span, slot, Term::call("index_value", [index]));
            }
            Source::Computed(expr) => Term::Owned(self.user(expr)),
            Source::Empty => match value {
                Value::Indexed(id) => {
                    Term::call("indexed", [Term::Name(name_of(&self.plan.variables[id].name))])
                }
                _ => Term::call("frames", []),
            },
            Source::Cell => Term::call("memo", []),
            Source::Epoch => Term::call("epoch", [Term::Mode]),
            // An expression sees a reference to the overlay, as it would to the variable.
            Source::Overlay { variable, newest, stack } => {
                self.overlay(Slot::Indexed(*variable), *newest, *stack).reference()
            }
        };
        let slot = self.slot_for(value);
        match merge {
            Some(it) => {
                self.check(span, slot, Term::call("same_type", [Term::Borrow(it.witness), term]))
            }
            None => self.assign(span, slot, term),
        }
    }

    /// The target's atom, and what a variable is bound to.
    fn bound_atom(&mut self, target: Target, merge: Option<Merge>) -> (Atom, Term) {
        let atom = self.atom(target);
        if !merge.is_some_and(|it| it.as_view) {
            return (atom, atom.binding());
        }
        let atom = self.entry(target).collection.unwrap_or(atom);
        (atom, atom.view())
    }

    /// Before a `|` whose branches all write the value.
    pub(super) fn merge(&mut self, span: Span, value: Value) {
        if self.scope.merges.contains_key(&value) {
            return;
        }
        let as_view = self.provenance.bindings(value).iter().flatten().any(|it| self.is_piece(*it));
        let witness = self.compute(span, Term::call("unknown", []));
        self.scope.merges.insert(value, Merge { witness, as_view });
        if let Value::Target(alias) = value {
            let ([matcher, target], new) =
                (self.fresh(), if as_view { Atom::viewed } else { Atom::new });
            self.enter(alias, Entry::ready(new(matcher, target)));
        }
    }

    /// Whether a target, which may not have an atom yet, is a piece of a collection.
    fn is_piece(&self, target: Target) -> bool {
        match (self.scope.entries.get(&target), self.provenance.parent(target)) {
            (Some(entry), _) => entry.atom.is_piece,
            (_, Some((Link::Whole, _))) => true,
            (_, Some((link @ Link::End(_), input))) => {
                self.provenance.cuts(link) || self.is_piece(input)
            }
            (_, parent) => parent.is_some_and(|(link, _)| self.provenance.cuts(link)),
        }
    }

    pub(super) fn alias(&mut self, span: Span, input: Target, alias: Target) {
        let Some(merge) = self.scope.merges.get(&alias.into()).copied() else {
            let entry = self.copy(input);
            return self.enter(alias, entry);
        };
        let ((atom, target), shared) = (self.bound_atom(input, Some(merge)), self.atom(alias));
        let pair = Term::Tuple(vec![Term::Take(atom.matcher), target]);
        let same = Term::call("same_type", [Term::Borrow(merge.witness), pair]);
        self.op(span, OpKind::Check(Shape::tuple([shared.matcher, shared.target]), same));
    }

    pub(super) fn store(
        &mut self,
        span: Span,
        variable: Slot,
        indices: &[Value],
        value: Value,
        stack: Option<Stack>,
    ) {
        let value = self.slot(value);
        self.state.sketches.first_stores.entry(variable).or_insert((value, indices.len()));
        let stored = match stack {
            Some(stack) => self.on_stack("bind", stack, variable, Some(Term::Take(value))),
            None => {
                let indices = Vec::from_iter(indices.iter().map(|it| Term::Take(self.slot(*it))));
                rebind(Term::Take(variable), &indices, Term::Take(value))
            }
        };
        self.check(span, variable, stored);
    }

    fn overlay(
        &mut self,
        variable: Slot,
        newest: Option<[Value; 2]>,
        stack: Option<Stack>,
    ) -> Term {
        let newest = newest.map(|it| it.map(|value| self.slot(value)));
        match (stack, newest) {
            (Some(stack), Some([_, value])) => {
                self.on_stack("after", stack, variable, Some(Term::Borrow(value)))
            }
            (Some(stack), None) => self.on_stack("before", stack, variable, None),
            (None, Some([index, value])) => Term::call(
                "deferred",
                [Term::Borrow(variable), Term::Take(index), Term::Borrow(value)],
            ),
            (None, None) => Term::Take(variable),
        }
    }

    /// A call of a method of the variable's stack, which the last choice keeps.
    fn on_stack(
        &mut self,
        method: &str,
        Stack { of, index }: Stack,
        variable: Slot,
        value: Option<Term>,
    ) -> Term {
        let number = *self.state.stacks.entry((of, variable)).or_insert_with(|| {
            let Some(Step::Choose(owner)) =
                self.steps.iter_mut().rfind(|it| matches!(it, Step::Choose(_)))
            else {
                unreachable!("a stack is planned only in a scan's pipeline")
            };
            owner.stacks += 1;
            owner.stacks - 1
        });
        let (counter, index) =
            (Term::Borrow(self.slot(Value::Counter(of))), Term::Take(self.slot(index)));
        // With a constant, the optimiser sees that `x[j]` is on the stack for each `j` in `0..i`.
        let first = self.plan.loops[of]
            .first
            .map_or(Term::call("first_index", [counter.clone()]), Term::Number);
        let stack =
            Term::call("binding_stack", [Term::Stack(number), counter, first, index, Term::Mode]);
        let arguments = [stack, Term::Borrow(variable)].into_iter().chain(value);
        Term::Call(format!("BindingStack::{method}"), arguments.collect())
    }
}

/// `variable` with `value` at `indices`.
pub fn rebind(variable: Term, indices: &[Term], value: Term) -> Term {
    let Some((index, deeper)) = indices.split_first() else { return value };
    let row = Term::call("row", [variable.clone().reference(), index.clone()]);
    Term::call("bind", [variable.reference(), index.clone(), rebind(row, deeper, value)])
}
