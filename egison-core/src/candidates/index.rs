//! The index of one choice point, built once scanning has cost about as much.
//!
//! It only passes over candidates whose [key](crate::candidates::keys) cannot be the wanted one. The
//! pattern tests the others as always, so hashes need not be unique, and no expression runs where it
//! would not have. Take the second `:` of `$x : #(x + 1) : _`, entered once per `x`:
//!
//! ```text
//! at first     each entry scans, and its cost is added up
//! that paid    an entry takes one candidate, for which the pattern computes x + 1 and tells its hash
//!              a table is built for the keys of level 1
//! from then    an entry takes one candidate, hears the hash, and goes on to the table's hits
//! ```

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::mem;
use core::ops::Range;

use crate::candidates::keys::Key;
use crate::signals::{Question, Signals};
use crate::tables::hash_index::{HashIndex, Hits, MOST_PLACES, random_seed};
use crate::traits::places::{Gives, Identity, Places};
use crate::work;

/// A search that has scanned less than this allocates nothing.
const SMALL_SEARCH: usize = 1 << 16;

/// So few elements are scanned as fast as they are looked up.
const SMALL_WHOLE: usize = 24;

/// Building a table costs about so many scans.
const SCANS_PER_TABLE: usize = 8;

/// How many candidates an entry tries, in the hope of a longer key, before it has a table built.
const PATIENCE: usize = 4;

/// Stepping is some times slower than scanning. So where it passes fewer places a candidate than
/// this, the choice point scans again for a while.
const LEAST_STRIDE: usize = 4;

/// How long that while is: enough to make the next try at stepping cheap beside it.
const SCANNED_PER_DEBT: usize = 32;

/// For how many coming entries a large table is read at once.
const BATCH: usize = 32;

/// No collection has this identity.
const NOBODY: Identity = [usize::MAX; 2];

fn price(places: usize) -> usize {
    work::threshold(places.saturating_mul(SCANS_PER_TABLE))
}

/// `E` is what the directory holds, and `LEVELS` is how many levels the keys have.
pub struct Index<E, const LEVELS: usize> {
    /// The candidates scanned so far. Beyond a small search's, they count for one whole.
    scanned: Cell<usize>,
    notes: RefCell<Option<Box<Notes<E, LEVELS>>>>,
    /// The whole that is being scanned, and the count at which that ends.
    aim: Cell<(Identity, usize)>,
}

/// What is kept of one whole.
struct Notes<E, const LEVELS: usize> {
    identity: Identity,
    /// `identity`, or [`NOBODY`] while the choice point scans again.
    serving: Identity,
    places: usize,
    seed: u64,
    /// Goes up with each entry, and each time the notes are made anew.
    clock: usize,
    made_at: usize,
    directory: Vec<E>,
    tables: [Option<HashIndex>; LEVELS],
    /// Candidates drawn for want of a table.
    credit: usize,
    /// How far stepping has fallen behind its least stride, and how far it may.
    debt: usize,
    most_debt: usize,
    /// [`Key::remaining`] at the last entry, and at the first one that has not been read ahead for.
    remaining: usize,
    fetched_to: usize,
}

impl<E, const LEVELS: usize> Default for Index<E, LEVELS> {
    #[inline]
    fn default() -> Self {
        Index { scanned: Cell::new(0), notes: RefCell::new(None), aim: Cell::new((NOBODY, 0)) }
    }
}

/// One entry into the choice point, and how far it has got.
pub struct Stepping {
    span: Range<usize>,
    from: usize,
    /// The notes that `lead` is good for.
    made_at: usize,
    question: Question,
    /// How many candidates it has drawn at the question's level without a table.
    waited: usize,
    /// Whether its hits have been read ahead.
    is_fetched: bool,
    lead: Option<Lead>,
}

/// Hits in the table of one level.
struct Lead {
    level: usize,
    hash: u64,
    hits: Hits,
}

impl Stepping {
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.from >= self.span.end
    }

    #[inline]
    fn listen(&mut self, signals: &Signals) {
        let Question { site, entry, level, .. } = self.question;
        if let Some(answer) = signals.question.get()
            && (answer.site, answer.entry) == (site, entry)
            && answer.level > level
        {
            (self.question.level, self.question.hash, self.waited) = (answer.level, answer.hash, 0);
        }
    }
}

impl<E, const LEVELS: usize> Index<E, LEVELS> {
    #[inline]
    pub fn charge(&self, candidates: usize) {
        self.scanned.update(|scanned| scanned.saturating_add(candidates));
    }

