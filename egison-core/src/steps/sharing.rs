//! Tells a parallel search where other threads could not follow.

use crate::nodes::context::Mode;
use crate::traits::shortcuts::Repeatable;
use crate::typing::probe::{General, Probe, Special, probe};

/// Whether the matcher's `:` and `++` list their candidates alike on every thread.
pub struct IsRepeatable;

probe!([M] IsRepeatable, &M, |_|
    if [M: Repeatable] => bool = true,
    else [] => bool = false);

/// Whether its constructor of the given name does.
pub struct IsRepeatableConstructor;

probe!([M] IsRepeatableConstructor, (&M, &&str), |(matcher, name)|
    if [M: Repeatable] => bool = matcher.repeats(name),
    else [] => bool = false);

/// Each thread computes a function's result anew, and one that owns a hash table then has another order.
#[inline]
pub fn owns_nothing<T>(_: &T) -> bool {
    !core::mem::needs_drop::<T>()
}

#[inline]
pub fn share_only_if(is_repeatable: bool, mode: Mode<'_>) {
    if !is_repeatable && let Some(may_share) = mode.may_share {
        may_share.set(false);
    }
}
