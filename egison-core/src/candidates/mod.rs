//! Where a choice point's candidates come from.

pub mod finder;
pub mod iterate;
pub mod seek;

/// How far one draw may go.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// To the next hit.
    Free,
    /// A budget counts candidates: scan one at a time, but skipping and look-up are free.
    Counted,
    /// Positions are costs: one position at a time.
    Level,
}

pub enum Pulled<T> {
    Hit(T),
    /// A candidate was tried and ruled out.
    Miss,
    End,
}

pub trait Supply<K, I> {
    type Item;

    fn pull(&self, kept: &K, cursor: &mut I, pace: Pace) -> Pulled<Self::Item>;

    /// The next candidate, if it is known to be at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(_: &mut I) -> Option<Self::Item> {
        None
    }

    /// At most how many candidates are left, if that is known.
    fn at_most(cursor: &I) -> Option<usize>;

    /// Pulls the hit after the next `passed` ones.
    fn nth(&self, kept: &K, cursor: &mut I, passed: usize) -> Option<Self::Item>;

    /// Gives `then` each candidate that `accept` passes, until it says to stop.
    fn each<const FOLDS: bool, Out, C>(
        &self,
        kept: &K,
        cursor: &mut I,
        accept: impl Fn(Self::Item) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool;
}
