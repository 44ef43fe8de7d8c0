//! Steps that detect a revisited state: keys for the failure memo, and the empty-repetition check.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::matchers::list::{List, SortedList};
use crate::matchers::unordered::{HashMultiset, Map, Multiset, Set};
use crate::nodes::context::Mode;
use crate::nodes::failure_memo::{Describe, Position};
use crate::reading::holes::Holes;
use crate::reading::sequence::{Extent, Sequence};
use crate::signals::Clock;
use crate::steps::loops::{Counter, Phased, count};
use crate::tables::failures::Start;
use crate::targets::collections::{IntoBag, IntoSequence};
use crate::thresholds::MEMO_MIN_GAP_COST;
use crate::traits::shortcuts::Inexhaustible;
use crate::traits::size::Size;
use crate::typing::probe::{General, Probe, Special, probe};
use crate::work::{self, Plan};

/// A built-in matcher, which can locate a piece `X` in its base collection.
pub trait Locates<X> {
    type Position;
    fn locate(piece: X) -> Self::Position;

    /// A fingerprint. A piece and one cut from it have the same mark exactly if they are equal.
    fn mark(piece: X) -> [usize; 2];
}

pub struct InOrder<S>(S);
pub struct Taken<H>(H);
pub struct Unlocated;

macro_rules! locates {
    (in order: $($matcher:ty),*) => {$(
        impl<M, X: IntoSequence> Locates<X> for $matcher {
            type Position = InOrder<X::Sequence>;

            #[inline]
            fn locate(piece: X) -> Self::Position {
                InOrder(piece.into_sequence())
            }

            #[inline]
            fn mark(piece: X) -> [usize; 2] {
                let Extent { end, reach } = piece.into_sequence().extent();
                [end, reach]
            }
        }
    )*};
    (by holes: $([$($M:ident)?] $matcher:ty),*) => {$(
        impl<X: IntoBag, $($M)?> Locates<X> for $matcher {
            type Position = Taken<X::Holes>;

            #[inline]
            fn locate(piece: X) -> Self::Position {
                Taken(piece.into_bag().holes)
            }

            #[inline]
            fn mark(piece: X) -> [usize; 2] {
                [piece.into_bag().holes.remaining(Size::exactly(usize::MAX)).min, 0]
            }
        }
    )*};
}

locates!(in order: List<M>, SortedList<M>);
locates!(by holes: [M] Multiset<M>, [M] Set<M>, [M] Map<M>, [] HashMultiset);

impl<S: Sequence> Describe for InOrder<S> {
    fn describe(&self, numbers: &mut Vec<usize>) {
        numbers.push(self.0.extent().reach);
        self.describe_end(numbers);
    }
}

impl<S: Sequence> Position for InOrder<S> {
    const IS_ORDERED: bool = true;

    #[inline]
    fn start(&self, is_gap: bool) -> Start {
        let Extent { reach, end } = self.0.extent();
        let Size { min, max } = self.0.size();
        match is_gap {
            true if S::REACH_GROWS => Start::From { reach, end, cost: min.max(MEMO_MIN_GAP_COST) },
            true => Start::Among { id: reach, end, cost: max.unwrap_or(MEMO_MIN_GAP_COST) },
            false => Start::At(reach),
        }
    }

    #[inline]
    fn later_starts(&self) -> impl Iterator<Item = usize> {
        let mut suffix = self.0.clone();
        core::iter::from_fn(move || suffix.pop_first().map(|_| suffix.extent().reach))
    }

    fn describe_end(&self, numbers: &mut Vec<usize>) {
        numbers.push(self.0.extent().end);
    }
}

impl<H: Holes> Describe for Taken<H> {
    #[inline]
    fn is_small(&self) -> bool {
        self.0.are_few()
    }

    /// Small ids go into one bitmap word. The count of the other ids terminates the list.
    fn describe(&self, numbers: &mut Vec<usize>) {
        let start = numbers.len();
        self.0.list(numbers);
        let is_low = |id: &mut usize| *id < usize::BITS as usize;
        let low = numbers.extract_if(start.., is_low).fold(0, |low, id| low | 1 << id);
        numbers[start..].sort_unstable();
        numbers.extend([low, numbers.len() - start]);
    }
}

impl<H: Holes> Position for Taken<H> {}

impl Describe for Unlocated {
    const IS_KNOWN: bool = false;

    fn describe(&self, _: &mut Vec<usize>) {}
}

impl Position for Unlocated {}

/// A piece's position, as a component of the memo's key.
pub struct PositionOf;

probe!([M, X] PositionOf, (&M, &X), |(_, piece)|
    if [M: Locates<X>, X: Clone] => M::Position = M::locate(piece.clone()),
    else [] => Unlocated = Unlocated);

