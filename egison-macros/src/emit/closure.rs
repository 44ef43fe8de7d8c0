//! One generated closure: the ops between two choice points.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;

use super::structs::destructure;
use super::{local, ours, runtime};
use crate::plan::{Op, OpKind, Shape, Slot, Slots, Term};
use crate::syntax::FreeName;

/// The slots of an HList, head first.
pub type Layout = Vec<Slot>;

pub fn layout(slots: &Slots) -> Layout {
    slots.iter().rev().copied().collect()
}

#[derive(Default)]
pub struct Closure {
    /// The HList that it is given.
    input: Layout,
    /// Whether it may move out of its input.
    owns_input: bool,
    /// The slots that it has written, which are now local variables.
    written: Slots,
    /// The slots whose next use is their last.
    movable: Slots,
    /// In an inner block, the variables from outside it. The code after it may need them.
    outer: Slots,
    /// How many blocks are around it.
    pub depth: usize,
    /// What a failed op does, if not to fail the closure.
    exit: Option<TokenStream>,
    pub statements: TokenStream,
    /// The outside variables that its expressions surely use.
    pub captures: Vec<FreeName>,
}

pub fn slot_name(slot: Slot, span: Span) -> Ident {
    match slot {
        Slot::Variable(id) | Slot::Indexed(id) => local(&format!("v{id}"), span),
        Slot::Root(part) => local(["matcher", "target", "view", "given"][part], span),
        Slot::Temporary(id) => local(&format!("t{id}"), span),
    }
}

pub fn stack_name(number: usize, span: Span) -> Ident {
    local(&format!("stack{number}"), span)
}

impl Closure {
    pub fn owning(input: Layout) -> Closure {
        Closure { input, owns_input: true, ..Closure::default() }
    }

    /// A choice point's closure. It borrows what is kept and owns the candidate's slots.
    pub fn borrowing(input: Layout, candidate: Vec<Slot>) -> Closure {
        Closure { input, written: candidate.into_iter().collect(), ..Closure::default() }
    }

