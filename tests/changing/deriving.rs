//! Which fields `#[derive(Subterms)]` enters.
#![allow(clippy::mutable_key_type)]

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use egison::prelude::*;

type Children = Vec<Every>;
type Labelled = Option<Box<(char, u8, Every)>>;

#[derive(Clone, Subterms)]
#[allow(dead_code)]
enum Every {
    Leaf(u32),
    Pointers(Box<Self>, Rc<Every>, Arc<crate::deriving::Every>),
    Slices(Box<[Every]>, Rc<[Every]>, Box<[Every; 1]>),
    Lists { queue: VecDeque<Every>, list: LinkedList<Option<Every>>, shared: Rc<Vec<Rc<Every>>> },
    Maps(BTreeMap<u8, Every>, HashMap<u8, Vec<Every>>),
    Tuples(Vec<(Every, &'static str, (Every,))>),
    Aliases(Children, Labelled, (u8, u8)),
    Skipped(#[subterms(skip)] Weak<Every>, #[subterms(skip)] PhantomData<Self>),
}

#[test]
fn every_holder_is_read_and_changed_in_order() {
    let mut numbers = 0..;
    let mut leaf = || Every::Leaf(numbers.next().unwrap());
    let parts = vec![
        Every::Pointers(leaf().into(), leaf().into(), leaf().into()),
        Every::Slices([leaf(), leaf()].into(), [leaf(), leaf()].into(), [leaf()].into()),
        Every::Lists {
            queue: [leaf()].into(),
            list: [None, Some(leaf())].into(),
            shared: Rc::new(vec![leaf().into(), leaf().into(), leaf().into()]),
        },
        Every::Maps([(1, leaf()), (2, leaf())].into(), [(0, vec![leaf()])].into()),
        Every::Tuples(vec![(leaf(), "", (leaf(),)), (leaf(), "", (leaf(),))]),
        Every::Skipped(Weak::new(), PhantomData),
    ];
    let original = Every::Aliases(parts, Some(Box::new((' ', 0, leaf()))), (0, 0));
    let leaves = |term: &Every| Vec::from_iter(match_all(term, Eql, mc!(**Every::Leaf($n) => *n)));
    assert_eq!(leaves(&original), Vec::from_iter(0..21));
    for changed in 0..21 {
        let (mut copy, mut seen) = (original.clone(), Vec::new());
        let count = rewrite_each(&mut copy, |term| {
            let n = match_first(term, Eql, mc!(Every::Leaf($n) => n))?;
            seen.push(*n);
            (*n >= changed).then(|| Every::Leaf(n + 100))
        });
        assert_eq!((count as u32, seen), (21 - changed, leaves(&original)));
        assert_eq!(leaves(&copy), Vec::from_iter((0..changed).chain(changed + 100..121)));
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Subterms)]
enum Sorted<T> {
    Leaf(T),
    Set(BTreeSet<Sorted<T>>),
    Shared(Rc<Sorted<T>>),
}

#[derive(Subterms)]
enum Unsorted {
    Leaf(u8),
    Set(HashSet<Unsorted>),
    Heap(BinaryHeap<Unsorted>),
}

impl Unsorted {
    fn key(&self) -> Option<u8> {
        match_first(self, Eql, mc!(Unsorted::Leaf($n) => *n))
    }
}

impl PartialEq for Unsorted {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Unsorted {}

impl std::hash::Hash for Unsorted {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl Ord for Unsorted {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Unsorted {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn a_set_is_sorted_again() {
    let set = |numbers: &[u8]| Sorted::Set(numbers.iter().copied().map(Sorted::Leaf).collect());
    let mut term = Sorted::Shared(set(&[1, 2, 7, 13]).into());
    rewrite(&mut term, |it| {
        match_first(it, Eql, mc!(Sorted::Leaf($n @ 5..) => Sorted::Leaf(n - 5)))
    });
    assert_eq!(term, Sorted::Shared(set(&[1, 2, 3]).into()));

    let heap = Unsorted::Heap((30..33).map(Unsorted::Leaf).collect());
    let mut term = Unsorted::Set((0..20).map(Unsorted::Leaf).chain([heap]).collect());
    rewrite(&mut term, |it| Some(Unsorted::Leaf(it.key()?.checked_sub(10)?)));
    let mut keys = Vec::from_iter(match_all(&term, Eql, mc!(**Unsorted::Leaf($n) => *n)));
    keys.sort();
    assert_eq!(keys, [0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9]);
}

#[derive(Clone, Debug, PartialEq, Subterms)]
#[subterms(with(Expr<'s, T>, Stmt<'s, T>, Arm<'s, T>))]
enum Expr<'s, T> {
    Value(T),
    Block(Vec<Stmt<'s, T>>),
    Match(Vec<Arm<'s, T>>),
}

#[derive(Clone, Debug, PartialEq, Subterms)]
#[subterms(with(Expr<'s, T>, Stmt<'s, T>, Arm<'s, T>))]
enum Stmt<'s, T> {
    Let(&'s str, Expr<'s, T>),
    Loop(Vec<Stmt<'s, T>>),
}

#[derive(Clone, Debug, PartialEq, Subterms)]
#[subterms(with(Expr<'s, T>, Stmt<'s, T>, Arm<'s, T>))]
struct Arm<'s, T> {
    body: Stmt<'s, T>,
}

#[test]
fn mutually_recursive_types_reach_through_each_other() {
    let arm = Arm { body: Stmt::Let("c", Expr::Value(2)) };
    let inner = Stmt::Let("b", Expr::Match(vec![arm]));
    let block = Expr::Block(vec![Stmt::Loop(vec![inner]), Stmt::Let("d", Expr::Value(3))]);
    let mut outer = Stmt::Let("a", block);
    assert!(match_all(&outer, Eql, mc!(**Stmt::Let($name, _) => *name)).eq(["a", "b", "c", "d"]));
    let Stmt::Let(_, block) = &mut outer else { panic!() };
    rewrite_each(block, |it| match_first(it, Eql, mc!(Expr::Value($n) => Expr::Value(n * 10))));
    assert!(match_all(&*block, Eql, mc!(**Expr::Value($n) => *n)).eq([20, 30]));
}

#[test]
fn a_type_of_the_same_name_is_no_child() {
    #[derive(Subterms)]
    struct Value(serde_json::Value, Vec<Value>);
    #[derive(Subterms)]
    enum Never {}

    let term = Value([1, 2].into(), vec![Value(3.into(), vec![])]);
    assert!(match_all(&term, Eql, mc!(**Value($json, _) => json.to_string())).eq(["[1,2]", "3"]));
    assert!(!is_match!(&None::<Never>, Eql, Some(**_)));
}
