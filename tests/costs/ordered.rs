//! `List` and `SortedList`. They share all their code but the search for `p ++ #v : q`.

use egison::prelude::*;

use crate::growth::{letter, letters, steps};

#[test]
fn a_head_or_a_prefix_is_read_alone() {
    costs!(Constant on Slice, VecDeque, String, Fresh, BTreeSet, Bag; |t, n| {
        is_match!(t, List(Eql), _ : #(letter(1)) : _ & !(#(letter(1)) : _))
            && count!(t, List(Eql), #(letters(3)) ++ _ & (#[letter(0)] & $_first) ++ !'x' : _) == 1
    });
    costs!(Constant on Slice, String; |t, n| !is_match!(t, List(Eql), "ab" ++ 'c' : _ | "ab" ++ "c" ++ _));
}

#[test]
fn a_split_is_one_step() {
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, Bag; |t, n| {
        count!(t, List(Eql), $left ++ $right if !left.is_empty() && !right.is_empty()) == n - 1
    });
}

#[test]
fn a_value_or_an_infix_is_found_in_one_pass() {
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, Bag; |t, n| {
        let end = [letter(n - 2), letter(n - 1)];
        is_match!(t, List(Eql), _ ++ #(letter(n - 1)) : _ & _ ++ #end ++ _)
    });
}

#[test]
fn text_is_searched_without_reading_its_characters() {
    for n in [300, 3000] {
        let (text, end) =
            (String::from_iter(letters(n)), String::from_iter([letter(n - 2), letter(n - 1)]));
        let two_searches = steps(
            &|| is_match!(&text, List(Eql), _ ++ #(letter(n - 1)) : _ & _ ++ #(end.trim()) ++ _),
        );
        assert!(two_searches.unwrap() < n / 2, "{two_searches:?}");
    }
}

#[test]
fn a_sorted_list_is_halved() {
    fn finds<T: Copy>(target: T, n: usize, search: impl Fn(T, char) -> bool) -> bool {
        search(target, letter(n - 7)) && !search(target, letter(n))
    }
    costs!(Logarithmic on Slice, VecDeque, String, Pulled, BTreeSet, Run; |t, n| {
        finds(t, n, |t, key| is_match!(t, SortedList(Eql), _ ++ #key : _))
    });
    costs!(Linear on Fresh, Bag; |t, n| finds(t, n, |t, key| is_match!(t, SortedList(Eql), _ ++ #key : _)));
}

#[test]
fn a_suffix_is_read_from_the_end() {
    macro_rules! has_its_end {
        ($target:ident, $n:ident) => {{
            let end = [letter($n - 2), letter($n - 1)];
            is_match!($target, List(Eql), [.., #(letter($n - 1))] & _ ++ #end & !(_ ++ #[letter(0)]))
        }};
    }
    costs!(Constant on Slice, VecDeque, String, Pulled, BTreeSet; |t, n| has_its_end!(t, n));
    costs!(Linear on Fresh, Bag; |t, n| has_its_end!(t, n));
}

#[test]
fn a_size_that_cannot_fit_fails_at_once() {
    costs!(Constant on Slice, VecDeque, String, Fresh, BTreeSet, Bag; |t, n| {
        !is_match!(t, List(Eql), [_, _] ++ [_] | #(letters(5)))
    });
}

#[test]
fn a_palindrome_is_read_once() {
    let mirrored = |n: usize| [letters(n / 2), letters(n / 2).into_iter().rev().collect()].concat();
    costs!(Linear on Slice, VecDeque, String, Fresh of mirrored(n); |t, n| {
        is_match!(t, List(Eql), loop (_ in 0..) { $c : ... ++ [#c] } then { [] | [_] })
    });
    // Here a split's position is its cost, so each is a candidate.
    costs!(Quadratic on Slice, String of mirrored(n / 10); |t, n| {
        match_all_bfs(t, List(Eql), mc!(loop (_ in 0..) { $c : ... ++ [#c] } then { [] } => ())).count() == 1
    });
}

#[test]
fn a_whole_list_is_compared_once() {
    costs!(Linear on Slice, VecDeque, String, Fresh, BTreeSet, Bag; |t, n| is_match!(t, List(Eql), #(letters(n))));
}
