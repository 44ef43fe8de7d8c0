//! Copying a view's elements out, to a `Vec` or a formatter.

use core::fmt;

use crate::thresholds::ENDLESS_PREVIEW;
use crate::traits::size::Size;

/// An element as `to_vec` stores it: like a slice's `to_vec`, it clones what is borrowed.
pub trait Owned {
    type Owned;
    fn owned(self) -> Self::Owned;
}

impl<T: Clone> Owned for &T {
    type Owned = T;
    fn owned(self) -> T {
        self.clone()
    }
}

impl Owned for char {
    type Owned = char;
    fn owned(self) -> char {
        self
    }
}

impl<K: Owned, V: Owned> Owned for (K, V) {
    type Owned = (K::Owned, V::Owned);
    fn owned(self) -> Self::Owned {
        (self.0.owned(), self.1.owned())
    }
}

pub fn like_slice(
    f: &mut fmt::Formatter<'_>,
    size: Size,
    mut elements: impl Iterator<Item: fmt::Debug>,
) -> fmt::Result {
    let mut list = f.debug_list();
    list.entries(elements.by_ref().take(size.max.unwrap_or(ENDLESS_PREVIEW)));
    if elements.next().is_some() { list.finish_non_exhaustive() } else { list.finish() }
}
