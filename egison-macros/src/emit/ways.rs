//! The code that has rustc pick a way to adapt or to compare. The runtime's `typing/ladder.rs` says how.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::{local, ours, runtime};

pub fn probe(question: &str, subject: &TokenStream, span: Span) -> TokenStream {
    let (probe, question) = (runtime("Probe", span), runtime(question, span));
    quote_spanned!(ours(span)=> (&&#probe(#question, #subject)).__egison_probe())
}

pub fn way(question: &str, subject: &TokenStream, span: Span) -> TokenStream {
    let answer = probe(question, subject, span);
    quote_spanned!(ours(span)=> #answer.__egison_strategy())
}

/// The way in which a matcher fits a target. `types` stands for both, and `parts` is the length of the
/// tuple pattern that awaits them, or zero.
pub fn fitting(question: &str, types: &TokenStream, parts: usize, span: Span) -> TokenStream {
    let part = |at: usize| {
        fitting(question, &probe(&format!("PartOf::<{parts}, {at}>"), types, span), 0, span)
    };
    let parts = (0..parts).map(part);
    way(question, &quote_spanned!(ours(span)=> (#types, (#(#parts,)*))), span)
}

/// A call of `equals` or its like, if `path` is one. It names the operands, as it needs them twice.
pub fn comparison(path: &str, arguments: &[TokenStream], span: Span) -> Option<TokenStream> {
    let (question, function) = match path.strip_prefix("view_") {
        Some(function) => ("ComparingView", function),
        None => ("Comparing", path),
    };
    let (operands, more) =
        ["equals", "equals_collection"].contains(&function).then(|| arguments.split_at(3))?;
    let (function, named) = (runtime(function, span), local("operands", span));
    let way = way(question, &quote_spanned!(ours(span)=> #named), span);
    Some(
        quote_spanned!(ours(span)=> match (#(#operands),*) { #named => #function(#way, #named, #(#more),*) }),
    )
}
