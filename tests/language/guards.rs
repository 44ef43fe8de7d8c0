//! An `if` guard type-checks and runs as Rust's own, whatever the planner makes of it.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;

use egison::prelude::*;
use egison_core::work::{Plan, cap_thresholds, take_plans};

/// Asserts the number of results, and whether an index served the search.
macro_rules! joins {
    ($results:expr, $is_indexed:literal, $target:expr, $($pattern:tt)*) => {
        cap_thresholds(1);
        take_plans().for_each(drop);
        let count = match_all($target, Multiset(Eql), mc!($($pattern)* => ())).count();
        assert_eq!((count, take_plans().any(|plan| plan == Plan::Index)), ($results, $is_indexed));
    };
}

#[test]
fn an_operand_is_coerced() {
    struct Node<'a> {
        name: String,
        parent: Option<&'a str>,
    }
    let nodes = [("a", None), ("b", Some("a")), ("c", Some("a")), ("d", Some("c"))]
        .map(|(name, parent)| Node { name: name.into(), parent });
    joins!(3, true, &nodes, [$p, $c, ..] if c.parent == Some(&p.name));
    joins!(3, true, &nodes, [_, $c, ..] if c.parent == Default::default());
}

#[test]
fn a_packed_field_is_copied() {
    #[repr(C, packed)]
    struct Entry(u8, u32);
    #[repr(C, packed)]
    struct Record {
        entry: Entry,
        words: [u64; 2],
        id: u64,
    }
    let records = Vec::from_iter((0..9).map(|id| Record {
        entry: Entry(0, id as u32 / 3),
        words: [0, id + 1],
        id,
    }));
    let wanted = &records[4];
    joins!(18, true, &records, [$a, $b, ..] if a.entry.1 == b.entry.1);
    joins!(8, true, &records, [$a, $b, ..] if b.id == a.words[1]);
    joins!(8, true, &records, [$a, $b, ..] if b.id == a.id + 1);
    joins!(8, false, &records, [_, $b, ..] if b.id == wanted.id);
    joins!(8, false, &records, [_, $b, ..] if b.id == wanted.words[1]);
}

#[test]
fn an_index_in_an_operand_keeps_its_type() {
    struct Halves(u64);
    impl std::ops::Index<u64> for Halves {
        type Output = u64;
        fn index(&self, _: u64) -> &u64 {
            &self.0
        }
    }
    let rows = Vec::from_iter((0..8).map(|n| (n, Halves(n / 2))));
    joins!(7, true, &rows, [$a, $b, ..] if b.0 == a.1[5_000_000_000]);
}

#[test]
fn a_field_may_be_inferred_later() {
    struct Row<K> {
        key: K,
    }
    let (mut named, mut unnamed): (Vec<Row<_>>, Vec<(_, u8)>) = (Vec::new(), Vec::new());
    for pairs in [0, 12] {
        let is_empty = named.is_empty();
        cap_thresholds(1);
        assert_eq!(
            match_all(&named, Multiset(Eql), mc!([$a, $b, ..] if a.key == b.key => ())).count(),
            pairs
        );
        assert_eq!(
            match_all(&unnamed, Multiset(Eql), mc!([$a, $b, ..] if a.0 == b.0 => ())).count(),
            pairs
        );
        assert_eq!(take_plans().any(|plan| plan == Plan::Index), !is_empty);
        named.extend((0..6).map(|n| Row { key: (n % 2).to_string() }));
        unnamed.extend((0..6).map(|n| (vec![n % 2], 0)));
    }
}

#[test]
fn an_earlier_condition_may_settle_the_element_type() {
    let is_ordered = |a: &(u8, u8), b: &(u8, u8)| a.1 < b.1;
    let mut rows = Vec::new();
    while !is_match!(&rows, Multiset(Eql), [$a, $b, ..] if is_ordered(a, b) && a.0 == b.0) {
        rows.push((7, rows.len() as u8));
    }
    assert_eq!(rows.len(), 2);
}

#[test]
#[expect(
    clippy::redundant_allocation,
    clippy::explicit_auto_deref,
    reason = "these spellings are tested"
)]
fn a_field_may_be_unsized_or_behind_std_pointers() {
    struct Row<T: ?Sized> {
        id: Box<Rc<(u8,)>>,
        tail: T,
    }
    let row = |n: u8| -> Rc<Row<[u8]>> {
        Rc::new(Row { id: Box::new(Rc::new((n / 2,))), tail: [n % 2] })
    };
    let rows = Vec::from_iter((0..6).map(row));
    joins!(12, true, &rows, [$a, $b, ..] if a.tail == b.tail);
    joins!(6, true, &rows, [$a, $b, ..] if a.id.0 == b.id.0);
    joins!(6, true, &rows, [$a, $b, ..] if (**a).id == (**b).id);
}

