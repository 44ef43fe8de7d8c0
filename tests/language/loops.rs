use egison::prelude::*;

use crate::modes::{panic_message, show};

fn digits(bound: egison::Indexed<&i32>) -> i32 {
    bound.iter().fold(0, |number, digit| 10 * number + digit)
}

#[test]
fn bounded_ranges() {
    check!(&[1, 2, 3, 4], List(Eql), { loop (i in 0..3) { _ ++ $x[i] : ... } then { _ } => digits(x) }, "123 124 134 234");
    for (n, expected) in [(0, "({},[1,2])"), (2, "({1: 1,2: 2},[])"), (3, "")] {
        check!(&[1, 2], List(Eql), { loop (i in 1..=n) { $x[i] : ... } then { $rest } => (x, rest) }, expected);
    }
    check!(&[2usize, 7, 8, 9], List(Eql), { $n : loop (_ in 0..*n) { _ : ... } then { $rest } => rest }, "[9]");
}

#[test]
fn open_ranges_stop_before_going_on() {
    check!(&[1, 2], List(Eql), { loop (_ in 0.., count = $n) { _ : ... } then { _ } => n }, "0 1 2");
    check!(&[1, 2, 3, 4], List(Eql), { loop (i in 0.., times = 2..=3) { _ ++ $x[i] : ... } then { _ } => digits(x) }, "12 123 124 13 134 14 23 234 24 34");
    check!(&[1, 2], List(Eql), { loop (i in 0.., times = 1..) { $x[i] : ... } then { [$y] } => (digits(x), y) }, "(1,2)");
    check!(&[1], List(Eql), { loop (i in 0.., times = 1..) { $x[i] : ... } then { [$y] } => (digits(x), y) }, "");
}

#[test]
fn times_takes_any_counts() {
    macro_rules! stops {
        ($times:expr, $expected:expr) => {
            check!(&[0; 6], List(Eql), { loop (_ in 1.., times = $times, count = $n) { _ : ... } then { _ } => n }, $expected)
        };
    }
    let (chosen, low, high) = (vec![0, 3], 2, 5);
    stops!([2, 5], "2 5");
    stops!([5, 2, 5], "2 5");
    stops!(chosen, "0 3");
    stops!(..2, "0 1");
    stops!(4, "4");
    stops!((1..).step_by(2), "1 3 5");
    stops!(high..=low, "");
    check!(&[0; 6], List(Eql), { loop (_ in 0..3, times = 2.., count = $n & !0) { _ : ... } then { _ } => n }, "2 3");
}

