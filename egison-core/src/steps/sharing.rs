//! Disables work stealing below a choice that other threads could not replay.

use crate::nodes::context::Mode;
use crate::traits::shortcuts::Repeatable;
use crate::typing::probe::{General, Probe, Special, probe};

/// Whether the matcher's `:` and `++` list the same candidates on every thread.
pub struct IsRepeatable;

probe!([M] IsRepeatable, &M, |_|
    if [M: Repeatable] => bool = true,
    else [] => bool = false);

/// Whether the matcher's constructor of the given name is repeatable in that sense.
pub struct IsRepeatableConstructor;

probe!([M] IsRepeatableConstructor, (&M, &&str), |(matcher, name)|
    if [M: Repeatable] => bool = matcher.repeats(name),
    else [] => bool = false);

/// Each thread recomputes a function's result, and an owned hash table would differ in order.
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
