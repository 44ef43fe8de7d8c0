//! Targets of every kind with the same elements, and how the work on them grows.

use egison::prelude::*;

#[derive(Clone, Copy)]
pub enum Growth {
    Constant,
    Logarithmic,
    /// With room for a logarithm.
    Linear,
    /// Linear at sizes where an index is built and states are kept.
    Planned,
    Quadratic,
}

impl Growth {
    /// The smaller size, and the most that ten times the elements may multiply the steps by.
    fn limits(self) -> (usize, usize) {
        match self {
            Growth::Constant => (300, 1),
            Growth::Logarithmic => (300, 2),
            Growth::Linear => (300, 16),
            Growth::Planned => (1200, 11),
            Growth::Quadratic => (300, 110),
        }
    }
}

/// Ascending letters, each two bytes long or three.
pub fn letter(position: usize) -> char {
    char::from_u32(0x700 + position as u32).unwrap()
}

pub fn after(letter: impl std::borrow::Borrow<char>) -> char {
    char::from_u32(*letter.borrow() as u32 + 1).unwrap()
}

pub fn letters(count: usize) -> Vec<char> {
    (0..count).map(letter).collect()
}

pub type Lazy = LazyList<std::vec::IntoIter<char>>;

pub fn pulled(items: Vec<char>) -> Lazy {
    let list = LazyList::new(items);
    list.iter().for_each(drop);
    list
}

/// Counts the steps of `search`, which must give `true`.
#[track_caller]
pub fn steps(search: &dyn Fn() -> bool) -> Option<usize> {
    egison_core::work::take();
    search().then(egison_core::work::take)
}

#[track_caller]
pub fn assert_growth(what: &str, growth: Growth, steps_at: &dyn Fn(usize) -> Option<usize>) {
    let (size, factor) = growth.limits();
    let [few, many] =
        [size, 10 * size].map(|n| steps_at(n).unwrap_or_else(|| panic!("{what}: wrong at {n}")));
    assert!(many <= factor * few + 8, "{what}: {few} steps, and {many} at ten times");
}

/// Defines `$target` as a reference to the elements, in the named kind of collection.
macro_rules! target {
    ($target:ident = Slice($items:expr)) => {
        let $target = &$items[..];
    };
    ($target:ident = Fresh($items:expr)) => {
        let $target = &LazyList::new($items);
    };
    ($target:ident = Pulled($items:expr)) => {
        let $target = &crate::growth::pulled($items);
    };
    // A rest, with the element that stood before it taken out.
    ($target:ident = Bag($items:expr)) => {
        let whole = String::from_iter(['-'].into_iter().chain($items));
        view!(&whole, Multiset(Eql), _ : $rest, else { panic!() });
        let $target = &rest;
    };
    ($target:ident = Run($items:expr)) => {
        let set = std::collections::BTreeSet::from_iter(['-'].into_iter().chain($items));
        view!(&set, List(Eql), _ : $rest, else { panic!() });
        let $target = &rest;
    };
    ($target:ident = String($items:expr)) => {
        let $target = &String::from_iter($items);
    };
    ($target:ident = $collection:ident($items:expr)) => {
        let $target = &std::collections::$collection::<char>::from_iter($items);
    };
}

/// Asserts that `$holds` on each kind of target, and how its work grows. `$items` are the elements
/// at size `$n`.
macro_rules! costs {
    ($growth:ident on $($kind:ident),+; |$target:ident, $n:ident| $($rest:tt)*) => {
        costs!($growth on $($kind),+ of crate::growth::letters($n); |$target, $n| $($rest)*)
    };
    ($growth:ident on $($kind:ident),+ of $items:expr; |$target:ident, $n:ident| $holds:expr) => {$(
        let what = concat!(stringify!($kind), ": ", stringify!($holds));
        crate::growth::assert_growth(what, crate::growth::Growth::$growth, &|$n| {
            target!($target = $kind($items));
            crate::growth::steps(&|| $holds)
        });
    )+};
}

/// How many results a pattern has.
macro_rules! count {
    ($target:expr, $matcher:expr, $($pattern:tt)*) => {
        match_all($target, $matcher, mc!($($pattern)* => ())).count()
    };
}
