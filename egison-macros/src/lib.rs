//! The procedural macros of the `egison` crate. Depend on `egison`, which wraps them.
//!
//! A clause goes through [`syntax`] → [`check`] → [`plan`] (lower → passes → select) → [`emit`].
#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links)]

mod check;
mod derive;
mod emit;
mod expand;
mod functions;
mod limits;
mod plan;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// The one code generator behind `mc!`, `pattern_fn!` and the match-like macros.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    expand::expand(input.into()).into()
}

/// Defines a matcher for a struct or an enum: `TreeMatcher` for `Tree`.
///
/// Under it, the type's own Rust patterns take a `&Tree` apart, and `#value` compares field by
/// field. A field's matcher is the one in its `#[matcher(…)]`; without that, the type's own matcher
/// if the field is the type itself behind `&`, `Box`, `Rc` or `Arc`; and otherwise `Eql`.
///
/// The derive reads a field matcher's type off its spelling: `Multiset(Mod(13))` is a
/// `Multiset<Mod>`, and `Near::new(2)` a `Near`. Where that would be wrong, as for a constant or a
/// function call, name the type: `#[matcher(RANKS as Mod)]`. There, `Self::RANKS` is the derived
/// type's own constant or function; for an item of a trait, write the type's name.
///
/// A type parameter needs `PartialEq` only where `#value` compares it, so a marker needs none.
/// Mutually recursive types that compare any of their parameters need it for all of them.
///
/// On the type, `#[matcher(name = Other)]` names the matcher, and `#[matcher(crate = path)]` gives
/// the path of `egison` if it is renamed or re-exported.
#[proc_macro_derive(Matcher, attributes(matcher))]
pub fn derive_matcher(input: TokenStream) -> TokenStream {
    derive::matcher(input.into()).into()
}

/// Implements `Subterms` for a struct or an enum.
///
/// The children are the outermost values of the type itself in its fields, in the fields' order. The
/// derive goes by types, so aliases make no difference. It enters:
///
/// - any type that derives `Subterms`, generic or not, so mutually recursive types need only derive it;
/// - `Box`, `Rc`, `Arc`, references, `Option`, `Result`, tuples, arrays, std's collections and the
///   values of maps;
/// - other types that dereference or that iterate over references, such as `SmallVec` and `IndexMap`.
///
/// A child that is out of reach, as in a `RefCell` or a map's key, is a compile error that names the
/// field. For a type with type or const parameters, it comes when a search or a rewrite is built.
/// `Weak` and `PhantomData` hold no children.
///
/// **No derive can see into an opaque type:** one that is none of the above, or a type parameter of
/// the type that is searched. Children in there are not found. So derive `Subterms` on each type
/// between a term and its children, and search an `Expr` rather than the `Spanned<Expr>` around it.
/// To have that checked, name those types in `with`.
///
/// | Attribute | Where | Means |
/// |---|---|---|
/// | `#[subterms(with(Stmt, …))]` | on the type | these types lead to children, so it is an error if one is opaque. It also tells the derive of generic arguments that an alias hides; an error says when that is needed |
/// | `#[subterms(skip)]` | on a field | it holds no children, as with a reference to the parent |
/// | `#[subterms(crate = path)]` | on the type | the path of `egison`, if it is renamed |
///
/// To be rewritten, what is behind an `Rc` or `Arc` on the way to a child must be `Clone`, and no child
/// may be behind a `&`. Where such a pointer spells the type itself or one in `with`, the type
/// parameters must be `Clone` even for a search; likewise `Ord`, or `Hash + Eq`, for a set.
#[proc_macro_derive(Subterms, attributes(subterms))]
pub fn derive_subterms(input: TokenStream) -> TokenStream {
    derive::subterms(input.into()).into()
}
