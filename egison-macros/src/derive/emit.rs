//! The derived matcher and its impls.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::model::{Field, Model, Variant, spell_out_self};
use crate::emit::{local, name_hash, ours};

/// The pieces that every impl repeats.
struct Header {
    /// The type's generic parameters, lifetimes first, each with a comma.
    parameters: TokenStream,
    ty: TokenStream,
    /// Its `where` predicates, each with a comma.
    predicates: TokenStream,
}

pub fn matcher(model: &Model) -> TokenStream {
    let Model { input, name, krate, .. } = model;
    let (visibility, header) = (&input.vis, Header::new(model));
    let Header { parameters, ty, predicates } = &header;
    let doc = format!("The derived matcher for `{}`.", input.ident);
    let fields = model.variants.iter().flat_map(|variant| {
        variant.fields.iter().map(|field| field_impl(name, &header, variant, field))
    });
    let (target, equality) = (local("target", Span::call_site()), equality(model, &header));
    quote! {
        #[doc = #doc]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
        )]
        #visibility struct #name;

        const _: () = {
            use #krate::__private as __egison;

            #[automatically_derived]
            impl<#parameters> __egison::Reaches<#name> for #ty where #predicates {
                type Derived = Self;

                #[inline]
                fn reach(&self) -> &Self {
                    self
                }
            }

            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl<'__a, __P: __egison::Reaches<#name>> __egison::Matcher<&'__a __P> for #name {
                type View = &'__a __P::Derived;

                #[inline]
                fn view(&self, #target: &'__a __P) -> Self::View {
                    __egison::Reaches::reach(#target)
                }
            }

            #[automatically_derived]
            impl __egison::StructPat for #name {
                type Gate = __egison::Open;
                type Fields = Self;

                #[inline]
                fn fields(&self) -> Self {
                    #name
                }
            }

            #(#fields)*
            #equality
        };
    }
}

impl Header {
    fn new(model: &Model) -> Header {
        let (name, generics) = (&model.input.ident, &model.input.generics);
        let (_, arguments, clause) = generics.split_for_impl();
        let ty = quote!(#name #arguments);
        let parameters = generics.params.iter().cloned().map(|mut parameter| {
            match &mut parameter {
                syn::GenericParam::Type(it) => it.default = None,
                syn::GenericParam::Const(it) => it.default = None,
                syn::GenericParam::Lifetime(_) => {}
            }
            parameter
        });
        let predicates = clause.into_iter().flat_map(|clause| &clause.predicates);
        Header {
            parameters: spell_out_self(quote!(#(#parameters,)*), &ty),
            predicates: spell_out_self(quote!(#(#predicates,)*), &ty),
            ty,
        }
    }
}

fn field_impl(name: &Ident, header: &Header, variant: &Variant, field: &Field) -> TokenStream {
    let Header { parameters, ty, predicates } = header;
    let (member, value, matcher) =
        (name_hash(&field.member), &field.matcher.value, &field.matcher.ty);
    // A struct may be matched through an alias or `Self`, so any name will do for it.
    let (any_name, variant) = match variant.name {
        Some(variant) => (quote!(), name_hash(variant).into()),
        None => (quote!(const __NAME: ::core::primitive::u64,), quote!(__NAME)),
    };
    quote! {
        #[automatically_derived]
        impl<#parameters __Field, #any_name> __egison::FieldPat<#variant, #member, #ty, __Field, #matcher>
            for #name
        where
            #predicates
        {
            #[inline]
            fn field_matcher(&self) -> #matcher {
                #value
            }
        }
    }
}

fn equality(model: &Model, header: &Header) -> TokenStream {
    let (Header { parameters, ty, predicates }, name) = (header, &model.name);
    let [view, value] = ["view", "value"].map(|name| local(name, Span::call_site()));
    let mut bounds: Vec<TokenStream> = Vec::new();
    let mut comparisons = TokenStream::new();
    for variant in &model.variants {
        let names = |side: &str| -> Vec<Ident> {
            let name = |at: usize| format_ident!("__{side}{at}", span = Span::mixed_site());
            (0..variant.fields.len()).map(name).collect()
        };
        let (lefts, rights) = (names("left"), names("right"));
        let tests = variant.fields.iter().zip(lefts.iter().zip(&rights));
        let tests: Vec<TokenStream> =
            tests.map(|(field, sides)| compare(model, field, sides, &mut bounds)).collect();
        let (owner, members) = (&model.input.ident, variant.fields.iter().map(|it| &it.member));
        let (path, members): (TokenStream, Vec<&syn::Member>) =
            (variant.name.map_or(quote!(#owner), |it| quote!(#owner::#it)), members.collect());
        comparisons.extend(quote! {
            if let __egison::Some((#path { #(#members: #lefts),* }, #path { #(#members: #rights),* })) =
                __egison::Some((*#view, #value))
            {
                return true #(&& #tests)*;
            }
        });
    }
    quote! {
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl<'__a, #parameters __Value> __egison::ValuePat<&'__a #ty, __Value> for #name
        where
            #predicates
            __Value: __egison::ValueOf<#ty>,
            #(#bounds,)*
        {
            fn matches_value(&self, #view: &&'__a #ty, #value: &__Value) -> ::core::primitive::bool {
                use __egison::dispatch::*;
                let #value: &#ty = __egison::ValueOf::value(#value);
                #comparisons
                false
            }
        }
    }
}

/// A field's test, adding to `bounds` what it needs.
fn compare(
    model: &Model,
    field: &Field,
    (left, right): (&Ident, &Ident),
    bounds: &mut Vec<TokenStream>,
) -> TokenStream {
    let (ty, value, matcher) = (&field.ty, &field.matcher.value, &field.matcher.ty);
    if field.matcher.is_built_in {
        let number = bounds.len();
        let compares = quote!(__egison::Compares<'__a, #ty, #number>);
        bounds.push(quote!(#matcher: #compares));
        return quote!(<#matcher as #compares>::same(&#value, #left, #right));
    }
    for parameter in model.input.generics.type_params().map(|it| &it.ident) {
        if mentions_outside(ty.clone(), parameter, &model.input.ident) {
            bounds.push(quote!(#parameter: ::core::cmp::PartialEq));
        }
    }
    quote_spanned! {ours(ty.to_token_stream().span())=>
        (&&__egison::field_probe::<__Value, #matcher, _>(#value, #left, #right)).__egison_same()
    }
}

/// Whether `parameter` stands in `ty` other than among the generic arguments of `owner`.
fn mentions_outside(ty: TokenStream, parameter: &Ident, owner: &Ident) -> bool {
    let mut input = crate::syntax::Tokens::new(ty, Span::call_site());
    while let Some(token) = input.peek(0) {
        let length = match token {
            TokenTree::Ident(it) if it == parameter => return true,
            TokenTree::Group(it) if mentions_outside(it.stream(), parameter, owner) => return true,
            TokenTree::Ident(it) if it == owner => input.generics_end(1).unwrap_or(1),
            _ => 1,
        };
        input.take(length);
    }
    false
}
