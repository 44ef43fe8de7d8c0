//! Perfect bipartite matching between the elements of two bags.
//!
//! Greedy matching would do for an equivalence, but a user's equality may be approximate, and then
//! one choice can block a later element. So there are three stages: equal positions, then the first
//! free right that fits, then augmenting paths. No pair is tested twice: the outcomes of the first
//! two stages follow from a few numbers per element, and the third memoises its own.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use crate::persistent::bits::WORD;

/// Whether each of `0..count` on the left can have its own partner on the right.
pub fn has_perfect_matching(count: usize, fits: impl Fn(usize, usize) -> bool) -> bool {
    let fits_diagonal: Vec<bool> = (0..count).map(|at| fits(at, at)).collect();
    let unpaired: Vec<usize> = (0..count).filter(|at| !fits_diagonal[*at]).collect();
    if unpaired.is_empty() {
        return true;
    }
    let mut matching = Matching {
        fits,
        owner: (0..count).map(|at| fits_diagonal[at].then_some(at)).collect(),
        fits_diagonal,
        free: unpaired.clone(),
        taken_for: vec![usize::MAX; count],
        first_fit: vec![usize::MAX; count],
        answers: HashMap::new(),
    };
    unpaired.into_iter().all(|left| matching.match_left(left))
}

struct Matching<F> {
    fits: F,
    fits_diagonal: Vec<bool>,
    /// Each right vertex's partner.
    owner: Vec<Option<usize>>,
    /// The unmatched right vertices, ascending.
    free: Vec<usize>,
    /// For each right that stage one left free, the left whose turn matched it.
    taken_for: Vec<usize>,
    /// For each left that has had its turn, the free right at which its greedy scan stopped.
    first_fit: Vec<usize>,
    /// The memo of stage three. Maps a left and a word of rights to bitmaps: tested, and fitting.
    answers: HashMap<(usize, usize), (u64, u64)>,
}

impl<F: Fn(usize, usize) -> bool> Matching<F> {
    fn match_left(&mut self, left: usize) -> bool {
        let mut taken =
            self.free.iter().copied().find(|right| *right != left && (self.fits)(left, *right));
        match taken {
            Some(right) => (self.owner[right], self.first_fit[left]) = (Some(left), right),
            None => taken = self.augment(left),
        }
        let Some(right) = taken else { return false };
        self.taken_for[right] = left;
        self.free.remove(self.free.partition_point(|other| *other < right));
        true
    }

    /// `fits`, without repeating a test. `left` must be matched already, or be the current vertex.
    fn fits_memoised(&mut self, left: usize, right: usize) -> bool {
        if left == right {
            return self.fits_diagonal[left];
        }
        let was_free = !self.fits_diagonal[right] && self.taken_for[right] >= left;
        if !self.fits_diagonal[left] && was_free && right <= self.first_fit[left] {
            return right == self.first_fit[left];
        }
        let (tested, fitting) = self.answers.entry((left, right / WORD)).or_default();
        let bit = 1 << (right % WORD);
        if *tested & bit == 0 {
            *tested |= bit;
            *fitting |= if (self.fits)(left, right) { bit } else { 0 };
        }
        *fitting & bit != 0
    }

    /// Matches `start` along an augmenting path. Returns the right that was free until now.
    fn augment(&mut self, start: usize) -> Option<usize> {
        let mut unseen: Vec<usize> = (0..self.owner.len()).collect();
        // The search queue: a left, the partner that it would give up, and the entry that gets it.
        let mut movers: Vec<(usize, Option<(usize, usize)>)> = vec![(start, None)];
        let mut next = 0;
        while let Some(&(left, _)) = movers.get(next) {
            let fitting: Vec<usize> =
                unseen.extract_if(.., |right| self.fits_memoised(left, *right)).collect();
            for right in fitting {
                if let Some(holder) = self.owner[right] {
                    movers.push((holder, Some((right, next))));
                    continue;
                }
                let mut handover = Some((right, next));
                while let Some((partner, entry)) = handover {
                    self.owner[partner] = Some(movers[entry].0);
                    handover = movers[entry].1;
                }
                return Some(right);
            }
            next += 1;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use core::cell::RefCell;

    use proptest::prelude::*;

    use super::*;

    fn by_trying_all(rows: &[Vec<bool>], taken: u32) -> bool {
        let Some((row, others)) = rows.split_first() else { return true };
        (0..row.len())
            .any(|at| row[at] && taken >> at & 1 == 0 && by_trying_all(others, taken | 1 << at))
    }

    fn relations() -> impl Strategy<Value = Vec<Vec<bool>>> {
        use prop::collection::vec;
        (0..9usize).prop_flat_map(|count| vec(vec(prop::bool::weighted(0.35), count), count))
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(3000))]

        #[test]
        fn any_relation_is_paired_with_no_test_repeated(rows in relations()) {
            let tested = RefCell::new(alloc::collections::BTreeSet::new());
            let fits = |left: usize, right: usize| {
                assert!(tested.borrow_mut().insert((left, right)), "{left} and {right} again");
                rows[left][right]
            };
            prop_assert_eq!(has_perfect_matching(rows.len(), fits), by_trying_all(&rows, 0));
        }
    }
}
