//! A value takes the element's type: each element type, in each container, by each way to write a value.
//!
//! Every search is asked twice, for a value that is there and for one that is not. The collections pass
//! every threshold, so each plan runs.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};

use egison::prelude::*;
use egison_core::work::cap_thresholds;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Suit {
    Clubs,
    Hearts,
    Spades,
}

/// Asserts that a search finds `$results` results where the element is, and none where it is not.
macro_rules! finds {
    ($both:ident, $results:literal, |$items:ident| $target:expr, $matcher:expr, $($pattern:tt)*) => {
        let counts = $both.each_ref().map(|$items| match_all($target, $matcher, mc!($($pattern)* => ())).count());
        assert_eq!(counts, [$results, 0], "{} in {}", stringify!($($pattern)*), stringify!($target));
    };
}

/// What needs only `PartialOrd`. `$value` is the middle one of three ascending elements.
macro_rules! in_sequences {
    ($both:ident, $value:tt) => {
        finds!($both, 1, |items| items, Multiset(Eql), [#$value, ..]);
        finds!($both, 2, |items| items, Multiset(Eql), [_, #$value, ..]);
        finds!($both, 1, |items| items, List(Eql), [.., #$value, ..]);
        finds!($both, 1, |items| items, SortedList(Eql), [.., #$value, ..]);
        finds!($both, 1, |items| &VecDeque::from(items.clone()), Set(Eql), [#$value, ..]);
        finds!($both, 2, |items| items.clone(), Eql, [_, #$value, ..] as Multiset(Eql));
    };
}

/// What has a look-up of its own.
macro_rules! in_sets_and_maps {
    ($both:ident, $value:tt) => {
        finds!($both, 1, |items| items, HashMultiset, [#$value, ..]);
        finds!($both, 1, |items| &HashSet::<_>::from_iter(items.clone()), Eql, [#$value, ..]);
        finds!($both, 1, |items| &BTreeSet::from_iter(items.clone()), SortedList(Eql), [.., #$value, ..]);
        finds!($both, 1, |items| &HashMap::<_, _>::from_iter(items.iter().cloned().zip(0u8..)), Map(Eql), [(#$value, 1), ..]);
        finds!($both, 2, |items| &BTreeMap::from_iter(items.iter().cloned().zip(0u8..)), Eql, [_, (#$value, _), ..]);
    };
}

/// A value that has its type already, owned and borrowed.
macro_rules! by_variable {
    ($both:ident) => {
        let (owned, borrowed) = ($both[0][1].clone(), &$both[0][1]);
        finds!($both, 2, |items| &LinkedList::from_iter(items.clone()), Multiset(Eql), [_, #owned & #borrowed, ..]);
        finds!($both, 2, |items| items, Multiset(Eql), [_, $b, ..] if *b == owned && borrowed == b);
    };
}

macro_rules! by_variable_in_sets {
    ($both:ident) => {
        let (owned, borrowed) = ($both[0][1].clone(), &$both[0][1]);
        finds!($both, 1, |items| &BTreeSet::from_iter(items.clone()), Set(Eql), [#owned, #borrowed, ..]);
    };
}

macro_rules! element_types {
    ($($name:ident: $ty:ty = $elements:expr, $value:tt $(, $is_key:ident)?;)*) => {$(
        #[test]
        #[allow(clippy::clone_on_copy, clippy::cmp_owned, clippy::op_ref, reason = "one text serves all types")]
        fn $name() {
            cap_thresholds(1);
            let [low, middle, high]: [$ty; 3] = $elements;
            let both = [vec![low.clone(), middle, high.clone()], vec![low, high]];
            in_sequences!(both, $value);
            by_variable!(both);
            $(element_types!(@$is_key both, $value);)?
        }
    )*};
    (@key $both:ident, $value:tt) => {
        in_sets_and_maps!($both, $value);
        by_variable_in_sets!($both);
    };
}

element_types! {
    narrow_integers: u8 = [1, 200, 255], 200, key;
    negative_integers: i16 = [-300, -2, 9], (-2), key;
    wide_integers: u128 = [1, 1 << 70, 1 << 71], 0x40_0000_0000_0000_0000, key;
    sizes: usize = [1, 3, 5], (1 + 2), key;
    narrow_floats: f32 = [0.05, 0.1, 0.3], 0.1;
    wide_floats: f64 = [-1.0, 0.5, 1e300], (1.0 / 2.0);
    strings: String = ["a", "b", "c"].map(String::from), "b", key;
    string_slices: &str = ["a", "b", "c"], "b", key;
    tuples: (u8, u64) = [(1, 1), (1, 1 << 40), (2, 0)], (1, 0x100_0000_0000), key;
    tuples_with_floats: (u16, f32) = [(1, 0.0), (1, 0.1), (2, 0.0)], (1, 0.1);
    enums: Suit = [Suit::Clubs, Suit::Hearts, Suit::Spades], (Suit::Hearts), key;
    options: Option<u64> = [None, Some(7), Some(8)], (Some(7)), key;
}

#[test]
fn none() {
    cap_thresholds(1);
    let both = [vec![None, Some(1u16), Some(2)], vec![Some(1), Some(2)]];
    in_sequences!(both, None);
    finds!(both, 1, |items| items, HashMultiset, [#None, ..]);
    finds!(both, 2, |items| &BTreeSet::from_iter(items.clone()), Eql, [_, #None, ..]);
    finds!(both, 1, |items| &HashMap::<_, _>::from_iter(items.iter().map(|it| (*it, ()))), Eql, [(#None, _), ..]);
}

#[test]
fn bare_literals_and_values_beside_concatenation() {
    cap_thresholds(1);
    let both = [vec![1u64, 1 << 40, 1 << 41, 1 << 42], vec![1, 2, 3, 4]];
    finds!(
        both,
        2,
        |items| &HashSet::<_>::from_iter(items.clone()),
        Multiset(Eql),
        [0x100_0000_0000, 1, 2.., ..]
    );
    finds!(both, 1, |items| items, List(Eql), _ ++ #[0x100_0000_0000, 0x200_0000_0000] ++ _);
    finds!(both, 1, |items| items, Multiset(Eql), #[0x200_0000_0000, 1] ++ #[0x100_0000_0000] ++ _);
    finds!(both, 1, |items| items, Multiset(Eql), #[0x400_0000_0000, 0x200_0000_0000, 0x100_0000_0000, 1]);
    finds!(both, 3, |items| items, Multiset(Eql), [_, $b, ..] if *b == 0x100_0000_0000);
}
