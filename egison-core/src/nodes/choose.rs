//! The choice point.

use core::ops::Range;

use crate::candidates::{Drawn, Pace, Supply};
use crate::nodes::closures::Passed;
use crate::nodes::context::{Context, Mode, Unlimited};
use crate::nodes::divide::{Divider, Divisible, Reach};
use crate::nodes::sink::Sink;
use crate::nodes::{Pattern, Resumed, each_by_pulling, sink};

/// Takes `(kept, cursor)`, and tries the closure `F` on each candidate that `S` draws.
#[derive(Clone, Copy)]
pub struct Choose<S, F>(pub S, pub F);

impl<S, F> Choose<S, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_from<K, I, Out, C: Context>(
        &self,
        kept: &K,
        cursor: &mut I,
        cx: &mut C,
    ) -> Option<Out>
    where
        S: Supply<K, I>,
        F: Fn(&K, S::Item, Mode<'_>) -> Passed<Out>,
    {
        loop {
            match self.0.draw(kept, cursor, if C::METERED { Pace::Counted } else { Pace::Free }) {
                Drawn::End => return None,
                _ if !cx.spend() => return None,
                Drawn::Miss => {}
                Drawn::Hit(item) => {
                    if let Some(out) = (self.1)(kept, item, cx.mode()).0 {
                        return Some(out);
                    }
                }
            }
        }
    }
}

impl<K, I, Out, S, F> Divisible<(K, I), Out> for Choose<S, F>
where
    S: Supply<K, I>,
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
                Drawn::Hit(item) => {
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
    S: Supply<K, I>,
    F: Fn(&K, S::Item, Mode<'_>) -> Passed<Out>,
{
    type State = (K, I);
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
        if const { C::METERED } && !cx.prepay(S::at_most(&input.1)) {
            return each_by_pulling(self, input, cx, then);
        }
        let (kept, mut cursor) = input;
        self.0.each::<FOLDS, Out, C>(&kept, &mut cursor, sink::accepting(&self.1, &kept), cx, then)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: (K, I), _: &C) -> (K, I) {
        input
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, (kept, cursor): &mut (K, I), cx: &mut C) -> Option<Out> {
        self.next_from(kept, cursor, cx)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, (kept, cursor): &mut (K, I)) -> Option<Out> {
        (self.1)(kept, S::ready(cursor)?, Unlimited::default().mode()).0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent((_, cursor): &(K, I)) -> bool {
        S::at_most(cursor) == Some(0)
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
            Drawn::Hit(item) => (self.1)(kept, item, cx.mode().breadth_first()).0,
        };
        Resumed { out, live: S::at_most(cursor) != Some(0) }
    }
}
