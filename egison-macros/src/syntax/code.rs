//! The user's Rust expressions: where one ends, and how it is grouped.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, PatIdent, Result};

use super::{Place, Projection, Tokens, is_same_name, name_of};

/// How many commas to look past for the end of an expression such as `|a, b| f::<A, B>(a, b)`.
const MOST_INNER_COMMAS: usize = 16;

#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    pub span: Span,
    /// `None` if the tokens are not an expression, say while being typed. They are still passed on,
    /// so that rustc reports the fault and an editor can complete them.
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
        let end = tight_length(input, 0);
        if end == 0 {
            return Err(input.expected(what));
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

    /// The code of a subexpression.
    pub fn of(expr: &Expr) -> Code {
        Code::new(expr.to_token_stream(), expr.span())
    }

    /// The conditions that `&&` joins, in order.
    pub fn conjuncts(&self) -> Vec<Code> {
        let Some(Expr::Binary(both)) = self.bare() else { return vec![self.clone()] };
        let parts = [&both.left, &both.right].map(|part| Code::of(part));
        if !matches!(both.op, BinOp::And(_)) || parts.iter().any(|part| part.parsed.is_none()) {
            return vec![self.clone()];
        }
        parts.iter().flat_map(Code::conjuncts).collect()
    }

    /// The names that it binds, if it is a `let` condition.
    pub fn let_bindings(&self) -> Option<Vec<PatIdent>> {
        struct Bindings(Vec<PatIdent>);
        impl Visit<'_> for Bindings {
            fn visit_pat_ident(&mut self, it: &PatIdent) {
                let is_new = self.0.iter().all(|other| !is_same_name(&other.ident, &it.ident));
                if is_new && !name_of(&it.ident).starts_with(char::is_uppercase) {
                    self.0.push(it.clone());
                }
                visit::visit_pat_ident(self, it);
            }

            fn visit_expr(&mut self, _: &Expr) {}
        }
        let Expr::Let(condition) = self.bare()? else { return None };
        let mut bindings = Bindings(Vec::new());
        bindings.visit_pat(&condition.pat);
        Some(bindings.0)
    }

    /// Whether it is a variable or a field of one, and so can be duplicated safely. An upper-case
    /// name is taken for a constant or a static, unless it is a lone letter.
    pub fn is_variable(&self) -> bool {
        self.bare().and_then(Place::of).is_some_and(|Place { variable, projections }| {
            let name = name_of(variable);
            (name.contains(char::is_lowercase)
                || !name.contains(char::is_uppercase)
                || name.len() == 1 && projections.is_empty())
                && projections.iter().all(|it| matches!(it, Projection::Field(_)))
        })
    }

    /// Whether it is a place expression, which a use by value would move from.
    pub fn is_place(&self) -> bool {
        match self.bare() {
            Some(Expr::Path(_) | Expr::Field(_) | Expr::Index(_)) => true,
            Some(Expr::Unary(unary)) => matches!(unary.op, syn::UnOp::Deref(_)),
            _ => false,
        }
    }
}

/// The number of tokens in what [`Code::tight`] would take at `from`; zero if there is none.
pub fn tight_length(input: &Tokens, from: usize) -> usize {
    let mut end = from + usize::from(input.has_at(from, "-"));
    end += match input.peek(end) {
        Some(TokenTree::Literal(_) | TokenTree::Group(_)) => 1,
        _ if input.has_at(end, "_") || input.path_length(end) == 0 => return 0,
        _ => input.path_length(end),
    };
    let is_group = |at: usize| matches!(input.peek(at), Some(TokenTree::Group(_)));
    loop {
        end += if is_group(end) {
            1
        } else if input.has_at(end, "!") && is_group(end + 1) {
            2
        } else if input.has_at(end, ".") && !input.has_at(end, "..") {
            1 + input.path_length(end + 1).max(1)
        } else {
            return end - from;
        };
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
