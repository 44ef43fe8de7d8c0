//! The untyped core of a hash join: when to build a table, and how to probe it.
//!
//! Nothing here is generic, so it is compiled once and not for each choice point. An optimised build
//! inlines only the test that ends most probes.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use crate::candidates::keys::{JoinKey, Key};
use crate::candidates::probe::{Probe, Volatile};
use crate::signals::PartialKey;
use crate::tables::hash_index::{HashIndex, MAX_ROWS, random_seed, shorten};
use crate::tables::low_water::LowWaterMarks;
use crate::thresholds::index::{
    BACKOFF_FACTOR, HIT_COST, MAX_UNINDEXED_TRIES, MIN_PROBES_TO_PREFETCH, MIN_ROWS, MIN_SCANNED,
    PREFETCHED_PROBES, SCANS_PER_BUILD,
};
use crate::traits::rows::{Deleted, Identity};
use crate::work::{self, Plan};

/// A choice point's index, and the account of scanned candidates that pays for it.
#[derive(Default)]
pub struct IndexState {
    /// Beyond a small search's, they count for the base collection in `goal`.
    scanned: Cell<usize>,
    /// The base collection being scanned, and the count at which its index is paid for.
    goal: Cell<Option<(Identity, usize)>>,
    /// The base collection whose entries probe.
    serving: Cell<Option<Identity>>,
    /// Goes up whenever `tables` is replaced, which probes that are under way must notice.
    generation: Cell<usize>,
    seed: Cell<u64>,
    tables: RefCell<Option<Box<Tables>>>,
}

/// What one call may read of the choice point.
pub struct Site<'a> {
    pub key: &'a dyn JoinKey,
    pub deleted: Option<&'a dyn Deleted>,
    /// A budget counts hits, so they are then confirmed: the random seed must not affect the count.
    pub is_budgeted: bool,
}

/// The tables on one base collection.
#[derive(Default)]
struct Tables {
    base: Identity,
    rows: usize,
    directory_bytes: usize,
    /// How many probes have been opened.
    probes: usize,
    by_level: Vec<Option<(HashIndex, LowWaterMarks)>>,
    /// The rows that are still to be tried without a table before another is paid for.
    unpaid: usize,
    /// By how many scanned rows probing has been slower than scanning.
    loss: usize,
    window: OuterWindow,
}

/// A run of [`PREFETCHED_PROBES`] outer rows, among which is that of the last probe.
#[derive(Default)]
struct OuterWindow {
    /// [`Key::outer_rows_left`] at its first row.
    start: usize,
    probes: usize,
    is_prefetched: bool,
}

fn build_cost(rows: usize) -> usize {
    work::threshold(rows.saturating_mul(SCANS_PER_BUILD))
}

impl IndexState {
    #[inline]
    pub fn charge(&self, candidates: usize) {
        self.scanned.set(self.scanned.get().saturating_add(candidates));
    }

    /// Whether the search and the collection are large enough to consider an index.
    #[inline]
    pub fn is_worthwhile(&self, rows: usize) -> bool {
        self.scanned.get() >= work::threshold(MIN_SCANNED) && rows >= work::threshold(MIN_ROWS)
    }

    #[inline]
    pub fn serves(&self, base: Identity) -> bool {
        // Word by word: a vector load of an identity that was just stored would stall.
        self.serving.get().is_some_and(|it| it[0] == base[0] && it[1] == base[1])
    }

    #[inline]
    pub fn generation(&self) -> usize {
        self.generation.get()
    }

    #[inline]
    pub fn seed(&self) -> u64 {
        self.seed.get()
    }

    /// Whether scanning `base` has cost as much as indexing it. The cost includes rebuilding the
    /// present tables, which a probe that is under way may need again.
    pub fn is_paid_for(&self, base: Identity, rows: usize, key: &dyn JoinKey) -> bool {
        let Some((_, goal)) = self.goal.get().filter(|(scanned, _)| *scanned == base) else {
            let replaced = self.tables.borrow().as_ref().map_or(0, |it| it.rows);
            let is_possible = rows <= MAX_ROWS && key.hash_values(0, 0).is_usable.get();
            let cost = build_cost(rows.saturating_add(replaced));
            self.scan_for(base, if is_possible { cost } else { usize::MAX });
            return false;
        };
        self.scanned.get() >= goal && goal < usize::MAX
    }

