//! `**p`.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Mutex;

use egison::prelude::*;
use serde_json::{Value, json};

#[derive(Clone, Debug, Matcher, Subterms)]
enum Expr {
    Var(char),
    Neg(Box<Expr>),
    Sum(#[matcher(Multiset(ExprMatcher))] Vec<Expr>),
}

use Expr::{Neg, Sum, Var};

fn neg(inner: Expr) -> Expr {
    Neg(Box::new(inner))
}

fn sample() -> Expr {
    Sum(vec![neg(Sum(vec![Var('a'), Var('b')])), Var('c'), Sum(vec![Var('b'), Var('a')])])
}

#[test]
fn a_term_comes_before_its_children() {
    let kind = |expr: &Expr| match_as!(expr, Eql, { Var($v) => *v, Neg(_) => '-', _ => '+' });
    assert!(match_all(&sample(), ExprMatcher, mc!(**$e => kind(e))).eq("+-+abc+ba".chars()));
}

#[test]
fn it_keeps_the_matcher_and_stands_anywhere() {
    let (expr, swapped) = (sample(), Sum(vec![Var('b'), Var('a')]));
    assert_eq!(match_all(&expr, ExprMatcher, mc!(**#swapped)).count(), 2);
    assert!(match_all(&expr, ExprMatcher, mc!(**Neg(**Var($v)) => *v)).eq(['a', 'b']));
    let shared = match_all(&expr, ExprMatcher, mc!(Sum([Neg(**Var($v)), **Var(#v), ..]) => *v));
    assert!(shared.eq(['a', 'b']));
    assert!(is_match!(&expr, ExprMatcher, !**Var('z') & !**Neg(Neg(_)) & !!**Var('c')));
    assert!(is_match!(&vec![Var('x'), expr.clone()], List(ExprMatcher), [!**Neg(_), **Neg(_)]));
    assert!(is_match!(&Mutex::new(Rc::new(expr)).lock().unwrap(), Eql, **Var('c')));
}

#[test]
fn a_loop_may_go_on_at_a_subterm() {
    let expr = neg(Sum(vec![Var('a'), neg(neg(Var('b')))]));
    let depth = match_first(
        &expr,
        ExprMatcher,
        mc!(loop (_ in 0.., longest, count = $n) { **Neg(...) } then { _ } => n),
    );
    assert_eq!(depth, Some(3));
}

#[test]
fn json_is_searched_at_any_depth() {
    let document = json!({ "id": 1, "items": [{ "id": 2 }, [{ "name": { "id": 3 } }]] });
    let ids = match_all(&document, Eql, mc!(**Value::Object([("id", $id), ..]) => id.to_string()));
    assert!(ids.eq(["1", "2", "3"]));
}

#[derive(Subterms)]
struct Shared(u32, Vec<Rc<Shared>>);

/// It has 2⁸⁰ paths.
fn vast() -> Rc<Shared> {
    (1..=80).fold(Rc::new(Shared(0, vec![])), |it, height| Rc::new(Shared(height, vec![it; 2])))
}

#[test]
fn it_is_lazy_fair_and_counted() {
    let (term, seen) = (vast(), Cell::new(0));
    let is_low = |height: &u32| (seen.update(|n| n + 1), *height < 78).1;
    assert!(is_match!(&term, Eql, **Shared(?is_low, _)));
    assert_eq!(seen.get(), 4);
    let pair = match_first_bfs(
        (&term, &term),
        Eql,
        mc!((**Shared($a, _), **Shared($b, _)) if a + 2 == *b => *a),
    );
    assert_eq!(pair, Some(78));
    let heights = match_all(&term, Eql, mc!(**Shared($height, _) => *height)).budget(2);
    assert!(heights.eq([Ok(80), Ok(79), Err(BudgetExceeded)]));
    assert!(
        match_all(&term, Eql, mc!(!**Shared(99, _) => ())).budget(500).eq([Err(BudgetExceeded)])
    );
}

#[test]
fn depth_takes_no_stack() {
    let search = || {
        let deep = (0..500_000).fold(Var('a'), |inner, _| Sum(vec![neg(inner), Var('b')]));
        let count = match_all(&deep, ExprMatcher, mc!(**Var(_))).count();
        // Dropping it would recurse.
        std::mem::forget(deep);
        count
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(search);
    assert_eq!(thread.unwrap().join().unwrap(), 500_001);
}

#[test]
fn generic_code_needs_only_the_trait() {
    fn size<T: Subterms>(term: &T) -> usize {
        match_all(term, Something, mc!(**_)).count()
    }
    assert_eq!((size(&sample()), size(&json!([[], 1]))), (9, 3));
}
