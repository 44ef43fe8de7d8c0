//! The elements of a bag in source order: the source minus its holes.

use crate::reading::holes::{Holes, Mask};
use crate::reading::sequence::{Extent, Sequence};
use crate::reading::source::Source;
use crate::traits::size::Size;

#[derive(Clone)]
pub struct Remaining<S: Source> {
    source: S,
    cursor: S::Cursor,
    holes: Mask,
    remaining: Size,
}

impl<S: Source> Iterator for Remaining<S> {
    type Item = S::Element;

    #[inline]
    fn next(&mut self) -> Option<S::Element> {
        if self.remaining.max == Some(0) {
            return None;
        }
        self.remaining = self.remaining.less(1);
        self.source.advance(&mut self.cursor, &self.holes).map(|(_, element)| element)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining.min, self.remaining.max)
    }
}

impl<S: Source> Remaining<S> {
    pub fn new(source: S, holes: Mask) -> Self {
        let remaining = holes.remaining(source.base_size());
        Remaining { cursor: source.cursor(&holes), source, holes, remaining }
    }
}

/// A bag's elements from the `taken`th up to the `end`th, in the order of its source.
#[derive(Clone)]
pub struct BagRange<S: Source> {
    elements: Remaining<S>,
    taken: usize,
    end: Option<usize>,
}

impl<S: Source> BagRange<S> {
    pub fn new(elements: Remaining<S>) -> Self {
        BagRange { elements, taken: 0, end: None }
    }
}

impl<S: Source> Sequence for BagRange<S> {
    type Element = S::Element;
    const RANDOM_ACCESS: bool = false;

    fn split_first(&self) -> Option<(S::Element, Self)> {
        if self.end == Some(self.taken) {
            return None;
        }
        let mut rest = BagRange { taken: self.taken + 1, ..self.clone() };
        Some((rest.elements.next()?, rest))
    }

    fn extent(&self) -> Extent {
        Extent { end: self.end.unwrap_or(usize::MAX), reach: usize::MAX - self.taken }
    }

    fn before(&self, suffix: &Self) -> Self {
        BagRange { end: Some(suffix.taken), ..self.clone() }
    }

    fn size(&self) -> Size {
        let (min, max) = self.elements.size_hint();
        self.end.map_or(Size { min, max }, |end| Size::exactly(end - self.taken))
    }
}