#[test]
fn a_guard_captures_only_the_fields_that_it_reads() {
    let mut tally = (3, 0);
    match_all(&[1, 2, 3], Multiset(Eql), mc!([_, $b, ..] if *b == tally.0 => tally.1 += 1))
        .for_each(drop);
    assert_eq!(tally.1, 2);
}

#[test]
fn a_name_from_another_macro_is_no_key() {
    macro_rules! beside_each_first {
        ($rows:expr, [$($outer:tt)*] if $($guard:tt)*) => {
            match_all(($rows, $rows), (Multiset(Eql), Multiset(Eql)), mc!(
                ([$($outer)*, ..], [$x, ..]) if $($guard)* && x.0 == 0 => ()
            )).count()
        };
    }
    cap_thresholds(1);
    let rows = Vec::from_iter((0..30).map(|id| (id, id % 10)));
    assert_eq!(beside_each_first!(&rows, [$x] if x.1 == 7), 3);
}

#[test]
fn an_index_from_another_macro_is_not_the_loops() {
    macro_rules! bind_each_at {
        ($index:ident) => {
            match_first(&[5, 6], Multiset(Eql), mc!(loop (i in 0..2) { (?(|_| i < 2) & $x[$index]) : ... } then { _ } => x.to_vec()))
        };
    }
    let i = 0;
    assert_eq!(bind_each_at!(i), Some(vec![6]));
}

struct User {
    id: u32,
}

/// Its `Deref` panics unless `is_loaded` has been asked.
struct Loaded<T>(Option<T>);

impl<T> Loaded<T> {
    fn is_loaded(&self) -> bool {
        self.0.is_some()
    }
}

impl<T> Deref for Loaded<T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.0.as_ref().expect("not loaded")
    }
}

struct Row {
    key: u32,
    user: Loaded<User>,
}

/// Each even one has the user of the next key.
fn rows() -> Vec<Row> {
    Vec::from_iter(
        (0..20)
            .map(|key| Row { key, user: Loaded((key % 2 == 0).then_some(User { id: key + 1 })) }),
    )
}

