//! Rewriting terms that are far deeper than the stack.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;

use egison::prelude::*;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Subterms)]
enum Term {
    Leaf(u8),
    Boxed(Box<Term>),
    Counted(Rc<Term>),
    Atomic(Arc<[Term]>),
    Set(BTreeSet<Term>),
    Block(Block),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Subterms)]
enum Block {
    Nested(Box<Block>),
    Terms(Vec<Term>),
}

use Term::Leaf;

const DEPTH: usize = 50_000;

const WRAPPERS: [fn(Term) -> Term; 5] = [
    |it| Term::Boxed(it.into()),
    |it| Term::Counted(it.into()),
    |it| Term::Atomic([it].into()),
    |it| Term::Set([it].into()),
    |it| Term::Block(Block::Terms(vec![it])),
];

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 10).spawn(test).unwrap().join().unwrap();
}

fn nested(wrap: fn(Term) -> Term, leaf: u8) -> Term {
    (0..DEPTH).fold(Leaf(leaf), |it, _| wrap(it))
}

fn count_down(term: &Term) -> Option<Term> {
    match_first(term, Eql, mc!(Leaf($n @ 1..) => Leaf(n - 1)))
}

/// Drops a term from the leaves up, and gives its size.
fn dismantle(mut term: Term) -> usize {
    rewrite_each(&mut term, |_| Some(Leaf(0)))
}

#[test]
fn every_holder_may_nest_to_any_depth() {
    on_a_small_stack(|| {
        for wrap in WRAPPERS {
            let mut term = nested(wrap, 4);
            assert_eq!(rewrite_each(&mut term, count_down), 1);
            assert_eq!(rewrite_within(&mut term, 1, count_down), Err(BudgetExceeded));
            assert_eq!(rewrite(&mut term, count_down), 2);
            assert_eq!(dismantle(term), DEPTH + 1);
        }
    });
}

#[test]
fn a_deep_shared_term_is_cloned() {
    on_a_small_stack(|| {
        for wrap in &WRAPPERS[..3] {
            let original = Term::Counted(nested(*wrap, 1).into());
            let mut copy = original.clone();
            assert_eq!(rewrite(&mut copy, count_down), 1);
            assert!(is_match!(&copy, Eql, **Leaf(0)) && is_match!(&original, Eql, **Leaf(1)));
            assert_eq!([copy, original].map(dismantle), [DEPTH + 2; 2]);
        }
    });
}

#[test]
fn deep_elements_of_a_set_are_compared() {
    on_a_small_stack(|| {
        let mut term = Term::Set([Leaf(1), Leaf(2)].into());
        let grow = |it: &Term| match_first(it, Eql, mc!(Leaf(1..) => nested(WRAPPERS[0], 0)));
        assert_eq!(rewrite(&mut term, grow), 2);
        assert_eq!(dismantle(term), DEPTH + 2);
    });
}

#[test]
fn the_way_between_two_terms_may_be_deep() {
    on_a_small_stack(|| {
        let block = (0..DEPTH).fold(Block::Terms(vec![Leaf(3)]), |it, _| Block::Nested(it.into()));
        let mut term = Term::Block(block);
        assert_eq!(rewrite(&mut term, count_down), 3);
        assert_eq!(dismantle(term), 2);
    });
}

#[test]
fn a_rule_that_grows_for_ever_is_stopped() {
    on_a_small_stack(|| {
        let grow = |it: &Term| matches!(it, Leaf(_)).then(|| WRAPPERS[0](Leaf(0)));
        let mut term = Leaf(0);
        assert_eq!(rewrite_within(&mut term, 1_000_000, grow), Err(BudgetExceeded));
        assert_eq!(dismantle(term), 1_000_001);
    });
}

#[test]
fn a_deep_subterm_that_is_replaced_is_dropped() {
    on_a_small_stack(|| {
        for wrap in WRAPPERS {
            let (mut term, mut tries) = (nested(wrap, 0), 0);
            let at_the_top = |_: &Term| (tries += 1, tries == DEPTH + 1).1.then_some(Leaf(9));
            assert_eq!(rewrite(&mut term, at_the_top), 1);
            assert!(term == Leaf(9));
        }
    });
}

#[test]
fn a_panic_at_the_bottom_leaves_a_whole_term() {
    on_a_small_stack(|| {
        for wrap in WRAPPERS {
            let mut term = nested(wrap, 1);
            let rule = |it: &Term| Some(count_down(it).expect("a rule's own panic"));
            assert!(catch_unwind(AssertUnwindSafe(|| rewrite(&mut term, rule))).is_err());
            assert!(is_match!(&term, Eql, **Leaf(0)));
            assert_eq!(dismantle(term), DEPTH + 1);
        }
    });
}

#[test]
fn a_hand_written_impl_may_be_of_any_depth() {
    on_a_small_stack(|| {
        use serde_json::Value;
        let mut json = (0..DEPTH).fold(Value::Null, |it, _| Value::Array(vec![it]));
        assert_eq!(rewrite(&mut json, |it| it.is_null().then_some(Value::Bool(true))), 1);
        assert_eq!(rewrite_each(&mut json, |_| Some(Value::Null)), DEPTH + 1);
    });
}
