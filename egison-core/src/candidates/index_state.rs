//! The untyped core of a hash join: when to build a table, and how to probe it.
//!
//! Nothing here is generic, so it is compiled once and not for each choice point.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ops::Range;

use crate::candidates::keys::JoinKey;
use crate::candidates::probe::{Probe, Volatile};
use crate::signals::PartialKey;
use crate::tables::hash_index::{Batch, HashIndex, MAX_ROWS, random_seed, shorten};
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
    seed: u64,
    /// How many probes have been opened.
    probes: usize,
    by_level: Vec<Option<(HashIndex, LowWaterMarks)>>,
    /// The rows that are still to be tried without a table before another is paid for.
    unpaid: usize,
    /// By how many scanned rows probing has been slower than scanning.
    loss: usize,
    /// The current window of outer rows, as [`Key::outer_rows_left`] at its start, the probes in
    /// it so far, and whether it was prefetched.
    ///
    /// [`Key::outer_rows_left`]: crate::candidates::keys::Key::outer_rows_left
    window: (usize, usize, bool),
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
        self.serving.get() == Some(base)
    }

    #[inline]
    pub fn generation(&self) -> usize {
        self.generation.get()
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
        // Probes that are under way have hashed their keys, so the seed stays.
        let (seed, probes) =
            tables.take().map_or_else(|| (random_seed(), 0), |it| (it.seed, it.probes));
        let (rows, directory_bytes) = load();
        let fresh = Tables { base, rows, directory_bytes, seed, probes, ..Tables::default() };
        *tables = Some(Box::new(fresh));
        self.generation.update(|it| it.wrapping_add(1));
    }

    /// Starts a probe of the attached base collection, with its first batch.
    pub fn open(
        &self,
        span: Range<usize>,
        (number, last_level): (usize, usize),
        site: &Site<'_>,
    ) -> Probe {
        work::acted(Plan::Index);
        let tables = &mut *self.tables.borrow_mut();
        let tables = tables.as_mut().expect("a base collection is attached");
        let values = site.key.hash_values(tables.seed, 0);
        let (seed, hash) = (tables.seed, values.hash.get());
        tables.probes = tables.probes.wrapping_add(1);
        let mut probe = Probe {
            from: span.start,
            span,
            generation: self.generation(),
            key: PartialKey { site: number, probe: tables.probes, seed, level: 0, hash },
            last_level,
            is_prefetched: tables.prefetch(values.outer_rows_left.get(), site.key),
            volatile: values.is_volatile.get().then_some(Volatile { results: 0, known_hash: hash }),
            is_fresh: true,
            ..Probe::default()
        };
        self.fill(tables, &mut probe, site);
        probe
    }

    /// Gives the probe its next batch, or leaves it spent.
    pub fn refill(&self, probe: &mut Probe, site: &Site<'_>) {
        let tables = &mut *self.tables.borrow_mut();
        self.fill(tables.as_mut().expect("a base collection is attached"), probe, site);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(&self, tables: &mut Tables, probe: &mut Probe, site: &Site<'_>) {
        let (start, mut hits) = (probe.from, 0);
        match tables.next_batch(probe, site) {
            Some(batch) => {
                probe.from = batch.last().map_or(start, |row| row + 1);
                (probe.batch, hits) = (batch, batch.len());
                if probe.has_final_key() && probe.hits.is_some_and(|(_, it)| it.is_empty()) {
                    probe.from = probe.span.end;
                }
            }
            None => probe.from = probe.span.end,
        }
        let skipped = probe.from.saturating_sub(start);
        tables.loss = tables.loss.saturating_add(hits * HIT_COST).saturating_sub(skipped);
        if tables.loss / (2 * HIT_COST) > build_cost(tables.rows) {
            core::hint::cold_path();
            let backoff = core::mem::take(&mut tables.loss).saturating_mul(BACKOFF_FACTOR);
            self.scan_for(tables.base, work::threshold(backoff));
            self.serving.set(None);
        }
    }
}

