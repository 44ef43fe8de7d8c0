//! Everyday list functions, each as one pattern.

use egison::prelude::*;

#[test]
fn map_and_concat() {
    check!(&[1, 2, 3], List(Something), { _ ++ $x : _ => x * 10 }, "10 20 30");
    check!(&[vec![1, 2], vec![], vec![3]], List(List(Something)), { _ ++ (_ ++ $x : _) : _ => x }, "1 2 3");
}

#[test]
fn unique_by_last_and_by_first_appearance() {
    check!("abcbd", List(Eql), { _ ++ $x : !(_ ++ #x : _) => x }, "'a' 'c' 'b' 'd'");
    check!("abcbd", List(Eql), { later(!(_ ++ #x : _)) ++ $x : _ => x }, "'a' 'b' 'c' 'd'");
}

#[test]
fn delete() {
    let delete = |x: i32, items: &[i32]| match_as!(items, List(Eql), { $before ++ #x : $after => [before, after].concat(), _ => items.to_vec() });
    assert_eq!((delete(2, &[1, 2, 3, 2]), delete(9, &[1])), (vec![1, 3, 2], vec![1]));
}

#[test]
fn intersect() {
    check!((&[1, 2, 3], &[3, 4, 1]), (Set(Eql), Set(Eql)), { ($x : _, #x : _) => x }, "1 3");
}

#[test]
fn take_and_drop() {
    let split = |n: usize, items: &[i32]| {
        match_as!(items, List(Something), {
            loop (i in 0..n) { $x[i] : ... } then { $rest } => (x.to_vec(), rest.to_vec()),
            _ => (items.to_vec(), vec![]),
        })
    };
    assert_eq!((split(2, &[1, 2, 3]), split(5, &[1])), ((vec![1, 2], vec![3]), (vec![1], vec![])));
}

#[test]
fn combinations() {
    let n = 2;
    check!(&[1, 2, 3], List(Something), { loop (i in 0..n) { _ ++ $x[i] : ... } then { _ } => x.to_vec() }, "[1,2] [1,3] [2,3]");
}
