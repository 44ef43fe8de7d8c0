//! Which elements of a source a bag leaves out.
//!
//! A straight-line pattern keeps its holes in the type, `Hole<Hole<()>>`, where they are plain
//! numbers with nothing to drop. Only a rest that is bound or enters a loop becomes a [`Mask`].

use alloc::sync::Arc;

use crate::persistent::int_map::{Direction, IntMap};
use crate::traits::size::Size;

pub const WORD: usize = u64::BITS as usize;

pub trait Holes: Clone {
    /// Whether the runs between holes are long enough to be worth finding.
    const FEW: bool;

    fn contains(&self, id: usize) -> bool;

    /// The first hole at or after `from`; `usize::MAX` if there is none.
    fn next_hole(&self, from: usize) -> usize;

    /// The first id at or after `from` that is no hole; `usize::MAX` if there is none.
    fn next_free(&self, from: usize) -> usize;

    /// The holes among the `number`th [`WORD`] of ids, as set bits.
    fn word(&self, number: usize) -> u64;

    /// What is left of a source of size `whole`.
    fn remaining(&self, whole: Size) -> Size;

    fn into_mask(self) -> Mask;
}

impl Holes for () {
    const FEW: bool = true;

    #[inline]
    fn contains(&self, _: usize) -> bool {
        false
    }

    #[inline]
    fn next_hole(&self, _: usize) -> usize {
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
    fn remaining(&self, whole: Size) -> Size {
        whole
    }

    #[inline]
    fn into_mask(self) -> Mask {
        Mask { low: 0, high: None }
    }
}

/// One more hole than `H`.
#[derive(Clone, Copy)]
pub struct Hole<H>(pub usize, pub H);

impl<H: Holes> Holes for Hole<H> {
    const FEW: bool = H::FEW;

    #[inline]
    fn contains(&self, id: usize) -> bool {
        id == self.0 || self.1.contains(id)
    }

    #[inline]
    fn next_hole(&self, from: usize) -> usize {
        self.1.next_hole(from).min(if self.0 >= from { self.0 } else { usize::MAX })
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
    fn remaining(&self, whole: Size) -> Size {
        self.1.remaining(whole).less(1)
    }

    #[inline]
    fn into_mask(self) -> Mask {
        let mut mask = self.1.into_mask();
        mask.punch(self.0);
        mask
    }
}

/// Any set of holes. It allocates only for ids of 64 and above.
#[derive(Clone)]
pub struct Mask {
    /// A set bit is a hole.
    low: u64,
    high: Option<Arc<High>>,
}

#[derive(Clone)]
struct High {
    /// Whether a set bit is an element that stays, as in a subset, and not a hole.
    lists_members: bool,
    words: IntMap<u64>,
    set_bits: usize,
    /// The words from 1 up to this one have every bit set. A loop tends to take the first element
    /// each time, and would otherwise walk over them all again.
    full_until: usize,
}

impl Mask {
    /// Keeps only `ids`. `dense` is the number of ids, if they are known to be `0..dense`.
    pub fn keeping(ids: impl Iterator<Item = usize>, dense: Option<usize>) -> Mask {
        if let Some(count @ ..=WORD) = dense {
            let all = u64::MAX.checked_shr((WORD - count) as u32).unwrap_or(0);
            return Mask { low: ids.fold(all, |low, id| low & !(1 << id)), high: None };
        }
        let (mut low, mut high) = (u64::MAX, High::new(true));
        for id in ids {
            if id < WORD { low &= !(1 << id) } else { high.flip(id) }
        }
        Mask { low, high: Some(Arc::new(high)) }
    }

    /// Makes a hole at `id`, which is none yet.
    #[inline]
    pub fn punch(&mut self, id: usize) {
        if id < WORD {
            self.low |= 1 << id;
        } else {
            self.high = Some(High::flipped(self.high.take(), id));
        }
    }

    #[inline]
    fn next(&self, from: usize, hole: bool) -> usize {
        let wanted = if hole { self.low } else { !self.low };
        if from < WORD && wanted >> from != 0 {
            return from + (wanted >> from).trailing_zeros() as usize;
        }
        core::hint::cold_path();
        match &self.high {
            None if hole => usize::MAX,
            None => from.max(WORD),
            Some(high) if hole == high.lists_members => high.next_clear(from.max(WORD)),
            Some(high) => high.next_set(from.max(WORD)),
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
        self.high.as_ref().is_some_and(|high| high.is_set(id) != high.lists_members)
    }

    #[inline]
    fn next_hole(&self, from: usize) -> usize {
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
            Some(high) if high.lists_members => !high.word(number),
            Some(high) => high.word(number),
            None => 0,
        }
    }

    #[inline]
    fn remaining(&self, whole: Size) -> Size {
        match self.high.as_deref() {
            Some(High { lists_members: true, set_bits, .. }) => {
                Size::exactly(self.low.count_zeros() as usize + set_bits)
            }
            high => whole.less(self.low.count_ones() as usize + high.map_or(0, |h| h.set_bits)),
        }
    }

    #[inline]
    fn into_mask(self) -> Mask {
        self
    }
}

impl High {
    fn new(lists_members: bool) -> High {
        High { lists_members, words: IntMap::new(), set_bits: 0, full_until: 1 }
    }

    fn flipped(high: Option<Arc<High>>, id: usize) -> Arc<High> {
        let mut high = high.unwrap_or_else(|| Arc::new(High::new(false)));
        Arc::make_mut(&mut high).flip(id);
        high
    }

    fn word(&self, number: usize) -> u64 {
        self.words.get(number).copied().unwrap_or(0)
    }

    fn is_set(&self, id: usize) -> bool {
        self.word(id / WORD) >> (id % WORD) & 1 == 1
    }

    fn flip(&mut self, id: usize) {
        if self.is_set(id) {
            self.set_bits -= 1;
            self.full_until = self.full_until.min(id / WORD);
        } else {
            self.set_bits += 1;
        }
        self.words = self.words.with(id / WORD, self.word(id / WORD) ^ 1 << (id % WORD));
        while self.word(self.full_until) == u64::MAX {
            self.full_until += 1;
        }
    }

    fn next_set(&self, mut from: usize) -> usize {
        while let Some((number, word)) = self.words.nearest(from / WORD, Direction::Up) {
            from = from.max(number * WORD);
            match word >> (from % WORD) {
                0 => from = (number + 1) * WORD,
                bits => return from + bits.trailing_zeros() as usize,
            }
        }
        usize::MAX
    }

    fn next_clear(&self, from: usize) -> usize {
        let mut from = from.max(self.full_until * WORD);
        loop {
            match !self.word(from / WORD) >> (from % WORD) {
                0 => from = (from / WORD + 1) * WORD,
                bits => return from + bits.trailing_zeros() as usize,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;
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
                prop_assert_eq!(mask.next_hole(from).min(IDS), next(false));
            }
        }
    }
}
