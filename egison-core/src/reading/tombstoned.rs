//! A bag whose elements are deleted, by tombstones, between successive searches for parts.
//!
//! A pattern sees only its own part, so a candidate that fails once fails in every later search.
//! The searches therefore share their indices, and resume from low-water *marks*.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use crate::reading::hashed::Hashed;
use crate::reading::holes::Holes;
use crate::reading::source::{Finite, Source, Unseen};
use crate::traits::rows::{Deleted, Identity};
use crate::traits::size::Size;
use crate::work;

/// The deleted rows of a collection, and the marks that outlive one search.
pub struct Tombstones {
    /// For each row and the end: zero if live, or else a count of deleted rows starting there.
    gaps: Vec<Cell<usize>>,
    removed_count: Cell<usize>,
    /// The current clause. Earlier ones have no match left.
    clause: Cell<usize>,
    /// The current clause's low-water marks, by site.
    marks: RefCell<Vec<usize>>,
}

impl Deleted for Tombstones {
    fn contains(&self, row: usize) -> bool {
        self.is_removed(row)
    }
}

impl Tombstones {
    #[inline]
    pub fn is_removed(&self, row: usize) -> bool {
        self.gaps[row].get() > 0
    }

    pub fn removed_count(&self) -> usize {
        self.removed_count.get()
    }

    pub fn remove(&self, row: usize) {
        self.gaps[row].set(1);
        self.removed_count.update(|removed_count| removed_count + 1);
    }

    /// The first live row at or after `row`. Path halving, as in union-find, amortises the cost.
    #[inline]
    pub fn next_present(&self, mut row: usize) -> usize {
        while let Some(gap) = self.gaps.get(row).filter(|gap| gap.get() > 0) {
            work::count(1);
            gap.update(|gap| gap + self.gaps[row + gap].get());
            row += gap.get();
        }
        row
    }

    /// Whether the clause may still match. Reaching it means that the earlier ones are exhausted.
    #[inline]
    pub fn turn_to(&self, clause: usize) -> bool {
        if clause > self.clause.get() {
            self.clause.set(clause);
            self.marks.borrow_mut().clear();
        }
        clause == self.clause.get()
    }

    #[inline]
    pub fn mark(&self, site: usize) -> usize {
        self.marks.borrow().get(site).copied().unwrap_or(0)
    }

    #[inline]
    pub fn set_mark(&self, site: usize, mark: usize) {
        let marks = &mut *self.marks.borrow_mut();
        if marks.len() <= site {
            marks.resize(site + 1, 0);
        }
        marks[site] = mark;
    }
}

struct Shared<S: Source> {
    source: S,
    directory: Vec<S::Element>,
    tombstones: Tombstones,
}

/// A source that skips deleted rows. An element's id is its row id in the base collection.
#[derive(Clone)]
pub struct Tombstoned<S: Source>(Rc<Shared<S>>);

impl<S: Finite> Tombstoned<S> {
    pub fn new(source: S) -> Self {
        let directory = source.directory();
        let gaps = vec![Cell::new(0); source.row_count(&directory) + 1];
        let tombstones = Tombstones {
            gaps,
            removed_count: Cell::new(0),
            clause: Cell::new(0),
            marks: RefCell::default(),
        };
        Tombstoned(Rc::new(Shared { source, directory, tombstones }))
    }

    #[inline]
    pub fn state(&self) -> &Tombstones {
        &self.0.tombstones
    }
}

/// The next row id, and the number of rows.
#[derive(Clone)]
pub struct TombstonedCursor(pub usize, usize);

impl<S: Finite> Source for Tombstoned<S> {
    type Element = S::Element;
    type Cursor = TombstonedCursor;
    type Hashed = Hashed<Self>;
    type Onward = Unseen<S::Element>;
    const DENSE: bool = false;

    #[inline]
    fn base_size(&self) -> Size {
        Size::exactly(self.row_count(&[]) - self.state().removed_count())
    }

    #[inline]
    fn tombstones(&self) -> Option<&Tombstones> {
        Some(self.state())
    }

    fn hashed(self) -> Hashed<Self> {
        Hashed::new(self)
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        Some([Rc::as_ptr(&self.0).addr(), 0])
    }

    fn directory(&self) -> Vec<S::Element> {
        Vec::new()
    }

    #[inline]
    fn row_count(&self, _: &[S::Element]) -> usize {
        self.state().gaps.len() - 1
    }

    #[inline]
    fn at(&self, _: &[S::Element], row: usize) -> Option<(usize, S::Element)> {
        Some((row, self.0.source.at(&self.0.directory, row)?.1))
    }

    #[inline]
    fn onward(&self, _: &S::Element) -> Self::Onward {
        Unseen::default()
    }

    #[inline]
    fn cursor(&self, _: &impl Holes) -> TombstonedCursor {
        TombstonedCursor(0, self.row_count(&[]))
    }

    #[inline]
    fn advance<H: Holes>(
        &mut self,
        TombstonedCursor(next, end): &mut TombstonedCursor,
        holes: &H,
    ) -> Option<(usize, S::Element)> {
        loop {
            work::count(1);
            let present = self.state().next_present(*next);
            *next = holes.next_free(present).min(*end);
            if *next == present {
                *next = (present + 1).min(*end);
                return self.at(&[], present);
            }
        }
    }

    #[inline]
    fn ahead(TombstonedCursor(next, end): &TombstonedCursor) -> Option<usize> {
        Some(end - next)
    }
}

impl<S: Finite> Finite for Tombstoned<S> {}
