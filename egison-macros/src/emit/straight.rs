//! Clauses that need no tree, as plain blocks.
//!
//! Each *way* is a labelled block that is left on failure. Neighbours that begin alike share that
//! beginning. `[A, p, ..] => …, [B, q, ..] => …` is about
//!
//! ```text
//! for (element, rest) in cons(target) {
//!     'way: { let A = element else { break 'way };  …  finish }
//!     'way: { let B = element else { break 'way };  …  finish }
//! }
//! ```

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;

use super::closure::{Closure, hlist_pattern, layout, slot_name};
use super::{local, ours};
use crate::plan::{Choice, Slot, Slots, Step, Term, are_alike, liveness};

#[derive(Clone)]
pub struct Way<'p> {
    span: Span,
    steps: &'p [Step],
    /// The slots that it gives, and the code that leaves with their HList.
    results: &'p Slots,
    finish: &'p dyn Fn(TokenStream) -> TokenStream,
    /// The conditions on which it is tried within the choices that it shares.
    turns: Vec<TokenStream>,
}

impl<'p> Way<'p> {
    pub fn new(
        span: Span,
        steps: &'p [Step],
        results: &'p Slots,
        finish: &'p dyn Fn(TokenStream) -> TokenStream,
    ) -> Self {
        Way { span, steps, results, finish, turns: Vec::new() }
    }
}

/// What the ways need of the steps before theirs.
fn needed(ways: &[Way<'_>]) -> Slots {
    ways.iter().flat_map(|way| liveness::before_block(way.steps, way.results.clone())).collect()
}

fn begin_alike(first: &Way<'_>, second: &Way<'_>) -> bool {
    first.steps.first().zip(second.steps.first()).is_some_and(|(a, b)| are_alike(a, b))
}

impl Closure {
    /// Tries each way in turn, and comes out at the end if none finishes.
    pub fn ways(&mut self, ways: &[Way<'_>]) {
        for alike in ways.chunk_by(begin_alike) {
            let block = self.way_block(alike.to_vec(), Slots::new());
            self.statements.extend(block);
        }
    }

    fn label(&self, name: &str, span: Span) -> Lifetime {
        Lifetime::new(&format!("'{name}{}", self.depth), ours(span))
    }

    /// `fresh` are slots that have just become variables.
    fn way_block(&mut self, mut ways: Vec<Way<'_>>, fresh: Slots) -> TokenStream {
        let (span, label) = (ours(ways[0].span), self.label("way", ways[0].span));
        let exit = quote_spanned!(span=> break #label);
        let mut inner = self.nested(Some(exit.clone()), fresh);
        if let [only] = &mut ways[..] {
            let turns = only.turns.drain(..);
            inner.statements.extend(quote_spanned!(span=> #(if #turns {} else { #exit })*));
        }
        inner.follow(ways, &exit);
        self.captures.append(&mut inner.captures);
        let statements = inner.statements;
        quote_spanned!(span=> #label: { #statements })
    }

    fn follow(&mut self, mut ways: Vec<Way<'_>>, exit: &TokenStream) {
        while ways.is_sorted_by(begin_alike) {
            let Way { span, steps, results, finish, .. } = ways[0];
            let Some(step) = steps.first() else {
                let results = self.pack(&layout(results), span, &Slots::new());
                // Without the `if`, rustc would warn of the code after a way that cannot fail.
                let finish = finish(results);
                return self.statements.extend(quote_spanned!(ours(span)=> if true { #finish }));
            };
            ways.iter_mut().for_each(|way| way.steps = &way.steps[1..]);
            let live = needed(&ways);
            match step {
                Step::Op(op) => self.op(op, &live),
                Step::Choose(choice) => return self.each_candidate(choice, ways, &live),
                Step::Not(steps) => {
                    let finish = |_: TokenStream| quote!(#exit;);
                    self.ways(&[Way::new(span, steps, &Slots::new(), &finish)]);
                }
                _ => self.first_branch(step, &live, span, exit),
            }
        }
        self.ways(&ways);
    }

    fn first_branch(&mut self, or: &Step, live: &Slots, span: Span, exit: &TokenStream) {
        let (label, results) = (self.label("either", span), &Slots::from_iter(or.writes()) & live);
        let finish = |results: TokenStream| quote_spanned!(ours(span)=> break #label #results;);
        let way = |steps| Way::new(span, steps, &results, &finish);
        let earlier = std::mem::take(&mut self.statements);
        self.ways(&Vec::from_iter(or.blocks().into_iter().map(|steps| way(&steps[..]))));
        let branches = std::mem::replace(&mut self.statements, earlier);
        let name = |slot: Slot| slot_name(slot, span).into_token_stream();
        let pattern = hlist_pattern(&results, &name, &quote_spanned!(ours(span)=> __egison), span);
        self.statements
            .extend(quote_spanned!(ours(span)=> let #pattern = #label: { #branches #exit };));
        self.define(results);
    }

    /// A matcher that only has the name of an ordered one may have several candidates. Then the ways
    /// take turns at all of them, which keeps the clauses' order.
    fn each_candidate(&mut self, choice: &Choice, mut ways: Vec<Way<'_>>, live: &Slots) {
        let (span, item, count) = (choice.span, slot_name(choice.item, choice.span), ways.len());
        let [is_single, turn] =
            ["is_single", "turn"].map(|name| local(&format!("{name}{}", self.depth), span));
        let (mut live, mut question) = (live.clone(), None);
        if let Some(matcher) = choice.single.filter(|_| count > 1) {
            live.extend(choice.candidates.reads());
            question =
                Some(self.term(&Term::Probe("SingleCons", vec![Term::Borrow(matcher)]), span));
            for (number, way) in ways.iter_mut().enumerate() {
                way.turns.push(quote_spanned!(ours(span)=> #is_single || #turn == #number));
            }
        }
        let candidates = self.evaluate(&choice.candidates, span, &live);
        let block = self.way_block(ways, Slots::from([choice.item]));
        let each = quote_spanned!(ours(span)=> for #item in #candidates { #block });
        self.statements.extend(question.map_or(each.clone(), |question| {
            quote_spanned! {ours(span)=>
                let (#is_single, mut #turn) = (#question, 0);
                loop {
                    #each
                    #turn += 1;
                    if #is_single || #turn == #count { break }
                }
            }
        }));
    }
}
