//! Between the interpreter's values and Rust's.

use std::borrow::Borrow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use std::hash::{BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::ops::Deref;

use egison::prelude::*;
use egison::{Bag, Indexed, Run};
use egison_oracle::language::{LETTERS, Value, rank};

pub type Lazy<T> = LazyList<std::vec::IntoIter<T>>;

// With a fixed hasher, every build of a target has one order.
pub type HashSet<T> = std::collections::HashSet<T, BuildHasherDefault<DefaultHasher>>;
pub type HashMap<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<DefaultHasher>>;

thread_local! {
    /// How many halves of a lazy list are pulled when it is built. With three, its end is known too.
    pub static PULLED_HALVES: Cell<usize> = const { Cell::new(0) };
}

/// A number and its rank. It borrows as the one and dereferences to the other.
#[derive(Clone, Copy, Eq)]
pub struct Card(i32, i32);

pub fn card(number: i32) -> Card {
    Card(number, rank(number))
}

impl Borrow<i32> for Card {
    fn borrow(&self) -> &i32 {
        &self.1
    }
}

impl Deref for Card {
    type Target = i32;
    fn deref(&self) -> &i32 {
        &self.0
    }
}

impl Ord for Card {
    fn cmp(&self, other: &Card) -> Ordering {
        self.1.cmp(&other.1)
    }
}

impl PartialOrd for Card {
    fn partial_cmp(&self, other: &Card) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Card {
    fn eq(&self, other: &Card) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Hash for Card {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.1.hash(state);
    }
}

pub struct Wrapped<T>(Vec<T>);

impl<T> Deref for Wrapped<T> {
    type Target = Vec<T>;
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

#[derive(Matcher)]
pub struct Record(#[matcher(Mod(3))] pub i32, #[matcher(Multiset(Eql))] pub Vec<i32>);

#[derive(Matcher, Subterms)]
pub struct Tree(pub i32, #[matcher(List(TreeMatcher))] pub Vec<Tree>);

pub trait ToValue {
    fn value(&self) -> Value;
}

pub trait Build {
    fn build(value: &Value) -> Self;
}

fn many(items: impl IntoIterator<Item: ToValue>) -> Value {
    Value::Many(items.into_iter().map(|item| item.value()).collect())
}

fn parts(value: &Value) -> &[Value] {
    if let Value::Many(parts) = value { parts } else { &[] }
}

fn items<T: Build, C: FromIterator<T>>(value: &Value) -> C {
    parts(value).iter().map(T::build).collect()
}

macro_rules! to_value {
    ($([$($generics:tt)*] $ty:ty $(where [$($bounds:tt)*])? = |$it:ident| $value:expr;)*) => {$(
        impl<$($generics)*> ToValue for $ty $(where $($bounds)*)? {
            fn value(&self) -> Value {
                let $it = self;
                $value
            }
        }
    )*};
}

to_value! {
    [] i32 = |n| Value::Int(*n);
    [] u8 = |n| Value::Int((*n).into());
    [] Card = |it| it.0.value();
    [] usize = |n| Value::Int(*n as i32);
    [] char = |c| LETTERS.iter().position(|letter| letter == c).unwrap().value();
    [] str = |text| many(text.chars());
    [] String = |text| many(text.chars());
    [] Record = |it| (&it.0, &it.1).value();
    [] Tree = |it| (&it.0, &it.1).value();
    [T: ToValue + ?Sized] &T = |it| T::value(it);
    [A: ToValue, B: ToValue] (A, B) = |it| Value::Many(vec![it.0.value(), it.1.value()]);
    [T: ToValue] [T] = |it| many(it);
    [T: ToValue] Option<T> = |it| many(it);
    [T: ToValue] Vec<T> = |it| many(it);
    [T: ToValue] LinkedList<T> = |it| many(it);
    [T: ToValue] Wrapped<T> = |it| it.0.value();
    [T: ToValue] VecDeque<T> = |it| many(it);
    [T: ToValue] BTreeSet<T> = |it| many(it);
    [T: ToValue] HashSet<T> = |it| many(it);
    [T: ToValue] Lazy<T> = |it| many(it);
    [K: ToValue, T: ToValue] BTreeMap<K, T> = |it| many(it);
    [K: ToValue, T: ToValue] HashMap<K, T> = |it| many(it);
    [T: ToValue + Clone] Indexed<T> = |it| many(it);
    [S] Bag<S> where [Self: Clone + IntoIterator<Item: ToValue>] = |it| many(it.clone());
    [S] Run<S> where [Self: Clone + IntoIterator<Item: ToValue>] = |it| many(it.clone());
}

macro_rules! build {
    ($([$($generics:tt)*] $ty:ty = |$value:ident| $built:expr;)*) => {$(
        impl<$($generics)*> Build for $ty {
            fn build($value: &Value) -> Self {
                $built
            }
        }
    )*};
}

build! {
    [] i32 = |value| if let Value::Int(n) = value { *n } else { 0 };
    [] u8 = |value| i32::build(value) as u8;
    [] Card = |value| card(i32::build(value));
    [] char = |value| LETTERS[i32::build(value) as usize % LETTERS.len()];
    [] String = |value| items::<char, _>(value);
    [] Record = |value| Record(Build::build(&parts(value)[0]), Build::build(&parts(value)[1]));
    [] Tree = |value| Tree(Build::build(&parts(value)[0]), Build::build(&parts(value)[1]));
    [A: Build, B: Build] (A, B) = |value| (A::build(&parts(value)[0]), B::build(&parts(value)[1]));
    [T: Build] Option<T> = |value| parts(value).first().map(T::build);
    [T: Build] Vec<T> = |value| items(value);
    [T: Build] LinkedList<T> = |value| items(value);
    [T: Build] Wrapped<T> = |value| Wrapped(items(value));
    [T: Build] Lazy<T> = |value| {
        let list = LazyList::new(Vec::build(value));
        list.iter().take(parts(value).len() * PULLED_HALVES.get() / 2).for_each(drop);
        list
    };
    [T: Build + Ord] BTreeSet<T> = |value| items(value);
    [T: Build + Hash + Eq] HashSet<T> = |value| items(value);
    [K: Build + Ord, T: Build] BTreeMap<K, T> = |value| items(value);
    [K: Build + Hash + Eq, T: Build] HashMap<K, T> = |value| items(value);
    // Pushing the first element last wraps the buffer around.
    [T: Build] VecDeque<T> = |value| {
        let mut queue: VecDeque<T> = parts(value).iter().skip(1).map(T::build).collect();
        parts(value).iter().take(1).for_each(|first| queue.push_front(T::build(first)));
        queue
    };
}
