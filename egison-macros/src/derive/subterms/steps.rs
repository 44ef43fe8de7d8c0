//! The function that gives a field's step, by driving the machine in the runtime's `resolving`.
//!
//! The machine goes by types. The spelling adds what rule selection cannot see: lifetimes, and the
//! arguments of a type that no rule knows.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericParam, Lifetime, Path, Type};

use super::model::{Field, Term};
use super::params::{as_type, index, lifetime_names, lifetime_of};
use super::spelling::{as_path, contents, has_name, last_name, lifetime_arguments, parts};
use crate::emit::{local, ours};

/// How many types the aliases in one field may hide. Each costs a method call to type-check.
const HIDDEN_TYPES: usize = 96;

/// The longest tuple that the runtime enters.
const LONGEST_TUPLE: usize = 12;

/// How many calls one statement makes.
const CHAIN: usize = 8;

/// Names assumed to hide few types, even if they are aliases.
const PLAIN_NAMES: [&str; 23] = [
    "Arc", "Box", "Option", "Rc", "String", "Vec", "bool", "char", "f32", "f64", "i8", "i16",
    "i32", "i64", "i128", "isize", "str", "u8", "u16", "u32", "u64", "u128", "usize",
];

pub fn step_function(term: &Term, field: &Field, name: &Ident) -> TokenStream {
    let (ty, audits) = (field.ty, audits(term, field.ty));
    let count = calls(term, ty) + audits.iter().map(|(_, calls)| calls).sum::<usize>();
    // One long chain of calls would overflow rustc's stack.
    let (state, chain) = (local("state", ty.span()), vec![quote!(.__egison_advance()); CHAIN]);
    let statements = vec![quote!(let #state = #state #(#chain)*;); count.div_ceil(CHAIN)];
    let audits = balanced(&audits);
    let last = if may_iterate(term, ty) { quote!(Iterating) } else { quote!(NotIterating) };
    // Without an inference variable, rustc can reuse its work from field to field.
    let is_static = term.input.generics.params.is_empty();
    let lifetime = if is_static { quote!('static) } else { quote!('_) };
    let own = parameter_rules(term).chain(lifetime_rules(term, ty)).collect::<Vec<_>>();
    let rules = own.iter().rfold(
        quote!(__egison::Common<__egison::#last<#lifetime>>),
        |others, rule| quote!((#rule, #others)),
    );
    quote_spanned! {ours(ty.span())=>
        #[inline]
        fn #name() -> __egison::Ty<impl __egison::Step<#ty, <Self as __egison::Node>::Params>> {
            __egison::resolved(|| {
                let #state = __egison::resolve::<__egison::Both<__egison::Slot<#ty>, #audits>, #rules>();
                #(#statements)*
                #state
            })
        }
    }
}

fn balanced(audits: &[(TokenStream, usize)]) -> TokenStream {
    match audits {
        [] => quote!(__egison::Skip),
        [(audit, _)] => quote!(__egison::Slot<#audit>),
        _ => {
            let (first, second) = audits.split_at(audits.len() / 2);
            let (first, second) = (balanced(first), balanced(second));
            quote!(__egison::Both<#first, #second>)
        }
    }
}

/// Enough calls for what a type spells: each name may take two, and a lifetime one.
fn spelled_calls(ty: &Type) -> usize {
    let lifetimes = |part: &Type| as_path(part).map_or(0, |it| lifetime_arguments(it).count());
    parts(ty).into_iter().map(|part| 2 + lifetimes(part)).sum()
}

fn calls(term: &Term, ty: &Type) -> usize {
    let is_name = |it: &&Type| matches!(it, Type::Path(_) | Type::Macro(_));
    let hiding = parts(ty).into_iter().filter(is_name).filter(|it| !is_plain(term, it)).count();
    let hidden = if hiding == 0 {
        HIDDEN_TYPES / 16
    } else {
        HIDDEN_TYPES + (hiding - 1) * HIDDEN_TYPES / 16
    };
    spelled_calls(ty) + term.input.generics.params.len() * parts(ty).len() + hidden
}

fn is_plain(term: &Term, ty: &Type) -> bool {
    let is_listed = |path: &Path| {
        PLAIN_NAMES.iter().any(|name| path.segments.len() == 1 && path.segments[0].ident == name)
    };
    is_type_parameter(term, ty) || as_path(ty).is_some_and(|it| term.is_itself(it) || is_listed(it))
}

fn is_type_parameter(term: &Term, ty: &Type) -> bool {
    as_path(ty)
        .is_some_and(|path| term.input.generics.type_params().any(|it| path.is_ident(&it.ident)))
}

/// The checks that no opaque type hides a term or a type parameter, each with its cost in calls.
fn audits(term: &Term, ty: &Type) -> Vec<(TokenStream, usize)> {
    let mut audits = Vec::new();
    for part in parts(ty) {
        let path = as_path(part);
        if path.is_some_and(|it| term.is_itself(it))
            || path.is_none() && !matches!(part, Type::Tuple(it) if it.elems.len() > LONGEST_TUPLE)
            || is_type_parameter(term, part)
        {
            continue;
        }
        // A type that the rules do not see all of is resolved again, and so is its argument.
        let count = if is_plain(term, part) { 2 } else { 2 * spelled_calls(part) };
        let mut audit = |argument: &dyn ToTokens, is_strict: bool| {
            audits.push((quote!(__egison::Argument<#part, #argument, #is_strict>), count));
        };
        if path.is_some_and(|it| term.is_term(it)) {
            audit(&quote!(Self), true);
        }
        for content in contents(part) {
            if term.mentions_term(content) {
                audit(content, true);
            } else {
                let parameters =
                    parts(content).into_iter().filter(|it| is_type_parameter(term, it));
                parameters.for_each(|parameter| audit(parameter, false));
            }
        }
    }
    let mut seen = HashSet::new();
    audits.retain(|(audit, _)| seen.insert(audit.to_string()));
    audits
}

/// Whether other crates' collections may be iterated, which can require `'static` arguments. A
/// generic type that is unrelated to the terms must not impose that requirement.
fn may_iterate(term: &Term, ty: &Type) -> bool {
    fn is_harmless(term: &Term, ty: &Type, generics: &[String]) -> bool {
        let is_known = |path: &Path| {
            term.is_term(path)
                || last_name(path).is_some_and(|it| it == "IndexMap" || it == "IndexSet")
        };
        let is_wrapper = term.mentions_term(ty)
            || contents(ty)
                .iter()
                .any(|it| parts(it).into_iter().filter_map(as_path).any(is_known))
            || !matches!(ty, Type::Path(_) | Type::Macro(_));
        !has_name(ty.to_token_stream(), generics)
            || is_type_parameter(term, ty)
            || as_path(ty).is_some_and(is_known)
            || is_wrapper && contents(ty).iter().all(|it| is_harmless(term, it, generics))
    }
    let generics = &term.input.generics;
    let mut names = lifetime_names(generics);
    names.extend(generics.type_params().map(|it| it.ident.to_string()));
    is_harmless(term, ty, &names)
}

fn parameter_rules(term: &Term) -> impl Iterator<Item = TokenStream> {
    let parameters = term.input.generics.params.iter().enumerate();
    parameters.filter(|(_, it)| !matches!(it, GenericParam::Lifetime(_))).map(|(at, parameter)| {
        let (ty, at) = (as_type(parameter), index(at));
        quote!(__egison::Is<#ty, __egison::Var<#at>>)
    })
}

/// A type whose lifetime arguments are written out.
struct Spelled<'t> {
    name: Option<&'t Ident>,
    ty: TokenStream,
    lifetimes: Vec<&'t Lifetime>,
}

/// The rules that tell which of the type's lifetimes a node in the field has.
fn lifetime_rules(term: &Term, ty: &Type) -> Vec<TokenStream> {
    let generics = &term.input.generics;
    if !has_name(ty.to_token_stream(), &lifetime_names(generics)) {
        return Vec::new();
    }
    let own = Vec::from_iter(generics.lifetimes().map(|it| &it.lifetime));
    let step = |lifetime: &Lifetime| match own.iter().position(|it| *it == lifetime).map(index) {
        Some(at) => quote!(__egison::Var<#at>),
        None => quote!(__egison::Skip),
    };
    let itself =
        || Spelled { name: Some(&term.input.ident), ty: quote!(Self), lifetimes: own.clone() };
    let spelled = |path| match Path::is_ident(path, "Self") {
        true => itself(),
        false => Spelled {
            name: last_name(path),
            ty: path.to_token_stream(),
            lifetimes: lifetime_arguments(path).collect(),
        },
    };
    let in_field = Vec::from_iter(parts(ty).into_iter().filter_map(as_path).map(spelled));
    let named = Vec::from_iter([itself()].into_iter().chain(term.others.iter().map(spelled)));

    // Rule selection ignores lifetimes, so a rule must suit every mention of its type in the field.
    let suits_all = |it: &&Spelled| {
        in_field.iter().all(|other| other.name != it.name || other.lifetimes == it.lifetimes)
    };
    let mut rules = Vec::new();
    for it in named.iter().chain(&in_field).filter(suits_all) {
        for (at, lifetime) in it.lifetimes.iter().enumerate() {
            let (slot, step) = (lifetime_of(&it.ty, at, it.lifetimes.len()), step(lifetime));
            rules.push(quote!(__egison::Is<#slot, #step>));
        }
    }
    if let [sole] = Vec::from_iter(in_field.iter().flat_map(|it| &it.lifetimes))[..] {
        let step = step(sole);
        rules.push(quote!(__egison::Sole<#step>));
    }
    rules.push(quote!(__egison::UnknownLifetime));
    rules
}