    fn scan_for(&self, base: Identity, candidates: usize) {
        self.scanned.set(work::threshold(MIN_SCANNED));
        self.goal.set(Some((base, self.scanned.get().saturating_add(candidates))));
    }

    /// Makes the index serve `base`. If the tables are for another, it drops them and calls `load`
    /// for the row count and the size of the directory.
    pub fn attach(&self, base: Identity, load: &dyn Fn() -> (usize, usize)) {
        let tables = &mut *self.tables.borrow_mut();
        self.serving.set(Some(base));
        self.goal.set(None);
        if tables.as_ref().is_some_and(|it| it.base == base) {
            return;
        }
        // Probes that are under way have hashed their keys, so the first seed stays.
        if tables.is_none() {
            self.seed.set(random_seed());
        }
        let probes = tables.take().map_or(0, |it| it.probes);
        let (rows, directory_bytes) = load();
        let fresh = Tables { base, rows, directory_bytes, probes, ..Tables::default() };
        *tables = Some(Box::new(fresh));
        self.generation.update(|it| it.wrapping_add(1));
    }

    /// Whether the known `values` may have a hit among `span` rows. Most probes of a selective join
    /// end here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_hit(&self, values: &Key, span: usize, key: &dyn JoinKey) -> bool {
        work::acted(Plan::Index);
        let Some(tables) = &mut *self.tables.borrow_mut() else { return true };
        tables.prefetch(values.outer_rows_left.get(), self.seed(), key);
        let may_hit = tables.table(0).is_none_or(|table| table.may_contain(values.hash.get()));
        if !may_hit {
            tables.loss = tables.loss.saturating_sub(span);
        }
        may_hit
    }

    /// Starts a probe for known `values` that [may hit](Self::may_hit), with its first batch. The
    /// caller has set the probe's span, site and last level.
    pub fn open(&self, probe: &mut Probe, values: Key, site: &Site<'_>) {
        let Some(tables) = &mut *self.tables.borrow_mut() else { return };
        let (seed, hash) = (self.seed(), values.hash.get());
        (probe.key.seed, probe.key.hash) = (seed, hash);
        (probe.from, probe.generation) = (probe.span.start, self.generation());
        probe.is_prefetched = tables.window.is_prefetched;
        // The commonest probe skips the general case's tests, since its key is known to be final.
        if probe.last_level == 0
            && site.deleted.is_none()
            && !site.is_budgeted
            && let Some(table) = tables.table(0)
        {
            probe.hits = Some((0, table.unfiltered_hits(hash)));
            probe.gather(table, site.key);
            return self.settle(tables, probe, probe.span.start);
        }
        tables.probes = tables.probes.wrapping_add(1);
        (probe.key.probe, probe.is_fresh) = (tables.probes, true);
        if values.is_volatile.get() {
            probe.volatile = Some(Volatile { results: 0, known_hash: hash });
        }
        self.fill(tables, probe, site);
    }

    /// Gives the probe its next batch, which may be empty.
    pub fn refill(&self, probe: &mut Probe, site: &Site<'_>) {
        let tables = &mut *self.tables.borrow_mut();
        self.fill(tables.as_mut().expect("a base collection is attached"), probe, site);
    }

    #[inline(never)]
    fn fill(&self, tables: &mut Tables, probe: &mut Probe, site: &Site<'_>) {
        let start = probe.from;
        if probe.hits.is_none_or(|(level, _)| level < probe.key.level) {
            tables.look_up(probe, site);
        }
        tables.list_hits(probe, site);
        self.settle(tables, probe, start);
    }

    /// Weighs a new batch against scanning from `start` to its end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(&self, tables: &mut Tables, probe: &Probe, start: usize) {
        let (cost, saved) = (probe.pending.end * HIT_COST, probe.from.saturating_sub(start));
        tables.loss = tables.loss.saturating_add(cost).saturating_sub(saved);
        if tables.loss / (2 * HIT_COST) > build_cost(tables.rows) {
            self.back_off(tables);
        }
    }

    #[cold]
    fn back_off(&self, tables: &mut Tables) {
        let backoff = core::mem::take(&mut tables.loss).saturating_mul(BACKOFF_FACTOR);
        self.scan_for(tables.base, work::threshold(backoff));
        self.serving.set(None);
    }
}

