//! What an [index](crate::candidates::index) keeps of one whole, and of one entry into it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::candidates::keys::Key;
use crate::signals::{Question, Signals};
use crate::tables::floors::Floors;
use crate::tables::hash_index::{BATCH, HashIndex, Hits, random_seed};
use crate::traits::places::{Gives, Identity, Places};
use crate::work;

/// Building a table costs about so many scans.
const SCANS_PER_TABLE: usize = 8;

/// How many candidates an entry tries, in the hope of a longer key, before it has a table built.
const PATIENCE: usize = 4;

/// Stepping is some times slower than scanning. So where it passes fewer places a candidate than
/// this, the choice point scans again for a while.
pub const LEAST_STRIDE: usize = 4;

pub fn price(places: usize) -> usize {
    work::threshold(places.saturating_mul(SCANS_PER_TABLE))
}

/// What is kept of one whole.
pub struct Notes<E, const LEVELS: usize> {
    pub identity: Identity,
    /// `identity`, or [`NOBODY`] while the choice point scans again.
    pub serving: Identity,
    pub places: usize,
    pub seed: u64,
    /// Goes up with each entry, and each time the notes are made anew.
    pub clock: usize,
    pub made_at: usize,
    pub directory: Vec<E>,
    tables: [Option<HashIndex>; LEVELS],
    floors: Floors,
    /// Candidates drawn for want of a table.
    credit: usize,
    /// How far stepping has fallen behind its least stride, and how far it may.
    pub debt: usize,
    pub most_debt: usize,
    /// [`Key::remaining`] at the last entry, and at the first one that has not been read ahead for.
    remaining: usize,
    fetched_to: usize,
}

/// One entry into the choice point, and how far it has got.
pub struct Stepping {
    pub span: Range<usize>,
    pub from: usize,
    /// The notes that `lead` is good for.
    pub made_at: usize,
    pub question: Question,
    /// How many candidates it has drawn at the question's level without a table.
    pub waited: usize,
    /// Whether its hits have been read ahead.
    pub is_fetched: bool,
    pub lead: Option<Lead>,
    /// If the computed values hold only until the next result: the count of results at the last draw, and
    /// the hash of the known values.
    pub volatile: Option<(usize, u64)>,
}

/// Hits in the table of one level.
pub struct Lead {
    pub level: usize,
    pub hash: u64,
    pub hits: Hits,
}

