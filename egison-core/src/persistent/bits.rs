//! A persistent set of `usize` that only grows.

use alloc::sync::Arc;

use crate::persistent::int_map::{Direction, IntMap};
use crate::work;

pub const WORD: usize = u64::BITS as usize;

/// Every operation is O(log n).
#[derive(Clone)]
pub struct Bits {
    words: IntMap<u64>,
    /// A summary bitmap of the words that are full, so that a run of them is skipped in one step.
    full: Option<Arc<Bits>>,
}

impl Bits {
    pub const fn new() -> Bits {
        Bits { words: IntMap::new(), full: None }
    }

    pub fn word(&self, number: usize) -> u64 {
        work::count(1);
        self.words.get(number).copied().unwrap_or(0)
    }

    pub fn is_set(&self, bit: usize) -> bool {
        self.word(bit / WORD) >> (bit % WORD) & 1 == 1
    }

    pub fn set(&mut self, bit: usize) {
        let word = self.word(bit / WORD) | 1 << (bit % WORD);
        self.words = self.words.with(bit / WORD, [word]);
        if word == u64::MAX {
            Arc::make_mut(self.full.get_or_insert_with(|| Arc::new(Bits::new()))).set(bit / WORD);
        }
    }

    /// The first set bit at or after `from`; `usize::MAX` if there is none.
    pub fn next_set(&self, from: usize) -> usize {
        match self.word(from / WORD) >> (from % WORD) {
            0 => self
                .words
                .nearest(from / WORD + 1, Direction::Up)
                .map_or(usize::MAX, |(number, word)| {
                    number * WORD + word.trailing_zeros() as usize
                }),
            bits => from + bits.trailing_zeros() as usize,
        }
    }

    /// The first clear bit at or after `from`.
    pub fn next_clear(&self, from: usize) -> usize {
        let clear = !self.word(from / WORD) >> (from % WORD);
        if clear != 0 {
            return from + clear.trailing_zeros() as usize;
        }
        let next = from / WORD + 1;
        let number = self.full.as_ref().map_or(next, |full| full.next_clear(next));
        number * WORD + self.word(number).trailing_ones() as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_any_length_is_passed() {
        let mut bits = Bits::new();
        for bit in 1..3 * WORD * WORD {
            bits.set(bit);
            assert_eq!((bits.next_clear(0), bits.next_clear(1)), (0, bit + 1));
            assert_eq!((bits.next_set(0), bits.next_set(bit + 1)), (1, usize::MAX));
        }
        assert!(bits.full.is_some_and(|full| full.full.is_some()));
    }
}
