//! The access path through a hash index, which is built once scanning has cost about as much.
//!
//! It only skips candidates whose [key](crate::candidates::keys) cannot be the wanted one. The
//! pattern tests the others as always, so hashes need not be unique, and no expression runs where it
//! would not have. Take the second `:` of `$x : #(x + 1) : _`, entered once per `x`:
//!
//! ```text
//! at first     each entry scans, and its cost is added up
//! once paid    an entry gives one candidate, for which the pattern computes x + 1 and reports its hash
//!              a table is built for the keys of level 1
//! from then    an entry gives one candidate, learns the hash, and goes on to the table's hits
//! ```
//!
//! This file is compiled for each choice point, so it only turns row ids into candidates and hashes.
//! All decisions are [`IndexState`]'s.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::marker::PhantomData;

use crate::candidates::index_state::{IndexState, Site};
use crate::candidates::keys::{JoinKey, Key};
use crate::candidates::probe::Probe;
use crate::candidates::{AccessPath, Drawn, Pace};
use crate::signals::{Passed, Signals};
use crate::tables::hash_index::{hasher, shorten};
use crate::thresholds::index::BATCH;
use crate::traits::rows::{Rows, RowsOf};

/// Probes the index `X` where that pays, and otherwise leaves the entry to the path `P`. `G` is the
/// generated key closure, `NUMBER` the choice point's number in its clause, and `COMPUTED` how many
/// computed values the key has. The cursor is `P`'s, paired with the candidates' rows.
#[derive(Clone, Copy)]
pub struct HashJoin<const NUMBER: usize, const COMPUTED: usize, P, G, X>(pub P, pub G, pub X);

/// A choice point's per-search cache. `E` is what the directory holds.
pub struct Index<E> {
    state: IndexState,
    directory: RefCell<Vec<E>>,
}

impl<E> Default for Index<E> {
    #[inline]
    fn default() -> Self {
        Index { state: IndexState::default(), directory: RefCell::new(Vec::new()) }
    }
}

/// These methods are generic only in the rows, so choice points on like collections share them.
impl<E> Index<E> {
    /// Whether an entry with these rows is to probe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accepts<R: Rows<Element = E>>(&self, rows: &R, key: &dyn JoinKey) -> bool {
        let Some((base, count)) = rows.base() else { return false };
        if !self.state.serves(base) {
            if !self.state.is_paid_for(base, count, key) {
                return false;
            }
            self.attach(rows);
        }
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<R: Rows<Element = E>>(
        &self,
        rows: &R,
        (key, values): (&dyn JoinKey, Key),
        (number, last_level): (usize, usize),
        probe: &mut Option<Probe>,
        is_budgeted: bool,
    ) -> bool {
        let span = rows.span(&self.directory.borrow());
        if !self.state.may_hit(&values, span.len(), key) {
            return false;
        }
        let probe = probe.insert(Probe::default());
        (probe.span, probe.key.site, probe.last_level) = (span, number, last_level);
        self.state.open(probe, values, &Site { key, deleted: rows.deleted(), is_budgeted });
        true
    }

    #[inline]
    fn is_worthwhile<R: Rows>(&self, rows: &R) -> bool {
        rows.base().is_some_and(|(_, count)| self.state.is_worthwhile(count))
    }

    #[cold]
    #[inline(never)]
    fn attach<R: Rows<Element = E>>(&self, rows: &R) {
        let Some((base, _)) = rows.base() else { return };
        self.state.attach(base, &|| {
            self.directory.take();
            let directory = rows.directory();
            let sizes = (rows.count(&directory), size_of_val(&directory[..]));
            self.directory.replace(directory);
            sizes
        });
    }

    /// The next candidate in the probe's batch, unless the probe needs a [`refill`](Self::refill).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop<R: RowsOf<C, Element = E>, C>(&self, rows: &R, probe: &mut Probe) -> Option<C> {
        while probe.generation == self.state.generation() {
            let row = probe.batch[probe.pending.next()? % BATCH] as usize;
            match rows.candidate(&self.directory.borrow(), &probe.span, row) {
                None => probe.from = probe.from.max(rows.next_present(row)),
                candidate => return candidate,
            }
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill<R: Rows<Element = E>>(
        &self,
        rows: &R,
        key: &dyn JoinKey,
        probe: &mut Probe,
        is_budgeted: bool,
    ) {
        if probe.generation == self.state.generation() {
            return self.state.refill(probe, &Site { key, deleted: rows.deleted(), is_budgeted });
        }
        // A loop has entered this choice point for another collection in the meantime.
        self.attach(rows);
        (probe.generation, probe.hits) = (self.state.generation(), None);
    }
}

/// A key closure with its arguments.
struct BoundKey<'a, K, R: Rows, G, C> {
    closure: &'a G,
    kept: &'a K,
    rows: &'a R,
    directory: &'a RefCell<Vec<R::Element>>,
    candidate: PhantomData<C>,
}

