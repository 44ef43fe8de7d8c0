//! Subterms and rewriting visit each term once, and a search for parts does not start afresh for each.

use std::collections::VecDeque;

use egison::prelude::*;

use crate::growth::{Growth, assert_growth, letter, steps};

/// Asserts linear growth in each collection that can be changed. `$position` is the letter at `$i` of `$n`.
macro_rules! replaces {
    (|$i:ident, $n:ident| $position:expr; $matcher:expr, $clauses:tt == $count:expr) => {
        replaces!(@each [Vec<char>, VecDeque<char>, String] |$i, $n| $position; $matcher, $clauses == $count)
    };
    (@each [$($kind:ty),*] |$i:ident, $n:ident| $position:expr; $matcher:expr, $clauses:tt == $count:expr) => {$(
        assert_growth(concat!(stringify!($kind), stringify!($clauses)), Growth::Planned, &|size| {
            let $n = 4 * size;
            let items = || <$kind>::from_iter((0..$n).map(|$i| letter($position)));
            steps(&|| replace_all!(&mut items(), $matcher, $clauses) == $count)
        });
    )*};
}

#[test]
fn pairs_leave_a_bag_in_linear_time() {
    replaces!(|i, n| i % (n / 2); Multiset(Eql), { [$x, #x] => [] } == n / 2);
    replaces!(@each [Vec<char>] |i, n| i % 3; HashMultiset, { [$x, #x] => [] } == n / 2);
    // Elements that stay lie between the equal ones that are gone.
    replaces!(@each [Vec<char>] |i, n| i % 2 * i; Multiset(Eql), { [$x, #x] => [] } == n / 4);
    replaces!(@each [Vec<char>] |i, n| i / 2; Multiset(Eql), {
        loop (_ in 0..2) { 'a' : ... } then { [] } => [],
        [$x, #x, #x] | [$x, #x] => [],
    } == n / 2);
}

#[test]
fn a_recipe_is_not_checked_for_each_part() {
    assert_growth("a recipe", Growth::Linear, &|n| {
        let pack = || [vec!['s'; 40 * n], vec!['g'; 10 * n]].concat();
        steps(&|| {
            replace_all!(&mut pack(), Multiset(Eql), { ['s', 's', 's', 'g'] => [] }) == 10 * n
        })
    });
}

#[test]
fn what_fails_from_one_start_is_not_tried_from_the_next() {
    costs!(Planned on Slice, VecDeque, String, LinkedList, BTreeSet; |t, n| {
        find_all!(t, List(Eql), { [$x, .., #x] => () }).count() + n == n
    });
    costs!(Planned on Slice, String, Pulled; |t, n| {
        find_all!(t, List(Eql), {
            ['a'.., .., '!'] => (),
            loop (_ in 0.., times = 1.., longest) { 'a'.. : ... } then { ['!'] } => (),
            [_, _] => (),
        }).count() == n / 2
    });
}

#[derive(Subterms)]
struct Tree(usize, Vec<Tree>);

fn tree(nodes: usize) -> Tree {
    Tree(nodes, [(nodes - 1) / 2, nodes / 2].into_iter().filter(|it| *it > 0).map(tree).collect())
}

#[test]
fn each_subterm_is_visited_once() {
    assert_growth("**", Growth::Planned, &|n| steps(&|| count!(&tree(n), Eql, **_) == n));
    assert_growth("the first", Growth::Logarithmic, &|n| {
        steps(&|| is_match!(&tree(n), Eql, **Tree(1, _)))
    });
    assert_growth("rewrite", Growth::Planned, &|n| {
        steps(&|| rewrite(&mut tree(n), |it| (it.0 == 1).then(|| Tree(0, vec![]))) > n / 4)
    });
}
