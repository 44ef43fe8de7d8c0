//! A hash table from a key's hash to the ids of the rows that may have that key.
//!
//! It holds no keys, so the caller must confirm each hit. The row ids are counting-sorted by bucket,
//! and so ascend within one. That takes six bytes a row.
//!
//! A large table is slow for its cache misses, so it is laid out to have few, and to let the processor
//! overlap them.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash, Hasher};
use core::ops::Range;

use foldhash::SharedSeed;
use foldhash::fast::{FoldHasher, RandomState};

use crate::thresholds::index::{
    BATCH, MAX_DIRECTORY_BYTES, MAX_PREFETCHED_ENTRIES, MAX_PREFETCHED_ROWS, MIN_UNCACHED_ROWS,
    PREFETCHED_PROBES, ROWS_PER_BUCKET,
};
use crate::work;

/// An entry has 32 bits.
pub const MAX_ROWS: usize = u32::MAX as usize;

pub type KeyHasher = FoldHasher<'static>;

/// A seed that input cannot be prepared for.
pub fn random_seed() -> u64 {
    RandomState::default().hash_one(0u8)
}

/// foldhash multiplies `seed` by the input xor a shared seed, so that one is random too: an input equal
/// to it would make the product zero.
#[inline]
pub fn hasher(seed: u64) -> KeyHasher {
    FoldHasher::with_seed(seed, SharedSeed::global_random())
}

/// The hash of what `write` feeds the hasher.
#[inline]
pub fn hash_by(seed: u64, write: impl FnOnce(&mut KeyHasher)) -> u64 {
    let mut hasher = hasher(seed);
    write(&mut hasher);
    hasher.finish()
}

#[inline]
pub fn hash_of<T: Hash + ?Sized>(seed: u64, value: &T) -> u64 {
    hash_by(seed, |hasher| value.hash(hasher))
}

/// How many entries are compared at once, without a branch.
const WINDOW: usize = 8;

pub struct HashIndex {
    /// A Bloom filter for each bucket, with three bits an entry. It rules out most absent keys.
    filters: Box<[u64]>,
    /// Where each bucket's entries begin, and where the last one's end.
    starts: Box<[u32]>,
    /// Each is a row id, above a *tag*: as many bits of its hash as there is room for. A window's
    /// worth of padding follows.
    entries: Box<[u32]>,
    tag_bits: u32,
}

/// The entries that are left to try for one hash.
#[derive(Clone, Copy, Default)]
pub struct Hits {
    tag: u32,
    /// A bit for each entry with the tag in the window that was read last, which ends at `unread`.
    found: u32,
    unread: usize,
    end: usize,
}

