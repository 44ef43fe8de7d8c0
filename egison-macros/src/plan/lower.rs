//! Lowers a pattern to steps, left to right.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use proc_macro2::{Ident, Span};

use super::adapting::is_collection_pattern;
use super::atom::Atom;
use super::loops::Continuation;
use super::states::Notes;
use super::values::{may_be_large, may_choose, tuple_length, value_matcher};
use super::{Op, OpKind, Shape, Slot, SlotSupply, Step, Term, Use, UserExpr};
use crate::check::{
    AsideId, Condition, Expr, Kind, LoopId, Merged, Node, Place, Variable, VariableId, VariableKind,
};
use crate::syntax::name_of;

pub struct Lowering<'c> {
    variables: &'c [Variable],
    pub outputs: &'c [VariableId],
    /// Whether the closures own what they capture.
    pub moves: bool,
    pub slots: SlotSupply,
    pub steps: Vec<Step>,
    pub asides: BTreeMap<AsideId, Atom>,
    /// The variables and set-aside targets on which the branches of a `|` must agree.
    merging: BTreeMap<Made, Merge>,
    pub loops: BTreeMap<LoopId, Continuation>,
    /// The indexed variables in scope.
    pub indexed: Vec<Slot>,
    /// For each indexed variable, the first value bound to it and its number of indices.
    pub first_bindings: BTreeMap<Slot, (Slot, usize)>,
    pub notes: Notes,
    /// How many choices have been lowered.
    pub choices: usize,
    /// How many steps keep a mark from one part to the next.
    pub marks: usize,
    /// While parts are traced: how far the try has got.
    pub progress: Option<Slot>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Made {
    Variable(VariableId),
    Aside(AsideId),
}

#[derive(Clone, Copy)]
struct Merge {
    /// Stands for the type that the first branch gives it.
    witness: Slot,
    /// Whether some branch gives it a piece of a collection, so that all must give a view.
    as_view: bool,
}

impl<'c> Lowering<'c> {
    pub fn new(variables: &'c [Variable], outputs: &'c [VariableId], moves: bool) -> Self {
        Lowering {
            variables,
            outputs,
            moves,
            slots: SlotSupply::default(),
            steps: Vec::new(),
            asides: BTreeMap::new(),
            merging: BTreeMap::new(),
            loops: BTreeMap::new(),
            indexed: Vec::new(),
            first_bindings: BTreeMap::new(),
            notes: Notes::default(),
            choices: 0,
            marks: 0,
            progress: None,
        }
    }

    /// `part` is the clause's number, if it is for a part of a collection.
    pub fn clause(
        &mut self,
        pattern: Node,
        guard: Vec<Condition>,
        part: Option<usize>,
        is_ordered: bool,
    ) {
        let [matcher, target, view, given] = [0, 1, 2, 3].map(Slot::Root);
        let root = Atom { view: Some(view), given: Some(given), ..Atom::new(matcher, target) };
        let root = part.map_or(root, |number| self.start_of_part(&pattern, number));
        self.parts(vec![pattern], [Atom { is_ordered, ..root }]);
        guard.into_iter().for_each(|condition| self.condition_of_guard(condition));
    }

    pub fn finish(self) -> (Vec<Step>, SlotSupply, Notes) {
        (self.steps, self.slots, self.notes)
    }

    pub fn use_of(&self, id: VariableId) -> Use {
        let Variable { name, aliases, kind, used, .. } = &self.variables[id];
        let is_indexed = matches!(kind, VariableKind::Indexed { .. });
        let slot = if is_indexed { Slot::Indexed(id) } else { Slot::Variable(id) };
        Use {
            name: name.clone(),
            aliases: aliases.clone(),
            slot,
            mentioned: *used,
            is_mutable: *kind == VariableKind::Guard { is_mutable: true },
        }
    }

    pub fn user(&self, expr: &Expr) -> Box<UserExpr> {
        Box::new(UserExpr {
            code: expr.code.clone(),
            unseen: expr.unseen.clone(),
            unread: expr.unread.clone(),
            uses: expr.uses.iter().map(|id| self.use_of(*id)).collect(),
        })
    }

    pub fn op(&mut self, span: Span, kind: OpKind) {
        self.steps.push(Step::Op(Op { span, kind }));
    }

    pub fn test(&mut self, span: Span, condition: Term) {
        self.op(span, OpKind::Test(condition));
    }

    pub fn assign(&mut self, span: Span, slot: Slot, term: Term) -> Slot {
        self.op(span, OpKind::Let(Shape::Slot(slot), term));
        slot
    }

