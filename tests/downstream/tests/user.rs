//! A crate that reaches `egison` only through the library.

use egison_downstream::reexported::prelude::*;
use egison_downstream::{cards, hypotenuses, lists::pair, longest_run, prune, CardMatcher, Tree};

#[test]
fn the_library_works_without_std() {
    assert_eq!(hypotenuses(2), [25, 100]);
    let mut tree = Tree(0, vec![Tree(1, vec![Tree(0, vec![])]), Tree(2, vec![])]);
    assert_eq!((prune(&mut tree), tree.1[0].0), (1, 2));
    assert_eq!(longest_run(&[5, 1, 3, 2, 7]), Some(3));
}

#[test]
fn pattern_functions_cross_crates() {
    let hand =
        [('s', 1), ('h', 2), ('d', 14)].map(|(suit, rank)| egison_downstream::Card(suit, rank));
    assert_eq!(
        match_first(&hand, Multiset(CardMatcher), mc!(cards::pair!($n, [_]) => *n)),
        Some(1)
    );
    assert!(is_match!("aab", List(Eql), pair!(['b'])));
}

#[test]
fn the_macros_work_through_a_reexport() {
    #[derive(Debug, Matcher)]
    #[matcher(crate = egison_downstream::reexported)]
    struct Word(#[matcher(List(Eql))] String);
    let word = Word("noon".into());
    view!(&word, WordMatcher, Word($first : _ ++ [#first]), else { panic!() });
    assert_match!(&word, WordMatcher, Word($text) & Word(#(text.to_uppercase().to_lowercase().as_str())));
    assert_eq!(match_as!(&first, Eql, { 'n' => 1, _ => 0 }), 1);
    let hlist_pat![bound] = match_first(&1, Eql, mc!($x)).unwrap();
    assert_eq!(bound, &1);
}
