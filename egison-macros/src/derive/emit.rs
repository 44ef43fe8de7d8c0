//! The derived matcher and its impls.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::equality::equality;
use super::model::{Field, Model, Variant};
use crate::emit::{local, name_hash};

pub fn matcher(model: &Model) -> TokenStream {
    let Model { input, name, krate, parameters, ty, predicates, allowances, .. } = model;
    let (visibility, doc) = (&input.vis, format!("The derived matcher for `{}`.", input.ident));
    let fields = model
        .variants
        .iter()
        .flat_map(|variant| variant.fields.iter().map(|field| field_impl(model, variant, field)));
    let (target, equality) = (local("target", Span::call_site()), equality(model));
    quote! {
        #[doc = #doc]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
        )]
        #allowances
        #visibility struct #name;

        #allowances
        const _: () = {
            use #krate::__private as __egison;
            use __egison::dispatch::*;

            #[automatically_derived]
            impl<#parameters> __egison::Reaches<#name> for #ty where #predicates {
                type Derived = Self;

                #[inline]
                fn reach(&self) -> &Self {
                    self
                }
            }

            #[automatically_derived]
            impl<'__a, __P: __egison::Reaches<#name> + ?::core::marker::Sized> __egison::Matcher<&'__a __P> for #name {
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

fn field_impl(model: &Model, variant: &Variant, field: &Field) -> TokenStream {
    let Model { name, parameters, ty, predicates, .. } = model;
    let (member, value, matcher) =
        (name_hash(&field.member), &field.matcher.value, &field.matcher.ty);
    // A struct may be matched through an alias or `Self`, so any name will do for it.
    let (any_name, variant) = match &variant.name {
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
