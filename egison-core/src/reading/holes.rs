//! Holes: the ids of the elements that a bag excludes from its base collection.
//!
//! A loop-free pattern keeps its holes in the type, as `Hole<Hole<()>>`, where they are plain
//! numbers with nothing to drop. Only a rest that is bound or enters a loop becomes a [`Mask`].

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::num::NonZero;

use crate::persistent::bits::{Bits, WORD};
use crate::traits::size::Size;

pub trait Holes: Clone {
    /// Whether holes are sparse, so that scanning the runs between them pays.
    const FEW: bool;

    const ARE_NONE: bool = false;

    fn contains(&self, id: usize) -> bool;

    /// The end of a hole-free run that starts at `from`: the next hole, or an earlier id if that is
    /// costly to find.
    fn run_end(&self, from: usize) -> usize;

    /// The first id at or after `from` that is not a hole; `usize::MAX` if there is none.
    fn next_free(&self, from: usize) -> usize;

    /// A bitmap of the holes among the `number`th [`WORD`] of ids.
    fn word(&self, number: usize) -> u64;

    /// The size of a source of size `base` without these holes.
    fn remaining(&self, base: Size) -> Size;

    fn into_mask(self) -> Mask;

    /// Whether the holes are few enough to list.
    fn are_few(&self) -> bool;

    /// Appends the holes' ids in any order.
    fn list(&self, ids: &mut Vec<usize>);
}

impl Holes for () {
    const FEW: bool = true;
    const ARE_NONE: bool = true;

    #[inline]
    fn contains(&self, _: usize) -> bool {
        false
    }

    #[inline]
    fn run_end(&self, _: usize) -> usize {
        usize::MAX
    }

    #[inline]
    fn next_free(&self, from: usize) -> usize {
        from
    }

    #[inline]
    fn word(&self, _: usize) -> u64 {
        0
    }

    #[inline]
    fn remaining(&self, base: Size) -> Size {
        base
    }

    #[inline]
    fn into_mask(self) -> Mask {
        Mask { low: 0, high: None }
    }

    #[inline]
    fn are_few(&self) -> bool {
        true
    }

    fn list(&self, _: &mut Vec<usize>) {}
}

/// The holes `H`, plus one id.
#[derive(Clone, Copy)]
pub struct Hole<H>(pub usize, pub H);

impl<H: Holes> Holes for Hole<H> {
    const FEW: bool = H::FEW;

    #[inline]
    fn contains(&self, id: usize) -> bool {
        id == self.0 || self.1.contains(id)
    }

    #[inline]
    fn run_end(&self, from: usize) -> usize {
        self.1.run_end(from).min(if self.0 >= from { self.0 } else { usize::MAX })
    }

    #[inline]
    fn next_free(&self, mut from: usize) -> usize {
        loop {
            from = self.1.next_free(from);
            if from != self.0 {
                return from;
            }
            from += 1;
        }
    }

    #[inline]
    fn word(&self, number: usize) -> u64 {
        self.1.word(number) | u64::from(self.0 / WORD == number) << (self.0 % WORD)
    }

    #[inline]
    fn remaining(&self, base: Size) -> Size {
        self.1.remaining(base).less(1)
    }

    #[inline]
    fn into_mask(self) -> Mask {
        let mut mask = self.1.into_mask();
        mask.punch(self.0);
        mask
    }

    #[inline]
    fn are_few(&self) -> bool {
        self.1.are_few()
    }

    fn list(&self, ids: &mut Vec<usize>) {
        ids.push(self.0);
        self.1.list(ids);
    }
}

/// Any set of holes. It allocates only for ids of 64 and above.
#[derive(Clone)]
pub struct Mask {
    /// The ids below 64. A set bit is a hole.
    low: u64,
    high: Option<Arc<High>>,
}

/// The ids from 64 on.
#[derive(Clone)]
struct High {
    /// For a subset, its ids in ascending order. All others are holes.
    members: Option<Arc<[usize]>>,
    /// The holes added individually: ids or, in a subset, indices into `members`.
    punched: Bits,
    punched_count: usize,
}

impl Mask {
    /// Makes a hole of every id but `ids`. `dense` is `Some(n)` if all ids are `0..n`.
    pub fn keeping(ids: impl Iterator<Item = usize>, dense: Option<usize>) -> Mask {
        if let Some(count @ ..=WORD) = dense {
            let all = u64::MAX.checked_shr((WORD - count) as u32).unwrap_or(0);
            return Mask { low: ids.fold(all, |low, id| low & !(1 << id)), high: None };
        }
        let (mut low, mut members) = (u64::MAX, Vec::new());
        for id in ids {
            if id < WORD { low &= !(1 << id) } else { members.push(id) }
        }
        members.sort_unstable();
        Mask { low, high: Some(Arc::new(High::new(Some(members.into())))) }
    }

    /// Adds `id`, which must not be a hole yet.
    #[inline]
    pub fn punch(&mut self, id: usize) {
        if id < WORD {
            self.low |= 1 << id;
        } else {
            self.high = Some(High::punching(self.high.take(), id));
        }
    }

