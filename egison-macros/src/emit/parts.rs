//! The macros that find, take and replace parts of a collection.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::entry::{Emitter, here};
use super::{local, ours, probes, runtime};
use crate::syntax::Code;

impl Emitter {
    /// `find_all!`
    pub fn finding(&self, target: &Code, matcher: &Code) -> TokenStream {
        let (support, kept) = (&self.support, local("target", target.span));
        let parts = self.parts(&quote!(#kept), matcher, "divide_in_order", &|body, _| body);
        let target = self.passed(target);
        quote_spanned! {here()=>
            match (#target) { #kept => { use #support::{self as __egison, dispatch::*}; #parts } }
        }
    }

    /// `take_first!`
    pub fn taking(&self, target: &Code, matcher: &Code) -> TokenStream {
        let [changes, collection] = ["changes", "collection"].map(|name| local(name, here()));
        let taken = quote_spanned!(here()=> __egison::Changes::take_from(#changes, #collection));
        self.editing([target, matcher], &|_, _| quote!(0), &quote!(1), &taken)
    }

    /// `replace_all!`
    pub fn replacing(&self, target: &Code, matcher: &Code) -> TokenStream {
        let append = |body: TokenStream, span: Span| {
            let [items, result] = ["items", "result"].map(|name| local(name, span));
            let strategy =
                probes::probe("Appending", &quote_spanned!(ours(span)=> (&#items, &#result)), span);
            // In a closure, a body that only panics makes no code unreachable.
            let evaluate = runtime("evaluate", span);
            quote_spanned! {ours(span)=>
                match #evaluate(|| #body) { #result => #strategy.__egison_append(&mut #items, #result) }
            }
        };
        let [changes, collection, items] =
            ["changes", "collection", "items"].map(|name| local(name, here()));
        let count =
            quote_spanned!(here()=> __egison::Changes::replace_in(#changes, #collection, #items));
        self.editing([target, matcher], &append, &quote!(::core::primitive::usize::MAX), &count)
    }

    /// Finds at `most` so many parts, and then does `finish`.
    fn editing(
        &self,
        [target, matcher]: [&Code; 2],
        length: &dyn Fn(TokenStream, Span) -> TokenStream,
        most: &TokenStream,
        finish: &TokenStream,
    ) -> TokenStream {
        let [changes, collection, items] =
            ["changes", "collection", "items"].map(|name| local(name, here()));
        let parts = self.parts(&quote_spanned!(here()=> &*#collection), matcher, "divide", length);
        let (support, Code { tokens, span, .. }) = (&self.support, target);
        quote_spanned! {ours(*span)=>
            match #support::editable(#tokens) {
                (#collection, mut #items) => {
                    use #support::{self as __egison, dispatch::*};
                    let _ = &mut #items;
                    let #changes = __egison::changes(#parts, #most);
                    #finish
                }
            }
        }
    }

    /// The iterator of the parts. `result` adapts each clause's body.
    fn parts(
        &self,
        target: &TokenStream,
        Code { tokens: matcher, span, .. }: &Code,
        divide: &str,
        result: &dyn Fn(TokenStream, Span) -> TokenStream,
    ) -> TokenStream {
        let (atom, span) = (local("atom", *span), *span);
        let strategy = probes::strategy(
            "TakingApartInOrder",
            &quote_spanned!(ours(span)=> (&#atom.0, &#atom.1)),
            span,
        );
        let [parts, divide, adapt] = ["parts", divide, "adapt"].map(|name| runtime(name, span));
        let clauses = self.clauses_with(result);
        quote_spanned! {ours(span)=>
            #parts(match (#target, #matcher) { #atom => #divide(#adapt(#strategy, #atom.0, #atom.1)) }, #clauses)
        }
    }
}
