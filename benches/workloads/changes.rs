//! Subterms, rewriting and replacing, against recursive functions and a pass by hand.

use egison::prelude::*;
use fastrand::Rng;

use super::peephole::{self, Op};
use super::{MILLION, Workload, leak};

#[derive(Clone, Subterms)]
enum Expr {
    Num(u64),
    Var(u64),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Call(Vec<Expr>),
}

use Expr::{Add, Call, Neg, Num, Var};

fn term(nodes: usize, rng: &mut Rng) -> Expr {
    match (nodes - 1, rng.u8(..4)) {
        (0, 0 | 1) => Num(rng.u64(..3)),
        (0, _) => Var(rng.u64(..1000)),
        (below @ 1, _) | (below, 0) => Neg(term(below, rng).into()),
        (below @ 3.., 1) => {
            Call([below / 3, below / 3, below - below / 3 * 2].map(|it| term(it, rng)).into())
        }
        (below, _) => {
            let left = rng.usize(1..below);
            Add(term(left, rng).into(), term(below - left, rng).into())
        }
    }
}

fn sum_variables(expr: &Expr) -> u64 {
    match expr {
        Num(_) => 0,
        Var(name) => *name,
        Neg(inner) => sum_variables(inner),
        Add(left, right) => sum_variables(left) + sum_variables(right),
        Call(arguments) => arguments.iter().map(sum_variables).sum(),
    }
}

fn rules(expr: &Expr) -> Option<Expr> {
    match_first(
        expr,
        Eql,
        mc!(
            Add(Num($a), Num($b)) => Num(a + b),
            Neg(Num(0)) => Num(0),
            Neg(Neg($x @ (Num(_) | Var(_)))) | Add($x @ Var(_), Num(0)) => Expr::clone(x),
        ),
    )
}

fn rewrite_by_hand(expr: &mut Expr) -> usize {
    let mut count = 0;
    loop {
        count += match expr {
            Num(_) | Var(_) => 0,
            Neg(inner) => rewrite_by_hand(inner),
            Add(left, right) => rewrite_by_hand(left) + rewrite_by_hand(right),
            Call(arguments) => arguments.iter_mut().map(rewrite_by_hand).sum(),
        };
        let Some(next) = rules(expr) else { return count };
        (*expr, count) = (next, count + 1);
    }
}

fn pass_by_hand(program: &mut Vec<Op>) -> usize {
    use Op::{Add, Dup, Load, Mul, Neg, Pop, Push, Store, Swap};
    let (mut shorter, mut count, mut rest) = (Vec::with_capacity(program.len()), 0, &program[..]);
    loop {
        let mut put = |items: &[Op]| (shorter.extend_from_slice(items), count += 1).0;
        rest = match rest {
            [Push(a), Push(b), Add, rest @ ..] => (put(&[Push(a.wrapping_add(*b))]), rest).1,
            [Push(a), Push(b), Mul, rest @ ..] => (put(&[Push(a.wrapping_mul(*b))]), rest).1,
            [Push(0), Add, rest @ ..]
            | [Push(1), Mul, rest @ ..]
            | [Neg, Neg, rest @ ..]
            | [Swap, Swap, rest @ ..]
            | [Push(_) | Load(_) | Dup, Pop, rest @ ..] => (put(&[]), rest).1,
            [Load(x), Store(y), rest @ ..] if x == y => (put(&[]), rest).1,
            [Store(x), Load(y), rest @ ..] if x == y => (put(&[Dup, Store(*x)]), rest).1,
            [Swap, op @ (Add | Mul), rest @ ..] => (put(&[*op]), rest).1,
            [op, rest @ ..] => (shorter.push(*op), rest).1,
            [] => break,
        };
    }
    *program = shorter;
    count
}

fn instruction(rng: &mut Rng) -> Op {
    let [push, load, store] =
        [Op::Push(rng.i64(-1..3)), Op::Load(rng.u8(..2)), Op::Store(rng.u8(..2))];
    [push, push, push, load, store, Op::Dup, Op::Swap, Op::Pop, Op::Neg, Op::Add, Op::Mul]
        [rng.usize(..11)]
}

fn digest(program: &[Op]) -> u64 {
    let number = |op: &Op| match op {
        Op::Push(n) => *n as u64,
        Op::Load(x) | Op::Store(x) => 100 + u64::from(*x),
        _ => 200,
    };
    program.iter().fold(0, |digest, op| digest.wrapping_mul(31).wrapping_add(number(op)))
}

pub fn all() -> Vec<Workload> {
    let rng = &mut Rng::with_seed(12);
    let expr: &Expr = Box::leak(Box::new(term(MILLION, rng)));
    let program = leak((0..MILLION).map(|_| instruction(rng)));
    vec![
        Workload::new(
            "**, a million nodes",
            expr,
            |expr| match_all(expr, Eql, mc!(**Var($name) => *name)).sum(),
            sum_variables,
        ),
        Workload::changing(
            "rewrite",
            expr,
            [|expr| rewrite(expr, rules), rewrite_by_hand],
            sum_variables,
        ),
        Workload::changing("replace_all!", program, [peephole::one_pass, pass_by_hand], |it| {
            digest(it)
        }),
    ]
}
