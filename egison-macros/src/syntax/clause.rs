use proc_macro2::{Delimiter, TokenStream};
use syn::{Expr, Result};

use super::pattern::pattern;
use super::{Clause, Code, Tokens};

/// Clauses to the end of the input. A lone clause may lack its body.
pub fn clause_list(input: &mut Tokens) -> Result<Vec<Clause>> {
    let mut clauses = Vec::new();
    loop {
        let cfgs = std::iter::from_fn(|| cfg(input)).collect();
        let mut clause = Clause { cfgs, ..guarded_pattern(input)? };
        if input.has("->") {
            return Err(input.error_across(2, "a clause's arrow is `=>`"));
        }
        let is_lone = clauses.is_empty() && input.peek(usize::from(input.has(","))).is_none();
        if !is_lone {
            input.eat("=>").ok_or_else(|| input.expected("`=>` and the clause's result"))?;
            clause.body = Some(body(input)?);
        }
        clauses.push(clause);
        input.eat(",");
        if input.is_empty() {
            return Ok(clauses);
        }
    }
}

/// `p` or `p if guard`.
pub fn guarded_pattern(input: &mut Tokens) -> Result<Clause> {
    let pattern = pattern(input)?;
    let guard = input.eat("if").map(|_| Code::until(input, &[",", "=>", "->"])).transpose()?;
    Ok(Clause { cfgs: Vec::new(), pattern, guard, body: None })
}

fn cfg(input: &mut Tokens) -> Option<TokenStream> {
    let brackets = input.group_at(1, Delimiter::Bracket).filter(|_| input.has("#"))?;
    let mut attribute = Tokens::new(brackets.stream(), brackets.span());
    attribute.eat("cfg")?;
    let condition = attribute.eat_group(Delimiter::Parenthesis)?.stream();
    input.take(2);
    Some(condition)
}

fn body(input: &mut Tokens) -> Result<Code> {
    if let Some(length) = block_length(input) {
        return Code::take(input, length);
    }
    let body = Code::until(input, &[",", "=>"])?;
    if input.has("=>") {
        return Err(input.error_across(2, "a `,` is missing before this clause"));
    }
    Ok(body)
}

/// The length of a body that ends with a block, and so needs no comma.
fn block_length(input: &Tokens) -> Option<usize> {
    let continues = |at: usize| {
        let is_try = input.has_at(at, "?")
            && (input.peek(at + 1).is_none() || [",", "."].iter().any(|s| input.has_at(at + 1, s)));
        is_try || input.has_at(at, "else") || input.has_at(at, ".") && !input.has_at(at, "..")
    };
    let is_block = |length: usize| {
        use Expr::{Block, Const, ForLoop, If, Loop, Match, Unsafe, While};
        length == 1
            || matches!(
                syn::parse2(input.preview(length)),
                Ok(Block(_)
                    | Const(_)
                    | ForLoop(_)
                    | If(_)
                    | Loop(_)
                    | Match(_)
                    | Unsafe(_)
                    | While(_))
            )
    };
    (1..=input.position(0, &[",", "=>"]))
        .filter(|length| input.group_at(length - 1, Delimiter::Brace).is_some())
        .find(|length| !continues(*length) && is_block(*length))
}
