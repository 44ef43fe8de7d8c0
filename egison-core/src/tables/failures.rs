//! The table behind a failure memo: the states from which the rest of the pattern has failed.
//!
//! Recording a state costs more than retrying most. So a heat counter estimates the repeated work,
//! and a search that is small, or passes through its target once, allocates nothing.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use hashbrown::HashMap;

use crate::thresholds::{MEMO_INSERT_COST, MEMO_MAX_ENTRIES, MEMO_MIN_HEAT};
use crate::work;

const BITS: usize = u64::BITS as usize;

/// A state's start position, and which other starts its failure rules out.
#[derive(Clone, Copy)]
pub enum Start {
    /// The state has no start position, as in a bag.
    Unordered,
    /// Rules out no other start. A greater number is an earlier start.
    At(usize),
    /// Rules out every later start with the same end. `cost` estimates one retry.
    From { reach: usize, end: usize, cost: usize },
    /// As `From`, where ids are unordered, so each later start is recorded separately.
    Among { id: usize, end: usize, cost: usize },
}

#[derive(Default)]
pub struct FailureTable {
    epoch: Cell<usize>,
    heat: Cell<usize>,
    /// The latest start so far, or the last end. Stored inverted, so that the default is zero.
    furthest: Cell<usize>,
    table: RefCell<Option<Box<Table>>>,
}

#[derive(Default)]
struct Table {
    key: Vec<usize>,
    /// For [`Start::From`], the earliest failed start. Otherwise a bitmap of failed starts.
    entries: HashMap<Box<[usize]>, u64>,
}

/// Appends the rest of a state's key.
pub type Description<'d> = &'d dyn Fn(&mut Vec<usize>);

impl FailureTable {
    /// Updates the heat for a visit. Returns whether the state is worth looking up and recording.
    #[inline]
    pub fn arrive(&self, epoch: usize, start: Start) -> bool {
        if self.epoch.replace(epoch) != epoch {
            self.heat.set(0);
            self.furthest.set(0);
            self.table.take();
        }
        let hot = work::threshold(MEMO_MIN_HEAT);
        match start {
            Start::From { end, .. } | Start::Among { end, .. } => {
                let is_again = self.furthest.replace(!end) == !end;
                self.heat.update(|heat| if is_again { heat } else { 0 });
                return is_again;
            }
            Start::At(reach) if !reach > self.furthest.get() => {
                self.furthest.set(!reach);
                self.heat.update(|heat| heat.saturating_sub(work::threshold(MEMO_INSERT_COST)));
            }
            _ => self.heat.update(|heat| (heat + 1).min(2 * hot)),
        }
        self.heat.get() >= hot
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.table.borrow().is_none()
    }

    pub fn contains(&self, start: Start, describe: Description<'_>) -> bool {
        work::count(1);
        let mut table = self.table.borrow_mut();
        let Some(Table { key, entries }) = table.as_deref_mut() else { return false };
        write_key(key, start, describe);
        entries.get(&key[..]).is_some_and(|entry| with_failure(*entry, start) == *entry)
    }

    /// Records a failure. Only [`Start::Among`] reads `later`, the ids of later starts in order.
    pub fn insert(
        &self,
        epoch: usize,
        start: Start,
        later: &mut dyn Iterator<Item = usize>,
        describe: Description<'_>,
    ) {
        if epoch != self.epoch.get() {
            return;
        }
        if let Start::From { cost, .. } | Start::Among { cost, .. } = start {
            self.heat.update(|heat| heat.saturating_add(cost));
            if self.heat.get() < work::threshold(MEMO_MIN_HEAT) {
                return;
            }
        }
        let mut table = self.table.borrow_mut();
        let table = table.get_or_insert_default();
        if table.insert(start, describe) && matches!(start, Start::Among { .. }) {
            // A recorded start implies that all later ones are recorded too.
            while later.next().is_some_and(|id| table.insert(Start::At(id), describe)) {}
        }
    }
}

impl Table {
    /// Returns whether the failure is new.
    fn insert(&mut self, start: Start, describe: Description<'_>) -> bool {
        let Table { key, entries } = self;
        write_key(key, start, describe);
        if entries.len() >= MEMO_MAX_ENTRIES {
            entries.clear();
        }
        let Some(entry) = entries.get_mut(&key[..]) else {
            entries.insert(key[..].into(), with_failure(0, start));
            return true;
        };
        core::mem::replace(entry, with_failure(*entry, start)) != *entry
    }
}

fn write_key(key: &mut Vec<usize>, start: Start, describe: Description<'_>) {
    key.clear();
    if let Start::At(reach) | Start::Among { id: reach, .. } = start {
        key.push(reach / BITS);
    }
    describe(key);
}

fn with_failure(entry: u64, start: Start) -> u64 {
    match start {
        Start::Unordered => 1,
        Start::At(reach) | Start::Among { id: reach, .. } => entry | 1 << (reach % BITS),
        Start::From { reach, .. } => entry.max(reach as u64),
    }
}
