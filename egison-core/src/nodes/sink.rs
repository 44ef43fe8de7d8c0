//! The continuations of push search.
//!
//! Their form is chosen for compile time. A closure's type holds all the generic parameters of the
//! function that makes it, so made within a node's method each would spell out that whole subtree.
//! A struct with a trait impl would have rustc prove the rest of the search again for each node.

use crate::nodes::Pattern;
use crate::nodes::context::{Context, Mode};
use crate::signals::Passed;

/// Takes a result, and gives `true` to stop the search.
pub trait Sink<In, C>: FnMut(In, &mut C) -> bool {}

impl<In, C, F: FnMut(In, &mut C) -> bool> Sink<In, C> for F {}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn through<const FOLDS: bool, In, Out, C: Context>(
    pattern: &impl Pattern<In, Out>,
    then: &mut impl Sink<Out, C>,
) -> impl Sink<In, C> {
    |input: In, cx: &mut C| pattern.each::<FOLDS, C>(input, cx, then)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn clearing<In, C>(is_empty: &mut bool, then: &mut impl Sink<In, C>) -> impl Sink<In, C> {
    |input: In, cx: &mut C| {
        *is_empty = false;
        then(input, cx)
    }
}

/// A choice point's closure, for a plain loop.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn accepting<K, Item, Out, C: Context>(
    accept: &impl Fn(&K, Item, Mode<'_>) -> Passed<Out>,
    kept: &K,
) -> impl Fn(Item, &C) -> Option<Out> {
    |item: Item, cx: &C| accept(kept, item, Mode::plain(cx.signals())).0
}

/// A generated closure, then a sink.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn staged<In, Out, C: Context>(
    stage: &impl Fn(In, Mode<'_>) -> Passed<Out>,
    then: &mut impl Sink<Out, C>,
) -> impl Sink<In, C> {
    |input: In, cx: &mut C| match stage(input, cx.mode()).0 {
        Some(out) => then(out, cx),
        None => false,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn mapped<In, Out, C>(
    map: impl Fn(In) -> Out,
    then: &mut impl Sink<Out, C>,
) -> impl Sink<In, C> {
    move |input: In, cx: &mut C| then(map(input), cx)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn stopping<In, C>() -> impl Sink<In, C> {
    |_: In, _: &mut C| true
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keeping<In, C>(first: &mut Option<In>) -> impl Sink<In, C> {
    |input: In, _: &mut C| {
        *first = Some(input);
        true
    }
}

/// A sink's type doubles in size with each one around it. Within `|` and loops, which nest without
/// bound, a parallel search therefore starts the type afresh.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn erased<In, C>(then: &mut dyn FnMut(In, &mut C) -> bool) -> impl Sink<In, C> {
    then
}
