//! Tokens to syntax trees. Rust expressions stay tokens, so that rustc judges them.

mod ast;
mod clause;
mod code;
mod format_string;
mod named;
mod names;
mod pattern;
mod place;
mod range;
mod source_text;
mod tokens;

pub use ast::*;
pub use clause::{clause_list, guarded_pattern};
pub use code::{Code, unbracketed};
pub use names::{FreeName, Identity, Role, identity, is_same_name, name_of, std_macro_arguments};
pub use pattern::whole_pattern;
pub use place::{Place, Projection};
pub use source_text::source_text;
pub use tokens::{Tokens, Written, rewrite};
