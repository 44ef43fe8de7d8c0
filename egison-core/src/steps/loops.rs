//! The state of loop patterns.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::iter::StepBy;
use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use crate::matchers::structs::StructPat;
use crate::nodes::context::{Context, Mode};
use crate::nodes::repeat::{Control, Turn};
use crate::persistent::stack::Stack;
use crate::traits::size::Size;
use crate::typing::probe::{General, Probe, Special, probe};

#[derive(Clone, Copy)]
pub struct Counter<Stops> {
    first: usize,
    count: usize,
    /// The maximum number of repetitions.
    limit: usize,
    stops: Stops,
}

#[derive(Clone, Copy)]
pub struct AtLimit;

#[derive(Clone, Copy)]
pub struct Anywhere;

#[derive(Clone)]
pub enum Times {
    Stride { first: usize, step: usize, last: usize },
    Ascending(Arc<[usize]>),
}

/// Under `longest`, the loop's body chooses between going on and stopping.
#[derive(Clone, Copy)]
pub struct Longest<Stops> {
    allowed: Stops,
    has_stopped: bool,
}

impl<Stops: Stopping> Control for Counter<Stops> {
    const DETERMINISTIC: bool = Stops::IS_FIXED;

    #[inline]
    fn turn(&self) -> Turn {
        // Testing for an endless loop first lets the optimiser drop a count that is never read.
        let goes_on = !Stops::IS_FIXED && self.limit == usize::MAX || self.count < self.limit;
        Turn { stops: self.stops.allows(self.count, self.limit), goes_on }
    }
}

impl<Stops> Control for Counter<Longest<Stops>> {
    const DETERMINISTIC: bool = true;
    const IS_GREEDY: bool = true;

    #[inline]
    fn turn(&self) -> Turn {
        Turn { stops: self.stops.has_stopped, goes_on: !self.stops.has_stopped }
    }
}

pub trait Stopping {
    const IS_FIXED: bool = false;

    fn allows(&self, count: usize, limit: usize) -> bool;
}

impl Stopping for AtLimit {
    const IS_FIXED: bool = true;

    #[inline]
    fn allows(&self, count: usize, limit: usize) -> bool {
        count >= limit
    }
}

impl Stopping for Anywhere {
    #[inline]
    fn allows(&self, _: usize, _: usize) -> bool {
        true
    }
}

impl Stopping for Times {
    #[inline]
    fn allows(&self, count: usize, _: usize) -> bool {
        match self {
            Times::Stride { first, step, last } => {
                (*first..=*last).contains(&count) && (count - first).is_multiple_of(*step)
            }
            Times::Ascending(counts) => counts.binary_search(&count).is_ok(),
        }
    }
}

/// The counts at which a loop may stop.
pub trait Phased {
    /// If those counts are periodic, the least count that is equivalent to `count`.
    fn cycle(&self, count: usize) -> Option<usize>;

    /// A lower bound on the repetitions before the loop may stop.
    fn fewest(&self, limit: usize) -> usize;
}

impl Phased for AtLimit {
    #[inline]
    fn cycle(&self, _: usize) -> Option<usize> {
        None
    }

    #[inline]
    fn fewest(&self, limit: usize) -> usize {
        limit
    }
}

impl Phased for Anywhere {
    #[inline]
    fn cycle(&self, _: usize) -> Option<usize> {
        Some(0)
    }

    #[inline]
    fn fewest(&self, _: usize) -> usize {
        0
    }
}

impl Phased for Times {
    #[inline]
    fn cycle(&self, count: usize) -> Option<usize> {
        let Times::Stride { first, step, .. } = self else { return None };
        Some(first + count.checked_sub(*first)? % step)
    }

    #[inline]
    fn fewest(&self, _: usize) -> usize {
        match self {
            Times::Stride { first, .. } => *first,
            Times::Ascending(counts) => counts.first().copied().unwrap_or(0),
        }
    }
}

impl<Stops: Phased> Phased for Longest<Stops> {
    #[inline]
    fn cycle(&self, count: usize) -> Option<usize> {
        self.allowed.cycle(count)
    }

    #[inline]
    fn fewest(&self, limit: usize) -> usize {
        self.allowed.fewest(limit)
    }
}

impl<Stops: Phased> Counter<Stops> {
    /// As [`Phased::cycle`], if the loop is effectively unbounded.
    #[inline]
    pub fn cycle(&self) -> Option<usize> {
        self.stops.cycle(self.count).filter(|_| self.limit > usize::MAX / 2)
    }
}

#[diagnostic::on_unimplemented(
    message = "a loop cannot range over `{Self}`",
    label = "expected `a..b`, `a..=b` or `a..` of `usize`",
    note = "a pattern variable is often a reference: write `0..*n`"
)]
pub trait LoopRange {
    type Stops;
    fn counter(&self) -> Counter<Self::Stops>;
}

#[diagnostic::do_not_recommend]
impl LoopRange for Range<usize> {
    type Stops = AtLimit;

    #[inline]
    fn counter(&self) -> Counter<AtLimit> {
        Counter { first: self.start, count: 0, limit: self.len(), stops: AtLimit }
    }
}

#[diagnostic::do_not_recommend]
impl LoopRange for RangeInclusive<usize> {
    type Stops = AtLimit;

    #[inline]
    fn counter(&self) -> Counter<AtLimit> {
        Counter { first: *self.start(), count: 0, limit: self.size_hint().0, stops: AtLimit }
    }
}

#[diagnostic::do_not_recommend]
impl LoopRange for RangeFrom<usize> {
    type Stops = Anywhere;

    #[inline]
    fn counter(&self) -> Counter<Anywhere> {
        let limit = (usize::MAX - self.start).saturating_add(1);
        Counter { first: self.start, count: 0, limit, stops: Anywhere }
    }
}

