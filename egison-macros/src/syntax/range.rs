//! Literals and ranges.

use proc_macro2::{Delimiter, TokenTree};
use syn::Result;

use super::code::tight_length;
use super::{Code, PatKind, Range, Tokens};

pub fn literal_or_range(input: &mut Tokens) -> Result<Option<PatKind>> {
    let start = end_length(input, 0);
    if !input.has_at(start, "..") {
        let length = literal_length(input, 0);
        return (length > 0).then(|| Code::take(input, length).map(PatKind::Value)).transpose();
    }
    if input.has_at(start, "...") {
        return Err(input.error_across(start + 3, "an inclusive range is written `a..=b`"));
    }
    let is_inclusive = input.has_at(start, "..=") && !input.has_at(start + 2, "=>");
    let dots = 2 + usize::from(is_inclusive);
    let end = end_length(input, start + dots);
    if end == 0 && (start == 0 || is_inclusive) {
        let message = "`..` stands for several elements only inside `[…]`; after `:` write `_`";
        return Err(input
            .error_across(start + dots, if is_inclusive { "expected `a..=b`" } else { message }));
    }
    let start = take_end(input, start)?;
    input.take(dots);
    Ok(Some(PatKind::Range(Range { start, end: take_end(input, end)?, is_inclusive })))
}

/// The number of tokens in the literal at `at`; zero if there is none.
fn literal_length(input: &Tokens, at: usize) -> usize {
    let sign = usize::from(input.has_at(at, "-"));
    match input.peek(at + sign) {
        Some(TokenTree::Literal(_)) => sign + 1,
        Some(TokenTree::Ident(word)) if sign == 0 && (word == "true" || word == "false") => 1,
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            let inner = Tokens::new(group.stream(), group.span());
            let length = literal_length(&inner, 0);
            if length > 0 && inner.peek(length).is_none() { sign + 1 } else { 0 }
        }
        _ => 0,
    }
}

/// As `literal_length`, for a range's bound, which is a value with or without its `#`.
fn end_length(input: &Tokens, at: usize) -> usize {
    let mark = usize::from(input.has_at(at, "#"));
    let is_keyword = ["if", "as", "else", "let", "loop"].iter().any(|word| input.has_at(at, word));
    let is_pattern =
        [Delimiter::Bracket, Delimiter::Brace].iter().any(|it| input.group_at(at, *it).is_some());
    match tight_length(input, at + mark) {
        length if length > 0 && !is_keyword && !is_pattern => mark + length,
        _ => 0,
    }
}

fn take_end(input: &mut Tokens, length: usize) -> Result<Option<Code>> {
    if length == 0 {
        return Ok(None);
    }
    input.eat("#");
    Code::tight(input, "an end of the range").map(Some)
}