/// The part of a hash that a table uses. It is never zero, which stands for a row without a key.
/// Keys in even steps come out of a single multiplication in clusters, so there is a second.
#[inline]
pub fn shorten(hash: u64) -> u32 {
    (((hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32).max(1)
}

#[inline]
fn filter_bits(hash: u32) -> u64 {
    let bits = hash.wrapping_mul(0x9e37_79b1);
    1 << (bits >> 26) | 1 << ((bits >> 20) % 64) | 1 << ((bits >> 14) % 64)
}

#[inline]
fn bucket_of(hash: u32, buckets: usize) -> usize {
    ((u64::from(hash) * buckets as u64) >> 32) as usize
}

impl HashIndex {
    /// Indexes the row ids `0..rows`. `hash_rows` replaces each row id by the [`shorten`]ed hash of
    /// its key. `directory_bytes` is the memory that the caller already holds for these rows.
    pub fn new(rows: usize, directory_bytes: usize, hash_rows: &dyn Fn(&mut [u32])) -> Self {
        assert!(rows <= MAX_ROWS, "an index holds at most {MAX_ROWS} elements");
        work::count(rows);
        if directory_bytes > MAX_DIRECTORY_BYTES.saturating_mul(rows) {
            return HashIndex::sort(rows, rows, |row| {
                let mut hash = [row as u32];
                hash_rows(&mut hash);
                hash[0]
            });
        }
        let mut hashes = Vec::from_iter(0..rows as u32);
        hash_rows(&mut hashes);
        let hashed = hashes.iter().filter(|hash| **hash != 0).count();
        HashIndex::sort(rows, hashed, |row| hashes[row])
    }

    /// As `new`, where every row has a key.
    pub fn from_fn(rows: usize, directory_bytes: usize, hash_at: impl Fn(usize) -> u64) -> Self {
        HashIndex::new(rows, directory_bytes, &|rows| {
            rows.iter_mut().for_each(|row| *row = shorten(hash_at(*row as usize)));
        })
    }

    fn sort(rows: usize, most_hashed: usize, hash_at: impl Fn(usize) -> u32) -> Self {
        let hashed = || (0..rows).map(|row| (row, hash_at(row))).filter(|it| it.1 != 0);
        let buckets = most_hashed / ROWS_PER_BUCKET + 1;
        let (mut filters, mut starts) = (vec![0; buckets], vec![0u32; buckets + 1]);
        for (_, hash) in hashed() {
            starts[bucket_of(hash, buckets)] += 1;
            filters[bucket_of(hash, buckets)] |= filter_bits(hash);
        }
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let tag_bits = (rows as u32 | 1).leading_zeros();
        let mut entries = vec![0; end as usize + WINDOW];
        for (row, hash) in hashed().rev() {
            let start = &mut starts[bucket_of(hash, buckets)];
            *start = start.saturating_sub(1);
            entries[*start as usize] = (row as u32) << tag_bits | tag(hash, tag_bits);
        }
        HashIndex {
            filters: filters.into(),
            starts: starts.into(),
            entries: entries.into(),
            tag_bits,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_contain(&self, hash: u64) -> bool {
        let (hash, bucket) = (shorten(hash), bucket_of(shorten(hash), self.filters.len()));
        // A hit needs the bucket's start next, and the two cache misses can overlap.
        core::hint::black_box(self.starts[bucket]);
        filter_bits(hash) & !self.filters[bucket] == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hits(&self, hash: u64) -> Hits {
        if self.may_contain(hash) { self.unfiltered_hits(hash) } else { Hits::default() }
    }

    /// As `hits`, for a caller that has asked [`may_contain`](Self::may_contain).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unfiltered_hits(&self, hash: u64) -> Hits {
        let hash = shorten(hash);
        let bucket = bucket_of(hash, self.filters.len());
        let [unread, end] = [bucket, bucket + 1].map(|at| self.starts[at] as usize);
        Hits { tag: tag(hash, self.tag_bits), found: 0, unread, end }
    }

    /// The next row that may have the hash, at or after `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&self, hits: &mut Hits, from: usize) -> Option<usize> {
        loop {
            while hits.found != 0 {
                work::count(1);
                let row = (self.entries.get(hits.take())? >> self.tag_bits) as usize;
                if row >= from {
                    return Some(row);
                }
            }
            self.next_window(hits, from)?;
        }
    }

    /// Puts the row ids of the next hits within `span` in `rows`, while a window's worth fits, and returns
    /// how many those are.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn gather(&self, hits: &mut Hits, span: Range<usize>, rows: &mut [u32; BATCH]) -> usize {
        let mut count = 0;
        loop {
            while hits.found != 0 {
                work::count(1);
                let row = self.entries[hits.take()] >> self.tag_bits;
                rows[count % BATCH] = row;
                count += usize::from(span.contains(&(row as usize)));
                if row as usize >= span.end {
                    *hits = Hits::default();
                }
            }
            if count + WINDOW > BATCH || self.next_window(hits, span.start).is_none() {
                return count;
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_window(&self, hits: &mut Hits, from: usize) -> Option<()> {
        work::count(1);
        let is_passed = |entry: &u32| ((entry >> self.tag_bits) as usize) < from;
        if hits.end.checked_sub(hits.unread)? > WINDOW
            && is_passed(&self.entries[hits.unread + WINDOW])
        {
            hits.unread += self.entries[hits.unread..hits.end].partition_point(is_passed);
        }
        self.read_window(hits)
    }

    /// All the rows that may have the hash.
    pub fn rows(&self, hash: u64) -> impl Iterator<Item = usize> {
        let mut hits = self.hits(hash);
        core::iter::from_fn(move || self.next(&mut hits, 0))
    }

    /// Whether the table and its collection are unlikely to be in the cache.
    #[inline]
    pub fn is_large(&self) -> bool {
        self.entries.len() >= work::threshold(MIN_UNCACHED_ROWS)
    }

    /// Loads what probing for the hashes will, a step at a time for all of them, so that the cache
    /// misses overlap. `load_rows` gets the row ids of their first hits.
    pub fn prefetch(&self, hashes: [u64; PREFETCHED_PROBES], load_rows: &dyn Fn(&mut [u32])) {
        let mut all = hashes.map(|hash| {
            let (hash, bucket) = (shorten(hash), bucket_of(shorten(hash), self.filters.len()));
            let [unread, end] = [bucket, bucket + 1].map(|at| self.starts[at] as usize);
            let may_hit = filter_bits(hash) & !self.filters[bucket] == 0;
            let [unread, end] = core::hint::select_unpredictable(may_hit, [unread, end], [0, 0]);
            Hits { tag: tag(hash, self.tag_bits), found: 0, unread, end }
        });
        let touched =
            all.iter().fold(0, |sum, it| sum ^ self.entries[it.unread] ^ self.entries[it.end]);
        core::hint::black_box(touched);
        let (mut rows, mut count) = ([0; MAX_PREFETCHED_ROWS], 0);
        for hits in &mut all {
            hits.end = hits.end.min(hits.unread + MAX_PREFETCHED_ENTRIES);
            while count + WINDOW <= MAX_PREFETCHED_ROWS && self.read_window(hits).is_some() {
                while hits.found != 0 {
                    rows[count] = self.entries[hits.take()] >> self.tag_bits;
                    count += 1;
                }
            }
        }
        load_rows(&mut rows[..count]);
    }

    /// The entry of the next hit, or `usize::MAX` if there is none.
    #[inline]
    pub fn position(&self, mut hits: Hits) -> usize {
        while hits.found == 0 {
            if self.read_window(&mut hits).is_none() {
                return usize::MAX;
            }
        }
        hits.take()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_window(&self, hits: &mut Hits) -> Option<()> {
        let left = hits.end.checked_sub(hits.unread).filter(|left| *left > 0)?;
        let window: &[u32; WINDOW] = self.entries.get(hits.unread..)?.first_chunk()?;
        let has_tag = |at: usize| u32::from(tag(window[at], self.tag_bits) == hits.tag) << at;
        let in_bucket = !(u32::MAX << left.min(WINDOW));
        hits.found = (0..WINDOW).fold(0, |found, at| found | has_tag(at)) & in_bucket;
        hits.unread += WINDOW;
        Some(())
    }
}

impl Hits {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.found == 0 && self.unread >= self.end
    }

    /// The entry of the first hit in the window.
    #[inline]
    fn take(&mut self) -> usize {
        let entry = self.unread - WINDOW + self.found.trailing_zeros() as usize;
        self.found &= self.found - 1;
        entry
    }

    /// Restricts fresh hits to those from a [`HashIndex::position`] on.
    #[inline]
    pub fn resumed(self, position: usize) -> Hits {
        Hits { unread: self.unread.max(position), ..self }
    }
}

#[inline]
fn tag(hash: u32, bits: u32) -> u32 {
    hash & !(u32::MAX << bits)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn every_row_of_a_hash_is_found_in_order(
            hashes in prop::collection::vec(prop::option::of(0..20u64), 0..200),
            directory_bytes in 0..3000usize,
            (from, end) in (0..200usize, 0..200usize),
        ) {
            let index = HashIndex::new(hashes.len(), directory_bytes, &|rows| {
                rows.iter_mut().for_each(|row| *row = hashes[*row as usize].map_or(0, shorten));
            });
            for hash in 0..21 {
                let mut expected = Vec::from_iter((from..hashes.len()).filter(|row| hashes[*row] == Some(hash)));
                let (mut hits, mut batched) = (index.hits(hash), Vec::new());
                prop_assert_eq!(&Vec::from_iter(core::iter::from_fn(|| index.next(&mut hits, from))), &expected);
                hits = index.hits(hash);
                while !hits.is_empty() {
                    let mut rows = [0; BATCH];
                    let count = index.gather(&mut hits, from..end, &mut rows);
                    batched.extend(rows[..count].iter().map(|row| *row as usize));
                }
                expected.retain(|row| *row < end);
                prop_assert_eq!(batched, expected);
            }
        }
    }
}
