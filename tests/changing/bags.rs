//! Parts of a bag, against `match_first` on what is left.

use egison::prelude::*;
use egison_core::work::cap_thresholds;
use proptest::prelude::*;

/// A number, and where it stood.
type Item = (u8, usize);

fn items() -> impl Strategy<Value = Vec<Item>> {
    let numbers =
        prop_oneof![prop::collection::vec(0..5u8, 0..12), prop::collection::vec(0..9u8, 60..90)];
    numbers.prop_map(|numbers| numbers.into_iter().zip(0..).collect())
}

/// Each clause is given for a part, and then for the whole bag with `$rest` for what it leaves.
macro_rules! agrees {
    ($name:ident, $rest:ident: { $($number:literal: ($($part:tt)*) = ($($whole:tt)*)),+ $(,)? }) => {
        proptest! {
            #![proptest_config(ProptestConfig::with_cases(100))]

            #[test]
            fn $name(items in items(), cap in prop::sample::select(&[1, 3, usize::MAX][..])) {
                cap_thresholds(usize::MAX);
                let (mut left, mut added) = (items.clone(), Vec::new());
                while let Some((number, rest)) =
                    match_first(&left, Multiset(Eql), mc!($($($whole)* => ($number, $rest.to_vec())),+))
                {
                    added.push((number, usize::MAX));
                    left = rest;
                }
                cap_thresholds(cap);
                let mut replaced = items;
                let count = replace_all!(&mut replaced, Multiset(Eql), { $($($part)* => [($number, usize::MAX)]),+ });
                prop_assert_eq!((count, replaced), (added.len(), [left, added].concat()));
            }
        }
    };
}

agrees!(clauses_are_used_up_in_order, rest: {
    0: ([($x, _), (#(x + 1), _), (#(x + 2), _)]) = (($x, _) : (#(x + 1), _) : (#(x + 2), _) : $rest),
    1: ([($x, $i), (#x, $j)] if i > j) = (($x, $i) : (#x, $j) : $rest if i > j),
    2: ([(4, _), ..]) = ((4, _) : $rest),
});

agrees!(branches_keep_their_own_progress, rest: {
    0: ([(1, _), (1, _), (2, _)] | [(3, _), (2, _), (0, _)]) =
        ((1, _) : (1, _) : (2, _) : $rest | (3, _) : (2, _) : (0, _) : $rest),
    1: (loop (_ in 0..2) { (3..=4, _) : ... } then { [(0, _)] }) = ((3..=4, _) : (3..=4, _) : (0, _) : $rest),
});

agrees!(a_variable_may_hold_the_part, rest: {
    0: ($part @ [(1.., _), _] if part.iter().map(|it| it.0).sum::<u8>() == 4) =
        (($a @ 1.., _) : ($b, _) : $rest if a + b == 4),
    1: (($x, _) : loop (_ in 0.., times = 1..=3, longest) { (#x, _) : ... } then { [] }) =
        (($x, _) : loop (_ in 0.., times = 1..=3, longest) { (#x, _) : ... } then { $rest }),
});

proptest! {
    #[test]
    fn the_first_part_comes_out_in_the_collections_order(items in items()) {
        let first = match_first(&items, Multiset(Eql), mc!(($x, _) : (#(x / 2), _) : $rest => rest.to_vec()));
        let mut left = items.clone();
        let taken = take_first!(&mut left, Multiset(Eql), [($x, _), (#(x / 2), _)]);
        let missing = |rest: &Vec<Item>| items.iter().copied().filter(|it| !rest.contains(it)).collect();
        prop_assert_eq!((taken, left), (first.as_ref().map(missing), first.unwrap_or(items.clone())));
    }
}

#[test]
fn text_is_a_bag_of_characters() {
    let mut text = String::from("bé日aéba");
    assert_eq!(take_first!(&mut text, Multiset(Eql), "aé").as_deref(), Some("éa"));
    assert_eq!(replace_all!(&mut text, HashMultiset, { [$c, #c] => c.to_uppercase() }), 1);
    assert_eq!(text, "日éaB");
}

#[test]
fn a_hopeless_recipe_ends_at_once() {
    let mut pack = [vec!["stone"; 3000], vec!["gem"; 3]].concat();
    let made = replace_all!(&mut pack, Multiset(Eql), { ["stone", "stone", "stone", "stone", "gem"] => ["ring"] });
    assert_eq!((made, pack), (3, [vec!["stone"; 2988], vec!["ring"; 3]].concat()));
}
