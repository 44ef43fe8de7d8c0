//! A cursor over token trees.
//!
//! syn's own looks through the invisible groups that `macro_rules!` puts around a fragment, which
//! would read `#$e` with `$e = 1 + 1` as `#1 + 1`.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt::Display;
use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use syn::{Error, Result};

use crate::limits;

pub struct Tokens {
    rest: VecDeque<TokenTree>,
    passed: Rc<RefCell<Vec<TokenTree>>>,
    /// Where to report that something is missing at the end.
    end: Span,
    depth: usize,
}

/// A range of the tokens that a cursor has consumed.
#[derive(Default)]
pub struct Written(Rc<RefCell<Vec<TokenTree>>>, Range<usize>);

impl Written {
    pub fn text(&self) -> String {
        super::source_text(self.0.borrow()[self.1.clone()].iter().cloned().collect())
    }
}

impl Tokens {
    pub fn new(stream: TokenStream, end: Span) -> Tokens {
        let rest: VecDeque<TokenTree> = stream.into_iter().collect();
        Tokens {
            end: rest.back().map_or(end, TokenTree::span),
            rest,
            passed: Rc::default(),
            depth: 0,
        }
    }

    /// Parses all of `group`'s contents.
    pub fn within<T>(
        &self,
        group: &Group,
        parse: impl FnOnce(&mut Tokens) -> Result<T>,
    ) -> Result<T> {
        let mut inner = Tokens { depth: self.depth, ..Tokens::new(group.stream(), group.span()) };
        inner.end = group.span_close();
        let parsed = inner.nested(parse)?;
        inner.finish().map(|()| parsed)
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Tokens) -> Result<T>) -> Result<T> {
        self.depth += 1;
        limits::NESTING.check(self.depth, self.span())?;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn finish(&self) -> Result<()> {
        if self.is_empty() { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn span(&self) -> Span {
        self.rest.front().map_or(self.end, TokenTree::span)
    }

    pub fn error(&self, message: impl Display) -> Error {
        Error::new(self.span(), message)
    }

    /// An error at the next `count` tokens.
    pub fn error_across(&self, count: usize, message: impl Display) -> Error {
        Error::new_spanned(self.preview(count), message)
    }

    pub fn expected(&self, what: &str) -> Error {
        self.error(format!("expected {what}"))
    }

    pub fn peek(&self, offset: usize) -> Option<&TokenTree> {
        self.rest.get(offset)
    }

    pub fn preview(&self, count: usize) -> TokenStream {
        self.rest.iter().take(count).cloned().collect()
    }

    pub fn take(&mut self, count: usize) -> TokenStream {
        let taken = self.preview(count);
        self.pass(count);
        taken
    }

    fn pass(&mut self, count: usize) {
        self.passed.borrow_mut().extend(self.rest.drain(..count.min(self.rest.len())));
    }

    pub fn mark(&self) -> usize {
        self.passed.borrow().len()
    }

    pub fn since(&self, mark: usize) -> Written {
        Written(Rc::clone(&self.passed), mark..self.mark())
    }

    /// Replaces the next token, an invisible group, by its contents.
    pub fn open_group(&mut self) {
        if let Some(group) = self.group_at(0, Delimiter::None).cloned() {
            self.rest.pop_front();
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            inner.into_iter().rev().for_each(|token| self.rest.push_front(token));
        }
    }

    /// Whether the operator or word `text` is at `offset`.
    pub fn has_at(&self, offset: usize, text: &str) -> bool {
        if let Some(TokenTree::Ident(word)) = self.peek(offset) {
            return word == text;
        }
        // `++` is two tokens to rustc, and `macro_rules!` forgets that they touched.
        let is_loose = |at: usize| at + 1 == text.len() || text == "++";
        text.chars().enumerate().all(|(at, wanted)| {
            matches!(self.peek(offset + at), Some(TokenTree::Punct(punct))
                if punct.as_char() == wanted
                    && (is_loose(at) || punct.spacing() == Spacing::Joint))
        })
    }

    pub fn has(&self, text: &str) -> bool {
        self.has_at(0, text)
    }

    pub fn eat(&mut self, text: &str) -> Option<Span> {
        let span = self.has(text).then(|| self.span())?;
        let is_word = matches!(self.peek(0), Some(TokenTree::Ident(_)));
        self.pass(if is_word { 1 } else { text.len() });
        Some(span)
    }

    pub fn expect(&mut self, text: &str) -> Result<Span> {
        self.eat(text).ok_or_else(|| self.expected(&format!("`{text}`")))
    }

    pub fn group_at(&self, offset: usize, delimiter: Delimiter) -> Option<&Group> {
        match self.peek(offset) {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group_at(0, delimiter)?.clone();
        self.pass(1);
        Some(group)
    }

    pub fn expect_group(&mut self, delimiter: Delimiter, what: &str) -> Result<Group> {
        self.eat_group(delimiter).ok_or_else(|| self.expected(what))
    }

    pub fn ident_at(&self, offset: usize) -> Option<&Ident> {
        match self.peek(offset) {
            Some(TokenTree::Ident(ident)) => Some(ident),
            _ => None,
        }
    }

    /// Consumes an identifier that is not a keyword.
    pub fn expect_name(&mut self, what: &str) -> Result<Ident> {
        let name = self.ident_at(0).and_then(|_| syn::parse2::<Ident>(self.preview(1)).ok());
        let name = name.ok_or_else(|| self.expected(what))?;
        self.pass(1);
        Ok(name)
    }

    /// The offset of the first of `stops` at or after `from`, or else of the end.
    pub fn position(&self, from: usize, stops: &[&str]) -> usize {
        let found = |at: &usize| stops.iter().any(|stop| self.has_at(*at, stop));
        (from..self.rest.len()).find(found).unwrap_or(self.rest.len())
    }

    /// The number of tokens in the path at `from`, such as `a::B::<T>::c`; zero if there is none.
    pub fn path_length(&self, from: usize) -> usize {
        let mut at = from + if self.has_at(from, "::") { 2 } else { 0 };
        if self.ident_at(at).is_none() {
            return 0;
        }
        at += 1;
        while self.has_at(at, "::") {
            if self.ident_at(at + 2).is_some_and(|segment| segment != "_") {
                at += 3;
            } else if let Some(end) = self.generics_end(at + 2) {
                at = end;
            } else {
                break;
            }
        }
        at - from
    }

    pub fn generics_end(&self, from: usize) -> Option<usize> {
        let mut open = usize::from(self.has_at(from, "<"));
        let mut at = from + 1;
        while open > 0 {
            self.peek(at)?;
            open += usize::from(self.has_at(at, "<"));
            open -= usize::from(self.has_at(at, ">") && !self.has_at(at - 1, "->"));
            at += 1;
        }
        (at > from + 1).then_some(at)
    }

    /// Parses items separated by commas, to the end.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Tokens) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_empty() {
            items.push(item(self)?);
            if !self.is_empty() {
                self.expect(",")?;
            }
        }
        Ok(items)
    }
}

/// Calls `replace` at each token, at every depth. It may consume tokens and return a substitute.
pub fn rewrite(
    tokens: TokenStream,
    replace: &mut impl FnMut(&mut Tokens) -> Option<TokenStream>,
) -> TokenStream {
    let (mut input, mut output) = (Tokens::new(tokens, Span::call_site()), TokenStream::new());
    while !input.is_empty() {
        let replaced = replace(&mut input).unwrap_or_else(|| {
            let within = |token: TokenTree| {
                let TokenTree::Group(group) = token else { return token };
                let mut rewritten = Group::new(group.delimiter(), rewrite(group.stream(), replace));
                rewritten.set_span(group.span());
                rewritten.into()
            };
            input.take(1).into_iter().map(within).collect()
        });
        output.extend(replaced);
    }
    output
}
