use std::sync::Mutex;

use egison::prelude::*;
use indexmap::{IndexMap, IndexSet};
use smallvec::{SmallVec, smallvec};

type Small = SmallVec<[u8; 4]>;

#[test]
fn a_small_vec_is_a_slice() {
    let items: Small = smallvec![3, 1, 3];
    let tail: &[u8] = match_first(&items, List(Eql), mc!(3 : $tail => tail)).unwrap();
    assert_eq!(tail, [1, 3]);
    assert!(is_match!(&items, Multiset(Eql), $all @ [$a, #a, 1] if !all.spilled()));
    let (guarded, other) = (Mutex::new(items), Small::from_slice(&[1, 3, 3]));
    assert!(is_match!(&guarded.lock().unwrap(), Multiset(Eql), #other));
    assert!(!is_match!(&guarded.lock().unwrap(), List(Eql), #other));
}

#[test]
fn an_index_map_is_a_map_and_a_list() {
    let steps = IndexMap::from([("mix", 5), ("bake", 40), ("cool", 5)]);
    assert!(is_match!(&steps, Eql, [("cool", $t), ("mix", #t), _]));
    assert!(is_match!(&steps, Map(Mod(7)), [("bake", 5), ..]));
    let next = match_first(&steps, List(Eql), mc!([.., ("bake", _), ($next, _), ..] => *next));
    assert_eq!(next, Some("cool"));
}

#[test]
fn an_index_set_is_a_set() {
    let seen = IndexSet::from([3, 1, 2]);
    assert!(is_match!(&seen, Eql, [1, 2, 3]));
    assert!(!is_match!(&seen, List(Eql), [1, 2, 3]));
}

#[test]
fn they_nest() {
    let rows: Vec<Small> = vec![smallvec![1, 2], smallvec![4, 3]];
    assert!(is_match!(&rows, List(Multiset(Eql)), [#[2, 1], [3, 4]]));
    let groups = IndexMap::from([("g", vec![IndexSet::from([1, 2])])]);
    assert!(is_match!(&groups, Map(List(List(Eql))), [("g", [[1, 2]])]));
    assert!(!is_match!(&groups, Map(List(List(Eql))), [("g", [[2, 1]])]));
}

#[derive(Matcher)]
enum Term {
    Number(u8),
    Sum(#[matcher(Multiset(TermMatcher))] Box<SmallVec<[Box<Term>; 2]>>),
    Tagged(#[matcher(Multiset(Eql))] Small, #[matcher(Map(Mod(10)))] IndexMap<char, u8>),
}

#[test]
fn they_are_derived_fields() {
    let sum = Term::Sum(Box::new([1, 2].map(|n| Box::new(Term::Number(n))).into()));
    assert!(is_match!(&sum, TermMatcher, Term::Sum([Term::Number(2), Term::Number(1)])));
    let tagged =
        |tags: [u8; 2], n| Term::Tagged(Small::from_slice(&tags), IndexMap::from([('k', n)]));
    assert!(
        is_match!(&tagged([1, 2], 13), TermMatcher, Term::Tagged([2, 1] & #[2, 1], [('k', 3)]))
    );
    assert!(is_match!(&tagged([1, 2], 13), TermMatcher, #(tagged([2, 1], 3))));
    assert!(!is_match!(&tagged([1, 2], 13), TermMatcher, #(tagged([2, 1], 4))));
}