impl Tables {
    #[inline]
    fn table(&self, level: usize) -> Option<&HashIndex> {
        Some(&self.by_level.get(level)?.as_ref()?.0)
    }

    /// The next rows that may have the probe's key. Only a final key gets more than one at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_batch(&mut self, probe: &mut Probe, site: &Site<'_>) -> Option<Batch> {
        let PartialKey { level, hash, seed, .. } = probe.key;
        loop {
            if probe.hits.is_none_or(|(read, _)| read < level) {
                self.look_up(probe, site);
            }
            let is_batched = probe.has_final_key() && !site.is_budgeted;
            let row = match &mut probe.hits {
                Some((read, hits)) if is_batched && *read == level => {
                    let table = self.table(level)?;
                    let batch = table.next_batch(hits, probe.from..probe.span.end)?;
                    if batch.len() > 1 && table.is_large() && !probe.is_prefetched {
                        batch.prefetch(|rows| site.key.hash_rows(seed, level, rows));
                    }
                    return Some(batch);
                }
                Some((read, hits)) => self.table(*read)?.next(hits, probe.from)?,
                None => probe.from,
            };
            work::count(1);
            if row >= probe.span.end {
                return None;
            }
            let has_key = || {
                let mut hashed = [row as u32];
                site.key.hash_rows(seed, level, &mut hashed);
                hashed == [shorten(hash)]
            };
            if !site.is_budgeted || has_key() {
                return Some(Batch::of(row));
            }
            probe.from = row + 1;
        }
    }

    /// Moves the probe to the table of its key's level, if that exists or is now paid for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up(&mut self, probe: &mut Probe, site: &Site<'_>) {
        let PartialKey { level, hash, .. } = probe.key;
        if self.table(level).is_none() {
            (probe.unindexed_tries, self.unpaid) =
                (probe.unindexed_tries + 1, self.unpaid.saturating_sub(1));
            let may_grow = level < probe.last_level
                && probe.unindexed_tries < work::threshold(MAX_UNINDEXED_TRIES);
            if may_grow || self.unpaid > 0 {
                return;
            }
            self.build(level, site.key);
        }
        let Some((table, marks)) = &mut self.by_level[level] else { return };
        probe.hits = Some((level, table.hits(hash)));
        if let Some(deleted) = site.deleted {
            probe.from = probe.from.max(marks.raise(table, hash, |row| deleted.contains(row)));
        }
    }

    #[cold]
    fn build(&mut self, level: usize, key: &dyn JoinKey) {
        let hash_rows = |rows: &mut [u32]| key.hash_rows(self.seed, level, rows);
        let table = HashIndex::new(self.rows, self.directory_bytes, &hash_rows);
        self.by_level.resize_with(self.by_level.len().max(level + 1), || None);
        self.by_level[level] = Some((table, LowWaterMarks::default()));
        (self.unpaid, self.loss) = (build_cost(self.rows), 0);
    }

    /// Whether the probe for this outer row has been prefetched. Where most outer rows probe, it
    /// prefetches a window of them at once, since one by one each would wait for its cache misses.
    #[inline]
    fn prefetch(&mut self, outer_rows_left: usize, key: &dyn JoinKey) -> bool {
        let (start, probes, is_prefetched) = self.window;
        let passed = start.wrapping_sub(outer_rows_left);
        if passed < PREFETCHED_PROBES {
            self.window.1 += usize::from(passed > 0);
            return is_prefetched;
        }
        let is_dense = passed < 2 * PREFETCHED_PROBES && probes >= MIN_PROBES_TO_PREFETCH;
        let table = self.table(0).filter(|table| is_dense && table.is_large());
        if let Some(table) = table {
            let hashes = core::array::from_fn(|ahead| key.hash_values(self.seed, ahead).hash.get());
            // Hashing is the one way to load an element of any type.
            table.prefetch(hashes, &|rows| key.hash_rows(self.seed, 0, rows));
        }
        self.window = (outer_rows_left, 1, table.is_some());
        self.window.2
    }
}
