//! The progress of one entry into a choice point through its index.

use core::ops::Range;

use crate::candidates::keys::JoinKey;
use crate::signals::{PartialKey, Signals};
use crate::tables::hash_index::{HashIndex, Hits};
use crate::thresholds::index::BATCH;

#[derive(Default)]
pub struct Probe {
    /// The row ids of the target.
    pub span: Range<usize>,
    /// Row ids of hits, in ascending order, so that the typed loop calls the index once for several.
    pub batch: [u32; BATCH],
    /// The positions in `batch` that are still to be given.
    pub pending: Range<usize>,
    /// The first row id after `batch` that may be a hit.
    pub from: usize,
    /// The generation of the index state to which `hits` refers.
    pub generation: usize,
    pub key: PartialKey,
    /// The level of the full key.
    pub last_level: usize,
    /// The level of the table being read, and the entries left to read in it.
    pub hits: Option<(usize, Hits)>,
    /// How many rows have been tried at the key's level without a table for it.
    pub unindexed_tries: usize,
    pub is_prefetched: bool,
    pub volatile: Option<Volatile>,
    /// Whether `key` is of level 0 and no row has been given with it yet.
    pub is_fresh: bool,
}

/// What a probe needs to go back to level 0, where computed values hold only until the next result.
pub struct Volatile {
    /// The search's count of results when the last candidate was given.
    pub results: usize,
    pub known_hash: u64,
}

impl Probe {
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.pending.is_empty() && self.from >= self.span.end
    }

    /// Whether the key can no longer change, so that hits may be listed in advance.
    #[inline]
    pub fn has_final_key(&self) -> bool {
        self.key.level == self.last_level && self.volatile.is_none()
    }

    /// Fills the batch with the next hits of a final key, which are in `table`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn gather(&mut self, table: &HashIndex, key: &dyn JoinKey) {
        let Some((level, hits)) = &mut self.hits else { return };
        let count = table.gather(hits, self.from..self.span.end, &mut self.batch);
        if hits.is_empty() {
            self.from = self.span.end;
        } else if let Some(last) = self.batch[..count].last() {
            self.from = *last as usize + 1;
        }
        self.pending = 0..count;
        if table.is_large() && !self.is_prefetched && count > 1 {
            // Loading the rows together lets their cache misses overlap.
            let mut rows = self.batch;
            key.hash_rows(self.key.seed, *level, &mut rows[..count]);
        }
    }

    /// Asks the pattern to add the values that it computes for the coming candidate.
    #[inline]
    pub fn publish_key(&mut self, signals: &Signals) {
        if self.key.level < self.last_level {
            signals.partial_key.set(Some(self.key));
        }
        if let Some(volatile) = &mut self.volatile {
            volatile.results = signals.results();
        }
    }

    /// Takes over the values that the pattern has added, or drops them all if they have expired.
    #[inline]
    pub fn update_key(&mut self, signals: &Signals) {
        let PartialKey { site, probe, seed, level, .. } = self.key;
        if let Some(Volatile { results, known_hash }) = self.volatile
            && results != signals.results()
        {
            (self.key.level, self.key.hash) = (0, known_hash);
            (self.unindexed_tries, self.is_fresh) = (0, true);
            self.hits.take_if(|(level, _)| *level > 0);
        } else if let Some(key) = signals.partial_key.get()
            // Another clause has the same numbers, but another seed.
            && (key.site, key.probe, key.seed) == (site, probe, seed)
            && key.level > level
        {
            (self.key.level, self.key.hash, self.unindexed_tries) = (key.level, key.hash, 0);
        }
    }
}
