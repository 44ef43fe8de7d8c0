//! The places `0..n` of a collection, by a hash of what stands there.
//!
//! It holds no keys, so whoever asks must confirm each hit. The places are counting-sorted by
//! bucket, and so ascend within one. That takes six bytes a place.
//!
//! A large index is slow for its cache misses, so it is laid out to have few, and to let the processor
//! overlap them.
//!
//! What is generic here is compiled anew for each choice point, so it is kept to plain loops.

use alloc::boxed::Box;
use alloc::vec;
use core::hash::{BuildHasher, Hash, Hasher};

use foldhash::SharedSeed;
use foldhash::fast::{FoldHasher, RandomState};

use crate::work;

/// An entry has 32 bits.
pub const MOST_PLACES: usize = u32::MAX as usize;

const PLACES_PER_BUCKET: usize = 6;

/// What a collection may keep per element beside its index, if hashes are to be kept while that is
/// built. Together they then stay within 24 bytes.
const MOST_BYTES_BESIDE: usize = 8;

pub type KeyHasher = FoldHasher<'static>;

/// A seed that input cannot be prepared for.
pub fn random_seed() -> u64 {
    RandomState::default().hash_one(0u8)
}

/// The hash of what `write` feeds the hasher. foldhash multiplies `seed` by the input xor a shared
/// seed, so that one is random too: an input equal to it would make the product zero.
#[inline]
pub fn hash_by(seed: u64, write: impl FnOnce(&mut KeyHasher)) -> u64 {
    let mut hasher = FoldHasher::with_seed(seed, SharedSeed::global_random());
    write(&mut hasher);
    hasher.finish()
}

#[inline]
pub fn hash_of<T: Hash + ?Sized>(seed: u64, value: &T) -> u64 {
    hash_by(seed, |hasher| value.hash(hasher))
}

/// How many entries are compared at once, without a branch.
const WINDOW: usize = 8;

/// With fewer entries, the collection is probably in the cache.
const FEWEST_UNCACHED: usize = 1 << 16;

/// For how many coming look-ups a large index is read at once.
pub const BATCH: usize = 32;

/// The most entries that are read ahead for one hash, and the most hits for all.
const FETCHED_EACH: usize = 4 * WINDOW;
const MOST_FETCHED: usize = 512;

pub struct HashIndex {
    /// For each bucket, three bits an entry, so that most absent keys are ruled out here.
    marks: Box<[u64]>,
    /// Where each bucket's entries begin, and where the last one's end.
    starts: Box<[u32]>,
    /// Each is a place, above as many bits of its hash as there is room for. A window's worth of
    /// padding follows.
    entries: Box<[u32]>,
    tag_bits: u32,
}

/// The entries that are left to try for one hash.
#[derive(Clone, Copy, Default)]
pub struct Hits {
    tag: u32,
    /// Those with the tag in the window that was read last, which ends at `unread`.
    found: u32,
    unread: usize,
    end: usize,
}

