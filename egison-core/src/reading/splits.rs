//! The candidates of `++` under the ordered matchers.

use crate::reading::sequence::Sequence;
use crate::traits::size::JoinBounds;

/// The splits of a sequence, shortest left part first.
///
/// It steps past an element only when the next split is asked for, so that a lazy list is not
/// pulled early.
pub struct Splits<S, F> {
    base: S,
    /// `None` once there are no more splits.
    right: Option<S>,
    /// Elements to step past before the next split.
    pending: usize,
    /// The shortest allowed right part, if the sequence knows its length.
    least_right: usize,
    /// Otherwise, an upper bound on the splits that are left.
    remaining: usize,
    part: F,
}

impl<S: Sequence, F: Fn(&S, S) -> R, R> Splits<S, F> {
    /// `part` maps the sequence and a right part to a candidate.
    #[inline]
    pub fn new(base: S, bounds: JoinBounds, part: F) -> Self {
        let size = base.size();
        let least_right = bounds.right.min.max(size.min.saturating_sub(bounds.left.ceiling()));
        let mut splits = Splits { base, right: None, pending: 0, least_right, remaining: 0, part };
        let Some((mut first, last)) = bounds.left_sizes(size) else { return splits };
        if bounds.breadth_first {
            first = 0;
        } else if !S::KNOWS_LENGTH
            && let Some(most) = bounds.right.max
        {
            // The length is unknown. Find the first viable split from the end if possible, or else
            // skip ahead over what a lazy list has already produced.
            if bounds.left.max.is_none()
                && let Some(end) = splits.base.last(most)
            {
                splits.remaining = most.saturating_sub(bounds.right.min).saturating_add(1);
                return Splits { right: Some(end), ..splits };
            }
            let passed = splits.base.available().saturating_sub(most);
            if passed >= bounds.least_passed {
                first = first.max(passed).min(last);
            }
        }
        let (right, remaining) = (Some(splits.base.clone()), (last - first).saturating_add(1));
        Splits { right, pending: first, remaining, ..splits }
    }
}

impl<S: Sequence, F: Fn(&S, S) -> R, R> Iterator for Splits<S, F> {
    type Item = R;

    #[inline]
    fn next(&mut self) -> Option<R> {
        let right = self.right.take()?.skip(self.pending)?;
        if !S::KNOWS_LENGTH {
            self.remaining -= 1;
        } else if right.size().min < self.least_right {
            return None;
        }
        let is_last = !S::KNOWS_LENGTH && self.remaining == 0;
        (self.right, self.pending) = ((!is_last).then(|| right.clone()), 1);
        Some((self.part)(&self.base, right))
    }

    #[inline]
    fn nth(&mut self, passed: usize) -> Option<R> {
        if !S::KNOWS_LENGTH {
            self.remaining = self.remaining.saturating_sub(passed);
            self.right.take_if(|_| self.remaining == 0);
        }
        self.pending = self.pending.saturating_add(passed);
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let Some(right) = &self.right else { return (0, Some(0)) };
        if S::KNOWS_LENGTH {
            let splits = right.size().min.saturating_add(1);
            let left = splits.saturating_sub(self.pending).saturating_sub(self.least_right);
            return (left, Some(left));
        }
        (0, self.base.size().max.map(|_| self.remaining))
    }
}
