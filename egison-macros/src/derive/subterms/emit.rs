//! The derive's impls.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, Generics, parse_quote};

use super::model::{Field, Term, Variant};
use super::params;
use super::spelling::has_name;
use super::steps::step_function;
use crate::derive::tokens::{allowances, spell_out_self};
use crate::emit::{local, ours};

/// The runtime mode that a set of steps is for; `Any` serves both.
#[derive(Clone, Copy)]
enum Mode {
    Any,
    Plain,
    Bounded,
}

pub fn impls(term: &Term) -> TokenStream {
    let Term { input, krate, .. } = term;
    // The `Subterms` impl is bounded only for holders that name a term type. A walk that passes
    // through the type may use further bounds, since it can fall back to the plain mode.
    let required = term.editing_bounds(&|ty| term.mentions_term(ty));
    let parameters = Vec::from_iter(input.generics.type_params().map(|it| it.ident.to_string()));
    let useful = match required.is_empty() {
        true => term.editing_bounds(&|ty| has_name(ty.to_token_stream(), &parameters)),
        false => required.clone(),
    };
    let fields = match useful.is_empty() {
        true => vec![fields(term, Mode::Any, &input.generics)],
        false => vec![
            fields(term, Mode::Plain, &input.generics),
            fields(term, Mode::Bounded, &bounded(term, &useful)),
        ],
    };
    let (allowances, tag) = (allowances(&input.attrs), params::tag(input));
    let (node, subterms, checks) = (node(term), subterms(term, &required), checks(term));
    quote! {
        #allowances
        const _: () = {
            use #krate::__private::terms::{self as __egison, Advance as _};

            #tag
            #node
            #(#fields)*
            #subterms
            #checks
        };
    }
}

fn own_type(term: &Term) -> TokenStream {
    let (name, (_, arguments, _)) = (&term.input.ident, term.input.generics.split_for_impl());
    quote!(#name #arguments)
}

fn bounded(term: &Term, bounds: &[TokenStream]) -> Generics {
    let mut generics = term.input.generics.clone();
    for parameter in term.input.generics.type_params().map(|it| &it.ident) {
        generics.make_where_clause().predicates.push(parse_quote!(#parameter: #(#bounds)+*));
    }
    generics
}

fn step_name(field: &Field, mode: Mode) -> Ident {
    let prefix = if matches!(mode, Mode::Bounded) { "bounded_" } else { "" };
    format_ident!("__egison_{prefix}step{}", field.step, span = ours(field.ty.span()))
}

fn node(term: &Term) -> TokenStream {
    let (input, ty) = (term.input, own_type(term));
    let (visibility, name) = (&input.vis, input.ident.to_string());
    let (parameters, _, clause) = input.generics.split_for_impl();
    let (list, slots) = (params::list(&input.generics), params::slots(&input.generics));
    let has_lifetimes = input.generics.lifetimes().next().is_some();
    let names = term.fields().map(|field| &field.name);
    let steps = term.distinct_fields().map(|field| step_name(field, Mode::Plain));

    let mut with_depth = input.generics.clone();
    with_depth.params.push(parse_quote!(__Depth: __egison::Depth));
    let (with_depth, ..) = with_depth.split_for_impl();
    let edges = quote!(impl #with_depth __egison::Edges for __EgisonEdges<Self, __Depth> #clause);
    let edges = spell_out_self(edges, &input.ident, &ty);
    quote! {
        #[doc(hidden)]
        #visibility struct __EgisonEdges<__Node, __Depth>(__egison::PhantomData<(__Node, __Depth)>);

        #[automatically_derived]
        #edges {
            const IDS: &'static __egison::Ids =
                &__egison::Ids::union(&[#(__egison::ids::<__Depth, _, _, _>(<#ty>::#steps)),*]);
        }

        #[automatically_derived]
        impl #parameters __egison::Node for #ty #clause {
            type Params = #list;
            type Tag = __EgisonTag;
            type Slots = #slots;
            type Edges<__Depth: __egison::Depth> = __EgisonEdges<Self, __Depth>;
            const ID: ::core::primitive::u64 = __egison::id(::core::concat!(
                ::core::module_path!(), " ", ::core::line!(), " ", ::core::column!(), " ", #name,
            ));
            const HAS_LIFETIMES: ::core::primitive::bool = #has_lifetimes;
            const FIELDS: &'static [&'static ::core::primitive::str] = &[#(#names),*];
        }
    }
}

/// The steps of one mode, and the walks along them.
fn fields(term: &Term, mode: Mode, generics: &Generics) -> TokenStream {
    let (ty, mut with_mode) = (own_type(term), generics.clone());
    let mode_type = match mode {
        Mode::Any => {
            with_mode.params.push(parse_quote!(__Mode));
            quote!(__Mode)
        }
        Mode::Plain => quote!(__egison::Plain),
        Mode::Bounded => quote!(__egison::Bounded),
    };
    let ((parameters, _, clause), (with_mode, ..)) =
        (generics.split_for_impl(), with_mode.split_for_impl());
    let steps =
        term.distinct_fields().map(|field| step_function(term, field, &step_name(field, mode)));
    let visitor = local("visitor", Span::call_site());
    let (read, edit) = (
        walk(term, mode, "read_field", quote!(ref)),
        walk(term, mode, "edit_field", quote!(ref mut)),
    );
    let env = quote!(__Env: __egison::Env<<Self as __egison::Node>::Params, __Root>);
    quote! {
        impl #parameters #ty #clause {
            #(#steps)*
        }

        #[automatically_derived]
        impl #with_mode __egison::Fields<#mode_type> for #ty #clause {
            #[inline]
            fn read<'__a, __Root: __egison::Node + '__a, #env>(
                &'__a self,
                #visitor: &mut impl ::core::ops::FnMut(&'__a __Root),
            ) {
                #read
            }

            #[inline]
            fn edit<__Root: __egison::Node, #env>(&mut self, #visitor: &mut impl __egison::Editor<__Root>) {
                #edit
            }
        }
    }
}