#[inline]
pub fn epoch(mode: Mode<'_>) -> usize {
    let clock = &mode.signals.clock;
    clock.update(|clock| Clock { epochs: clock.epochs.wrapping_add(1), ..clock });
    clock.get().epochs
}

/// Counts an evaluation of a variable-free guard condition if it `calls` anything. Returns `calls`.
#[inline]
pub fn resample(mode: Mode<'_>, calls: bool) -> bool {
    if calls {
        let clock = &mode.signals.clock;
        clock.update(|clock| Clock { resamples: clock.resamples.wrapping_add(1), ..clock });
    }
    calls
}

/// A counter that rises whenever a guard's answer may have changed. As part of the memo's key, it
/// invalidates earlier failures.
#[inline]
pub fn changes_seen(mode: Mode<'_>) -> usize {
    let Clock { results, resamples, .. } = mode.signals.clock.get();
    results.wrapping_add(resamples)
}

/// A fingerprint of where a repetition starts, for comparison with earlier repetitions.
pub trait Marked: Copy + PartialEq {
    #[inline]
    fn is_known(&self) -> bool {
        true
    }
}

impl Marked for () {}
impl Marked for [usize; 2] {}

impl Marked for Option<[usize; 2]> {
    #[inline]
    fn is_known(&self) -> bool {
        self.is_some()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Unmarked;

impl Marked for Unmarked {
    #[inline]
    fn is_known(&self) -> bool {
        false
    }
}

/// The mark of a piece.
pub struct Mark;

probe!([M, X] Mark, (&M, &X), |(_, piece)|
    if [M: Locates<X>, X: Clone] => Option<[usize; 2]> = Some(M::mark(piece.clone())),
    else [] => Option<[usize; 2]> = None);

/// A view identified by address and length. Not a trait object, which its first field aliases.
pub trait Addressed {
    fn address(&self) -> [usize; 2];
}

macro_rules! addressed {
    ($([$($generics:tt)*] $view:ty = |$it:ident| $length:expr;)*) => {$(
        impl<$($generics)*> Addressed for $view {
            #[inline]
            fn address(&self) -> [usize; 2] {
                let $it = *self;
                [core::ptr::from_ref($it).addr(), $length]
            }
        }
    )*};
}

addressed! {
    [T] &T = |value| 1;
    [T] &[T] = |items| items.len();
    [] &str = |text| text.len();
}

/// The mark of any other view. None if the matcher has state, which could change in between.
pub struct Address;

probe!([M, X] Address, (&M, &X), |(_, view)|
    if [X: Addressed] => Option<[usize; 2]> = (size_of::<M>() == 0).then(|| view.address()),
    else [] => Option<[usize; 2]> = None);

#[inline]
pub fn first_mark<const N: usize>(marks: [Option<[usize; 2]>; N]) -> Option<[usize; 2]> {
    marks.into_iter().flatten().next()
}

#[inline]
pub fn moved(count: usize) -> usize {
    count.wrapping_add(1)
}

/// The mark where every repetition has a `:`, which always makes progress except under `Set`.
pub struct MarkOfSet;

probe!([M, X] MarkOfSet, (&M, &X), |(_, piece)|
    if [M: Locates<X> + Inexhaustible, X: Clone] => [usize; 2] = M::mark(piece.clone()),
    else [] => Unmarked = Unmarked);

/// The mark, the result count and the loop's phase at its last progress.
#[derive(Clone, Copy)]
pub struct Checkpoint<M>(Option<(M, usize, usize)>);

#[inline]
pub fn no_checkpoint<M>() -> Checkpoint<M> {
    Checkpoint(None)
}

/// Fails if the loop is back in the same state with no result since, as it would never terminate.
///
/// A thread that shares its choices cannot tell, since other threads may have found results.
#[inline]
pub fn check_progress<M: Marked, Stops: Phased>(
    Checkpoint(earlier): Checkpoint<M>,
    mark: M,
    counter: &Counter<Stops>,
    mode: Mode<'_>,
) -> Option<Checkpoint<M>> {
    let can_tell = mark.is_known() && !mode.breadth_first && !mode.may_share.is_some_and(Cell::get);
    let Some(phase) = counter.cycle().filter(|_| can_tell) else { return Some(no_checkpoint()) };
    let now = (mark, mode.signals.results(), phase);
    match earlier {
        Some(earlier) if work::acted_if(Plan::EmptyRepetition, earlier == now) => None,
        Some((mark, results, _)) if (mark, results) == (now.0, now.1) => Some(Checkpoint(earlier)),
        _ => Some(Checkpoint(Some(now))),
    }
}

/// The counter, reduced to what determines where its loop may still stop.
#[inline]
pub fn phase<Stops: Phased>(counter: &Counter<Stops>) -> usize {
    counter.cycle().unwrap_or(count(counter))
}
