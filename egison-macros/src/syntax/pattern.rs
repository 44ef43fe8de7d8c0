//! Operators, by precedence, and the operands that begin with a sign or a bracket.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::{Error, Result};

use super::range::literal_or_range;
use super::{Binder, Code, Pat, PatKind, SliceItem, Tokens, named};
use crate::limits;

/// A pattern that must fill `tokens`.
pub fn whole_pattern(tokens: TokenStream, span: Span) -> Result<Pat> {
    let mut input = Tokens::new(tokens, span);
    let parsed = pattern(&mut input)?;
    input.finish().map(|()| parsed)
}

pub fn pattern(input: &mut Tokens) -> Result<Pat> {
    if !input.has("||") {
        input.eat("|");
    }
    let mark = input.mark();
    let left = separated(input, "|", PatKind::Or, |input| {
        separated(input, "&", PatKind::And, collection_chain)
    })?;
    let whole = rematched(input, left)?;
    Ok(Pat { written: input.since(mark), ..whole })
}

fn rematched(input: &mut Tokens, left: Pat) -> Result<Pat> {
    if input.eat("as").is_none() {
        return Ok(left);
    }
    let matcher = Code::tight(input, "a matcher after `as`")?;
    if [":", "++", "&", "|"].iter().any(|operator| input.has(operator)) {
        return Err(input.error("`as` binds loosest: put `p as matcher` in parentheses"));
    }
    input.nested(|input| rematched(input, under(left, matcher)))
}

/// `?f -> p` has no use for a matcher, so one that follows it is `p`'s.
fn under(pattern: Pat, matcher: Code) -> Pat {
    match pattern.kind {
        PatKind::Applied(function, inner) => {
            Pat { kind: PatKind::Applied(function, Box::new(under(*inner, matcher))), ..pattern }
        }
        _ => Pat::new(matcher.span, PatKind::As(Box::new(pattern), matcher)),
    }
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
    Ok(Pat::new(span, kind(operands)))
}

type Infix = fn(Box<Pat>, Box<Pat>) -> PatKind;

fn collection_chain(input: &mut Tokens) -> Result<Pat> {
    let mut lefts: Vec<(Pat, usize, Span, Infix)> = Vec::new();
    loop {
        let (mark, left) = (input.mark(), operand(input)?);
        let span = input.span();
        limits::PARTS.check(2 * lefts.len(), span)?;
        if input.has("::") {
            return Err(input.error_across(2, "cons is a single colon: write `p : q`"));
        } else if input.eat(":").is_some() {
            lefts.push((left, mark, span, PatKind::Cons));
        } else if input.eat("++").is_some() {
            lefts.push((left, mark, span, PatKind::Concat));
        } else if ["+", "*", "/", "%", "-"].iter().any(|sign| input.has(sign)) && !input.has("->") {
            return Err(input.error("a computed value needs parentheses, as in `#(x + 1)`"));
        } else {
            return Ok(lefts.into_iter().rfold(left, |right, (left, mark, span, kind)| Pat {
                span,
                written: input.since(mark),
                kind: kind(Box::new(left), Box::new(right)),
            }));
        }
    }
}

fn operand(input: &mut Tokens) -> Result<Pat> {
    let (mut span, mark) = (input.span(), input.mark());
    let kind = if input.eat("!").is_some() {
        PatKind::Not(Box::new(input.nested(operand)?))
    } else if input.eat("*").is_some() {
        let help =
            "write `**p` to find `p` at any depth; a pattern sees through pointers by itself";
        input.eat("*").ok_or_else(|| Error::new(span, help))?;
        PatKind::Anywhere(Box::new(input.nested(operand)?))
    } else if input.eat("_").is_some() {
        PatKind::Wild
    } else if input.eat("...").is_some() {
        PatKind::Next
    } else if input.eat("@").is_some() {
        PatKind::Aside
    } else if input.eat("$").is_some() {
        span = input.span();
        variable(input)?
    } else if input.eat("~").is_some() {
        span = input.span();
        PatKind::Parameter(input.expect_name("a parameter's name after `~`")?)
    } else if let Some(kind) = literal_or_range(input)? {
        kind
    } else if input.eat("#").is_some() {
        span = input.span();
        PatKind::Value(Code::tight(input, "a value after `#`, such as `#x` or `#(x + 1)`")?)
    } else if input.eat("?").is_some() {
        span = input.span();
        let function = Code::tight(input, "a function or `(|x| …)` after `?`")?;
        match input.eat("->") {
            Some(_) => PatKind::Applied(function, Box::new(input.nested(operand)?)),
            None => PatKind::Predicate(function),
        }
    } else if let Some(group) = input.eat_group(Delimiter::Parenthesis) {
        let inner = parenthesized(input, &group)?;
        let is_tuple = matches!(inner.kind, PatKind::Tuple(_) | PatKind::OpenTuple(..));
        return Ok(if is_tuple { Pat { written: input.since(mark), ..inner } } else { inner });
    } else if let Some(group) = input.eat_group(Delimiter::Bracket) {
        PatKind::Slice(input.within(&group, |input| input.list(slice_item))?)
    } else if let Some(group) = input.group_at(0, Delimiter::None).cloned() {
        return fragment(input, &group);
    } else if input.path_length(0) > 0 {
        named::operand(input)?
    } else {
        return Err(input.expected("a pattern"));
    };
    Ok(Pat { span, kind, written: input.since(mark) })
}

/// `$x` or `$x @ p`, after the `$`. An `@ ..` is left to the enclosing slice pattern.
fn variable(input: &mut Tokens) -> Result<PatKind> {
    let span = input.span();
    let kind = PatKind::Bind(binder(input, "a variable's name after `$`")?);
    if is_gap(input, 1) || input.eat("@").is_none() {
        return Ok(kind);
    }
    Ok(PatKind::And(vec![Pat::new(span, kind), input.nested(operand)?]))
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

fn parenthesized(input: &Tokens, group: &Group) -> Result<Pat> {
    let (span, mut parts, mut gap) = (group.span(), Vec::new(), None);
    let mut item = |input: &mut Tokens| {
        match eat_gap(input) {
            Some(second) if gap.is_some() => {
                return Err(Error::new(second, "a tuple has at most one `..`"));
            }
            Some(_) => gap = Some(parts.len()),
            None => parts.push(pattern(input)?),
        }
        Ok(())
    };
    input.within(group, |input| input.list(&mut item))?;
    limits::TUPLE.check(parts.len(), span)?;
    let has_comma = group
        .stream()
        .into_iter()
        .last()
        .is_some_and(|last| matches!(last, TokenTree::Punct(comma) if comma.as_char() == ','));
    match (parts.len(), gap) {
        (_, Some(gap)) => Ok(Pat::new(span, PatKind::OpenTuple(parts, gap))),
        (1, _) if !has_comma => Ok(parts.remove(0)),
        _ => Ok(Pat::new(span, PatKind::Tuple(parts))),
    }
}

/// Whether a `..` at `at` ends an item of a list.
fn is_gap(input: &Tokens, at: usize) -> bool {
    input.has_at(at, "..") && (input.peek(at + 2).is_none() || input.has_at(at + 2, ","))
}

/// Takes a `..` that is a whole item of a list.
pub fn eat_gap(input: &mut Tokens) -> Option<Span> {
    if is_gap(input, 0) { input.eat("..") } else { None }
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
        None => Err(input.error("expected `..`; to bind and match one element, write `$x @ p`")),
    }
}
