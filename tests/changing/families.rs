//! Children that a derive finds by their types: through aliases, wrappers and other derived types.
#![allow(dead_code)]

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;
use std::rc::{Rc, Weak};
use std::sync::mpsc::Sender;

use egison::prelude::*;
use indexmap::{IndexMap, IndexSet};
use smallvec::{SmallVec, smallvec};

/// Asserts that every way of reading or changing `term` finds its leaves, numbered `0..count`.
fn assert_leaves<T: Subterms + Clone>(
    term: T,
    count: u32,
    leaf: impl Fn(u32) -> T,
    number: impl Fn(&T) -> Option<u32>,
) {
    fn raise<T: Subterms>(term: &mut T, rule: &impl Fn(&T) -> Option<T>) {
        match rule(term) {
            Some(raised) => *term = raised,
            None => term.for_each_child_mut(|child| raise(child, rule)),
        }
    }
    let leaves =
        |term: &T| Vec::from_iter(match_all(term, Something, mc!(**$it => number(it))).flatten());
    let rule = |it: &T| number(it).filter(|n| *n < 100).map(|n| leaf(n + 100));
    let mut copies = [(); 4].map(|()| term.clone());
    raise(&mut copies[0], &rule);
    assert_eq!(rewrite(&mut copies[1], rule), count as usize);
    assert_eq!(rewrite_each(&mut copies[2], rule), count as usize);
    assert_eq!(rewrite_within(&mut copies[3], 100, rule), Ok(count as usize));
    for copy in &copies {
        assert_eq!(leaves(copy), Vec::from_iter(100..100 + count));
    }
    assert_eq!(leaves(&term), Vec::from_iter(0..count));
}

/// `assert_leaves` for a type with a variant `Leaf(u32)`.
macro_rules! assert_leaves {
    ($name:ident, $count:expr, $term:expr) => {
        assert_leaves($term, $count, $name::Leaf, |it| match_first(it, Eql, mc!($name::Leaf($n) => *n)))
    };
}

#[test]
fn other_crates_collections_nest_and_hide_behind_aliases() {
    type Table = Option<IndexMap<String, SmallVec<[(Doc, u8, Doc); 0]>>>;
    #[derive(Clone, Subterms)]
    enum Doc {
        Leaf(u32),
        Items(SmallVec<[Box<Doc>; 2]>),
        Fields(Rc<IndexMap<u8, Doc>>, Table),
        Either(Vec<Result<Doc, (Doc,)>>),
    }
    use Doc::Leaf;

    let table = Some([(String::new(), smallvec![(Leaf(2), 0, Leaf(3))])].into());
    let fields = Doc::Fields(Rc::new([(7, Leaf(1))].into()), table);
    let either = Doc::Either(vec![Err((Leaf(4),)), Ok(Leaf(5))]);
    assert_leaves!(Doc, 6, Doc::Items(smallvec![Leaf(0).into(), fields.into(), either.into()]));
}

#[test]
fn an_alias_of_stds_types_may_be_of_any_size() {
    type Five<T> = (T, T, T, T, T);
    type Row<'a> = (String, &'a str, [Rc<f64>; 2], BTreeMap<u8, Vec<Result<char, ()>>>);
    type Book = Option<Box<Five<Five<Five<Row<'static>>>>>>;
    type Chapter = (Book, Vec<Doc>, Book);
    #[derive(Clone, Subterms)]
    enum Doc {
        Leaf(u32),
        Parts(Book, Chapter),
    }

    assert_leaves!(Doc, 2, Doc::Parts(None, (None, vec![Doc::Leaf(0), Doc::Leaf(1)], None)));
}

#[test]
fn another_crates_set_is_filled_again() {
    #[derive(Clone, PartialEq, Eq, Subterms)]
    enum Term {
        Leaf(u32),
        Set(IndexSet<Term>),
    }
    impl std::hash::Hash for Term {
        fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
    }
    assert_leaves!(Term, 3, Term::Set((0..3).map(Term::Leaf).collect()));
}

#[derive(Clone, Subterms)]
struct Tagged<Tag, T>(Tag, T);

#[derive(Clone, Subterms)]
enum Chain<T> {
    End,
    Link(T, Box<Chain<T>>),
}

#[derive(Clone, Subterms)]
struct Shared<T>(Rc<T>);

#[derive(Clone, Subterms)]
struct Named<T>(IndexMap<u8, T>);

#[test]
fn generic_wrappers_and_containers_are_entered() {
    #[derive(Clone, Subterms)]
    enum Expr {
        Leaf(u32),
        Call(Chain<Tagged<String, Shared<Expr>>>, Named<Tagged<Expr, Expr>>, Chain<u8>),
    }
    use Expr::Leaf;

    let link = |rest, n| Chain::Link(Tagged(String::new(), Shared(Leaf(n).into())), Box::new(rest));
    let named = Named([(0, Tagged(Leaf(3), Leaf(4)))].into());
    assert_leaves!(Expr, 5, Expr::Call((0..3).rev().fold(Chain::End, link), named, Chain::End));
}

