//! Bounds on a pattern's size. They keep the macro's own stack small, and the generated types
//! within rustc's default `recursion_limit`.

use proc_macro2::Span;
use syn::{Error, Result};

pub struct Limit {
    most: usize,
    what: &'static str,
}

pub const NESTING: Limit = Limit { most: 64, what: "levels of nesting" };
pub const PARTS: Limit =
    Limit { most: 512, what: "parts, counting operators and expanded pattern functions" };
pub const BRANCHING: Limit =
    Limit { most: 16, what: "levels of `|`, `!` and `loop` in each other" };
pub const TYPE_DEPTH: Limit =
    Limit { most: 100, what: "variables, pending parts and enclosing forms at one point" };
pub const TUPLE: Limit = Limit { most: 8, what: "parts in one tuple, constructor or `seq` stage" };

impl Limit {
    pub fn check(&self, count: usize, span: Span) -> Result<()> {
        if count <= self.most {
            return Ok(());
        }
        let Limit { most, what } = self;
        Err(Error::new(span, format!("a pattern may have at most {most} {what}; split it up")))
    }
}
