//! `match_as!`, `view!`, `is_match!` and `assert_match!`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, ExprReference};

use super::closure::slot_name;
use super::entry::{Emitter, here};
use super::in_place::Subject;

use super::term::bind_variable;
use super::{local, ours, probes};

use crate::syntax::Code;

impl Emitter {
    /// `match_as!`. Its last clause always matches.
    pub fn in_place(&self, target: &Code, matcher: &Code) -> TokenStream {
        let (target, pass) = self.holding(target);
        self.first_body(&Subject { target, pass: &pass, matcher })
    }

    /// `view!`
    pub fn binding(&self, target: &Code, matcher: &Code, otherwise: &TokenStream) -> TokenStream {
        let (support, kept) = (&self.support, local("target", target.span));
        let (held, pass) = self.holding(target);
        // A `let` of its own keeps a temporary such as `&vec![…]` alive for the bindings.
        let (keeping, held) = match target.is_variable() {
            true => (None, held),
            false => (Some(quote_spanned!(here()=> let #kept = #held;)), quote!(#kept)),
        };
        let first = self.first(&Subject { target: held, pass: &pass, matcher });
        let pattern = self.result_pattern(&self.plans[0]);
        let bindings = self.plans[0].results.iter().map(|variable| {
            let (name, value) = (&variable.name, slot_name(variable.value, variable.name.span()));
            if variable.is_mentioned || variable.is_mutable || !variable.aliases.is_empty() {
                bind_variable(variable, &quote!(#value))
            } else {
                quote_spanned!(here()=> let #name = #value;)
            }
        });
        // With `Some(…)`, clippy would ask for a `?` in place of `else { return None }`.
        quote_spanned! {here()=>
            #keeping
            let #support::Some { 0: #pattern } = (#first) else #otherwise;
            #(#bindings)*
        }
    }

    /// `is_match!`
    pub fn test(&self, target: &Code, matcher: &Code) -> TokenStream {
        let (support, (held, pass)) = (&self.support, self.holding(target));
        let first = self.first(&Subject { target: held, pass: &pass, matcher });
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
        let again = Code::new(by_again.clone(), matcher.span);
        let first = self.first(&Subject {
            target: kept_again.clone(),
            pass: &TokenStream::clone,
            matcher: &again,
        });
        let [trace, limit, why, failure] =
            ["trace", "limit", "why", "failure"].map(|name| local(name, here()));
        let explanation =
            traced.map_or(quote_spanned!(here()=> #support::Default::default()), |traced| {
                let clause =
                    traced.program(matcher.span, quote_spanned!(here()=> |_| ()), Vec::new());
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
        let (span, (target, pass)) = (ours(target.span), self.holding(target));
        let (shown, passed, matcher) =
            (local("failure", span), pass(&quote!(#kept)), &matcher.tokens);
        // As a statement, it drops its temporaries at once, as `assert!` does. The matcher goes before the note is evaluated.
        quote_spanned! {here()=> {
            if let #support::Some(#failure) = #support::asserting(#target, #matcher, |#kept, #by| {
                let #kept = #passed;
                if #support::is_found(#first) { return #support::None; }
                let #why = #explanation;
                #support::failure(#kept, #why)
            }) {
                #support::no_match(#text, #shown, #note)
            };
        }}
    }

    /// A macro's target, reborrowed if it is a `&mut`. The caller can then go on using its variable.
    pub(super) fn passed(&self, target: &Code) -> TokenStream {
        let ((held, pass), kept) = (self.holding(target), local("target", target.span));
        let passed = pass(&quote!(#kept));
        quote_spanned!(ours(target.span)=> match (#held) { #kept => #passed })
    }

    /// The same in two steps: a value to hold, and what makes the target of the variable that holds it.
    fn holding(&self, target: &Code) -> (TokenStream, impl Fn(&TokenStream) -> TokenStream) {
        let (held, may_be_mutable) = match target.bare() {
            None | Some(Expr::Lit(_) | Expr::Reference(ExprReference { mutability: None, .. })) => {
                (target.tokens.clone(), false)
            }
            Some(expr) if target.is_variable() => {
                (self.pass(&target.tokens, matches!(expr, Expr::Field(_)), target.span), false)
            }
            _ => (target.tokens.clone(), true),
        };
        let span = target.span;
        (
            held,
            move |kept: &TokenStream| {
                if may_be_mutable { self.pass(kept, false, span) } else { kept.clone() }
            },
        )
    }

    /// The place is borrowed for its type in a branch that never ends, or a future would have to keep it. A
    /// field may be packed, and a lone name may be a function's.
    fn pass(&self, place: &TokenStream, is_field: bool, span: Span) -> TokenStream {
        let (support, span, ty) = (&self.support, ours(span), local("type", span));
        let borrow =
            if is_field { quote_spanned!(span=> &raw const) } else { quote_spanned!(span=> &) };
        let (strategy, answer) =
            (local("strategy", span), probes::probe("Passing", &quote!(#ty), span));
        quote_spanned! {span=>
            ({
                use #support::{self as __egison, dispatch::*};
                let #strategy = __egison::unknown();
                if false {
                    let #ty = __egison::pointer_type(#borrow #place);
                    __egison::settle(#strategy, #answer)
                }
                __egison::passing_by(#strategy)
            }).__egison_pass(#place)
        }
    }
}
