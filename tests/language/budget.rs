use egison::prelude::*;

use crate::modes::show;

#[test]
fn the_error_comes_once_and_only_if_there_was_more_to_try() {
    let search = |limit| match_all(&[1, 2, 3], Multiset(Eql), mc!($x : _ => *x)).budget(limit);
    assert_eq!(show(search(0)), "Err(BudgetExceeded)");
    assert_eq!(show(search(2)), "Ok(1) Ok(2) Err(BudgetExceeded)");
    assert_eq!(show(search(3)), "Ok(1) Ok(2) Ok(3)");
    let error: Box<dyn std::error::Error> = Box::new(BudgetExceeded);
    assert_eq!(error.to_string(), "the search exceeded its budget");
}

macro_rules! assert_exceeds {
    ($target:expr, $matcher:expr, $($pattern:tt)*) => {
        assert_eq!(show(match_all($target, $matcher, mc!($($pattern)* => (), _ => ())).budget(500)), "Err(BudgetExceeded)");
        assert_eq!(show(match_all_bfs($target, $matcher, mc!($($pattern)* => (), _ => ())).budget(500)), "Err(BudgetExceeded)");
    };
}

#[test]
fn endless_and_exponential_searches_end() {
    let naturals = LazyList::new(1..);
    assert_exceeds!(&naturals, Multiset(Eql), 0 : _);
    assert_exceeds!(&naturals, HashMultiset, 0 : _);
    assert_exceeds!(&naturals, List(Eql), _ ++ #[0] ++ _);
    assert_exceeds!(&naturals, SortedList(Eql), _ ++ #(i32::MAX) : _);
    assert_exceeds!(&[1; 80], Multiset(Eql), ?(|part| part.len() > 99) ++ _);
    assert_exceeds!(&1, Eql, loop (_ in 0..usize::MAX) { ... } then { _ });
    assert_exceeds!(&1, Eql, loop (i in 0.., count = $n) { let _k = i in ... } then { ?(|_| n == usize::MAX) });
}

#[test]
fn a_negation_cut_short_is_no_result() {
    let naturals = LazyList::new(1..);
    assert_exceeds!(&naturals, Multiset(Eql), !(0 : _));
    assert_exceeds!(&naturals, Multiset(Eql), !!(0 : _));
}

#[test]
fn a_budget_may_begin_midway() {
    let mut search = match_all(&[1, 2, 3], Multiset(Eql), mc!($x : _ => *x));
    search.next();
    assert_eq!(show(search.budget(1)), "Ok(2) Err(BudgetExceeded)");
}