    /// Begins an entry by places, if that is due. `add_values` adds the known values to a key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open<P: Gives<C, Element = E>, C>(
        &self,
        site: usize,
        places: &P,
        add_values: impl Fn(&Key) + Copy,
        add_parts: impl Fn(C, &Key) -> bool + Copy,
    ) -> Option<Stepping> {
        if self.scanned.get() < work::threshold(SMALL_SEARCH) {
            return None;
        }
        let values = |seed: u64| {
            let key = Key::new(seed, None);
            add_values(&key);
            key
        };
        let ((identity, count), notes) = (places.whole()?, &mut *self.notes.borrow_mut());
        if notes.as_ref().is_none_or(|notes| notes.serving != identity) {
            let incumbent = notes.as_ref().map_or(0, |notes| notes.places);
            if values(0).hash().is_none() || !self.is_due(identity, count, incumbent) {
                return None;
            }
            core::hint::cold_path();
            Notes::turn_to(notes, places)?;
        }
        let notes = notes.as_mut()?;
        if LEVELS > 1 {
            notes.clock = notes.clock.wrapping_add(1);
        }
        let Notes { seed, clock: entry, made_at, .. } = **notes;
        let key = values(seed);
        if key.remaining() > BATCH && notes.is_behind(key.remaining()) {
            notes.fetch(places.clone(), add_values, add_parts);
        }
        let is_fetched = LEVELS == 1 && notes.has_fetched(key.remaining());
        let question = Question { site, entry, seed, level: 0, hash: key.hash()? };
        let (span, lead) = (places.span(&notes.directory), notes.lead(question));
        let from = if lead.as_ref().is_some_and(|lead| lead.hits.is_empty()) {
            span.end
        } else {
            span.start
        };
        Some(Stepping { from, span, made_at, question, waited: 0, is_fetched, lead })
    }

    /// The price includes that of giving the index back to an entry that is still under way.
    #[inline]
    fn is_due(&self, identity: Identity, places: usize, incumbent_places: usize) -> bool {
        if !(work::threshold(SMALL_WHOLE)..=MOST_PLACES).contains(&places) {
            return false;
        }
        if self.aim.get().0 != identity {
            self.scan_for(identity, price(places.saturating_add(incumbent_places)));
        }
        self.scanned.get() >= self.aim.get().1
    }

    fn scan_for(&self, identity: Identity, candidates: usize) {
        self.scanned.set(work::threshold(SMALL_SEARCH));
        self.aim.set((identity, self.scanned.get().saturating_add(candidates)));
    }

    /// The next candidate that may have the wanted key. `add_parts` adds a candidate's to a key, or
    /// says that it has the wrong shape. With `is_counted`, chance has no part in what is drawn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn draw<P: Gives<C, Element = E>, C>(
        &self,
        (places, stepping): (&P, &mut Stepping),
        signals: &Signals,
        is_counted: bool,
        add_parts: impl Fn(C, &Key) -> bool + Copy,
    ) -> Option<C> {
        if stepping.is_spent() {
            return None;
        }
        let notes = &mut *self.notes.borrow_mut();
        if notes.as_ref()?.made_at != stepping.made_at {
            core::hint::cold_path();
            (stepping.made_at, stepping.lead) = (Notes::turn_to(notes, places)?, None);
        }
        let notes = notes.as_mut()?;
        if stepping.question.level + 1 < LEVELS {
            stepping.listen(signals);
        }
        let Question { seed, level, .. } = stepping.question;
        let hash_at = |directory: &[E], level: usize, place: usize| {
            hash_of_sample(places.sample(directory, place), Key::new(seed, Some(level)), add_parts)
        };
        if stepping.lead.as_ref().is_none_or(|lead| LEVELS > 1 && lead.level < level) {
            if notes.wants_table(stepping) {
                notes.build(level, places.clone(), add_parts);
            }
            stepping.lead = notes.lead(stepping.question).or(stepping.lead.take());
        }
        // Hashing is the one way to read an element of any type.
        let fetch = |level: usize, place: usize| {
            core::hint::black_box(hash_at(&notes.directory, level, place));
        };
        let start = stepping.from;
        let found = loop {
            let Some(place) =
                notes.next_place(stepping, fetch).filter(|it| *it < stepping.span.end)
            else {
                stepping.from = stepping.span.end;
                break None;
            };
            work::count(1);
            stepping.from = places.next_open(place);
            if stepping.from > place {
                continue;
            }
            stepping.from += 1;
            let is_false =
                |lead: &Lead| hash_at(&notes.directory, lead.level, place) != Some(lead.hash);
            if !(is_counted && stepping.lead.as_ref().is_some_and(is_false))
                && let Some(candidate) = places.candidate(&notes.directory, &stepping.span, place)
            {
                break Some(candidate);
            }
        };
        if level + 1 < LEVELS {
            signals.question.set(Some(stepping.question));
        }
        notes.debt = (notes.debt + LEAST_STRIDE).saturating_sub(stepping.from - start);
        if notes.debt > notes.most_debt {
            core::hint::cold_path();
            self.scan_for(
                notes.identity,
                work::threshold(notes.debt.saturating_mul(SCANNED_PER_DEBT)),
            );
            (notes.serving, notes.debt) = (NOBODY, 0);
        }
        found
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn hash_of_sample<C>(
    sample: Option<C>,
    key: Key,
    add_parts: impl Fn(C, &Key) -> bool,
) -> Option<u64> {
    if add_parts(sample?, &key) { key.hash() } else { None }
}

impl<E, const LEVELS: usize> Notes<E, LEVELS> {
    /// Makes the notes serve the whole of `places`, and gives when they were made.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn turn_to(notes: &mut Option<Box<Self>>, places: &impl Places<Element = E>) -> Option<usize> {
        let (identity, count) = places.whole()?;
        if notes.as_ref().is_none_or(|notes| notes.identity != identity) {
            let earlier = notes.take().map(|notes| (notes.seed, notes.clock));
            *notes = Some(Notes::new((identity, count), places.directory(), earlier));
        }
        let notes = notes.as_mut()?;
        notes.serving = identity;
        Some(notes.made_at)
    }

    /// Entries that are under way have their hashes, so the seed stays, as does the clock.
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
            credit: price(places),
            debt: 0,
            remaining: 0,
            fetched_to: 0,
            most_debt: price(places).saturating_mul(2 * LEAST_STRIDE).min(usize::MAX / 2),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn table(&self, level: usize) -> Option<&HashIndex> {
        self.tables[level.min(LEVELS - 1)].as_ref()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lead(&self, Question { level, hash, .. }: Question) -> Option<Lead> {
        Some(Lead { level, hash, hits: self.table(level)?.hits(hash) })
    }

    /// Counts a draw that has no table of its level, and tells whether that is now paid for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wants_table(&mut self, stepping: &mut Stepping) -> bool {
        if self.table(stepping.question.level).is_some() {
            return false;
        }
        (stepping.waited, self.credit) = (stepping.waited + 1, self.credit.saturating_add(1));
        stepping.waited >= work::threshold(PATIENCE) && self.credit >= price(self.places)
    }

    /// Whether the entries come from one element after another, and have overtaken the reading ahead.
    #[inline]
    fn is_behind(&mut self, remaining: usize) -> bool {
        let is_next =
            matches!(mem::replace(&mut self.remaining, remaining).wrapping_sub(remaining), 1 | 2);
        is_next && !self.has_fetched(remaining)
    }

    #[inline]
    fn has_fetched(&self, remaining: usize) -> bool {
        remaining.wrapping_sub(self.fetched_to).wrapping_sub(1) < BATCH
    }

    /// Reads what the coming entries will. One by one, they would wait for each cache miss in turn.
    #[inline(never)]
    fn fetch<C>(
        &mut self,
        places: impl Gives<C, Element = E>,
        add_values: impl Fn(&Key),
        add_parts: impl Fn(C, &Key) -> bool + Copy,
    ) {
        self.fetched_to = self.remaining - BATCH;
        let Some(table) = self.table(0).filter(|table| table.is_large()) else { return };
        let hashes: [u64; BATCH] = core::array::from_fn(|ahead| {
            let key = Key::upcoming(self.seed, ahead);
            add_values(&key);
            key.hash().unwrap_or_default()
        });
        table.fetch(hashes, |place| {
            let sample = places.sample(&self.directory, place);
            core::hint::black_box(hash_of_sample(sample, Key::new(self.seed, Some(0)), add_parts));
        });
    }

    /// It borrows nothing of the entry, which so can stay in registers.
    #[cold]
    #[inline(never)]
    fn build<C>(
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_place(&self, stepping: &mut Stepping, fetch: impl Fn(usize, usize)) -> Option<usize> {
        let Some(Lead { level, hits, .. }) = &mut stepping.lead else { return Some(stepping.from) };
        self.table(*level)?.next(
            hits,
            stepping.from,
            (!stepping.is_fetched).then_some(|place| fetch(*level, place)),
        )
    }
}
