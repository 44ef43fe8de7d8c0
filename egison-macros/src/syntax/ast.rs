use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use syn::Member;

use super::{Code, Written};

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
    /// The source tokens, for messages. Set only on operands, chains and whole patterns.
    pub written: Written,
}

pub enum PatKind {
    Wild,
    Bind(Binder),
    Value(Code),
    Range(Range<Code>),
    Predicate(Code),
    /// `?f -> p`
    Applied(Code, Box<Pat>),
    Cons(Box<Pat>, Box<Pat>),
    Concat(Box<Pat>, Box<Pat>),
    Slice(Vec<SliceItem>),
    Tuple(Vec<Pat>),
    /// A tuple with a `..`, and the number of parts before it.
    OpenTuple(Vec<Pat>, usize),
    And(Vec<Pat>),
    Or(Vec<Pat>),
    Not(Box<Pat>),
    /// `**p`
    Anywhere(Box<Pat>),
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

#[derive(Clone)]
pub struct Range<End> {
    pub start: Option<End>,
    pub end: Option<End>,
    pub is_inclusive: bool,
}

impl<End> Range<End> {
    pub fn ends(&self) -> impl Iterator<Item = &End> {
        self.start.iter().chain(&self.end)
    }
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
    /// The last token of each field's pattern, and the brackets. rustc's advice on fields refers to them.
    pub ends: Vec<Span>,
    pub brackets: Option<(Delimiter, Span)>,
    /// Whether it ends in `..`
    pub open: bool,
}

impl StructHead {
    /// Whether it is spelled as a constant. Rust has no one pattern for a constant and for a variant that
    /// is declared with empty brackets, and `Enum::A` is taken for a variant.
    pub fn may_be_constant(&self) -> bool {
        let name = self.last_segment.to_string();
        self.brackets.is_none()
            && !name.contains(char::is_lowercase)
            && (self.path.clone().into_iter().count() == 1
                || name.matches(char::is_uppercase).count() > 1)
    }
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
    pub is_longest: bool,
    pub repeat: Pat,
    pub end: Pat,
}

impl Pat {
    pub fn new(span: Span, kind: PatKind) -> Pat {
        Pat { span, kind, written: Written::default() }
    }

    pub fn has_brackets(&self) -> bool {
        use PatKind::*;
        matches!(self.kind, Slice(_) | Tuple(_) | OpenTuple(..) | Struct(..) | Constructor(..))
    }

    pub fn children(&self) -> Vec<&Pat> {
        use PatKind::*;
        match &self.kind {
            Wild | Bind(_) | Value(_) | Range(_) | Predicate(_) | Parameter(_) | Aside | Next => {
                Vec::new()
            }
            Cons(left, right) | Concat(left, right) => vec![left, right],
            Not(inner)
            | Anywhere(inner)
            | Applied(_, inner)
            | As(inner, _)
            | Let(_, _, inner)
            | Later(inner) => {
                vec![inner]
            }
            Tuple(parts)
            | OpenTuple(parts, _)
            | And(parts)
            | Or(parts)
            | Struct(_, parts)
            | Seq(parts) => parts.iter().collect(),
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
