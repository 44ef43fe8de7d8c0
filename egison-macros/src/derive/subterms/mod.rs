//! `#[derive(Subterms)]`. The runtime's `terms/mod.rs` says how its output finds the children.

mod emit;
mod model;
mod params;
mod spelling;
mod steps;

use proc_macro2::TokenStream;
use syn::{DeriveInput, Error};

pub fn subterms(input: &DeriveInput, errors: &mut Vec<Error>) -> TokenStream {
    emit::impls(&model::Term::new(input, errors))
}
