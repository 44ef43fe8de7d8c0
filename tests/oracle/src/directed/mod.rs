//! Cases that every usual run has. Random patterns seldom reach these shortcuts with a target that
//! tells a right one from a wrong one.

mod crossings;
mod plans;
mod pruning;

use crate::language::Pat::Wild;
use crate::language::{
    Case, Clause, Condition, Container, Driver, Expr, FirstTry, Kind, Loop, Pat, Shape, Stops,
    Variable, cons,
};

/// Far above the seeds of random cases.
const FIRST_SEED: u64 = 1 << 32;

pub fn seeds() -> impl Iterator<Item = u64> {
    (FIRST_SEED..).take(all().len())
}

pub fn case(seed: u64) -> Option<Case> {
    all().into_iter().nth(usize::try_from(seed.checked_sub(FIRST_SEED)?).ok()?)
}

fn all() -> Vec<Case> {
    [plans::cases(), pruning::cases(), crossings::cases()].into_iter().flatten().collect()
}

fn x(id: usize) -> Variable {
    Variable { id, depth: 0 }
}

fn bind(id: usize) -> Pat {
    Pat::Bind(x(id))
}

fn same(id: usize) -> Pat {
    Pat::Value(Expr::Variable(x(id)))
}

fn int(number: i32) -> Pat {
    Pat::Value(Expr::Int(number))
}

/// A variable plus a number, whose evaluations are counted.
fn noted(id: usize, plus: i32, can_be_kept: bool) -> Expr {
    Expr::Noted(Box::new(Expr::Plus(x(id), plus, 0)), can_be_kept)
}

fn pair(first: Pat, second: Pat) -> Pat {
    Pat::Tuple(vec![first, second])
}

fn chain<const N: usize>(heads: [Pat; N], rest: Pat) -> Pat {
    heads.into_iter().rfold(rest, |rest, head| cons(head, rest))
}

fn repeated(stops: Stops, repeat: Pat, end: Pat) -> Pat {
    Pat::Loop(Box::new(Loop {
        first: 0,
        stops,
        first_try: FirstTry::Shortest,
        count: Wild,
        repeat,
        end,
    }))
}

fn longest(repeat: Pat, count: Pat, end: Pat) -> Pat {
    let (stops, first_try) = (Stops::Anywhere, FirstTry::Longest);
    Pat::Loop(Box::new(Loop { first: 0, stops, first_try, count, repeat, end }))
}

fn of(kind: Kind, container: Container, element: Shape) -> Shape {
    Shape::Collection(kind, container, Box::new(element))
}

fn numbers(kind: Kind) -> Shape {
    of(kind, Container::Vec, Shape::Eql)
}

/// The pattern's variables are `1..=variables`.
fn guarded(shape: Shape, variables: usize, pattern: Pat, guard: Vec<Condition>) -> Case {
    let plain = (1..=variables).map(x).collect();
    Case {
        driver: Driver::Searches,
        shape,
        clauses: vec![Clause { pattern, guard, plain, indexed: Vec::new() }],
        is_under_eql: false,
        meetings: Vec::new(),
        examples: Vec::new(),
    }
}

fn plain(shape: Shape, variables: usize, pattern: Pat) -> Case {
    guarded(shape, variables, pattern, Vec::new())
}

/// For a pattern that binds the indexed variable 0.
fn with_indexed(mut case: Case) -> Case {
    case.clauses[0].indexed.push(0);
    case
}
