//! Collections that are targets by dereferencing, by iterating, or through `Collection`.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ops::Deref;
use std::rc::Rc;

use egison::Collection;
use egison::prelude::*;

use crate::modes::{panic_message, show};

struct Wrapper<T>(T);

impl<T> Deref for Wrapper<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}

/// Its iterator does not know its length, and gives values.
struct Digits(u32);

impl IntoIterator for &Digits {
    type Item = u32;
    type IntoIter = Box<dyn Iterator<Item = u32>>;
    fn into_iter(self) -> Self::IntoIter {
        let rests = std::iter::successors(Some(self.0), |n| (*n > 9).then(|| n / 10));
        Box::new(rests.map(|n| n % 10))
    }
}

#[test]
fn what_dereferences() {
    let cell = RefCell::new(Wrapper(Rc::new(vec![1, 2, 1])));
    assert!(is_match!(&cell.borrow(), Multiset(Eql), [$a, #a, 2]));
    let text = Wrapper("k=v".to_string());
    assert_eq!(match_first(&text, List(Eql), mc!($k ++ '=' ++ $v => (k, v))), Some(("k", "v")));
    assert!(is_match!(&text, List(Eql), "k=v" & $whole if whole.0.len() == 3));
    assert!(is_match!(&Wrapper(HashMap::from([(1, 2)])), Eql, [(1, 2)]));
    assert!(is_match!(&Wrapper(vec![1]), Eql, Wrapper(_) & [1]));
}

#[test]
fn what_iterates() {
    let list = LinkedList::from([1, 2, 3]);
    check!(&list, Eql, { $a ++ $b => (a, b) }, "([],[1,2,3]) ([1],[2,3]) ([1,2],[3]) ([1,2,3],[])");
    check!(&list, Eql, { $x : $r as Multiset(Eql) => (x, r) }, "(1,[2,3]) (2,[1,3]) (3,[1,2])");
    assert_eq!(show(match_all(&list, HashMultiset, mc!([$x, #(x + 1), ..] => x))), "1 2");
    assert!(is_match!(&Wrapper(list), SortedList(Eql), [.., 2, 3]));
    assert_eq!(
        match_first(&Digits(1984), List(Eql), mc!([$last, .., $first] => (first, last))),
        Some((1, 4))
    );
    assert!(is_match!(HashMap::from([(1, 5), (2, 5)]).values(), Multiset(Eql), [$a, #a]));
    assert!(is_match!(std::path::Path::new("/a/b"), List(Eql), [.., "a", _]));
    assert!(is_match!(&BTreeMap::from([(2, 0), (1, 0)]), List(Eql), [(1, _), (2, _)]));
}

#[test]
fn an_unsteady_or_endless_one_is_refused() {
    let (sender, receiver) = std::sync::mpsc::channel();
    sender.send(1).unwrap();
    drop(sender);
    assert!(
        panic_message(|| is_match!(&receiver, List(Eql), [1]))
            .contains("the same elements each time")
    );
    assert!(
        panic_message(|| is_match!(&1u8, Eql, ?std::iter::repeat -> [1, ..])).contains("LazyList")
    );
}

#[test]
fn eql_goes_by_the_kind_of_collection() {
    check!(&vec![1, 2], Eql, { $x : _ => x }, "1");
    check!(&VecDeque::from([1, 2]), Eql, { [.., $x] => x }, "2");
    check!("ab", Eql, { $x ++ 'b' => x }, "\"a\"");
    check!(&BTreeSet::from([1, 2]), Eql, { $x : _ => x }, "1 2");
    check!(&BTreeMap::from([(1, [2, 3])]), Eql, { [(1, [_, $x])] => x }, "3");
    assert!(is_match!(&BinaryHeap::from([1, 2, 3]), Eql, [2, 1, 3] & [3, 2, 1]));
    assert!(is_match!(&Some(HashSet::from(["a"])), Eql, Some(["a"])));
    check!(&vec![1, 2], Eql, { $x | _ : $x => x }, "[1,2] [2]");
    check!(&[1, 1, 2], Eql, { loop (_ in 0..) { 1 : ... } then { $rest } => rest }, "[1,1,2] [1,2] [2]");
    view!(&[1, 2, 3], Multiset(Eql), 2 : $bag, else { panic!() });
    assert!(is_match!(bag, Eql, [3, 1]));
}

#[test]
fn a_loop_under_eql_may_go_down_through_collections() {
    struct Tree(u8, Vec<Tree>);
    let tree = Tree(1, vec![Tree(2, vec![Tree(3, vec![])]), Tree(4, vec![])]);
    check!(&tree, Eql, { loop (_ in 0..) { Tree(_, [.., ..., ..]) } then { Tree($n, []) } => n }, "3 4");
}

#[derive(Clone, Copy)]
struct Halves;

impl<'a> Matcher<&'a [u8]> for Halves {
    type View = &'a [u8];
    fn view(&self, target: &'a [u8]) -> &'a [u8] {
        target
    }
}

impl Halves {
    fn left(self, items: &[u8]) -> [((Eql, &[u8]),); 1] {
        [((Eql, &items[..items.len() / 2]),)]
    }
}

#[test]
fn a_users_matcher_gets_what_the_target_dereferences_to() {
    #[derive(Matcher)]
    struct Packet(#[matcher(Halves)] Vec<u8>);
    assert!(is_match!(&vec![1u8, 2], Halves, left([1])));
    assert!(is_match!(&Packet(vec![1, 2]), PacketMatcher, Packet(left([1]))));
}

struct Hand(Vec<u8>);

impl Collection for Hand {
    type Contents = Vec<u8>;
    fn contents(&self) -> &Vec<u8> {
        &self.0
    }
}

#[test]
fn the_trait_serves_generic_code_and_any_depth() {
    let hands = [(1, Box::new(Hand(vec![2, 7, 2])))];
    check!(&hands, List((Eql, Multiset(Eql))), { [(_, [$n, #n, $other])] => other }, "7 7");
}

#[test]
fn a_macro_reborrows_a_mutable_target() {
    fn last(items: &mut Vec<u8>) -> &u8 {
        assert_match!(items, List(Eql), [1, ..]);
        if is_match!(items, Multiset(Eql), [$a, #a, ..]) {
            items.push(9);
        }
        view!(items, Eql, [$first, ..], else { panic!() });
        assert_eq!(*first, 1);
        match_as!(items, List(Eql), { [.., $last] => last, _ => &0 })
    }
    let mut items = vec![1, 1];
    assert_eq!(*last(&mut items), 9);
    assert!(
        is_match!(&mut items, List(Eql), [1, 1, 9])
            && is_match!(items.as_mut_slice(), Eql, [_, _, _])
    );
    view!(&mut items, Eql, [.., $end], else { panic!() });
    assert_eq!(*end, 9);
}

#[test]
fn a_closures_parameter_is_inferred_later() {
    let has_pair = |h| is_match!(h, Multiset(Eql), [$a, #a, ..]);
    assert!(has_pair(&vec![1, 2, 1]));
    let has_key = |m| is_match!(m, Map(Eql), [(1, _), ..]);
    assert!(has_key(&HashMap::from([(1, 2)])));
    let has_infix = |t| is_match!(t, List(Eql), _ ++ #[2, 3] ++ _);
    assert!(has_infix(&[1, 2, 3]));
}

#[test]
fn views_compare_with_slices() {
    let (words, queue) = (["a", "b", "a", "c"].map(String::from), VecDeque::from([1, 2, 3]));
    view!(&words, Multiset(Eql), "c" : $bag, else { panic!() });
    assert!(
        bag == ["a", "b", "a"]
            && bag == vec!["b", "a", "a"]
            && bag.contains("b")
            && !bag.contains("c")
    );
    assert!(bag != ["a", "b", "b"] && bag != ["a", "b"] && bag != ["a", "b", "a", "a"]);
    view!(&queue, List(Eql), _ : $run, else { panic!() });
    assert!(run == [2, 3] && run == [2, 3][..] && run != [3, 2] && run != [2] && run != [2, 3, 4]);
    view!(&BTreeMap::from([(1, 'a')]), Eql, [$entries @ ..], else { panic!() });
    assert!(entries == [(1, 'a')] && !entries.contains(&(1, 'b')));
}

#[test]
fn a_value_beside_a_concat_may_be_any_collection() {
    let (items, ends) = ([1, 2, 3, 2, 3], std::collections::LinkedList::from([2, 3]));
    let before = match_all(&items, List(Eql), mc!($a ++ #ends => a.len()));
    assert_eq!(Vec::from_iter(before), [3]);
    let computed =
        match_all(&items, List(Eql), mc!(($a & $b) ++ #(ends.clone()) => a.len() + b.len()));
    assert_eq!(Vec::from_iter(computed), [6]);
    let within = match_all(&items, List(Eql), mc!($a ++ #ends ++ _ => a.len()));
    assert_eq!(Vec::from_iter(within), [1, 3]);
    assert_eq!(match_all(&items, Multiset(Eql), mc!(#ends ++ [1, ..] => ())).count(), 4);
}
