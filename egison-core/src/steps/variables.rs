//! Pattern variables.

use core::ops::Index;

use crate::views::indexed::Indexed;

/// A `let` value is cloned for each result that it is part of.
#[inline]
pub fn let_value<T: Clone>(value: T) -> T {
    value
}

#[inline]
pub fn indexed<T>(name: &'static &'static str) -> Indexed<T> {
    Indexed::new(name)
}

#[inline]
pub fn index_value(index: usize) -> usize {
    index
}

#[inline]
pub fn row<T: Clone>(variable: &Indexed<Indexed<T>>, index: usize) -> Indexed<T> {
    variable.row(index)
}

#[inline]
pub fn bind<T: Clone>(variable: &Indexed<T>, index: usize, value: T) -> Indexed<T> {
    variable.with(index, value)
}

/// A candidate, in code that exists only to infer a type.
pub fn imagine<I: Iterator>(_: I) -> I::Item {
    unreachable!("only type-checked")
}

/// Stands for a pattern variable that an expression with a macro in it does not seem to use. If the
/// macro does use it, this name is in rustc's error.
pub struct NameThisVariableOutsideTheMacroCall;

#[inline]
pub fn unread() -> NameThisVariableOutsideTheMacroCall {
    NameThisVariableOutsideTheMacroCall
}

/// An indexed variable with one more binding, for an expression that only indexes it.
pub struct Pending<'v, T> {
    earlier: &'v Indexed<T>,
    index: usize,
    value: &'v T,
}

impl<T> Clone for Pending<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        Pending { ..*self }
    }
}

impl<T> Index<usize> for Pending<'_, T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        if index == self.index { self.value } else { &self.earlier[index] }
    }
}

#[inline]
pub fn pending<'v, T>(earlier: &'v Indexed<T>, index: usize, value: &'v T) -> Pending<'v, T> {
    Pending { earlier, index, value }
}
