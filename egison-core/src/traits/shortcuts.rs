//! Optional parts of a matcher: what makes a search faster, or a mistake a compile error.
//!
//! The macros use these traits wherever the matcher's type is known to implement them, and do
//! without them elsewhere. None of them may change a pattern's results.

use core::cmp::Ordering;

use crate::traits::matcher::ValuePat;

pub use crate::traits::size::{JoinBounds, Size};

/// Orders a view against a value, so that [`CollectionPat::seek`](crate::CollectionPat::seek) can
/// search by halving.
///
/// ```
/// use egison::{Eql, shortcuts::OrderPat};
///
/// assert_eq!(Eql.order(&&1, &2), Some(std::cmp::Ordering::Less));
/// ```
pub trait OrderPat<View, Value>: ValuePat<View, Value> {
    /// Where the view stands against the value: `Equal` just when they match.
    fn order(&self, view: &View, value: &Value) -> Option<Ordering>;
}

/// Finds the candidates of a pattern by a value in it, without trying the others.
///
/// `Form` names the pattern: [`ByElement`], [`ByKey`], [`BySplit`] or [`ByInfix`]. `Key` is the
/// value's type, or what it points to through std's pointers and owners: `str` for a `&String`.
///
/// ```
/// use egison::prelude::*;
/// use egison::shortcuts::{ByInfix, LookupPat};
///
/// let found = LookupPat::<_, str, ByInfix>::lookup(&List(Eql), &"k=v", "=", 0);
/// assert_eq!(found.map(|(split, _)| split), Some(("k", "=v")));
/// ```
pub trait LookupPat<T, Key: ?Sized, Form> {
    /// An item of [`cons`](crate::CollectionPat::cons) or [`join`](crate::CollectionPat::join),
    /// as the form says.
    type Candidate;

    /// Whether breadth-first search may look up too. Look-up hides a candidate's position, which
    /// is its cost there, so set this only if the matcher promises no breadth-first order.
    const IN_BREADTH_FIRST: bool = false;

    /// The next candidate that holds `key`, and the `from` to pass to get the one after it. The
    /// first call has `from` zero; giving `usize::MAX` says that no candidate is left. Candidates
    /// come in the order of `cons` or `join`.
    fn lookup(&self, target: &T, key: &Key, from: usize) -> Option<(Self::Candidate, usize)>;
}

/// The [`LookupPat`] form `#v : q`: the items of `cons` whose element is `v`.
///
/// ```
/// # use egison::prelude::*;
/// let seen = std::collections::BTreeSet::from([1, 2, 3]);
/// assert!(is_match!(&seen, Multiset(Eql), 2 : _));
/// ```
#[derive(Clone, Copy, Debug)]
pub enum ByElement {}

/// The [`LookupPat`] form `(#k, p) : q`: the items of `cons` whose element is a pair that begins
/// with `k`.
///
/// ```
/// # use egison::prelude::*;
/// let ages = std::collections::BTreeMap::from([("ann", 31)]);
/// assert!(is_match!(&ages, Map(Eql), ("ann", 31) : _));
/// ```
#[derive(Clone, Copy, Debug)]
pub enum ByKey {}

/// The [`LookupPat`] form `p ++ #v : q`: the items of `join` whose right part has the element `v`
/// first.
///
/// ```
/// # use egison::prelude::*;
/// let sorted = std::collections::BTreeSet::from([1, 2, 3]);
/// assert!(is_match!(&sorted, SortedList(Eql), _ ++ 2 : [3]));
/// ```
#[derive(Clone, Copy, Debug)]
pub enum BySplit {}

/// The [`LookupPat`] form `p ++ #v ++ q`: the items of `join` whose right part begins with the
/// collection `v`.
///
/// ```
/// # use egison::prelude::*;
/// assert!(is_match!("k = v", List(Eql), _ ++ " = " ++ _));
/// ```
#[derive(Clone, Copy, Debug)]
pub enum ByInfix {}

/// Marks a matcher whose view holds an index for [`LookupPat`]. The search then makes the view
/// once, as early as it can, and takes that apart in place of the target.
///
/// ```
/// fn keeps_index(_: impl egison::shortcuts::KeepsIndex) {}
/// keeps_index(egison::HashMultiset);
/// ```
pub trait KeepsIndex {}

/// Marks a matcher that takes a target apart alike every time: the same views, and the same
/// candidates in the same order.
///
/// A parallel search shares a choice by having other threads make their own way to it. So it shares
/// nothing at or after the constructors, `:` or `++` of a matcher without this trait. One that
/// iterates over a `HashSet` of its own making must not have it.
///
/// ```
/// use egison::{Eql, shortcuts::Repeatable};
///
/// assert!(egison::UnorderedPair(Eql).repeats("upair"));
/// ```
pub trait Repeatable {
    /// Whether that holds for the constructor of this name. The built-in matchers vouch only for
    /// their own, since any trait can give them more.
    #[inline]
    fn repeats(&self, constructor: &str) -> bool {
        let _ = constructor;
        true
    }
}

/// Marks a matcher whose `++` gives every subset. A bare `..` that is not last in `[…]` is then a
/// compile error, since it would repeat each result exponentially often.
///
/// ```compile_fail
/// # use egison::prelude::*;
/// is_match!(&[1, 2], Multiset(Eql), [.., 2]);
/// ```
pub trait Unordered {}

/// Marks a matcher whose `:` leaves the element in the rest. A closed, non-empty `[p, q]` is then
/// a compile error, since it could never match.
///
/// ```compile_fail
/// # use egison::prelude::*;
/// is_match!(&[1, 2], Set(Eql), [1, 2]);
/// ```
pub trait Inexhaustible {}
