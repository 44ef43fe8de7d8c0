//! The subsets of a bag, for `++` under the unordered matchers.
//!
//! The usual order is by size, then by position: `[] [a] [b] [c] [a,b] [a,c] [b,c] [a,b,c]`. On an
//! endless list that never gets past the singletons, so a breadth-first search of one counts in
//! binary instead: `[] [a] [b] [a,b] [c] [a,c] …`.

use alloc::vec::Vec;

use crate::reading::holes::{Holes, Mask};
use crate::reading::source::Source;
use crate::traits::size::JoinBounds;

pub struct Subsets<S: Source> {
    source: S,
    holes: Mask,
    cursor: S::Cursor,
    /// The ids of the elements read so far.
    ids: Vec<usize>,
    /// The current subset, as ascending indices into `ids`.
    chosen: Vec<usize>,
    min: usize,
    max: usize,
    in_binary: bool,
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
        let size = holes.remaining(source.whole_size());
        let sizes = bounds.left_sizes(size);
        let (min, max) = sizes.unwrap_or_default();
        Subsets {
            cursor: source.cursor(),
            source,
            holes,
            ids: Vec::new(),
            chosen: Vec::new(),
            min,
            max,
            in_binary: bounds.breadth_first && size.max.is_none(),
            progress: if sizes.is_some() { Progress::Fresh } else { Progress::Ended },
        }
    }

    /// Maps each subset, given this enumerator to ask for its parts.
    pub fn parts<R>(mut self, part: impl Fn(&Self) -> R) -> impl Iterator<Item = R> {
        core::iter::from_fn(move || self.advance().then(|| part(&self)))
    }

    pub fn whole(&self) -> (S, Mask) {
        (self.source.clone(), self.holes.clone())
    }

    pub fn subset(&self) -> (S, Mask) {
        let source = self.source.clone();
        let dense = source.whole_size().exact().filter(|_| S::DENSE);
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

    fn advance(&mut self) -> bool {
        let moved = match self.progress {
            Progress::Fresh => self.choose_first(self.min),
            Progress::Running if self.in_binary => self.count_up(),
            Progress::Running => {
                let size = self.chosen.len();
                self.shift_right() || size < self.max && self.choose_first(size + 1)
            }
            Progress::Ended => false,
        };
        self.progress = if moved { Progress::Running } else { Progress::Ended };
        moved
    }

    /// Whether the bag has `count` elements. It reads no more than that.
    fn has(&mut self, count: usize) -> bool {
        while self.ids.len() < count {
            match S::advance(&mut self.cursor, &self.holes) {
                Some((id, _)) => self.ids.push(id),
                None => return false,
            }
        }
        true
    }

    fn choose_first(&mut self, count: usize) -> bool {
        let enough = self.has(count);
        if enough {
            self.chosen.clear();
            self.chosen.extend(0..count);
        }
        enough
    }

    /// Moves to the next subset of the same size.
    fn shift_right(&mut self) -> bool {
        let size = self.chosen.len();
        for place in (0..size).rev() {
            let start = self.chosen[place] + 1;
            let end = start + (size - place);
            if self.has(end) {
                self.chosen.truncate(place);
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
