//! The access path for candidates that must hold a value, as in `#v : q` and `p ++ #v : q`.
//!
//! Each draw calls a generated closure, which evaluates the value and passes it to [`look_up`],
//! [`find`], or a function of [`splits`](crate::candidates::splits). Those try the collection's own
//! look-up, and scan if it declines.
//!
//! The value never leaves the closure, so it may borrow from temporaries. The comparisons arrive as
//! closures, and a look-up takes only the value's referent. Neither ties the value's lifetime to the
//! target's, so a result may outlive the value that found it.

use core::marker::PhantomData;
use core::mem;

use crate::candidates::finder::{Finder, Method};
use crate::candidates::scan::Scan;
use crate::candidates::{AccessPath, Drawn, NoProbe, Pace, each_found, find_drawn, pass_listed};
use crate::thresholds::MIN_SKIPPED_UNDER_BUDGET;
use crate::thresholds::index::BYTES_PER_CANDIDATE;
use crate::work::{self, Plan};

/// Draws through the generated closure `G`.
#[derive(Clone, Copy)]
pub struct Seek<G>(pub G);

/// `W` is an [`Evaluation`], which rustc infers from the function that the closure calls.
pub struct SeekCursor<M, T, I, W> {
    pub(super) matcher: M,
    pub(super) target: T,
    /// Where the collection's look-up goes on. It is zero until that has had a hit.
    pub(super) from: usize,
    pub candidates: I,
    /// How many of `candidates` to pass before the next draw.
    pub(super) ruled_out: usize,
    /// The pattern has made sure that the first draw may evaluate the value.
    is_fresh: bool,
    /// Whether the first candidate is given without evaluating the value.
    pub(super) gives_first: bool,
    /// Whether the closure has run. Only that shows if draws are look-ups or follow the listed candidates.
    has_evaluated: bool,
    /// A left part may end the splits, so a free scan is not to pass any.
    pub(super) is_lenient: bool,
    /// What byte searches have passed, which an index has yet to be charged for.
    pub(super) bytes_passed: Option<usize>,
    evaluation: PhantomData<W>,
}

#[inline]
pub fn seek_cursor<M: Clone, T: Clone, I, W>(
    matcher: &M,
    target: &T,
    candidates: I,
) -> SeekCursor<M, T, I, W> {
    SeekCursor {
        matcher: matcher.clone(),
        target: target.clone(),
        from: 0,
        candidates,
        ruled_out: 0,
        is_fresh: true,
        gives_first: false,
        has_evaluated: false,
        is_lenient: false,
        bytes_passed: None,
        evaluation: PhantomData,
    }
}

#[inline]
pub fn lenient<M, T, I, W>(
    cursor: SeekCursor<M, T, I, W>,
    is_lenient: bool,
) -> SeekCursor<M, T, I, W> {
    SeekCursor { is_lenient, ..cursor }
}

/// For `p ++ #(f()) ++ q`, whose next choice evaluates the value twice more: for its size and for its
/// test. Plain matching may need one evaluation for the first split, so a third would be too many.
#[inline]
pub fn giving_first<M, T, I, W>(cursor: SeekCursor<M, T, I, W>) -> SeekCursor<M, T, I, W> {
    SeekCursor { gives_first: true, ..cursor }
}

/// What one call of the closure is to do.
pub struct Draw<C> {
    pub(super) pace: Pace,
    /// The candidate to test first, already taken from the cursor.
    pub(super) first: Option<C>,
}

/// When a draw may evaluate the value, given that it must not where plain matching would not.
pub trait Evaluation<M, C> {
    /// Whether the value has been computed before the choice, so that reading it is always allowed.
    const IS_KNOWN: bool = false;

    /// Whether the closure could do no better than a scan, and so is never called.
    const DECLINES: bool = false;

    /// Whether plain matching evaluates the value for this candidate.
    #[inline]
    fn is_reached(_: &M, _: &C) -> bool {
        true
    }
}

