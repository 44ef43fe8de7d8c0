//! An algebraic simplifier. Sums and products are multisets, so each rule is one pattern, whatever
//! the order of the terms.

use std::fmt;

use egison::prelude::*;

#[derive(Clone, Matcher, Subterms)]
enum Expr {
    Num(i64),
    Var(char),
    Neg(Box<Expr>),
    Sum(#[matcher(Multiset(ExprMatcher))] Vec<Expr>),
    Product(#[matcher(Multiset(ExprMatcher))] Vec<Expr>),
}

use Expr::{Neg, Num, Product, Sum, Var};

fn with<'a>(first: Expr, rest: impl IntoIterator<Item = &'a Expr>) -> Vec<Expr> {
    [first].into_iter().chain(rest.into_iter().cloned()).collect()
}

/// The first rule that applies to the whole expression.
fn first_rule(expr: &Expr) -> Option<Expr> {
    match_first(
        expr,
        ExprMatcher,
        mc!(
            Sum([]) | Product(Num(0) : _) => Num(0),
            Product([]) => Num(1),
            Sum([$x]) | Product([$x]) => x.clone(),
            Neg(Neg($x)) => Expr::clone(x),
            Sum(Num(0) : $rest) => Sum(rest.to_vec()),
            Product(Num(1) : $rest) => Product(rest.to_vec()),
            Sum(Num($a) : Num($b) : $rest) => Sum(with(Num(a + b), rest)),
            Product(Num($a) : Num($b) : $rest) => Product(with(Num(a * b), rest)),
            // Cancel x and -x.
            Sum($x : Neg(#x) : $rest) => Sum(rest.to_vec()),
            // Collect like terms.
            Sum($x : #x : $rest) => Sum(with(Product(vec![Num(2), x.clone()]), rest)),
            Sum($x : Product([Num($n), #x]) : $rest) => Sum(with(Product(vec![Num(n + 1), x.clone()]), rest)),
            // Factor out a common term.
            Sum(Product($x : $left) : Product(#x : $right) : $rest) => {
                let cofactors = Sum(vec![Product(left.to_vec()), Product(right.to_vec())]);
                Sum(with(Product(vec![cofactors, x.clone()]), rest))
            }
        ),
    )
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join = |parts: &[Expr], sign: &str| {
            Vec::from_iter(parts.iter().map(Expr::to_string)).join(sign)
        };
        match self {
            Num(n) => write!(f, "{n}"),
            Var(name) => write!(f, "{name}"),
            Neg(inner) => write!(f, "-{inner}"),
            Sum(terms) => write!(f, "({})", join(terms, " + ")),
            Product(factors) => write!(f, "{}", join(factors, "*")),
        }
    }
}

fn main() {
    let times = |a: Expr, b: Expr| Product(vec![a, b]);
    for mut expr in [
        Sum(vec![times(Var('x'), Var('y')), Num(3), Neg(Box::new(times(Var('y'), Var('x'))))]),
        Sum(vec![Var('x'), times(Num(2), Var('x')), Var('y'), times(Var('x'), Num(4))]),
        Sum(vec![times(Var('a'), Var('x')), Num(1), times(Var('x'), Var('b'))]),
    ] {
        print!("{expr} = ");
        rewrite(&mut expr, first_rule);
        println!("{expr}");
    }
}
