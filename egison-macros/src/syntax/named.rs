//! The operands that begin with an identifier or a keyword.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::{Error, Index, Member, Result};

use super::pattern::{binder, eat_gap, pattern};
use super::{Arguments, Code, Loop, Pat, PatKind, StructHead, Tokens, name_of};
use crate::limits;

pub fn operand(input: &mut Tokens) -> Result<PatKind> {
    if input.eat("let").is_some() {
        return input.nested(let_pattern);
    }
    if input.eat("loop").is_some() {
        return loop_pattern(input);
    }
    let length = input.path_length(0);
    let mut segments = (0..length).filter(|at| *at == 0 || *at >= 2 && input.has_at(at - 2, "::"));
    let last = segments.rfind(|at| input.ident_at(*at).is_some()).and_then(|at| input.ident_at(at));
    let last = last.cloned().ok_or_else(|| input.expected("a pattern"))?;
    let path = input.take(length);
    if input.eat("!").is_some() {
        let Some(group) = input.eat_group(Delimiter::Parenthesis) else {
            let help =
                format!("call a pattern function as `{last}!(…)`; a value needs a `#` before it");
            return Err(Error::new_spanned(path, help));
        };
        return Ok(PatKind::Call(path, input.within(&group, arguments)?));
    }
    if name_of(&last).starts_with(char::is_uppercase) {
        return struct_pattern(input, path, last);
    }
    if length > 1 {
        let help = "write `#` before a value; a constructor is one lower-case name";
        return Err(Error::new_spanned(path, help));
    }
    lower_case(input, last)
}

fn lower_case(input: &mut Tokens, name: Ident) -> Result<PatKind> {
    let error = |message: &str| Err(Error::new(name.span(), message));
    if syn::parse2::<Ident>(TokenTree::from(name.clone()).into()).is_err() {
        return error(&format!("expected a pattern, found the keyword `{name}`"));
    }
    if name == "seq"
        && let Some(group) = input.eat_group(Delimiter::Brace)
    {
        let stages = input.within(&group, |input| input.list(pattern))?;
        return if stages.is_empty() {
            error("`seq` needs a stage")
        } else {
            Ok(PatKind::Seq(stages))
        };
    }
    let Some(group) = input.eat_group(Delimiter::Parenthesis) else {
        return error(&format!("write `${name}` to bind or `#{name}` to compare"));
    };
    let Arguments { plain, mut patterns } = input.within(&group, arguments)?;
    match (name.to_string().as_str(), plain.len(), patterns.len()) {
        ("later", 0, 1) => Ok(PatKind::Later(Box::new(patterns.remove(0)))),
        ("later", ..) => error("`later` takes one pattern"),
        ("forall", 0, 2) => Ok(PatKind::Forall(Box::new([patterns.remove(0), patterns.remove(0)]))),
        ("forall", ..) => error("`forall` takes two patterns"),
        _ => {
            limits::TUPLE.check(patterns.len(), group.span())?;
            Ok(PatKind::Constructor(name, Arguments { plain, patterns }))
        }
    }
}

fn arguments(input: &mut Tokens) -> Result<Arguments> {
    let mut plain = Vec::new();
    if input.peek(input.position(0, &[";"])).is_some() {
        while input.eat(";").is_none() {
            plain.push(Code::until(input, &[",", ";"])?);
            input.eat(",");
        }
    }
    Ok(Arguments { plain, patterns: input.list(pattern)? })
}

