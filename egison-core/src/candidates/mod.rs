//! Where a choice point's candidates come from.
//!
//! A choice point *opens* a cursor, and its [`Supply`] then *draws* from that. Take the second `:`
//! of `$x : #(x + 1) : _` on `[4, 9, 5]`, with `x` = 4, so that the rest is `[9, 5]`:
//!
//! ```text
//! supply, pace        1st draw                  2nd draw            3rd draw
//! Iterate, any        Hit(9), which fails       Hit(5)              End
//! Filter, Free        tests 9, 5: Hit(5)        End
//! Filter, Counted     tests 9: Miss             tests 5: Hit(5)     End
//! LookUp, Free        asks the index: Hit(5)    End
//! LookUp, Level       Hit(9), which fails       Hit(5)              End
//! ```
//!
//! The results are the same in every row. Three parties decide which row runs:
//!
//! - **The planner** picks the supply, by the pattern's shape. [`Iterate`](iterate::Iterate) gives
//!   all of the matcher's candidates. [`LookUp`](look_up::LookUp) serves a value that is already
//!   computed. [`Filter`](filter::Filter) evaluates the value itself, and gives only the candidates
//!   that may hold it.
//! - **rustc** picks a [`Finder`](finder::Finder), by the types: the matcher's look-up for this
//!   value, or none. Without one, `LookUp` is `Iterate`, and `Filter` scans.
//! - **The driver** picks the [`Pace`]: how many candidates one draw may pass over.
//!
//! A choice point that is entered again and again may also have an [`index`], which takes the place of
//! the cursor.

pub mod filter;
pub mod finder;
pub mod index;
pub mod iterate;
pub mod keys;
pub mod look_up;
pub mod tabled;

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

/// Draws from a cursor `I`, given the HList `K` that the choice point keeps.
pub trait Supply<K, I> {
    type Item;

    fn draw(&self, kept: &K, cursor: &mut I, pace: Pace) -> Drawn<Self::Item>;

    /// The next candidate that `accept` passes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find<Out>(
        &self,
        kept: &K,
        cursor: &mut I,
        accept: impl Fn(Self::Item) -> Option<Out>,
    ) -> Option<Out> {
        find_drawn(self, kept, cursor, accept)
    }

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
        listed_since::<Self, K, I>(cursor, before)
    }

    /// Passes over `count` draws at the [`Counted`](Pace::Counted) pace, and any more that are known
    /// to miss. Gives how many it has passed, or `None` at the end.
    fn pass(&self, kept: &K, cursor: &mut I, count: usize) -> Option<usize>;

    /// Gives `then` each candidate that `accept` passes, until it says to stop. `FOLDS` says that
    /// `then` searches no further.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, Out, C>(
        &self,
        kept: &K,
        cursor: &mut I,
        accept: impl Fn(Self::Item, &C) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool {
        each_found(self, kept, cursor, accept, cx, then)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find_drawn<S: Supply<K, I> + ?Sized, K, I, Out>(
    supply: &S,
    kept: &K,
    cursor: &mut I,
    accept: impl Fn(S::Item) -> Option<Out>,
) -> Option<Out> {
    loop {
        match supply.draw(kept, cursor, Pace::Free) {
            Drawn::Hit(item) => {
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
fn each_found<S: Supply<K, I> + ?Sized, K, I, Out, C>(
    supply: &S,
    kept: &K,
    cursor: &mut I,
    accept: impl Fn(S::Item, &C) -> Option<Out>,
    cx: &mut C,
    then: &mut impl FnMut(Out, &mut C) -> bool,
) -> bool {
    while let Some(out) = supply.find(kept, cursor, |item| accept(item, cx)) {
        if then(out, cx) {
            return true;
        }
    }
    false
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn listed_since<S: Supply<K, I> + ?Sized, K, I>(cursor: &I, before: Option<usize>) -> usize {
    match (before, S::at_most(cursor)) {
        (Some(before), Some(now)) if !S::is_looking_up(cursor) => before.saturating_sub(now),
        _ => 0,
    }
}

fn pass_drawn<K, I>(
    supply: &impl Supply<K, I>,
    kept: &K,
    cursor: &mut I,
    count: usize,
) -> Option<usize> {
    for _ in 0..count {
        if let Drawn::End = supply.draw(kept, cursor, Pace::Counted) {
            return None;
        }
    }
    Some(count)
}

fn pass_listed(candidates: &mut impl Iterator, count: usize) -> Option<usize> {
    if count > 0 {
        candidates.nth(count - 1)?;
    }
    Some(count)
}
