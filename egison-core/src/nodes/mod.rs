//! The pattern tree, and the three protocols by which searches walk it.
//!
//! A node takes an HList of all that later nodes need (bindings, and the matchers and targets
//! still to be matched) and gives any number of next HLists. Tests and bindings between two choice
//! points are fused into one generated closure, so `$x : #(x + 1) : _ => x` is about
//!
//! ```text
//! Enter(open,                      [m, t]                 → ([m], cons(t))
//!     Then(Choose(Scan, f),        [m], (x, rest)         → ([x, v], a cursor over rest)
//!          Choose(Seek(g), h)))    [x, v], what g finds   → [x], if it equals v = x + 1
//! ```
//!
//! - **Push** (`each`) gives each result to a [`Sink`]. It compiles to nested loops.
//! - **Pull** (`start`, `next`) keeps the loops' variables in a `State` that mirrors the tree.
//! - **Breadth-first** (`enter`, `resume`) follows first candidates only, and parks each choice
//!   point that has more as a `Point`, which the driver resumes in a later round. A point needs no
//!   continuation: its place in the enum that mirrors the tree says what follows it.
//!
//! Inlining is forced only in optimised builds: in a debug build it costs compile time and stack.

pub mod backjump;
pub mod choose;
pub mod closures;
pub mod context;
pub mod deferred_binding;
pub mod divide;
pub mod failure_memo;
pub mod or;
pub mod repeat;
pub mod sink;
pub mod template;
pub mod then;
pub mod unrolled;
pub mod wrap;

use crate::nodes::context::{Context, Unlimited};
use crate::nodes::sink::Sink;

#[derive(Clone, Copy)]
pub enum Either<L, R> {
    Left(L),
    Right(R),
}

/// `Out` is a parameter, and nodes carry a `Ty` for their intermediate HLists, so that no bound
/// needs a projection through the tree. rustc caches plain bounds, but would normalise a projection
/// again for every method of every node.
pub trait Pattern<In, Out> {
    type State;
    type Point;

    /// Whether there is at most one result, so that no state need be kept.
    const SINGLE: bool;

    /// The number of clauses in this tree.
    const CLAUSES: usize = 1;

    /// Passes each result to `then`. Returns `true` if the search must stop.
    ///
    /// `FOLDS` says that `then` takes every result and searches no further, as a sum does. The last
    /// choice point is then an innermost loop, worth shaping for the vectoriser.
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool;

    /// The first result. A clause list overrides this, so that no sink names other clauses' types.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first(&self, input: In, cx: &mut Unlimited) -> Option<Out> {
        let mut first = None;
        self.each::<false, _>(input, cx, &mut sink::keeping(&mut first));
        first
    }

    /// May evaluate the user's expressions, so call it only when a result is wanted.
    fn start<C: Context>(&self, input: In, cx: &C) -> Self::State;

    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out>;

    /// A fast path for `next`: the result of the last choice point's very next candidate. On
    /// `None`, call `next`. Having no loop, it keeps a caller's `for` as tight as one over a slice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, _: &mut Self::State) -> Option<Out> {
        None
    }

    /// Whether `next` is known to have no more results.
    fn is_spent(state: &Self::State) -> bool;

    /// Returns the result of cost zero, if any. Points are parked outermost first.
    fn enter<C: Context>(
        &self,
        input: In,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Option<Out>;

    /// Tries the point's next candidate, and goes on from there as `enter` does.
    fn resume<C: Context>(
        &self,
        point: &mut Self::Point,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Resumed<Out>;

    /// Whether the point is a later clause, which must wait until all other points have ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_later_clause(_: &Self::Point) -> bool {
        false
    }
}

pub struct Resumed<Out> {
    pub out: Option<Out>,
    /// Whether the point may have more candidates.
    pub live: bool,
}

impl<Out> Resumed<Out> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn last(out: Option<Out>) -> Self {
        Resumed { out, live: false }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn and_then<Next>(self, next: impl FnOnce(Out) -> Option<Next>) -> Resumed<Next> {
        Resumed { out: self.out.and_then(next), live: self.live }
    }
}

/// Push search on top of pull search. The sink has one call site, and the pattern's nodes are not
/// instantiated for its type.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn each_by_pulling<In, Out, P: Pattern<In, Out>, C: Context>(
    pattern: &P,
    input: In,
    cx: &mut C,
    then: &mut impl Sink<Out, C>,
) -> bool {
    let mut state = pattern.start(input, cx);
    while let Some(out) = pattern.next(&mut state, cx) {
        if then(out, cx) {
            return true;
        }
    }
    cx.is_exhausted()
}
