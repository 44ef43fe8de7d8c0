//! `#value` under a derived matcher.
//!
//! A field under built-in matchers gets the exact bound that comparing it needs. Any other matcher
//! may lead back to this one, and rustc rejects a cycle of bounds. If the type of such a field has
//! no type parameter, the field needs no bound. Otherwise it is *open*, and the derive emits the
//! comparison under three bound sets, of which constants on the fields' matchers select one:
//!
//! - exact bounds, if those matchers never lead back;
//! - none, if they never compare a type parameter;
//! - otherwise `PartialEq` for the parameters.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use super::matcher_type::{is_built_in, is_camel_case};
use super::model::{Field, Model};
use super::tokens::mentions_outside;
use crate::emit::{local, ours};

/// How many levels of fields the constants look through. The runtime's `NotDerived` has as many.
const LEVELS: usize = 8;

const COLLECTION_MATCHERS: [&str; 6] =
    ["HashMultiset", "List", "Map", "Multiset", "Set", "SortedList"];

/// The bounds that an open field requires.
#[derive(Clone, Copy, PartialEq)]
enum BoundSet {
    Exact,
    Nothing,
    PartialEq,
}

pub fn equality(model: &Model) -> TokenStream {
    let Model { name, parameters, ty, predicates, .. } = model;
    let [view, value] = ["view", "value"].map(|name| local(name, Span::call_site()));
    let generics = quote!('__a, #parameters __Value: ?::core::marker::Sized);
    let compares_fields = |bound_set: TokenStream| quote!(__egison::ComparesFields<'__a, #ty, __Value, { #bound_set }>);
    let (mut bounds, mut body) = comparison(model, BoundSet::Nothing);
    let mut others = flag_constants(model);
    if fields(model).any(|field| is_open(model, field)) {
        let bound_sets = [
            (BoundSet::Exact, quote!(__egison::ACYCLIC)),
            (BoundSet::Nothing, quote!(__egison::ONLY_MARKERS)),
            (BoundSet::PartialEq, quote!(0)),
        ];
        for (bound_set, number) in bound_sets {
            let ((bounds, body), compares) =
                (comparison(model, bound_set), compares_fields(number));
            others.extend(quote! {
                #[automatically_derived]
                impl<#generics> #compares for #name where #predicates #(#bounds,)* {
                    fn same(#view: &'__a #ty, #value: &#ty) -> ::core::primitive::bool {
                        #body
                    }
                }
            });
        }
        let flags = open_flags(model, LEVELS);
        let picked = compares_fields(quote!(__egison::bound_set(#flags)));
        (bounds, body) =
            (vec![quote!(#name: #picked)], quote!(<#name as #picked>::same(#view, #value)));
    }
    quote! {
        #others

        #[automatically_derived]
        impl<#generics> __egison::ValuePat<&'__a #ty, __Value> for #name
        where
            #predicates
            __Value: __egison::ValueOf<#ty>,
            #(#bounds,)*
        {
            fn matches_value(&self, #view: &&'__a #ty, #value: &__Value) -> ::core::primitive::bool {
                let (#view, #value): (&'__a #ty, &#ty) = (*#view, __egison::ValueOf::value(#value));
                #body
            }
        }
    }
}

fn fields<'m>(model: &'m Model) -> impl Iterator<Item = &'m Field> {
    model.variants.iter().flat_map(|variant| &variant.fields)
}

/// The type parameters in a field's type, other than those within the derived type or in `skipped`.
fn parameters_in<'m>(model: &'m Model, field: &Field, skipped: &str) -> Vec<&'m Ident> {
    let (owner, parameters) = (model.owner.to_string(), model.input.generics.type_params());
    let is_there = |name: &&Ident| mentions_outside(field.ty.clone(), name, &[&owner, skipped]);
    parameters.map(|it| &it.ident).filter(is_there).collect()
}

fn is_open(model: &Model, field: &Field) -> bool {
    !field.matcher.is_built_in && !parameters_in(model, field, "").is_empty()
}

/// Whether the field may be another crate's collection. A generic one needs a bound regardless.
fn may_need_route(model: &Model, field: &Field) -> bool {
    const STD: [&str; 7] =
        ["BTreeMap", "BTreeSet", "HashMap", "HashSet", "String", "Vec", "VecDeque"];
    let name = |ty: &TokenStream| {
        Some(syn::parse2::<syn::TypePath>(ty.clone()).ok()?.path.segments.last()?.ident.to_string())
    };
    name(&field.matcher.ty).is_some_and(|it| COLLECTION_MATCHERS.contains(&it.as_str()))
        && name(&field.ty).is_some_and(|it| !STD.contains(&it.as_str()))
        && model
            .input
            .generics
            .type_params()
            .all(|it| !mentions_outside(field.ty.clone(), &it.ident, &[]))
}

/// The bounds and the body of a function of `view` and `value`.
fn comparison(model: &Model, bound_set: BoundSet) -> (Vec<TokenStream>, TokenStream) {
    let [view, value] = ["view", "value"].map(|name| local(name, Span::call_site()));
    let (mut bounds, mut body) = (Vec::new(), TokenStream::new());
    for variant in &model.variants {
        let names = |side: &str| -> Vec<Ident> {
            let name = |at: usize| format_ident!("__{side}{at}", span = Span::mixed_site());
            (0..variant.fields.len()).map(name).collect()
        };
        let (lefts, rights) = (names("left"), names("right"));
        let tests = variant.fields.iter().zip(lefts.iter().zip(&rights));
        let tests: Vec<TokenStream> = tests
            .map(|(field, sides)| compare(model, field, bound_set, sides, &mut bounds))
            .collect();
        let (owner, members) = (&model.owner, variant.fields.iter().map(|it| &it.member));
        let (path, members): (TokenStream, Vec<&syn::Member>) = (
            variant.name.as_ref().map_or(quote!(#owner), |it| quote!(#owner::#it)),
            members.collect(),
        );
        body.extend(quote! {
            if let __egison::Some((#path { #(#members: #lefts),* }, #path { #(#members: #rights),* })) =
                __egison::Some((#view, #value))
            {
                return true #(&& #tests)*;
            }
        });
    }
    (bounds, quote!(#body false))
}

/// Emits a field's comparison, and appends the bounds that it needs.
fn compare(
    model: &Model,
    field: &Field,
    bound_set: BoundSet,
    (left, right): (&Ident, &Ident),
    bounds: &mut Vec<TokenStream>,
) -> TokenStream {
    let (ty, value, matcher) = (&field.ty, &field.matcher.value, &field.matcher.ty);
    if field.matcher.is_built_in && !may_need_route(model, field)
        || bound_set == BoundSet::Exact && is_open(model, field)
    {
        let number = bounds.len();
        let compares = quote!(__egison::Compares<'__a, #ty, #number>);
        bounds.push(quote!(#matcher: #compares));
        return quote!(<#matcher as #compares>::same(&#value, #left, #right));
    }
    if bound_set == BoundSet::PartialEq {
        bounds.extend(
            parameters_in(model, field, "").iter().map(|it| quote!(#it: ::core::cmp::PartialEq)),
        );
    }
    quote_spanned! {ours(ty.to_token_stream().span())=>
        (&&&&&&__egison::field_probe::<__Value, #matcher, _>(#value, #left, #right)).__egison_same()
    }
}

fn flag_name(level: usize) -> Ident {
    format_ident!("__EGISON_FLAGS_{level}")
}

/// The flags that a generic type's matcher exposes to the matchers of types that contain it.
fn flag_constants(model: &Model) -> TokenStream {
    if model.input.generics.type_params().next().is_none() {
        return TokenStream::new();
    }
    let compares_parameter = |field: &Field| {
        field.matcher.is_built_in && !parameters_in(model, field, "PhantomData").is_empty()
    };
    let own = fields(model).any(compares_parameter).then(|| quote!(&__egison::ACYCLIC));
    let (name, constants) = (&model.name, (0..LEVELS).map(flag_name));
    let flags = (0..LEVELS).map(|level| open_flags(model, level));
    quote! {
        #[doc(hidden)]
        impl #name {
            #(pub const #constants: ::core::primitive::u8 = #flags #own;)*
        }
    }
}

/// The flags that hold for all open fields, as seen through `levels` of their matchers.
fn open_flags(model: &Model, levels: usize) -> TokenStream {
    let mut flags = quote!((__egison::ACYCLIC | __egison::ONLY_MARKERS));
    for field in fields(model).filter(|field| is_open(model, field)) {
        let mut leaves = Leaves { model, named: Vec::new(), compares: false, is_opaque: false };
        match syn::parse2(field.matcher.ty.clone()) {
            Ok(matcher) => leaves.visit_type(&matcher),
            Err(_) => leaves.is_opaque = true,
        }
        flags.extend(leaves.is_opaque.then(|| quote!(&0)));
        flags.extend(leaves.compares.then(|| quote!(&__egison::ACYCLIC)));
        let named = &leaves.named;
        flags.extend(match levels.checked_sub(1).map(flag_name) {
            Some(constant) => quote!(#(& <#named>::#constant)*),
            None => quote!(&__egison::ONLY_MARKERS),
        });
    }
    flags
}

/// Classifies the components of a matcher's type.
struct Leaves<'m> {
    model: &'m Model<'m>,
    /// The matchers that may be derived ones.
    named: Vec<TokenStream>,
    /// Whether another part may compare something itself.
    compares: bool,
    /// Whether a part depends on a type parameter, and so has no constants.
    is_opaque: bool,
}

impl Visit<'_> for Leaves<'_> {
    fn visit_type_path(&mut self, it: &syn::TypePath) {
        const PASS_ON: [&str; 5] = ["List", "Multiset", "Set", "SortedList", "UnorderedPair"];
        let (Some(first), Some(last)) = (it.path.segments.first(), it.path.segments.last()) else {
            return;
        };
        let generics = &self.model.input.generics;
        let is_parameter = generics.type_params().any(|it| it.ident == first.ident)
            || generics.const_params().any(|it| it.ident == first.ident);
        if is_parameter || it.qself.is_some() {
            self.is_opaque = true;
        } else if it.path.is_ident("Self") {
            self.named.push(self.model.name.to_token_stream());
        } else if !is_built_in(&it.path) && last.arguments.is_none() && is_camel_case(last) {
            self.named.push(it.to_token_stream());
        } else {
            self.compares |= !PASS_ON.iter().any(|name| last.ident == name);
            visit::visit_type_path(self, it);
        }
    }
}
