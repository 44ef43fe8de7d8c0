//! Patterns that resemble those of a plan, but on which the same shortcut would change the results.

use super::{bind, chain, guarded, int, longest, numbers, of, plain, repeated, x};
use crate::language::Pat::{Next, Nil, Wild};
use crate::language::{
    Case, Condition, Container, Driver, Expr, Kind, Owned, Pat, Shape, Stops, after_gap, and, cons,
    join, or,
};

pub fn cases() -> Vec<Case> {
    [gaps_read_again(), calls_in_guards(), computed(), demands(), empty_repetitions(), parts()]
        .into_iter()
        .flatten()
        .collect()
}

fn text(kind: Kind) -> Shape {
    of(kind, Container::String, Shape::Char)
}

fn letter(number: usize) -> Pat {
    Pat::Value(Expr::Letter(number))
}

fn weighs_odd(id: usize) -> Vec<Condition> {
    vec![Condition::IsOdd(Expr::Weight(x(id)))]
}

/// A gap that has failed from one start may match from a later one.
fn gaps_read_again() -> Vec<Case> {
    let named = after_gap(bind(1), and(bind(2), after_gap(letter(1), Wild)));
    let tested = join(Wild, and(after_gap(int(1), Wild), cons(int(2), bind(1))));
    vec![guarded(text(Kind::List), 2, named, weighs_odd(2)), plain(numbers(Kind::List), 1, tested)]
}

/// A call may fail now and hold later, though no pattern variable has changed.
fn calls_in_guards() -> Vec<Case> {
    let two = |guard| guarded(numbers(Kind::Multiset), 2, chain([bind(1), bind(2)], Wild), guard);
    let ascends = Condition::AtMost(Expr::Referent(x(1)), Expr::Referent(x(2)));
    vec![two(vec![ascends, Condition::IsSampled]), two(vec![Condition::IsWanted(x(2))])]
}

/// An owned set is unordered, and each call may give it another order.
fn computed() -> Vec<Case> {
    let from = |owned: Owned, inner: Pat| Pat::Computed(owned, Box::new(inner));
    let as_bag = Pat::As(Box::new(chain([bind(1), bind(2)], Wild)), Owned::Scattered.shape());
    let follows = Condition::Equal(Expr::Plus(x(1), 1, 0), Expr::Plus(x(2), 0, 0));
    let in_turn = and(
        from(Owned::Reversed, after_gap(bind(1), from(Owned::Spelled, cons(letter(1), bind(2))))),
        from(Owned::Distinct, cons(Pat::Value(Expr::Plus(x(1), 1, 0)), bind(3))),
    );
    vec![
        plain(numbers(Kind::List), 3, in_turn),
        guarded(numbers(Kind::Multiset), 2, from(Owned::Scattered, as_bag), vec![follows]),
    ]
}

/// The check of a whole bag must count what both sides of `++` take.
fn demands() -> Vec<Case> {
    let word = |letters: &[usize]| Pat::Value(Expr::Text(letters.into()));
    let two = Pat::Slice(vec![Some(int(1)), Some(bind(1))]);
    vec![
        plain(
            text(Kind::Multiset),
            1,
            join(word(&[0, 1]), join(word(&[0]), cons(letter(2), bind(1)))),
        ),
        plain(numbers(Kind::Multiset), 2, join(two, chain([int(1), Pat::Range(1, 2)], bind(2)))),
    ]
}

/// Repetitions that take nothing end where they give no result, and go on where they do.
fn empty_repetitions() -> Vec<Case> {
    let optional = |number: usize| or(cons(letter(number), Nil), Nil);
    let bracketed = join(optional(0), join(Next, optional(2)));
    let tree = |label: Pat, children: Pat| Pat::Tree(Box::new([label, children]));
    let down = or(Next, tree(Wild, after_gap(Next, Wild)));
    vec![
        plain(text(Kind::List), 1, repeated(Stops::Anywhere, bracketed, cons(letter(1), bind(1)))),
        plain(Shape::Tree, 1, longest(down, Wild, tree(int(1), bind(1)))),
        plain(Shape::Eql, 1, repeated(Stops::Anywhere, and(Wild, Next), bind(1))),
    ]
}

/// One search finds all the parts, and keeps its failures from each start to the next.
fn parts() -> Vec<Case> {
    let sentence = and(bind(2), join(bind(1), cons(letter(2), Nil)));
    let twins = cons(bind(1), after_gap(Pat::Value(Expr::Variable(x(1))), Nil));
    let run = longest(cons(Pat::Range(0, 1), Next), bind(1), Nil);
    let mut twins_or_run = plain(numbers(Kind::List), 1, twins);
    twins_or_run.clauses.extend(plain(numbers(Kind::List), 1, run).clauses);
    vec![
        Case { driver: Driver::FindAll, ..guarded(text(Kind::List), 2, sentence, weighs_odd(2)) },
        Case { driver: Driver::FindAll, ..twins_or_run },
        Case {
            driver: Driver::FindAllOwned,
            ..plain(text(Kind::List), 1, chain([letter(1), bind(1)], Nil))
        },
    ]
}
