//! Plans to tokens. Nothing here can fail.
//!
//! A clause list becomes one block that ends in a `Compiled`. Its statements define the tree's
//! closures in matching order, each typed by the one before. The macros that want one result
//! search [`in_place`] instead.

mod captures;
mod choice;
mod closure;
mod entry;
mod in_place;
mod macros;
mod parts;
mod place;
mod probes;
mod statements;
mod straight;
mod structs;
mod tags;
mod term;
mod tree;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

pub use entry::{Emitter, failure};

/// A span that points at the user's tokens in errors, but whose names are ours and whose code
/// lints know to be generated.
pub fn ours(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

pub fn local(name: &str, span: Span) -> Ident {
    Ident::new(&format!("__{name}"), ours(span))
}

/// `path` in the runtime's `generated` module, which each expansion imports as `__egison`.
pub fn runtime(path: &str, span: Span) -> TokenStream {
    let span = ours(span);
    // Calling the lexer is slow, and most paths are one name.
    if path.chars().all(|it| it.is_ascii_alphanumeric() || it == '_') {
        let name = Ident::new(path, span);
        return quote_spanned!(span=> __egison::#name);
    }
    let path = path.parse::<TokenStream>().into_iter().flatten().map(|mut token| {
        token.set_span(span);
        token
    });
    let path: TokenStream = path.collect();
    quote_spanned!(span=> __egison::#path)
}

/// How a struct pattern and a derive agree on a variant or a field: FNV-1a of its name.
pub fn name_hash(name: &impl ToTokens) -> TokenTree {
    let name = name.to_token_stream().to_string();
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let hash = name.trim_start_matches("r#").bytes().fold(0xcbf2_9ce4_8422_2325, mix);
    proc_macro2::Literal::u64_unsuffixed(hash).into()
}
