use egison::prelude::*;

use crate::modes::{primes, show};

#[test]
fn results_come_by_cost() {
    let nats = LazyList::new(1..);
    let pairs = match_all_bfs(&nats, Set(Eql), mc!($x : $y : _ => 10 * x + y));
    assert_eq!(show(pairs.take(10)), "11 12 21 13 22 31 14 23 32 41");
    let pairs = match_all(&nats, Set(Eql), mc!($x : $y : _ => 10 * x + y));
    assert_eq!(show(pairs.take(4)), "11 12 13 14");
    let pairs = match_all_bfs(&nats, Multiset(Eql), mc!($x : $y : _ => 10 * x + y));
    assert_eq!(show(pairs.take(10)), "12 13 21 14 23 31 15 24 32 41");
    let triples = match_all_bfs(&nats, Set(Eql), mc!($x : $y : $z : _ => 100 * x + 10 * y + z));
    assert_eq!(show(triples.take(10)), "111 112 121 211 113 122 131 212 221 311");
}

#[test]
fn splits_of_the_wrong_size_still_cost() {
    let rows = [vec![1, 2, 3], vec![4]];
    let lasts = match_all_bfs(&rows, Multiset(List(Eql)), mc!((_ ++ [$last]) : _ => last));
    assert_eq!(show(lasts), "4 3");
}

#[test]
fn primes_six_apart() {
    let primes = primes();
    let listed = match_all_bfs(&primes, List(Eql), mc!(_ ++ $p : _ ++ #(p + 6) : _ => p));
    assert_eq!(show(listed.take(5)), "5 7 11 13 17");
    let sorted = match_all_bfs(&primes, SortedList(Eql), mc!(_ ++ $p : _ ++ #(p + 6) : _ => p));
    assert_eq!(show(sorted.take(5)), "5 7 11 13 17");
    let sorted = match_all(&primes, SortedList(Eql), mc!(_ ++ $p : _ ++ #(p + 6) : _ => p));
    assert_eq!(show(sorted.take(5)), "5 7 11 13 17");
}

#[test]
fn no_shortcut_hides_an_endless_scan() {
    let list = LazyList::new([1, 2].into_iter().chain(2..));
    assert_eq!(match_first_bfs(&list, Multiset(Eql), mc!($n : #n : _ => *n)), Some(2));
    assert_eq!(match_first_bfs(&list, HashMultiset, mc!($n : #n : _ => *n)), Some(2));
    assert_eq!(match_first_bfs(&list, List(Eql), mc!(_ ++ $n : _ ++ #n : _ => *n)), Some(2));
    assert_eq!(match_first_bfs(&list, List(Eql), mc!(_ ++ $n : _ ++ #[n] ++ _ => *n)), Some(2));
    assert_eq!(match_first_bfs(&list, Multiset(Eql), mc!($n : _ ++ #n : _ => *n)), Some(2));
    let ones = LazyList::new(std::iter::repeat(1));
    assert_eq!(match_first_bfs(&ones, SortedList(Eql), mc!(_ ++ 2 : _ | _ => ())), Some(()));
}

#[test]
fn or_and_loops_are_fair() {
    let nats = LazyList::new(1..);
    assert_eq!(match_first_bfs(&nats, Multiset(Eql), mc!(0 : $x : _ | 3 : $x : _ => *x)), Some(1));
    let mut picks = match_all_bfs(
        &nats,
        Multiset(Eql),
        mc!(loop (i in 0..) { $x[i] : ... } then { _ } => x.to_vec()),
    );
    assert!(picks.any(|picked| picked == [3, 1, 4]));
}

#[test]
fn an_unordered_join_reaches_every_finite_subset() {
    let nats = LazyList::new(1..);
    let mut subsets: Vec<Vec<i32>> =
        match_all_bfs(&nats, Multiset(Eql), mc!($a ++ _ => a.to_vec())).take(32).collect();
    assert!(subsets.iter().flatten().all(|n| *n <= 5));
    subsets.sort();
    subsets.dedup();
    assert_eq!(subsets.len(), 32);
    let sized =
        match_all_bfs(&nats, Multiset(Eql), mc!(($a & ([_, _] | [_, _, _])) ++ _ => a.to_vec()));
    assert!(sized.take(2000).any(|subset| subset == [2, 4, 5]));
    assert!(
        match_all_bfs(&nats, Set(Eql), mc!($a ++ _ => a.to_vec())).any(|subset| subset == [2, 7])
    );
}

#[test]
fn clauses_do_not_interleave() {
    let all = match_all_bfs(&[1, 2, 3], Set(Eql), mc!($x : _ => *x, [] => 0, $x : _ => -x, _ => 9));
    assert_eq!(show(all), "1 2 3 -1 -2 -3 9");
}

#[test]
fn failures_within_a_negation_do_not_carry_over_to_the_next_result() {
    let items = [vec![1; 3000], vec![2, 0]].concat();
    let lacking = match_all_bfs(
        (&[5, 2, 3], &items),
        (Multiset(Eql), List(Eql)),
        mc!(([$x, ..], ![.., ?(|y| *x == 5 || *y == 2), .., ?(|y| y + x == 2), ..]) => *x),
    );
    assert_eq!(Vec::from_iter(lacking), [5, 3]);
}
