//! The `let`s that define a clause list's closures.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::syntax::FreeName;

pub struct Statement {
    /// What goes in its `#[cfg(…)]`.
    pub condition: Option<TokenStream>,
    pub pattern: TokenStream,
    pub value: TokenStream,
    /// The outside names that a closure in it uses.
    pub captures: Vec<FreeName>,
}

pub fn attribute(condition: Option<&TokenStream>) -> Option<TokenStream> {
    condition.map(|condition| quote!(#[cfg(#condition)]))
}

pub fn render(statements: &[Statement]) -> TokenStream {
    let render = |Statement { condition, pattern, value, .. }: &Statement| {
        let attribute = attribute(condition.as_ref());
        quote_spanned!(Span::mixed_site()=> #attribute let #pattern = #value;)
    };
    statements.iter().map(render).collect()
}
