//! The join key of a choice point.
//!
//! A key has a part for each value that the element is compared with. A *known* value is at hand
//! before the first candidate. A *computed* one is an expression, which may run only where plain
//! matching would reach it, so the pattern evaluates it and reports its hash. The key of *level* n
//! has all the known parts and the first n computed ones.

use core::cell::Cell;
use core::hash::Hasher;

use crate::tables::hash_index::KeyHasher;

/// Hashes the two sides of a join. This is all that the index's core knows of a choice point's types.
pub trait JoinKey {
    /// The key of the known values, as they will be `ahead` outer rows from now.
    fn hash_values(&self, seed: u64, ahead: usize) -> Key;

    /// Replaces each row id by the shortened hash of the row's key, or by zero if it cannot match.
    fn hash_rows(&self, seed: u64, level: usize, rows: &mut [u32]);
}

/// The accumulator of a generated key closure. Given a candidate, that closure adds its parts;
/// given none, it adds the known values.
pub struct Key {
    /// Seeded, and fed nothing. Each part hashes with a copy.
    hasher: KeyHasher,
    /// The level of a row's key, or `None` for the key of the values.
    level: Option<usize>,
    /// How many outer rows past the current one the values are to come from.
    pub ahead: usize,
    pub hash: Cell<u64>,
    /// Whether any part hashes, of whatever level.
    pub is_usable: Cell<bool>,
    /// Whether the computed values hold only until the next result.
    pub is_volatile: Cell<bool>,
    /// If the values come from an outer choice's element: how many rows are left from that one on.
    pub outer_rows_left: Cell<usize>,
}

/// The hash of one part. Parts are summed, so they may be added in any order.
#[inline]
pub fn part_hash(mut hasher: KeyHasher, number: u8, write: impl FnOnce(&mut KeyHasher)) -> u64 {
    hasher.write_u8(number);
    write(&mut hasher);
    hasher.finish()
}

impl Key {
    #[inline]
    pub fn new(hasher: KeyHasher, level: Option<usize>, ahead: usize) -> Key {
        Key {
            hasher,
            level,
            ahead,
            hash: Cell::new(0),
            is_usable: Cell::new(false),
            is_volatile: Cell::new(false),
            outer_rows_left: Cell::new(0),
        }
    }

    #[inline]
    pub fn declare_part(&self, hashes: bool) {
        self.is_usable.set(self.is_usable.get() | hashes);
    }

    /// `level` is the first whose key has this part, or `None` for a value.
    #[inline]
    pub fn add(&self, number: u8, level: Option<usize>, write: impl FnOnce(&mut KeyHasher)) {
        if level.is_some() == self.level.is_some() && level <= self.level {
            self.hash.set(self.hash.get().wrapping_add(part_hash(
                self.hasher.clone(),
                number,
                write,
            )));
        }
    }
}
