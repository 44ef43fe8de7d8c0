//! The user's Rust expressions: where one ends, and which names it uses.

use std::collections::BTreeSet;
use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Result, Token};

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

pub fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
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

    /// Whether it names existing memory, which using it by value would move.
    pub fn is_place(&self) -> bool {
        match self.bare() {
            Some(Expr::Path(_) | Expr::Field(_) | Expr::Index(_)) => true,
            Some(Expr::Unary(unary)) => matches!(unary.op, syn::UnOp::Deref(_)),
            _ => false,
        }
    }

    /// Every name that may be a variable's, those in macros and format strings included.
    pub fn mentions(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        collect_mentions(self.tokens.clone(), &mut names);
        names
    }

    /// The names that surely refer to a variable from outside the expression.
    pub fn free_names(&self) -> Vec<Ident> {
        let mut finder = NameFinder::default();
        if let Some(parsed) = &self.parsed {
            finder.visit_expr(parsed);
        }
        let NameFinder { mut used, declared } = finder;
        used.retain(|ident| !declared.contains(&name_of(ident)));
        used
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

fn collect_mentions(tokens: TokenStream, names: &mut BTreeSet<String>) {
    let input = Tokens::new(tokens, Span::call_site());
    for (at, token) in (0..).map_while(|at| Some((at, input.peek(at)?))) {
        let follows = |text: &str| at >= text.len() && input.has_at(at - text.len(), text);
        match token {
            TokenTree::Ident(_) if follows(".") && !follows("..") || follows("::") => {}
            TokenTree::Ident(ident) => drop(names.insert(name_of(ident))),
            TokenTree::Group(group) => collect_mentions(group.stream(), names),
            TokenTree::Literal(literal) => names.extend(format_captures(&literal.to_string())),
            TokenTree::Punct(_) => {}
        }
    }
}

/// The names in `{name}`, `{name:?}` and `{:name$}`.
fn format_captures(literal: &str) -> Vec<String> {
    let is_name = |word: &&str| word.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let separates = |c: char| !c.is_alphanumeric() && c != '_';
    let unescaped = literal.replace("{{", "").replace("\\u{", "");
    let mut names = Vec::new();
    for (field, _) in unescaped.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
        let (argument, format) = field.split_once(':').unwrap_or((field, ""));
        let widths = format.rsplit('$').skip(1).filter_map(|text| text.rsplit(separates).next());
        let words = widths.map(|word| word.trim_start_matches('0')).chain([argument.trim()]);
        names.extend(words.filter(is_name).filter(|w| !w.contains(separates)).map(String::from));
    }
    names
}

#[derive(Default)]
struct NameFinder {
    used: Vec<Ident>,
    declared: BTreeSet<String>,
}

impl Visit<'_> for NameFinder {
    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        let is_variable =
            |ident: &&Ident| *ident != "self" && !name_of(ident).starts_with(char::is_uppercase);
        self.used.extend(path.path.get_ident().filter(is_variable).cloned());
    }

    /// What is called is most likely a function.
    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if !matches!(*call.func, Expr::Path(_)) {
            self.visit_expr(&call.func);
        }
        call.args.iter().for_each(|argument| self.visit_expr(argument));
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.declared.insert(name_of(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_item(&mut self, _: &syn::Item) {}

    /// Only std's macros are known to take plain expressions.
    fn visit_macro(&mut self, call: &syn::Macro) {
        const PLAIN: &str = "assert assert_eq assert_ne dbg eprint eprintln format format_args \
                             panic print println todo unreachable vec write writeln";
        let name = call.path.segments.last().map(|segment| segment.ident.to_string());
        if !PLAIN.split(' ').any(|plain| name.as_deref() == Some(plain)) {
            return;
        }
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        let is_format = name.as_deref().is_some_and(|name| name != "vec" && name != "dbg");
        for argument in arguments.iter().flatten() {
            match argument {
                Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) if is_format => {
                    let names = format_captures(&text.value());
                    let idents = names.iter().filter_map(|name| syn::parse_str::<Ident>(name).ok());
                    let at_literal = |ident: Ident| Ident::new(&ident.to_string(), text.span());
                    self.used.extend(idents.map(at_literal));
                }
                Expr::Assign(named) if is_format => {
                    if let Expr::Path(name) = &*named.left {
                        self.declared.extend(name.path.get_ident().map(name_of));
                    }
                    self.visit_expr(&named.right);
                }
                _ => self.visit_expr(argument),
            }
        }
    }
}
