//! Straight-line searches allocate nothing, and a loop's memory follows its depth.

#[allow(dead_code)]
#[path = "../examples/poker.rs"]
mod poker;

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
