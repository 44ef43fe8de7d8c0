//! `rewrite` and its kin, against a naive rewriter.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use egison::prelude::*;
use proptest::prelude::*;

thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

#[derive(Debug, PartialEq)]
struct Counted;

impl Clone for Counted {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Counted
    }
}

#[derive(Clone, Debug, PartialEq, Subterms)]
enum Term {
    Num(u8),
    Neg(Box<Term>),
    Pair(Counted, Rc<Term>, Rc<Term>),
    List(Rc<Vec<Term>>),
}

use Term::{List, Neg, Num, Pair};

fn terms() -> impl Strategy<Value = Term> {
    (0..6u8).prop_map(Num).prop_recursive(6, 40, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(|it| Neg(it.into())),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Pair(Counted, a.into(), b.into())),
            inner.clone().prop_map(Rc::new).prop_map(|it| Pair(Counted, it.clone(), it)),
            prop::collection::vec(inner, 0..4).prop_map(|items| List(items.into())),
        ]
    })
}

/// Some of them leave work below the replacement.
fn rules(term: &Term) -> Option<Term> {
    match_first(
        term,
        Eql,
        mc!(
            Neg(Neg($x)) => Term::clone(x),
            Neg(Pair(_, $a, $b)) => Pair(Counted, Neg(Term::clone(b).into()).into(), a.clone()),
            Pair(_, Num($a), Num(#a)) => Num(a + 1),
            List([$x]) => Neg(x.clone().into()),
            Num(5) => Neg(Num(2).into()),
        ),
    )
}

struct Naive {
    seen: Vec<Term>,
    count: usize,
    limit: usize,
    is_stopped: bool,
    revisits: bool,
}

impl Naive {
    fn run(term: &Term, limit: usize, revisits: bool) -> (Term, Naive) {
        let mut naive = Naive { seen: Vec::new(), count: 0, limit, is_stopped: false, revisits };
        (naive.rewritten(term), naive)
    }

    fn rewritten(&mut self, term: &Term) -> Term {
        let inside = match term {
            Num(n) => Num(*n),
            Neg(x) => Neg(self.rewritten(x).into()),
            Pair(_, a, b) => Pair(Counted, self.rewritten(a).into(), self.rewritten(b).into()),
            List(items) => List(Rc::new(items.iter().map(|it| self.rewritten(it)).collect())),
        };
        if self.is_stopped {
            return inside;
        }
        self.seen.push(inside.clone());
        let Some(next) = rules(&inside) else { return inside };
        self.is_stopped = self.count == self.limit;
        if self.is_stopped {
            return inside;
        }
        self.count += 1;
        if self.revisits { self.rewritten(&next) } else { next }
    }
}

proptest! {
    #[test]
    fn the_rules_see_what_a_naive_rewriter_shows_them(term in terms(), limit in 0..8usize, is_shared: bool) {
        for (limit, revisits) in [(usize::MAX, true), (limit, true), (usize::MAX, false)] {
            let (expected, naive) = Naive::run(&term, limit, revisits);
            let (mut copy, mut seen) = (if is_shared { term.clone() } else { unshared(&term) }, Vec::new());
            let watched = |it: &Term| (seen.push(unshared(it)), rules(it)).1;
            let outcome = match (limit, revisits) {
                (usize::MAX, true) => Ok(rewrite(&mut copy, watched)),
                (_, true) => rewrite_within(&mut copy, limit, watched),
                _ => Ok(rewrite_each(&mut copy, watched)),
            };
            prop_assert_eq!(outcome, if naive.is_stopped { Err(BudgetExceeded) } else { Ok(naive.count) });
            prop_assert_eq!((copy, seen), (expected, naive.seen));
        }
    }
}

fn unshared(term: &Term) -> Term {
    let mut naive =
        Naive { seen: Vec::new(), count: 0, limit: 0, is_stopped: true, revisits: false };
    naive.rewritten(term)
}

#[test]
fn only_the_shared_terms_above_a_change_are_cloned() {
    let plain = (0..10).fold(Rc::new(Num(0)), |it, _| Pair(Counted, it, Num(1).into()).into());
    let inner = Pair(Counted, plain.clone(), Num(5).into());
    let original = Pair(Counted, plain.clone(), inner.into());
    let mut copy = original.clone();
    CLONES.set(0);
    assert_eq!((rewrite(&mut copy, rules), CLONES.get()), (1, 1));
    assert_match!(&copy, Eql, Pair(_, $a, Pair(_, $b, Neg(_))) if Rc::ptr_eq(a, &plain) && Rc::ptr_eq(b, &plain));
    assert_match!(&original, Eql, Pair(_, _, Pair(_, _, Num(5))));
    assert_eq!((rewrite(&mut copy, rules), CLONES.get()), (0, 1));
}

#[derive(Subterms)]
struct Unclonable(u32, Vec<Unclonable>);

#[test]
fn a_long_chain_at_one_place_takes_no_stack() {
    let chain = || {
        let mut term = Unclonable(0, vec![Unclonable(1_000_000, vec![])]);
        rewrite(&mut term, |it| Some(Unclonable(it.0.checked_sub(1)?, vec![])))
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(chain);
    assert_eq!(thread.unwrap().join().unwrap(), 1_000_000);
}

#[test]
fn a_panic_leaves_a_whole_term() {
    let mut term = serde_json::json!({ "a": [1, 2], "b": 3 });
    let rules = |it: &serde_json::Value| Some((10 / (it.as_i64()? - 2)).into());
    assert!(catch_unwind(AssertUnwindSafe(|| rewrite_each(&mut term, rules))).is_err());
    assert_eq!(term.to_string(), r#"{"a":[-10,2],"b":3}"#);
}
