//! Giving up on what has failed, or on what takes nothing, changes no result.

use egison::prelude::*;
use egison_core::work::cap_thresholds;

use crate::modes::show;

#[test]
fn a_gap_whose_piece_is_read_again_is_tried_from_each_start() {
    cap_thresholds(1);
    let text = "a b c Stop here.";
    let sentences =
        find_all!(text, List(Eql), { $s @ (_ ++ ".") if s.starts_with(char::is_uppercase) => s });
    assert_eq!(show(sentences), r#"(6..16,"Stop here.")"#);
    check!("k=a k=a k=a k=b;", List(Eql), { _ ++ "k=" ++ $rest @ (_ ++ ';' : _) if rest.starts_with('b') => rest }, r#""b;""#);
    check!(&[0, 0, 0, 0, 2, 1], List(Eql), { $before ++ ([.., 1, ..] & [2, ..]) => before.len() }, "4");
    check!(&[9, 9, 9, 9, 2, 7], List(Eql), { _ ++ $r @ (_ ++ #(r.len()) : _) => r.len() }, "2");
    let set = std::collections::BTreeSet::from_iter(0..6);
    check!(&set, SortedList(Eql), { _ ++ ([.., 5, ..] & [4, ..]) => () }, "()");
}

#[test]
fn an_empty_repetition_with_results_goes_on() {
    let counts =
        || match_all(&7, Eql, mc!(loop (_ in 0.., count = $n) { _ & ... } then { _ } => n));
    assert_eq!(show(counts().take(5)), "0 1 2 3 4");
    assert_eq!(show(counts().budget(99).take(4)), "Ok(0) Ok(1) Ok(2) Ok(3)");
    let depths = match_all(
        "a",
        List(Eql),
        mc!(loop (_ in 0.., count = $n) { "" ++ ... ++ "" } then { "a" } => n),
    );
    assert_eq!(show(depths.take(4)), "0 1 2 3");
}

enum Expr {
    Var(u32),
    Neg(Box<Expr>),
}

#[test]
fn an_empty_repetition_without_results_ends() {
    use Expr::{Neg, Var};
    macro_rules! results {
        ($target:expr, $matcher:expr, $($pattern:tt)*) => {
            show(match_all($target, $matcher, mc!($($pattern)* => ())).budget(10_000).take(1))
        };
    }
    for (text, found) in [("(a", ""), ("((b)", "Ok(())")] {
        assert_eq!(
            results!(text, List(Eql), loop (_ in 0..) { ("(" | "") ++ ... ++ (")" | "") } then { "b" }),
            found
        );
    }
    for (number, found) in [(0, ""), (1, "Ok(())")] {
        let expr = Neg(Box::new(Neg(Box::new(Var(number)))));
        assert_eq!(results!(&expr, Eql, loop (_ in 0..) { ... | Neg(...) } then { Var(1) }), found);
        assert_eq!(
            results!(&expr, Eql, loop (_ in 0..) { (Neg(...) | ...) & ?(|_| true) } then { Var(1) }),
            found
        );
    }
    let half = |n: u32| n.is_multiple_of(2).then_some(n / 2);
    for (number, found) in [(12, ""), (16, "Ok(())")] {
        assert_eq!(
            results!(number, Eql, loop (_ in 0..) { ... | ?half -> Some(...) } then { 1 }),
            found
        );
    }
    assert_eq!(results!(" a ", Eql, loop (_ in 0..) { ?str::trim -> ... } then { "b" }), "");
}

#[test]
fn a_budget_passes_over_what_a_long_lazy_list_has_produced() {
    let numbers = LazyList::new(0u64..500);
    numbers.get(500);
    assert_eq!(show(match_all(&numbers, List(Eql), mc!([.., $x] => x)).budget(20)), "Ok(499)");
    assert_eq!(
        show(match_all(&numbers, SortedList(Eql), mc!([.., 400, $x, ..] => x)).budget(20)),
        "Ok(401)"
    );
    assert_eq!(
        show(match_all(&numbers, Multiset(Eql), mc!(_ ++ [$x] => x)).budget(20).take(1)),
        "Ok(499)"
    );
}
