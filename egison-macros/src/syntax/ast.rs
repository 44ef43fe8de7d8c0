use proc_macro2::{Ident, Span, TokenStream};
use syn::Member;

use super::Code;

pub struct Clause {
    /// The conditions of its `#[cfg(…)]`s.
    pub cfgs: Vec<TokenStream>,
    pub pattern: Pat,
    pub guard: Option<Code>,
    pub body: Option<Code>,
}

pub struct Pat {
    /// The operator, the brackets or the first token.
    pub span: Span,
    pub kind: PatKind,
}

pub enum PatKind {
    Wild,
    Bind(Binder),
    Value(Code),
    Range(Code),
    Predicate(Code),
    Cons(Box<Pat>, Box<Pat>),
    Join(Box<Pat>, Box<Pat>),
    Slice(Vec<SliceItem>),
    Tuple(Vec<Pat>),
    And(Vec<Pat>),
    Or(Vec<Pat>),
    Not(Box<Pat>),
    Struct(StructHead, Vec<Pat>),
    Constructor(Ident, Arguments),
    /// A pattern function, by its path.
    Call(TokenStream, Arguments),
    /// `~name`
    Parameter(Ident),
    As(Box<Pat>, Code),
    Let(Binder, Code, Box<Pat>),
    Later(Box<Pat>),
    Seq(Vec<Pat>),
    Forall(Box<[Pat; 2]>),
    /// `@`
    Aside,
    Loop(Box<Loop>),
    /// `...`
    Next,
}

pub struct Binder {
    pub name: Ident,
    pub indices: Vec<Code>,
}

pub enum SliceItem {
    Element(Pat),
    /// A bare `..`
    Gap(Span),
    /// `p @ ..`
    Piece(Pat),
}

/// A Rust struct or variant pattern without its sub-patterns.
#[derive(Clone)]
pub struct StructHead {
    pub path: TokenStream,
    pub last_segment: Ident,
    pub members: Vec<Member>,
    pub parenthesized: bool,
    /// Whether it ends in `..`
    pub open: bool,
}

pub struct Arguments {
    pub plain: Vec<Code>,
    pub patterns: Vec<Pat>,
}

pub struct Loop {
    pub index: Option<Ident>,
    pub range: Code,
    pub times: Option<Code>,
    pub count: Option<Pat>,
    pub repeat: Pat,
    pub end: Pat,
}

impl Pat {
    pub fn children(&self) -> Vec<&Pat> {
        use PatKind::*;
        match &self.kind {
            Wild | Bind(_) | Value(_) | Range(_) | Predicate(_) | Parameter(_) | Aside | Next => {
                Vec::new()
            }
            Cons(left, right) | Join(left, right) => vec![left, right],
            Not(inner) | As(inner, _) | Let(_, _, inner) | Later(inner) => vec![inner],
            Tuple(parts) | And(parts) | Or(parts) | Struct(_, parts) | Seq(parts) => {
                parts.iter().collect()
            }
            Constructor(_, arguments) | Call(_, arguments) => arguments.patterns.iter().collect(),
            Forall(parts) => parts.iter().collect(),
            Loop(it) => [&it.repeat].into_iter().chain(&it.count).chain([&it.end]).collect(),
            Slice(items) => items
                .iter()
                .filter_map(|item| match item {
                    SliceItem::Element(inner) | SliceItem::Piece(inner) => Some(inner),
                    SliceItem::Gap(_) => None,
                })
                .collect(),
        }
    }

    /// Visits this pattern and all within it, left to right.
    pub fn walk<'p>(&'p self, visit: &mut impl FnMut(&'p Pat)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }
}
