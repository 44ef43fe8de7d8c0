//! Any other collection as a sequence, by materialising its elements once.

use alloc::sync::Arc;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering};

use crate::reading::sequence::{Extent, Sequence};
use crate::traits::rows::Identity;
use crate::traits::size::Size;
use crate::work;

/// A range of a shared array of elements.
#[derive(Clone)]
pub struct Materialised<E> {
    elements: Arc<[E]>,
    /// A unique id for the array. An address would not do: zero-sized collections share one, and a
    /// freed address may be reused.
    serial: usize,
    /// For text, an element's length in bytes.
    width: Option<fn(&E) -> usize>,
    start: usize,
    end: usize,
}

impl<E> Materialised<E> {
    /// Allocates once. If the iterator does not know its length, that takes a second pass.
    pub fn of<'a, C: ?Sized>(collection: &'a C) -> Self
    where
        &'a C: IntoIterator<Item = E>,
    {
        const UNSTEADY: &str = "a collection must give the same elements each time it is iterated";
        let mut items = finite(collection);
        let length = match items.size_hint() {
            (least, Some(most)) if least == most => least,
            _ => collection.into_iter().count(),
        };
        // `Arc` trusts the length of a mapped range, and so needs no `Vec` in between.
        let elements = (0..length).map(|_| items.next().expect(UNSTEADY)).collect();
        assert!(items.next().is_none(), "{UNSTEADY}");
        Materialised::new(elements)
    }

    pub fn owning(elements: impl IntoIterator<Item = E>) -> Self {
        Materialised::new(finite(elements).collect())
    }

    fn new(elements: Arc<[E]>) -> Self {
        static LISTS: AtomicUsize = AtomicUsize::new(0);
        work::count(elements.len());
        let serial = LISTS.fetch_add(1, Ordering::Relaxed);
        Materialised { end: elements.len(), elements, serial, width: None, start: 0 }
    }

    #[inline]
    fn between(&self, start: usize, end: usize) -> Self {
        Materialised { elements: Arc::clone(&self.elements), start, end, ..*self }
    }
}

impl Materialised<char> {
    pub fn text(text: &str) -> Self {
        Materialised {
            width: Some(|letter| letter.len_utf8()),
            ..Materialised::owning(text.chars())
        }
    }
}

fn finite<I: IntoIterator>(elements: I) -> I::IntoIter {
    let elements = elements.into_iter();
    assert!(elements.size_hint().0 < usize::MAX, "an endless collection must be a `LazyList`");
    elements
}

impl<E: Clone> Sequence for Materialised<E> {
    type Element = E;
    const RANDOM_ACCESS: bool = true;
    const HAS_ROW_IDS: bool = true;

    #[inline]
    fn split_first(&self) -> Option<(E, Self)> {
        let mut rest = self.clone();
        Some((rest.pop_first()?, rest))
    }

    #[inline]
    fn pop_first(&mut self) -> Option<E> {
        work::count(1);
        self.pass(1)?;
        self.elements.get(self.start - 1).cloned()
    }

    #[inline]
    fn extent(&self) -> Extent {
        Extent { end: self.end, reach: self.end - self.start }
    }

    #[inline]
    fn distance_to(&self, suffix: &Self) -> usize {
        let between = &self.elements[self.start..suffix.start];
        self.width.map_or(between.len(), |width| between.iter().map(width).sum())
    }

    #[inline]
    fn before(&self, suffix: &Self) -> Self {
        self.between(self.start, suffix.start)
    }

    #[inline]
    fn size(&self) -> Size {
        Size::exactly(self.end - self.start)
    }

    #[inline]
    fn skip(&self, count: usize) -> Option<Self> {
        let mut rest = self.clone();
        rest.pass(count).map(|()| rest)
    }

    #[inline]
    fn pass(&mut self, count: usize) -> Option<()> {
        (count <= self.end - self.start).then(|| self.start += count)
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        let span = self.start.checked_mul(self.elements.len() + 1)?.checked_add(self.end)?;
        Some([self.serial, span])
    }

    #[inline]
    fn base(&self, _: &Self) -> Self {
        self.between(0, self.elements.len())
    }

    #[inline]
    fn span(&self, piece: &Self, _: &[E]) -> Range<usize> {
        piece.start..piece.end
    }

    #[inline]
    fn piece(&self, rows: Range<usize>, _: &[E]) -> Option<Self> {
        Some(self.between(rows.start, rows.end))
    }
}
