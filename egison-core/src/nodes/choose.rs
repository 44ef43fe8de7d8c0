//! The choice point.

use core::ops::{ControlFlow, Range};

use crate::candidates::{Pace, Pulled, Supply};
use crate::nodes::context::{Context, Fork, Mode, Unlimited};
use crate::nodes::sink::Sink;
use crate::nodes::{Pattern, Resumed, each_by_pulling, sink};

/// How far a parallel search counts candidates before it trusts the iterator's own bound.
pub const WIDTH_SAMPLE: usize = 1024;

/// Takes `(kept, cursor)`, and tries the closure `F` on each candidate that `S` draws.
#[derive(Clone, Copy)]
pub struct Choose<S, F>(pub S, pub F);

impl<K, I, Out, S, F> Fork<(K, I), Out> for Choose<S, F>
where
    S: Supply<K, I>,
    F: Fn(&K, S::Item, Mode<'_>) -> Option<Out>,
{
    /// Exact below [`WIDTH_SAMPLE`], else an estimate.
    fn width(&self, (kept, mut cursor): (K, I)) -> usize {
        let bound = S::at_most(&cursor);
        match (0..WIDTH_SAMPLE).map_while(|_| self.0.nth(&kept, &mut cursor, 0)).count() {
            WIDTH_SAMPLE => bound.unwrap_or(0).max(WIDTH_SAMPLE),
            counted => counted,
        }
    }

    fn each_within<C: Context>(
        &self,
        (kept, mut cursor): (K, I),
        window: Range<usize>,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        let mut passed = window.start;
        window
            .map_while(|_| self.0.nth(&kept, &mut cursor, core::mem::take(&mut passed)))
            .any(|item| (self.1)(&kept, item, cx.depth_first()).is_some_and(|out| then(out, cx)))
    }
}

impl<K, I, Out, S, F> Pattern<(K, I), Out> for Choose<S, F>
where
    S: Supply<K, I>,
    F: Fn(&K, S::Item, Mode<'_>) -> Option<Out>,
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
        let input = match cx.follow(self, input, then) {
            ControlFlow::Continue(input) => input,
            ControlFlow::Break(stopped) => return stopped,
        };
        if const { C::METERED } {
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
        loop {
            match self.0.pull(kept, cursor, if C::METERED { Pace::Counted } else { Pace::Free }) {
                Pulled::End => return None,
                _ if !cx.spend() => return None,
                Pulled::Miss => {}
                Pulled::Hit(item) => {
                    if let Some(out) = (self.1)(kept, item, cx.depth_first()) {
                        return Some(out);
                    }
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, (kept, cursor): &mut (K, I)) -> Option<Out> {
        (self.1)(kept, S::ready(cursor)?, Unlimited.depth_first())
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
        let out = match self.0.pull(kept, cursor, Pace::Level) {
            Pulled::End => return Resumed::last(None),
            _ if !cx.spend() => return Resumed::last(None),
            Pulled::Miss => None,
            Pulled::Hit(item) => (self.1)(kept, item, cx.breadth_first()),
        };
        Resumed { out, live: S::at_most(cursor) != Some(0) }
    }
}