#[test]
fn a_wrapper_is_no_child_of_itself_with_other_arguments() {
    let inner = Chain::Link(1, Box::new(Chain::End));
    assert_eq!(
        match_all(&Chain::Link(inner, Box::new(Chain::End)), Something, mc!(**_)).count(),
        2
    );
}

/// A test of a pair of types, each with the given attributes and generics.
macro_rules! pair {
    ($test:ident, [$(#[$on_expr:meta])? $expr:ty], [$(#[$on_kind:meta])? $kind:ty],
     [$($expr_generics:tt)*], [$($kind_generics:tt)*], $extra:ty = $value:expr) => {
        #[test]
        fn $test() {
            #[derive(Clone, Subterms)]
            $(#[$on_expr])?
            enum Expr<$($expr_generics)*> { Leaf(u32), Inner(Box<$kind>, $extra) }

            #[derive(Clone, Subterms)]
            $(#[$on_kind])?
            enum Kind<$($kind_generics)*> { Leaf(u32), Pair($expr, Vec<$expr>), Again(Box<Self>) }

            let local = String::from("not static");
            let extra = || $value(local.as_str());
            let inner = |kind| Expr::Inner(Box::new(kind), extra());
            let again = Kind::Again(Box::new(Kind::Pair(Expr::Leaf(1), vec![Expr::Leaf(2)])));
            assert_leaves!(Expr, 3, inner(Kind::Pair(Expr::Leaf(0), vec![inner(again)])));
            assert_leaves!(Kind, 2, Kind::Pair(inner(Kind::Leaf(0)), vec![inner(Kind::Leaf(1))]));
        }
    };
}

pair!(a_pair_needs_no_with, [Expr], [Kind], [], [], usize = str::len);
pair!(
    with_may_stand_on_one_side,
    [
        #[subterms(with(Kind))]
        Expr
    ],
    [Kind],
    [],
    [],
    usize = str::len
);
pair!(a_pair_may_be_generic, [Expr<T>], [Kind<T>], [T], [T], T = str::chars);
pair!(a_pair_may_borrow, [Expr<'s>], [Kind<'s>], ['s], ['s], Cow<'s, str> = Cow::Borrowed);
pair!(
    a_pair_may_order_its_parameters_differently,
    [Expr<'a, 'b, T, U, N>],
    [Kind<'b, 'a, N, U, T>],
    ['a, 'b, T, U: 'b, const N: usize],
    ['b, 'a, const N: usize, U: 'b, T],
    (Option<&'a T>, &'b str, [U; N]) = |it| (None::<&u8>, it, [it; 2])
);

#[test]
fn an_alias_may_hide_a_lifetime() {
    type Child<'s> = Box<Expr<'s>>;
    type Arms<'s> = Vec<(&'s str, Expr<'s>)>;
    #[derive(Clone, Subterms)]
    enum Expr<'s> {
        Leaf(u32),
        Inner(Kind<'s>, Match<'s>),
    }
    #[derive(Clone, Subterms)]
    struct Kind<'s>(Child<'s>);
    #[derive(Clone, Subterms)]
    #[subterms(with(Expr<'s>))]
    struct Match<'s>(Arms<'s>);

    let (name, kind) = (String::from("arm"), Kind(Box::new(Expr::Leaf(0))));
    assert_leaves!(Expr, 2, Expr::Inner(kind, Match(vec![(&name, Expr::Leaf(1))])));
}

macro_rules! ring {
    ($last:ident) => {
        #[derive(Clone, Subterms)]
        struct $last(Option<Box<Start>>);
        impl From<Start> for $last {
            fn from(start: Start) -> Self {
                Self(Some(Box::new(start)))
            }
        }
    };
    ($first:ident $second:ident $($others:ident)*) => {
        #[derive(Clone, Subterms)]
        struct $first(Vec<(u8, $second)>);
        impl From<Start> for $first {
            fn from(start: Start) -> Self {
                Self(vec![(0, start.into())])
            }
        }
        ring!($second $($others)*);
    };
}

#[test]
fn a_family_may_be_a_long_ring() {
    #[derive(Clone, Subterms)]
    enum Start {
        Leaf(u32),
        Round(A, A),
    }
    ring!(A B C D E F G H I J K L M N O P Q R S T U V W);
    assert_leaves!(Start, 2, Start::Round(Start::Leaf(0).into(), Start::Leaf(1).into()));
}

#[test]
fn one_side_of_a_generic_pair_may_share_the_other() {
    #[derive(Clone, Subterms)]
    #[subterms(with(Kind<T>))]
    enum Expr<T> {
        Leaf(u32),
        Inner(T, Rc<Kind<T>>),
    }
    #[derive(Clone, Subterms)]
    struct Kind<T>(Vec<Expr<T>>);

    assert_leaves!(Expr, 2, Expr::Inner('x', Kind(vec![Expr::Leaf(0), Expr::Leaf(1)]).into()));
}

#[test]
fn a_type_that_dereferences_to_itself_hides_no_neighbour() {
    #[derive(Clone)]
    struct Forest(Vec<Forest>);
    impl std::ops::Deref for Forest {
        type Target = Vec<Forest>;
        fn deref(&self) -> &Vec<Forest> {
            &self.0
        }
    }
    #[derive(Clone, Subterms)]
    enum Expr {
        Leaf(u32),
        Inner(Box<(Forest, Expr)>),
    }
    assert_leaves!(Expr, 1, Expr::Inner((Forest(vec![]), Expr::Leaf(0)).into()));
}

#[test]
fn references_are_searched() {
    #[derive(Subterms)]
    struct Expr<'a>(u8, &'a Kind<'a>);
    #[derive(Subterms)]
    struct Kind<'a>(&'a [Expr<'a>]);

    let leaves = [Expr(1, &Kind(&[])), Expr(2, &Kind(&[]))];
    assert!(match_all(&Expr(0, &Kind(&leaves)), Eql, mc!(**Expr($n, _) => *n)).eq([0, 1, 2]));
}

mod private {
    #[derive(Clone, egison::Subterms)]
    pub struct Block(Vec<Line>);

    #[derive(Clone, egison::Subterms)]
    struct Line(super::Public);

    pub fn block(inner: super::Public) -> Block {
        Block(vec![Line(inner)])
    }
}

#[derive(Clone, Subterms)]
pub enum Public {
    Leaf(u32),
    Block(private::Block),
}

#[test]
fn a_private_type_may_stand_between() {
    assert_leaves!(Public, 1, Public::Block(private::block(Public::Leaf(0))));
}

/// A collection whose iterator has a bound that no `for<'a>` meets.
struct Bounded<T>(Vec<T>);

impl<'a, T: 'a> IntoIterator for &'a Bounded<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

struct Words;

impl IntoIterator for &Words {
    type Item = &'static str;
    type IntoIter = std::iter::Empty<&'static str>;

    fn into_iter(self) -> Self::IntoIter {
        std::iter::empty()
    }
}

#[derive(Subterms)]
struct Unrelated<'a>(&'a str, Vec<Rc<Unrelated<'a>>>);

const SIZE: usize = 2;
type Width = usize;
type Parent<'a, T, const N: Width> = Weak<Host<'a, T, N>>;
struct Sized2<T, const N: usize>(PhantomData<T>);

#[derive(Subterms)]
struct Report<'a, T: ?Sized, const N: Width>(Box<Host<'a, T, N>>)
where
    &'a T: Copy;

#[derive(Subterms)]
enum Host<'a, T: ?Sized, const N: Width>
where
    &'a T: Copy,
    Self: Sized,
{
    Leaf(u8),
    Child(Box<Self>),
    Foreign(Words, Bounded<&'a T>, (Bounded<Box<T>>, Box<Self>), Sized2<u8, SIZE>, fn(&T) -> &T),
    Derived(Rc<Unrelated<'a>>, RefCell<Unrelated<'static>>, BTreeSet<Tagged<u8, u8>>),
    Lifetimes((Unrelated<'a>, Unrelated<'static>), BTreeMap<Unrelated<'a>, &'a Unrelated<'static>>),
    NotOwned(Parent<'a, T, N>, Sender<Report<'a, T, N>>),
}

#[test]
fn fields_without_children_need_nothing() {
    let name = String::from("borrowed");
    let vast = (0..80)
        .fold(Rc::new(Unrelated(&name, vec![])), |it, _| Unrelated(&name, vec![it; 2]).into());
    let derived = Host::Derived(vast, Unrelated("", vec![]).into(), BTreeSet::new());
    let mut host = Host::<str, 1>::Child(Box::new(derived));
    assert_eq!(match_all(&host, Something, mc!(**_)).count(), 2);
    assert_eq!(rewrite_each(&mut host, |_| Some(Host::Leaf(0))), 2);
}

#[test]
#[should_panic(expected = "whose arguments a field has fixed")]
fn a_child_with_a_fixed_argument_is_not_skipped_in_silence() {
    #[derive(Subterms)]
    enum Tree<A> {
        Leaf(A),
        Note(Box<Tree<String>>),
    }
    let note = || Box::new(Tree::Leaf(String::new()));
    assert_eq!(match_all(&Tree::<u8>::Note(note()), Something, mc!(**_ => ())).count(), 1);
    match_all(&Tree::<String>::Note(note()), Something, mc!(**_ => ())).count();
}
