//! A slice as a source.

use alloc::vec::Vec;

use crate::persistent::bits::WORD;
use crate::reading::hashed::Hashed;
use crate::reading::holes::Holes;
use crate::reading::sequence::offsets;
use crate::reading::source::{Finite, Source};
use crate::thresholds::SHORT_SLICE;
use crate::traits::rows::Identity;
use crate::traits::size::Size;
use crate::work::{self, Plan};

/// Walks a slice by the runs between holes, so that the step within a run is a slice iterator's.
pub struct SliceCursor<'a, T> {
    items: &'a [T],
    /// `items` up to the next hole.
    run: &'a [T],
    position: usize,
}

impl<T> Clone for SliceCursor<'_, T> {
    fn clone(&self) -> Self {
        SliceCursor { ..*self }
    }
}

impl<T> SliceCursor<'_, T> {
    #[inline]
    fn enter_next_run(&mut self, holes: &impl Holes) -> Option<()> {
        self.position = holes.next_free(self.position).min(self.items.len());
        self.run = self.items.get(..holes.run_end(self.position)).unwrap_or(self.items);
        (self.position < self.run.len()).then_some(())
    }
}

impl<'a, T> Source for &'a [T] {
    type Element = &'a T;
    type Cursor = SliceCursor<'a, T>;
    type Hashed = Hashed<Self>;
    type Onward = Self;
    const DENSE: bool = true;

    #[inline]
    fn base_size(&self) -> Size {
        Size::exactly(self.len())
    }

    fn hashed(self) -> Hashed<Self> {
        Hashed::new(self)
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        Some([self.as_ptr().addr(), self.len()])
    }

    fn directory(&self) -> Vec<&'a T> {
        Vec::new()
    }

    #[inline]
    fn row_count(&self, _: &[&'a T]) -> usize {
        self.len()
    }

    #[inline]
    fn at(&self, _: &[&'a T], row: usize) -> Option<(usize, &'a T)> {
        Some((row, self.get(row)?))
    }

    #[inline]
    fn onward(&self, element: &&'a T) -> Self {
        let row = offsets(core::slice::from_ref(*element), self).start;
        self.get(row..).unwrap_or_default()
    }

    #[inline]
    fn cursor(&self, _: &impl Holes) -> SliceCursor<'a, T> {
        SliceCursor { items: self, run: &self[..0], position: 0 }
    }

    #[inline]
    fn advance<H: Holes>(
        &mut self,
        cursor: &mut SliceCursor<'a, T>,
        holes: &H,
    ) -> Option<(usize, &'a T)> {
        work::count(1);
        if !H::FEW {
            let id = holes.next_free(cursor.position);
            let Some(element) = cursor.items.get(id) else {
                cursor.position = cursor.items.len();
                return None;
            };
            cursor.position = id + 1;
            return Some((id, element));
        }
        loop {
            let id = cursor.position;
            if let Some(element) = cursor.run.get(id) {
                cursor.position += 1;
                return Some((id, element));
            }
            cursor.enter_next_run(holes)?;
        }
    }

    /// Iterates over the set bits of a word, so that holes cost no tests.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_few<R>(
        &mut self,
        cursor: &mut SliceCursor<'a, T>,
        holes: &impl Holes,
        mut visit: impl FnMut(&Self, usize, &'a T) -> Option<R>,
    ) -> Option<R> {
        let (items, mut start) = (cursor.items, cursor.position);
        while start < items.len() {
            work::count(1);
            let (number, first) = (start / WORD, start / WORD * WORD);
            let exist = u64::MAX >> WORD.saturating_sub(items.len() - first);
            let mut free = exist & !holes.word(number) & u64::MAX << (start - first);
            while free != 0 {
                work::count(1);
                let id = first + free.trailing_zeros() as usize;
                free &= free - 1;
                if let Some(found) = visit(&items, id, &items[id]) {
                    cursor.position = id + 1;
                    return Some(found);
                }
            }
            if items.len() <= first + WORD {
                break;
            }
            start = holes.next_free(first + WORD);
        }
        cursor.position = items.len();
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_unrolled<R, H: Holes>(
        &mut self,
        cursor: &mut SliceCursor<'a, T>,
        holes: &H,
        mut visit: impl FnMut(&Self, usize, &'a T) -> Option<R>,
    ) -> Option<R> {
        macro_rules! visit_each {
            ($($id:literal)*) => {$(
                work::count(1);
                let (id, element) = ($id, cursor.items.get($id)?);
                cursor.position = id + 1;
                if let Some(found) = visit(self, id, element) {
                    return Some(found);
                }
            )*};
        }
        if const { H::ARE_NONE } && cursor.position == 0 {
            work::acted(Plan::Unrolling);
            visit_each!(0 1 2 3 4 5);
        }
        self.scan_few(cursor, holes, visit)
    }

    #[inline]
    fn is_within_run(cursor: &SliceCursor<'a, T>) -> bool {
        cursor.position < cursor.run.len()
    }

    #[inline]
    fn ahead(cursor: &SliceCursor<'a, T>) -> Option<usize> {
        Some(cursor.items.len() - cursor.position)
    }

    #[inline]
    fn scan<R>(
        &mut self,
        cursor: &mut SliceCursor<'a, T>,
        holes: &impl Holes,
        mut visit: impl FnMut(&Self, usize, &'a T) -> Option<R>,
    ) -> Option<R> {
        let items = cursor.items;
        if items.len() <= SHORT_SLICE {
            return self.scan_few(cursor, holes, visit);
        }
        loop {
            cursor.enter_next_run(holes)?;
            let (run, mut id) = (cursor.run, cursor.position);
            while let Some(element) = run.get(id) {
                work::count(1);
                if let Some(found) = visit(&items, id, element) {
                    cursor.position = id + 1;
                    return Some(found);
                }
                id += 1;
            }
            cursor.position = id;
        }
    }
}

impl<T> Finite for &[T] {}
