//! What value patterns accept, and what equality means under each matcher.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use egison::prelude::*;

#[test]
fn owned_and_borrowed_are_alike() {
    let (text, boxed) = (String::from("a"), Rc::new(7));
    assert!(is_match!(&[7u64], List(Eql), [7 & #7 & #(&7) & #(&&7) & #boxed & #(&boxed)]));
    assert!(is_match!(&[&7], List(Eql), [7 & #(&7) & #(&&7)]));
    assert!(is_match!(7u8, Eql, 7 & #(&7)));
    assert!(is_match!(&["a"], List(Eql), ["a" & #text & #(&text) & #(text.as_str())]));
    assert!(is_match!(&[text.clone(), "b".into()], List(Eql), ["a" & #text & #(&text), !#text]));
    assert!(is_match!(text.clone(), Eql, "a"));
    assert!(is_match!(&[Some(1), None], List(Eql), [#Some(1), #None]));
    assert!(is_match!(&[1, 2], List(Eql), !#[] & [$x, #(x + 1)]));
}

#[test]
fn a_value_may_borrow_from_temporaries() {
    check!(&[" A", "a"], Multiset(Eql), { $x : #(x.to_lowercase().trim()) : _ => x }, r#"" A""#);
}

#[test]
fn a_result_outlives_the_value_that_found_it() {
    fn after<'a, T: PartialEq>(items: &'a [T], marker: &T) -> Option<&'a T> {
        match_first(items, List(Eql), mc!(_ ++ #marker : $x : _ => x))
    }
    fn setting<'a>(pairs: &'a [(&'a str, &'a str)], key: &str) -> Option<&'a str> {
        match_first(pairs, Multiset((Eql, Eql)), mc!((#key, $value) : _ => *value))
    }
    assert_eq!(after(&[1, 2], &1), Some(&2));
    assert_eq!(setting(&[("k", "v")], &String::from("k")), Some("v"));
}

#[test]
fn any_collection_is_a_value_of_any_other() {
    let (queue, set) = (VecDeque::from([1, 2]), BTreeSet::from([1, 2]));
    let rest = match_first(&[1, 0, 2], Multiset(Eql), mc!(0 : $rest => rest)).unwrap();
    assert!(is_match!(&queue, List(Eql), #[1, 2] & #(vec![1, 2]) & #(&[1, 2][..]) & #set & #rest));
    assert!(is_match!(&set, Multiset(Eql), #[2, 1] & #queue & #rest & !#[1] & !#[1, 2, 2]));
    assert!(is_match!(&vec![1, 2], Eql, #[1, 2] & #(&[1, 2][..]) & #rest));
    assert!(is_match!(&queue, Eql, #[1, 2] & !#[2, 1]));
    assert!(is_match!(&['a', 'b'], List(Eql), "ab"));
    assert!(is_match!("ab", Multiset(Eql), "ba" & #['b', 'a']));
    assert!(is_match!(&[1, 2, 2, 1], List(Eql), $a : $b : #[b, a]));
    assert!(is_match!(b"k=v", List(Eql), _ ++ b"=" ++ [b'v']));
}

#[test]
fn equality_goes_through_the_inner_matchers() {
    check!(&[[1, 2]], List(Multiset(Eql)), { #([[2, 1]]) => () }, "()");
    check!(&(vec![1, 2], 3), (Multiset(Eql), Eql), { #(([2, 1], 3)) => () }, "()");
    check!(&[(1, 15)], Set(UnorderedPair(Mod(13))), { #[(2, 14), (1, 2)] => () }, "()");
    assert!(!is_match!(&[[1, 2]], List(List(Eql)), #([[2, 1]])));
    assert!(!is_match!(&[1, 1, 2], Multiset(Eql), #[1, 2, 2]));
    assert!(is_match!(&[1, 1, 2], Set(Eql), #[2, 1] & !#[1] & !#[1, 2, 3]));
}

#[test]
fn a_tuple_value_mixes_owned_and_borrowed_parts() {
    assert!(is_match!(&(1, String::from("a")), Eql, #(&1, "a") & !#(1, "b")));
    assert!(is_match!(&((1, 2), 3), Eql, (#(1, &2), _) & #((1, 2), 3)));
    check!(&[(1, 2), (2, 2)], Multiset(Eql), { ($a, $b) : #(a + 1, b) : _ => (a, b) }, "(1,2)");
    check!(&[(1, 2), (2, 1)], List(Eql), { ($a, $b) : _ ++ #(b, a) : _ => (a, b) }, "(1,2)");
}

#[test]
fn unordered_pairs() {
    check!(&(1, 2), UnorderedPair(Eql), { upair(2, $x) => x }, "1");
    check!(&(1, 2), UnorderedPair(Eql), { upair($a, $b) & #(2, 1) => (a, b) }, "(1,2) (2,1)");
}

#[test]
fn modular_equality_holds_at_the_extremes() {
    assert!(is_match!(&[-1, 12, -14], List(Mod(13)), [$x, #x, #x & !0]));
    assert!(is_match!(&255u8, Mod(1000), 255 & !0));
    assert!(is_match!(&i128::MIN, Mod(5usize), #(i128::MAX) & !#(i128::MAX - 1)));
    assert!(is_match!(&4, Mod(-3), 1));
    assert!(is_match!(&4, Mod(0), 4 & !0));
    assert!(is_match!(&[3usize, 4], List(Integer), [$n, #(n + 1)]));
}

#[test]
fn an_empty_array_is_a_value_like_any_other() {
    let rows = [vec![], vec![1]];
    assert!(is_match!(&rows, List(Eql), [#[] & !#[1], !#[]]));
    assert!(is_match!(&rows, List(Set(Eql)), [#[], 1 : !#[]]));
    assert!(is_match!(&(VecDeque::<u8>::new(), &[0u8; 0][..], [(); 0]), Eql, (#[], #[], #[])));
}