    pub fn compute(&mut self, span: Span, term: Term) -> Slot {
        let slot = self.slots.fresh();
        self.assign(span, slot, term)
    }

    /// As `compute`, but type-checked even if nothing reads it.
    pub fn checked(&mut self, span: Span, term: Term) -> Slot {
        let slot = self.slots.fresh();
        self.op(span, OpKind::Check(Shape::Slot(slot), term));
        slot
    }

    /// Keeps a parallel search from sharing the choices after one that may not repeat.
    pub fn share_only_if(&mut self, span: Span, is_repeatable: Term) {
        let call = Term::call("share_only_if", [is_repeatable, Term::Mode]);
        self.op(span, OpKind::Check(Shape::tuple([]), call));
    }

    pub fn block(&mut self, lower: impl FnOnce(&mut Self)) -> Vec<Step> {
        let outer = mem::take(&mut self.steps);
        lower(self);
        mem::replace(&mut self.steps, outer)
    }

    /// Whether nothing needs the pattern's target.
    pub fn ignores(&self, pattern: &Node) -> bool {
        match &pattern.kind {
            Kind::Bind(Place { variable: id, indices }) => {
                let Variable { used, name, .. } = &self.variables[*id];
                let is_shown = self.progress.is_some() && !name.to_string().starts_with('_');
                let is_read = *used || is_shown || self.outputs.contains(id);
                !is_read && indices.is_empty() && !self.merging.contains_key(&Made::Variable(*id))
            }
            kind => matches!(kind, Kind::Wild),
        }
    }

    /// It loops over the rests of `:` and `++`, since a long chain would fill the stack.
    pub fn pattern(&mut self, pattern: Node, atom: Atom) {
        let mut pending = Some((pattern, atom));
        while let Some((pattern, atom)) = pending {
            pending = self.up_to_rest(pattern, atom);
        }
    }

    fn up_to_rest(&mut self, pattern: Node, atom: Atom) -> Option<(Node, Atom)> {
        let span = pattern.span;
        let atom = if is_collection_pattern(&pattern) {
            self.with_apart(&pattern, atom).apart()
        } else {
            atom
        };
        self.note_piece(atom);
        if let Some(condition) = self.condition(&pattern, atom) {
            self.test(span, condition);
            return None;
        }
        let atom = self.test_size(&pattern, atom);
        let atom = self.deal_chain(&pattern, atom);
        match pattern.kind {
            Kind::Wild
            | Kind::Value(_)
            | Kind::Range(_)
            | Kind::Predicate(_)
            | Kind::Nil
            | Kind::Empty(_) => {}
            Kind::Bind(place) => {
                let merge = self.merging.get(&Made::Variable(place.variable));
                let as_view = merge.is_some_and(|merge| merge.as_view);
                self.bind(span, &place, if as_view { atom.apart().view() } else { atom.binding() });
            }
            Kind::Cons(head, rest) => return self.cons(span, *head, *rest, atom),
            Kind::Join(left, right) => return self.join(span, *left, *right, atom),
            Kind::Slice(demands, inner) => self.slice(&demands, *inner, atom),
            Kind::Tuple(parts) => {
                let atoms = self.tuple_atoms(span, parts.len(), None, atom);
                self.parts(parts, atoms);
            }
            Kind::OpenTuple(parts, gap) => {
                let atoms = self.tuple_atoms(span, parts.len(), Some(gap), atom);
                self.parts(parts, atoms);
            }
            Kind::Applied(function, inner) => {
                let result = Term::Applied(self.user(&function), Box::new(atom.binding()));
                let [matcher, result] =
                    [self.compute(span, Term::Constant("Eql")), self.checked(span, result)];
                if may_choose(&inner) {
                    self.share_only_if(span, Term::call("owns_nothing", [Term::Borrow(result)]));
                }
                // Being its own view, it can be taken apart without a clone.
                self.parts(
                    vec![*inner],
                    [Atom { view: Some(result), ..Atom::new(matcher, result) }],
                );
            }
            Kind::And(parts) => parts.into_iter().for_each(|part| self.pattern(part, atom)),
            Kind::Or(branches, merged) => self.or(span, branches, &merged, atom),
            Kind::Not(inner) => {
                let atom = Atom { is_sized: false, is_dealt: false, ..atom };
                let inner = self.block(|this| this.pattern(*inner, atom));
                self.steps.push(Step::Not(inner));
            }
            Kind::Anywhere(inner) => self.anywhere(span, *inner, atom),
            Kind::Struct(head, fields) => {
                let is_wanted: Vec<bool> =
                    fields.iter().map(|it| !matches!(it.kind, Kind::Wild)).collect();
                let atoms = self.field_atoms(head, &is_wanted, atom);
                self.parts(fields, atoms);
            }
            Kind::Constructor(name, plain, parts) => self.constructor(name, &plain, parts, atom),
            Kind::As(matcher, inner) => {
                let atom = self.rematch(&matcher, &inner, atom);
                self.parts(vec![*inner], [atom]);
            }
            Kind::Let(place, value, inner) => {
                let span = value.code.span;
                let value =
                    self.checked(span, Term::call("let_value", [Term::Owned(self.user(&value))]));
                self.bind(span, &place, Term::Take(value));
                self.pattern(*inner, atom);
            }
            Kind::Declare(indexed, inner) => self.declare(&indexed, *inner, atom),
            Kind::Window(rest, inner) => self.window(rest, *inner, atom),
            Kind::Aside(id) => self.set_aside(span, id, atom),
            Kind::Stages(first, stages) => {
                self.pattern(*first, atom);
                stages.into_iter().for_each(|(asides, stage)| self.stage(&asides, stage));
            }
            Kind::Loop(it) => self.repetition(span, *it, atom),
            Kind::Next(id) => self.next(span, id, atom),
            Kind::Traced(sighting, inner) => return self.traced(&sighting, *inner, atom),
        }
        None
    }

