//! What the search does not try, or does not try again.

use std::cell::Cell;

use egison::prelude::*;

use crate::growth::{Growth, after, assert_growth, letter, steps};

#[test]
fn a_failed_test_jumps_back_to_the_choice_that_it_depends_on() {
    costs!(Linear on Slice, Fresh; |t, n| {
        count!(t, Multiset(Eql), [$a, $b, $c, ..] if *a == letter(1) && b < a && a < c) == n - 2
    });
    assert_growth("a choice with no result", Growth::Linear, &|n| {
        let (items, few) = (Vec::from_iter(0..n), [1]);
        let bags = (Multiset(Eql), Multiset(Eql), Multiset(Eql));
        steps(&|| count!((&items, &few, &few), bags, ([$a, $b, ..], [#a, ..], [#(b + 1), ..])) == 1)
    });
}

#[test]
fn a_part_without_a_result_is_tried_once() {
    costs!(Linear on Slice; |t, n| {
        count!((t, t), (Multiset(Eql), Multiset(Eql)), ([_, _, ..], [..'a', ..] | ['!', ..])) == 0
    });
}

fn spaced(n: usize) -> Vec<char> {
    ['a', ' '].repeat(n)
}

#[test]
fn no_position_fails_twice() {
    costs!(Planned on Slice, VecDeque, String, Fresh, BTreeSet, Bag; |t, n| {
        !is_match!(t, List(Eql), loop (_ in 0..) { _ : ... | _ : _ : ... } then { ['!'] })
    });
    costs!(Planned on String of vec!['a'; n].into_iter().chain(['!']); |t, n| {
        !is_match!(t, List(Eql), loop (_ in 0..) { 'a' : ... | 'a' : 'a' : ... } then { [] })
            && !is_match!(t, List(Eql), loop (_ in 0..) { loop (_ in 0.., times = 1..) { 'a' : ... } then { ... } } then { [] })
            && !is_match!(t, List(Eql), loop (_ in 0..) { ("a" | "aa") ++ ... } then { [] })
            && !is_match!(t, List(Eql), _ ++ loop (_ in 0..) { 'a' : ... } then { '?' : _ })
    });
}

#[test]
fn a_gap_that_has_failed_fails_from_every_later_start() {
    costs!(Planned on Slice, VecDeque, String, Fresh, Bag of spaced(n); |t, n| {
        !is_match!(t, List(Eql), _ ++ " " ++ _ ++ " " ++ _ ++ "?" ++ _)
    });
    costs!(Planned on Slice, BTreeSet, Run; |t, n| {
        !is_match!(t, List(Eql), [.., 'a'.., .., ..'a', ..])
            && !is_match!(t, SortedList(Eql), [.., 'a'.., .., 'a'.., .., ..'a', ..])
    });
    costs!(Planned on BTreeSet; |t, n| {
        !is_match!(t, SortedList(Eql), [.., $x, .., #(after(x)), .., ..'a', ..])
    });
    costs!(Planned on Slice of spaced(n); |t, n| {
        match_first(t, List(Eql), mc!([$a @ .., ' ', $b @ .., ' ', .., '0'..='9', ..] => (a, b))).is_none()
    });
}

#[test]
fn a_gap_in_a_loop_is_scanned_from_each_start_once() {
    costs!(Quadratic on Slice of spaced(n / 4); |t, n| {
        !is_match!(t, List(Eql), loop (_ in 0..) { _ ++ 'a' : ... } then { ['?'] })
    });
}

#[test]
fn a_repetition_that_changes_nothing_ends_a_failing_search() {
    let matches =
        |text| is_match!(text, List(Eql), loop (_ in 0..) { ("a" | "") ++ ... } then { [] });
    assert_eq!(["ab", "aa", ""].map(matches), [false, true, true]);
    assert!(
        is_match!("aa", List(Eql), loop (_ in 0.., times = (2..).step_by(3)) { ("" | "a") ++ ... } then { [] })
    );
    assert!(!is_match!(&[1, 2], Set(Eql), loop (_ in 0..) { 1 : ... } then { 3 : _ }));
    assert!(!is_match!(&[1, 2], Multiset(Eql), loop (_ in 0..) { _ ++ ... } then { 3 : _ }));
    assert!(!is_match!(&1, Eql, loop (_ in 0..) { ... } then { 2 }));
    // With a result in between, going round gives that result again.
    let endless =
        match_all("a", List(Eql), mc!(loop (_ in 0..) { ("a" | "") ++ ... } then { [] } => ()));
    assert_eq!(endless.take(100).count(), 100);
    // The count is a change.
    assert!(is_match!("", List(Eql), loop (_ in 0.., count = 5) { "" ++ ... } then { [] }));
}

#[test]
fn a_gap_without_an_element_stops_at_the_first() {
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, Bag; |t, n| {
        count!(t, List(Eql), !(_ ++ #(letter(n - 2)) : _) ++ _) == n - 1
    });
    let naturals = LazyList::new(1..);
    assert_eq!(count!(&naturals, List(Eql), ($_gap & ![.., 4, ..]) ++ _ : _), 4);
    assert_eq!(count!(&naturals, List(Eql), !(_ ++ 4 : _) ++ 0 : _), 0);
}

enum Event {
    Failed(&'static str),
    LoggedIn(&'static str),
}

pattern_fn! {
    next_attempt(user; event, rest) = !(_ ++ (Failed(#user) | LoggedIn(#user)) : _) ++ ~event : ~rest;
}

/// One user fails once, and is never seen again.
#[test]
fn the_event_log_is_read_once_for_each_user() {
    use Event::{Failed, LoggedIn};
    assert_growth("event log", Growth::Linear, &|n| {
        let event = |at: u32| match (["ann", "bob", "cy"][at as usize % 3], at / 3 % 5) {
            _ if at == 0 => Failed("dee"),
            (user, 4) => LoggedIn(user),
            (user, _) => Failed(user),
        };
        let log = Vec::from_iter((0..n as u32).map(event));
        steps(&|| {
            n / 5
                == count!(&log, List(Eql),
                _ ++ Failed($user) : loop (_ in 1..3) { next_attempt!(user; Failed(#user), ...) }
                then { next_attempt!(user; LoggedIn(#user), _) })
        })
    });
}

/// Far fewer steps than the orders or subsets that there are.
#[track_caller]
fn at_once(search: &dyn Fn() -> bool) {
    let made = steps(search).expect("the right answer");
    assert!(made < 20_000, "{made} steps");
}

#[test]
fn a_values_elements_are_found_in_a_bag() {
    let pangram = "the quick brown fox jumps over the lazy dog";
    // The numbers of v, e, r, b, o, s, i, t and y.
    at_once(&|| count!(pangram, Multiset(Eql), "verbosity" ++ _) == 3 * 2 * 4 * 2);
    at_once(&|| !is_match!(pangram, Multiset(Eql), #("verbosely".trim()) ++ _ & "quiqk" ++ _));
    at_once(&|| is_match!(pangram, Set(Eql), "verbosity" ++ _ & !("verbosity!" ++ _)));
    costs!(Linear on Slice, VecDeque, String, BTreeSet, HashSet, Bag; |t, n| {
        count!(t, Multiset(Eql), #[letter(n - 1), letter(3), letter(n / 2)] ++ _) == 1
    });
}

#[test]
fn what_follows_a_value_in_a_bag_is_checked_with_it() {
    let letters = "the quick brown fox jumps over the lazy dog ".repeat(5) + "!";
    at_once(&|| !is_match!(&letters, Multiset(Eql), "overthrow" ++ "Q" ++ _));
    at_once(&|| !is_match!(&letters, Multiset(Eql), "overthrow!" ++ $_mark @ "!" ++ _));
    at_once(&|| !is_match!(&letters, Multiset(Eql), #("overthrow".trim()) ++ ['0'..='9', ..]));
    at_once(&|| !is_match!(&letters, Set(Eql), "overthrow" ++ "Q" ++ _));
    at_once(&|| is_match!(&letters, Multiset(Eql), "overthrow" ++ "!" ++ _));
    costs!(Linear on Slice, VecDeque, String, LinkedList, Bag of [vec!['s'; n], vec!['g']].concat(); |t, n| {
        let wall = vec!['s'; n / 3];
        !is_match!(t, Multiset(Eql), #wall ++ ['g', 'g', ..])
            && !is_match!(t, HashMultiset, ['s', 's', 's'] ++ #wall ++ #['g'] ++ 'g' : _)
            && !is_match!(t, Multiset(Eql), #wall ++ #wall ++ ['g'])
            && is_match!(t, Multiset(Eql), #wall ++ #wall ++ #wall ++ ['g'])
    });
}

#[test]
fn a_later_fields_bag_is_checked_once() {
    costs!(Linear on Slice, LinkedList of vec!['s'; n]; |t, n| {
        !is_match!(&Some((t, t)), Eql, Some(([.., _, ..], ['s', 's', 's', 'g', ..] as Multiset(Eql))))
    });
}

#[test]
fn a_large_value_is_found_by_hash_or_else_tried_as_it_stands() {
    costs!(Linear on Slice; |t, n| {
        let every_other = Vec::from_iter(t.iter().rev().step_by(2));
        count!(t, Multiset(Eql), #every_other ++ _) == 1
    });
    assert_growth("floats", Growth::Planned, &|n| {
        let items = Vec::from_iter((0..n).map(|at| at as f64));
        steps(&|| is_match!(&items, Multiset(Eql), #(&items[..n / 2]) ++ _))
    });
}

#[test]
fn literals_ranges_and_shapes_are_dealt_at_once() {
    let pack = [vec!["stone"; 16], vec!["stick"]].concat();
    at_once(&|| {
        !is_match!(
            &pack,
            Multiset(Eql),
            ["stone", "stone", "stone", "stone", "stone", "stone", "stone", "stone", "gem", ..]
        )
    });
    at_once(&|| !is_match!(&[7; 19], Multiset(Eql), loop (_ in 0..12) { 7 : ... } then { 8 : _ }));
    at_once(
        &|| !is_match!(&[7; 30], Multiset(Eql), loop (_ in 0..20) { 7 : ... | 9 : ... } then { 8 : _ }),
    );
    let (numbers, count) = (Vec::from_iter((0..1000).map(|n| (n % 3 > 0).then_some(n))), 40);
    at_once(
        &|| !is_match!(&numbers, Multiset(Eql), loop (_ in 0..count) { None : ... } then { [Some(1 | 2), Some(0..=2), Some(1..3), ..] }),
    );
    at_once(
        &|| !is_match!(&numbers, Multiset(Eql), loop (_ in 0..) { Some(_) : ... } then { [None] }),
    );
}

#[test]
fn predicates_are_tried_once_for_each_subset() {
    let (items, calls) = (Vec::from_iter(0..14), Cell::new(0));
    let is_small = |n: &i32| {
        calls.set(calls.get() + 1);
        *n < 13
    };
    let most = (1 << items.len()) * items.len();
    assert!(!is_match!(&items, Multiset(Eql), loop (_ in 0..) { ?is_small : ... } then { [] }));
    assert!(calls.take() < most);
    assert!(
        !is_match!(&items, Multiset(Eql), [?is_small, ?is_small, ?is_small, ?is_small, ?is_small, ?is_small, ?is_small, ?is_small, ?(|n| *n > 13), ..])
    );
    assert!(calls.take() < most);
}

#[test]
fn a_plain_field_prunes_as_a_variable_does() {
    struct Order {
        is_open: bool,
        items: Vec<u32>,
        last: u32,
    }
    for size in [30, 60] {
        let order = Order { is_open: false, items: Vec::from_iter(2..size), last: size };
        let (stock, budget) = (Vec::from_iter(0..size), 4 * size.pow(2) as usize);
        macro_rules! count {
            ($target:expr, $matcher:expr, $($clause:tt)*) => {
                match_all($target, $matcher, mc!($($clause)*)).budget(budget).map(Result::unwrap).count()
            };
        }
        assert_eq!(count!(&stock, Multiset(Eql), [_, _, _, ..] if order.is_open => ()), 0);
        assert_eq!(count!(&stock, Multiset(Eql), [_, ..] ++ #(order.items) => ()), 2);
        assert_eq!(count!(&stock, Multiset(Eql), [_, _, _, _, #(order.last), ..] => ()), 0);
        assert_eq!(
            count!(&stock, List(Eql), loop (_ in 0..) { _ : ... | _ : _ : ... } then { [] } if order.is_open => ()),
            0
        );
    }
}
