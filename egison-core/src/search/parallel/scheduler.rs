//! Schedules the jobs of one parallel search on rayon's pool.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;
use core::sync::atomic::Ordering::SeqCst;
use core::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard};

use rayon::Scope;

use crate::reading::pulls::Pulls;
use crate::search::parallel::consumers::{
    ConsumerId, Consumers, EVERYTHING, OpenFolder, ResultId, lock,
};
use crate::search::parallel::work_queue::{ForkId, PathStep, Rank, StealTarget, WorkQueue, rank};
use crate::search::parallel::worker::{JobControl, Worker};
use crate::thresholds::parallel::WINDOWS_PER_THREAD;

/// Runs the search from its root for one job.
type RootSearch<'s> = &'s (dyn Fn(Job<'_, '_>) + Sync);

struct Scheduler<'t> {
    search: RootSearch<'t>,
    consumers: &'t dyn Consumers,
    queue: Mutex<WorkQueue<'t>>,
    /// How many more threads the pool could supply.
    idle: AtomicUsize,
    /// Set when a helper could not start, and must be spawned again.
    needs_helpers: AtomicBool,
    has_panicked: AtomicBool,
    pulls: Arc<Pulls>,
}

/// Runs the search, and returns the ids of its results in order.
pub fn run(consumers: &dyn Consumers, search: RootSearch<'_>) -> Vec<ResultId> {
    let threads = rayon::current_num_threads();
    let share = if threads == 1 { 1 } else { threads * WINDOWS_PER_THREAD };
    let scheduler = Scheduler {
        search,
        consumers,
        queue: Mutex::new(WorkQueue::new(consumers, share)),
        idle: AtomicUsize::new(threads - 1),
        needs_helpers: AtomicBool::new(false),
        has_panicked: AtomicBool::new(false),
        pulls: Pulls::watched_here(),
    };
    if !consumers.is_full(EVERYTHING) {
        rayon::scope(|scope| scheduler.serve(scope, true));
    }
    scheduler.queue().results_in_order()
}

impl<'t> Scheduler<'t> {
    fn queue(&self) -> MutexGuard<'_, WorkQueue<'t>> {
        lock(&self.queue)
    }

    /// Runs the root job if `is_first`, and then steals windows until none is left.
    fn serve<'s>(&'s self, scope: &Scope<'s>, is_first: bool) {
        let (_watch, guard) = (Pulls::watch(&self.pulls), PanicGuard(&self.has_panicked));
        let spawn_helpers = || self.spawn_helpers(scope);
        let search = |steal_target: Option<StealTarget>| {
            (self.search)(Job { scheduler: self, spawn_helpers: &spawn_helpers, steal_target })
        };
        if is_first {
            search(None);
        }
        let steal_target =
            || self.queue().steal_target().filter(|_| !self.has_panicked.load(SeqCst));
        while let Some(steal_target) = steal_target() {
            search(Some(steal_target));
        }
        self.idle.fetch_add(1, SeqCst);
        core::mem::forget(guard);
    }

    fn spawn_helpers<'s>(&'s self, scope: &Scope<'s>) {
        if self.pulls.is_under_way() {
            return self.needs_helpers.store(true, SeqCst);
        }
        self.needs_helpers.store(false, SeqCst);
        if self.idle.load(SeqCst) == 0 {
            return;
        }
        let waiting = self.queue().waiting();
        let idle = self.idle.update(SeqCst, SeqCst, |idle| idle.saturating_sub(waiting));
        for _ in 0..idle.min(waiting) {
            scope.spawn(|scope| self.help(scope));
        }
    }

    /// A lazy list's iterator may use rayon, and a thread that blocks in it runs other rayon tasks.
    /// A worker started there would deadlock on the list. So a helper backs off while a pull is in
    /// progress, and the pulling worker spawns it again afterwards.
    fn help<'s>(&'s self, scope: &Scope<'s>) {
        if !self.pulls.is_under_way() {
            return self.serve(scope, false);
        }
        self.idle.fetch_add(1, SeqCst);
        self.needs_helpers.store(true, SeqCst);
        if !self.pulls.is_under_way() {
            self.spawn_helpers(scope);
        }
    }
}

/// Cancels the other workers if it is dropped by a panic.
struct PanicGuard<'a>(&'a AtomicBool);

impl Drop for PanicGuard<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}

/// One thread's run of the search: the root job, or one that steals from a fork.
pub struct Job<'e, 't> {
    scheduler: &'e Scheduler<'t>,
    spawn_helpers: &'e dyn Fn(),
    steal_target: Option<StealTarget>,
}

/// A job with the state of its output.
pub struct RunningJob<'e, 't> {
    job: Job<'e, 't>,
    /// The enclosing windows, innermost last: the rank of the next results, and their consumer.
    windows: RefCell<Vec<(Rank, ConsumerId)>>,
    /// The innermost window's results at that rank.
    folder: &'e dyn OpenFolder,
}

impl<'e, 't> RunningJob<'e, 't> {
    pub fn new(job: Job<'e, 't>, folder: &'e dyn OpenFolder) -> Self {
        let whole = job.steal_target.is_none().then(|| (Rank::new(), EVERYTHING));
        RunningJob { job, windows: RefCell::new(Vec::from_iter(whole)), folder }
    }

    pub fn worker(&self) -> Worker<'_> {
        Worker::new(self, self.job.steal_target.as_ref())
    }

    fn record(&self, rank: Rank) {
        if let Some(result) = self.folder.complete() {
            self.job.scheduler.queue().record(rank, result);
        }
    }
}

impl JobControl for RunningJob<'_, '_> {
    fn open(&self, path: &[PathStep], width: Option<usize>) -> Option<ForkId> {
        let (scheduler, mut windows) = (self.job.scheduler, self.windows.borrow_mut());
        let share = Some(scheduler.queue().allot(path)).filter(|share| *share > 1)?;
        let (next_rank, consumer) = windows.last_mut()?;
        self.record(core::mem::replace(next_rank, rank(path, usize::MAX)));
        let forked = scheduler.consumers.split_off_left(*consumer);
        Some(scheduler.queue().open(path, share, width, forked))
    }

    fn claim(&self, fork: ForkId, is_opener: bool) -> Option<Range<usize>> {
        let scheduler = self.job.scheduler;
        let claimed = scheduler.queue().claim(fork, is_opener);
        let (window, rank, consumer) = claimed.filter(|_| !scheduler.has_panicked.load(SeqCst))?;
        self.windows.borrow_mut().push((rank, consumer));
        (self.job.spawn_helpers)();
        Some(window)
    }

    fn consumer(&self) -> Option<ConsumerId> {
        self.respawn_helpers();
        Some(self.windows.borrow().last()?.1)
    }

    fn finish(&self) {
        let finished = self.windows.borrow_mut().pop();
        if let Some((rank, _)) = finished {
            self.record(rank);
        }
    }

    fn close(&self, fork: ForkId) {
        self.job.scheduler.queue().close(fork);
    }

    fn is_cancelled(&self) -> bool {
        let scheduler = self.job.scheduler;
        let is_unwanted = match self.windows.borrow().last() {
            Some((_, consumer)) => self.folder.is_full() || scheduler.consumers.is_full(*consumer),
            None => scheduler.queue().waiting() == 0,
        };
        is_unwanted || scheduler.has_panicked.load(SeqCst)
    }

    fn respawn_helpers(&self) {
        if self.job.scheduler.needs_helpers.load(SeqCst) {
            (self.job.spawn_helpers)();
        }
    }
}
