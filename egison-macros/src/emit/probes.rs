//! Autoref and autoderef specialisation: the calls by which rustc picks a strategy to adapt or to compare.
//! The runtime's `typing/probe.rs` and `typing/ladder.rs` say how they resolve.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::{local, ours, runtime};

pub fn probe(question: &str, subject: &TokenStream, span: Span) -> TokenStream {
    let (probe, question) = (runtime("Probe", span), runtime(question, span));
    quote_spanned!(ours(span)=> (&&#probe(#question, #subject)).__egison_probe())
}

pub fn strategy(question: &str, subject: &TokenStream, span: Span) -> TokenStream {
    let answer = probe(question, subject, span);
    quote_spanned!(ours(span)=> #answer.__egison_strategy())
}

/// The adapter that makes a matcher fit a target. `types` stands for both, and `parts` is the length of the
/// tuple pattern that awaits them, or zero.
pub fn fitting(question: &str, types: &TokenStream, parts: usize, span: Span) -> TokenStream {
    let part = |at: usize| {
        fitting(question, &probe(&format!("PartOf::<{parts}, {at}>"), types, span), 0, span)
    };
    let parts = (0..parts).map(part);
    strategy(question, &quote_spanned!(ours(span)=> (#types, (#(#parts,)*))), span)
}

/// A call of `equals` or its like. It names the three operands, as it needs them twice.
pub fn comparison(
    function: &str,
    is_of_view: bool,
    arguments: &[TokenStream],
    span: Span,
) -> TokenStream {
    let (question, (operands, more)) =
        (if is_of_view { "ComparingView" } else { "Comparing" }, arguments.split_at(3));
    let (function, named) = (runtime(function, span), local("operands", span));
    let strategy = strategy(question, &quote_spanned!(ours(span)=> #named), span);
    quote_spanned!(ours(span)=> match (#(#operands),*) { #named => #function(#strategy, #named, #(#more),*) })
}
