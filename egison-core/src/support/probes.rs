//! Asks at compile time whether a type has an optional trait.
//!
//! `(&&Probe(question, subject)).__egison_probe()` finds a [`Special`] impl if its bounds hold, and
//! otherwise dereferences once to reach the [`General`] one. This needs concrete types, so it
//! happens in the macros' output and not in generic code.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use core::cmp::Ordering;

use super::StructPat;
use crate::Eql;
use crate::shortcuts::{Inexhaustible, KeepsIndex, OrderPat, Unordered};

pub struct Probe<Question, Subject>(pub Question, pub Subject);

pub trait Special {
    type Answer;
    fn __egison_probe(&self) -> Self::Answer;
}

pub trait General {
    type Answer;
    fn __egison_probe(&self) -> Self::Answer;
}

macro_rules! probe {
    (
        [$($generics:tt)*] $question:ty, $subject:ty, |$parts:pat_param|
        if [$($bounds:tt)*] => $special:ty = $special_answer:expr,
        else [$($general_bounds:tt)*] => $general:ty = $general_answer:expr
    ) => {
        impl<$($generics)*> Special for &Probe<$question, $subject> where $($bounds)* {
            type Answer = $special;

            #[inline]
            #[allow(unused_variables)]
            fn __egison_probe(&self) -> $special {
                let $parts = self.1;
                $special_answer
            }
        }

        impl<$($generics)*> General for Probe<$question, $subject> where $($general_bounds)* {
            type Answer = $general;

            #[inline]
            #[allow(unused_variables)]
            fn __egison_probe(&self) -> $general {
                let $parts = self.1;
                $general_answer
            }
        }
    };
}

/// How a view stands against a value, if the matcher can tell.
pub struct OrderOf;

probe!([M, X, V] OrderOf, (&M, &X, &V), |(matcher, view, value)|
    if [M: OrderPat<X, V>] => Option<Ordering> = matcher.order(view, value),
    else [] => Option<Ordering> = None);

/// What to take apart: the view if it holds an index, else the lighter target.
pub struct Searched;

probe!([M, T, X] Searched, (&M, &T, &X), |(_, target, view)|
    if [M: KeepsIndex, X: Clone] => X = view.clone(),
    else [T: Clone] => T = target.clone());

/// As [`Searched`], where no view has been made yet.
pub struct Prepared;

probe!([M, T] Prepared, (&M, &T), |(matcher, target)|
    if [M: KeepsIndex + crate::Matcher<T>, T: Clone] => M::View = matcher.view(target.clone()),
    else [T: Clone] => T = target.clone());

/// The matcher for a value written as a tuple. `Eql` takes it part by part, so that each part may
/// be owned or borrowed.
pub struct ByParts;

pub trait IsEql {}

impl IsEql for Eql {}

probe!([M, Parts: Copy] ByParts, (&M, Parts), |(matcher, parts)|
    if [M: IsEql] => Parts = parts,
    else [M: Clone] => M = matcher.clone());

/// A loop's first view with its pointer taken off, so that `...` can stand at any pointer to the
/// same type. Other matchers see through pointers in their own `view`.
pub struct Peeled;

pub trait Pointer {
    type Peeled;
    fn peeled(&self) -> Self::Peeled;
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<'a, T: ?Sized> Pointer for &'a $pointer {
            type Peeled = &'a T;

            #[inline]
            fn peeled(&self) -> &'a T {
                self
            }
        }
    )*};
}

pointers!(&T, Box<T>, Rc<T>, Arc<T>);

probe!([M, X] Peeled, (&M, &X), |(_, view)|
    if [M: StructPat, X: Pointer] => X::Peeled = view.peeled(),
    else [X: Clone] => X = view.clone());

/// How several `move` closures can each own a variable: by cloning it, or else an `Arc` of it.
pub struct Sharing;

pub struct AsItIs;
pub struct InArc;

probe!([T] Sharing, &T, |_|
    if [T: Clone] => AsItIs = AsItIs,
    else [] => InArc = InArc);

impl AsItIs {
    #[inline]
    pub fn __egison_share<T>(self, variable: T) -> T {
        variable
    }
}

impl InArc {
    pub fn __egison_share<T>(self, variable: T) -> Arc<T> {
        Arc::new(variable)
    }
}

pub struct Allowed;
pub struct Refused;

/// Whether a bare `..` may stand before the end of `[…]`.
pub struct InnerGap;

probe!([M] InnerGap, &M, |_|
    if [M: Unordered] => Refused = Refused,
    else [] => Allowed = Allowed);

/// Whether `[…]` may be closed.
pub struct Closed;

probe!([M] Closed, &M, |_|
    if [M: Inexhaustible] => Refused = Refused,
    else [] => Allowed = Allowed);

#[diagnostic::on_unimplemented(
    message = "under an unordered matcher, a bare `..` must come last",
    label = "this would repeat each result once per subset",
    note = "write `[p, ..]`, which finds `p` anywhere; write `_ ++ q` if you do mean every subset"
)]
pub trait AllowsInnerGap {}

#[diagnostic::do_not_recommend]
impl AllowsInnerGap for Allowed {}

#[inline]
pub fn inner_gap(_: impl AllowsInnerGap) {}

#[diagnostic::on_unimplemented(
    message = "a closed `[…]` can never match under `Set`",
    label = "taking an element leaves a set whole, so it never becomes empty",
    note = "end the pattern with `..`, compare with `#[…]`, or use `Multiset`"
)]
pub trait AllowsClosed {}

#[diagnostic::do_not_recommend]
impl AllowsClosed for Allowed {}

#[inline]
pub fn closed(_: impl AllowsClosed) {}
