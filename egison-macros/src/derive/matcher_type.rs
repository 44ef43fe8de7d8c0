//! Reads a matcher's type off its expression. An impl must name that type, and `impl Trait` would
//! hide the matcher's own constructors.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, Expr, Path, Result};

use crate::syntax::unbracketed;

const BUILT_IN: [&str; 11] = [
    "Eql",
    "HashMultiset",
    "Integer",
    "List",
    "Map",
    "Mod",
    "Multiset",
    "Set",
    "Something",
    "SortedList",
    "UnorderedPair",
];

pub struct FieldMatcher {
    pub value: TokenStream,
    pub ty: TokenStream,
    /// Whether it is made of built-in matchers only, and so cannot lead back to a derived one.
    pub is_built_in: bool,
}

impl FieldMatcher {
    pub fn unit(path: TokenStream, is_built_in: bool) -> FieldMatcher {
        FieldMatcher { value: path.clone(), ty: path, is_built_in }
    }

    pub fn parse(expr: &Expr) -> Result<FieldMatcher> {
        let help = "cannot tell this matcher's type from its spelling; write `… as Type`";
        FieldMatcher::read(expr).ok_or_else(|| Error::new_spanned(expr, help))
    }

    fn read(expr: &Expr) -> Option<FieldMatcher> {
        let of_type = |value: &Expr, ty: &dyn ToTokens| FieldMatcher {
            value: value.to_token_stream(),
            ty: ty.to_token_stream(),
            is_built_in: false,
        };
        match unbracketed(expr) {
            Expr::Cast(cast) => Some(of_type(&cast.expr, &cast.ty)),
            Expr::Struct(literal) => Some(of_type(expr, &literal.path)),
            Expr::Path(it) if names_type(&it.path) => {
                Some(FieldMatcher::unit(it.to_token_stream(), is_built_in(&it.path)))
            }
            Expr::Tuple(tuple) => {
                let parts: Vec<FieldMatcher> =
                    tuple.elems.iter().map(FieldMatcher::read).collect::<Option<_>>()?;
                let (values, types) =
                    (parts.iter().map(|it| &it.value), parts.iter().map(|it| &it.ty));
                let is_built_in = parts.iter().all(|it| it.is_built_in);
                Some(FieldMatcher {
                    value: quote!((#(#values,)*)),
                    ty: quote!((#(#types,)*)),
                    is_built_in,
                })
            }
            Expr::Call(call) => match &*call.func {
                Expr::Path(it) if names_type(&it.path) => FieldMatcher::applied(&it.path, call),
                Expr::Path(it) => FieldMatcher::associated(expr, &it.path),
                _ => None,
            },
            Expr::Path(it) => FieldMatcher::associated(expr, &it.path),
            _ => None,
        }
    }

    /// `Type::new(…)` or `Type::NAME`, taken to be a `Type`.
    fn associated(expr: &Expr, path: &Path) -> Option<FieldMatcher> {
        let (ty, mut value) = (owner(path)?, unbracketed(expr).to_token_stream());
        if ty.is_ident("Self") {
            // It is the matcher's item, and must not be looked for on the derived type.
            value = quote!(<#ty>).into_iter().chain(value.into_iter().skip(1)).collect();
        }
        Some(FieldMatcher { value, ty: ty.to_token_stream(), is_built_in: false })
    }

    /// `Name(…)`: the arguments that are matchers are taken to be its type parameters.
    fn applied(path: &Path, call: &syn::ExprCall) -> Option<FieldMatcher> {
        let (last, built_in) = (path.segments.last()?, is_built_in(path));
        let whole = |ty: TokenStream| FieldMatcher {
            value: call.to_token_stream(),
            ty,
            is_built_in: built_in,
        };
        if !last.arguments.is_none() {
            return Some(FieldMatcher { is_built_in: false, ..whole(path.to_token_stream()) });
        }
        if last.ident == "Mod" {
            // The modulus may be a constant of any integer type.
            let modulus = call.args.first()?;
            let value = quote!(#path(__egison::modulus(#modulus)));
            return Some(FieldMatcher { value, ..whole(quote!(#path<i128>)) });
        }
        let is_matcher = |argument: &&Expr| built_in || looks_like_matcher(argument);
        let read = |argument: &Expr| Some(argument).filter(is_matcher).and_then(FieldMatcher::read);
        let inner: Vec<Option<FieldMatcher>> = call.args.iter().map(read).collect();
        if built_in && inner.iter().any(Option::is_none) {
            return None;
        }
        let value = |(inner, plain): (&Option<FieldMatcher>, &Expr)| {
            inner.as_ref().map_or_else(|| plain.to_token_stream(), |it| it.value.clone())
        };
        let (values, types) =
            (inner.iter().zip(&call.args).map(value), inner.iter().flatten().map(|it| &it.ty));
        Some(FieldMatcher {
            value: quote!(#path(#(#values),*)),
            ty: quote!(#path<#(#types),*>),
            is_built_in: built_in && inner.iter().flatten().all(|it| it.is_built_in),
        })
    }
}

pub fn is_built_in(path: &Path) -> bool {
    path.segments.last().is_some_and(|last| BUILT_IN.iter().any(|name| last.ident == name))
}

pub fn is_camel_case(segment: &syn::PathSegment) -> bool {
    let name = segment.ident.to_string();
    name.starts_with(char::is_uppercase) && (name.len() == 1 || name.contains(char::is_lowercase))
}

/// `a::Name`, and not `NAME`, `name` or `Enum::Name`.
fn names_type(path: &Path) -> bool {
    path.segments.last().is_some_and(is_camel_case) && owner(path).is_none()
}

/// The `Type` of `Type::new` or `Enum::Variant`.
fn owner(path: &Path) -> Option<Path> {
    let segments =
        path.segments.iter().take(path.segments.len().checked_sub(1)?).cloned().collect();
    let owner = Path { leading_colon: path.leading_colon, segments };
    owner.segments.last().is_some_and(is_camel_case).then_some(owner)
}

fn looks_like_matcher(argument: &Expr) -> bool {
    let is_prelude =
        |path: &Path| ["Some", "None", "Ok", "Err"].iter().any(|name| path.is_ident(name));
    let is_letter = |path: &Path| path.get_ident().is_some_and(|name| name.to_string().len() == 1);
    match unbracketed(argument) {
        Expr::Path(it) => names_type(&it.path) && !is_prelude(&it.path) && !is_letter(&it.path),
        Expr::Call(call) => looks_like_matcher(&call.func),
        Expr::Tuple(tuple) => tuple.elems.iter().any(looks_like_matcher),
        _ => false,
    }
}
