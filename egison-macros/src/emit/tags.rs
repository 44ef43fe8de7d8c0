//! How a result says which clause it is of.

use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

use super::entry::here;
use super::tree::balanced;

/// The variants of `Either` around one clause's bindings, innermost first.
#[derive(Clone, Default)]
pub struct Tag(Vec<&'static str>);

impl Tag {
    /// The tags of so many alternatives, in a balanced tree.
    pub fn all(count: usize) -> Vec<Tag> {
        let side = |tags: Vec<Tag>, side: &'static str| {
            tags.into_iter().map(move |it| it.within(&Tag(vec![side])))
        };
        let mut join = |left, right| side(left, "Left").chain(side(right, "Right")).collect();
        balanced(vec![vec![Tag::default()]; count], &mut join).unwrap_or_default()
    }

    pub fn within(self, outer: &Tag) -> Tag {
        Tag([self.0, outer.0.clone()].concat())
    }

    /// A value or a pattern. `runtime` is the path of the `generated` module.
    pub fn around(&self, bindings: TokenStream, runtime: &TokenStream) -> TokenStream {
        self.0.iter().fold(bindings, |inner, side| {
            let side = Ident::new(side, here());
            quote_spanned!(here()=> #runtime::Either::#side { 0: #inner })
        })
    }
}
