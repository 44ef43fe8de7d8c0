//! Syntactic queries on types.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{GenericArgument, Lifetime, Path, PathArguments, Type};

/// Whether some path in a type satisfies `holds`.
pub fn has_path(ty: &Type, holds: &dyn Fn(&Path) -> bool) -> bool {
    struct Paths<'h>(&'h dyn Fn(&Path) -> bool, bool);
    impl Visit<'_> for Paths<'_> {
        fn visit_path(&mut self, path: &Path) {
            self.1 |= (self.0)(path);
            visit::visit_path(self, path);
        }
    }
    let mut paths = Paths(holds, false);
    paths.visit_type(ty);
    paths.1
}

/// Whether `tokens` has one of the `names`, which are identifiers or lifetimes with their quote.
pub fn has_name(tokens: TokenStream, names: &[String]) -> bool {
    let mut quote = "";
    tokens.into_iter().any(|token| {
        let found = match &token {
            TokenTree::Ident(name) => names.contains(&format!("{quote}{name}")),
            TokenTree::Group(group) => has_name(group.stream(), names),
            _ => false,
        };
        quote =
            if matches!(token, TokenTree::Punct(it) if it.as_char() == '\'') { "'" } else { "" };
        found
    })
}

/// The types directly within a type, other than under a binder.
pub fn contents(ty: &Type) -> Vec<&Type> {
    match ty {
        Type::Array(it) => vec![&it.elem],
        Type::Group(it) => vec![&it.elem],
        Type::Paren(it) => vec![&it.elem],
        Type::Path(it) => type_arguments(&it.path).collect(),
        Type::Reference(it) => vec![&it.elem],
        Type::Slice(it) => vec![&it.elem],
        Type::Tuple(it) => it.elems.iter().collect(),
        _ => Vec::new(),
    }
}

/// A type and its contents at any depth.
pub fn parts(ty: &Type) -> Vec<&Type> {
    [ty].into_iter().chain(contents(ty).into_iter().flat_map(parts)).collect()
}

pub fn as_path(ty: &Type) -> Option<&Path> {
    match ty {
        Type::Path(it) if it.qself.is_none() => Some(&it.path),
        _ => None,
    }
}

pub fn last_name(path: &Path) -> Option<&Ident> {
    path.segments.last().map(|segment| &segment.ident)
}

fn arguments(path: &Path) -> impl Iterator<Item = &GenericArgument> {
    let arguments = path.segments.last().and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(it) => Some(&it.args),
        _ => None,
    });
    arguments.into_iter().flatten()
}

/// The type arguments. Some may be constants, since a lone name does not show which it is.
pub fn type_arguments(path: &Path) -> impl Iterator<Item = &Type> {
    arguments(path).filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

pub fn lifetime_arguments(path: &Path) -> impl Iterator<Item = &Lifetime> {
    arguments(path).filter_map(|argument| match argument {
        GenericArgument::Lifetime(lifetime) => Some(lifetime),
        _ => None,
    })
}
