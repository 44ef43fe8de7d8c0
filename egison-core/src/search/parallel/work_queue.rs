//! The shared queue of windows to search, and the ranks of the results so far.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use crate::search::parallel::consumers::{ConsumerId, Consumers, ResultId};

pub type ForkId = usize;

/// One decision on a path: the candidate taken at a fork.
#[derive(Clone, Copy)]
pub struct PathStep {
    pub fork: ForkId,
    pub position: usize,
}

/// A fork with unclaimed windows, and the path that a thief replays to reach it.
pub struct StealTarget {
    pub fork: ForkId,
    pub path: Vec<PathStep>,
}

/// The sort key of a batch of results: the positions along a path, and one more.
pub type Rank = Vec<usize>;

pub fn rank(path: &[PathStep], last: usize) -> Rank {
    path.iter().map(|step| step.position).chain([last]).collect()
}

pub struct WorkQueue<'c> {
    consumers: &'c dyn Consumers,
    /// How many windows the first fork should have.
    share: usize,
    forks: Vec<Fork>,
    results: Vec<(Rank, ResultId)>,
}

struct Fork {
    path: Vec<PathStep>,
    /// Its number of windows or, if the width is unknown, the number added at a time.
    share: usize,
    width: Option<usize>,
    /// How many forks have been requested directly under it.
    children: u32,
    windows: VecDeque<(Range<usize>, ConsumerId)>,
    /// If the width is unknown: the first position not yet in a window, and its consumer.
    beyond: Option<(usize, ConsumerId)>,
}

impl<'c> WorkQueue<'c> {
    pub fn new(consumers: &'c dyn Consumers, share: usize) -> Self {
        WorkQueue { consumers, share, forks: Vec::new(), results: Vec::new() }
    }

    /// The number of windows for a new fork at the end of `path`. The first candidates to reach a
    /// nested choice get more than an even share, since they may be the only ones that do.
    pub fn allot(&mut self, path: &[PathStep]) -> usize {
        let Some(step) = path.last() else { return self.share };
        let parent = &mut self.forks[step.fork];
        parent.children = parent.children.saturating_add(1);
        let even = parent.width.map_or(0, |width| parent.share / width);
        even.max(parent.share.checked_shr(parent.children).unwrap_or(0))
    }

    pub fn open(
        &mut self,
        path: &[PathStep],
        share: usize,
        width: Option<usize>,
        consumer: ConsumerId,
    ) -> ForkId {
        let (path, windows) = (path.to_vec(), VecDeque::new());
        let mut fork = Fork { path, share, width, children: 0, windows, beyond: None };
        match width {
            Some(width) => fork.split(0..width, share, consumer, self.consumers),
            None => fork.beyond = Some((0, consumer)),
        }
        self.forks.push(fork);
        self.forks.len() - 1
    }

    /// Takes the fork's first window whose consumer still wants results.
    pub fn claim(
        &mut self,
        fork: ForkId,
        may_extend: bool,
    ) -> Option<(Range<usize>, Rank, ConsumerId)> {
        let fork = &mut self.forks[fork];
        loop {
            if fork.windows.is_empty() && may_extend {
                fork.extend(self.consumers);
            }
            let (window, consumer) = fork.windows.pop_front()?;
            if !self.consumers.is_full(consumer) {
                return Some((window.clone(), rank(&fork.path, window.start), consumer));
            }
        }
    }

    pub fn close(&mut self, fork: ForkId) {
        self.forks[fork].windows.clear();
        self.forks[fork].beyond = None;
    }

    /// The oldest fork that has an unclaimed window.
    pub fn steal_target(&self) -> Option<StealTarget> {
        let fork = self.forks.iter().position(|fork| !fork.windows.is_empty())?;
        Some(StealTarget { fork, path: self.forks[fork].path.clone() })
    }

    pub fn waiting(&self) -> usize {
        self.forks.iter().map(|fork| fork.windows.len()).sum()
    }

    pub fn record(&mut self, rank: Rank, result: ResultId) {
        self.results.push((rank, result));
    }

    pub fn results_in_order(&mut self) -> Vec<ResultId> {
        self.results.sort_unstable();
        self.results.iter().map(|(_, result)| *result).collect()
    }
}

impl Fork {
    /// Splits by halving, since `find_first` can order consumers only to a depth of 64 splits.
    fn split(
        &mut self,
        window: Range<usize>,
        count: usize,
        consumer: ConsumerId,
        all: &dyn Consumers,
    ) {
        if count <= 1 || window.len() <= 1 {
            return self.windows.push_back((window, consumer));
        }
        let middle = window.start + window.len() / 2;
        self.split(window.start..middle, count / 2, all.split_off_left(consumer), all);
        self.split(middle..window.end, count.div_ceil(2), consumer, all);
    }

    /// Doubles the range that windows cover, so that the depth of splits stays logarithmic.
    fn extend(&mut self, all: &dyn Consumers) {
        let Some((start, consumer)) = self.beyond.take().filter(|(_, it)| !all.is_full(*it)) else {
            return;
        };
        let end = start.saturating_add(start.max(self.share));
        self.split(start..end, self.share, all.split_off_left(consumer), all);
        self.beyond = Some((end, consumer));
    }
}
