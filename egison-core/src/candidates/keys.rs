//! The key by which an index knows a candidate.
//!
//! A key has a part for each value that the element is compared with. A *known* value is at hand
//! before the first candidate. A *computed* one is an expression, which only the pattern may
//! evaluate, and does so where plain matching would. The key of *level* n has all the known parts
//! and the first n computed ones.

use core::cell::Cell;
use core::hash::Hasher;

use crate::tables::hash_index::{KeyHasher, hash_by};

/// Sums up a key for a generated closure. Given a candidate, that adds its parts; given none, it
/// adds the known values.
pub struct Key {
    seed: u64,
    /// The level of a candidate's key, or `None` for the values'.
    level: Option<usize>,
    hash: Cell<u64>,
    /// Whether any part hashes, of whatever level.
    is_usable: Cell<bool>,
    /// Whether the computed values hold only until the next result.
    pub is_volatile: Cell<bool>,
    /// If the values come from an earlier choice's element: how far past it to take them, and how
    /// many elements are left from it on.
    ahead: usize,
    remaining: Cell<usize>,
}

/// Parts are summed, so their order is of no account.
#[inline]
pub fn part_hash(seed: u64, number: u8, write: impl FnOnce(&mut KeyHasher)) -> u64 {
    hash_by(seed, |hasher| {
        hasher.write_u8(number);
        write(hasher);
    })
}

impl Key {
    #[inline]
    pub fn new(seed: u64, level: Option<usize>) -> Key {
        Key {
            seed,
            level,
            hash: Cell::new(0),
            is_usable: Cell::new(false),
            is_volatile: Cell::new(false),
            ahead: 0,
            remaining: Cell::new(0),
        }
    }

    /// The key of the values that the choice point will be entered with so many elements later.
    #[inline]
    pub fn upcoming(seed: u64, ahead: usize) -> Key {
        Key { ahead, ..Key::new(seed, None) }
    }

    #[inline]
    pub fn ahead_of(&self, remaining: usize) -> Option<usize> {
        self.remaining.set(remaining);
        (self.ahead > 0).then_some(self.ahead)
    }

    #[inline]
    pub fn remaining(&self) -> usize {
        self.remaining.get()
    }

    #[inline]
    pub fn hash(&self) -> Option<u64> {
        self.is_usable.get().then(|| self.hash.get())
    }

    #[inline]
    pub fn has_part(&self, hashes: bool) {
        self.is_usable.update(|is_usable| is_usable | hashes);
    }

    /// `level` is the first whose key has this part, or `None` for a value.
    #[inline]
    pub fn add(&self, number: u8, level: Option<usize>, write: impl FnOnce(&mut KeyHasher)) {
        if level.is_some() == self.level.is_some() && level <= self.level {
            self.hash.update(|hash| hash.wrapping_add(part_hash(self.seed, number, write)));
        }
    }
}
