//! Each plan by itself.

use super::{
    bind, chain, guarded, int, longest, noted, numbers, of, pair, plain, repeated, same,
    with_indexed, x,
};
use crate::language::Pat::{Next, Nil, Wild};
use crate::language::{
    Case, Condition, Container, Expr, Kind, Pat, Shape, Stops, and, cons, join, lacking, or,
};

pub fn cases() -> Vec<Case> {
    [
        unknown_sizes(),
        indices(),
        jumps(),
        states(),
        bags_and_bytes(),
        routes(),
        depths(),
        straight(),
        postponed(),
        stacked(),
        unrolled(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// Shortcuts at the very start of a search, on a long and unread target.
fn unknown_sizes() -> Vec<Case> {
    let last = || join(bind(1), cons(Wild, Nil));
    let sought =
        |value: Expr| join(bind(1), cons(Pat::Value(Expr::Noted(Box::new(value), false)), Wild));
    let [lazy, text] = [(Container::Lazy, Shape::Eql), (Container::String, Shape::Char)]
        .map(|(container, element)| move |kind: Kind| of(kind, container, element.clone()));
    vec![
        plain(lazy(Kind::List), 1, last()),
        plain(lazy(Kind::SortedList), 1, sought(Expr::Int(3))),
        plain(lazy(Kind::Multiset), 1, last()),
        plain(text(Kind::List), 1, last()),
        plain(text(Kind::SortedList), 1, sought(Expr::Letter(2))),
        plain(text(Kind::HashMultiset), 1, last()),
    ]
}

fn indices() -> Vec<Case> {
    let pairs = || Shape::Pair(Box::new([Shape::Eql, Shape::Eql]));
    let computed = |id: usize, can_be_kept: bool| Pat::Value(noted(id, 1, can_be_kept));
    let first = || pair(bind(1), bind(2));
    let earlier = join(Wild, cons(and(Wild, same(1)), bind(2)));
    let repeats = join(Pat::Later(Box::new(earlier)), cons(bind(1), lacking(and(Wild, same(1)))));
    let equal = Condition::Equal(noted(1, 1, true), Expr::Referent(x(2)));
    vec![
        plain(
            of(Kind::Multiset, Container::Vec, pairs()),
            3,
            chain([first(), pair(computed(2, false), computed(1, true))], bind(3)),
        ),
        plain(
            of(Kind::Map, Container::HashMap, pairs()),
            4,
            chain([first(), pair(bind(3), same(2))], bind(4)),
        ),
        plain(of(Kind::List, Container::String, Shape::Char), 2, repeats),
        plain(
            of(Kind::List, Container::VecDeque, Shape::Eql),
            2,
            join(Wild, cons(bind(1), join(bind(2), cons(computed(1, false), Wild)))),
        ),
        guarded(numbers(Kind::Set), 2, chain([bind(1), bind(2)], Wild), vec![equal]),
    ]
}

fn jumps() -> Vec<Case> {
    let [a, b, c] = [1, 2, 3].map(|id| move || Expr::Referent(x(id)));
    let guard = vec![
        Condition::AtMost(a(), noted(2, -1, true)),
        Condition::AtMost(Expr::Int(1), a()),
        Condition::AtMost(b(), c()),
    ];
    let without_successor = Pat::Not(Box::new(cons(Pat::Value(noted(1, 1, true)), Wild)));
    let picks = and(
        chain([bind(1), bind(2)], Wild),
        and(without_successor, cons(and(Wild, same(2)), cons(bind(3), Wild))),
    );
    vec![
        guarded(numbers(Kind::Multiset), 3, chain([bind(1), bind(2), bind(3)], Wild), guard),
        plain(numbers(Kind::Multiset), 3, picks),
        plain(numbers(Kind::List), 1, join(lacking(int(0)), cons(bind(1), Wild))),
        plain(
            numbers(Kind::List),
            3,
            join(Wild, cons(bind(1), join(and(bind(2), lacking(same(1))), cons(int(1), bind(3))))),
        ),
    ]
}

fn states() -> Vec<Case> {
    let steps = or(cons(Pat::Range(0, 2), Next), chain([Wild, Pat::Range(1, 3)], Next));
    let gaps = join(
        Wild,
        cons(
            bind(1),
            join(
                Wild,
                cons(
                    Pat::Range(0, 1),
                    join(bind(2), cons(Pat::Below(Expr::Plus(x(1), 0, 0)), Wild)),
                ),
            ),
        ),
    );
    let any_steps = or(cons(Wild, Next), chain([Wild, Wild], Next));
    let below = [3, 2, 3, 2].map(|limit| Pat::Below(Expr::Int(limit)));
    vec![
        plain(numbers(Kind::List), 1, repeated(Stops::After(4), any_steps, cons(int(0), bind(1)))),
        plain(numbers(Kind::List), 0, repeated(Stops::Anywhere, steps, cons(int(0), Nil))),
        plain(numbers(Kind::List), 2, gaps),
        plain(
            numbers(Kind::List),
            0,
            join(
                or(
                    join(Wild, cons(Wild, join(Wild, cons(Wild, Wild)))),
                    join(Wild, Pat::Value(Expr::Array(Vec::new()))),
                ),
                Pat::Slice(vec![None, Some(int(0)), None, Some(int(0)), None]),
            ),
        ),
        plain(numbers(Kind::Multiset), 0, chain(below, cons(Pat::Range(1, 2), Wild))),
        plain(
            numbers(Kind::List),
            1,
            repeated(
                Stops::Anywhere,
                or(cons(Wild, Next), Next),
                and(bind(1), or(Nil, cons(Wild, Nil))),
            ),
        ),
    ]
}

fn bags_and_bytes() -> Vec<Case> {
    let array = || Pat::Value(Expr::Array([1, 0, 1].map(Expr::Int).into()));
    let dealt = repeated(
        Stops::Times(vec![1, 3]),
        cons(Pat::Range(0, 1), Next),
        chain([Pat::Range(1, 2), or(int(0), int(3))], Nil),
    );
    let halves = join(bind(1), and(same(1), bind(2)));
    let [infix, byte] =
        [Expr::Bytes(vec![1, 1]), Expr::Noted(Box::new(Expr::Byte(2)), false)].map(Pat::Value);
    vec![
        plain(numbers(Kind::Multiset), 2, join(and(array(), bind(1)), bind(2))),
        plain(numbers(Kind::Set), 1, join(and(array(), bind(1)), Wild)),
        plain(numbers(Kind::Multiset), 0, dealt),
        plain(
            numbers(Kind::Multiset),
            2,
            or(halves.clone(), Pat::As(Box::new(halves), numbers(Kind::Set))),
        ),
        plain(
            of(Kind::List, Container::Vec, Shape::Byte),
            2,
            join(bind(1), join(infix, join(bind(2), cons(byte, Wild)))),
        ),
    ]
}

/// One search meets several collections that it must list first, and indexes them in turn.
fn routes() -> Vec<Case> {
    let listed = |kind: Kind| of(kind, Container::LinkedList, Shape::Eql);
    let nested = |kind: Kind| of(kind, Container::Wrapped, listed(kind));
    let twins =
        cons(cons(bind(1), Wild), cons(chain([bind(2), and(Wild, same(1))], bind(3)), Wild));
    let successor =
        pair(cons(bind(1), Wild), join(bind(2), cons(Pat::Value(noted(1, 1, true)), Wild)));
    let in_any_row = join(Wild, cons(join(Wild, cons(bind(1), lacking(same(1)))), Wild));
    vec![
        plain(nested(Kind::Multiset), 3, twins),
        plain(Shape::Pair(Box::new([listed(Kind::Set), listed(Kind::List)])), 2, successor),
        Case { is_under_eql: true, ..plain(nested(Kind::List), 1, in_any_row) },
    ]
}

/// Subterms, and loops that go as far as they can.
fn depths() -> Vec<Case> {
    let tree =
        |label: Pat, children: Pat| Pat::Subterm(Box::new(Pat::Tree(Box::new([label, children]))));
    let child = |pattern: Pat| join(Wild, cons(pattern, Wild));
    let repeated_below =
        tree(bind(1), child(and(tree(same(1), bind(2)), Pat::Not(Box::new(tree(int(2), Wild))))));
    let steps = or(cons(Pat::Range(0, 2), Next), chain([Wild, Pat::Range(1, 3)], Next));
    vec![
        plain(Shape::Tree, 2, repeated_below),
        plain(Shape::Tree, 2, longest(tree(Pat::Range(0, 1), child(Next)), bind(1), bind(2))),
        plain(numbers(Kind::List), 1, join(Wild, longest(steps, Wild, cons(int(0), bind(1))))),
    ]
}

/// Clauses that begin alike, and that `match_as!` matches without a tree.
fn straight() -> Vec<Case> {
    let clause = |variables: usize, pattern: Pat| plain(Shape::Eql, variables, pattern).clauses;
    let clauses = [
        clause(1, chain([bind(1), Pat::Value(noted(1, 1, false))], Nil)),
        clause(2, chain([bind(1), Wild, same(1)], bind(2))),
        clause(1, chain([or(int(0), int(1)), bind(1)], Pat::Not(Box::new(cons(int(2), Wild))))),
        clause(1, or(chain([int(2), bind(1)], Wild), chain([bind(1), int(3)], Wild))),
    ];
    vec![Case {
        clauses: clauses.into_iter().flatten().collect(),
        ..plain(numbers(Kind::List), 0, Wild)
    }]
}

/// Tests that run before the `$x[i]` to their left is bound, and one that needs it bound.
fn postponed() -> Vec<Case> {
    let tests =
        and(Pat::Below(Expr::AfterFirst(0)), and(Pat::Range(0, 2), Pat::Below(Expr::Total(0))));
    let first = and(Pat::BindAt(0), Pat::Below(Expr::AfterFirst(0)));
    let repeat = or(cons(first, Next), chain([and(Pat::BindAt(0), tests), Wild], Next));
    vec![with_indexed(plain(numbers(Kind::Multiset), 0, repeated(Stops::After(2), repeat, Wild)))]
}

/// Tests on both sides of an `$x[i]` that read a stack: in a bag, and in a loop that starts again and again.
fn stacked() -> Vec<Case> {
    let [previous, first] = [Expr::AfterPrevious(0), Expr::AfterFirst(0)].map(Pat::Below);
    let element = and(previous, and(Pat::BindAt(0), first));
    let taking = |repeat: Pat| repeated(Stops::After(3), repeat, Wild);
    let cases = [
        plain(numbers(Kind::Multiset), 0, taking(cons(element.clone(), Next))),
        plain(numbers(Kind::List), 0, join(Wild, taking(join(Wild, cons(element, Next))))),
    ];
    cases.map(with_indexed).into()
}

/// A closed pattern with a copy for each first element.
fn unrolled() -> Vec<Case> {
    let third = Pat::Below(Expr::Plus(x(2), 2, 0));
    vec![plain(
        numbers(Kind::Multiset),
        2,
        chain([bind(1), and(bind(2), Pat::Below(Expr::Plus(x(1), 3, 0))), third], Nil),
    )]
}