    #[inline]
    fn next(&self, from: usize, hole: bool) -> usize {
        let wanted = if hole { self.low } else { !self.low };
        if from < WORD
            && let Some(ahead) = NonZero::new(wanted >> from)
        {
            return from + ahead.trailing_zeros() as usize;
        }
        core::hint::cold_path();
        match &self.high {
            None if hole => usize::MAX,
            None => from.max(WORD),
            Some(high) if hole => high.run_end(from.max(WORD)),
            Some(high) => high.next_free(from.max(WORD)),
        }
    }
}

/// Drops the `Arc` by value. Taking its address would force each candidate's rest into memory.
impl Drop for Mask {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release(_: Arc<High>) {}

        if let Some(high) = self.high.take() {
            release(high);
        }
    }
}

impl Holes for Mask {
    const FEW: bool = false;

    #[inline]
    fn contains(&self, id: usize) -> bool {
        if id < WORD {
            return self.low >> id & 1 == 1;
        }
        self.high.as_ref().is_some_and(|high| high.contains(id))
    }

    #[inline]
    fn run_end(&self, from: usize) -> usize {
        self.next(from, true)
    }

    #[inline]
    fn next_free(&self, from: usize) -> usize {
        self.next(from, false)
    }

    #[inline]
    fn word(&self, number: usize) -> u64 {
        match &self.high {
            _ if number == 0 => self.low,
            Some(high) => high.word(number),
            None => 0,
        }
    }

    #[inline]
    fn remaining(&self, base: Size) -> Size {
        match self.high.as_deref() {
            Some(High { members: Some(members), punched_count, .. }) => {
                Size::exactly(self.low.count_zeros() as usize + members.len() - punched_count)
            }
            high => base.less(self.low.count_ones() as usize + high.map_or(0, |h| h.punched_count)),
        }
    }

    #[inline]
    fn into_mask(self) -> Mask {
        self
    }

    #[inline]
    fn are_few(&self) -> bool {
        self.high.as_ref().is_none_or(|high| high.members.is_none() && high.punched_count <= WORD)
    }

    fn list(&self, ids: &mut Vec<usize>) {
        let mut id = self.run_end(0);
        while id != usize::MAX {
            ids.push(id);
            id = self.run_end(id + 1);
        }
    }
}

impl High {
    fn new(members: Option<Arc<[usize]>>) -> High {
        High { members, punched: Bits::new(), punched_count: 0 }
    }

    fn punching(high: Option<Arc<High>>, id: usize) -> Arc<High> {
        let mut shared = high.unwrap_or_else(|| Arc::new(High::new(None)));
        let high = Arc::make_mut(&mut shared);
        high.punched.set(high.members.as_ref().map_or(id, |members| rank(members, id)));
        high.punched_count += 1;
        shared
    }

    fn contains(&self, id: usize) -> bool {
        match &self.members {
            None => self.punched.is_set(id),
            Some(members) => !members.binary_search(&id).is_ok_and(|at| !self.punched.is_set(at)),
        }
    }

    fn run_end(&self, from: usize) -> usize {
        match &self.members {
            None => self.punched.next_set(from),
            Some(_) => from + usize::from(!self.contains(from)),
        }
    }

    fn next_free(&self, from: usize) -> usize {
        let Some(members) = &self.members else { return self.punched.next_clear(from) };
        members.get(self.punched.next_clear(rank(members, from))).copied().unwrap_or(usize::MAX)
    }

    fn word(&self, number: usize) -> u64 {
        let Some(members) = &self.members else { return self.punched.word(number) };
        (rank(members, number * WORD)..rank(members, (number + 1) * WORD))
            .filter(|at| !self.punched.is_set(*at))
            .fold(u64::MAX, |holes, at| holes & !(1 << (members[at] % WORD)))
    }
}

/// The number of `members` below `id`.
fn rank(members: &[usize], id: usize) -> usize {
    members.partition_point(|member| *member < id)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    const IDS: usize = 300;

    proptest! {
        #[test]
        fn masks_agree_with_a_table(
            subset in prop::option::of(prop::collection::btree_set(0..IDS, 0..IDS / 2)),
            prefix in 0..IDS,
            scattered in prop::collection::vec(0..IDS, 0..40),
        ) {
            let mut free: Vec<bool> =
                (0..IDS).map(|id| subset.as_ref().is_none_or(|s| s.contains(&id))).collect();
            let mut mask = match subset {
                Some(ids) => Mask::keeping(ids.into_iter(), Some(IDS)),
                None => ().into_mask(),
            };
            for id in scattered.into_iter().chain(0..prefix) {
                if core::mem::take(&mut free[id]) {
                    mask.punch(id);
                }
            }
            let left = free.iter().filter(|free| **free).count();
            prop_assert_eq!(mask.remaining(Size::exactly(IDS)), Size::exactly(left));
            for from in 0..IDS {
                let next = |wanted| (from..IDS).find(|id| free[*id] == wanted).unwrap_or(IDS);
                prop_assert_eq!(mask.contains(from), !free[from]);
                prop_assert_eq!(mask.word(from / WORD) >> (from % WORD) & 1 == 0, free[from]);
                prop_assert_eq!(mask.next_free(from).min(IDS), next(true));
                let run_ends = from + usize::from(free[from])..=next(false);
                prop_assert!(run_ends.contains(&mask.run_end(from).min(IDS)));
            }
        }
    }
}
