//! An expression runs at most twice as often as in plain matching, which evaluates it once per candidate.

use std::cell::Cell;

use egison::prelude::*;

thread_local!(static CALLS: Cell<usize> = const { Cell::new(0) });

/// As a function its value can be kept; as a method it might borrow a temporary, and cannot.
trait Noted: Sized {
    fn noted(self) -> Self {
        CALLS.set(CALLS.get() + 1);
        self
    }
}

impl<T> Noted for T {}

/// Asserts the number of results, and that the evaluations are within twice the `plain` count.
macro_rules! runs {
    ($results:literal, plain: $plain:literal, $target:expr, $matcher:expr, $($pattern:tt)*) => {
        assert_eq!(match_all($target, $matcher, mc!($($pattern)* => ())).count(), $results);
        let calls = CALLS.take();
        assert!(calls <= 2 * $plain, "{calls} evaluations");
    };
}

#[test]
fn a_sought_element() {
    let text = "é".repeat(100);
    runs!(100, plain: 100, &[7; 100], List(Eql), _ ++ #(Noted::noted(7)) : _);
    runs!(100, plain: 100, &[7; 100], List(Eql), _ ++ #(7.noted()) : _);
    runs!(100, plain: 100, &[7; 100], SortedList(Eql), _ ++ #(7.noted()) : _);
    runs!(100, plain: 100, &text, List(Eql), _ ++ #('é'.noted()) : _);
    runs!(12, plain: 12, &[7; 3], Multiset(Eql), _ ++ #(7.noted()) : _);
}

#[test]
fn an_element_of_a_bag() {
    runs!(90, plain: 90, &[7; 10], Multiset(Eql), $x : #(x.noted()) : _);
    runs!(90, plain: 90, &[7; 10], HashMultiset, $x : #(x.noted()) : _);
}

#[test]
fn a_part() {
    runs!(1, plain: 1, "", List(Eql), #("".noted()) ++ _);
    runs!(1, plain: 1, "", List(Eql), _ ++ #("".noted()));
    runs!(1, plain: 1, "", List(Eql), _ ++ #("".noted()) ++ _);
    runs!(4, plain: 10, "aaa", List(Eql), _ ++ #("".noted()) ++ _);
    runs!(1, plain: 8, &[1, 2, 3], Multiset(Eql), #(Noted::noted([2, 3])) ++ _);
}

#[test]
fn the_first_split_before_a_computed_part_is_given_once() {
    assert!(is_match!("ab", List(Eql), _ ++ #("".noted()) ++ _));
    assert_eq!(CALLS.take(), 2);
    let starts =
        |text: &'static str| match_all(text, List(Eql), mc!($l ++ #("a".noted()) ++ _ => l.len()));
    assert!(starts("aaba").eq([0, 1, 3]) && starts("baa").eq([1, 2]) && starts("a").eq([0]));
}

#[test]
fn a_seek_evaluates_nothing_for_the_elements_that_it_skips() {
    let items = Vec::from_iter(0..100);
    assert!(is_match!(&items, List(Eql), _ ++ #(99.noted()) : _));
    assert!(is_match!(&items, Multiset(Eql), #(99.noted()) : _));
    assert_eq!(CALLS.take(), 4);
}

#[test]
fn an_expression_may_have_control_flow_of_its_own() {
    let first_even = |items: &[u8]| {
        is_match!(items, List(Eql), loop (_ in 0..1) {
        ?(|_| (|| Some(format!("{}", items.first()?)))().is_some()) & #(['two: { if items.len() == 1 { break 'two 2 } 0 }]) & ...
    } then { _ } if 'even: { for n in items { if n % 2 == 0 { continue } break 'even false } true })
    };
    assert!(first_even(&[2]) && !first_even(&[]));
}
