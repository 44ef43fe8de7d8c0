//! One pattern over every target.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

use egison::prelude::*;

use crate::modes::show;

fn wrapped_queue() -> VecDeque<i32> {
    let mut queue = VecDeque::with_capacity(4);
    queue.extend([2, 3]);
    queue.push_front(1);
    assert!(!queue.as_slices().1.is_empty());
    queue
}

/// Depth-first only: the oracle runs the other modes on each kind of target.
macro_rules! gives {
    ($target:expr, $matcher:expr, { $($clauses:tt)* }, $expected:expr) => {
        assert_eq!(show(match_all($target, $matcher, mc!($($clauses)*))), $expected)
    };
}

macro_rules! check_unordered {
    ($target:expr) => {
        gives!($target, Multiset(Eql), { $x : #(x + 1) : $rest => (x, rest) }, "(1,[3]) (2,[1])");
        gives!($target, HashMultiset, { $x : #(x + 1) : $rest => (x, rest) }, "(1,[3]) (2,[1])");
        gives!($target, Multiset(Eql), { ($a & [1, _]) ++ $b => (a, b) }, "([1,2],[3]) ([1,3],[2])");
        gives!($target, Set(Eql), { 3 : 3 : $all & #[3, 2, 1] => all }, "[1,2,3]");
    };
}

macro_rules! check_ordered {
    ($($target:expr),*) => {$(
        gives!($target, List(Eql), { $a ++ $x : $b => (a, x, b) }, "([],1,[2,3]) ([1],2,[3]) ([1,2],3,[])");
        gives!($target, SortedList(Eql), { ($a ++ 2 : $b) ++ [_] => (a, b) }, "([1],[])");
        check_unordered!($target);
    )*};
}

#[test]
fn sequences() {
    let boxed: Box<[i32]> = Box::new([1, 2, 3]);
    let (queue, lazy) = (wrapped_queue(), LazyList::new(1..=3));
    check_ordered!(&[1, 2, 3][..], &boxed, &queue, &lazy, &BTreeSet::from([3, 2, 1]));
}

#[test]
fn views_are_targets() {
    let bag = match_first(&[1, 0, 2, 3], Multiset(Eql), mc!(0 : $rest => rest)).unwrap();
    let lazy = LazyList::new(0..);
    let run = match_first(&lazy, List(Eql), mc!(_ : $run ++ 4 : _ => run)).unwrap();
    check_ordered!(&bag, run);
    assert_eq!((bag.len(), bag.is_empty(), bag.to_vec()), (3, false, vec![1, 2, 3]));
    assert_eq!((run.len(), run.is_empty(), run.to_vec()), (3, false, vec![1, 2, 3]));
    assert!(bag.into_iter().eq(run));
}

#[test]
fn hash_sets() {
    let set: HashSet<i32> = (0..100).collect();
    let rests = match_all(&set, Multiset(Eql), mc!(7 : $x : $rest => (*x, rest)));
    let mut seen = HashSet::new();
    for (x, rest) in rests {
        assert_eq!((rest.len(), rest.iter().sum::<i32>()), (98, 4950 - 7 - x));
        assert!(seen.insert(x));
    }
    assert_eq!(seen.len(), 99);
    assert!(!is_match!(&set, Multiset(Eql), 7 : 7 : _));
    assert_eq!(match_all(&set, Multiset(Mod(10)), mc!(7 : _)).count(), 10);
}

#[test]
fn a_maps_elements_are_pairs() {
    let map = BTreeMap::from([(1, 'a'), (2, 'b')]);
    check!(&map, Multiset((Eql, Eql)), { (2, $c) : $rest => (c, rest.to_vec()) }, "('b',[(1,'a')])");
    check!(&map, Set(Eql), { $entry : #(1, 'a') : _ => entry }, "(1,'a') (2,'b')");
    check!(&map, HashMultiset, { (_, 'b') : $entry : _ => entry }, "(1,'a')");
}

#[test]
fn strings_go_by_char() {
    check!("k=v=w", List(Eql), { $k ++ "=" ++ $v => (k, v) }, r#"("k","v=w") ("k=v","w")"#);
    check!(&String::from("é日🦀"), List(Eql), { $a ++ $c : _ => (a, c) }, r#"("",'é') ("é",'日') ("é日",'🦀')"#);
    check!("é日", List(Eql), { $a ++ "" ++ _ => a }, r#""" "é" "é日""#);
    check!("aaaa", List(Eql), { $a ++ "aa" ++ _ => a.len() }, "0 1 2");
    check!("🦀🦀", List(Eql), { [_, _] => 2, [_] => 1, $stem ++ "🦀" => stem.len() }, "2 4");
    check!("é日é", Multiset(Eql), { $c : #c : $rest => (c, rest.len(), rest.to_vec()) }, "('é',1,['日']) ('é',1,['日'])");
    check!(&["ab", "ba", "c"], Multiset(List(Eql)), { [$x, $y] : [#y, #x] : _ => x }, "'a' 'b'");
    let long = "x".repeat(40);
    check!(&format!("a{long}xb"), List(Eql), { $a ++ #long ++ _ => a }, r#""a" "ax""#);
}

#[test]
fn nesting_at_depth() {
    let target = vec![vec![vec![1, 2], vec![3]], vec![vec![4]]];
    check!(&target, Multiset(List(Set(Eql))), { [_, $x : _] : [#[4, 4]] : _ => x }, "3");
}

#[test]
fn the_element_type_may_be_inferred_later() {
    let (mut rows, mut pairs, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..2 {
        found.push((
            is_match!(&rows, List(List(Eql)), [[1]]),
            is_match!(&pairs, Set((Eql, Eql)), (1, _) : _),
        ));
        rows.push(vec![1]);
        pairs.push((1, 2));
    }
    assert_eq!(found, [(false, false), (true, true)]);
}

#[test]
fn long_multisets_keep_their_holes() {
    for length in [63, 64, 65, 130, 2100] {
        let items: Vec<usize> = (0..length).collect();
        let last = length - 1;
        let rest = match_first(&items, Multiset(Eql), mc!(#last : 0 : 61 : $rest => rest)).unwrap();
        assert!(rest.iter().eq(items[1..last].iter().filter(|n| **n != 61)));
        let (part, others) = match_first(
            &rest,
            Multiset(Eql),
            mc!(($a & [1, #(last - 1)] | $a & [1, 2]) ++ $b => (a, b)),
        )
        .unwrap();
        assert_eq!((part.to_vec(), others.len()), (vec![1, 2], length - 5));
        let singles = match_all(&items, Multiset(Eql), mc!(([_] & $one) ++ _ => one.to_vec()[0]));
        assert!(singles.eq(0..length));
    }
}

#[test]
fn a_long_pattern_takes_distinct_elements() {
    let items: Vec<i32> = (0..70).rev().collect();
    check!(&items, Multiset(Eql), { [0, 1, 2, 3, 4, 5, 6, 7, 8, $x & (0..=9), ..] => x }, "9");
}

#[test]
fn an_endless_view_prints_a_preview() {
    let naturals = LazyList::new(0..);
    let rest = show(match_first(&naturals, Multiset(Eql), mc!(1 : $rest => rest)));
    assert!(rest.starts_with("[0,2,3,") && rest.ends_with(",100,..]"), "{rest}");
}
