//! Cases that every usual run has: shortcuts on targets whose size is not known, at the very start
//! of a search. Random patterns seldom reach them with a long, unread target.

use crate::language::{Case, Clause, Container, Expr, Kind, Pat, Shape, Variable};

/// Far above the seeds of random cases.
const FIRST_SEED: u64 = 1 << 32;

const TARGETS: [(Kind, Container); 6] = [
    (Kind::List, Container::Lazy),
    (Kind::SortedList, Container::Lazy),
    (Kind::Multiset, Container::Lazy),
    (Kind::List, Container::String),
    (Kind::SortedList, Container::String),
    (Kind::HashMultiset, Container::String),
];

pub fn seeds() -> impl Iterator<Item = u64> {
    (FIRST_SEED..).take(TARGETS.len())
}

/// `$x ++ #v : _` under `SortedList`, and otherwise `$x ++ [_]`.
pub fn case(seed: u64) -> Option<Case> {
    let (kind, container) = *TARGETS.get(usize::try_from(seed.checked_sub(FIRST_SEED)?).ok()?)?;
    let (element, value) = if container == Container::String {
        (Shape::Char, Expr::Letter(2))
    } else {
        (Shape::Eql, Expr::Int(3))
    };
    let right = if kind == Kind::SortedList {
        [Pat::Value(Expr::Noted(Box::new(value), false)), Pat::Wild]
    } else {
        [Pat::Wild, Pat::Nil]
    };
    let x = Variable { id: 1, depth: 0 };
    let pattern = Pat::Join(Box::new([Pat::Bind(x), Pat::Cons(Box::new(right))]));
    Some(Case {
        shape: Shape::Collection(kind, container, Box::new(element)),
        clauses: vec![Clause { pattern, guard: None, plain: vec![x], indexed: Vec::new() }],
        meetings: Vec::new(),
    })
}
