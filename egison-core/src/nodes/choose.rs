//! The choice point.

use core::ops::Range;

use crate::candidates::{AccessPath, Drawn, Pace};
use crate::nodes::context::{Context, Mode, Unlimited};
use crate::nodes::divide::{Divider, Divisible, Reach};
use crate::nodes::sink::Sink;
use crate::nodes::{Pattern, Resumed, each_by_pulling, sink};
use crate::signals::Passed;

/// Takes `(kept, cursor)`, and tries the closure `F` on each candidate of the access path `S`.
#[derive(Clone, Copy)]
pub struct Choose<S, F>(pub S, pub F);

impl<S, F> Choose<S, F> {
    /// The next result, from the probe if the path has opened one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull<K, I, Out, C: Context>(
        &self,
        kept: &K,
        cursor: &mut I,
        probe: &mut Option<S::Probe>,
        cx: &mut C,
    ) -> Option<Out>
    where
        S: AccessPath<K, I>,
        F: Fn(&K, S::Item, Mode<'_>) -> Passed<Out>,
    {
        let (Choose(path, accept), mode) = (self, cx.mode());
        let before = if const { S::MAY_PROBE } { S::at_most(cursor) } else { None };
        let out = loop {
            let drawn = match probe {
                Some(probe) if const { S::MAY_PROBE } => {
                    path.probe(kept, cursor, probe, mode.signals, mode.budget.is_some())
                }
                _ => path.draw(kept, cursor, if C::METERED { Pace::Counted } else { Pace::Free }),
            };
            let item = match drawn {
                Drawn::End => break None,
                Drawn::Sample(item) => item,
                _ if const { C::METERED } && !cx.spend() => break None,
                Drawn::Miss => continue,
                Drawn::Hit(item) => item,
            };
            if let Passed(Some(out)) = accept(kept, item, mode) {
                break Some(out);
            }
        };
        if const { S::MAY_PROBE } && probe.is_none() {
            path.charge(cursor, before);
        }
        out
    }

    /// Push search on a path that may probe. `then` has one call site unless it `FOLDS`, since each
    /// copy would hold the rest of the search.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each_indexed<const FOLDS: bool, K, I, Out, C: Context>(
        &self,
        (kept, mut cursor): (K, I),
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool
    where
        S: AccessPath<K, I>,
        F: Fn(&K, S::Item, Mode<'_>) -> Passed<Out>,
    {
        let (path, accept) = (&self.0, sink::accepting(&self.1, &kept));
        let mut probe = None;
        if !path.open(&kept, &cursor, &mut probe, cx.mode().budget.is_some()) {
            return cx.is_exhausted();
        }
        let is_plain_loop = probe.is_none() && (!C::METERED || cx.prepay(S::at_most(&cursor)));
        if const { FOLDS } && is_plain_loop {
            let before = S::at_most(&cursor);
            let stopped = path.each::<FOLDS, Out, C>(&kept, &mut cursor, accept, cx, then);
            path.charge(&mut cursor, before);
            return stopped;
        }
        loop {
            let out = if is_plain_loop {
                let before = S::at_most(&cursor);
                let out = path.find(&kept, &mut cursor, |item| accept(item, cx));
                path.charge(&mut cursor, before);
                out
            } else {
                self.pull(&kept, &mut cursor, &mut probe, cx)
            };
            let Some(out) = out else { return cx.is_exhausted() };
            if then(out, cx) {
                return true;
            }
        }
    }
}

/// Threads share a choice point by its draws, since each has an index of its own.
impl<K, I, Out, S, F> Divisible<(K, I), Out> for Choose<S, F>
where
    S: AccessPath<K, I>,
    F: Fn(&K, S::Item, Mode<'_>) -> Passed<Out>,
{
    fn each_divided<C: Divider>(
        &self,
        (kept, mut cursor): (K, I),
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        // Only after a draw does a look-up know whether it has more than one candidate.
        let mut held = match self.0.draw(&kept, &mut cursor, Pace::Counted) {
            Drawn::End => return false,
            first => Some(first),
        };
        let width = match S::at_most(&cursor) {
            Some(1..) if S::is_looking_up(&cursor) => None,
            Some(others) => others.checked_add(1),
            None => None,
        };
        let mut next: usize = 1;
        cx.divide(width, &mut |window: Range<usize>, cx: &mut C| loop {
            let drawn = match held.take() {
                Some(first) if window.start == 0 => first,
                _ => {
                    match self.0.pass(&kept, &mut cursor, window.start.saturating_sub(next)) {
                        Some(passed) => next += passed,
                        None => return Reach::End,
                    }
                    if next >= window.end {
                        return Reach::Window;
                    }
                    next += 1;
                    self.0.draw(&kept, &mut cursor, Pace::Counted)
                }
            };
            match drawn {
                Drawn::End => return Reach::End,
                _ if !cx.visit(next - 1) => return Reach::Stopped,
                Drawn::Miss => {}
                Drawn::Hit(item) | Drawn::Sample(item) => {
                    if let Some(out) = (self.1)(&kept, item, cx.mode()).0
                        && then(out, cx)
                    {
                        return Reach::Stopped;
                    }
                }
            }
        })
    }
}

impl<K, I, Out, S, F> Pattern<(K, I), Out> for Choose<S, F>
where
    S: AccessPath<K, I>,
    F: Fn(&K, S::Item, Mode<'_>) -> Passed<Out>,
{
    type State = (K, I, Option<S::Probe>);
    type Point = (K, I);
    const SINGLE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: (K, I),
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        if cx.is_sharing() {
            return cx.share(self, input, then);
        }
        if const { S::MAY_PROBE } {
            return self.each_indexed::<FOLDS, K, I, Out, C>(input, cx, then);
        }
        if const { C::METERED } && !cx.prepay(S::at_most(&input.1)) {
            return each_by_pulling(self, input, cx, then);
        }
        let (kept, mut cursor) = input;
        self.0.each::<FOLDS, Out, C>(&kept, &mut cursor, sink::accepting(&self.1, &kept), cx, then)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, (kept, cursor): (K, I), cx: &C) -> Self::State {
        let mut probe = None;
        if const { S::MAY_PROBE }
            && !self.0.open(&kept, &cursor, &mut probe, cx.mode().budget.is_some())
        {
            probe = S::empty_probe();
        }
        (kept, cursor, probe)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, (kept, cursor, probe): &mut Self::State, cx: &mut C) -> Option<Out> {
        self.pull(kept, cursor, probe, cx)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, (kept, cursor, _): &mut Self::State) -> Option<Out> {
        (self.1)(kept, S::ready(cursor)?, Unlimited::default().mode()).0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent((_, cursor, probe): &Self::State) -> bool {
        match probe {
            Some(probe) => S::is_spent(probe),
            None => S::at_most(cursor) == Some(0),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        mut input: (K, I),
        cx: &mut C,
        park: &mut dyn FnMut((K, I)),
    ) -> Option<Out> {
        let Resumed { out, live } = self.resume(&mut input, cx, park);
        if live {
            park(input);
        }
        out
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        (kept, cursor): &mut (K, I),
        cx: &mut C,
        _: &mut dyn FnMut((K, I)),
    ) -> Resumed<Out> {
        let out = match self.0.draw(kept, cursor, Pace::Level) {
            Drawn::End => return Resumed::last(None),
            _ if !cx.spend() => return Resumed::last(None),
            Drawn::Miss => None,
            Drawn::Hit(item) | Drawn::Sample(item) => {
                (self.1)(kept, item, cx.mode().breadth_first()).0
            }
        };
        Resumed { out, live: S::at_most(cursor) != Some(0) }
    }
}
