//! The planner's gains, counted in comparisons and evaluations.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use egison::prelude::*;

const SIZE: u32 = 4096;

/// Counts how often it is compared, and cannot be cloned.
#[derive(Debug)]
struct Counted(u32);

thread_local!(static COMPARISONS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

fn comparisons(run: impl FnOnce()) -> usize {
    COMPARISONS.set(0);
    run();
    COMPARISONS.get()
}

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Counted {}

impl std::hash::Hash for Counted {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

fn keys<C: FromIterator<Counted>>() -> C {
    (0..SIZE).map(Counted).collect()
}

macro_rules! assert_comparisons {
    ($target:expr, $matcher:expr, { $($pattern:tt)* }, finds $results:expr, within $most:expr) => {
        let made = comparisons(|| assert_eq!(match_all($target, $matcher, mc!($($pattern)* => ())).count(), $results));
        assert!(made <= $most, "{made} comparisons for {}", stringify!($($pattern)*));
    };
}

#[test]
fn maps_and_sets_look_up() {
    let hashed: HashMap<_, _> = (0..SIZE).map(|n| (Counted(n), n)).collect();
    let sorted: BTreeMap<_, _> = (0..SIZE).map(|n| (Counted(n), n)).collect();
    let (key, hash_set, tree_set) = (Counted(4000), keys::<HashSet<_>>(), keys::<BTreeSet<_>>());
    assert_comparisons!(&hashed, Map(Eql), { (#key, $n) : (#(Counted(n + 1)), _) : _ }, finds 1, within 20);
    assert_comparisons!(&hashed, Multiset((Eql, Eql)), { [(#(&key), _), ..] }, finds 1, within 10);
    assert_comparisons!(&sorted, Map(Eql), { (#key, _) : (#(Counted(SIZE)), _) : _ }, finds 0, within 100);
    assert_comparisons!(&hash_set, Multiset(Eql), { #key : _ }, finds 1, within 10);
    assert_comparisons!(&tree_set, Set(Eql), { #key : #key : _ }, finds 1, within 100);
    assert!(
        comparisons(|| assert!(match_first_bfs(&hashed, Map(Eql), mc!((#key, _) : _)).is_some()))
            <= 10
    );
}

#[test]
fn sorted_lists_seek() {
    let (key, items, queue, set) =
        (Counted(4000), keys::<Vec<_>>(), keys::<VecDeque<_>>(), keys::<BTreeSet<_>>());
    assert_comparisons!(&items, SortedList(Eql), { _ ++ #key : _ }, finds 1, within 20);
    assert_comparisons!(&items, SortedList(Eql), { [_ : _ @ .., #key, ..] }, finds 1, within 20);
    assert_comparisons!(&items, SortedList(Eql), { _ ++ #(Counted(SIZE)) : _ }, finds 0, within 20);
    assert_comparisons!(&queue, SortedList(Eql), { _ ++ #key : _ }, finds 1, within 20);
    assert_comparisons!(&set, SortedList(Eql), { _ ++ #key : _ }, finds 1, within 60);
    check!(&[1, 2, 2, 2, 3], SortedList(Eql), { $before ++ 2 : _ => before.len() }, "1 2 3");
}

#[test]
fn a_hash_multiset_builds_one_index_per_search() {
    // A hit is compared by the index and again by the pattern, and a few hashes collide.
    let (items, most) = (keys::<Vec<_>>(), 3 * SIZE as usize);
    assert_comparisons!(&items, HashMultiset, { $x : #(Counted(x.0 + 1)) : _ }, finds 4095, within most);

    thread_local!(static HASHES: Cell<usize> = const { Cell::new(0) });
    #[derive(PartialEq, Eq)]
    struct Hashed(u8);
    impl std::hash::Hash for Hashed {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            HASHES.set(HASHES.get() + 1);
            self.0.hash(state);
        }
    }
    let items = Vec::from_iter((0..100).map(Hashed));
    let both = (&items, &items);
    let joined = match_all(
        both,
        (List(Eql), HashMultiset),
        mc!((_ ++ $x : _, #x : _) => (), (_, #(Hashed(0)) : _) => ()),
    );
    assert_eq!((joined.count(), HASHES.take()), (101, 100 + 101));
    let rematched =
        match_all(both, Eql, mc!(($x : _ as Multiset(Eql), #x : _ as HashMultiset) => ()));
    assert_eq!((rematched.count(), HASHES.take()), (100, 100 + 100));
    check!(&[2, 1, 2, 2], HashMultiset, { 2 : 2 : $rest => rest }, "[1,2] [1,2] [1,2] [2,1] [1,2] [2,1]");
}

#[test]
fn the_triple_search_is_quadratic() {
    let zeros = Vec::from_iter((0..100).map(|_| Counted(0)));
    assert_comparisons!(&zeros, Multiset(Eql), { $x : #(Counted(x.0 + 1)) : #(Counted(x.0 + 2)) : _ }, finds 0, within 100 * 99);
}

#[test]
fn sizes_are_tested_before_searching() {
    let (key, items) = (Counted(1), keys::<Vec<_>>());
    assert_comparisons!(&items, Multiset(Eql), { [#key, _, _] }, finds 0, within 0);
    assert_comparisons!(&items, List(Eql), { _ ++ [#key] }, finds 0, within 1);
    assert_comparisons!(&items, List(Eql), { #[Counted(0)] ++ _ }, finds 1, within 1);
    assert_comparisons!(&items[..200], Multiset(Eql), { [#key, _] ++ _ }, finds 199, within 200 * 199);
    assert_comparisons!(&items[..200], Multiset(Eql), { _ ++ [#key] }, finds 1, within 200);
}

#[test]
fn a_value_is_computed_once_per_choice_point() {
    fn noted(calls: &Cell<usize>, n: i32) -> i32 {
        calls.set(calls.get() + 1);
        n
    }
    let (calls, items) = (Cell::new(0), [(1, 1); 50]);
    assert_eq!(
        match_all(&items, Multiset(Eql), mc!(($x, _) : (_, #(noted(&calls, *x))) : _ => ()))
            .count(),
        50 * 49
    );
    assert_eq!(calls.take(), 50);
    assert_eq!(
        match_all(&[1; 50], Multiset(Eql), mc!($x : #(noted(&calls, *x)) : _ => ())).count(),
        50 * 49
    );
    assert_eq!(calls.take(), 50);
    assert_eq!(
        match_all(&[1; 50], Multiset(Eql), mc!($x : #(noted(&calls, *x).pow(0) - 1) : _ => ()))
            .count(),
        0
    );
    assert_eq!(calls.take(), 50);
    assert_eq!(
        match_all(&[1; 50], Multiset(Eql), mc!($x : #(noted(&calls, *x).wrapping_neg()) : _ => ()))
            .count(),
        0
    );
    assert_eq!(calls.take(), 50);
}

#[test]
fn a_value_is_never_computed_where_plain_matching_would_not() {
    fn never() -> i32 {
        panic!("evaluated")
    }
    check!(&[0], Multiset(Eql), { $x : #(1 / x) : _ => () }, "");
    check!(&[0; 0], SortedList(Eql), { _ ++ #(never()) : _ => () }, "");
    check!(&[1, 2], List(Eql), { (0 : _) ++ #(never()) : _ | (0 : _) ++ #[never()] => () }, "");
    check!(&[(1, 2)], Multiset(Eql), { (?(|n| *n == 0), #(never())) : _ => () }, "");
}

#[test]
fn choices_that_cannot_help_are_not_retried() {
    let (key, items) = (Counted(SIZE), keys::<Vec<_>>());
    let two = (Multiset(Eql), Multiset(Eql));
    assert_comparisons!((&items, &items), two, { (_ : _ : _ : _, #key : _) }, finds 0, within SIZE as usize);
    assert!(!is_match!(&items, Multiset(Eql), $x : _ : _ : _ : _ if x.0 == SIZE));
    check!(&([1, 2], [3, 4]), two, { ($a : _, $b : _) => (a, b) }, "(1,3) (1,4) (2,3) (2,4)");
}
