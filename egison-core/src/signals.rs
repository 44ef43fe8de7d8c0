//! What one part of a search tells another, where no result carries it.

use core::cell::Cell;

#[derive(Default)]
pub struct Signals {
    /// While the search goes back: the number of the outermost choice to give up.
    pub jump: Cell<Option<usize>>,
    pub question: Cell<Option<Question>>,
    pub clock: Cell<Clock>,
}

/// An index asks for the hashes of the values that the pattern computes for a candidate.
#[derive(Clone, Copy)]
pub struct Question {
    /// The choice point's number in its clause.
    pub site: usize,
    /// Tells the entries into that choice point apart.
    pub entry: usize,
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

/// Where a computed value is told, if anything may be asking.
#[derive(Clone, Copy)]
pub struct Listener<'s>(pub Option<&'s Signals>);
