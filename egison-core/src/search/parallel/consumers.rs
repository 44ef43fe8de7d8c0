//! rayon's consumers, folders and results, type-erased behind integer ids.
//!
//! No other part of the scheduler depends on their types, so only this one is monomorphised for
//! each search.

use alloc::vec::Vec;
use core::cell::Cell;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::iter::plumbing::{Folder, Reducer, UnindexedConsumer};

use crate::search::parallel::worker::Worker;

pub type ConsumerId = usize;
pub type ResultId = usize;

/// The consumer of the whole search.
pub const EVERYTHING: ConsumerId = 0;

/// Ignores poisoning, since a panic in one worker cancels them all anyway.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub trait Consumers: Sync {
    /// A new consumer, whose results precede all further results of `consumer`.
    fn split_off_left(&self, consumer: ConsumerId) -> ConsumerId;

    fn is_full(&self, consumer: ConsumerId) -> bool;
}

/// A worker's current folder, if it has one.
pub trait OpenFolder {
    fn is_full(&self) -> bool;

    fn complete(&self) -> Option<ResultId>;
}

pub struct ConsumerTable<K: UnindexedConsumer<T>, T> {
    consumers: Mutex<Vec<K>>,
    results: Mutex<Vec<Option<K::Result>>>,
}

impl<K: UnindexedConsumer<T>, T> ConsumerTable<K, T> {
    pub fn new(everything: K) -> Self {
        ConsumerTable { consumers: Mutex::new(Vec::from([everything])), results: Mutex::default() }
    }

    /// Reduces the results in the given order. `last` is the consumer that follows them all.
    pub fn reduce(&self, order: &[ResultId], last: K) -> K::Result {
        let (mut results, mut reduced) = (lock(&self.results), None);
        for id in order {
            reduced = match (reduced, results[*id].take()) {
                (Some(left), Some(right)) => Some(last.to_reducer().reduce(left, right)),
                (left, right) => left.or(right),
            };
        }
        reduced.unwrap_or_else(|| last.into_folder().complete())
    }
}

impl<K: UnindexedConsumer<T>, T> Consumers for ConsumerTable<K, T> {
    fn split_off_left(&self, consumer: ConsumerId) -> ConsumerId {
        let mut consumers = lock(&self.consumers);
        let left = consumers[consumer].split_off_left();
        consumers.push(left);
        consumers.len() - 1
    }

    fn is_full(&self, consumer: ConsumerId) -> bool {
        lock(&self.consumers)[consumer].full()
    }
}

/// The destination of one worker's results.
pub struct Output<'l, K: UnindexedConsumer<T>, T> {
    table: &'l ConsumerTable<K, T>,
    folder: Cell<Option<K::Folder>>,
}

impl<'l, K: UnindexedConsumer<T>, T> Output<'l, K, T> {
    pub fn new(table: &'l ConsumerTable<K, T>) -> Self {
        Output { table, folder: Cell::new(None) }
    }

    /// Consumes a result. Returns whether the worker must stop.
    #[inline]
    pub fn consume(&self, result: impl FnOnce() -> T, worker: &Worker<'_>) -> bool {
        let Some(folder) = self.folder.take().or_else(|| self.open(worker)) else {
            return worker.halt();
        };
        let folder = folder.consume(result());
        let is_full = folder.full();
        self.folder.set(Some(folder));
        is_full && worker.halt()
    }

    #[cold]
    fn open(&self, worker: &Worker<'_>) -> Option<K::Folder> {
        let consumer = worker.control.consumer()?;
        let left = lock(&self.table.consumers)[consumer].split_off_left();
        Some(left.into_folder())
    }
}

impl<K: UnindexedConsumer<T>, T> OpenFolder for Output<'_, K, T> {
    fn is_full(&self) -> bool {
        let folder = self.folder.take();
        let is_full = folder.as_ref().is_some_and(Folder::full);
        self.folder.set(folder);
        is_full
    }

    fn complete(&self) -> Option<ResultId> {
        let result = self.folder.take()?.complete();
        let mut results = lock(&self.table.results);
        results.push(Some(result));
        Some(results.len() - 1)
    }
}
