//! No expression runs more often than in plain matching, which evaluates it once per candidate.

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

/// The number of results, and of evaluations.
macro_rules! runs {
    ($target:expr, $matcher:expr, $($pattern:tt)*) => {
        (match_all($target, $matcher, mc!($($pattern)* => ())).count(), CALLS.take())
    };
}

#[test]
fn a_sought_element() {
    let text = "é".repeat(100);
    assert_eq!(runs!(&[7; 100], List(Eql), _ ++ #(Noted::noted(7)) : _), (100, 1));
    assert_eq!(runs!(&[7; 100], List(Eql), _ ++ #(7.noted()) : _), (100, 100));
    assert_eq!(runs!(&[7; 100], SortedList(Eql), _ ++ #(7.noted()) : _), (100, 100));
    assert_eq!(runs!(&text, List(Eql), _ ++ #('é'.noted()) : _), (100, 100));
    assert_eq!(runs!(&[7; 3], Multiset(Eql), _ ++ #(7.noted()) : _), (12, 12));
}

#[test]
fn an_element_of_a_bag() {
    assert_eq!(runs!(&[7; 10], Multiset(Eql), $x : #(x.noted()) : _), (90, 90));
    assert_eq!(runs!(&[7; 10], HashMultiset, $x : #(x.noted()) : _), (90, 90));
}

#[test]
fn a_part() {
    assert_eq!(runs!("", List(Eql), #("".noted()) ++ _), (1, 1));
    assert_eq!(runs!("", List(Eql), _ ++ #("".noted())), (1, 1));
    assert_eq!(runs!("aaa", List(Eql), _ ++ #("".noted()) ++ _), (4, 4));
    assert_eq!(runs!(&[1, 2, 3], Multiset(Eql), #(Noted::noted([2, 3])) ++ _), (1, 1));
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