/// Never zero, which stands for no hash. Keys in even steps come out of a single multiplication
/// in clusters, so there is a second.
#[inline]
fn shorten(hash: u64) -> u32 {
    (((hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32).max(1)
}

#[inline]
fn mark(hash: u32) -> u64 {
    let bits = hash.wrapping_mul(0x9e37_79b1);
    1 << (bits >> 26) | 1 << ((bits >> 20) % 64) | 1 << ((bits >> 14) % 64)
}

#[inline]
fn bucket_of(hash: u32, buckets: usize) -> usize {
    ((u64::from(hash) * buckets as u64) >> 32) as usize
}

impl HashIndex {
    /// Leaves out the places that have no hash. `beside` is what else is kept for the places.
    #[inline]
    pub fn new<E>(places: usize, beside: &[E], hash_at: impl Fn(usize) -> Option<u64>) -> Self {
        assert!(places <= MOST_PLACES, "an index holds at most {MOST_PLACES} elements");
        let short_hash_at = |place: usize| {
            work::count(1);
            hash_at(place).map_or(0, shorten)
        };
        if size_of_val(beside) > MOST_BYTES_BESIDE.saturating_mul(places) {
            return HashIndex::hashing_twice(places, &short_hash_at);
        }
        let mut hashes = vec![0; places];
        for (place, hash) in hashes.iter_mut().enumerate() {
            *hash = short_hash_at(place);
        }
        HashIndex::of_hashes(&hashes)
    }

    /// This and the next are not generic, so that `sort` is compiled in this crate.
    fn hashing_twice(places: usize, hash_at: &dyn Fn(usize) -> u32) -> Self {
        HashIndex::sort(places, places, hash_at)
    }

    fn of_hashes(hashes: &[u32]) -> Self {
        let hashed = hashes.iter().filter(|hash| **hash != 0).count();
        HashIndex::sort(hashes.len(), hashed, |place| hashes[place])
    }

    fn sort(places: usize, most_hashed: usize, hash_at: impl Fn(usize) -> u32) -> Self {
        let hashed = || (0..places).map(|place| (place, hash_at(place))).filter(|it| it.1 != 0);
        let buckets = most_hashed / PLACES_PER_BUCKET + 1;
        let (mut marks, mut starts) = (vec![0; buckets], vec![0u32; buckets + 1]);
        for (_, hash) in hashed() {
            starts[bucket_of(hash, buckets)] += 1;
            marks[bucket_of(hash, buckets)] |= mark(hash);
        }
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let tag_bits = (places as u32 | 1).leading_zeros();
        let mut entries = vec![0; end as usize + WINDOW];
        for (place, hash) in hashed().rev() {
            let start = &mut starts[bucket_of(hash, buckets)];
            *start = start.saturating_sub(1);
            entries[*start as usize] = (place as u32) << tag_bits | tag(hash, tag_bits);
        }
        HashIndex { marks: marks.into(), starts: starts.into(), entries: entries.into(), tag_bits }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hits(&self, hash: u64) -> Hits {
        let hash = shorten(hash);
        let bucket = bucket_of(hash, self.marks.len());
        if mark(hash) & !self.marks[bucket] != 0 {
            return Hits::default();
        }
        let [unread, end] = [bucket, bucket + 1].map(|at| self.starts[at] as usize);
        Hits { tag: tag(hash, self.tag_bits), found: 0, unread, end }
    }

    /// The next place that may have the hash, at or after `from`. `fetch` is told of places that
    /// will soon be given, so that their cache misses can overlap.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(
        &self,
        hits: &mut Hits,
        from: usize,
        fetch: Option<impl Fn(usize)>,
    ) -> Option<usize> {
        loop {
            if let Some(found) = self.next_in_window(hits, from) {
                return Some(found);
            }
            self.next_window(hits, from)?;
            if let Some(fetch) = &fetch
                && hits.found & hits.found.wrapping_sub(1) != 0
                && self.is_large()
            {
                let mut ahead = *hits;
                while ahead.found != 0 {
                    fetch(self.place(ahead.take())?);
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(&self, entry: usize) -> Option<usize> {
        Some((self.entries.get(entry)? >> self.tag_bits) as usize)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_in_window(&self, hits: &mut Hits, from: usize) -> Option<usize> {
        while hits.found != 0 {
            work::count(1);
            let found = self.place(hits.take())?;
            if found >= from {
                return Some(found);
            }
        }
        None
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

    /// All the places that may have the hash.
    pub fn places(&self, hash: u64) -> impl Iterator<Item = usize> {
        let mut hits = self.hits(hash);
        core::iter::from_fn(move || self.next(&mut hits, 0, None::<fn(usize)>))
    }

    #[inline]
    pub fn is_large(&self) -> bool {
        self.entries.len() >= work::threshold(FEWEST_UNCACHED)
    }

    /// Reads what looking the hashes up will, a step at a time for all of them, and gives `fetch` the
    /// places of their first hits.
    pub fn fetch(&self, hashes: [u64; BATCH], fetch: &dyn Fn(&[u32])) {
        let mut all = hashes.map(|hash| {
            let (hash, bucket) = (shorten(hash), bucket_of(shorten(hash), self.marks.len()));
            let [unread, end] = [bucket, bucket + 1].map(|at| self.starts[at] as usize);
            let is_marked = mark(hash) & !self.marks[bucket] == 0;
            let [unread, end] = core::hint::select_unpredictable(is_marked, [unread, end], [0, 0]);
            Hits { tag: tag(hash, self.tag_bits), found: 0, unread, end }
        });
        let touched =
            all.iter().fold(0, |sum, it| sum ^ self.entries[it.unread] ^ self.entries[it.end]);
        core::hint::black_box(touched);
        let (mut places, mut count) = ([0; MOST_FETCHED], 0);
        for hits in &mut all {
            hits.end = hits.end.min(hits.unread + FETCHED_EACH);
            while count + WINDOW <= MOST_FETCHED && self.read_window(hits).is_some() {
                while hits.found != 0 {
                    places[count] = self.entries[hits.take()] >> self.tag_bits;
                    count += 1;
                }
            }
        }
        fetch(&places[..count]);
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

    /// Of hits that are untried, those from a [`HashIndex::position`] on.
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
    use alloc::vec::Vec;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn every_place_of_a_hash_is_found_in_order(
            hashes in prop::collection::vec(prop::option::of(0..20u64), 0..200),
            beside in prop::collection::vec(Just(0u128), 0..200),
            from in 0..200usize,
        ) {
            let index = HashIndex::new(hashes.len(), &beside, |place| hashes[place]);
            for hash in 0..21 {
                let mut hits = index.hits(hash);
                let found = Vec::from_iter(core::iter::from_fn(|| index.next(&mut hits, from, Some(drop))));
                let expected = (from..hashes.len()).filter(|place| hashes[*place] == Some(hash));
                prop_assert_eq!(found, Vec::from_iter(expected));
            }
        }
    }
}
