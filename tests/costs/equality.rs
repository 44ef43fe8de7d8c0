//! `#v` on unordered collections, counted in comparisons.

use std::cell::Cell;
use std::collections::HashMap;

use egison::prelude::*;

use crate::growth::{Growth, assert_growth};

thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });

struct Counted(usize);

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0 == other.0
    }
}

fn comparisons(holds: impl FnOnce() -> bool) -> Option<usize> {
    COMPARISONS.set(0);
    holds().then(|| COMPARISONS.get())
}

#[test]
fn the_same_order_is_linear_and_any_other_quadratic() {
    let items = |n: usize, shift: usize| Vec::from_iter((0..n).map(|at| Counted((at + shift) % n)));
    for (growth, is_rotated) in [(Growth::Linear, false), (Growth::Quadratic, true)] {
        assert_growth("#v", growth, &|n| {
            let (target, value) =
                (items(n / 3, 0), items(n / 3, if is_rotated { n / 6 } else { 0 }));
            comparisons(|| is_match!(&target, Multiset(Eql), #value & (#value as Set(Eql))))
        });
    }
}

#[test]
fn elements_that_hash_are_compared_in_linear_time_in_any_order() {
    #[derive(Eq)]
    struct Hashed(usize);
    impl PartialEq for Hashed {
        fn eq(&self, other: &Self) -> bool {
            Counted(self.0) == Counted(other.0)
        }
    }
    impl std::hash::Hash for Hashed {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            self.0.hash(state);
        }
    }
    assert_growth("#v", Growth::Linear, &|n| {
        let items = || (0..n).map(|at| Hashed(at / 3));
        let (target, value) = (Vec::from_iter(items()), Vec::from_iter(items().rev()));
        let (entries, map) = (
            Vec::from_iter(items().step_by(3).zip(0..)),
            HashMap::<_, _>::from_iter(items().step_by(3).zip(0..)),
        );
        comparisons(|| {
            is_match!(&target, Multiset(Eql), #value & !#(&value[1..]) & (#(&value[1..]) as Set(Eql)))
                && is_match!(&map, Map(Eql), #entries)
        })
    });
}

#[derive(Matcher)]
enum Tree {
    Leaf(Counted),
    Bag(#[matcher(Multiset(TreeMatcher))] Vec<Tree>),
    Set(#[matcher(Set(TreeMatcher))] Vec<Tree>),
}

#[test]
fn nested_collections_compare_a_pair_of_leaves_once() {
    for wrap in [Tree::Bag, Tree::Set] {
        let chain =
            |depth, leaf| (0..depth).fold(Tree::Leaf(Counted(leaf)), |it, _| wrap(vec![it]));
        for depth in [4, 40] {
            let (target, other) = (chain(depth, 0), chain(depth, 1));
            assert_eq!(comparisons(|| !is_match!(&target, TreeMatcher, #other)), Some(1));
            let target = wrap(vec![chain(depth, 0), chain(depth, 1), chain(depth, 2)]);
            let other = wrap(vec![chain(depth, 2), chain(depth, 0), chain(depth, 1)]);
            assert!(comparisons(|| is_match!(&target, TreeMatcher, #other)).unwrap() <= 3 * 3);
        }
    }
}
