//! The search for a first result, as a block where the macro stands.
//!
//! Each clause has a variable for its bindings, so no type names them all, and the bodies run outside the
//! search. Neighbouring clauses that need no tree share a closure, and the others get a tree each.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::closure::{Closure, layout};
use super::entry::{Emitter, cfg_conditions, here, name_checks, result_slots};
use super::statements::{attribute, render};
use super::straight::Way;
use super::tree::Builder;
use super::{local, ours, runtime};
use crate::plan::{Plan, Slots, liveness, root_slots};
use crate::syntax::Code;

/// The borrow checker's time grows with the square of a closure's length.
const LONGEST_RUN: usize = 16;

pub fn result_name(clause: usize) -> Ident {
    local(&format!("result{clause}"), Span::call_site())
}

/// Leaves the search with the clause's bindings.
fn finish(clause: usize, bindings: TokenStream) -> TokenStream {
    let result = result_name(clause);
    quote_spanned!(here()=> #result = __egison::Some { 0: #bindings }; return __egison::Passed(__egison::Some(#clause));)
}

pub fn condition(plan: &Plan) -> Option<TokenStream> {
    attribute(cfg_conditions(plan).map(|(enabled, _)| enabled).as_ref())
}

impl Emitter {
    /// `then` is given the search, an expression for the number of the first clause that matches.
    pub(super) fn searching(
        &self,
        target: &TokenStream,
        matcher: &Code,
        then: impl FnOnce(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (support, matcher, place) = (&self.support, &matcher.tokens, matcher.tokens.span());
        let [given, by, types, env] =
            ["given", "by", "types", "env"].map(|name| local(name, place));
        let (way, [pair_type, begin]) =
            (self.root_way(&types, place), ["pair_type", "begin"].map(|it| runtime(it, place)));
        let root = quote_spanned!(ours(place)=> let #types = #pair_type(&#given, &#by); let #env = #begin(#types, #way, #by, #given););
        let clauses = Vec::from_iter(self.plans.iter().enumerate());
        let is_plain = |plan: &Plan| plan.is_straight && plan.cfgs.is_empty();
        let runs = clauses.chunk_by(|first, second| is_plain(first.1) && is_plain(second.1));
        let runs = runs.flat_map(|run| run.chunks(LONGEST_RUN)).map(run);
        let search = quote_spanned! {here()=>
            'search: {
                use #support::{self as __egison, dispatch::*};
                #root
                #(#runs)*
                ::core::primitive::usize::MAX
            }
        };
        let results = clauses.iter().map(|(number, plan)| {
            let (condition, result) = (condition(plan), result_name(*number));
            quote_spanned!(here()=> #condition let mut #result = #support::None;)
        });
        let then = then(search);
        quote_spanned!(here()=> match (#target, #matcher) { (#given, #by) => { #(#results)* #then } })
    }
}

/// Clauses that need no tree, or one that does.
fn run(clauses: &[(usize, &Plan)]) -> TokenStream {
    let ((number, plan), mut builder) = (clauses[0], Builder::new(quote!()));
    clauses.iter().for_each(|(_, plan)| name_checks(&mut builder, plan));
    let mut closure = Closure::owning(layout(&root_slots())).nested(None, Slots::new());
    let search = if plan.is_straight {
        let end =
            |&(number, plan): &(usize, &Plan)| (result_slots(plan), move |it| finish(number, it));
        let ends = Vec::from_iter(clauses.iter().map(end));
        let ways = clauses.iter().zip(&ends).map(|((_, plan), (results, finish))| {
            Way::new(plan.span, &plan.steps, results, finish)
        });
        closure.ways(&Vec::from_iter(ways));
        closure.statements
    } else {
        let (needs, results) = (
            layout(&liveness::before_block(&plan.steps, result_slots(plan))),
            layout(&result_slots(plan)),
        );
        builder.span = plan.span;
        let input = builder.define(closure.pack(&needs, plan.span, &Slots::new()), Vec::new());
        let ty = builder.define(builder.call("type_of", &[&quote!(&#input)]), Vec::new());
        let built = builder.clause(&plan.steps, needs, ty, &results);
        let first =
            builder.call("first_result", &[&builder.blueprint(built.node), &input, &built.out]);
        let found = local("found", plan.span);
        let finish = finish(number, quote!(#found));
        quote_spanned!(here()=> if let __egison::Some(#found) = #first { #finish })
    };
    let (condition, statements) = (condition(plan), render(&builder.statements));
    let clause = local("clause", here());
    quote_spanned! {here()=>
        #condition
        if let __egison::Some(#clause) = __egison::passing(#[cfg_attr(not(debug_assertions), inline(always))] || { #statements #search __egison::fail() }) {
            break 'search #clause;
        }
    }
}
