//! Clauses that go straight through a list, which the macros match without a tree.

use egison::prelude::*;
use proptest::prelude::*;

/// The same clauses in place, and as a value, which always has a tree.
macro_rules! both {
    ($target:expr, { $($matcher:tt)* }, { $($clauses:tt)* }) => {
        (match_as!($target, $($matcher)*, { $($clauses)* _ => -1 }),
         match_first($target, $($matcher)*, mc!($($clauses)*)).unwrap_or(-1))
    };
}

macro_rules! rules {
    ($target:expr, $($matcher:tt)*) => {
        both!($target, { $($matcher)* }, {
            [Some(0), None] => 0,
            [Some($a), Some(#a), ..] => 10 + a,
            [Some(1), _, Some($b), ..] if *b > 0 => 20 + b,
            [None, ..] & ![_, None, ..] => 30,
            [None, Some($a), _] | [_, None, Some($a)] => 40 + a,
            [Some($a), None, ..] | [_, Some($a), ..] if *a == 2 => 50,
            [_, Some(0 | 2), $rest @ ..] => 60 + rest.len() as i32,
            [_, None, _, ..] => 70,
            [] => 80,
        })
    };
}

proptest! {
    #[test]
    fn they_agree_with_their_trees(items in prop::collection::vec(prop::option::of(0..3), 0..5)) {
        let (in_place, by_tree) = rules!(&items, List(Eql));
        prop_assert_eq!(in_place, by_tree);
    }

    #[test]
    fn a_matcher_that_is_only_named_like_a_list_keeps_its_meaning(items in prop::collection::vec(prop::option::of(0..3), 0..5)) {
        use Multiset as List;
        let (in_place, by_tree) = rules!(&items, List(Eql));
        prop_assert_eq!(in_place, by_tree);
    }
}

#[test]
fn a_list_of_the_wrong_size_is_not_tested() {
    let untested = |_: &i32| -> bool { panic!("tested") };
    assert!(!is_match!(&[1, 2, 3], List(Eql), [?untested, _]));
    assert!(!is_match!(&[1], List(Eql), [?untested, _, ..]));
}

#[test]
fn a_body_may_change_the_target() {
    let mut items = vec![1, 2];
    match_as!(&items, List(Eql), { [$a, $b] => { let sum = a + b; items.push(sum) } _ => items.clear() });
    assert_eq!(items, [1, 2, 3]);
}
