//! The subsets of a bag, for `++` under the unordered matchers.
//!
//! The usual order is by size, then by position: `[] [a] [b] [c] [a,b] [a,c] [b,c] [a,b,c]`. On an
//! endless list that never gets past the singletons, so a breadth-first search of one counts in
//! binary instead: `[] [a] [b] [a,b] [c] [a,c] …`.
//!
//! If the complement must be small, the subsets' sizes depend on the bag's, which a lazy list
//! reveals only at its end, if ever. Meanwhile one small subset is yielded per element read, so
//! that the search rejects it and charges its budget.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use crate::reading::constrained_subsets::ConstrainedSubsets;
use crate::reading::holes::{Holes, Mask};
use crate::reading::skip_pointers::is_worth_a_skip;
use crate::reading::source::Source;
use crate::traits::size::{JoinBounds, Size};
use crate::traits::subset_constraint::SubsetConstraint;
use crate::work;

pub struct Subsets<S: Source> {
    source: S,
    holes: Mask,
    bounds: JoinBounds,
    /// `None` once all elements are read.
    cursor: Option<S::Cursor>,
    /// The ids of the elements read so far.
    ids: Vec<usize>,
    /// The cursor before each of those elements, if the source needs skip pointers.
    cursors: Vec<S::Cursor>,
    /// The current subset, as ascending indices into `ids`.
    chosen: Vec<usize>,
    min: usize,
    max: usize,
    in_binary: bool,
    /// If present, it replaces the plain enumeration.
    constrained: Option<ConstrainedSubsets>,
    progress: Progress,
}

#[derive(PartialEq)]
enum Progress {
    Fresh,
    Running,
    Ended,
}

impl<S: Source> Subsets<S> {
    pub fn new(source: S, holes: Mask, bounds: JoinBounds) -> Self {
        let size = holes.remaining(source.base_size());
        let pulled = holes.remaining(source.known_size());
        let passes_pulled =
            size.max.is_none() && !bounds.breadth_first && pulled.min >= bounds.least_passed;
        let mut subsets = Subsets {
            cursor: Some(source.cursor(&holes)),
            source,
            holes,
            bounds,
            ids: Vec::new(),
            cursors: Vec::new(),
            chosen: Vec::new(),
            min: 0,
            max: 0,
            // An endless list has no small complement, so a bounded right part needs no fair order.
            in_binary: bounds.breadth_first && size.max.is_none() && bounds.right.max.is_none(),
            constrained: None,
            progress: Progress::Fresh,
        };
        subsets.narrow(if passes_pulled { pulled } else { size });
        if size.max.is_some() && bounds.right.max.is_some() && subsets.min <= subsets.max {
            subsets.has(usize::MAX);
        }
        subsets
    }

    /// Restricts the enumeration to the subsets that satisfy the constraint.
    pub fn constrained(self, constraint: Option<SubsetConstraint>) -> Self {
        Subsets { constrained: constraint.map(ConstrainedSubsets::new), ..self }
    }

    /// Maps each subset to a candidate. `part` reads the subset from this enumerator.
    pub fn parts<R>(self, part: impl Fn(&Self) -> R) -> impl Iterator<Item = R> {
        Parts(self, part)
    }

    pub fn whole(&self) -> (S, Mask) {
        (self.source.clone(), self.holes.clone())
    }

    pub fn subset(&self) -> (S, Mask) {
        let (mut source, mut next) = (self.source.clone(), 0);
        for &index in self.chosen.iter().filter(|_| S::STEPS) {
            if is_worth_a_skip(index - next, self.ids[index]) {
                source.add_skip(&self.cursors[next], &self.cursors[index]);
            }
            next = index + 1;
        }
        let dense = source.base_size().exact().filter(|_| S::DENSE);
        (source, Mask::keeping(self.chosen_ids(), dense))
    }

    pub fn complement(&self) -> (S, Mask) {
        let (source, mut holes) = self.whole();
        self.chosen_ids().for_each(|id| holes.punch(id));
        (source, holes)
    }

    fn chosen_ids(&self) -> impl Iterator<Item = usize> {
        self.chosen.iter().map(|index| self.ids[*index])
    }

    /// Restricts the subsets' sizes to those possible in a bag of this size.
    fn narrow(&mut self, size: Size) {
        (self.min, self.max) = self.bounds.left_sizes(size).unwrap_or((1, 0));
    }

    fn advance(&mut self) -> bool {
        work::count(1 + self.chosen.len());
        let moved = match self.progress {
            Progress::Ended => false,
            _ if self.constrained.is_some() => self.next_constrained(),
            Progress::Fresh => self.choose_first(self.min),
            Progress::Running if self.in_binary => self.count_up(),
            Progress::Running => {
                let size = self.chosen.len();
                (self.min..=self.max).contains(&size) && self.shift_right()
                    || self.choose_first(self.min.max(size + 1))
            }
        };
        self.progress = if moved { Progress::Running } else { Progress::Ended };
        moved
    }

    fn next_constrained(&mut self) -> bool {
        let Some(constrained) = self.constrained.as_mut().and_then(|it| it.advance().then_some(it))
        else {
            return false;
        };
        constrained.positions().clone_into(&mut self.chosen);
        let reaches = self.chosen.last().map_or(0, |last| last + 1);
        self.has(reaches) && (self.min..=self.max).contains(&self.chosen.len())
    }

    /// Whether the bag has at least `count` elements. Reads no more than that.
    fn has(&mut self, count: usize) -> bool {
        while self.ids.len() < count {
            let Some(cursor) = &mut self.cursor else { return false };
            self.cursors.extend(S::STEPS.then(|| cursor.clone()));
            let Some((id, _)) = self.source.advance(cursor, &self.holes) else {
                self.cursor = None;
                self.narrow(Size::exactly(self.ids.len()));
                return false;
            };
            self.ids.push(id);
        }
        true
    }

    fn choose_first(&mut self, count: usize) -> bool {
        let enough = count <= self.max && self.has(count);
        if enough {
            self.chosen.clear();
            self.chosen.extend(0..count);
        }
        enough
    }

    /// Moves to the next subset of the same size.
    fn shift_right(&mut self) -> bool {
        let size = self.chosen.len();
        for at in (0..size).rev() {
            let start = self.chosen[at] + 1;
            let end = start + (size - at);
            if self.has(end) {
                self.chosen.truncate(at);
                self.chosen.extend(start..end);
                return true;
            }
        }
        false
    }

    /// Moves to the next binary number that has between `min` and `max` ones.
    fn count_up(&mut self) -> bool {
        let lowest = match self.chosen.first() {
            Some(first) if self.chosen.len() == self.max => *first,
            None if self.max == 0 => return false,
            _ => 0,
        };
        let carried = self.chosen.iter().zip(lowest..).take_while(|(a, b)| *a == b).count();
        let missing = self.min.saturating_sub(self.chosen.len() - carried + 1);
        self.chosen.splice(..carried, (0..missing).chain([lowest + carried]));
        self.has(lowest + carried + 1)
    }
}

struct Parts<S: Source, F>(Subsets<S>, F);

impl<S: Source, R, F: Fn(&Subsets<S>) -> R> Iterator for Parts<S, F> {
    type Item = R;

    fn next(&mut self) -> Option<R> {
        self.nth(0)
    }

    fn nth(&mut self, passed: usize) -> Option<R> {
        (0..=passed).all(|_| self.0.advance()).then(|| (self.1)(&self.0))
    }
}