impl Tables {
    #[inline]
    fn table(&self, level: usize) -> Option<&HashIndex> {
        Some(&self.by_level.get(level)?.as_ref()?.0)
    }

    /// Fills the probe's batch. Only a final key gets several rows at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_hits(&self, probe: &mut Probe, site: &Site<'_>) {
        let PartialKey { level, seed, hash, .. } = probe.key;
        let is_batched = probe.has_final_key() && !site.is_budgeted;
        let row = match &mut probe.hits {
            None => Some(probe.from),
            Some((_, hits)) if hits.is_empty() => None,
            Some((read, hits)) => {
                let table = self.table(*read).expect("the hits are of this generation");
                if is_batched && *read == level {
                    return probe.gather(table, site.key);
                }
                table.next(hits, probe.from)
            }
        };
        let Some(row) = row.filter(|row| *row < probe.span.end) else {
            (probe.from, probe.pending) = (probe.span.end, 0..0);
            return;
        };
        work::count(1);
        (probe.batch[0], probe.from, probe.pending) = (row as u32, row + 1, 0..1);
        if site.is_budgeted {
            let mut hashes = [row as u32];
            site.key.hash_rows(seed, level, &mut hashes);
            probe.pending.end = usize::from(hashes == [shorten(hash)]);
        }
    }

    /// Moves the probe to the table of its key's level, if that exists or is now paid for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up(&mut self, probe: &mut Probe, site: &Site<'_>) {
        let PartialKey { level, hash, seed, .. } = probe.key;
        if self.table(level).is_none() {
            (probe.unindexed_tries, self.unpaid) =
                (probe.unindexed_tries + 1, self.unpaid.saturating_sub(1));
            let may_grow = level < probe.last_level
                && probe.unindexed_tries < work::threshold(MAX_UNINDEXED_TRIES);
            if may_grow || self.unpaid > 0 {
                return;
            }
            self.build(level, seed, site.key);
        }
        let Some((table, marks)) = &mut self.by_level[level] else { return };
        probe.hits = Some((level, table.hits(hash)));
        if let Some(deleted) = site.deleted {
            probe.from = probe.from.max(marks.raise(table, hash, |row| deleted.contains(row)));
        }
    }

    #[cold]
    fn build(&mut self, level: usize, seed: u64, key: &dyn JoinKey) {
        let hash_rows = |rows: &mut [u32]| key.hash_rows(seed, level, rows);
        let table = HashIndex::new(self.rows, self.directory_bytes, &hash_rows);
        self.by_level.resize_with(self.by_level.len().max(level + 1), || None);
        self.by_level[level] = Some((table, LowWaterMarks::default()));
        (self.unpaid, self.loss) = (build_cost(self.rows), 0);
    }

    /// Where most outer rows probe, prefetches for a window of them at once. One by one, each probe
    /// would wait for its own cache misses.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn prefetch(&mut self, outer_rows_left: usize, seed: u64, key: &dyn JoinKey) {
        let passed = self.window.start.wrapping_sub(outer_rows_left);
        if passed < PREFETCHED_PROBES {
            self.window.probes += usize::from(passed > 0);
            return;
        }
        let is_dense =
            self.window.probes >= MIN_PROBES_TO_PREFETCH && passed < 2 * PREFETCHED_PROBES;
        let is_prefetched = is_dense && self.prefetch_window(seed, key);
        self.window = OuterWindow { start: outer_rows_left, probes: 1, is_prefetched };
    }

    #[cold]
    fn prefetch_window(&self, seed: u64, key: &dyn JoinKey) -> bool {
        let Some(table) = self.table(0).filter(|table| table.is_large()) else { return false };
        let hashes = core::array::from_fn(|ahead| key.hash_values(seed, ahead).hash.get());
        // Hashing is the one way to load an element of any type.
        table.prefetch(hashes, &|rows| key.hash_rows(seed, 0, rows));
        true
    }
}
