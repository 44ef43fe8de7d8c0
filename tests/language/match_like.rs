//! `match_as!`, `view!`, `is_match!` and `assert_match!`.

use std::task::{Context, Poll, Waker};

use egison::prelude::*;

use crate::modes::panic_message;

#[test]
fn bodies_return_and_propagate() {
    fn value(line: &str) -> Result<i32, std::num::ParseIntError> {
        let doubled = match_as!(line, List(Eql), {
            "x=" ++ $n => n.parse::<i32>()? * 2,
            $other => return Ok(other.len() as i32),
        });
        Ok(doubled)
    }
    assert_eq!((value("x=4"), value("abc")), (Ok(8), Ok(3)));
    assert!(value("x=?").is_err());
}

#[test]
fn bodies_break_continue_move_and_borrow_mutably() {
    let (mut seen, mut owned, mut taken) = (Vec::new(), Some(String::from("moved")), None);
    for items in [&[1, 1][..], &[], &[2, 3], &[1, 1], &[4], &[5, 6]] {
        match_as!(items, List(Eql), {
            [] => continue,
            [_] => break,
            [$x, ..] if !seen.contains(x) => seen.push(*x),
            _ => taken = owned.take(),
        });
    }
    assert_eq!(seen, [1, 2]);
    assert_eq!(match_as!(&seen, List(Eql), { [1, _] => taken, _ => None }).unwrap(), "moved");
}

#[test]
fn bodies_await() {
    fn sendable<F: Send>(future: F) -> F {
        future
    }
    let future = sendable(async {
        match_as!(&vec![1, 2, 3], Multiset(Eql), {
            3 : $rest => async { rest.len() }.await,
            _ => 0,
        })
    });
    assert_eq!(
        std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())),
        Poll::Ready(2)
    );
}

#[test]
fn view_binds_in_the_enclosing_scope() {
    view!(&vec![3, 1, 3], Multiset(Eql), $x : #x : $rest, else { panic!() });
    assert_eq!((x, rest.to_vec()), (&3, vec![1]));
    let mut misses = 0;
    for word in ["ab", "", "c"] {
        view!(word, List(Eql), [$first, _], else {
            misses += 1;
            continue;
        });
        assert_eq!(first, 'a');
    }
    assert_eq!(misses, 2);
}

#[test]
fn a_failed_assertion_shows_the_pattern_and_the_target() {
    let message = panic_message(
        || assert_match!(&[1, 3], Multiset(Eql), $x : #(x + 1) : _ if *x > 0, "try {}", 2),
    );
    assert_eq!(
        message,
        "assertion failed: no match: try 2\npattern: $x : #(x + 1) : _ if *x > 0\n target: [\n    1,\n    3,\n]"
    );
}

#[test]
fn a_failed_assertion_is_at_the_callers_line() {
    thread_local!(static PLACE: std::cell::Cell<(bool, u32)> = const { std::cell::Cell::new((false, 0)) });
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        PLACE.set(panic.location().map_or((false, 0), |at| (at.file() == file!(), at.line())));
        report(panic);
    }));
    let (_, line) = (panic_message(|| assert_match!(&1, Eql, 2)), line!());
    assert_eq!(PLACE.get(), (true, line));
}

#[test]
fn a_view_may_return_none() {
    fn second(items: &[i32]) -> Option<i32> {
        view!(items, List(Eql), [_, $x, ..], else { return None });
        Some(*x)
    }
    assert_eq!((second(&[1, 2]), second(&[1])), (Some(2), None));
}
