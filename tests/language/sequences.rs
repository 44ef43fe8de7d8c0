//! `later`, `seq` and `forall`.

use egison::prelude::*;

#[test]
fn later_runs_after_the_rest() {
    check!(&[1, 2, 3, 2, 4], List(Eql), { later(!(_ ++ #x : _)) ++ $x : _ => x }, "1 2 3 4");
    check!(&[1, 1, 2, 3], List(Eql), { later(#x) : $x : _ => x }, "1");
    check!(&[3, 2, 1], List(Eql), { [later(#(z + 2) & $x), later(#(x - 1)), $z] if *x > 0 => x }, "3");
    check!(&[1, 2], List(Eql), { !(later(#x) : $x : _) | !(later(#(x - 1)) : $x : _) => () }, "()");
}

#[test]
fn seq_matches_what_was_set_aside() {
    let two = (Multiset(Eql), Multiset(Eql));
    check!(&([1, 2, 3], [4, 3, 5]), two, { seq { ($x : @, #x : @), !($y : _, #y : _) } => x }, "3");
    check!(&[2, 3, 1, 4, 5], List(Eql), { seq { @ : @ : $x : _, (#(x + 1), @), #(x + 2) } => x }, "1");
    check!(&([1, 2], [10, 20]), two, { seq { ((!1 & $x) : @, $y : @), (_, _) } => (x, y) }, "(2,10) (2,20)");
    check!(&([1, 2], [3]), two, { seq { (1 : @, @), $both } => both }, "([2],[3])");
}

#[test]
fn a_seq_finishes_before_the_pattern_goes_on() {
    check!(&([1, 2], 2), (List(Eql), Eql), { (seq { _ : @, [$x] }, #x) => x }, "2");
}

#[test]
fn branches_set_aside_alike() {
    check!(&[1, 2, 3], Multiset(Eql), { seq { 1 : @ | 2 : 3 : @ | @, $rest } => rest }, "[2,3] [1] [1,2,3]");
    check!(&(1, 2), Eql, { seq { (@, _) | (_, @), $x } => x }, "1 2");
}

#[test]
fn forall_holds_when_there_is_nothing_to_check() {
    let all_positive = |items: &[i32]| is_match!(items, Multiset(Eql), forall(@ : _, 1..));
    assert_eq!(
        [all_positive(&[1, 2]), all_positive(&[1, 0]), all_positive(&[])],
        [true, false, true]
    );
    check!(&[1, 3, 2], Multiset(Eql), { $x : forall(@ : _, ?(|y| y < x)) => x }, "3");
    check!(&[1, 2, 1, 2], Multiset(Eql), { forall($x : @, #x : _) => () }, "()");
}
