//! Substring search in bytes and text.

use castaway::cast;
use memchr::{memchr, memchr_iter, memmem};

use crate::thresholds::index::BYTES_PER_CANDIDATE;
use crate::thresholds::{MEMCHR_PREFIX, SHORT_NEEDLE};
use crate::work::{self, Plan};

/// The slice, if `T` is `u8`. A trait bound would not do: it would make rustc infer `u8` for
/// untyped integer literals.
#[inline]
pub fn as_bytes<T>(elements: &[T]) -> Option<&[u8]> {
    cast!(elements, &[u8]).ok()
}

#[inline]
pub fn as_byte<T: ?Sized>(value: &T) -> Option<&u8> {
    cast!(value, &u8).ok()
}

#[inline]
pub fn find_bytes(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    work::acted(Plan::ByteSearch);
    let found = position(haystack, needle);
    work::count(found.unwrap_or(haystack.len()) / BYTES_PER_CANDIDATE);
    found
}

/// Setting up `memmem` costs more than searching a short line. So near the start, a short needle is
/// sought by `memchr` on one byte, preferably a rare one: not a space or a lower-case letter.
#[inline]
fn position(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    if let [byte] = needle {
        return memchr(*byte, haystack);
    }
    if !(1..=SHORT_NEEDLE).contains(&needle.len()) {
        return memmem::find(haystack, needle);
    }
    let rare = needle.iter().rposition(|byte| !matches!(byte, b' ' | b'a'..=b'z')).unwrap_or(0);
    let (near, far) = (haystack.get(rare..)?, work::threshold(MEMCHR_PREFIX));
    memchr_iter(needle[rare], near.get(..far).unwrap_or(near))
        .find(|at| haystack[*at..].starts_with(needle))
        .or_else(|| Some(far + memmem::find(haystack.get(far..)?, needle)?))
}
