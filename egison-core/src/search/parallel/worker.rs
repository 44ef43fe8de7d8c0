//! The search context of one thread in a parallel search.

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use crate::nodes::context::{Context, Mode};
use crate::nodes::divide::{Divider, Divisible, Reach, WindowSearch};
use crate::nodes::sink::Sink;
use crate::search::parallel::consumers::ConsumerId;
use crate::search::parallel::work_queue::{ForkId, PathStep, StealTarget};
use crate::signals::Signals;
use crate::thresholds::parallel::{MAX_FORK_DEPTH, MAX_UNPOLLED_LOOP, POLL_INTERVAL};

/// A worker's interface to the scheduler. It is a trait so that the nodes see only one lifetime.
pub trait JobControl {
    /// Opens a fork at the end of `path`, unless there is enough parallelism already.
    fn open(&self, path: &[PathStep], width: Option<usize>) -> Option<ForkId>;

    /// Begins the fork's next window. Only the opener of an endless fork adds windows to it.
    fn claim(&self, fork: ForkId, is_opener: bool) -> Option<Range<usize>>;

    /// The consumer of the current window, if there is one.
    fn consumer(&self) -> Option<ConsumerId>;

    /// Ends the window that was claimed last.
    fn finish(&self);

    /// Drops the fork's unclaimed windows.
    fn close(&self, fork: ForkId);

    /// Whether the current window, or the replay that leads to one, is no longer needed.
    fn is_cancelled(&self) -> bool;

    /// Spawns again the helpers that had to back off.
    fn respawn_helpers(&self);
}

pub struct Worker<'w> {
    pub control: &'w dyn JobControl,
    /// The rest of the path to replay, in reverse: each fork, with the candidate to take there. The
    /// fork to steal from has none.
    ahead: Vec<(ForkId, Option<usize>)>,
    levels: Vec<Level>,
    may_share: Cell<bool>,
    shared_count: usize,
    until_poll: Cell<usize>,
    is_halted: Cell<bool>,
    signals: Signals,
}

/// A choice point that the worker is dividing.
struct Level {
    fork: Option<ForkId>,
    position: usize,
    /// Whether forks may open under its candidates.
    allows_forks: bool,
    /// Whether its fork has a candidate for every thread.
    is_wide: bool,
}

impl<'w> Worker<'w> {
    /// A worker for the root job, or one that replays the path to `steal_target`.
    pub fn new(control: &'w dyn JobControl, steal_target: Option<&StealTarget>) -> Self {
        let mut ahead = Vec::new();
        if let Some(StealTarget { fork, path }) = steal_target {
            ahead.push((*fork, None));
            ahead.extend(path.iter().rev().map(|step| (step.fork, Some(step.position))));
        }
        Worker {
            control,
            ahead,
            levels: Vec::new(),
            may_share: Cell::new(true),
            shared_count: 0,
            until_poll: Cell::new(POLL_INTERVAL),
            is_halted: Cell::new(false),
            signals: Signals::default(),
        }
    }

    /// Abandons the current window. Returns `true`, for a sink to pass on.
    pub fn halt(&self) -> bool {
        self.until_poll.set(0);
        self.is_halted.set(true);
        true
    }

    #[inline]
    fn pay(&self, count: usize) -> bool {
        let Some(left) = self.until_poll.get().checked_sub(count) else { return self.poll() };
        self.until_poll.set(left);
        true
    }

    /// Checks for cancellation. Returns whether to continue.
    #[cold]
    fn poll(&self) -> bool {
        if self.is_halted.get() || self.control.is_cancelled() {
            return !self.halt();
        }
        self.until_poll.set(POLL_INTERVAL);
        self.control.respawn_helpers();
        true
    }

    fn open(&mut self, width: Option<usize>) -> Option<ForkId> {
        let step = |level: &Level| Some(PathStep { fork: level.fork?, position: level.position });
        let path: Vec<PathStep> = self.levels.iter().filter_map(step).collect();
        let fork = self.control.open(&path, width);
        if fork.is_none()
            && let Some(parent) = self.levels.iter_mut().rfind(|it| it.fork.is_some())
        {
            parent.allows_forks = false;
        }
        fork
    }