fn struct_pattern(input: &mut Tokens, path: TokenStream, last_segment: Ident) -> Result<PatKind> {
    let group =
        input.eat_group(Delimiter::Parenthesis).or_else(|| input.eat_group(Delimiter::Brace));
    let brackets = group.as_ref().map(|group| (group.delimiter(), group.span()));
    let mut head = StructHead {
        path,
        last_segment,
        members: Vec::new(),
        ends: Vec::new(),
        brackets,
        open: false,
    };
    let mut fields = Vec::new();
    if let Some(group) = group {
        let parenthesized = group.delimiter() == Delimiter::Parenthesis;
        let mut field = |input: &mut Tokens| {
            if head.open {
                return Err(
                    input.error("`..` must come last; write `_` for each field before this")
                );
            }
            head.open = eat_gap(input).is_some();
            if !head.open {
                let last =
                    input.peek(input.position(1, &[","]) - 1).map_or(input.span(), TokenTree::span);
                let (member, field) = member(input, parenthesized.then_some(fields.len()))?;
                head.members.push(member);
                head.ends.push(last);
                fields.push(field);
            }
            Ok(())
        };
        input.within(&group, |input| input.list(&mut field))?;
    }
    Ok(PatKind::Struct(head, fields))
}

fn member(input: &mut Tokens, position: Option<usize>) -> Result<(Member, Pat)> {
    let alone = |length: usize| input.peek(length).is_none() || input.has_at(length, ",");
    let member = match (position, input.ident_at(1)) {
        (Some(position), _) => {
            Member::Unnamed(Index { index: position as u32, span: input.span() })
        }
        (_, Some(name)) if (input.has("$") || input.has("#")) && alone(2) => {
            Member::Named(name.clone())
        }
        // Here a bare name can only bind, and rustc suggests one for a missing field.
        _ if alone(1) => {
            let binder = binder(input, "a field's name")?;
            return Ok((
                Member::Named(binder.name.clone()),
                Pat::new(binder.name.span(), PatKind::Bind(binder)),
            ));
        }
        _ => {
            let member =
                syn::parse2(input.preview(1)).map_err(|_| input.expected("a field's name"))?;
            input.take(1);
            input.expect(":").map(|_| member)?
        }
    };
    Ok((member, pattern(input)?))
}

fn let_pattern(input: &mut Tokens) -> Result<PatKind> {
    let binder = binder(input, "a name after `let`, without `$`")?;
    input.expect("=")?;
    let value = Code::until(input, &["in"])?;
    input.expect("in")?;
    Ok(PatKind::Let(binder, value, Box::new(pattern(input)?)))
}

fn loop_pattern(input: &mut Tokens) -> Result<PatKind> {
    let header = input.expect_group(Delimiter::Parenthesis, "`(i in range)` after `loop`")?;
    let repeat = input.expect_group(Delimiter::Brace, "the repeated pattern in `{ … }`")?;
    input.eat("then").ok_or_else(|| input.expected("`then { … }`, the pattern after the loop"))?;
    let end = input.expect_group(Delimiter::Brace, "the end pattern in `{ … }`")?;
    input.within(&header, |input| loop_parts(input, &repeat, &end))
}

fn loop_parts(input: &mut Tokens, repeat: &Group, end: &Group) -> Result<PatKind> {
    let index = match input.eat("_") {
        Some(_) => None,
        None => Some(input.expect_name("the loop's index, a name without `$`, or `_`")?),
    };
    input.expect("in")?;
    let range = Code::until(input, &[","])?;
    let (mut times, mut count): (Option<Code>, Option<Pat>) = (None, None);
    let mut is_longest = false;
    while input.eat(",").is_some() && !input.is_empty() {
        if times.is_none() && input.eat("times").is_some() {
            input.expect("=")?;
            times = Some(Code::until(input, &[","])?);
        } else if count.is_none() && input.eat("count").is_some() {
            input.expect("=")?;
            count = Some(pattern(input)?);
        } else if !is_longest && input.eat("longest").is_some() {
            is_longest = true;
        } else {
            return Err(input
                .expected("`times = counts`, `count = pattern` or `longest`, each at most once"));
        }
    }
    let (repeat, end) = (input.within(repeat, pattern)?, input.within(end, pattern)?);
    Ok(PatKind::Loop(Box::new(Loop { index, range, times, count, is_longest, repeat, end })))
}