impl<K, R: RowsOf<C>, G, C> JoinKey for BoundKey<'_, K, R, G, C>
where
    G: Fn(&K, Option<C>, &Key) -> Passed<()>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hash_values(&self, seed: u64, ahead: usize) -> Key {
        let key = Key::new(hasher(seed), None, ahead);
        (self.closure)(self.kept, None, &key);
        key
    }

    fn hash_rows(&self, seed: u64, level: usize, rows: &mut [u32]) {
        // Seeding reads a global, which would lengthen a loop that is to overlap its cache misses.
        let (directory, hasher) = (self.directory.borrow(), hasher(seed));
        for row in rows {
            let key = Key::new(hasher.clone(), Some(level), 0);
            let sample = self.rows.sample(&directory, *row as usize);
            let has_key = sample.is_some() && (self.closure)(self.kept, sample, &key).0.is_some();
            *row = if has_key { shorten(key.hash.get()) } else { 0 };
        }
    }
}

impl<const NUMBER: usize, const COMPUTED: usize, K, I, R, P, G, E> AccessPath<K, (I, R)>
    for HashJoin<NUMBER, COMPUTED, P, G, Index<E>>
where
    P: AccessPath<K, I>,
    R: RowsOf<P::Item, Element = E>,
    G: Fn(&K, Option<P::Item>, &Key) -> Passed<()>,
{
    type Item = P::Item;
    type Probe = Probe;
    const MAY_PROBE: bool = R::EXIST;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(
        &self,
        kept: &K,
        (_, rows): &(I, R),
        probe: &mut Option<Probe>,
        is_budgeted: bool,
    ) -> bool {
        let HashJoin(_, closure, index @ Index { directory, .. }) = self;
        if !index.is_worthwhile(rows) {
            return true;
        }
        // A copy, since a reference into the cursor would keep a scan out of registers.
        let rows = &rows.clone();
        let key = BoundKey { closure, kept, rows, directory, candidate: PhantomData };
        if !index.accepts(rows, &key) {
            return true;
        }
        let values = key.hash_values(index.state.seed(), 0);
        index.open(rows, (&key, values), (NUMBER, COMPUTED), probe, is_budgeted)
    }

    #[inline]
    fn empty_probe() -> Option<Probe> {
        Some(Probe::default())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn probe(
        &self,
        kept: &K,
        (_, rows): &(I, R),
        probe: &mut Probe,
        signals: &Signals,
        is_budgeted: bool,
    ) -> Drawn<P::Item> {
        let HashJoin(_, closure, index @ Index { directory, .. }) = self;
        if const { COMPUTED > 0 } {
            probe.update_key(signals);
        }
        let item = loop {
            match index.pop(rows, probe) {
                Some(item) => break item,
                None if probe.is_spent() => return Drawn::End,
                None => {
                    let rows = &rows.clone();
                    let key = BoundKey { closure, kept, rows, directory, candidate: PhantomData };
                    index.refill(rows, &key, probe, is_budgeted);
                }
            }
        };
        if const { COMPUTED > 0 } {
            probe.publish_key(signals);
            if core::mem::take(&mut probe.is_fresh) {
                return Drawn::Sample(item);
            }
        }
        Drawn::Hit(item)
    }

    #[inline]
    fn is_spent(probe: &Probe) -> bool {
        probe.is_spent()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn charge(&self, (cursor, _): &mut (I, R), before: Option<usize>) {
        self.2.state.charge(P::take_steps(cursor, before));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn draw(&self, kept: &K, (cursor, _): &mut (I, R), pace: Pace) -> Drawn<P::Item> {
        self.0.draw(kept, cursor, pace)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find<Out>(
        &self,
        kept: &K,
        (cursor, _): &mut (I, R),
        accept: impl Fn(P::Item) -> Option<Out>,
    ) -> Option<Out> {
        self.0.find(kept, cursor, accept)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, Out, C>(
        &self,
        kept: &K,
        (cursor, _): &mut (I, R),
        accept: impl Fn(P::Item, &C) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool {
        self.0.each::<FOLDS, Out, C>(kept, cursor, accept, cx, then)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_most((cursor, _): &(I, R)) -> Option<usize> {
        P::at_most(cursor)
    }

    fn is_looking_up((cursor, _): &(I, R)) -> bool {
        P::is_looking_up(cursor)
    }

    fn pass(&self, kept: &K, (cursor, _): &mut (I, R), count: usize) -> Option<usize> {
        self.0.pass(kept, cursor, count)
    }
}