#[diagnostic::on_unimplemented(
    message = "`times` cannot be `{Self}`",
    label = "expected a `usize`, or an ascending range, an array, a slice or a `Vec` of them"
)]
pub trait Counts {
    fn times(&self) -> Times;
}

/// Reads an arithmetic progression from its first two items and its length.
#[inline]
#[track_caller]
fn stride(mut counts: impl Iterator<Item = usize>) -> Times {
    let length = counts.size_hint().1;
    let Some(first) = counts.next() else {
        return Times::Stride { first: 1, step: 1, last: 0 };
    };
    let step = counts.next().map_or(1, |second| second - first);
    let last = length.map_or(usize::MAX, |length| first + (length - 1) * step);
    Times::Stride { first, step, last }
}

macro_rules! counts {
    ($([$($generics:tt)*] $counts:ty = |$name:pat_param| $times:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Counts for $counts {
            #[inline]
            fn times(&self) -> Times {
                let $name = self;
                $times
            }
        }
    )*};
}

counts! {
    [] usize = |count| stride(*count..=*count);
    [] Range<usize> = |range| stride(range.clone());
    [] RangeInclusive<usize> = |range| stride(range.clone());
    [] RangeFrom<usize> = |range| stride(range.start..=usize::MAX);
    [] RangeTo<usize> = |range| stride(0..range.end);
    [] RangeToInclusive<usize> = |range| stride(0..=range.end);
    [] RangeFull = |_| stride(0..);
    [] StepBy<Range<usize>> = |range| stride(range.clone());
    [] StepBy<RangeInclusive<usize>> = |range| stride(range.clone());
    [] StepBy<RangeFrom<usize>> = |range| stride(range.clone());
    [] [usize] = |counts| {
        let mut counts = counts.to_vec();
        counts.sort_unstable();
        Times::Ascending(counts.into())
    };
    [const N: usize] [usize; N] = |counts| counts[..].times();
    [] Vec<usize> = |counts| counts[..].times();
    [C: Counts + ?Sized] &C = |counts| C::times(counts);
}

#[inline]
pub fn counter<R: LoopRange>(range: &R) -> Counter<R::Stops> {
    range.counter()
}

#[inline]
pub fn with_times<Stops>(counter: Counter<Stops>, counts: &impl Counts) -> Counter<Times> {
    let stops = counts.times();
    let last = match &stops {
        Times::Stride { last, .. } => *last,
        Times::Ascending(counts) => counts.last().copied().unwrap_or(0),
    };
    Counter { first: counter.first, count: 0, limit: counter.limit.min(last), stops }
}

#[inline]
pub fn longest<Stops>(
    Counter { first, count, limit, stops }: Counter<Stops>,
) -> Counter<Longest<Stops>> {
    Counter { first, count, limit, stops: Longest { allowed: stops, has_stopped: false } }
}

#[inline]
pub fn may_go_on<Stops>(counter: &Counter<Longest<Stops>>) -> bool {
    counter.count < counter.limit
}

#[inline]
pub fn stop<Stops: Stopping>(
    mut counter: Counter<Longest<Stops>>,
) -> Option<Counter<Longest<Stops>>> {
    counter.stops.has_stopped = true;
    counter.stops.allowed.allows(counter.count, counter.limit).then_some(counter)
}

#[inline]
pub fn index<Stops>(counter: &Counter<Stops>) -> usize {
    counter.first + counter.count
}

#[inline]
pub fn first_index<Stops>(counter: &Counter<Stops>) -> usize {
    counter.first
}

#[inline]
pub fn count<Stops>(counter: &Counter<Stops>) -> usize {
    counter.count
}

/// How many repetitions the loop may make.
#[inline]
pub fn repetition_counts<Stops: Phased>(counter: &Counter<Stops>) -> Size {
    Size { min: counter.stops.fewest(counter.limit).min(counter.limit), max: Some(counter.limit) }
}

/// The counter at each repetition of a loop that runs within one closure.
#[inline]
pub fn repetitions(counter: &Counter<AtLimit>) -> impl Iterator<Item = Counter<AtLimit>> + use<> {
    let start = *counter;
    (0..start.limit).map(move |count| Counter { count, ..start })
}

#[inline]
pub fn finished(counter: &Counter<AtLimit>) -> Counter<AtLimit> {
    Counter { count: counter.limit, ..*counter }
}

#[inline]
pub fn spend(mode: Mode<'_>) -> bool {
    mode.budget.is_none_or(Context::spend)
}

#[inline]
pub fn advance<Stops>(counter: Counter<Stops>) -> Counter<Stops> {
    Counter { count: counter.count + 1, ..counter }
}

/// A loop unwinds by popping what each repetition saved for the pattern right of `...`.
impl<T> Control for Stack<T> {
    const DETERMINISTIC: bool = true;

    #[inline]
    fn turn(&self) -> Turn {
        Turn { stops: self.is_empty(), goes_on: !self.is_empty() }
    }
}

/// Strips the pointer from a loop's first view, so that `...` can match any pointer to the same
/// type. Other matchers dereference in their own `view`.
pub struct Peeled;

pub trait Pointer {
    type Peeled;
    fn peeled(&self) -> Self::Peeled;
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<'a, T: ?Sized> Pointer for &'a $pointer {
            type Peeled = &'a T;

            #[inline]
            fn peeled(&self) -> &'a T {
                self
            }
        }
    )*};
}

pointers!(&T, Box<T>, Rc<T>, Arc<T>);

probe!([M, X] Peeled, (&M, &X), |(_, view)|
    if [M: StructPat, X: Pointer] => X::Peeled = view.peeled(),
    else [X: Clone] => X = view.clone());
