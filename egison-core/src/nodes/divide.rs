//! How a node lets a parallel search divide its candidates.

use core::ops::Range;

use crate::nodes::context::Context;
use crate::nodes::sink::Sink;

/// A node whose candidates are numbered from zero, identically on every thread.
pub trait Divisible<In, Out> {
    /// As `each`, for the candidates that [`Divider::divide`] asks for.
    fn each_divided<C: Divider>(&self, input: In, cx: &mut C, then: &mut impl Sink<Out, C>)
    -> bool;
}

/// Searches one window, or range, of candidates. Successive windows must ascend.
pub type WindowSearch<'s, C> = &'s mut dyn FnMut(Range<usize>, &mut C) -> Reach;

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// The window was searched to its end.
    Window,
    /// The candidates ran out.
    End,
    /// The sink or the context stopped the search.
    Stopped,
}

pub trait Divider: Context {
    /// Runs `search` on this thread's share of at most `width` candidates. Returns `true` to stop.
    fn divide(&mut self, width: Option<usize>, search: WindowSearch<'_, Self>) -> bool;

    /// Records the position of the next candidate, and charges for it. Returns `false` to stop.
    fn visit(&mut self, position: usize) -> bool;
}

/// Divides a fixed number of alternatives. `search` tries one, and returns `true` to stop.
pub fn alternatives<C: Divider>(
    count: usize,
    cx: &mut C,
    search: &mut dyn FnMut(usize, &mut C) -> bool,
) -> bool {
    cx.divide(Some(count), &mut |window: Range<usize>, cx: &mut C| {
        for position in window.start..window.end.min(count) {
            if !cx.visit(position) || search(position, cx) {
                return Reach::Stopped;
            }
        }
        Reach::Window
    })
}
