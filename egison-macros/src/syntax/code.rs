//! The user's Rust expressions: where one ends, and how it is grouped.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, Result};

use super::Tokens;

/// How many commas to look past for the end of an expression such as `|a, b| f::<A, B>(a, b)`.
const MOST_INNER_COMMAS: usize = 16;

#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    pub span: Span,
    /// `None` if the tokens are no expression, say while being typed. They are passed on all the
    /// same, so that rustc reports the fault and an editor can complete them.
    pub parsed: Option<Rc<Expr>>,
}

impl Code {
    pub fn new(tokens: TokenStream, span: Span) -> Code {
        let tokens = show_grouping(tokens.clone()).unwrap_or(tokens);
        Code { parsed: syn::parse2(tokens.clone()).ok().map(Rc::new), tokens, span }
    }

    /// The next `count` tokens.
    pub fn take(input: &mut Tokens, count: usize) -> Result<Code> {
        if count == 0 {
            return Err(input.expected("an expression"));
        }
        let span = input.span();
        Ok(Code::new(input.take(count), span))
    }

    /// The expression that ends at one of `stops`.
    pub fn until(input: &mut Tokens, stops: &[&str]) -> Result<Code> {
        let first = input.position(0, stops);
        let next = |end: &usize| input.has_at(*end, ",").then(|| input.position(end + 1, stops));
        let end = std::iter::successors(Some(first), next)
            .take(MOST_INNER_COMMAS)
            .find(|end| syn::parse2::<Expr>(input.preview(*end)).is_ok());
        Code::take(input, end.unwrap_or(first))
    }

    /// An expression that needs no brackets inside a pattern: `-1`, `x[i]`, `a::B(c).d()`, `(…)`.
    pub fn tight(input: &mut Tokens, what: &str) -> Result<Code> {
        let mut end = usize::from(input.has("-"));
        end += match input.peek(end) {
            Some(TokenTree::Literal(_)) => 1,
            Some(TokenTree::Group(_)) => 1,
            _ if input.has_at(end, "_") || input.path_length(end) == 0 => {
                return Err(input.expected(what));
            }
            _ => input.path_length(end),
        };
        loop {
            end += match input.peek(end) {
                Some(TokenTree::Group(_)) => 1,
                _ if input.has_at(end, "!")
                    && matches!(input.peek(end + 1), Some(TokenTree::Group(_))) =>
                {
                    2
                }
                _ if input.has_at(end, ".") && !input.has_at(end, "..") => {
                    1 + input.path_length(end + 1).max(1)
                }
                _ => break,
            };
        }
        if let (1, Some(group)) = (end, input.group_at(0, Delimiter::Parenthesis)) {
            let whole = Code::new(input.preview(1), group.span());
            let inner = Code::new(group.stream(), group.span());
            input.take(1);
            return Ok(if inner.parsed.is_some() { inner } else { whole });
        }
        Code::take(input, end)
    }

    /// The expression without the brackets around it.
    pub fn bare(&self) -> Option<&Expr> {
        self.parsed.as_deref().map(unbracketed)
    }

    /// A part of the expression.
    pub fn of(expr: &Expr) -> Code {
        Code::new(expr.to_token_stream(), expr.span())
    }

    /// The conditions that `&&` joins, in order.
    pub fn conjuncts(&self) -> Vec<Code> {
        let Some(Expr::Binary(both)) = self.bare() else { return vec![self.clone()] };
        let parts = [&both.left, &both.right].map(|part| Code::of(part));
        let stands_alone = |part: &Code| !matches!(part.bare(), None | Some(Expr::Let(_)));
        if !matches!(both.op, BinOp::And(_)) || !parts.iter().all(stands_alone) {
            return vec![self.clone()];
        }
        parts.iter().flat_map(Code::conjuncts).collect()
    }

    /// Whether it names existing memory, which using it by value would move.
    pub fn is_place(&self) -> bool {
        match self.bare() {
            Some(Expr::Path(_) | Expr::Field(_) | Expr::Index(_)) => true,
            Some(Expr::Unary(unary)) => matches!(unary.op, syn::UnOp::Deref(_)),
            _ => false,
        }
    }
}

pub fn unbracketed(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => unbracketed(&inner.expr),
        Expr::Group(inner) => unbracketed(&inner.expr),
        _ => expr,
    }
}

/// rustc ignores invisible groups in a procedural macro's output, so those that decide precedence
/// become parentheses. Gives `None` if there is none.
fn show_grouping(tokens: TokenStream) -> Option<TokenStream> {
    let mut changed = false;
    let mut rewrite = |token: TokenTree| {
        let TokenTree::Group(group) = &token else { return token };
        let inner = show_grouping(group.stream());
        let loose = group.delimiter() == Delimiter::None && binds_loosely(group.stream());
        if inner.is_none() && !loose {
            return token;
        }
        changed = true;
        let delimiter = if loose { Delimiter::Parenthesis } else { group.delimiter() };
        let mut shown = Group::new(delimiter, inner.unwrap_or_else(|| group.stream()));
        shown.set_span(if loose {
            Span::mixed_site().located_at(group.span())
        } else {
            group.span()
        });
        shown.into()
    };
    let shown = tokens.into_iter().map(&mut rewrite).collect();
    changed.then_some(shown)
}

fn binds_loosely(tokens: TokenStream) -> bool {
    use Expr::{Binary, Cast, Closure, Range, Reference, Unary};
    matches!(
        syn::parse2(tokens),
        Ok(Binary(_) | Cast(_) | Closure(_) | Range(_) | Reference(_) | Unary(_))
    )
}
