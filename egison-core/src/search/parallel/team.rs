//! The threads of one parallel search.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;
use core::sync::atomic::Ordering::SeqCst;
use core::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard};

use rayon::Scope;

use crate::reading::pulls::Pulls;
use crate::search::parallel::board::{Board, ForkId, Goal, Leg, Rank, rank};
use crate::search::parallel::ledger::{
    ConsumerId, Consumers, EVERYTHING, OpenFolder, ResultId, lock,
};
use crate::search::parallel::worker::{Crew, Worker};

/// Subtrees differ in size, so each thread needs many windows to stay busy.
const WINDOWS_PER_THREAD: usize = 32;

/// Runs the search once, as a [`Member`].
type RootSearch<'s> = &'s (dyn Fn(Errand<'_, '_>) + Sync);

struct Team<'t> {
    search: RootSearch<'t>,
    consumers: &'t dyn Consumers,
    board: Mutex<Board<'t>>,
    /// How many more threads the pool could give.
    idle: AtomicUsize,
    /// Set when a thread that was called for has had to turn back.
    wants_recruits: AtomicBool,
    has_panicked: AtomicBool,
    pulls: Arc<Pulls>,
}

/// Gives the results in order.
pub fn run(consumers: &dyn Consumers, search: RootSearch<'_>) -> Vec<ResultId> {
    let threads = rayon::current_num_threads();
    let share = if threads == 1 { 1 } else { threads * WINDOWS_PER_THREAD };
    let team = Team {
        search,
        consumers,
        board: Mutex::new(Board::new(consumers, share)),
        idle: AtomicUsize::new(threads - 1),
        wants_recruits: AtomicBool::new(false),
        has_panicked: AtomicBool::new(false),
        pulls: Pulls::watched_here(),
    };
    if !consumers.is_full(EVERYTHING) {
        rayon::scope(|scope| team.serve(scope, true));
    }
    team.board().results_in_order()
}

impl<'t> Team<'t> {
    fn board(&self) -> MutexGuard<'_, Board<'t>> {
        lock(&self.board)
    }

    /// Searches from the root if it is the first, and then wherever windows wait.
    fn serve<'s>(&'s self, scope: &Scope<'s>, is_first: bool) {
        let (_watch, alarm) = (Pulls::watch(&self.pulls), Alarm(&self.has_panicked));
        let recruit = || self.recruit(scope);
        let search =
            |goal: Option<Goal>| (self.search)(Errand { team: self, recruit: &recruit, goal });
        if is_first {
            search(None);
        }
        let goal = || self.board().goal().filter(|_| !self.has_panicked.load(SeqCst));
        while let Some(goal) = goal() {
            search(Some(goal));
        }
        self.idle.fetch_add(1, SeqCst);
        core::mem::forget(alarm);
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
            return self.serve(scope, false);
        }
        self.idle.fetch_add(1, SeqCst);
        self.wants_recruits.store(true, SeqCst);
        if !self.pulls.is_under_way() {
            self.recruit(scope);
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

/// One search by one thread: from the root, or else to a goal.
pub struct Errand<'e, 't> {
    team: &'e Team<'t>,
    recruit: &'e dyn Fn(),
    goal: Option<Goal>,
}

/// A thread on an errand.
pub struct Member<'e, 't> {
    errand: Errand<'e, 't>,
    /// The windows that it is in, innermost last: the rank of its next results, and their consumer.
    windows: RefCell<Vec<(Rank, ConsumerId)>>,
    /// The innermost window's results since then.
    folder: &'e dyn OpenFolder,
}

impl<'e, 't> Member<'e, 't> {
    pub fn new(errand: Errand<'e, 't>, folder: &'e dyn OpenFolder) -> Self {
        let whole = errand.goal.is_none().then(|| (Rank::new(), EVERYTHING));
        Member { errand, windows: RefCell::new(Vec::from_iter(whole)), folder }
    }

    pub fn worker(&self) -> Worker<'_> {
        Worker::new(self, self.errand.goal.as_ref())
    }

    fn record(&self, rank: Rank) {
        if let Some(result) = self.folder.complete() {
            self.errand.team.board().record(rank, result);
        }
    }
}

impl Crew for Member<'_, '_> {
    fn open(&self, route: &[Leg], width: Option<usize>) -> Option<ForkId> {
        let (team, mut windows) = (self.errand.team, self.windows.borrow_mut());
        let share = Some(team.board().allot(route)).filter(|share| *share > 1)?;
        let (next_rank, consumer) = windows.last_mut()?;
        self.record(core::mem::replace(next_rank, rank(route, usize::MAX)));
        let forked = team.consumers.split_off_left(*consumer);
        Some(team.board().open(route, share, width, forked))
    }

    fn claim(&self, fork: ForkId, is_opener: bool) -> Option<Range<usize>> {
        let team = self.errand.team;
        let claimed = team.board().claim(fork, is_opener);
        let (window, rank, consumer) = claimed.filter(|_| !team.has_panicked.load(SeqCst))?;
        self.windows.borrow_mut().push((rank, consumer));
        (self.errand.recruit)();
        Some(window)
    }

    fn consumer(&self) -> Option<ConsumerId> {
        self.recruit_if_wanted();
        Some(self.windows.borrow().last()?.1)
    }

    fn finish(&self) {
        let finished = self.windows.borrow_mut().pop();
        if let Some((rank, _)) = finished {
            self.record(rank);
        }
    }

    fn close(&self, fork: ForkId) {
        self.errand.team.board().close(fork);
    }

    fn is_pointless(&self) -> bool {
        let team = self.errand.team;
        let is_unwanted = match self.windows.borrow().last() {
            Some((_, consumer)) => self.folder.is_full() || team.consumers.is_full(*consumer),
            None => team.board().waiting() == 0,
        };
        is_unwanted || team.has_panicked.load(SeqCst)
    }

    fn recruit_if_wanted(&self) {
        if self.errand.team.wants_recruits.load(SeqCst) {
            (self.errand.recruit)();
        }
    }
}
