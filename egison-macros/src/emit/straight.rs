//! Clauses that need no tree, as plain blocks.
//!
//! Each *alternative* is a labelled block that is left on failure. Neighbours that begin alike share that
//! beginning. `[A, p, ..] => …, [B, q, ..] => …` is about
//!
//! ```text
//! for (element, rest) in cons(target) {
//!     'next: { let A = element else { break 'next };  …  finish }
//!     'next: { let B = element else { break 'next };  …  finish }
//! }
//! ```

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::closure::{Closure, hlist_pattern, layout, slot_name};
use super::{local, ours};
use crate::plan::{Choice, Slot, Slots, Step, Term, are_alike, liveness};

#[derive(Clone)]
pub struct Alternative<'p> {
    span: Span,
    steps: &'p [Step],
    /// The slots that it gives, and the code that leaves with their HList.
    results: &'p Slots,
    finish: &'p dyn Fn(TokenStream) -> TokenStream,
    /// The conditions on which it is tried within the choices that it shares.
    turns: Vec<TokenStream>,
}

impl<'p> Alternative<'p> {
    pub fn new(
        span: Span,
        steps: &'p [Step],
        results: &'p Slots,
        finish: &'p dyn Fn(TokenStream) -> TokenStream,
    ) -> Self {
        Alternative { span, steps, results, finish, turns: Vec::new() }
    }
}

/// What the alternatives need of the steps before theirs.
fn needed(alternatives: &[Alternative<'_>]) -> Slots {
    alternatives
        .iter()
        .flat_map(|alternative| {
            liveness::before_block(alternative.steps, alternative.results.clone())
        })
        .collect()
}

fn begin_alike(first: &Alternative<'_>, second: &Alternative<'_>) -> bool {
    first.steps.first().zip(second.steps.first()).is_some_and(|(a, b)| are_alike(a, b))
}

impl Closure {
    /// Tries each alternative in turn, and comes out at the end if none finishes.
    pub fn alternatives(&mut self, alternatives: &[Alternative<'_>]) {
        for alike in alternatives.chunk_by(begin_alike) {
            let block = self.alternative_block(alike.to_vec(), Slots::new());
            self.statements.extend(block);
        }
    }

    /// `fresh` are slots that have just become variables.
    fn alternative_block(
        &mut self,
        mut alternatives: Vec<Alternative<'_>>,
        fresh: Slots,
    ) -> TokenStream {
        let (span, label) = (ours(alternatives[0].span), self.label("next", alternatives[0].span));
        let exit = quote_spanned!(span=> break #label);
        let mut inner = self.nested(Some(exit.clone()), fresh);
        if let [only] = &mut alternatives[..] {
            let turns = only.turns.drain(..);
            inner.statements.extend(quote_spanned!(span=> #(if #turns {} else { #exit })*));
        }
        inner.follow(alternatives, &exit);
        self.captures.append(&mut inner.captures);
        let statements = inner.statements;
        quote_spanned!(span=> #label: { #statements })
    }

    fn follow(&mut self, mut alternatives: Vec<Alternative<'_>>, exit: &TokenStream) {
        while alternatives.is_sorted_by(begin_alike) {
            let Alternative { span, steps, results, finish, .. } = alternatives[0];
            let Some(step) = steps.first() else {
                let results = self.pack(&layout(results), span, &Slots::new());
                // Without the `if`, rustc would warn of the code after an alternative that cannot fail.
                let finish = finish(results);
                return self.statements.extend(quote_spanned!(ours(span)=> if true { #finish }));
            };
            alternatives
                .iter_mut()
                .for_each(|alternative| alternative.steps = &alternative.steps[1..]);
            let live = needed(&alternatives);
            match step {
                Step::Op(op) => self.op(op, &live),
                Step::Choose(choice) => return self.each_candidate(choice, alternatives, &live),
                Step::Not(steps) => {
                    let finish = |_: TokenStream| quote!(#exit;);
                    self.alternatives(&[Alternative::new(span, steps, &Slots::new(), &finish)]);
                }
                _ => self.first_branch(step, &live, span, exit),
            }
        }
        self.alternatives(&alternatives);
    }

    fn first_branch(&mut self, or: &Step, live: &Slots, span: Span, exit: &TokenStream) {
        let (label, results) = (self.label("either", span), &Slots::from_iter(or.writes()) & live);
        let finish = |results: TokenStream| quote_spanned!(ours(span)=> break #label #results;);
        let alternative = |steps| Alternative::new(span, steps, &results, &finish);
        let earlier = std::mem::take(&mut self.statements);
        self.alternatives(&Vec::from_iter(or.blocks().iter().map(|steps| alternative(&steps[..]))));
        let branches = std::mem::replace(&mut self.statements, earlier);
        let name = |slot: Slot| slot_name(slot, span).into_token_stream();
        let pattern = hlist_pattern(&results, &name, &quote_spanned!(ours(span)=> __egison), span);
        self.statements
            .extend(quote_spanned!(ours(span)=> let #pattern = #label: { #branches #exit };));
        self.define(results);
    }

    /// A matcher that only has the name of an ordered one may have several candidates. Then the alternatives
    /// take turns at all of them, which keeps the clauses' order.
    fn each_candidate(
        &mut self,
        choice: &Choice,
        mut alternatives: Vec<Alternative<'_>>,
        live: &Slots,
    ) {
        let (span, item, count) =
            (choice.span, slot_name(choice.item, choice.span), alternatives.len());
        let [is_single, turn] =
            ["is_single", "turn"].map(|name| local(&format!("{name}{}", self.depth), span));
        let (mut live, mut question) = (live.clone(), None);
        if let Some(matcher) = choice.single.filter(|_| count > 1) {
            live.extend(choice.candidates.reads());
            question =
                Some(self.term(&Term::Probe("SingleCons", vec![Term::Borrow(matcher)]), span));
            for (number, alternative) in alternatives.iter_mut().enumerate() {
                alternative.turns.push(quote_spanned!(ours(span)=> #is_single || #turn == #number));
            }
        }
        let candidates = self.evaluate(&choice.candidates, span, &live);
        let block = self.alternative_block(alternatives, Slots::from([choice.item]));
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
