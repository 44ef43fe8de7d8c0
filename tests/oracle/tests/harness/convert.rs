//! Between the interpreter's values and Rust's.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use egison::prelude::*;
use egison::{Bag, Indexed, Run};
use egison_oracle::language::{LETTERS, Value};

pub type Lazy<T> = LazyList<std::vec::IntoIter<T>>;

#[derive(Matcher)]
pub struct Record(#[matcher(Mod(3))] pub i32, #[matcher(Multiset(Eql))] pub Vec<i32>);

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
    [] usize = |n| Value::Int(*n as i32);
    [] char = |c| LETTERS.iter().position(|letter| letter == c).unwrap().value();
    [] str = |text| many(text.chars());
    [] String = |text| many(text.chars());
    [] Record = |it| (&it.0, &it.1).value();
    [T: ToValue + ?Sized] &T = |it| T::value(it);
    [A: ToValue, B: ToValue] (A, B) = |it| Value::Many(vec![it.0.value(), it.1.value()]);
    [T: ToValue] [T] = |it| many(it);
    [T: ToValue] Option<T> = |it| many(it);
    [T: ToValue] Vec<T> = |it| many(it);
    [T: ToValue] VecDeque<T> = |it| many(it);
    [T: ToValue] BTreeSet<T> = |it| many(it);
    [T: ToValue] HashSet<T> = |it| many(it);
    [T: ToValue] Lazy<T> = |it| many(it);
    [T: ToValue] BTreeMap<i32, T> = |it| many(it);
    [T: ToValue] HashMap<i32, T> = |it| many(it);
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
    [] char = |value| LETTERS[i32::build(value) as usize % LETTERS.len()];
    [] String = |value| items::<char, _>(value);
    [] Record = |value| Record(Build::build(&parts(value)[0]), Build::build(&parts(value)[1]));
    [A: Build, B: Build] (A, B) = |value| (A::build(&parts(value)[0]), B::build(&parts(value)[1]));
    [T: Build] Option<T> = |value| parts(value).first().map(T::build);
    [T: Build] Vec<T> = |value| items(value);
    [T: Build] Lazy<T> = |value| LazyList::new(Vec::build(value));
    [] BTreeSet<i32> = |value| items(value);
    [] HashSet<i32> = |value| items(value);
    [T: Build] BTreeMap<i32, T> = |value| items(value);
    [T: Build] HashMap<i32, T> = |value| items(value);
    // Pushing the first element last wraps the buffer around.
    [T: Build] VecDeque<T> = |value| {
        let mut queue: VecDeque<T> = parts(value).iter().skip(1).map(T::build).collect();
        parts(value).iter().take(1).for_each(|first| queue.push_front(T::build(first)));
        queue
    };
}
