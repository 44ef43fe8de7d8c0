//! The procedural macros of the `egison` crate. Depend on `egison`, which wraps them.
//!
//! A clause goes through [`syntax`] → [`check`] → [`plan`] → [`emit`].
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
/// The children are the values of the type itself in its fields, in the fields' order. They may be
/// within `Box`, `Rc`, `Arc`, `Option`, tuples, arrays, std's collections and the values of maps. A field
/// that names the type in any other way is a compile error.
///
/// | Attribute | Where | Means |
/// |---|---|---|
/// | `#[subterms(with(Stmt, …))]` | on the type | children may also be within these types. Each of them derives `Subterms` and names the others |
/// | `#[subterms(skip)]` | on a field | it holds no children, as with a `Weak` pointer to the parent |
/// | `#[subterms(crate = path)]` | on the type | the path of `egison`, if it is renamed |
///
/// To be rewritten, a type with children behind `Rc` or `Arc` must be `Clone`. Its type parameters must
/// be so even for a search, and likewise `Ord`, or `Hash + Eq`, if the children are in a set.
#[proc_macro_derive(Subterms, attributes(subterms))]
pub fn derive_subterms(input: TokenStream) -> TokenStream {
    derive::subterms(input.into()).into()
}