    /// The pattern as a plain test, if it makes no choice and no binding.
    pub fn condition(&self, pattern: &Node, atom: Atom) -> Option<Term> {
        let condition = match &pattern.kind {
            Kind::Value(value) => {
                let matcher = value_matcher(value, Term::Borrow(atom.matcher));
                // A tuple's matcher may be swapped, and then needs a view of its own.
                let view = atom.view.filter(|_| tuple_length(value).is_none());
                let (function, compared) =
                    view.map_or(("equals", atom.target), |view| ("view_equals", view));
                let arguments = vec![Term::Borrow(compared), self.compared(value), matcher];
                if may_be_large(value) {
                    Term::call(
                        format!("{function}_collection"),
                        [arguments, vec![Term::Way]].concat(),
                    )
                } else {
                    Term::call(function, arguments)
                }
            }
            Kind::Range(range) => {
                let below = if range.is_inclusive { "Ordering::is_le" } else { "Ordering::is_lt" };
                let test = |(end, holds): (&Option<Expr>, &'static str)| {
                    let arguments = [
                        atom.binding().reference(),
                        self.compared(end.as_ref()?),
                        Term::Constant(holds),
                    ];
                    Some(Term::call("bound_holds", arguments))
                };
                Term::All(
                    [(&range.start, "Ordering::is_ge"), (&range.end, below)]
                        .into_iter()
                        .filter_map(test)
                        .collect(),
                )
            }
            Kind::Predicate(holds) => Term::Predicate(self.user(holds), Box::new(atom.binding())),
            Kind::Nil => atom.call("nil", atom.searched, []),
            Kind::Empty(value) => {
                let [matcher, target] = [atom.matcher, atom.searched].map(Term::Borrow);
                let test = Term::Probe("Emptiness", vec![matcher.clone(), target.clone()]);
                let method = Ident::new("__egison_holds", pattern.span);
                Term::Method(method, vec![test, target, self.compared(value), matcher])
            }
            Kind::Not(inner) => Term::Not(Box::new(self.condition(inner, atom)?)),
            _ => return None,
        };
        Some(condition.at(pattern.span))
    }

    fn bind(&mut self, span: Span, place: &Place, value: Term) {
        let slot = self.use_of(place.variable).slot;
        if !place.indices.is_empty() {
            let value = self.compute(span, value);
            self.first_bindings.entry(slot).or_insert((value, place.indices.len()));
            let mut evaluate = |index: &Expr| {
                let term = Term::call("index_value", [Term::Owned(self.user(index))]);
                Term::Take(self.checked(index.code.span, term))
            };
            let indices: Vec<Term> = place.indices.iter().map(&mut evaluate).collect();
            let rebound = rebind(Term::Take(slot), &indices, Term::Take(value));
            self.op(span, OpKind::Check(Shape::Slot(slot), rebound));
        } else if let Some(merge) = self.merging.get(&Made::Variable(place.variable)) {
            let value = Term::call("same_type", [Term::Borrow(merge.witness), value]);
            self.op(span, OpKind::Check(Shape::Slot(slot), value));
        } else {
            self.assign(span, slot, value);
        }
    }

