//! A place in a pattern variable, read for an index's key. The runtime's `steps/projections.rs` says how.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Member;

use super::{local, ours};
use crate::syntax::{Code, Place, Projection};

/// A reference to the place. `is_early` is as in `Term::Read`.
pub fn read(code: &Code, is_early: bool) -> TokenStream {
    let (span, tokens) = (ours(code.span), &code.tokens);
    let place = code.bare().and_then(Place::of).filter(|it| !it.projections.is_empty());
    let Some(Place { variable, projections }) = place else {
        return quote_spanned!(span=> &(#tokens));
    };
    let [access, seen, copied, borrowed] =
        ["access", "seen", "copied", "borrowed"].map(|name| local(name, span));
    let whole = project(quote!(#variable), &projections, span);
    let mut strategy =
        quote_spanned!(span=> __egison::to_read(#seen, &raw const #whole).__egison_strategy());
    for (depth, projection) in projections.iter().enumerate().filter(|_| is_early) {
        let base = project(quote!(#variable), &projections[..depth], span);
        let strategies = match projection {
            Projection::Deref => quote_spanned!(span=> __egison::to_pointee),
            _ => quote_spanned!(span=> __egison::to_field),
        };
        strategy = quote_spanned!(span=> __egison::access_if_pure(#strategies(&raw const #base).__egison_strategy(), #strategy));
    }
    let [copy, borrow] = [&copied, &borrowed]
        .map(|root| project(quote_spanned!(span=> (*#root)), &projections, span));
    let stand_in = stand_in(&projections, span);
    let indices = projections.iter().enumerate().filter_map(|(depth, projection)| {
        let (Projection::Index(index), name) = (projection, index_name(depth, span)) else {
            return None;
        };
        Some(quote_spanned!(span=> let #name = (#index);))
    });
    quote_spanned! {span=>
        &*({
            #(#indices)*
            let #access = __egison::unknown();
            if false {
                let #seen = __egison::unknown();
                __egison::same_type(&__egison::expectation(&raw const #whole), !__egison::hinted(#seen, 0));
                __egison::unify(#access, #strategy);
            }
            let (#copied, #borrowed) = __egison::roots(#access, &#variable, &#stand_in);
            __egison::read(#access, #copy, &#borrow)
        })
    }
}

/// An index has a variable, so that the stand-in's takes its type from the real one.
fn index_name(depth: usize, span: Span) -> Ident {
    local(&format!("index{depth}"), span)
}

fn project(root: TokenStream, projections: &[Projection<'_>], span: Span) -> TokenStream {
    projections.iter().enumerate().fold(root, |base, (depth, projection)| match projection {
        Projection::Field(member) => quote_spanned!(span=> #base.#member),
        Projection::Deref => quote_spanned!(span=> (*#base)),
        Projection::Index(_) => {
            let index = index_name(depth, span);
            quote_spanned!(span=> #base[#index])
        }
    })
}

/// A constant that has all the projections.
fn stand_in(projections: &[Projection<'_>], span: Span) -> TokenStream {
    projections.iter().rfold(quote_spanned!(span=> ()), |inner, projection| match projection {
        Projection::Field(Member::Named(field)) => {
            // With our span, lints leave the name alone.
            let mut field = field.clone();
            field.set_span(span);
            quote_spanned!(span=> ({ struct __StandIn<__T> { #field: __T } __StandIn { #field: #inner } }))
        }
        Projection::Field(Member::Unnamed(position)) => {
            let earlier = (0..position.index.min(MOST_FIELDS)).map(|_| quote_spanned!(span=> ()));
            quote_spanned!(span=> (#(#earlier,)* #inner,))
        }
        Projection::Deref => quote_spanned!(span=> &#inner),
        Projection::Index(_) => quote_spanned!(span=> __egison::AnyIndex { 0: #inner }),
    })
}

/// A greater position is a typing error, for which no stand-in need be spelled out.
const MOST_FIELDS: u32 = 1 << 12;
