use egison::prelude::*;

type Arms<'s> = Vec<(&'s str, Expr<'s>)>;

#[derive(Subterms)]
struct Expr<'s>(Match<'s>);

#[derive(Subterms)]
struct Match<'s>(Arms<'s>);

fn main() {
}
