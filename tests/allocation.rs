//! Straight-line searches allocate nothing, and a loop's memory follows its depth.

#[allow(dead_code)]
#[path = "../examples/poker.rs"]
mod poker;

use std::collections::{BTreeSet, HashMap};

use allocation_counter::measure;
use egison::prelude::*;
use poker::{Card, Suit};

#[test]
fn poker() {
    let nothing = [
        Card(Suit::Club, 1),
        Card(Suit::Heart, 3),
        Card(Suit::Club, 5),
        Card(Suit::Club, 7),
        Card(Suit::Club, 9),
    ];
    let full_house = [2, 2, 2, 7, 7].map(|rank| Card(Suit::Club, rank));
    let used =
        measure(|| assert_eq!([&nothing, &full_house].map(|hand| poker::classify(hand)), [8, 2]));
    assert_eq!(used.count_total, 0);
}

#[test]
fn pairs_and_triples() {
    let (items, zeros) = (Vec::from_iter(0..200), [0; 200]);
    let used = measure(|| {
        let pairs = || match_all(&items, Multiset(Eql), mc!($x : $y : _ => x + y));
        assert_eq!(pairs().sum::<i32>(), 199 * 199 * 200);
        assert_eq!(pairs().filter(|sum| *sum == 397).nth(1), Some(397));
        let triples = || match_all(&zeros, Multiset(Eql), mc!($x : #(x + 1) : #(x + 2) : _ => x));
        assert_eq!((triples().count(), triples().next()), (0, None));
    });
    assert_eq!(used.count_total, 0);
}

#[test]
fn a_lucky_search_and_one_without_hashes_build_no_index() {
    let numbers = Vec::from_iter((0..100_000).map(|n| n * 2 + n / 3 % 2));
    let fractions = Vec::from_iter((0..1000).map(f64::from));
    let used = measure(|| {
        assert_eq!(match_first(&numbers, Multiset(Eql), mc!([$a, #(a + 1), ..] => *a)), Some(11));
        assert!(!is_match!(&fractions, Multiset(Eql), [$a, #a, ..]));
        assert!(!is_match!("a b c d", List(Eql), _ ++ " " ++ _ ++ " " ++ _ ++ "?" ++ _));
    });
    assert_eq!(used.count_total, 0);
}

#[test]
fn an_index_takes_at_most_24_bytes_an_element() {
    const COUNT: u64 = 30_000;
    let (items, map) =
        (Vec::from_iter(0..COUNT), HashMap::<_, _>::from_iter((0..COUNT).map(|n| (n, n))));
    let (set, text) =
        (BTreeSet::from_iter(0..COUNT), String::from_iter(('\u{10000}'..).take(COUNT as usize)));
    let searches: [&dyn Fn() -> bool; 6] = [
        &|| is_match!(&items, Multiset(Eql), [$a, #a, ..]),
        &|| is_match!(&items, HashMultiset, [$a, #a, ..]),
        &|| is_match!(&map, Map(Eql), [($a, _), (_, #a), ..]),
        &|| is_match!(&set, List(Eql), _ ++ $a : _ ++ #a : _),
        &|| is_match!(&text, List(Eql), _ ++ $a : _ ++ (!'a' & #a) : _),
        &|| is_match!(&text, Multiset(Eql), [$a, #a, ..]),
    ];
    for search in searches {
        let peak = measure(|| assert!(!search())).bytes_max;
        assert!((4 * COUNT..=24 * COUNT).contains(&peak), "{peak} bytes");
    }
}

#[test]
fn a_failed_position_takes_about_a_byte_and_a_failed_subset_less_than_100() {
    let (items, any) = (Vec::from_iter(0..1500), |_: &[i32]| true);
    let positions =
        measure(|| assert!(!is_match!(&items[..], List(Eql), ?any ++ ?any ++ ?(|n| *n < 0) : _)));
    assert!((1..2 * 1500).contains(&positions.bytes_max), "{positions:?}");
    let subsets = measure(|| {
        assert!(
            !is_match!(&items[..14], Multiset(Eql), loop (_ in 0..) { ?(|n| *n > 0) : ... } then { [] })
        );
    });
    assert!((1..100 << 13).contains(&subsets.bytes_max), "{subsets:?}");
}

#[test]
fn memory_follows_the_depth_and_not_the_results() {
    let peak = |length: usize| {
        let items = Vec::from_iter(0..length);
        let picks = || {
            match_all(&items, Set(Eql), mc!(loop (i in 0..3) { $x[i] : ... } then { _ } => x.len()))
        };
        measure(|| assert_eq!(picks().count(), length.pow(3))).bytes_max
    };
    assert_eq!(peak(40), peak(4));
}

#[test]
fn a_long_loop_takes_linear_memory() {
    let allocated = |length: usize| {
        let items = Vec::from_iter(0..length);
        let bind = || {
            match_first(
                &items,
                Multiset(Eql),
                mc!(loop (i in 0..length) { $x[i] : ... } then { [] } => x.len()),
            )
        };
        measure(|| assert_eq!(bind(), Some(length))).bytes_total
    };
    assert!(allocated(40_000) < 5 * allocated(10_000));
}

#[test]
fn another_collection_takes_one_allocation_if_it_only_iterates() {
    let small = smallvec::SmallVec::<[u8; 4]>::from_iter(0..100);
    assert_eq!(measure(|| assert!(is_match!(&small, Multiset(Eql), [7, 3, ..]))).count_total, 0);
    let map = indexmap::IndexMap::<_, _>::from_iter((0..100).map(|key| (key, key)));
    assert_eq!(measure(|| assert!(is_match!(&map, Eql, [(7, 7), (3, _), ..]))).count_total, 1);
    let list = std::collections::LinkedList::from_iter(0..100);
    let used = measure(|| {
        assert!(
            match_as!(&list, List(Eql), { [1, ..] | [.., 1] => false, [_, .., 50, $x, ..] => *x == 51, _ => false })
        );
    });
    assert_eq!(used.count_total, 1);

    struct Evens(Vec<u8>);
    impl<'a> IntoIterator for &'a Evens {
        type Item = &'a u8;
        type IntoIter = std::iter::Filter<std::slice::Iter<'a, u8>, fn(&&u8) -> bool>;
        fn into_iter(self) -> Self::IntoIter {
            self.0.iter().filter(|n| *n % 2 == 0)
        }
    }
    let of_unknown_length = Evens(small.to_vec());
    assert_eq!(
        measure(|| assert!(is_match!(&of_unknown_length, Eql, [0, 2, .., 98]))).count_total,
        1
    );
}

#[test]
fn a_candidate_that_fails_its_tests_is_not_bound() {
    let items = Vec::from_iter(0..1000);
    let used = measure(|| {
        assert!(!is_match!(&items, Multiset(Eql), [$x[0] & ?(|_| *x[0] < 0), ..] if x.len() == 1));
    });
    assert_eq!(used.count_total, 0);
}

#[test]
fn a_backtracking_loop_allocates_for_its_results_and_not_for_its_dead_ends() {
    for (n, expected) in [(6, 4), (9, 352)] {
        let columns = Vec::from_iter(0..n as i32);
        let queens = match_all(
            &columns,
            Multiset(Eql),
            mc!(loop (i in 0..n) {
            ($a[i] & loop (j in 0..i) { ?(|v| (v - a[j]).abs() != (i - j) as i32) & ... } then { _ }) : ...
        } then { [] } => a),
        );
        let used = measure(|| assert_eq!(queens.count(), expected));
        assert!(used.count_total <= expected as u64 + 8, "{used:?}");
    }
}

#[test]
fn a_loop_over_text_or_a_set_binds_without_allocating_for_its_dead_ends() {
    // Each element begins a run, and only the first begins one that is long enough.
    for n in [4u8, 14] {
        let text = String::from_iter(('а'..).take(n.into()));
        let in_text = match_all(
            &text,
            Multiset(Eql),
            mc!(loop (i in 0..n as usize) { (?(|v| i == 0 || x[i - 1] < v) & $x[i]) : ... } then { _ } => x),
        );
        let used = measure(|| assert_eq!(in_text.count(), 1));
        assert!(used.count_total <= 8, "{used:?}");

        let set = BTreeSet::from_iter(0..n);
        let in_set = match_all(
            &set,
            Set(Eql),
            mc!(loop (i in 0..n as usize) { (?(|v| i == 0 || x[i - 1] < v) & $x[i]) : ... } then { _ } => x),
        );
        let used = measure(|| assert_eq!(in_set.count(), 1));
        assert!(used.count_total <= 8, "{used:?}");
    }
}
