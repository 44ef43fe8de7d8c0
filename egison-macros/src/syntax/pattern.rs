//! Operators, by precedence, and the operands that begin with a sign or a bracket.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::{Error, Result};

use super::{Binder, Code, Pat, PatKind, SliceItem, Tokens, named};
use crate::limits;

/// A pattern that must fill `tokens`.
pub fn whole_pattern(tokens: TokenStream, span: Span) -> Result<Pat> {
    let mut input = Tokens::new(tokens, span);
    let parsed = pattern(&mut input)?;
    input.finish().map(|()| parsed)
}

pub fn pattern(input: &mut Tokens) -> Result<Pat> {
    let left = separated(input, "|", PatKind::Or, |input| {
        separated(input, "&", PatKind::And, collection_chain)
    })?;
    rematched(input, left)
}

fn rematched(input: &mut Tokens, left: Pat) -> Result<Pat> {
    if input.eat("as").is_none() {
        return Ok(left);
    }
    let matcher = Code::tight(input, "a matcher after `as`")?;
    if [":", "++", "&", "|"].iter().any(|operator| input.has(operator)) {
        return Err(input.error("`as` binds loosest: put `p as matcher` in parentheses"));
    }
    let left = Pat { span: matcher.span, kind: PatKind::As(Box::new(left), matcher) };
    input.nested(|input| rematched(input, left))
}

fn separated(
    input: &mut Tokens,
    operator: &str,
    kind: fn(Vec<Pat>) -> PatKind,
    operand: fn(&mut Tokens) -> Result<Pat>,
) -> Result<Pat> {
    let first = operand(input)?;
    if !input.has(operator) {
        return Ok(first);
    }
    let (span, mut operands) = (input.span(), vec![first]);
    while input.has(operator) {
        if input.has(&operator.repeat(2)) {
            return Err(input.error_across(2, format!("patterns combine with one `{operator}`")));
        }
        input.eat(operator);
        operands.push(operand(input)?);
    }
    Ok(Pat { span, kind: kind(operands) })
}

type Infix = fn(Box<Pat>, Box<Pat>) -> PatKind;

fn collection_chain(input: &mut Tokens) -> Result<Pat> {
    let mut lefts: Vec<(Pat, Span, Infix)> = Vec::new();
    loop {
        let left = operand(input)?;
        let span = input.span();
        limits::PARTS.check(2 * lefts.len(), span)?;
        if input.has("::") {
            return Err(input.error_across(2, "cons is a single colon: write `p : q`"));
        } else if input.eat(":").is_some() {
            lefts.push((left, span, PatKind::Cons));
        } else if input.eat("++").is_some() {
            lefts.push((left, span, PatKind::Join));
        } else if ["+", "*", "/", "%", "-"].iter().any(|sign| input.has(sign)) && !input.has("->") {
            return Err(input.error("a computed value needs parentheses, as in `#(x + 1)`"));
        } else {
            return Ok(lefts.into_iter().rfold(left, |right, (left, span, kind)| Pat {
                span,
                kind: kind(Box::new(left), Box::new(right)),
            }));
        }
    }
}

fn operand(input: &mut Tokens) -> Result<Pat> {
    let mut span = input.span();
    let kind = if input.eat("!").is_some() {
        PatKind::Not(Box::new(input.nested(operand)?))
    } else if input.eat("_").is_some() {
        PatKind::Wild
    } else if input.eat("...").is_some() {
        PatKind::Next
    } else if input.eat("@").is_some() {
        PatKind::Aside
    } else if input.eat("$").is_some() {
        span = input.span();
        PatKind::Bind(binder(input, "a variable's name after `$`")?)
    } else if input.eat("~").is_some() {
        span = input.span();
        PatKind::Parameter(input.expect_name("a parameter's name after `~`")?)
    } else if input.eat("#").is_some() {
        span = input.span();
        PatKind::Value(Code::tight(input, "a value after `#`, such as `#x` or `#(x + 1)`")?)
    } else if input.eat("?").is_some() {
        span = input.span();
        PatKind::Predicate(Code::tight(input, "a function or `(|x| …)` after `?`")?)
    } else if let Some(kind) = literal_or_range(input)? {
        kind
    } else if let Some(group) = input.eat_group(Delimiter::Parenthesis) {
        return parenthesized(input, &group);
    } else if let Some(group) = input.eat_group(Delimiter::Bracket) {
        PatKind::Slice(input.within(&group, |input| input.list(slice_item))?)
    } else if let Some(group) = input.group_at(0, Delimiter::None).cloned() {
        return fragment(input, &group);
    } else if input.path_length(0) > 0 {
        named::operand(input)?
    } else {
        return Err(input.expected("a pattern"));
    };
    Ok(Pat { span, kind })
}

