//! Tokens to syntax trees. Rust expressions stay tokens, so that rustc judges them.

mod ast;
mod clause;
mod code;
mod named;
mod pattern;
mod tokens;

pub use ast::*;
pub use clause::{clause_list, guarded_pattern};
pub use code::{Code, name_of, unbracketed};
pub use pattern::whole_pattern;
pub use tokens::Tokens;
