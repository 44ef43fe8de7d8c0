//! Adapts the user's tokens to their place in the derive's output.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Meta};

use crate::emit::ours;
use crate::syntax::{Tokens, rewrite};

/// The name with the derive's hygiene, so that lints treat it as generated, as with std's derives.
pub fn derived_name(name: &Ident) -> Ident {
    // The span would also bring our edition, in which these are keywords.
    let is_keyword = ["async", "await", "dyn", "gen", "try"].iter().any(|word| name == word);
    let mut name = name.clone();
    if !is_keyword {
        name.set_span(name.span().resolved_at(Span::call_site()));
    }
    name
}

/// The `#[allow]`s among `attributes`. An `#[expect]` is one too, but need not be met again.
pub fn allowances(attributes: &[Attribute]) -> TokenStream {
    let allow = |attribute: &Attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("allow") || list.path.is_ident("expect") => {
            let lints = &list.tokens;
            Some(quote!(#[allow(#lints)]))
        }
        _ => None,
    };
    attributes.iter().filter_map(allow).collect()
}

/// A type or a bound, for the generated impls, in which `Self` is the matcher.
pub fn spell_out_self(tokens: TokenStream, owner: &Ident, ty: &TokenStream) -> TokenStream {
    rewrite(tokens, &mut |input: &mut Tokens| {
        let name = input.ident_at(0).filter(|name| *name == "Self" || *name == owner)?.clone();
        input.take(1);
        Some(if name == "Self" { ty.clone() } else { derived_name(&name).into_token_stream() })
    })
}

/// Resolves `Self::NAME` in a field's matcher to the matcher's own item if it has one, and else to
/// that of the type `ty`. A trait's constant is the fallback on the side that has none.
pub fn resolve_self_items(tokens: TokenStream, ty: &TokenStream) -> TokenStream {
    rewrite(tokens, &mut |input: &mut Tokens| {
        let is_item = input.has("Self") && input.path_length(0) == 4;
        let name = input.ident_at(3).filter(|_| is_item)?.clone();
        input.take(4);
        let stand_in = derived_name(&name);
        Some(quote_spanned! {ours(name.span())=>
            ({
                trait __Absent {
                    const #stand_in: __egison::NoSuchAssociatedItem = __egison::NoSuchAssociatedItem;
                }
                impl<__T: ?::core::marker::Sized> __Absent for __T {}
                Self::#name.__egison_or_else(<#ty>::#name)
            })
        })
    })
}

/// Whether `parameter` occurs in `ty` outside the generic arguments of the `skipped` types.
pub fn mentions_outside(ty: TokenStream, parameter: &Ident, skipped: &[&str]) -> bool {
    let mut input = Tokens::new(ty, Span::call_site());
    while let Some(token) = input.peek(0) {
        let length = match token {
            TokenTree::Ident(it) if it == parameter => return true,
            TokenTree::Group(it) if mentions_outside(it.stream(), parameter, skipped) => {
                return true;
            }
            TokenTree::Ident(it) if skipped.iter().any(|name| it == name) => {
                input.generics_end(1).unwrap_or(1)
            }
            _ => 1,
        };
        input.take(length);
    }
    false
}
