//! `Map`, and the other matchers on a map's entries.

use std::collections::{BTreeMap, HashMap};

use egison::prelude::*;

use crate::growth::{Growth, assert_growth, letter, steps};

macro_rules! map_costs {
    ($growth:ident, |$map:ident, $n:ident| $holds:expr) => {
        map_costs!(@on BTreeMap<_, _>, HashMap<_, _>, serde_json::Map<_, _>; $growth, |$map, $n| $holds)
    };
    (@on $($kind:ty),+; $growth:ident, |$map:ident, $n:ident| $holds:expr) => {$(
        assert_growth(stringify!($kind, $holds), Growth::$growth, &|$n| {
            let $map: &$kind = &(0..$n).map(|at| (key(at), serde_json::Value::from(at))).collect();
            steps(&|| $holds)
        });
    )+};
}

fn key(position: usize) -> String {
    letter(position).into()
}

#[test]
fn a_key_is_looked_up() {
    map_costs!(Constant, |map, n| {
        is_match!(map, Map(Eql), (#(key(n - 1)), _) : _ : _ & !([_, _]))
            && is_match!(map, Multiset(Eql), (#(key(n - 1)), #(n - 1)) : _)
            && is_match!(map, Set(Eql), (#(key(n - 1).trim()), _) : _)
    });
}

#[test]
fn other_entries_are_scanned_for() {
    map_costs!(Linear, |map, n| {
        count!(map, Map(Eql), (_, #(n - 1)) : _ | #(key(0), 0) : _ | [_] ++ _ | #map) == n + 3
    });
    map_costs!(@on BTreeMap<_, _>; Linear, |map, n| count!(map, HashMultiset, (#(key(n - 1)), _) : _) == 1);
}

#[test]
fn a_loop_takes_each_entry_in_one_step() {
    map_costs!(Linear, |map, n| {
        is_match!(map, Map(Eql), loop (i in 0..) { (_, $x[i]) : ... } then { [] } if x.len() == n)
            && is_match!(map, Map(Eql), loop (i in 0..n) { (#(key(i).trim()), _) : ... } then { [] })
    });
}

#[test]
fn pairs_in_a_sequence_are_read_from_the_front() {
    let pairs = |n: usize| Vec::from_iter((0..n).map(|at| (at, ())));
    costs!(Constant on Slice, Fresh of pairs(n); |t, n| is_match!(t, List(Eql), (0, _) : !((0, _) : _)));
    costs!(Linear on Slice, Fresh of pairs(n); |t, n| is_match!(t, Multiset(Eql), (#(n - 1), _) : _));
}

#[test]
fn a_map_as_a_part_gives_the_subsets_size() {
    let first = BTreeMap::from([(key(0), 0)]);
    map_costs!(@on HashMap<_, _>; Linear, |map, n| count!(map, Map(Eql), #first ++ _) == 1);
    map_costs!(@on BTreeMap<_, _>; Linear, |map, n| is_match!(map, Map(Eql), _ ++ #(BTreeMap::from([(key(n - 1), n - 1)]))));
}