/// A `macro_rules!` fragment: a path, which arguments may follow, or else a pattern of its own.
fn fragment(input: &mut Tokens, group: &Group) -> Result<Pat> {
    let inner = Tokens::new(group.stream(), group.span());
    if inner.peek(inner.path_length(0)).is_none() {
        input.open_group();
        return input.nested(operand);
    }
    input.take(1);
    input.within(group, pattern)
}

pub fn binder(input: &mut Tokens, what: &str) -> Result<Binder> {
    let (name, mut indices) = (input.expect_name(what)?, Vec::new());
    while let Some(group) = input.eat_group(Delimiter::Bracket) {
        if group.stream().is_empty() {
            return Err(Error::new(group.span(), "expected an index, as in `$x[i]`"));
        }
        limits::NESTING.check(indices.len(), group.span())?;
        indices.push(Code::new(group.stream(), group.span()));
    }
    Ok(Binder { name, indices })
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

fn range_end_length(input: &Tokens, at: usize) -> usize {
    if ["if", "as", "else"].iter().any(|keyword| input.has_at(at, keyword)) {
        return 0;
    }
    let is_fragment = input.group_at(at, Delimiter::None).is_some();
    literal_length(input, at).max(input.path_length(at)).max(usize::from(is_fragment))
}

fn literal_or_range(input: &mut Tokens) -> Result<Option<PatKind>> {
    let start = range_end_length(input, 0);
    if !input.has_at(start, "..") {
        let length = literal_length(input, 0);
        return (length > 0).then(|| Code::take(input, length).map(PatKind::Value)).transpose();
    }
    if input.has_at(start, "...") {
        return Err(input.error_across(start + 3, "an inclusive range is written `a..=b`"));
    }
    let dots = if input.has_at(start, "..=") && !input.has_at(start + 2, "=>") { 3 } else { 2 };
    let end = range_end_length(input, start + dots);
    if end == 0 && (start == 0 || dots == 3) {
        let message = "`..` stands for several elements only inside `[…]`; after `:` write `_`";
        return Err(
            input.error_across(start + dots, if dots == 2 { message } else { "expected `a..=b`" })
        );
    }
    Ok(Some(PatKind::Range(Code::take(input, start + dots + end)?)))
}

fn parenthesized(input: &Tokens, group: &Group) -> Result<Pat> {
    let span = group.span();
    let mut parts = input.within(group, |input| input.list(pattern))?;
    limits::TUPLE.check(parts.len(), span)?;
    let is_tuple = group
        .stream()
        .into_iter()
        .last()
        .is_some_and(|last| matches!(last, TokenTree::Punct(comma) if comma.as_char() == ','));
    match parts.len() {
        1 if !is_tuple => Ok(parts.remove(0)),
        0 | 1 => Err(Error::new(span, "a tuple pattern has 2 to 8 parts; `[]` is the empty list")),
        _ => Ok(Pat { span, kind: PatKind::Tuple(parts) }),
    }
}

/// Takes a `..` that is a whole item of a list.
pub fn eat_gap(input: &mut Tokens) -> Option<Span> {
    let alone = input.peek(2).is_none() || input.has_at(2, ",");
    if alone { input.eat("..") } else { None }
}

fn slice_item(input: &mut Tokens) -> Result<SliceItem> {
    if let Some(span) = eat_gap(input) {
        return Ok(SliceItem::Gap(span));
    }
    let inner = pattern(input)?;
    if input.eat("@").is_none() {
        return Ok(SliceItem::Element(inner));
    }
    match eat_gap(input) {
        Some(_) => Ok(SliceItem::Piece(inner)),
        None => Err(input.error("expected `..`; to bind and match one element, write `$x & p`")),
    }
}
