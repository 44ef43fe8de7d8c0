//! `match_as!`, `view!`, `is_match!` and `assert_match!`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, ExprReference};

use super::closure::slot_name;
use super::entry::{Emitter, here};
use super::in_place::{condition, result_name};
use super::term::bind_variable;
use super::{local, ours, ways};
use crate::plan::Plan;
use crate::syntax::Code;

impl Emitter {
    /// `match_as!`. Its last clause always matches.
    pub fn in_place(&self, target: &Code, matcher: &Code) -> TokenStream {
        let support = &self.support;
        let arm = |(number, plan): (usize, &Plan)| {
            let (pattern, result, body) =
                (self.result_pattern(plan), result_name(number), self.body(plan));
            let attribute = condition(plan);
            quote_spanned!(here()=> #attribute #number => { let #pattern = #support::found(#result); #body })
        };
        let arms: TokenStream = self.plans.iter().enumerate().map(arm).collect();
        self.searching(&self.passed(target), matcher, |search| {
            quote_spanned! {here()=>
                match #search { #arms _ => #support::unreachable!("the last arm matches anything") }
            }
        })
    }

    /// `view!`
    pub fn binding(&self, target: &Code, matcher: &Code, otherwise: &TokenStream) -> TokenStream {
        let (support, kept) = (&self.support, local("target", target.span));
        let (held, passed) = match target.is_variable() {
            true => (self.passed(target), quote!(#kept)),
            false => (target.tokens.clone(), self.pass(&quote!(#kept), target.span)),
        };
        let (first, pattern) = (self.first(&passed, matcher), self.result_pattern(&self.plans[0]));
        let bindings = self.plans[0].results.iter().map(|variable| {
            let (name, value) = (&variable.name, slot_name(variable.slot, variable.name.span()));
            if variable.mentioned || variable.is_mutable || !variable.aliases.is_empty() {
                bind_variable(variable, &quote!(#value))
            } else {
                quote_spanned!(here()=> let #name = #value;)
            }
        });
        // A `let` of its own keeps a temporary such as `&vec![…]` alive for the bindings. With `Some(…)`,
        // clippy would ask for a `?` in place of `else { return None }`.
        quote_spanned! {here()=>
            let #kept = #held;
            let #support::Some { 0: #pattern } = (#first) else #otherwise;
            #(#bindings)*
        }
    }

    /// `is_match!`
    pub fn test(&self, target: &Code, matcher: &Code) -> TokenStream {
        self.has_result(&self.passed(target), matcher)
    }

    fn has_result(&self, target: &TokenStream, matcher: &Code) -> TokenStream {
        let (support, first) = (&self.support, self.first(target, matcher));
        quote_spanned!(here()=> #support::is_found(#first))
    }

    /// `assert_match!`. `traced` is the same clause, to explain a failure.
    pub fn assertion(
        &self,
        [target, matcher]: [&Code; 2],
        traced: Option<&Emitter>,
        text: &str,
        note: &TokenStream,
    ) -> TokenStream {
        let support = &self.support;
        let [kept, by] =
            [("target", target), ("matcher", matcher)].map(|(name, it)| local(name, it.span));
        let [kept_again, by_again] =
            [&kept, &by].map(|it| quote_spanned!(ours(it.span())=> #support::Clone::clone(&#it)));
        let holds = self.has_result(&kept_again, &Code::new(by_again.clone(), matcher.span));
        let [trace, limit, why] = ["trace", "limit", "why"].map(|name| local(name, here()));
        let explanation = traced.map_or(quote!(""), |traced| {
            let clause = traced.program(matcher.span, quote_spanned!(here()=> |_| ()), Vec::new());
            quote_spanned! {here()=> {
                let #trace: #support::Trace = #support::Default::default();
                let #limit = #support::explore(&#trace, #kept_again, #by_again, #clause);
                #support::explanation(#trace, #limit)
            }}
        });
        let note = match note.is_empty() {
            true => quote_spanned!(here()=> #support::None),
            false => quote_spanned!(here()=> #support::Some(#support::format_args!(#note))),
        };
        let (span, target) = (ours(target.span), self.passed(target));
        let (shown, matcher) = (quote_spanned!(span=> &#kept), &matcher.tokens);
        quote_spanned! {here()=>
            match (#target, #matcher) {
                (#kept, #by) => if !#holds {
                    let #why = #explanation;
                    #support::no_match(#text, #shown, &#why, #note)
                }
            }
        }
    }

    /// A macro's target, reborrowed if it is a `&mut`. The caller can then go on using its variable.
    pub(super) fn passed(&self, target: &Code) -> TokenStream {
        let Code { tokens, span, .. } = target;
        if matches!(
            target.bare(),
            None | Some(Expr::Lit(_) | Expr::Reference(ExprReference { mutability: None, .. }))
        ) {
            return tokens.clone();
        }
        if target.is_variable() {
            return self.pass(tokens, *span);
        }
        let kept = local("target", *span);
        let passed = self.pass(&quote!(#kept), *span);
        quote_spanned!(ours(*span)=> match (#tokens) { #kept => #passed })
    }

    fn pass(&self, variable: &TokenStream, span: Span) -> TokenStream {
        let (support, way) =
            (&self.support, ways::probe("Passing", &quote_spanned!(ours(span)=> &#variable), span));
        quote_spanned! {ours(span)=>
            ({ use #support::{self as __egison, dispatch::*}; #way }).__egison_pass(#variable)
        }
    }

    /// An `Option` of the lone clause's first bindings.
    fn first(&self, target: &TokenStream, matcher: &Code) -> TokenStream {
        let result = result_name(0);
        self.searching(target, matcher, |search| quote_spanned!(here()=> let _ = #search; #result))
    }
}
