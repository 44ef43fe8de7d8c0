//! The pattern tree, and the three protocols by which searches walk it.
//!
//! A node takes an HList of all that later nodes need (bindings, and the matchers and targets
//! still to be matched) and gives any number of next HLists. Tests and bindings between two choice
//! points are fused into one generated closure, so `$x : #(x + 1) : _ => x` is about
//!
//! ```text
//! Enter(open,                      [m, t]                 → ([m], cons(t))
//!     Then(Choose(Iterate, f),     [m], (x, rest)         → ([x, v], a cursor over rest)
//!          Choose(LookUp(g), h)))  [x, v], what g finds   → [x], if it equals v = x + 1
//! ```
//!
//! - **Push** (`each`) gives each result to a [`Sink`]. It compiles to nested loops.
//! - **Pull** (`start`, `next`) keeps the loops' variables in a `State` that mirrors the tree.
//! - **Breadth-first** (`enter`, `resume`) follows first candidates only, and parks each choice
//!   point that has more as a `Point`, which the driver resumes in a later round. A point needs no
//!   continuation: its place in the enum that mirrors the tree says what follows it.
//!
//! Inlining is forced only in optimised builds: in a debug build it costs compile time and stack.

pub mod choose;
pub mod closures;
pub mod context;
pub mod deferred_binding;
pub mod divide;
pub mod failure_memo;
pub mod indexed;
pub mod jump;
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

/// `Out` is a parameter, and nodes carry a [`Ty`] for the HLists between their parts, so that no
/// bound needs a projection through the tree. rustc caches plain bounds, but would work a projection
/// out afresh for every method of every node.
pub trait Pattern<In, Out> {
    type State;
    type Point;

    /// Whether there is at most one result, so that no state need be kept.
    const SINGLE: bool;

    /// How many clauses it is made of.
    const CLAUSES: usize = 1;

    /// Gives `then` each result. Gives `true` if the search must stop.
    ///
    /// `FOLDS` says that `then` takes every result and searches no further, as a sum does. The last
    /// choice point is then an innermost loop, worth shaping for the vectoriser.
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: In,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool;

    /// A clause list overrides this, so that no clause's sink names the others' result types.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first(&self, input: In, cx: &mut Unlimited) -> Option<Out> {
        let mut first = None;
        self.each::<false, _>(input, cx, &mut sink::keeping(&mut first));
        first
    }

    /// May evaluate the user's expressions, so call it only when a result is wanted.
    fn start<C: Context>(&self, input: In, cx: &C) -> Self::State;

    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out>;

    /// The next result, if the last choice point's very next candidate gives it. `None` says only
    /// to call `next`. Having no loop, it leaves a caller's `for` as tight as one over a slice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&self, _: &mut Self::State) -> Option<Out> {
        None
    }

    /// Whether `next` is known to have no more.
    fn is_spent(state: &Self::State) -> bool;

    /// Gives the result of cost zero, if any. Points are parked outermost first.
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

/// Push search by way of pull search. The sink is then called from one place, and the pattern's own
/// nodes never see its type.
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