/// Calls the runtime's `function` on each field, which it binds with `binding`.
fn walk(term: &Term, mode: Mode, function: &str, binding: TokenStream) -> TokenStream {
    let arm = |Variant { path, fields }: &Variant| {
        let name = |field: &Field| local(&format!("field{}", field.number), Span::call_site());
        let (names, members) = (fields.iter().map(name), fields.iter().map(|field| &field.member));
        let calls = fields.iter().map(|field| {
            let (span, number, step) = (field.ty.span(), field.number, step_name(field, mode));
            let (function, name) = (Ident::new(function, ours(span)), name(field));
            let visitor = local("visitor", span);
            quote_spanned! {ours(span)=>
                __egison::#function::<#number, Self, __Root, __Env, _, _>(Self::#step, #name, #visitor);
            }
        });
        quote!(#path { #(#members: #binding #names,)* .. } => { #(#calls)* })
    };
    let (arms, visitor) = (term.variants.iter().map(arm), local("visitor", Span::call_site()));
    // A union has been reported already.
    let others = matches!(term.input.data, Data::Union(_)).then(|| quote!(_ => {}));
    quote!(let _ = &#visitor; match *self { #(#arms)* #others })
}

fn subterms(term: &Term, bounds: &[TokenStream]) -> TokenStream {
    let (ty, generics) = (own_type(term), bounded(term, bounds));
    let (parameters, _, clause) = generics.split_for_impl();
    let mode = if bounds.is_empty() { quote!(Plain) } else { quote!(Bounded) };
    let fields = quote!(<Self as __egison::Fields<__egison::#mode>>);
    let [visit, editor] = ["visit", "editor"].map(|name| local(name, Span::call_site()));
    quote! {
        #[automatically_derived]
        impl #parameters __egison::Subterms for #ty #clause {
            #[inline]
            fn for_each_child<'__a>(&'__a self, mut #visit: impl ::core::ops::FnMut(&'__a Self)) {
                #fields::read::<Self, __egison::Identity>(self, &mut #visit);
            }

            #[inline]
            fn for_each_child_mut(&mut self, #visit: impl ::core::ops::FnMut(&mut Self)) {
                __egison::Subterms::__egison_edit(self, &mut __egison::Every(#visit));
            }

            #[inline]
            fn __egison_edit(&mut self, #editor: &mut impl __egison::Editor<Self>) {
                #fields::edit::<Self, __egison::Identity>(self, #editor);
            }
        }
    }
}

/// Makes rustc report each faulty field at the derive. A generic type's are reported when walked.
fn checks(term: &Term) -> TokenStream {
    let (name, generics) = (&term.input.ident, &term.input.generics);
    if generics.lifetimes().count() < generics.params.len() {
        return TokenStream::new();
    }
    let lifetimes = generics.lifetimes().map(|_| quote!('static));
    let ty = quote!(#name<#(#lifetimes),*>);
    let check = |field: &Field| {
        let (number, step) = (field.number, step_name(field, Mode::Plain));
        quote_spanned! {ours(field.ty.span())=>
            const _: () = __egison::check_field::<#number, #ty, _, _>(<#ty>::#step);
        }
    };
    term.fields().map(check).collect()
}