    /// Replays the candidate at `followed`, if there is one, and then claims windows until none is
    /// left.
    fn work(
        &mut self,
        fork: ForkId,
        is_opener: bool,
        followed: Option<usize>,
        search: WindowSearch<'_, Self>,
    ) -> bool {
        self.shared_count += 1;
        let mut reach = followed.map_or(Reach::Window, |at| search(at..at + 1, self));
        self.ahead.clear();
        loop {
            // A halt ends one window. Any other stop is a backjump, which rules out all candidates.
            let is_halt = self.is_halted.take();
            if is_halt {
                // The halt may have unwound past the choice that would clear a pending backjump.
                self.signals.jump.set(None);
            }
            let is_cut = !is_halt && reach == Reach::Stopped;
            if is_cut || reach == Reach::End {
                self.control.close(fork);
                return is_cut || !self.poll();
            }
            let Some(window) = self.control.claim(fork, is_opener) else { return !self.poll() };
            reach = search(window, self);
            self.control.finish();
        }
    }
}

impl Divider for Worker<'_> {
    fn divide(&mut self, width: Option<usize>, search: WindowSearch<'_, Self>) -> bool {
        let is_single = width.is_some_and(|width| width <= 1);
        let is_shallow = self.levels.len() < MAX_FORK_DEPTH;
        let (mut fork, mut followed, mut is_opener) = (None, None, false);
        if is_shallow && !is_single {
            match self.ahead.pop() {
                Some((next, position)) => (fork, followed) = (Some(next), position),
                None => (fork, is_opener) = (self.open(width), true),
            }
        }
        let allows_forks = fork.is_some() || is_shallow && is_single;
        let is_wide =
            fork.is_some() && width.is_none_or(|width| width >= rayon::current_num_threads());
        self.levels.push(Level { fork, position: 0, allows_forks, is_wide });
        let stopped = match fork {
            Some(fork) => self.work(fork, is_opener, followed, search),
            None => search(0..usize::MAX, self) == Reach::Stopped,
        };
        self.levels.pop();
        stopped
    }

    #[inline]
    fn visit(&mut self, position: usize) -> bool {
        if let Some(level) = self.levels.last_mut() {
            level.position = position;
            self.may_share.set(level.allows_forks);
        }
        self.pay(1)
    }
}

impl Context for Worker<'_> {
    const METERED: bool = true;

    #[inline]
    fn signals(&self) -> &Signals {
        &self.signals
    }

    #[inline]
    fn mode(&self) -> Mode<'_> {
        Mode { may_share: Some(&self.may_share), ..Mode::plain(&self.signals) }
    }

    #[inline]
    fn spend(&self) -> bool {
        self.pay(1)
    }

    #[inline]
    fn prepay(&self, count: Option<usize>) -> bool {
        count.is_some_and(|count| count <= MAX_UNPOLLED_LOOP && self.pay(count))
    }

    #[inline]
    fn is_exhausted(&self) -> bool {
        self.is_halted.get()
    }

    #[inline]
    fn allow_sharing(&self, is_allowed: bool) -> bool {
        self.may_share.replace(is_allowed)
    }

    #[inline]
    fn shared_count(&self) -> usize {
        self.shared_count
    }

    #[inline]
    fn is_following(&self) -> bool {
        !self.ahead.is_empty()
    }

    fn is_widely_shared(&self) -> bool {
        self.levels.iter().any(|level| level.is_wide)
    }

    #[inline]
    fn is_sharing(&self) -> bool {
        self.may_share.get()
    }

    #[inline]
    fn share<In, Out>(
        &mut self,
        node: &impl Divisible<In, Out>,
        input: In,
        then: &mut impl Sink<Out, Self>,
    ) -> bool {
        node.each_divided(input, self, then)
    }
}
