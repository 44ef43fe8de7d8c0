//! An index asks nothing of the types, and changes no result. It is built here at the first chance.

use std::rc::Rc;

use egison::prelude::*;
use egison_core::work::cap_thresholds;

macro_rules! count {
    ($target:expr, $matcher:expr, $($pattern:tt)*) => {{
        cap_thresholds(1);
        match_all($target, $matcher, mc!($($pattern)* => ())).count()
    }};
}

#[test]
fn a_type_that_is_inferred_late_need_not_hash() {
    #[derive(PartialEq)]
    struct Plain(u8);

    let mut later = Vec::new();
    for _ in 0..3 {
        assert_eq!(count!(&later, Set(Eql), [$a, #a, ..]), later.len().pow(2));
        later.push(Plain(0));
    }
    // The products have no type until the literals fall back to `f64` and `i32`.
    let fractions = Vec::from_iter([1.0, 2.0, 1.0].iter().map(|x| x * 2.0));
    let pairs = Vec::from_iter([1.0, 2.0, 1.0].iter().map(|x| (x * 2.0, x + 1.0)));
    let numbers = Vec::from_iter([1, 2, 4].iter().map(|x| x * 2));
    assert_eq!(count!(&fractions, Multiset(Eql), [$a, #a, ..] & #fractions), 2);
    assert_eq!(count!(&pairs, Multiset(Eql), [$a, #a & $b, ..] if a.0 == b.0), 2);
    assert_eq!(count!(&numbers, Multiset(Mod(3)), [$a, #(a + 3), ..]), 2);
    let json = [serde_json::json!(3.0), serde_json::json!(5)];
    assert_eq!(count!((&[2, 4], &json), (Set(Eql), Set(Eql)), ([$n, ..], [#(n + 1), ..])), 2);
}

#[test]
fn generic_code_needs_no_bound() {
    fn twins<T: PartialEq>(items: &[T]) -> usize {
        count!(items, Multiset(Eql), [$a, #a, ..])
            + count!(items, Multiset(Something), [$a, $b, ..] if a == b)
    }
    assert_eq!((twins(&[0.5, 0.5, f64::NAN, f64::NAN]), twins(&["a", "b", "a"])), (4, 4));
}

#[test]
fn a_matchers_own_equality_is_kept() {
    #[derive(Matcher, Hash, PartialEq, Eq)]
    struct Hour(#[matcher(Mod(12))] u8);

    let hours = [1, 13, 2, 25].map(Hour);
    assert_eq!(count!(&hours, Multiset(HourMatcher), [$a, #a, ..]), 6);
    assert_eq!(count!(&hours, Multiset(HourMatcher), [Hour($a), Hour(#a), ..]), 6);
    assert_eq!(count!(&[[1, 2], [2, 1], [1, 3]], Multiset(Multiset(Eql)), [$a, #a, ..]), 2);
}

#[test]
fn equal_values_of_different_types_are_found() {
    let (owned, borrowed) = (["a", "b", "a"].map(String::from), ["b", "a", "c"]);
    let (shared, bags) = (borrowed.map(Rc::<str>::from), (Set(Eql), Set(Eql)));
    assert_eq!(count!((&owned, &borrowed), bags, ([$a, ..], [#a, ..])), 3);
    assert_eq!(count!((&borrowed, &owned), bags, ([$a, ..], [$b, ..]) if *b == *a), 3);
    assert_eq!(count!((&owned, &shared), bags, ([$a, ..], [#(a.trim()), ..])), 3);
    assert_eq!(count!((&[[1, 2], [3, 4]], &[vec![3, 4], vec![1]]), bags, ([$a, ..], [#a, ..])), 1);
}

#[test]
fn a_guard_may_compare_anything_that_it_could() {
    #[repr(C, packed)]
    struct Header {
        kind: u8,
        id: u32,
    }

    /// Equal to a number of its parity.
    #[derive(Hash, PartialEq, Eq)]
    struct Parity(u32);

    impl PartialEq<u32> for Parity {
        fn eq(&self, other: &u32) -> bool {
            self.0 % 2 == other % 2
        }
    }

    let headers = [7, 8, 7].map(|id| Header { kind: 1, id });
    assert_eq!(
        count!(&headers, Multiset(Something), [$a, $b, ..] if a.id == b.id && b.kind == 1),
        2
    );
    assert_eq!(count!(&headers, Set(Something), [_, $b, ..] if b.id == headers[1].id), 3);
    let both = (&headers, &[Parity(1), Parity(2), Parity(3)]);
    assert_eq!(count!(both, (Set(Eql), Set(Eql)), ([$a, ..], [$b, ..]) if *b == { a.id }), 5);
    let unsized_text = Vec::from_iter(["a", "b", "a"].map(Box::<str>::from));
    assert_eq!(
        count!(&unsized_text, Multiset(Eql), [$a, $b, ..] if { let a: &str = a; a.len() == 1 } && **a == **b),
        2
    );
    assert_eq!(
        count!(&[Some(1u64), None, None], Multiset(Eql), [$a, $b, ..] if a.is_some() && *b == None),
        2
    );
}

#[test]
fn a_value_is_computed_only_for_an_element_that_reaches_it() {
    let items = [(0, None), (1, Some(6)), (2, Some(6)), (0, None)];
    assert_eq!(count!(&items, Set(Eql), [($x, _), (#x, Some(#(6 / x))), ..]), 1);
    assert_eq!(
        count!(&items, Set(Eql), [($x, _), ($y, $z), ..] if *y > 0 && y == x && *z == Some(6 / x)),
        1
    );
}

#[test]
fn only_the_element_is_a_key_and_not_the_parts_beside_it() {
    let (items, start) = (&[1, 2, 3, 4, 5, 6][..], &[1, 2][..]);
    let matcher = (Set(Eql), List(Eql));
    assert_eq!(count!((items, items), matcher, ([_, ..], $left ++ _ : _) if left == start), 6);
    assert_eq!(count!((items, items), matcher, ([$n, ..], $left ++ #n : _) if left == start), 1);
    assert_eq!(
        count!((items, items), matcher, ([$n, ..], _ ++ #n : $rest) if rest == &items[4..]),
        1
    );
}

#[test]
fn each_clause_hears_only_its_own_values() {
    cap_thresholds(1);
    for length in 2..8u8 {
        let items = Vec::from_iter(0..length);
        let both = match_all(
            &items,
            Set(Eql),
            mc!(
                [$a, #(a.wrapping_add(0)), ..] => (),
                [$a, #(a.wrapping_add(1)), ..] => (),
            ),
        );
        assert_eq!(both.count(), 2 * items.len() - 1);
    }
}

#[test]
fn a_loop_may_go_back_to_a_collection_whose_index_has_gone() {
    #[derive(Matcher)]
    struct Tree(u8, #[matcher(Multiset(TreeMatcher))] Vec<Tree>);

    fn grow(label: u8, depth: u8) -> Tree {
        Tree(label, (0..if depth == 0 { 0 } else { 6 }).map(|at| grow(at % 3, depth - 1)).collect())
    }
    let ways = count!(&grow(0, 3), TreeMatcher, loop (_ in 0..3) { Tree(_, [Tree(1, _), Tree(2, _) & ..., ..]) } then { _ });
    assert_eq!(ways, 4 * 4 * 4);
}

#[test]
fn a_search_with_notes_is_still_send_and_sync() {
    fn shared(search: impl Iterator + Send + Sync) -> usize {
        search.count()
    }
    let (items, lists, wanted) = (&[1, 2, 1, 2][..], [vec![2], vec![3]], vec![2]);
    let gaps = match_all(
        items,
        List(Eql),
        mc!(
            _ ++ $x : !(_ ++ #x : _) ++ #x : _ => (),
            #[cfg(any())] _ ++ $x : _ ++ #x : _ => (),
        ),
    );
    assert_eq!(shared(gaps), 2);
    assert_eq!(shared(match_all_bfs(items, List(Eql), mc!(_ ++ $x : !(_ ++ #x : _) ++ #x : _))), 2);
    let bags = (Set(Eql), Set(Eql));
    let moved = match_all((items, &lists), bags, mc!(move ([_, ..], [#wanted, ..]) => ()));
    assert_eq!(shared(moved), 4);
}
