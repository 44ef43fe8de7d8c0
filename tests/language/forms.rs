//! Clauses and the basic forms.

use egison::prelude::*;

use crate::modes::{primes, show};

#[test]
fn cons_and_join() {
    check!(&[1, 2, 3], List(Eql), { $a ++ $b => (a, b) }, "([],[1,2,3]) ([1],[2,3]) ([1,2],[3]) ([1,2,3],[])");
    check!(&[1, 2, 3], Multiset(Eql), { $x : $xs => (x, xs) }, "(1,[2,3]) (2,[1,3]) (3,[1,2])");
    check!(&[1, 2, 3], Multiset(Eql), { $a ++ _ => a }, "[] [1] [2] [3] [1,2] [1,3] [2,3] [1,2,3]");
    check!(&[1, 2], Multiset(Eql), { $a ++ $b => (a, b) }, "([],[1,2]) ([1],[2]) ([2],[1]) ([1,2],[])");
    check!(&[1, 2], Set(Eql), { $x : $xs => (x, xs) }, "(1,[1,2]) (2,[1,2])");
    check!(&[1, 2], Set(Eql), { $a ++ $b => (a, b) }, "([],[1,2]) ([1],[1,2]) ([2],[1,2]) ([1,2],[1,2])");
}

#[test]
fn patterns_refer_to_their_own_variables() {
    check!(&[1, 5, 2, 4], Multiset(Eql), { $x : #(x + 1) : _ => (x, x + 1) }, "(1,2) (4,5)");
    check!(&[2, 8, 2], Multiset(Eql), { $m : #m : _ => m }, "2 2");
    check!(&[1, 2, 3, 2, 4], List(Eql), { _ ++ $x : !(_ ++ #x : _) => x }, "1 3 2 4");
    check!(&[(1, 1), (2, 3)], Multiset((Eql, Eql)), { ($x, #x) : _ => x }, "1");
    check!(&[(1, 1, 2), (2, 2, 3)], Multiset((Eql, Eql, Eql)), { [($a, #a, $b), (#b, #b, $c), ..] => (a, b, c) }, "(1,2,3)");
    check!(&[1, 2], Multiset(Eql), { [$x & 1, 2] => x }, "1");
}

#[test]
fn a_name_not_bound_to_the_left_is_the_rust_variable() {
    let x = 3;
    check!(&[3, 7, 7], List(Eql), { #x : $x : #x : _ => x }, "7");
}

#[test]
fn nested_rests_are_independent() {
    check!(&[1, 2, 3], Multiset(Eql), { $m : $n : $r => (m, n, r) }, "(1,2,[3]) (1,3,[2]) (2,1,[3]) (2,3,[1]) (3,1,[2]) (3,2,[1])");
}

#[test]
fn twin_primes_and_triplets() {
    let primes = primes();
    let twins = match_all(&primes, List(Eql), mc!(_ ++ $p : #(p + 2) : _ => p));
    assert_eq!(show(twins.take(10)), "3 5 11 17 29 41 59 71 101 107");
    let triplets = match_all(
        &primes,
        List(Eql),
        mc!(_ ++ $p : ((#(p + 2) | #(p + 4)) & $m) : #(p + 6) : _ => (p, m)),
    );
    assert_eq!(
        show(triplets.take(8)),
        "(5,7) (7,11) (11,13) (13,17) (17,19) (37,41) (41,43) (67,71)"
    );
}

#[test]
fn slice_forms() {
    check!(&[1, 2, 3], Multiset(Eql), { [1, 2] => () }, "");
    check!(&[1, 2, 3], Multiset(Eql), { [1, 2, ..] => () }, "()");
    check!(&[1, 2, 3], List(Eql), { [.., $x, ..] => x }, "1 2 3");
    check!(&[1, 2, 3], List(Eql), { [$a, .., $b] => (a, b) }, "(1,3)");
    check!(&[1, 2, 3], List(Eql), { [.., $a, .., $b, ..] => (a, b) }, "(1,2) (1,3) (2,3)");
    check!(&[1, 2, 3], List(Eql), { [$hs @ .., 2, $ts @ ..] => (hs, ts) }, "([1],[3])");
    check!(&[1, 2], Multiset(Eql), { [$hs @ .., $x] => (hs, x) }, "([1],2) ([2],1)");
    check!(&vec![1, 2], List(Eql), { [$all @ ..] => all.split_first() }, "Some((1,[2]))");
    check!(&[0u8; 0], Set(Eql), { [] => "empty", [..] => "any" }, r#""empty" "any""#);
}

#[test]
fn literals_ranges_and_predicates() {
    fn is_even(n: &i32) -> bool {
        n % 2 == 0
    }
    const LIMIT: i32 = 4;
    check!(&(-1i8, "text", 'c', true, 1.5), Eql, { (-1, "text", 'c', true, 1.5) => () }, "()");
    check!(&[0u8, 1, 5, 6, 10], List(Eql), { [.., $x & 1..=5, ..] => x }, "1 5");
    check!(&[-3, 0, 9, 10], List(Eql), { [.., $x & (..0 | 0..10), ..] => x }, "-3 0 9");
    check!(&[3, 4, 5], List(Eql), { [.., $x & LIMIT.., ..] => x }, "4 5");
    check!(&[f64::NAN, 0.5], Multiset(Something), { ($x & 0.0..1.0) : _ => x }, "0.5");
    check!("aZb", Multiset(Eql), { ($c & 'a'..='z') : _ => c }, "'a' 'b'");
    check!(&[1, 2, 3, 4], Multiset(Something), { (?is_even & $x) : _ => x }, "2 4");
    check!(&[1i32, -2, 3], List(Eql), { $x : ?(|y| y.abs() > *x) : ?(|rest| rest.len() == 1) => x }, "1");
}

#[test]
fn or_keeps_duplicates_and_merges_variables() {
    check!(&[1, 2], List(Eql), { $x : _ | _ : $x : _ | $x : [2] => x }, "1 2 1");
    check!(&(1, 2), Eql, { ($a, $b) | ($b, $a) => (a, b) }, "(1,2) (2,1)");
    check!(&vec![1, 2], Multiset(Eql), { $rest | 1 : $rest | _ : _ : $rest => rest }, "[1,2] [2] [] []");
}

#[test]
fn precedence() {
    check!(&[1, 2], List(Eql), { !2 : _ & _ : $x : _ | $x : _ => x }, "2 1");
    check!(&[1, 2], List(Eql), { 2 : _ | 1 : _ as Multiset(Eql) => () }, "() ()");
    check!(&[1, 2], List(Eql), { !!(_ ++ _) => () }, "()");
}

#[test]
fn as_changes_the_matcher() {
    check!(&[1, 2, 3], List(Eql), { _ : ($x : _ as Multiset(Eql)) => x }, "2 3");
    check!(&[1, 2, 3], Multiset(Eql), { 2 : ($x : $xs as List(Eql)) => (x, xs) }, "(1,[3])");
    check!(&[5, 12], List(Eql), { [$n, 2 as Mod(*n)] => n }, "5");
}

#[test]
fn let_binds_a_computed_value() {
    check!(&[2, 4, 6], Multiset(Eql), { $x : let d = 2 * x in #d : _ => (x, d) }, "(2,4)");
    let name = String::from("b");
    check!(&["a", "b"], Multiset(Eql), { let wanted = name in #wanted : _ => wanted }, r#""b""#);
    check!(&[1], List(Eql), { (let k = 1 in [#k]) | _ => () }, "() ()");
}

#[test]
fn clauses_run_in_order_and_commas_are_as_in_match() {
    check!(&[1, 2, 3], Multiset(Eql), {
        $x : _ if *x > 1 => { *x }
        ?(|all| all.len() == 3) => if true { 30 } else { 0 }
        [] => 0,
        $x : $y : _ if [x, y].iter().fold(0, |sum, n| sum + **n) == 3 => std::cmp::min::<i32>(*x, 9),
    }, "2 3 30 1 2");
}

#[test]
fn a_lone_pattern_gives_a_frunk_hlist() {
    let bindings = match_first(&[1, 2, 3], List(Eql), mc!($x : $xs)).unwrap();
    assert_eq!(bindings, frunk::hlist![&1, &[2, 3][..]]);
    let (rest, _): (&[i32], _) = bindings.pluck();
    assert_eq!((rest, bindings.into_tuple2().0), (&[2, 3][..], &1));
    let frunk::hlist_pat![b, a] = match_first("ab", List(Eql), mc!([later($a), $b])).unwrap();
    assert_eq!((a, b), ('a', 'b'));
    assert_eq!(match_first(&1, Eql, mc!(1)), Some(frunk::HNil));
}

#[test]
fn a_stored_clause_list_serves_many_targets() {
    fn pairs<'a>() -> impl Clauses<Multiset<Eql>, &'a [i32], Item = i32> + Copy {
        mc!($x : #x : _ => *x)
    }
    let clauses = pairs();
    assert_eq!(crate::modes::agreed(&[2, 8, 2][..], Multiset(Eql), clauses), "2 2");
    assert_eq!(match_first(&[1, 2][..], Multiset(Eql), clauses), None);
}

#[test]
fn bodies_share_mutable_captures() {
    let mut log = Vec::new();
    match_all(&[1, 2], Multiset(Eql), mc!($x : _ => log.push(*x), _ => log.push(0))).for_each(drop);
    assert_eq!(log, [1, 2, 0]);
}

#[test]
fn an_iterator_can_be_returned_and_sent() {
    fn after<'a>(word: String, words: &'a [&'a str]) -> impl Iterator<Item = String> + Send {
        match_all(
            words,
            List(Eql),
            mc!(move
                loop (i in 0..1) { _ ++ #word : $next[i] : ... } then { _ } => format!("{word} {}", next[0]),
                #word : _ => word.clone(),
            ),
        )
    }
    let mut found = after("a".into(), &["a", "b", "a", "c"]);
    assert_eq!(found.next().unwrap(), "a b");
    assert_eq!(std::thread::spawn(|| show(found)).join().unwrap(), r#""a c" "a""#);
}

#[test]
fn move_shares_what_it_cannot_clone() {
    #[derive(PartialEq)]
    struct Key(u8);
    fn after(key: Key, keys: &[Key]) -> impl Iterator<Item = u8> {
        let mut seen = 0;
        match_all(
            keys,
            List(Eql),
            mc!(move _ ++ #key : $next : _ => {
                seen += 10;
                key.0 + next.0 + seen
            }),
        )
    }
    assert_eq!(show(after(Key(1), &[Key(1), Key(2), Key(1), Key(3)])), "13 24");
}

#[test]
fn fold_goes_on_where_next_stopped() {
    let mut pairs = match_all(&[1, 2, 3], Multiset(Eql), mc!($x : $y : _ => 10 * x + y));
    assert_eq!(pairs.nth(2), Some(21));
    assert_eq!(pairs.sum::<i32>(), 23 + 31 + 32);
}

#[test]
fn elements_need_no_traits() {
    struct Opaque(u8);
    let items = [Opaque(1), Opaque(2)];
    check!(&items, Multiset(Eql), { $x : $rest => (x.0, rest.iter().map(|it| it.0).sum::<u8>()) }, "(1,2) (2,1)");
}
