//! `#[derive(Matcher)]` and `#[derive(Subterms)]`.

mod emit;
mod equality;
mod matcher_type;
mod model;
mod subterms;
mod tokens;

use proc_macro2::TokenStream;
use syn::{DeriveInput, Error};

use model::Model;

pub fn matcher(input: TokenStream) -> TokenStream {
    derive(input, |input, errors| emit::matcher(&Model::new(input, errors)))
}

pub fn subterms(input: TokenStream) -> TokenStream {
    derive(input, subterms::subterms)
}

/// A faulty attribute falls back to its default, so that the impls exist and their uses pass.
fn derive(
    input: TokenStream,
    impls: fn(&DeriveInput, &mut Vec<Error>) -> TokenStream,
) -> TokenStream {
    let mut errors = Vec::new();
    let mut output = match syn::parse2(input) {
        Ok(input) => impls(&input, &mut errors),
        Err(error) => error.into_compile_error(),
    };
    output.extend(errors.into_iter().map(Error::into_compile_error));
    output
}
