//! `Multiset`, `Set` and `HashMultiset`.

use egison::prelude::*;

use crate::growth::{after, letter, letters};

#[test]
fn a_candidate_is_one_step() {
    costs!(Constant on Slice, VecDeque, String, Fresh, BTreeSet, HashSet, Bag, Run; |t, n| {
        is_match!(t, Multiset(Eql), _ : _ : _ & (_ : _ : _ as Set(Eql)))
    });
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, HashSet, Bag, Run; |t, n| {
        count!(t, Multiset(Eql), _ : $rest if !rest.is_empty()) == n
    });
}

#[test]
fn a_value_is_scanned_for_or_looked_up() {
    costs!(Linear on Slice, VecDeque, String, Fresh, Bag, Run; |t, n| {
        is_match!(t, Multiset(Eql), #(letter(n - 1)) : _ & (#(letter(n - 1)) : _ as Set(Eql)))
    });
    costs!(Constant on BTreeSet, HashSet; |t, n| {
        is_match!(t, Multiset(Eql), #(letter(n - 1)) : _ & (#(letter(n - 1)) : _ as Set(Eql)))
    });
}

#[test]
fn one_index_serves_every_look_up() {
    costs!(Linear on Slice, VecDeque, String, BTreeSet, HashSet, Bag, Run; |t, n| {
        count!(t, HashMultiset, $x : #(after(x)) : _) == n - 1
    });
}

#[test]
fn a_subset_costs_its_own_size() {
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, HashSet, Bag, Run; |t, n| {
        count!(t, Multiset(Eql), [_] ++ _ | #[letter(n - 1)] ++ _) == n + 1
    });
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, HashSet; |t, n| {
        is_match!(t, Multiset(Eql), $most ++ [_] if most.len() == n - 1)
    });
    costs!(Linear on Slice, String; |t, n| count!(t, HashMultiset, #[letter(n - 1)] ++ _) == 1);
}

#[test]
fn a_size_that_cannot_fit_fails_at_once() {
    costs!(Constant on Slice, VecDeque, String, Fresh, BTreeSet, HashSet, Bag, Run; |t, n| {
        !is_match!(t, Multiset(Eql), [_, _, _] | #(letters(5)))
    });
    // Twenty bytes could be five characters.
    let text = "abcdefghijklmnopqrst";
    let mut search = match_all(text, Multiset(Eql), mc!([_, _, _, _, _] => ())).budget(0);
    assert_eq!(search.next(), None);
}

#[test]
fn a_loop_does_not_pass_its_holes_again() {
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, HashSet, Bag, Run; |t, n| {
        is_match!(t, Multiset(Eql), loop (_ in 0..) { _ : ... } then { [] })
    });
    // The first element stays, so the holes are not at the front.
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, Bag, Run; |t, n| {
        is_match!(t, Multiset(Eql), loop (_ in 0..) { !#(letter(0)) : ... } then { [_] })
    });
    costs!(Linear on Slice, String, HashSet; |t, n| {
        is_match!(t, Multiset(Eql), loop (_ in 0..) { _ : ... } then { [] } ++ [])
    });
}

#[test]
fn a_loop_does_not_pass_its_equal_elements_again() {
    costs!(Linear on Slice, VecDeque, String of ['a', 'b'].repeat(n); |t, n| {
        is_match!(t, HashMultiset, loop (_ in 0..n) { 'b' : ... } then { !('b' : _) })
            && is_match!(t, HashMultiset, loop (_ in 0..) { ('a' : ... | 'b' : ...) } then { [] | [_] })
    });
}

#[test]
fn a_whole_bag_in_the_same_order_is_compared_once() {
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, Bag, Run; |t, n| {
        is_match!(t, Multiset(Eql), #(letters(n)) & (#(letters(n)) as Set(Eql)))
    });
}

#[test]
fn a_view_as_a_value_has_its_exact_size() {
    let (text, set) =
        (String::from_iter(['-', letter(7)]), std::collections::BTreeSet::from_iter(letters(8)));
    view!(&text, Multiset(Eql), '-' : $bag, else { panic!() });
    view!(&set, List(Eql), _ ++ ($run & [_]), else { panic!() });
    costs!(Linear on Slice; |t, n| count!(t, Multiset(Eql), #bag ++ _ | #run ++ _) == 2);
}
