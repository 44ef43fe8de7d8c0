//! Parts under an ordered matcher, against a naive search.

use std::collections::{BTreeSet, LinkedList, VecDeque};
use std::ops::Range;

use egison::prelude::*;
use egison_core::work::cap_thresholds;
use proptest::prelude::*;

type Found = Vec<(Range<usize>, usize)>;

/// Gives the length of its part at the start of a suffix.
type Clause = fn(&[u8]) -> Option<usize>;

fn naive(items: &[u8], clauses: &[Clause]) -> Found {
    let (mut start, mut found) = (0, Vec::new());
    while start < items.len() {
        let mut lengths = clauses.iter().map(|clause| clause(&items[start..])).zip(0..);
        let first = lengths.find_map(|(length, number)| Some((start..start + length?, number)));
        start = first.as_ref().map_or(start + 1, |(part, _)| part.end);
        found.extend(first);
    }
    found
}

fn shortest(items: &[u8], holds: impl Fn(&[u8]) -> bool) -> Option<usize> {
    (1..=items.len()).find(|length| holds(&items[..*length]))
}

fn longest(items: &[u8], holds: impl Fn(&[u8]) -> bool) -> Option<usize> {
    (1..=items.len()).rfind(|length| holds(&items[..*length]))
}

/// The nth clause gives `n`. It is replaced by n copies of 9.
macro_rules! agrees {
    ($name:ident: { $($number:literal: ($($pattern:tt)*) = $naive:expr),+ $(,)? }) => {
        proptest! {
            #[test]
            fn $name(items in prop::collection::vec(0..4u8, 0..40), cap in prop::sample::select(&[1, 3, usize::MAX][..])) {
                cap_thresholds(cap);
                let expected = naive(&items, &[$($naive),+]);
                let found: Found = find_all!(&items, List(Eql), { $($($pattern)* => $number),+ }).collect();
                prop_assert_eq!(&found, &expected);

                let (mut replaced, mut spliced) = (VecDeque::from(items.clone()), items);
                let count = replace_all!(&mut replaced, List(Eql), { $($($pattern)* => [9; $number]),+ });
                for (part, number) in expected.into_iter().rev() {
                    spliced.splice(part, vec![9; number]);
                }
                prop_assert_eq!((count, Vec::from(replaced)), (found.len(), spliced));
            }
        }
    };
}