    fn tail(depth: usize, span: Span) -> TokenStream {
        let (env, span) = (local("env", span), ours(span));
        let tails = (0..depth).map(|_| quote_spanned!(span=> .tail));
        quote_spanned!(span=> #env #(#tails)*)
    }

    pub fn place(&self, slot: Slot, span: Span) -> TokenStream {
        match self.input.iter().position(|other| *other == slot) {
            Some(depth) if !self.written.contains(&slot) => {
                let tail = Closure::tail(depth, span);
                quote_spanned!(ours(span)=> #tail.head)
            }
            _ => {
                let name = slot_name(slot, span);
                quote!(#name)
            }
        }
    }

    pub fn take(&self, slot: Slot, span: Span) -> TokenStream {
        let place = self.place(slot, span);
        let is_owned =
            !self.outer.contains(&slot) && (self.owns_input || self.written.contains(&slot));
        if is_owned && self.movable.contains(&slot) { place } else { cloned(&place, span) }
    }

    /// Lets the coming tokens move the slots that they read once and nothing reads afterwards.
    fn allow_moves(&mut self, reads: &[Slot], needed: impl Fn(&Slot) -> bool) {
        let is_single = |slot: &Slot| reads.iter().filter(|other| *other == slot).count() == 1;
        self.movable =
            reads.iter().copied().filter(|slot| is_single(slot) && !needed(slot)).collect();
    }

    /// The value of `term`, after which `live` is still needed.
    pub fn evaluate(&mut self, term: &Term, span: Span, live: &Slots) -> TokenStream {
        self.allow_moves(&term.reads(), |slot| live.contains(slot));
        self.scoped(term, span, |this| this.term(term, span))
    }

    /// An HList of `output`, after which `live` is still needed.
    pub fn pack(&mut self, output: &[Slot], span: Span, live: &Slots) -> TokenStream {
        let is_untouched = |(old, new): &(&Slot, &Slot)| old == new && !self.written.contains(old);
        let shared =
            self.input.iter().rev().zip(output.iter().rev()).take_while(is_untouched).count();
        let (fresh, shared) = output.split_at(output.len() - shared);
        let tail = Closure::tail(self.input.len() - shared.len(), span);
        let tail = match shared {
            [] => runtime("HNil", span),
            _ if self.owns_input && !shared.iter().any(|slot| live.contains(slot)) => tail,
            _ if self.owns_input || self.depth > 0 || shared.len() < self.input.len() => {
                cloned(&tail, span)
            }
            _ => cloned(&quote!(*#tail), span),
        };
        self.allow_moves(output, |slot| live.contains(slot));
        let cons = runtime("HCons", span);
        fresh.iter().rfold(tail, |tail, slot| {
            let head = self.take(*slot, span);
            quote_spanned!(ours(span)=> #cons { head: #head, tail: #tail })
        })
    }

    /// A block within this one, where `fresh` are variables too.
    pub fn nested(&self, exit: Option<TokenStream>, fresh: Slots) -> Closure {
        let (input, written, outer) =
            (self.input.clone(), &self.written | &fresh, &self.written - &fresh);
        Closure { input, written, outer, depth: self.depth + 1, exit, ..Closure::default() }
    }

    pub fn define(&mut self, slots: impl IntoIterator<Item = Slot>) {
        for slot in slots {
            self.outer.remove(&slot);
            self.written.insert(slot);
        }
    }

    /// Ops in a block of their own, where `local` is a variable too.
    pub fn inner_block(
        &self,
        ops: &[Op],
        outputs: &[Slot],
        local: Option<Slot>,
        exit: Option<TokenStream>,
    ) -> Closure {
        let mut inner = self.nested(exit, Slots::from_iter(local));
        let read: Slots = ops.iter().flat_map(Op::reads).chain(outputs.iter().copied()).collect();
        ops.iter().for_each(|op| inner.op(op, &read));
        inner
    }

    /// The statements of such a block, which fails as the op around it does.
    fn inline(&mut self, ops: &[Op], local: Option<Slot>) -> TokenStream {
        let inner = self.inner_block(ops, &[], local, self.exit.clone());
        self.captures.extend(inner.captures);
        inner.statements
    }

    /// Ops after which nothing is needed.
    pub fn ops(&mut self, ops: &[Op]) {
        let (mut live, mut afters) = (Slots::new(), Vec::new());
        for op in ops.iter().rev() {
            afters.push(live.clone());
            op.update_live(&mut live);
        }
        ops.iter().zip(afters.iter().rev()).for_each(|(op, after)| self.op(op, after));
    }

    pub fn op(&mut self, op: &Op, live: &Slots) {
        let writes = op.writes();
        let needed: Slots = live.iter().copied().filter(|slot| !writes.contains(slot)).collect();
        let span = op.span;
        let exit =
            self.exit.clone().unwrap_or_else(|| self.returning(Term::call("fail", []), span));
        let statement = match &op.kind {
            OpKind::Let(shape, term) | OpKind::Check(shape, term) => {
                let (pattern, value) =
                    (pattern(shape, span, live), self.evaluate(term, span, &needed));
                quote_spanned!(ours(span)=> let #pattern = #value;)
            }
            OpKind::Test(term) => {
                let condition = self.evaluate(term, span, &needed);
                quote_spanned!(ours(span)=> if #condition {} else { #exit; })
            }
            OpKind::Unwrap(shape, term) => {
                let (pattern, value) =
                    (pattern(shape, span, live), self.evaluate(term, span, &needed));
                let some = runtime("Some", span);
                quote_spanned!(ours(span)=> let #some(#pattern) = (#value) else { #exit; };)
            }
            OpKind::Destructure { head, matcher, view, fields, purity } => {
                let view = self.evaluate(view, span, &(&needed | &Slots::from([*matcher])));
                let purity = purity.map(|it| self.place(it, span));
                destructure(head, [&self.place(*matcher, span), &view], purity, fields, live, &exit)
            }
            OpKind::Backjumping(to, op) => {
                self.exit = Some(self.returning(Term::call("backjump", [Term::Number(*to)]), span));
                self.op(op, live);
                self.exit = None;
                return;
            }
            OpKind::Abandonable(_) | OpKind::BackjumpIfEmpty(..) => return,
            OpKind::Sketch(ops) => {
                let statements = self.inline(ops, None);
                quote_spanned!(ours(span)=> if false { #statements })
            }
            OpKind::ForAll(counter, ops) => {
                let counts = self.term(&Term::call("repetitions", [Term::Borrow(*counter)]), span);
                let (count, statements) =
                    (slot_name(*counter, span), self.inline(ops, Some(*counter)));
                // In a labelled block, a user's `break` or `continue` is an error, and not ours.
                let label = self.label("repetition", span);
                quote_spanned!(ours(span)=> for #count in #counts { #label: { #statements } })
            }
        };
        self.statements.extend(statement);
        self.define(writes);
    }

    /// A label that no block around this one has.
    pub fn label(&self, name: &str, span: Span) -> Lifetime {
        Lifetime::new(&format!("'{name}{}", self.depth), ours(span))
    }

    fn returning(&self, outcome: Term, span: Span) -> TokenStream {
        let outcome = self.term(&outcome, span);
        quote_spanned!(ours(span)=> return #outcome)
    }
}

/// The pattern that names the slots in their HList. `runtime` is the path of the `generated` module.
pub fn hlist_pattern(
    slots: &Slots,
    name: &dyn Fn(Slot) -> TokenStream,
    runtime: &TokenStream,
    span: Span,
) -> TokenStream {
    layout(slots).iter().rfold(quote_spanned!(ours(span)=> _), |tail, slot| {
        let head = name(*slot);
        quote_spanned!(ours(span)=> #runtime::HCons { head: #head, tail: #tail })
    })
}

pub fn cloned(place: &TokenStream, span: Span) -> TokenStream {
    let clone = runtime("Clone::clone", span);
    quote_spanned!(ours(span)=> #clone(&#place))
}

fn pattern(shape: &Shape, span: Span, live: &Slots) -> TokenStream {
    match shape {
        Shape::Slot(slot) if live.contains(slot) => {
            let name = slot_name(*slot, span);
            quote!(#name)
        }
        Shape::Gap => quote_spanned!(ours(span)=> ..),
        Shape::Slot(_) => quote_spanned!(ours(span)=> _),
        Shape::Tuple(parts) => {
            let parts = parts.iter().map(|part| pattern(part, span, live));
            quote_spanned!(ours(span)=> (#(#parts,)*))
        }
    }
}
