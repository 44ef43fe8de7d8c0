//! How a node lets a parallel search divide its candidates.

use core::ops::Range;

use crate::nodes::context::Context;
use crate::nodes::sink::Sink;

/// A node with candidates, numbered from zero alike on every thread.
pub trait Divisible<In, Out> {
    /// As `each`, for the candidates that [`Divider::divide`] asks for.
    fn each_divided<C: Divider>(&self, input: In, cx: &mut C, then: &mut impl Sink<Out, C>)
    -> bool;
}

/// Searches the candidates in a window. Each window lies after the one before.
pub type WindowSearch<'s, C> = &'s mut dyn FnMut(Range<usize>, &mut C) -> Reach;

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// The whole window.
    Window,
    /// As far as the last candidate.
    End,
    /// Until the sink or the context said to stop.
    Stopped,
}

pub trait Divider: Context {
    /// Has `search` try this thread's part of at most `width` candidates. Gives `true` to stop.
    fn divide(&mut self, width: Option<usize>, search: WindowSearch<'_, Self>) -> bool;

    /// Says which candidate is tried next, and spends for it.
    fn visit(&mut self, position: usize) -> bool;
}

/// Divides a fixed number of alternatives. `search` tries one, and gives `true` to stop.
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