#[test]
fn loops_nest() {
    check!(&vec![vec![1], vec![2, 2], vec![3, 3, 3]], List(List(Eql)), {
        loop (i in 1.., count = $n) { loop (_ in 0..i) { _ : ... } then { [] } : ... } then { [] } => n
    }, "3");
    check!(&[1, 2, 3, 4], Multiset(Eql), {
        loop (i in 0..4) {
            loop (j in 0..i) { !#(a[j] - (i - j) as i32) & !#(a[j] + (i - j) as i32) & ... } then { $a[i] } : ...
        } then { [] } => digits(a)
    }, "2413 3142");
    check!(&[1, 2, 2, 3, 3, 3], List(Eql), {
        loop (i in 1.., count = $n) { loop (_ in 0..i) { #(i as i32) : ... } then { ... } } then { [] } => n
    }, "3");
}

#[test]
fn patterns_right_of_the_ellipsis_see_their_own_repetition() {
    check!(&[1, 2, 2, 1], List(Eql), { loop (_ in 0.., count = $n) { $x : ... ++ [#x] } then { [] | [_] } => n }, "2");
    check!("abcdef", List(Eql), { loop (i in 0..2) { _ : ... ++ [$back[i]] } then { $middle } => (back, middle) }, r#"({0: 'f',1: 'e'},"cd")"#);
    check!(&[1, 2], List(Eql), { loop (i in 0..2) { (_ : ...) & $seen[i] } then { later($end) } => (seen, end) }, "({0: [1,2],1: [2]},[])");
}

#[test]
fn each_branch_has_its_own_ellipsis() {
    let nested = |text| is_match!(text, List(Eql), loop (_ in 0..) { '(' : ... ++ ")" | '[' : ... ++ "]" | ' ' : ... } then { [] });
    assert_eq!(["([ ()])", "([)]", "(()", ""].map(nested), [true, false, false, true]);
    check!(&[1, 2, 3], List(Eql), {
        loop (i in 0..2) { ($x : ... | ... ++ [$x]) & let y[i] = *x in _ } then { _ } => y
    }, "{0: 1,1: 2} {0: 1,1: 3} {0: 3,1: 1} {0: 3,1: 2}");
}

#[test]
fn an_outer_ellipsis_may_stand_between_an_inner_loops_halves() {
    check!("((ab))(c)", List(Eql), { loop (_ in 0..1) { loop (_ in 0.., times = 1..) { '(' : ... ++ ")" } then { ... } } then { $inside } => inside }, r#""(ab))(c""#);
    check!("(([x]))", List(Eql), {
        loop (i in 0..2) {
            loop (_ in 0.., times = 1.., count = $depth[i]) { $open : ... ++ [#(if open == '(' { ')' } else { ']' })] } then { ... }
        } then { "x" } => depth
    }, "{0: 1,1: 2} {0: 2,1: 1}");
}

#[test]
fn the_ellipsis_may_stand_in_a_seq() {
    check!(&(vec![1, 2, 3], [3, 1]), (List(Eql), Multiset(Eql)), {
        loop (i in 0..) { seq { (_ ++ $x[i] : @, #x[i] : @), ... } } then { (_, []) } => digits(x)
    }, "13");
    check!(&[1, 2, 3], List(Eql), { seq { loop (_ in 0..2) { _ : ... } then { @ }, $rest } => rest }, "[3]");
}

#[test]
fn loops_walk_through_pointers() {
    enum Expr {
        Num(i32),
        Neg(Box<Expr>),
        Sum(Vec<Expr>),
    }
    use Expr::*;
    let expr = Neg(Box::new(Sum(vec![Num(1), Neg(Box::new(Num(2)))])));
    check!(&expr, Something, { loop (_ in 0.., count = $depth) { Neg(...) | Sum(... : _ as Multiset(Something)) } then { Num($n) } => (depth, n) }, "(2,1) (3,2)");
    check!(&expr, Something, { Neg(loop (_ in 0..) { Neg(...) | Sum(... : _ as Multiset(Something)) } then { Num($n) }) => n }, "1 2");
}

#[test]
fn indexed_variables() {
    check!(5, Eql, { _ | $a[1] => a }, "{} {1: 5}");
    check!(&[1, 2, 3], List(Eql), { [$x[7], $x[usize::MAX], $x[7]] => (x.len(), x.get(7), x.get(8), x.iter().rev().collect::<Vec<_>>()) }, "(2,Some(3),None,[2,3])");
    check!(&[[1, 2], [3, 4]], List(List(Eql)), {
        loop (i in 0..) { loop (j in 0..) { $m[i][j] : ... } then { [] } : ... } then { [] } => (m[1][0], m)
    }, "(3,{0: {0: 1,1: 2},1: {0: 3,1: 4}})");
    check!(&[1, 2, 1, 2], List(Eql), { loop (i in 0..2) { $x[i] : ... } then { #x } => digits(x) }, "12");
}

#[test]
fn an_indexed_variable_has_its_type_left_of_its_binding() {
    check!(&["a", "ccc", "bb"], Multiset(Eql), {
        loop (i in 0..) { (?(|word| i == 0 || w[i - 1].len() < word.len()) & $w[i]) : ... } then { [] } => w.to_vec().concat()
    }, r#""abbccc""#);
    check!(&[(1, 2), (2, 3)], List(Eql), {
        loop (i in 0..) { (#(e.get(i.wrapping_sub(1)).map_or(1, |edge| edge.1)), _) : _ & $e[i] : ... } then { [] } => e.len()
    }, "2");
}

#[test]
fn an_unbound_index_names_the_variable() {
    let message = panic_message(|| match_first(&1, Eql, mc!($score[0] => *score[3])));
    assert!(message.contains("`score[3]` is not bound"), "{message}");
}

#[test]
fn binding_clones_nothing_already_bound() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static CLONES: AtomicUsize = AtomicUsize::new(0);
    struct Heavy(String);
    impl Clone for Heavy {
        fn clone(&self) -> Self {
            CLONES.fetch_add(1, Relaxed);
            Heavy(self.0.clone())
        }
    }
    let found = match_first(
        &[0; 100],
        Multiset(Eql),
        mc!(
            loop (i in 0..100) { _ : let x[i] = Heavy(i.to_string()) in ... } then { _ } => x[42].0.clone()
        ),
    );
    assert_eq!(found.unwrap(), "42");
    assert_eq!(CLONES.load(Relaxed), 0);
}

#[test]
fn a_test_sees_the_indexed_variable_just_bound() {
    check!(&[3, 1, 2], Multiset(Eql), { loop (i in 0..3) { ($x[i] & ?(|_| x[0] <= x[i])) : ... } then { [] } => digits(x) }, "132 123");
    check!(&[3, 1, 2], Multiset(Eql), { loop (i in 0..2) { ($x[i] & ?(|_| x.len() == i + 1) & !#(x[0] + 1)) : ... } then { _ } => digits(x) }, "31 32 13 21");
    check!(&[1, 2, 2], List(Eql), { $x[0] : ($x[0] & #(x[0])) : #(x[0]) : _ => digits(x) }, "2");
    let message = panic_message(|| is_match!(&[1], List(Eql), [$x[0] & #(x[1])]));
    assert!(message.starts_with("`x[1]` is not bound"), "{message}");
}

#[test]
fn a_loop_of_a_fixed_length_reads_its_own_branch() {
    check!(&[3, 1, 2, 4], Multiset(Eql), { loop (i in 0..4) { (?(|n| i < 2 || x[i - 2] < n) & $x[i]) : ... } then { [] } => digits(x) },
        "3142 1324 1234 1243 2134 2143");
    // What was bound before the loop is there until the loop binds its index.
    check!(&[1, 2, 3], Set(Eql), { ($x[0] & $x[2]) : loop (i in 1..=2) { (?(|n| x[i - 1] < n && x[2] == x[0]) & $x[i]) : ... } then { _ } => digits(x) }, "123");
    check!(&[(1, 6), (2, 5), (3, 7)], Multiset(Eql), { loop (i in 0..2) { (($x[i], $y[i]) & ?(|_| x[0] <= x[i] && y[0] <= y[i])) : ... } then { _ } => (digits(x), digits(y)) },
        "(13,67) (23,57)");
    check!(&[1, 2, 3], Multiset(Eql), { loop (i in 0..2) { ($x[i] & ?(|_| x[0] <= x[i])) : ... } then { loop (i in 2..3) { $x[i] : ... } then { [] } } => digits(x) },
        "123 132 231");
    let message = panic_message(
        || is_match!(&[1, 2], Multiset(Eql), loop (i in 0..2) { ($x[i] & ?(|_| i == 0 && x[1] == x[0] || i == 1)) : ... } then { _ }),
    );
    assert!(message.starts_with("`x[1]` is not bound"), "{message}");
}

#[test]
fn a_loop_of_any_fixed_length_backtracks_to_its_own_bindings() {
    for (first, length) in [(0, 15), (0, 17), (13, 40), (5, 256), (5, 257), (0, 300)] {
        // Zeros and then ones, so that the search backtracks into each repetition.
        check!(&[0u8, 1], Set(Eql), {
            loop (i in first..first + length) { (?(|n| i == first || x[i - 1] <= n) & $x[i]) : ... } then { _ }
                => (x.len(), x.iter().skip_while(|n| **n == 0).map(|n| *n as usize).sum::<usize>())
        }, show((0..=length).map(|ones| (length, ones))));
    }
}

#[test]
fn a_move_closure_borrows_an_indexed_variable() {
    check!(&[2, 1, 3], Multiset(Eql), {
        loop (i in 0..3) {
            (?(|n| (0..i).map(move |j| &x[j]).all(|it| *it < n)) & $x[i] & ?(|n| (0..i).all(move |j| x[j] != n) && (0..=i).any(move |j| x[j] == n))) : ...
        } then { [] } => digits(x)
    }, "123");
}

#[test]
fn loops_that_only_test_may_nest() {
    let exceeds_all_sums = |n: usize| is_match!(&n, Eql, loop (i in 0..2) { loop (j in 0..3) { ?(|n| *n > i + j) & ... } then { ... } } then { _ });
    assert_eq!([3, 4].map(exceeds_all_sums), [false, true]);
}
