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
use core::cell::{Cell, RefCell};

use crate::candidates::keys::Key;
use crate::candidates::tabled::{LEAST_STRIDE, Lead, Notes, Stepping, hash_of_sample, price};
use crate::signals::{Question, Signals};
use crate::tables::hash_index::{BATCH, MOST_PLACES};
use crate::traits::places::{Gives, Identity};
use crate::work::{self, Plan};

/// A search that has scanned less than this allocates nothing.
const SMALL_SEARCH: usize = 1 << 16;

/// So few elements are scanned as fast as they are looked up.
const SMALL_WHOLE: usize = 24;

/// How long a choice point scans again after stepping has not paid: enough to make the next try at stepping cheap beside it.
const SCANNED_PER_DEBT: usize = 32;

/// No collection has this identity.
const NOBODY: Identity = [usize::MAX; 2];

/// `E` is what the directory holds, and `LEVELS` is how many levels the keys have.
pub struct Index<E, const LEVELS: usize> {
    /// The candidates scanned so far. Beyond a small search's, they count for one whole.
    scanned: Cell<usize>,
    notes: RefCell<Option<Box<Notes<E, LEVELS>>>>,
    /// The whole that is being scanned, and the count at which that ends.
    aim: Cell<(Identity, usize)>,
}

impl<E, const LEVELS: usize> Default for Index<E, LEVELS> {
    #[inline]
    fn default() -> Self {
        Index { scanned: Cell::new(0), notes: RefCell::new(None), aim: Cell::new((NOBODY, 0)) }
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
        work::acted(Plan::Index);
        let from = if lead.as_ref().is_some_and(|lead| lead.hits.is_empty()) {
            span.end
        } else {
            span.start
        };
        let volatile = key.is_volatile.get().then_some((0, question.hash));
        Some(Stepping { from, span, made_at, question, waited: 0, is_fetched, lead, volatile })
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
        if LEVELS > 1 && !stepping.expire(signals) && stepping.question.level + 1 < LEVELS {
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
        let start = stepping.from;
        if places.thins() {
            notes.pass_gone(stepping, &|place| places.is_gone(place));
        }
        // Hashing is the one way to read an element of any type.
        let fetch = |level: usize, place: usize| {
            core::hint::black_box(hash_at(&notes.directory, level, place));
        };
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
