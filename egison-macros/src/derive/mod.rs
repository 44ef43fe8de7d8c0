//! `#[derive(Matcher)]`.

mod emit;
mod equality;
mod matcher_type;
mod model;
mod tokens;

use proc_macro2::TokenStream;
use syn::DeriveInput;

use model::Model;

pub fn derive(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    // A faulty attribute falls back to its default, so that the matcher exists and its uses pass.
    let mut errors = Vec::new();
    let mut output = emit::matcher(&Model::new(&input, &mut errors));
    output.extend(errors.into_iter().map(syn::Error::into_compile_error));
    output
}