#[test]
fn a_users_deref_waits_for_the_test_that_protects_it() {
    let rows = rows();
    joins!(10, false, &rows, [$a, $b, ..] if b.user.is_loaded() && b.user.id == a.key);
    joins!(10, false, &rows, [$a, $b, ..] if a.user.is_loaded() && b.key == a.user.id);
    joins!(10, false, &rows, [$a, $b, ..] if b.user.is_loaded() && b.user.id == a.key % 99);
    joins!(10, false, &rows, [$a, ?(|_| a.user.is_loaded()) & Row { key: #a.user.id, .. }, ..]);
    joins!(10, false, &rows, [$a, Row { user: ?Loaded::is_loaded & User { id: #a.key }, .. }, ..]);
    // Only the key's other part is read early.
    joins!(0, true, &rows, [$a, $b, ..] if b.user.is_loaded() && b.user.id == a.key && b.key == a.key);
}

#[test]
fn neither_reading_ahead_nor_the_check_of_a_bag_runs_a_users_deref() {
    let rows = Vec::from_iter((0..100).map(|id| Loaded((id % 7 != 0).then_some(User { id }))));
    let ids = Vec::from_iter(0..100);
    cap_thresholds(1);
    let found = match_all(
        (&rows, &ids),
        (Multiset(Eql), Multiset(Eql)),
        mc!(
            ([?Loaded::is_loaded & User { $id }, ..], [#id, ..]) => ()
        ),
    );
    assert_eq!(found.count(), 85);
    assert!(is_match!(&rows, Multiset(Eql), [?Loaded::is_loaded & User { id: 3 }, _, _, ..]));

    struct Config {
        suffix: Vec<u8>,
        mark: u8,
    }
    let absent = Loaded::<Config>(None);
    assert!(!is_match!(&[1, 2], List(Eql), ?(|_| absent.is_loaded()) ++ #absent.suffix));
    assert!(!is_match!(&[1; 9], Multiset(Eql), [?(|_| absent.is_loaded()), #absent.mark, _, ..]));
}

#[test]
fn a_field_is_adapted_in_its_turn() {
    struct Page {
        flags: Vec<bool>,
        lines: Loaded<Vec<u8>>,
    }
    cap_thresholds(1);
    for page in [
        Page { flags: vec![false], lines: Loaded(None) },
        Page { flags: vec![true], lines: Loaded(Some(vec![1; 3])) },
    ] {
        let found = [
            is_match!(&page, Eql, Page { flags: #[true], lines: [1, ..] }),
            is_match!(
                &page,
                Eql,
                Page { flags: [.., true, ..], lines: [1, 1, 1, ..] as Multiset(Eql) }
            ),
            is_match!(&page, Eql, Page { flags: [.., true, ..], lines: [1, ..] as HashMultiset }),
            is_match!((page.flags[0], &page.lines), Eql, (true, [1, ..])),
        ];
        assert_eq!(found, [page.flags[0]; 4]);
    }
}

#[test]
fn a_call_without_a_pattern_variable_runs_for_each_candidate() {
    cap_thresholds(1);
    let (calls, items) = (Cell::new(0), [1; 6]);
    let every_third = || calls.replace(calls.get() + 1) % 3 == 2;
    macro_rules! count {
        ($target:expr, $matcher:expr, $($pattern:tt)*) => {
            (match_all($target, $matcher, mc!($($pattern)* => ())).count(), calls.take())
        };
    }
    assert_eq!(count!(&items, Multiset(Eql), [_, _, ..] if every_third()), (10, 30));
    assert_eq!(
        count!((&items, &items), (Multiset(Eql), Multiset(Eql)), ([_, ..], [1, ..]) if every_third()),
        (12, 36)
    );
    assert_eq!(count!(&items, List(Eql), _ ++ 1 : _ ++ 1 : _ ++ 1 : _ if every_third()), (6, 20));
    assert_eq!(count!(&items, Multiset(Eql), [_, _, ..] if let true = every_third()), (10, 30));
    assert!(is_match!(&1, Eql, 1 | 1 | 1 if every_third()));
}

#[test]
fn a_calls_value_is_not_kept_past_a_result() {
    cap_thresholds(1);
    let (items, wanted) = (Vec::from_iter(0..40u32), Cell::new(0));
    let step = |found| {
        wanted.set((wanted.get() + 7) % 40);
        found
    };
    let pairs = items.iter().flat_map(|a| items.iter().map(move |b| (a, b)));
    let plain = Vec::from_iter(pairs.filter(|(a, b)| a != b && **b == wanted.get()).map(step));
    let search = || {
        wanted.set(0);
        match_all(&items, Multiset(Eql), mc!([$a, $b, ..] if *b == wanted.get() => (a, b)))
    };
    let mut folded = Vec::new();
    search().for_each(|found| folded.push(step(found)));
    assert_eq!((&Vec::from_iter(search().map(step)), &folded), (&plain, &plain));
}

#[test]
fn a_failure_of_a_call_is_not_remembered_past_a_result() {
    cap_thresholds(1);
    let wanted = Cell::new('?');
    let mut found = Vec::new();
    let search = match_all(
        "aaaaba-x",
        List(Eql),
        mc!(
            _ ++ 'a' : (_ ++ '-' : $c : _ | $c : _) if wanted == Cell::new(c) || c == 'b' => c
        ),
    );
    for letter in search {
        wanted.set('x');
        found.push(letter);
    }
    assert_eq!(found, ['b', 'x']);
}

#[test]
fn nor_is_that_of_an_operator() {
    cap_thresholds(1);
    let (cells, wanted) = ([0, 0, 0, 0, 1, 0, 2].map(Cell::new), Cell::new(1));
    let search = match_all(
        &cells,
        List(Eql),
        mc!([.., _] ++ ([_, .., $c, _, _] | [_, _, $c] | [_, $c]) if *c == wanted => c.get()),
    );
    let found = Vec::from_iter(search.inspect(|_| wanted.set(2)));
    assert_eq!(found, [1, 2, 2]);
}

#[test]
fn a_field_behind_a_deref_is_asked_for_each_candidate() {
    struct Flag {
        is_on: bool,
    }
    struct Flickering(Cell<usize>);
    impl Deref for Flickering {
        type Target = Flag;
        fn deref(&self) -> &Flag {
            self.0.update(|reads| reads + 1);
            if self.0.get().is_multiple_of(5) {
                &Flag { is_on: true }
            } else {
                &Flag { is_on: false }
            }
        }
    }
    cap_thresholds(1);
    let items = Vec::from_iter(0..6);
    macro_rules! agree {
        ($flag:ident, $count:expr, $($clause:tt)*) => {
            let $flag = Flickering(Cell::new(0));
            let search = || match_all(&items, Multiset(Eql), mc!($($clause)*));
            assert_eq!(search().count(), $count);
            $flag.0.set(0);
            assert_eq!(Vec::from_iter(search()).len(), $count);
        };
    }
    agree!(flag, 24, [_, _, _, ..] if flag.is_on => ());
    agree!(flag, 36, [_, ..] & [_, _, ..] if flag.is_on => ());
    agree!(flag, 13, [_, ..] & ([_, ..] | [_, 0, ..]) if flag.is_on => ());
}

#[test]
fn a_value_behind_a_deref_waits_for_the_tests_before_it() {
    struct Order {
        items: Vec<u8>,
        last: u8,
    }
    struct Missing;
    impl Deref for Missing {
        type Target = Order;
        fn deref(&self) -> &Order {
            panic!("read too early")
        }
    }
    cap_thresholds(1);
    let (order, stock) = (Missing, [1u8; 5]);
    assert!(!is_match!(&stock, Multiset(Eql), [?(|n| *n > 1), ..] ++ #(order.items)));
    assert!(!is_match!(&stock, List(Eql), [2, ..] ++ #(order.items)));
    assert!(!is_match!(&stock, Multiset(Eql), [?(|n| *n > 1), _, #(order.last), ..]));
}