pub struct EveryCandidate;

impl<M, C> Evaluation<M, C> for EveryCandidate {}

/// A value that has been computed, with its [`Finder`].
pub struct Known<F>(PhantomData<F>);

impl<M, C, F: Method> Evaluation<M, C> for Known<F> {
    const IS_KNOWN: bool = true;
    const DECLINES: bool = F::SCANS;
}

impl<M, T, I: Iterator, W: Evaluation<M, I::Item>> SeekCursor<M, T, I, W> {
    /// The candidate that entitles a later draw to evaluate the value. A look-up ignores it, but
    /// has no more hits than there are such candidates.
    fn next_reaching(&mut self, pace: Pace) -> Drawn<I::Item> {
        let SeekCursor { matcher, candidates, ruled_out, .. } = self;
        let is_lazy_and_short =
            || *ruled_out < MIN_SKIPPED_UNDER_BUDGET && candidates.size_hint().1.is_none();
        let is_stepwise = pace == Pace::Level || pace == Pace::Counted && is_lazy_and_short();
        if *ruled_out > 0 && is_stepwise && self.from == 0 {
            *ruled_out -= 1;
            return if candidates.next().is_some() { Drawn::Miss } else { Drawn::End };
        }
        loop {
            match candidates.nth(mem::take(ruled_out)) {
                Some(next) if W::is_reached(matcher, &next) => return Drawn::Hit(next),
                Some(_) if self.from != 0 => {}
                Some(_) if candidates.size_hint().1 != Some(0) => return Drawn::Miss,
                _ => return Drawn::End,
            }
        }
    }

    /// The next hit of the collection's own look-up, unless that declines.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn look_up<F: Finder<M, T, V, I::Item>, V: ?Sized>(
        &mut self,
        draw: &Draw<I::Item>,
        value: &V,
    ) -> Option<Drawn<I::Item>> {
        if !F::serves(draw.pace) {
            return None;
        }
        work::acted(Plan::LookUp);
        self.ruled_out = usize::from(draw.first.is_none());
        let Some((hit, from)) = F::find(&self.matcher, &self.target, value, self.from) else {
            return Some(Drawn::End);
        };
        self.from = from;
        Some(Drawn::Hit(hit))
    }
}

