//! The threads of one parallel search.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ops::Range;
use core::sync::atomic::Ordering::SeqCst;
use core::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::Scope;
use rayon::iter::plumbing::{Folder, UnindexedConsumer};

use crate::reading::pulls::Pulls;
use crate::search::parallel::Outlet;
use crate::search::parallel::board::{Board, ForkId, Leg, Rank, rank};
use crate::search::parallel::worker::{Crew, Worker};

/// Subtrees differ in size, so each thread needs many windows to stay busy.
const WINDOWS_PER_THREAD: usize = 32;

/// Runs the search from its root, as one worker.
type RootSearch<'s, F> = &'s (dyn Fn(&mut Worker<'_>, &Outlet<'_, F>) + Sync);

struct Team<'t, K: UnindexedConsumer<T>, T> {
    search: RootSearch<'t, K::Folder>,
    board: Mutex<Board<K, T>>,
    /// How many more threads the pool could give.
    idle: AtomicUsize,
    /// Set when a thread that was called for has had to turn back.
    wants_recruits: AtomicBool,
    has_panicked: AtomicBool,
    pulls: Arc<Pulls>,
}

pub fn run<K: UnindexedConsumer<T>, T>(
    consumer: K,
    search: RootSearch<'_, K::Folder>,
) -> K::Result {
    let threads = rayon::current_num_threads();
    let team = Team {
        search,
        board: Mutex::new(Board::new(if threads == 1 { 1 } else { threads * WINDOWS_PER_THREAD })),
        idle: AtomicUsize::new(threads - 1),
        wants_recruits: AtomicBool::new(false),
        has_panicked: AtomicBool::new(false),
        pulls: Pulls::watched_here(),
    };
    let everything = consumer.split_off_left();
    rayon::scope(|scope| team.serve(scope, Some(everything)));
    let board = team.board.into_inner().unwrap_or_else(PoisonError::into_inner);
    board.reduce(&consumer).unwrap_or_else(|| consumer.into_folder().complete())
}

impl<K: UnindexedConsumer<T>, T> Team<'_, K, T> {
    fn board(&self) -> MutexGuard<'_, Board<K, T>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Searches for `everything`, if it is given, and then wherever windows wait.
    fn serve<'s>(&'s self, scope: &Scope<'s>, everything: Option<K>) {
        let _watch = Pulls::watch(&self.pulls);
        let member =
            Member { team: self, scope, windows: RefCell::default(), folder: Cell::new(None) };
        if let Some(consumer) = everything.filter(|consumer| !consumer.full()) {
            member.windows.borrow_mut().push((Rank::new(), consumer));
            member.search(None);
            member.finish();
        }
        let goal = || self.board().goal().filter(|_| !self.has_panicked.load(SeqCst));
        while let Some(goal) = goal() {
            member.search(Some(goal));
        }
        self.idle.fetch_add(1, SeqCst);
    }

    fn recruit<'s>(&'s self, scope: &Scope<'s>) {
        if self.pulls.is_under_way() {
            return self.wants_recruits.store(true, SeqCst);
        }
        self.wants_recruits.store(false, SeqCst);
        if self.idle.load(SeqCst) == 0 {
            return;
        }
        let waiting = self.board().waiting();
        let idle = self.idle.update(SeqCst, SeqCst, |idle| idle.saturating_sub(waiting));
        for _ in 0..idle.min(waiting) {
            scope.spawn(|scope| self.join(scope));
        }
    }

    /// A lazy list's iterator may use rayon, and a thread that waits within it takes up other jobs.
    /// A worker begun there would wait for the list, which waits for it. So while a pull is under
    /// way this turns back, and the worker that pulls calls again afterwards.
    fn join<'s>(&'s self, scope: &Scope<'s>) {
        if !self.pulls.is_under_way() {
            return self.serve(scope, None);
        }
        self.idle.fetch_add(1, SeqCst);
        self.wants_recruits.store(true, SeqCst);
        if !self.pulls.is_under_way() {
            self.recruit(scope);
        }
    }
}

/// One thread of a team.
struct Member<'m, 's, 't, K: UnindexedConsumer<T>, T> {
    team: &'s Team<'t, K, T>,
    scope: &'m Scope<'s>,
    /// The windows that it is in, innermost last: the rank of its next results, and their consumer.
    windows: RefCell<Vec<(Rank, K)>>,
    /// The innermost window's results since then.
    folder: Cell<Option<K::Folder>>,
}

impl<K: UnindexedConsumer<T>, T> Member<'_, '_, '_, K, T> {
    fn search(&self, goal: Option<(ForkId, Vec<Leg>)>) {
        let open = || {
            self.recruit_if_wanted();
            Some(self.windows.borrow().last()?.1.split_off_left().into_folder())
        };
        let alarm = Alarm(&self.team.has_panicked);
        let mut worker = Worker::new(self, goal);
        (self.team.search)(&mut worker, &Outlet { folder: &self.folder, open: &open });
        core::mem::forget(alarm);
    }

    fn record(&self, rank: Rank) {
        if let Some(result) = self.folder.take().map(Folder::complete) {
            self.team.board().record(rank, result);
        }
    }
}

/// Stops the other workers if a panic drops it.
struct Alarm<'a>(&'a AtomicBool);

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}

impl<K: UnindexedConsumer<T>, T> Crew for Member<'_, '_, '_, K, T> {
    fn open(&self, route: &[Leg], width: Option<usize>) -> Option<ForkId> {
        let share = Some(self.team.board().allot(route)).filter(|share| *share > 1)?;
        let mut windows = self.windows.borrow_mut();
        let (next_rank, consumer) = windows.last_mut()?;
        self.record(core::mem::replace(next_rank, rank(route, usize::MAX)));
        let forked = consumer.split_off_left();
        Some(self.team.board().open(route, share, width, forked))
    }

    fn claim(&self, fork: ForkId, is_opener: bool) -> Option<Range<usize>> {
        let claimed = self.team.board().claim(fork, is_opener);
        let (window, rank, consumer) = claimed.filter(|_| !self.team.has_panicked.load(SeqCst))?;
        self.windows.borrow_mut().push((rank, consumer));
        self.team.recruit(self.scope);
        Some(window)
    }

    fn finish(&self) {
        let finished = self.windows.borrow_mut().pop();
        if let Some((rank, _)) = finished {
            self.record(rank);
        }
    }

    fn close(&self, fork: ForkId) {
        self.team.board().close(fork);
    }

    fn is_pointless(&self) -> bool {
        let folder = self.folder.take();
        let is_full = match (&folder, self.windows.borrow().last()) {
            (Some(folder), _) => folder.full(),
            (None, Some((_, consumer))) => consumer.full(),
            (None, None) => self.team.board().waiting() == 0,
        };
        self.folder.set(folder);
        is_full || self.team.has_panicked.load(SeqCst)
    }

    fn recruit_if_wanted(&self) {
        if self.team.wants_recruits.load(SeqCst) {
            self.team.recruit(self.scope);
        }
    }
}