impl Stepping {
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.from >= self.span.end
    }

    /// Drops the computed values if a result has come since they were heard, and tells whether it has.
    #[inline]
    pub fn expire(&mut self, signals: &Signals) -> bool {
        let Some((results, known)) = &mut self.volatile else { return false };
        if mem::replace(results, signals.results()) == signals.results() {
            return false;
        }
        (self.question.level, self.question.hash, self.waited) = (0, *known, 0);
        self.lead.take_if(|lead| lead.level > 0);
        true
    }

    #[inline]
    pub fn listen(&mut self, signals: &Signals) {
        // Another clause has the same numbers, but another seed.
        let Question { site, entry, seed, level, .. } = self.question;
        if let Some(answer) = signals.question.get()
            && (answer.site, answer.entry, answer.seed) == (site, entry, seed)
            && answer.level > level
        {
            (self.question.level, self.question.hash, self.waited) = (answer.level, answer.hash, 0);
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn hash_of_sample<C>(
    sample: Option<C>,
    key: Key,
    add_parts: impl Fn(C, &Key) -> bool,
) -> Option<u64> {
    if add_parts(sample?, &key) { key.hash() } else { None }
}

impl<E, const LEVELS: usize> Notes<E, LEVELS> {
    /// Makes the notes serve the whole of `places`, and gives when they were made.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn turn_to(
        notes: &mut Option<Box<Self>>,
        places: &impl Places<Element = E>,
    ) -> Option<usize> {
        let whole = places.whole()?;
        if !matches!(notes, Some(notes) if notes.identity == whole.0) {
            let earlier = Notes::discard(notes);
            *notes = Some(Notes::new(whole, places.directory(), earlier));
        }
        let notes = notes.as_mut()?;
        notes.serving = whole.0;
        Some(notes.made_at)
    }

    /// Entries that are under way have their hashes, so this keeps the seed, and the clock.
    /// Within `turn_to`, it would be compiled for each choice point.
    fn discard(notes: &mut Option<Box<Self>>) -> Option<(u64, usize)> {
        notes.take().map(|notes| (notes.seed, notes.clock))
    }

    #[inline(never)]
    fn new(
        (identity, places): (Identity, usize),
        directory: Vec<E>,
        earlier: Option<(u64, usize)>,
    ) -> Box<Self> {
        let (seed, clock) =
            earlier.map_or((random_seed(), 0), |(seed, clock)| (seed, clock.wrapping_add(1)));
        Box::new(Notes {
            identity,
            serving: identity,
            places,
            seed,
            clock,
            made_at: clock,
            directory,
            tables: [const { None }; LEVELS],
            floors: Floors::default(),
            credit: price(places),
            debt: 0,
            remaining: 0,
            fetched_to: 0,
            most_debt: price(places).saturating_mul(2 * LEAST_STRIDE).min(usize::MAX / 2),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slot(level: usize) -> usize {
        level.min(LEVELS - 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn table(&self, level: usize) -> Option<&HashIndex> {
        self.tables[Self::slot(level)].as_ref()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lead(&self, Question { level, hash, .. }: Question) -> Option<Lead> {
        Some(Lead { level, hash, hits: self.table(level)?.hits(hash) })
    }

    /// Counts a draw that has no table of its level, and tells whether that is now paid for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn wants_table(&mut self, stepping: &mut Stepping) -> bool {
        if self.table(stepping.question.level).is_some() {
            return false;
        }
        (stepping.waited, self.credit) = (stepping.waited + 1, self.credit.saturating_add(1));
        stepping.waited >= work::threshold(PATIENCE) && self.credit >= price(self.places)
    }

    /// Whether the entries come from one element after another, and have overtaken the reading ahead.
    #[inline]
    pub fn is_behind(&mut self, remaining: usize) -> bool {
        let is_next =
            matches!(mem::replace(&mut self.remaining, remaining).wrapping_sub(remaining), 1 | 2);
        is_next && !self.has_fetched(remaining)
    }

    #[inline]
    pub fn has_fetched(&self, remaining: usize) -> bool {
        remaining.wrapping_sub(self.fetched_to).wrapping_sub(1) < BATCH
    }

    /// Reads what the coming entries will. One by one, they would wait for each cache miss in turn.
    #[inline(never)]
    pub fn fetch<C>(
        &mut self,
        places: impl Gives<C, Element = E>,
        add_values: impl Fn(&Key),
        add_parts: impl Fn(C, &Key) -> bool + Copy,
    ) {
        self.fetched_to = self.remaining - BATCH;
        let Some(table) = self.table(0) else { return };
        if !table.is_large() {
            return;
        }
        let mut hashes = [0; BATCH];
        for (ahead, hash) in hashes.iter_mut().enumerate() {
            let key = Key::upcoming(self.seed, ahead);
            add_values(&key);
            *hash = key.hash().unwrap_or_default();
        }
        table.fetch(hashes, &|hits| {
            for place in hits {
                let sample = places.sample(&self.directory, *place as usize);
                core::hint::black_box(hash_of_sample(
                    sample,
                    Key::new(self.seed, Some(0)),
                    add_parts,
                ));
            }
        });
    }

    /// It borrows nothing of the entry, which so can stay in registers.
    #[cold]
    #[inline(never)]
    pub fn build<C>(
        &mut self,
        level: usize,
        places: impl Gives<C, Element = E>,
        add_parts: impl Fn(C, &Key) -> bool + Copy,
    ) {
        let (directory, seed) = (&self.directory, self.seed);
        let hash_at = |place: usize| {
            hash_of_sample(places.sample(directory, place), Key::new(seed, Some(level)), add_parts)
        };
        self.tables[level] = Some(HashIndex::new(places.count(directory), directory, hash_at));
        (self.credit, self.debt) = (0, 0);
    }

    /// Passes the first hits as far as they are gone.
    pub fn pass_gone(&mut self, stepping: &mut Stepping, is_gone: &dyn Fn(usize) -> bool) {
        let Some(Lead { level, hash, .. }) = stepping.lead else { return };
        let Some(table) = &self.tables[Self::slot(level)] else { return };
        stepping.from = stepping.from.max(self.floors.raise(table, (level, hash), is_gone));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_place(
        &self,
        stepping: &mut Stepping,
        fetch: impl Fn(usize, usize),
    ) -> Option<usize> {
        let Some(Lead { level, hits, .. }) = &mut stepping.lead else { return Some(stepping.from) };
        self.table(*level)?.next(
            hits,
            stepping.from,
            (!stepping.is_fetched).then_some(|place| fetch(*level, place)),
        )
    }
}
