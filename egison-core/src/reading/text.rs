//! Text as a sequence of characters. Its row ids are byte offsets.

use core::ops::Range;

use crate::reading::sequence::{Extent, Sequence, is_within, lies_within, offsets};
use crate::traits::size::Size;
use crate::work;

impl Sequence for &str {
    type Element = char;
    const RANDOM_ACCESS: bool = false;
    const HAS_ROW_IDS: bool = true;

    #[inline]
    fn split_first(&self) -> Option<(char, Self)> {
        work::count(1);
        let first = *self.as_bytes().first()?;
        let mut chars = self.chars();
        // A separate ASCII path lets the optimiser decrement the length, not recompute it.
        if first.is_ascii() {
            chars.next();
            return Some((first.into(), chars.as_str()));
        }
        Some((chars.next()?, chars.as_str()))
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        self.get(..self.len().wrapping_sub(suffix.len())).unwrap_or_default()
    }

    #[inline]
    fn size(&self) -> Size {
        Size { min: self.len().div_ceil(char::MAX.len_utf8()), max: Some(self.len()) }
    }

    #[inline]
    fn has_size(&self, wanted: Size) -> bool {
        // One comparison settles most calls of a loop that asks whether the text ends here.
        self.len() <= wanted.ceiling().saturating_mul(char::MAX.len_utf8())
            && is_within(self, wanted)
    }

    #[inline]
    fn last(&self, count: usize) -> Option<Self> {
        work::count(count.min(self.len()));
        let start = self.char_indices().rev().take(count).last().map_or(self.len(), |(at, _)| at);
        self.get(start..)
    }

    #[inline]
    fn extent(&self) -> Extent {
        self.as_bytes().extent()
    }

    #[inline]
    fn base(&self, origin: &Self) -> Self {
        if lies_within(self.as_bytes(), origin.as_bytes()) { origin } else { self }
    }

    #[inline]
    fn span(&self, piece: &Self, _: &[char]) -> Range<usize> {
        offsets(piece.as_bytes(), self.as_bytes())
    }

    #[inline]
    fn piece(&self, rows: Range<usize>, _: &[char]) -> Option<Self> {
        self.get(rows)
    }
}

/// The byte offset of the first character of ascending text that is not below `key`.
pub fn partition_point(text: &str, key: char) -> usize {
    let (mut low, mut high) = (0, text.len());
    while low < high {
        work::count(1);
        let middle = text.floor_char_boundary(low + (high - low) / 2);
        match text[middle..].chars().next() {
            Some(found) if found < key => low = middle + found.len_utf8(),
            _ => high = middle,
        }
    }
    low
}
