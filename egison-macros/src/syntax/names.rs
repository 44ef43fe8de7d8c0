//! Which names the user's expressions use.
//!
//! Where it can, the macro leaves names to rustc: it binds every variable of a spelling that an
//! expression mentions, each under its own token, and hygiene picks among them.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Lit, Token};

use super::{Code, Tokens, format_string, unbracketed};

pub fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// A spelling, and the macro expansion that wrote it.
pub type Identity = (String, String);

/// Stable Rust cannot compare spans, but two at one location have the same `Debug` text exactly if
/// their hygiene is the same. Equal identities are one name to rustc. Rarely, unequal ones are too:
/// where another procedural macro wrote one of them.
pub fn identity(ident: &Ident) -> Identity {
    (name_of(ident), format!("{:?}", ident.span().located_at(Span::call_site())))
}

pub fn is_same_name(left: &Ident, right: &Ident) -> bool {
    name_of(left) == name_of(right) && identity(left) == identity(right)
}

/// A name that is certainly free in its expression.
#[derive(Clone)]
pub struct FreeName {
    pub ident: Ident,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It is called, and so most likely a function.
    Called,
    /// It is a whole argument or a whole predicate, and so may be a function.
    Passed,
    Other,
}

impl Code {
    /// Every spelling that may be a variable's, those in macros and format strings included.
    pub fn mentions(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        collect_mentions(self.tokens.clone(), &mut names);
        names
    }

    /// Whether it may use names that are not among its mentions: a macro can make up any.
    pub fn has_macro(&self) -> bool {
        has_macro(self.tokens.clone())
    }

    /// `role` is that of the whole expression, if it is one name.
    pub fn free_names(&self, role: Role) -> Vec<FreeName> {
        let mut finder = NameFinder::default();
        if let Some(parsed) = &self.parsed {
            finder.visit_as(parsed, role);
        }
        let NameFinder { mut used, declared } = finder;
        used.retain(|it| !declared.iter().any(|name| is_same_name(name, &it.ident)));
        used
    }
}

fn has_macro(tokens: TokenStream) -> bool {
    let input = Tokens::new(tokens, Span::call_site());
    (0..).map_while(|at| Some((at, input.peek(at)?))).any(|(at, token)| match token {
        TokenTree::Group(group) => {
            let is_call = at >= 2 && input.has_at(at - 1, "!") && input.ident_at(at - 2).is_some();
            is_call || has_macro(group.stream())
        }
        _ => false,
    })
}

fn collect_mentions(tokens: TokenStream, names: &mut BTreeSet<String>) {
    let input = Tokens::new(tokens, Span::call_site());
    for (at, token) in (0..).map_while(|at| Some((at, input.peek(at)?))) {
        let follows = |text: &str| at >= text.len() && input.has_at(at - text.len(), text);
        match token {
            TokenTree::Ident(_) if follows(".") && !follows("..") || follows("::") => {}
            TokenTree::Ident(ident) => drop(names.insert(name_of(ident))),
            TokenTree::Group(group) => collect_mentions(group.stream(), names),
            TokenTree::Literal(literal) => {
                if let Lit::Str(text) = Lit::new(literal.clone()) {
                    names.extend(
                        format_string::captures(&text.value()).into_iter().map(String::from),
                    );
                }
            }
            TokenTree::Punct(_) => {}
        }
    }
}

/// The arguments of a macro of std's that takes plain expressions, and which of them is its format
/// string. Other macros may give their tokens any meaning.
pub fn std_macro_arguments(call: &syn::Macro) -> (Vec<Expr>, Option<usize>) {
    let name = call.path.segments.last().map(|segment| segment.ident.to_string());
    let format = match name.as_deref().unwrap_or_default() {
        "dbg" | "vec" => None,
        "eprint" | "eprintln" | "format" | "format_args" | "panic" | "print" | "println"
        | "todo" | "unreachable" => Some(0),
        "assert" | "write" | "writeln" => Some(1),
        "assert_eq" | "assert_ne" => Some(2),
        _ => return (Vec::new(), None),
    };
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
    (arguments.into_iter().flatten().collect(), format)
}

#[derive(Default)]
struct NameFinder {
    used: Vec<FreeName>,
    declared: Vec<Ident>,
}

impl NameFinder {
    fn visit_as(&mut self, expr: &Expr, role: Role) {
        let Expr::Path(path) = unbracketed(expr) else { return visit::visit_expr(self, expr) };
        let is_variable =
            |ident: &&Ident| *ident != "self" && !name_of(ident).starts_with(char::is_uppercase);
        let name = path.path.get_ident().filter(is_variable);
        self.used.extend(name.map(|ident| FreeName { ident: ident.clone(), role }));
    }
}

impl Visit<'_> for NameFinder {
    fn visit_expr(&mut self, expr: &Expr) {
        self.visit_as(expr, Role::Other);
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        self.visit_as(&call.func, Role::Called);
        call.args.iter().for_each(|argument| self.visit_as(argument, Role::Passed));
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.visit_expr(&call.receiver);
        call.args.iter().for_each(|argument| self.visit_as(argument, Role::Passed));
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.declared.push(pattern.ident.clone());
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_macro(&mut self, call: &syn::Macro) {
        let (arguments, format) = std_macro_arguments(call);
        for (position, argument) in arguments.iter().enumerate() {
            match unbracketed(argument) {
                Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) if format == Some(position) => {
                    for name in format_string::captures(&text.value()) {
                        let Ok(mut ident) = syn::parse_str::<Ident>(name) else { continue };
                        ident.set_span(text.span());
                        self.used.push(FreeName { ident, role: Role::Other });
                    }
                }
                Expr::Assign(named) if format.is_some_and(|format| position > format) => {
                    if let Expr::Path(name) = &*named.left {
                        self.declared.extend(name.path.get_ident().cloned());
                    }
                    self.visit_expr(&named.right);
                }
                _ => self.visit_expr(argument),
            }
        }
    }
}
