//! What `is_match!` and `assert_match!` make of a first result.

use core::fmt;

/// `Option::is_some`, under a path that clippy has no advice for.
#[inline]
pub fn is_found<T>(first: Option<T>) -> bool {
    first.is_some()
}

/// Fails an assertion.
#[cold]
#[track_caller]
pub fn no_match(pattern: &str, target: &impl fmt::Debug, note: Option<fmt::Arguments<'_>>) -> ! {
    let (separator, note) = note.map_or(("", format_args!("")), |note| (": ", note));
    panic!("assertion failed: no match{separator}{note}\npattern: {pattern}\n target: {target:#?}")
}
