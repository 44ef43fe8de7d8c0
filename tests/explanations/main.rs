//! What a failed `assert_match!` says. After a deliberate change, `INSTA_UPDATE=always` renews the snapshots.

use std::cell::Cell;
use std::collections::{BTreeMap, LinkedList};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;

use egison::prelude::*;
use serde_json::{Value, json};

fn message(assertion: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(assertion)).unwrap_err().downcast().unwrap()
}

/// Each assertion's message, less its first line and its target.
macro_rules! explains {
    ($name:literal: $(($($assertion:tt)*)),+ $(,)?) => {
        let messages = [$(message(|| assert_match!($($assertion)*))),+];
        insta::assert_snapshot!($name, messages.map(|it| without_target(&it)).join("\n\n"), "");
    };
}

fn without_target(message: &str) -> String {
    let explanation = message.lines().skip_while(|line| !line.contains("no further"));
    Vec::from_iter(message.lines().skip(1).take(1).chain(explanation)).join("\n")
}

#[derive(Debug)]
enum Event {
    Sent { id: u32, to: &'static str },
    Acked(u32),
}

use Event::{Acked, Sent};

const LOG: [Event; 3] = [Sent { id: 41, to: "ann" }, Sent { id: 50, to: "bob" }, Acked(43)];

pattern_fn! { twice(rest) = $x : #x : ~rest; }

#[test]
fn the_explanation_follows_the_pattern_and_the_target() {
    assert_eq!(
        message(|| assert_match!(&[1, 3], List(Eql), [$x, #(x + 1)])),
        "assertion failed: no match\npattern: [$x, #(x + 1)]\n target: [\n    1,\n    3,\n]\n\
         the search got no further than this:\n  `#(x + 1)` wanted 2 but found 3, with x = 1"
    );
}

#[test]
fn the_furthest_part_is_named() {
    let (prefix, order) = (String::from("POST"), json!({ "lines": [{ "count": 2 }] }));
    explains!("furthest":
        (&LOG, List(Eql), [Sent { $id, to: "ann" }, .., Acked(#(id + 1)), ..]),
        (&LOG, List(Eql), [_, Acked(_), _]),
        (&LOG, Multiset(Eql), [Sent { to: "cy", .. }, ..]),
        (&LOG, Eql, [Acked(_), ..] | [Sent { id: 0..10, .. }, ..] | [Sent { to: "ann", .. }, Sent { id: ?(|id| id % 2 == 1), .. }, _]),
        ("GET /index", List(Eql), #prefix ++ " /" ++ _),
        ("key: value", List(Eql), $key ++ "=" ++ _ if key.is_empty()),
        ("abc?", List(Eql), loop (_ in 0..) { 'a'..='z' : ... } then { ['!'] }),
        (&[1, 2, 4], List(Eql), $x[0] : loop (i in 1..) { (#(x[i - 1] + 1) & $x[i]) : ... } then { [] }),
        (&[7, 7, 8, 9], List(Eql), twice!(twice!(_))),
        ("12", Eql, ?(|s| s.parse::<u8>()) -> Err(_)),
        (&order, Eql, **Value::Object([("count", 3), ..])),
        (&(1, 2), UnorderedPair(Eql), upair(2, 2)),
    );
}

#[test]
fn sizes_are_both_given() {
    let naturals = LazyList::new(1..);
    explains!("sizes":
        (&[1, 2, 3], List(Eql), [1, _]),
        ("é", List(Eql), [_, _, ..]),
        (&Some(LinkedList::from([4])), Eql, Some([])),
        (&naturals, List(Eql), [1, 2]),
    );
}

#[test]
fn a_negation_gives_its_counter_example() {
    explains!("negations":
        (&[3, 5, 3], List(Eql), !(_ ++ $x : $_between ++ #x : _)),
        (&[2, 4, 7], Multiset(Eql), forall([@, ..], ?(|n| n % 2 == 0))),
        (&LOG, Multiset(Eql), forall(Sent { $id, .. } : @, Acked(#(id + 2)) : _)),
        (&[1, 0], List(Eql), [_, !0]),
    );
}

#[test]
fn a_closed_bag_gives_what_is_left_over() {
    let stock = BTreeMap::from([("bolts", vec![1, 2]), ("nuts", vec![3]), ("pins", vec![])]);
    explains!("bags":
        (&["c", "a", "x"], Multiset(Eql), ["a", "b", "c"]),
        (&[1, 2, 3, 4], Multiset(Eql), [_, 1 | 2, ?(|n| *n > 8)]),
        (&stock, Map(Multiset(Eql)), [("bolts", [2, 1]), ("screws", _)]),
        (&stock, Map(Multiset(Eql)), [("bolts", [2, 5]), ("nuts", _), ("pins", [])]),
        (&LOG, Multiset(Eql), Sent { $id, .. } : Acked(#id) : Acked(_) : []),
        (&[1, 3], Multiset(Eql), [$x, #(x + 1)]),
        (&Vec::from_iter(0..30), Multiset(Eql), [0]),
    );
}

#[test]
fn a_guard_says_that_the_pattern_matched() {
    explains!("guards":
        (&LOG, List(Eql), [.., Sent { $id, $to }, ..] if *id > 45 && to.starts_with('a')),
        ("x", Eql, $text if let Ok(n) = text.parse::<u8>() && n > 0),
        ("7", Eql, $text if let Ok(n) = text.parse::<u8>() && n > 0 && text.len() > 1),
    );
}

#[test]
fn what_is_not_debug_is_left_out() {
    #[derive(PartialEq)]
    struct Secret(u8);
    struct Vault(Vec<Secret>, u8);
    impl std::fmt::Debug for Vault {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("Vault")
        }
    }
    let vault = Vault(vec![Secret(1), Secret(2)], 7);
    explains!("not_debug":
        (&vault, Eql, Vault(_, $code) & Vault([$first, #first], _) if *code > 0),
        (&vault, Eql, Vault([Secret(1), Secret(3)] as Multiset(Eql), _)),
    );
}

#[test]
fn it_is_bounded_in_time_and_length() {
    let (numbers, tests) = (Vec::from_iter(0..100_000), Cell::new(0));
    let is_never = |_: &i32| (tests.update(|count| count + 1), false).1;
    explains!("bounded":
        (&numbers, Multiset(Eql), [$a, #(a + 200_000), ..]),
        (&numbers, List(Eql), $all & [?is_never, ..] if all.is_empty()),
    );
    assert_eq!(tests.get(), 3);
}

#[test]
fn a_passing_assertion_evaluates_and_allocates_no_more_than_a_test() {
    let calls = Cell::new(0);
    let counted = |n: i32| (calls.update(|count| count + 1), n).1;
    assert!(is_match!(&[1, 5, 2], Multiset(Eql), [$x, #(counted(x + 1)), 5]));
    let usual = calls.take();
    let memory = allocation_counter::measure(
        || assert_match!(&[1, 5, 2], Multiset(Eql), [$x, #(counted(x + 1)), 5]),
    );
    assert_eq!((calls.get(), memory.count_total), (usual, 0));
}

#[test]
fn values_still_take_their_types_from_the_target() {
    explains!("inferred":
        (&[Some(3_000_000_000u64), None], List(Eql), [Some(3_000_000_000), #(Some(1))]),
        (&vec![vec![1u8]], List(List(Eql)), [#[]]),
    );
}

#[test]
fn after_a_message_of_the_users_the_explanation_goes_to_standard_error() {
    const NAME: &str = "after_a_message_of_the_users_the_explanation_goes_to_standard_error";
    let text = message(|| assert_match!(&3, Eql, 4..9, "case {}", 2));
    assert_eq!(text, "assertion failed: no match: case 2\npattern: 4..9\n target: 3");
    if std::env::var_os(NAME).is_none() {
        let mut again = Command::new(std::env::current_exe().unwrap());
        let output = again.args([NAME, "--nocapture"]).env(NAME, "").output().unwrap();
        assert!(String::from_utf8(output.stderr).unwrap().contains("`4..9` did not match 3"));
    }
}
