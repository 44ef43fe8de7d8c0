//! Rust structs and variants without a derive.

#![allow(clippy::redundant_allocation, clippy::arc_with_non_send_sync)]

use std::rc::Rc;
use std::sync::Arc;

use egison::prelude::*;

#[derive(Clone, Debug, PartialEq)]
enum Expr {
    Zero,
    Neg(Box<Expr>),
    Add { left: Rc<Expr>, right: Arc<Box<Expr>> },
}

#[test]
fn patterns_see_through_pointers() {
    let neg = Expr::Neg(Box::new(Expr::Zero));
    let sum = Expr::Add { left: Rc::new(neg), right: Arc::new(Box::new(Expr::Zero)) };
    assert!(is_match!(
        &sum,
        Something,
        Expr::Add { left: Expr::Neg(Expr::Zero), right: Expr::Zero }
    ));
    assert!(
        is_match!(&&sum, Eql, Expr::Add { left: Expr::Neg($x & #Expr::Zero), .. } if **x == Expr::Zero)
    );
    assert!(
        is_match!(&Some(Box::new(sum.clone())), Eql, Some(Expr::Add { $left, .. }) if **left != sum)
    );
    assert!(!is_match!(&sum, Eql, Expr::Zero | Expr::Neg(..)));
}

#[test]
fn an_owned_target_gives_owned_fields() {
    assert_eq!(match_first(Some(3), Eql, mc!(None => 0, Some($x) => x)), Some(3));
    let inner = match_first(
        Expr::Neg(Box::new(Expr::Neg(Box::new(Expr::Zero)))),
        Eql,
        mc!(Expr::Neg(Expr::Neg($e)) => e),
    );
    assert_eq!(inner, Some(Box::new(Expr::Zero)));
    assert!(is_match!(Rc::new(Some(1)), Something, Option::<i32>::Some(_)));
}

#[test]
fn fields_keep_the_matcher_until_as() {
    let target: Result<(Vec<i32>, Option<i32>), ()> = Ok((vec![1, 2], Some(2)));
    check!(&target, Eql, { Ok(($x : _ as Multiset(Eql), Some(#x))) => x }, "2");
    check!(&[Some(1), None, Some(2)], Multiset(Something), { Some($x) : None : _ => x }, "1 2");
}
