//! What generated patterns call.

use std::cell::Cell;
use std::collections::{BTreeSet, HashSet};
use std::sync::LazyLock;

use egison_oracle::language::Value;

use super::convert::{Build, ToValue};

thread_local! {
    static EVALUATIONS: Cell<usize> = const { Cell::new(0) };
    static SAMPLES: Cell<usize> = const { Cell::new(0) };
    static RESULTS: Cell<i32> = const { Cell::new(0) };
}

/// To be called before each search.
pub fn reset_counts() {
    EVALUATIONS.set(0);
    SAMPLES.set(0);
    RESULTS.set(0);
}

pub fn evaluations() -> usize {
    EVALUATIONS.get()
}

pub fn noted<T>(value: T) -> T {
    EVALUATIONS.set(EVALUATIONS.get() + 1);
    value
}

pub trait Noted: Sized {
    fn noted(self) -> Self {
        noted(self)
    }
}

impl<T> Noted for T {}

pub const ONE: i32 = 1;

/// Functions give references, so that variables have their usual type.
fn reference(number: i32) -> &'static i32 {
    static NUMBERS: LazyLock<Vec<i32>> = LazyLock::new(|| (0..1000).collect());
    &NUMBERS[number as usize]
}

pub fn successor(number: &i32) -> &'static i32 {
    noted(reference(number + 1))
}

pub fn weight(variable: &dyn ToValue) -> i32 {
    variable.value().numbers().iter().sum()
}

pub fn is_odd(number: i32) -> bool {
    number % 2 != 0
}

pub fn is_sampled() -> bool {
    SAMPLES.set(SAMPLES.get() + 1);
    SAMPLES.get().is_multiple_of(3)
}

/// The search's caller passes each result through this, which changes what is [`wanted`].
pub fn received<T>(result: T) -> T {
    RESULTS.set(RESULTS.get() + 1);
    result
}

pub fn wanted() -> i32 {
    RESULTS.get() % 3
}

fn numbers(view: &dyn ToValue) -> std::vec::IntoIter<i32> {
    noted(view.value().numbers().into_iter())
}

pub fn reversed(view: impl ToValue) -> Vec<&'static i32> {
    numbers(&view).rev().map(reference).collect()
}

pub fn distinct(view: impl ToValue) -> BTreeSet<&'static i32> {
    numbers(&view).map(reference).collect()
}

pub fn scattered(view: impl ToValue) -> HashSet<i32> {
    numbers(&view).collect()
}

pub fn spelled(view: impl ToValue) -> String {
    numbers(&view).map(|number| char::build(&Value::Int(number))).collect()
}
