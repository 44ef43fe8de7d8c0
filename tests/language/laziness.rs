//! A search does no more than it is asked for.

use std::cell::Cell;

use egison::prelude::*;

use crate::modes::{panic_message, show};

fn counting(pulls: &Cell<usize>) -> LazyList<impl Iterator<Item = i32>> {
    LazyList::new((1..).inspect(|_| pulls.set(pulls.get() + 1)))
}

macro_rules! assert_work {
    ($search:ident, $matcher:expr, { $($pattern:tt)* }, take $count:expr, pulls $pulls:expr) => {{
        let (pulls, bodies) = (Cell::new(0), Cell::new(0));
        let list = counting(&pulls);
        let results = $search(&list, $matcher, mc!($($pattern)* => bodies.set(bodies.get() + 1)));
        assert_eq!(results.into_iter().take($count).count(), $count);
        assert_eq!((pulls.get(), bodies.get()), ($pulls, $count), "{}", stringify!($($pattern)*));
    }};
}

#[test]
fn pulls_and_bodies_are_counted() {
    assert_work!(match_all, List(Eql), { _ : _ }, take 0, pulls 0);
    assert_work!(match_all_bfs, List(Eql), { _ : _ }, take 0, pulls 0);
    assert_work!(match_first, List(Eql), { _ ++ _ }, take 1, pulls 0);
    assert_work!(match_first, List(Eql), { _ : _ : _ }, take 1, pulls 2);
    assert_work!(match_first, Multiset(Eql), { 5 : _ }, take 1, pulls 5);
    assert_work!(match_first, SortedList(Eql), { _ ++ 50 : _ }, take 1, pulls 50);
    assert_work!(match_first, List(Eql), { _ ++ #[3, 4] ++ _ }, take 1, pulls 4);
    assert_work!(match_first, List(Eql), { loop (_ in 0..) { _ : ... } then { _ } }, take 1, pulls 0);
    assert_work!(match_first_bfs, Multiset(Eql), { _ : _ : _ }, take 1, pulls 2);
    assert_work!(match_all, List(Eql), { _ ++ _ : _ }, take 4, pulls 4);
    assert_work!(match_all, Multiset(Eql), { _ : _ : _ }, take 3, pulls 4);
    assert_work!(match_all, Multiset(Eql), { _ ++ _ }, take 4, pulls 3);
    assert_work!(match_all_bfs, Set(Eql), { _ : _ : _ }, take 6, pulls 3);
}

#[test]
fn target_and_matcher_are_evaluated_once() {
    let calls = Cell::new(0);
    fn noted<T>(calls: &Cell<i32>, value: T) -> T {
        calls.set(calls.get() + 1);
        value
    }
    let found =
        match_as!(noted(&calls, &[1, 2]), noted(&calls, List(Eql)), { [] => 0, [_] => 1, _ => 2 });
    assert_match!(noted(&calls, &[1]), noted(&calls, List(Eql)), [] | [_]);
    assert_eq!((found, calls.get()), (2, 4));
}

#[test]
fn comparing_with_an_endless_list_ends() {
    let naturals = LazyList::new(1..);
    assert!(!is_match!(&naturals, List(Eql), #[1, 2]));
    assert!(!is_match!(&naturals, Multiset(Eql), #[1, 2]));
    assert!(!is_match!(&naturals, Set(Eql), #[1, 2]));
    assert!(!is_match!(&[0, 1], Set(Eql), #naturals));
    assert!(!is_match!(&[1, 2], Multiset(Eql), #naturals));
}

#[test]
fn a_panic_in_a_pattern_leaves_the_list_usable() {
    let naturals = LazyList::new(1..);
    panic_message(|| is_match!(&naturals, Multiset(Eql), ?(|n| 6 / (3 - n) < 0) : _));
    assert_eq!(naturals.get(9), Some(&10));
}

#[test]
fn a_panic_in_the_iterator_poisons_the_list() {
    let list = LazyList::new((1..).map(|n| 6 / (3 - n)));
    assert!(panic_message(|| list.get(5)).contains("divide by zero"));
    assert_eq!(list.get(1), Some(&6));
    assert!(panic_message(|| list.get(2)).contains("`LazyList` is poisoned"));
}

#[test]
fn a_closed_list_pattern_is_not_pulled_for_its_size() {
    let pulls = Cell::new(0);
    assert!(!is_match!(&counting(&pulls), List(Eql), [0, _, _]));
    assert_eq!(pulls.get(), 1);
}

#[test]
fn nothing_depends_on_how_far_a_list_is_pulled() {
    let outcomes = |pulled: usize, budget: usize| {
        let lists = [(); 2].map(|()| LazyList::new(0..6));
        lists.iter().for_each(|list| list.iter().take(pulled).for_each(drop));
        let sought = match_all(&lists[0], SortedList(Eql), mc!(_ ++ 4 : _ | _ ++ [5] | [_] => ()));
        let parts = match_all_bfs(&lists[1], Multiset(Eql), mc!(_ ++ [$a, _] => a));
        (show(sought.budget(budget)), show(parts.budget(4 * budget)))
    };
    for budget in 0..40 {
        assert!(
            [3, 7].iter().all(|pulled| outcomes(*pulled, budget) == outcomes(0, budget)),
            "{budget}"
        );
    }
    assert_eq!(outcomes(0, 1000).0, "Ok(()) Ok(())");
}

#[test]
fn waiting_for_an_endless_lists_end_is_counted() {
    let naturals = LazyList::new(0..);
    assert_eq!(
        show(match_all(&naturals, List(Eql), mc!([.., _] => ())).budget(99)),
        "Err(BudgetExceeded)"
    );
    assert_eq!(
        show(match_all(&naturals, Multiset(Eql), mc!(_ ++ [_] => ())).budget(99)),
        "Err(BudgetExceeded)"
    );
}
