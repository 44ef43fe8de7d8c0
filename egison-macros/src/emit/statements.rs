//! The `let`s that define a clause list's closures.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::closure::cloned;
use super::ours;

pub struct Statement {
    pub attribute: Option<TokenStream>,
    pub pattern: TokenStream,
    pub value: TokenStream,
    /// The outside variables that a closure in it uses.
    pub captures: Vec<Ident>,
}

/// Only one closure can own a variable. So under `move`, one that several use is first made
/// cloneable, and all but the last of them get a clone. It is bound immutably, as a change in one
/// closure would not reach the others.
pub fn render(statements: &[Statement], moves: bool) -> TokenStream {
    let mut users: BTreeMap<String, (usize, usize)> = BTreeMap::new();
    for (at, statement) in statements.iter().enumerate().filter(|_| moves) {
        for name in &statement.captures {
            users.entry(name.to_string()).or_insert((at, at)).1 = at;
        }
    }
    let mut output = TokenStream::new();
    for (at, Statement { attribute, pattern, value, captures }) in statements.iter().enumerate() {
        let mut clones = TokenStream::new();
        let distinct: BTreeMap<String, &Ident> =
            captures.iter().map(|it| (it.to_string(), it)).collect();
        for (key, name) in distinct {
            let Some((first, _)) = users.get(&key).filter(|(_, last)| *last > at) else { continue };
            let (span, clone) = (ours(name.span()), cloned(&quote!(#name), name.span()));
            if *first == at {
                output.extend(quote_spanned! {span=>
                    #attribute let #name =
                        (&&__egison::Probe(__egison::Sharing, &#name)).__egison_probe().__egison_share(#name);
                });
            }
            clones.extend(quote_spanned!(span=> let #name = #clone;));
        }
        let span = Span::mixed_site();
        let value = if clones.is_empty() {
            value.clone()
        } else {
            quote_spanned!(span=> { #clones #value })
        };
        output.extend(quote_spanned!(span=> #attribute let #pattern = #value;));
    }
    output
}
