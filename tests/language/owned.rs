//! A target means the same owned, borrowed or behind a pointer.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet};
use std::rc::Rc;

use egison::prelude::*;
use egison_core::work::cap_thresholds;
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use serde_json::{Value, json};

#[test]
fn an_owned_set_or_map_has_no_order() {
    macro_rules! has_no_order {
        ($pattern:tt in $($collection:expr),*) => {$(
            let collection = $collection;
            let found = [is_match!(&collection, Eql, $pattern), is_match!((), Eql, ?(|()| collection.clone()) -> $pattern)];
            assert_eq!(found, [true; 2], stringify!($collection));
        )*};
    }
    let (keys, entries) = ([1u32, 2, 3, 4], [(1u32, "a"), (2, "b"), (3, "c")]);
    has_no_order!([2, 4, 1, 3] in HashSet::from(keys), BTreeSet::from(keys), IndexSet::from(keys));
    has_no_order!([2, 4, 1, 3] in BinaryHeap::from(keys));
    has_no_order!([(2, "b"), (1, _), ..] in HashMap::from(entries), BTreeMap::from(entries), IndexMap::from(entries));
    assert!(
        !is_match!(Vec::from(keys), Eql, [2, ..])
            && !is_match!(Vec::from(entries), Eql, [(2, _), ..])
    );
}

#[test]
fn a_pattern_that_only_a_list_takes_reads_an_owned_set_in_its_order() {
    check!(&[3, 1, 2], Eql, { ?(|items| BTreeSet::from(*items)) -> [$least, .., $most] => (least, most) }, "(1,3)");
}

#[test]
fn threads_agree_on_a_computed_set() {
    let (items, pool) = (
        Vec::from_iter(0..200u32),
        rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap(),
    );
    let shuffled = |items: &Vec<u32>| HashSet::<u32>::from_iter(items.iter().copied());
    let slowly = |n| {
        std::thread::sleep(std::time::Duration::from_micros(50));
        n
    };
    let search = par_match_all(&items, Eql, mc!(?shuffled -> [$a, ..] => slowly(a)));
    let mut found: Vec<u32> = pool.install(|| search.collect());
    found.sort();
    assert_eq!(found, items);
}

#[test]
fn owned_text_counts_bytes() {
    macro_rules! ranges {
        ($($text:expr),*) => {
            [$(Vec::from_iter(find_all!($text, List(Eql), { ['ß'] => (), "€1" => () }).map(|it| it.0))),*]
        };
    }
    let text = "éß €1ß";
    for ranges in ranges!(text, String::from(text), Cow::from(text), Rc::<str>::from(text)) {
        assert_eq!(ranges, [2..4, 5..9, 9..11]);
    }
    assert_eq!(ranges!(Vec::from_iter(text.chars())), [[1..2, 3..5, 5..6]]);
}

#[test]
fn a_json_number_compares_by_value_behind_any_pointer() {
    let ten = json!(10.0);
    let (twice, shared): (&Value, _) = (&ten, Rc::new(ten.clone()));
    let found = [
        is_match!(&Some(twice), Eql, Some(10 & 1..=10)),
        is_match!(ten.clone(), Eql, 10 & 10..),
        is_match!(&Box::new(ten.clone()), Eql, 10u8 & ..11),
        is_match!(&&shared, Eql, 10),
        is_match!(&Cow::Borrowed(twice), Eql, 10),
        is_match!(&ten.as_number(), Eql, Some(10)),
        is_match!(&[twice], List(Eql), #[10]),
        is_match!(&10u64, Eql, #ten & #twice),
        !is_match!(&shared, Eql, 11 | "10"),
        is_match!(&serde_json::from_str::<Value>("-0").unwrap(), Eql, 0 & 0..1),
    ];
    assert_eq!(found, [true; 10]);
}

#[test]
fn collections_at_one_address_have_their_own_indices() {
    trait Table {
        fn first(&self) -> u32;
    }
    struct From<const FIRST: u32>;
    impl<const FIRST: u32> Table for From<FIRST> {
        fn first(&self) -> u32 {
            FIRST
        }
    }
    impl IntoIterator for &dyn Table {
        type Item = u32;
        type IntoIter = std::ops::Range<u32>;
        fn into_iter(self) -> Self::IntoIter {
            self.first()..self.first() + 10
        }
    }
    cap_thresholds(1);
    let tables: [Box<dyn Table>; 2] = [Box::new(From::<0>), Box::new(From::<10>)];
    let keys = Vec::from_iter((0..60).map(|key| key % 20));
    let hits = match_all(
        (&keys, &tables),
        (Multiset(Eql), Multiset(Eql)),
        mc!(([$k, ..], [[.., #k, ..], ..]) => ()),
    );
    assert_eq!(hits.count(), 60);

    // Each list is freed before the next is made.
    let hits = match_all(
        &[0, 10],
        Multiset(Eql),
        mc!([?(|n| Vec::from_iter(*n..n + 10)) -> [.., $x, .., #(x + 1), ..], ..] => x),
    );
    assert!(hits.eq((0..9).chain(10..19)));
}