impl<K, M, T, I: Iterator, W, G> AccessPath<K, SeekCursor<M, T, I, W>> for Seek<G>
where
    W: Evaluation<M, I::Item>,
    G: Fn(&K, &mut SeekCursor<M, T, I, W>, Draw<I::Item>) -> Drawn<I::Item>,
{
    type Item = I::Item;
    type Probe = NoProbe;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn draw(&self, kept: &K, cursor: &mut SeekCursor<M, T, I, W>, pace: Pace) -> Drawn<I::Item> {
        if const { W::DECLINES } {
            return Drawn::next(cursor.candidates.next());
        }
        if Self::at_most(cursor) == Some(0) {
            return Drawn::End;
        }
        let mut first = None;
        if const { !W::IS_KNOWN } && !mem::take(&mut cursor.is_fresh) {
            match cursor.next_reaching(pace) {
                Drawn::Hit(candidate) => first = Some(candidate),
                other => return other,
            }
        } else if cursor.gives_first {
            return Drawn::next(cursor.candidates.next());
        }
        cursor.has_evaluated = true;
        (self.0)(kept, cursor, Draw { pace, first })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find<Out>(
        &self,
        kept: &K,
        cursor: &mut SeekCursor<M, T, I, W>,
        accept: impl Fn(I::Item) -> Option<Out>,
    ) -> Option<Out> {
        if const { W::DECLINES } {
            cursor.candidates.find_map(accept)
        } else {
            find_drawn(self, kept, cursor, accept)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, Out, C>(
        &self,
        kept: &K,
        cursor: &mut SeekCursor<M, T, I, W>,
        accept: impl Fn(I::Item, &C) -> Option<Out>,
        cx: &mut C,
        then: &mut impl FnMut(Out, &mut C) -> bool,
    ) -> bool {
        if const { W::DECLINES } {
            Scan::<false>.each::<FOLDS, Out, C>(kept, &mut cursor.candidates, accept, cx, then)
        } else {
            each_found(self, kept, cursor, accept, cx, then)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ready(cursor: &mut SeekCursor<M, T, I, W>) -> Option<I::Item> {
        if const { W::DECLINES } {
            <Scan<false> as AccessPath<K, I>>::ready(&mut cursor.candidates)
        } else {
            None
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_most(cursor: &SeekCursor<M, T, I, W>) -> Option<usize> {
        if cursor.from == usize::MAX { Some(0) } else { cursor.candidates.size_hint().1 }
    }

    #[inline]
    fn is_looking_up(cursor: &SeekCursor<M, T, I, W>) -> bool {
        if W::IS_KNOWN { !W::DECLINES } else { cursor.from != 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_steps(cursor: &mut SeekCursor<M, T, I, W>, before: Option<usize>) -> usize {
        match cursor.bytes_passed.take() {
            Some(bytes) => bytes / BYTES_PER_CANDIDATE,
            None if Self::is_looking_up(cursor) => 0,
            None => <Scan<false> as AccessPath<K, I>>::take_steps(&mut cursor.candidates, before),
        }
    }

    fn pass(&self, kept: &K, cursor: &mut SeekCursor<M, T, I, W>, count: usize) -> Option<usize> {
        if count > 0 && cursor.gives_first && !cursor.has_evaluated {
            if let Drawn::End = self.draw(kept, cursor, Pace::Counted) {
                return None;
            }
            return Some(1 + self.pass(kept, cursor, count - 1)?);
        }
        if Self::is_looking_up(cursor) {
            let has_ended = |_| matches!(self.draw(kept, cursor, Pace::Counted), Drawn::End);
            return (!(0..count).any(has_ended)).then_some(count);
        }
        pass_listed(&mut cursor.candidates, count.max(mem::take(&mut cursor.ruled_out)))
    }
}

/// Type-checks a test of the candidates, and never runs it.
#[inline]
pub fn typed<I: Iterator>(_: &I, _: impl Fn(&I::Item) -> bool) {}

/// The next candidate for `#v : q` or `(#k, p) : q`, where the value has been computed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn look_up<M, T, I: Iterator, V: ?Sized, F: Finder<M, T, V, I::Item> + Method>(
    _: F,
    cursor: &mut SeekCursor<M, T, I, Known<F>>,
    draw: Draw<I::Item>,
    value: &V,
) -> Drawn<I::Item> {
    match cursor.look_up::<F, V>(&draw, value) {
        Some(drawn) => drawn,
        None => Drawn::next(cursor.candidates.next()),
    }
}

/// The same where the value cannot be kept. One evaluation serves a scan to the next candidate
/// that `fits`.
#[inline]
pub fn find<M, T, I: Iterator, V: ?Sized, F: Finder<M, T, V, I::Item>>(
    _: F,
    cursor: &mut SeekCursor<M, T, I, EveryCandidate>,
    draw: Draw<I::Item>,
    value: &V,
    mut fits: impl FnMut(&I::Item) -> bool,
) -> Drawn<I::Item> {
    if let Some(drawn) = cursor.look_up::<F, V>(&draw, value) {
        return drawn;
    }
    let Draw { pace, first } = draw;
    let is_lenient = cursor.is_lenient && pace == Pace::Free;
    match first.or_else(|| cursor.candidates.next()) {
        Some(candidate) if is_lenient || fits(&candidate) => Drawn::Hit(candidate),
        // `find_map`, not `find`: that is the method which the fast scans override.
        Some(_) if pace == Pace::Free => {
            Drawn::next(cursor.candidates.find_map(|it| fits(&it).then_some(it)))
        }
        Some(_) => Drawn::Miss,
        None => Drawn::End,
    }
}
