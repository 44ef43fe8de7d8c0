//! Lets several `move` closures use one variable.
//!
//! Only one closure can own a variable, so each gets a *copy*: a clone, or else an `Arc`. Copies are
//! immutable, as a change in one closure would not reach the others.
//!
//! The name may instead be a generic function's, which a variable would tie to one type. So each
//! copy is made from a mention of its own, and each use that may be a function's has its own copy.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::statements::{Statement, attribute};
use super::{local, ours};
use crate::syntax::{FreeName, Identity, Role, Tokens, identity, rewrite};

/// The variable that holds a copy, and the condition under which it is used.
type Duplicate = (Ident, Option<TokenStream>);

/// Makes the statements use copies, and gives the `let`s that make those.
pub fn share(statements: &mut [Statement]) -> TokenStream {
    let mut users: BTreeMap<Identity, (Ident, BTreeSet<usize>)> = BTreeMap::new();
    for (at, statement) in statements.iter().enumerate() {
        for FreeName { ident, .. } in statement.captures.iter().filter(|it| it.role != Role::Called)
        {
            users
                .entry(identity(ident))
                .or_insert_with(|| (ident.clone(), BTreeSet::new()))
                .1
                .insert(at);
        }
    }
    let shared = users.into_iter().filter(|(_, (_, users))| users.len() > 1);
    let share = |(number, (key, (name, _))): (usize, (Identity, (Ident, BTreeSet<usize>)))| {
        let mut copies: Vec<Duplicate> = Vec::new();
        for statement in statements.iter_mut() {
            let condition = statement.condition.clone();
            use_copies(statement, &key, &mut || {
                let copy = local(&format!("copy{number}_{}", copies.len()), name.span());
                copies.push((copy.clone(), condition.clone()));
                copy
            });
        }
        make_copies(&name, copies)
    };
    shared.enumerate().map(share).collect()
}

fn use_copies(statement: &mut Statement, key: &Identity, new_copy: &mut impl FnMut() -> Ident) {
    let uses: Vec<&FreeName> =
        statement.captures.iter().filter(|it| identity(&it.ident) == *key).collect();
    // A token is known by its place in the source. One that a macro made up has none of its own.
    let is_alone = |it: &FreeName| {
        let is_written = it.ident.span().source_text().is_some_and(|text| it.ident == text);
        is_written
            && uses
                .iter()
                .all(|other| other.role != Role::Other || place(&other.ident) != place(&it.ident))
    };
    let (alone, together): (Vec<&FreeName>, Vec<&FreeName>) =
        uses.iter().partition(|it| is_alone(it));
    let places: BTreeSet<String> = alone.iter().map(|it| place(&it.ident)).collect();
    if !places.is_empty() {
        statement.value = rewrite(statement.value.clone(), &mut |input: &mut Tokens| {
            input.ident_at(0).filter(|ident| places.contains(&place(ident)))?;
            input.take(1);
            Some(new_copy().into_token_stream())
        });
    }
    if let Some(FreeName { ident, .. }) = together.first() {
        let (copy, value) = (new_copy(), &statement.value);
        statement.value = quote_spanned!(ours(ident.span())=> { let #ident = #copy; #value });
    }
}

fn place(ident: &Ident) -> String {
    format!("{ident} {:?}", ident.span())
}

/// One copy, an unconditional one if there is any, takes the variable itself.
fn make_copies(name: &Ident, mut copies: Vec<Duplicate>) -> TokenStream {
    let conditions: Option<Vec<&TokenStream>> = copies.iter().map(|(_, it)| it.as_ref()).collect();
    let whenever_used = attribute(conditions.map(|all| quote!(any(#(#all),*))).as_ref());
    copies.sort_by_key(|(_, condition)| condition.is_none());
    let Some((owner, _)) = copies.pop() else { return TokenStream::new() };
    let span = ours(name.span());
    let probe = |reference: TokenStream| quote_spanned!(span=> (&&__egison::Probe(__egison::Sharing, #reference)).__egison_probe());
    let attributes: Vec<Option<TokenStream>> =
        copies.iter().map(|(_, it)| attribute(it.as_ref())).collect();
    let copies: Vec<&Ident> = copies.iter().map(|(copy, _)| copy).collect();
    let (probes, owners_probe) =
        (copies.iter().map(|copy| probe(quote!(#copy))), probe(quote_spanned!(span=> &#owner)));
    quote_spanned! {span=>
        #(#attributes let #copies = &#name; #attributes let #copies = #probes.__egison_clone(#copies);)*
        #whenever_used let #owner = #name;
        #whenever_used let #owner = #owners_probe.__egison_own(#owner);
        #(#attributes let #copies = #copies.__egison_or(&#owner);)*
    }
}
