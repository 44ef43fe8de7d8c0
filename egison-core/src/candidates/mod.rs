//! Access paths: where a choice point's candidates come from.
//!
//! A generated closure opens a cursor, and the choice point's [`AccessPath`] then *draws* from that.
//! Take the second `:` of `$x : #(x + 1) : _` on `[4, 9, 5]`, with `x` = 4, so that the rest is `[9, 5]`:
//!
//! ```text
//! path, pace             1st draw                  2nd draw            3rd draw
//! scan, any              Hit(9), which fails       Hit(5)              End
//! seek, Free             tests 9, 5: Hit(5)        End
//! seek, Counted          tests 9: Miss             tests 5: Hit(5)     End
//! seek in a set, Free    asks the set: Hit(5)      End
//! seek in a set, Level   Hit(9), which fails       Hit(5)              End
//! ```
//!
//! The results are the same in every row. The planner stacks the paths that the pattern's shape allows,
//! and each may decline, leaving the work to the one below it:
//!
//! | Path | Declines |
//! |---|---|
//! | [`hash_join`] | a key that does not hash, and any entry until scanning has paid for the index |
//! | [`seek`], by the collection's own look-up | types without one, which rustc tells through a [`finder`] |
//! | [`seek`], by byte search | all but the [`splits`] of bytes |
//! | [`scan`] | nothing |
//!
//! The driver picks the [`Pace`]: how many candidates one draw may skip.

pub mod finder;
pub mod hash_join;
pub mod index_state;
pub mod keys;
pub mod probe;
pub mod scan;
pub mod seek;
pub mod splits;

use crate::signals::Signals;

/// How far one draw may go.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// To the next hit.
    Free,
    /// The driver counts draws: scan one candidate at a time, but skipping and look-up are free.
    Counted,
    /// Positions are costs, as in breadth-first search: one position at a time.
    Level,
}

pub enum Drawn<T> {
    Hit(T),
    /// A candidate that a probe gives only to learn its key's computed values. No budget counts it,
    /// so that an index never costs more than a seek would.
    Sample(T),
    /// A candidate was tried and ruled out.
    Miss,
    End,
}

impl<T> Drawn<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(candidate: Option<T>) -> Self {
        match candidate {
            Some(candidate) => Drawn::Hit(candidate),
            None => Drawn::End,
        }
    }
}

/// The probe of a path that has no index.
pub enum NoProbe {}

/// Gives a choice point its candidates, from a cursor `I` and the HList `K` that the choice point keeps.
///
/// Draws number the candidates as the matcher lists them, which breadth-first and parallel search rely
/// on. A depth-first entry may go through an index instead, if [`open`](Self::open) accepts it.
pub trait AccessPath<K, I> {
    type Item;
    type Probe;

    /// Whether `open` may accept.
    const MAY_PROBE: bool = false;

    /// Starts a probe of an index, or declines by leaving `None`. A probe is large, so it is built in
    /// place. With `is_budgeted`, chance has no part in its hits.
    ///
    /// Returns `false`, and builds nothing, if the index rules out every candidate at once.
    #[inline]
    fn open(
        &self,
        _kept: &K,
        _cursor: &I,
        _probe: &mut Option<Self::Probe>,
        _is_budgeted: bool,
    ) -> bool {
        true
    }

    /// A probe without hits, for a pull search to keep where `open` has returned `false`.
    #[inline]
    fn empty_probe() -> Option<Self::Probe> {
        None
    }

    /// The probe's next candidate.
    #[inline]
    fn probe(
        &self,
        _: &K,
        _: &I,
        _: &mut Self::Probe,
        _: &Signals,
        _is_budgeted: bool,
    ) -> Drawn<Self::Item> {
        Drawn::End
    }

    #[inline]
    fn is_spent(_: &Self::Probe) -> bool {
        true
    }

    /// Credits an index with the cost of the draws since at most `before` candidates were left.
    #[inline]
    fn charge(&self, _cursor: &mut I, _before: Option<usize>) {}

    fn draw(&self, kept: &K, cursor: &mut I, pace: Pace) -> Drawn<Self::Item>;

    /// The next candidate that `accept` passes, at the [`Free`](Pace::Free) pace.
    fn find<Out>(
        &self,
        kept: &K,
        cursor: &mut I,
        accept: impl Fn(Self::Item) -> Option<Out>,
    ) -> Option<Out>;

    /// The next candidate, if it is known to be at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(_: &mut I) -> Option<Self::Item> {
        None
    }

    /// At most how many candidates are left, if that is known.
    fn at_most(cursor: &I) -> Option<usize>;

    /// Whether draws are look-ups, of which [`at_most`](Self::at_most) is no fair estimate.
    fn is_looking_up(_: &I) -> bool {
        false
    }

    /// How many steps of a scan the draws have taken since at most `before` candidates were left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_steps(cursor: &mut I, before: Option<usize>) -> usize {
        match (before, Self::at_most(cursor)) {
            (Some(before), Some(now)) => before.saturating_sub(now),
            _ => 0,
        }
    }

    /// Passes over `count` draws at the [`Counted`](Pace::Counted) pace, and any more that are known
    /// to miss. Gives how many it has passed, or `None` at the end.
    fn pass(&self, kept: &K, cursor: &mut I, count: usize) -> Option<usize>;

    /// Gives `then` each candidate that `accept` passes, until it says to stop. `FOLDS` says that
    /// `then` searches no further.
    fn each<const FOLDS: bool, Out, C>(
        &self,
        kept: &K,
        cursor: &mut I,
        accept: impl Fn(Self::Item, &C) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool;
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find_drawn<S: AccessPath<K, I>, K, I, Out>(
    path: &S,
    kept: &K,
    cursor: &mut I,
    accept: impl Fn(S::Item) -> Option<Out>,
) -> Option<Out> {
    loop {
        match path.draw(kept, cursor, Pace::Free) {
            Drawn::Hit(item) | Drawn::Sample(item) => {
                if let Some(out) = accept(item) {
                    return Some(out);
                }
            }
            Drawn::Miss => {}
            Drawn::End => return None,
        }
    }
}

/// The rest of the search stays out of the scan, which may hold more than one loop.
#[cfg_attr(not(debug_assertions), inline(always))]
fn each_found<S: AccessPath<K, I>, K, I, Out, C>(
    path: &S,
    kept: &K,
    cursor: &mut I,
    accept: impl Fn(S::Item, &C) -> Option<Out>,
    cx: &mut C,
    then: &mut impl FnMut(Out, &mut C) -> bool,
) -> bool {
    while let Some(out) = path.find(kept, cursor, |item| accept(item, cx)) {
        if then(out, cx) {
            return true;
        }
    }
    false
}

fn pass_listed(candidates: &mut impl Iterator, count: usize) -> Option<usize> {
    if count > 0 {
        candidates.nth(count - 1)?;
    }
    Some(count)
}