agrees!(the_leftmost_start_and_then_the_first_clause_win: {
    0: ([$x, #x]) = |s| shortest(s, |w| matches!(w, [a, b] if a == b)),
    1: ([1, _, $y] if *y > 1) = |s| shortest(s, |w| matches!(w, [1, _, 2..=3])),
    2: ([1]) = |s| shortest(s, |w| w == [1]),
    3: (#[2, 3] | [2, _, 0] | [2]) = |s| [&[2, 3][..], &[2, *s.get(1).unwrap_or(&0), 0], &[2]]
        .into_iter().find(|it| s.starts_with(it)).map(<[u8]>::len),
});

agrees!(a_gap_is_as_short_as_it_can_be: {
    0: ([0, .., 1, .., 2]) = |s| shortest(s, |w| matches!(w, [0, inner @ .., 2] if inner.contains(&1))),
    1: ($x @ 3 : _ ++ [#x]) = |s| shortest(s, |w| matches!(w, [3, .., 3])),
    2: ([$x, .., #(x + 1), #x]) = |s| shortest(s, |w| matches!(w, [a, .., b, c] if *b == a + 1 && a == c)),
});

agrees!(a_loop_stops_first_or_last: {
    0: (loop (_ in 0.., longest, times = 2..) { 1..=2 : ... } then { [0] }) =
        |s| longest(s, |w| matches!(w, [run @ .., 0] if run.len() >= 2 && run.iter().all(|n| (1..=2).contains(n)))),
    1: (loop (_ in 0.., longest) { 1 : ... | 2 : 3 : ... } then { [] }) =
        |s| longest(s, |w| is_match!(w, Eql, loop (_ in 0..) { 1 : ... | 2 : 3 : ... } then { [] })),
    2: (loop (_ in 0..) { 3 : ... } then { [] }) = |s| shortest(s, |w| w == [3]),
});

agrees!(the_other_sides_of_an_and_see_the_window: {
    0: ($w @ loop (_ in 0.., longest) { 1.. : ... } then { [] } if w.iter().copied().sum::<u8>() == 5) =
        |s| longest(s, |w| !w.contains(&0) && w.iter().sum::<u8>() == 5),
    1: (!(_ ++ 3 : _) & [0, .., 2]) = |s| shortest(s, |w| matches!(w, [0, .., 2]) && !w.contains(&3)),
    2: ([3, ..] & ?(|w| w.len() == 3)) = |s| shortest(s, |w| matches!(w, [3, _, _])),
});

agrees!(a_pattern_without_an_end_is_tried_on_each_window: {
    0: (loop (_ in 0.., times = 1.., longest) { $x : ... ++ [#x] } then { [_] }) =
        |s| longest(s, |w| w.len() >= 3 && w.len() % 2 == 1 && w.iter().eq(w.iter().rev())),
    1: ([0, 1, 2] as Multiset(Eql)) = |s| shortest(s, |w| w.len() == 3 && (0..3).all(|n| w.contains(&n))),
    2: ($w & ?(|_| w.len() == 2) & [3, ..]) = |s| shortest(s, |w| matches!(w, [3, _])),
    3: ([2, ..] | []) = |s| shortest(s, |w| w == [2]),
});

#[test]
fn text_has_byte_ranges() {
    let text = "é=12, 日本=3";
    let entries = find_all!(text, List(Eql), {
        $key @ loop (_ in 0.., times = 1.., longest) { ?char::is_alphabetic : ... } then { [] } ++ '=' => key,
        "12" | "1" => "twelve",
    });
    assert_eq!(Vec::from_iter(entries), [(0..3, "é"), (3..5, "twelve"), (7..14, "日本")]);
    let numbers = find_all!("a12b345", List(Eql), {
        loop (_ in 0.., times = 1.., longest) { '0'..='9' : ... } then { [] } => ()
    });
    assert!(numbers.eq([(1..3, ()), (4..7, ())]));
}

#[test]
fn any_sequence_is_searched_and_only_as_far_as_asked() {
    let naturals = LazyList::new(0..);
    let mut found = find_all!(&naturals, Eql, { [$a, $b] if (a + b) % 3 == 0 => a + b });
    assert_eq!((found.next(), found.next()), (Some((1..3, 3)), Some((4..6, 9))));
    let (list, set) = (LinkedList::from([7, 1, 2, 3]), BTreeSet::from([0, 2, 3, 5, 6]));
    assert!(find_all!(&list, List(Eql), { [$a, #(a + 1)] => *a }).eq([(1..3, 1)]));
    assert!(find_all!(&set, SortedList(Eql), { [$a, #(a + 1)] => *a }).eq([(1..3, 2), (3..5, 5)]));
    assert!(find_all!(&[(); 5], List(Something), { [_, _] => () }).eq([(0..2, ()), (2..4, ())]));
}

#[test]
fn the_iterator_can_be_returned_and_sent() {
    fn places(text: &str, word: String) -> impl Iterator<Item = usize> + Send {
        find_all!(text, List(Eql), move { #word => () }).map(|(range, ())| range.start)
    }
    assert!(places("aaaaa", "aa".into()).eq([0, 2]));
    assert_eq!(places("aaaaa", String::new()).count(), 0);
}

#[test]
fn a_greedy_loop_ends_and_is_fair() {
    let found = find_all!("aab", List(Eql), { loop (_ in 0.., longest) { ... | 'a' : ... } then { [] } => () });
    assert!(found.eq([(0..2, ())]));
    let naturals = LazyList::new(0..);
    let counts = match_all_bfs(
        &naturals,
        List(Eql),
        mc!(loop (_ in 0.., count = $n, longest) { _ : ... } then { 3 : _ } => n),
    );
    assert!(counts.take(1).eq([3]));
    let run = match_first_bfs(
        "aab",
        List(Eql),
        mc!(loop (_ in 0.., longest) { 'a' : ... } then { $rest } => rest),
    );
    assert_eq!(run, Some("b"));
}
