//! Encodes generic parameters as the type-level list of the runtime's `terms/identity.rs`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{ConstParam, DeriveInput, GenericParam, Generics, Lifetime, WherePredicate};

use super::spelling::{as_path, has_name, last_name};
use crate::derive::tokens::spell_out_self;

pub fn index(at: usize) -> TokenStream {
    (0..at).fold(quote!(__egison::Zero), |inner, _| quote!(__egison::Next<#inner>))
}

/// The slot for the lifetime at `at`, of `count`, of the type `ty`.
pub fn lifetime_of(ty: &dyn ToTokens, at: usize, count: usize) -> TokenStream {
    let at = if count == 1 { quote!(__egison::Only) } else { index(at) };
    quote!(__egison::LifetimeOf<#ty, #at>)
}

/// The runtime's type for a constant, unless the constant's type is an alias.
fn shared_marker(constant: &ConstParam) -> Option<Ident> {
    const TYPES: [&str; 14] = [
        "Bool", "Char", "I8", "I16", "I32", "I64", "I128", "Isize", "U8", "U16", "U32", "U64",
        "U128", "Usize",
    ];
    let name = last_name(as_path(&constant.ty)?)?;
    TYPES.iter().find(|it| *name == it.to_lowercase()).map(|it| format_ident!("{it}"))
}

fn own_marker(constant: &ConstParam) -> Ident {
    format_ident!("__EgisonConst{}", constant.ident, span = Span::call_site())
}

pub fn as_type(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Lifetime(it) => {
            let name = &it.lifetime;
            quote!(__egison::Lifetime<#name>)
        }
        GenericParam::Type(it) => it.ident.to_token_stream(),
        GenericParam::Const(it) => {
            let (name, own) = (&it.ident, own_marker(it));
            shared_marker(it).map_or(
                quote!(#own<#name>),
                |marker| quote!(__egison::const_marker::#marker<#name>),
            )
        }
    }
}

pub fn list(generics: &Generics) -> TokenStream {
    let types = generics.params.iter().map(as_type);
    types.rfold(quote!(()), |tail, head| quote!((__egison::PhantomData<#head>, #tail)))
}

pub fn slots(generics: &Generics) -> TokenStream {
    let lifetimes = generics.lifetimes().count();
    let types = generics.params.iter().enumerate().map(|(at, parameter)| match parameter {
        GenericParam::Lifetime(_) => lifetime_of(&quote!(Self), at, lifetimes),
        _ => as_type(parameter),
    });
    types.rfold(
        quote!(__egison::Skip),
        |tail, head| quote!(__egison::Both<__egison::Slot<#head>, #tail>),
    )
}

/// The names through which a type may depend on the type's lifetimes.
pub fn lifetime_names(generics: &Generics) -> Vec<String> {
    let mut names = Vec::from_iter(generics.lifetimes().map(|it| it.lifetime.to_string()));
    names.extend((!names.is_empty()).then(|| "Self".to_string()));
    names
}

/// The type `__EgisonTag`, and the markers that only this type uses.
pub fn tag(input: &DeriveInput) -> TokenStream {
    let DeriveInput { vis, ident: name, generics, .. } = input;
    let mut bound = generics.clone();
    for (at, it) in bound.lifetimes_mut().enumerate() {
        it.lifetime = Lifetime::new(&format!("'__bound{at}"), Span::call_site());
    }
    let binder = bound.lifetimes().map(|it| &it.lifetime);
    let (bound_list, (_, bound_arguments, _)) = (list(&bound), bound.split_for_impl());

    // Under the binder these are not needed, and they may rely on bounds that only the type implies.
    let is_needed = |predicate: &&WherePredicate| match predicate {
        WherePredicate::Type(it) => {
            !has_name(it.bounded_ty.to_token_stream(), &lifetime_names(generics))
        }
        _ => true,
    };
    let (own_list, (parameters, arguments, clause)) = (list(generics), generics.split_for_impl());
    let predicates = clause.into_iter().flat_map(|it| &it.predicates).filter(is_needed);
    let header = quote! {
        impl #parameters __egison::Constructor<#own_list> for __EgisonTag where #(#predicates,)*
    };
    let header = spell_out_self(header, name, &quote!(#name #arguments));
    let markers = generics.const_params().filter(|it| shared_marker(it).is_none()).map(|it| {
        let (marker, ty) = (own_marker(it), &it.ty);
        quote!(#[doc(hidden)] #vis struct #marker<const __N: #ty>;)
    });
    quote! {
        #(#markers)*

        #[doc(hidden)]
        #vis struct __EgisonTag;

        #[automatically_derived]
        #header {
            type Family = dyn for<#(#binder),*> __egison::Apply<#bound_list, Type = #name #bound_arguments>;
        }
    }
}
