//! Pattern variables.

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
    variable.with(index, [value])
}

/// A candidate, in code that exists only to infer a type.
pub fn phantom_item<I: Iterator>(_: I) -> I::Item {
    unreachable!("only type-checked")
}

/// Stands for a pattern variable that an expression with a macro in it does not seem to use. If the
/// macro does use it, this name is in rustc's error.
pub struct NameThisVariableOutsideTheMacroCall;

#[inline]
pub fn unread() -> NameThisVariableOutsideTheMacroCall {
    NameThisVariableOutsideTheMacroCall
}
