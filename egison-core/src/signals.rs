//! What one part of a search tells another.

use core::cell::Cell;

/// What a generated closure gives, if its tests pass. It is no bare `Option`, so that a `?` or a
/// `return` hidden in a user's macro is a type error, and cannot fail the match in silence.
pub struct Passed<Out>(pub Option<Out>);

#[derive(Default)]
pub struct Signals {
    /// While the search goes back: the number of the outermost choice to give up.
    pub jump: Cell<Option<usize>>,
    /// The key of the probe that last gave a candidate, if it still lacks computed values.
    pub partial_key: Cell<Option<PartialKey>>,
    pub clock: Cell<Clock>,
}

/// The hash of a probe's key, to which the pattern adds each value as it computes it.
#[derive(Clone, Copy, Default)]
pub struct PartialKey {
    /// The choice point's number in its clause.
    pub site: usize,
    /// Tells the probes of that choice point apart.
    pub probe: usize,
    pub seed: u64,
    /// How many computed values `hash` includes.
    pub level: usize,
    pub hash: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Clock {
    /// How many results the search has given.
    pub results: usize,
    /// The last number given to an epoch.
    pub epochs: usize,
    /// How often a condition has run that may answer differently each time.
    pub resamples: usize,
}

impl Signals {
    #[inline]
    pub fn is_jumping(&self) -> bool {
        self.jump.get().is_some()
    }

    #[inline]
    pub fn results(&self) -> usize {
        self.clock.get().results
    }

    /// A failure during which this has gone up says nothing of other candidates.
    #[inline]
    pub fn resamples(&self) -> usize {
        self.clock.get().resamples
    }

    #[inline]
    pub fn count_result(&self) {
        self.clock.update(|clock| Clock { results: clock.results.wrapping_add(1), ..clock });
    }
}
