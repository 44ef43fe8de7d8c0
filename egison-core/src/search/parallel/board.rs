//! The work that waits for a thread, and the results so far.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use rayon::iter::plumbing::{Reducer, UnindexedConsumer};

pub type ForkId = usize;

/// One step of a route.
#[derive(Clone, Copy)]
pub struct Leg {
    pub fork: ForkId,
    pub position: usize,
}

/// Where some results stand among all: the positions along a route, and then one more.
pub type Rank = Vec<usize>;

pub fn rank(route: &[Leg], last: usize) -> Rank {
    route.iter().map(|leg| leg.position).chain([last]).collect()
}

pub struct Board<K: UnindexedConsumer<T>, T> {
    /// How many windows the first fork should have.
    share: usize,
    forks: Vec<Fork<K>>,
    results: Vec<(Rank, K::Result)>,
}

struct Fork<K> {
    route: Vec<Leg>,
    /// How many windows it has, or gets at a time.
    share: usize,
    width: Option<usize>,
    /// How many forks have been asked for under it.
    children: u32,
    windows: VecDeque<(Range<usize>, K)>,
    /// Where the width is unknown: the first position in no window yet, and the consumer from there.
    beyond: Option<(usize, K)>,
}

impl<K: UnindexedConsumer<T>, T> Board<K, T> {
    pub fn new(share: usize) -> Self {
        Board { share, forks: Vec::new(), results: Vec::new() }
    }

    /// How many windows a new fork at the end of `route` should have. The first candidates to reach
    /// another choice get more than their part, since they may be the only ones that do.
    pub fn allot(&mut self, route: &[Leg]) -> usize {
        let Some(leg) = route.last() else { return self.share };
        let parent = &mut self.forks[leg.fork];
        parent.children = parent.children.saturating_add(1);
        let even = parent.width.map_or(0, |width| parent.share / width);
        even.max(parent.share.checked_shr(parent.children).unwrap_or(0))
    }

    pub fn open(
        &mut self,
        route: &[Leg],
        share: usize,
        width: Option<usize>,
        consumer: K,
    ) -> ForkId {
        let (route, windows) = (route.to_vec(), VecDeque::new());
        let mut fork = Fork { route, share, width, children: 0, windows, beyond: None };
        match width {
            Some(width) => fork.deal(0..width, share, consumer),
            None => fork.beyond = Some((0, consumer)),
        }
        self.forks.push(fork);
        self.forks.len() - 1
    }

    /// The fork's first window whose results are still wanted.
    pub fn claim(&mut self, fork: ForkId, may_extend: bool) -> Option<(Range<usize>, Rank, K)> {
        let fork = &mut self.forks[fork];
        loop {
            if fork.windows.is_empty() && may_extend {
                fork.extend();
            }
            let (window, consumer) = fork.windows.pop_front()?;
            if !consumer.full() {
                return Some((window.clone(), rank(&fork.route, window.start), consumer));
            }
        }
    }

    pub fn close(&mut self, fork: ForkId) {
        self.forks[fork].windows.clear();
        self.forks[fork].beyond = None;
    }

    /// The oldest fork that has a window, and the route to it.
    pub fn goal(&self) -> Option<(ForkId, Vec<Leg>)> {
        let fork = self.forks.iter().position(|fork| !fork.windows.is_empty())?;
        Some((fork, self.forks[fork].route.clone()))
    }

    pub fn waiting(&self) -> usize {
        self.forks.iter().map(|fork| fork.windows.len()).sum()
    }

    pub fn record(&mut self, rank: Rank, result: K::Result) {
        self.results.push((rank, result));
    }

    /// All results in order, unless there is none. `consumer` only lends its reducer.
    pub fn reduce(mut self, consumer: &K) -> Option<K::Result> {
        self.results.sort_by(|(left, _), (right, _)| left.cmp(right));
        let results = self.results.into_iter().map(|(_, result)| result);
        results.reduce(|left, right| consumer.to_reducer().reduce(left, right))
    }
}

impl<K> Fork<K> {
    /// Splits by halves: `find_first` can tell consumers apart only to a depth of 64 splits.
    fn deal<T>(&mut self, window: Range<usize>, count: usize, consumer: K)
    where
        K: UnindexedConsumer<T>,
    {
        if count <= 1 || window.len() <= 1 {
            return self.windows.push_back((window, consumer));
        }
        let middle = window.start + window.len() / 2;
        self.deal(window.start..middle, count / 2, consumer.split_off_left());
        self.deal(middle..window.end, count.div_ceil(2), consumer);
    }

    /// Doubles the positions that have had a window, for the same reason.
    fn extend<T>(&mut self)
    where
        K: UnindexedConsumer<T>,
    {
        let Some((start, consumer)) = self.beyond.take().filter(|(_, it)| !it.full()) else {
            return;
        };
        let end = start.saturating_add(start.max(self.share));
        self.deal(start..end, self.share, consumer.split_off_left());
        self.beyond = Some((end, consumer));
    }
}