    fn declare(&mut self, indexed: &[VariableId], inner: Node, atom: Atom) {
        let outer = self.indexed.len();
        for Use { name, slot, .. } in
            indexed.iter().map(|id| self.use_of(*id)).collect::<Vec<Use>>()
        {
            self.assign(name.span(), slot, Term::call("indexed", [Term::Name(name_of(&name))]));
            self.indexed.push(slot);
        }
        let span = inner.span;
        let steps = self.block(|this| this.pattern(inner, atom));
        for slot in self.indexed.split_off(outer) {
            self.sketch_binding(span, slot, &steps);
        }
        self.steps.extend(steps);
    }

    fn or(&mut self, span: Span, branches: Vec<Node>, merged: &Merged, atom: Atom) {
        let mut pieces = BTreeSet::new();
        branches.iter().for_each(|branch| find_pieces(branch, atom.is_piece, &mut pieces));
        let variables = merged.variables.iter().copied().map(Made::Variable);
        let mut opened: Vec<Made> =
            variables.chain(merged.asides.iter().copied().map(Made::Aside)).collect();
        opened.retain(|made| !self.merging.contains_key(made));
        for made in &opened {
            let witness = self.compute(span, Term::call("unknown", []));
            self.merging.insert(*made, Merge { witness, as_view: pieces.contains(made) });
        }
        let atom = Atom { is_sized: false, is_dealt: false, ..atom };
        let lower = |branch: Node| self.block(|this| this.pattern(branch, atom));
        let branches = branches.into_iter().map(lower).collect();
        self.steps.push(Step::Or(branches));
        self.merging.retain(|made, _| !opened.contains(made));
    }

    fn set_aside(&mut self, span: Span, id: AsideId, atom: Atom) {
        let Some(Merge { witness, as_view }) = self.merging.get(&Made::Aside(id)).copied() else {
            self.asides.insert(id, Atom { is_sized: false, is_dealt: false, ..atom });
            return;
        };
        let new = if as_view { Atom::viewed } else { Atom::new };
        let fresh = new(self.slots.fresh(), self.slots.fresh());
        let shared = *self.asides.entry(id).or_insert(fresh);
        let atom = if as_view { atom.apart() } else { atom };
        let target = if as_view { atom.view() } else { atom.binding() };
        let pair = Term::Tuple(vec![Term::Take(atom.matcher), target]);
        let shape = Shape::tuple([shared.matcher, shared.target]);
        self.op(span, OpKind::Check(shape, Term::call("same_type", [Term::Borrow(witness), pair])));
    }

    fn stage(&mut self, asides: &[AsideId], mut stage: Node) {
        let atoms: Vec<Atom> = asides.iter().map(|id| self.asides[id]).collect();
        match stage.kind {
            // No tuple need be built just to be taken apart.
            Kind::Tuple(parts) if parts.len() == atoms.len() => {
                return parts.into_iter().zip(atoms).for_each(|(p, atom)| self.pattern(p, atom));
            }
            kind => stage.kind = kind,
        }
        let atom = self.gather(stage.span, &atoms);
        self.pattern(stage, atom);
    }
}

/// `variable` with `value` at `indices`.
pub fn rebind(variable: Term, indices: &[Term], value: Term) -> Term {
    let Some((index, deeper)) = indices.split_first() else { return value };
    let row = Term::call("row", [variable.clone().reference(), index.clone()]);
    Term::call("bind", [variable.reference(), index.clone(), rebind(row, deeper, value)])
}

/// Finds what `pattern` binds to, or sets aside as, a piece of a collection.
fn find_pieces(pattern: &Node, is_piece: bool, found: &mut BTreeSet<Made>) {
    let is_piece = is_piece || matches!(pattern.kind, Kind::Slice(..));
    match &pattern.kind {
        Kind::Bind(place) => found.extend(is_piece.then_some(Made::Variable(place.variable))),
        Kind::Aside(id) => found.extend(is_piece.then_some(Made::Aside(*id))),
        _ => {}
    }
    pattern.same_target().into_iter().for_each(|part| find_pieces(part, is_piece, found));
    for (position, part) in pattern.other_targets().into_iter().enumerate() {
        let is_piece = match &pattern.kind {
            Kind::Cons(..) => position == 1,
            Kind::Join(..) | Kind::Window(..) => true,
            Kind::Loop(it) => {
                std::ptr::eq(part, &it.end) && (is_piece || super::loops::moves_on(it))
            }
            _ => false,
        };
        find_pieces(part, is_piece, found);
    }
}
