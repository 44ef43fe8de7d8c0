//! Parallel search, by routes.
//!
//! A task is a *route*: for each of the first few choice points, the candidates that it may try.
//! It clones the pattern tree and runs the ordinary push search, which obeys the route. So no
//! search state crosses threads, and stored clauses, whose trees have hidden types, work too.
//!
//! A task that should be shared among threads halts at the first choice point past its route,
//! learns how many candidates that has, and becomes one task per slice of them. For 11 queens the
//! first choice gives 11 tasks; each is still worth sharing, so each splits at the second queen.

use alloc::vec::Vec;
use core::fmt;
use core::ops::{ControlFlow, Range};

use rayon::iter::ParallelIterator;
use rayon::iter::plumbing::{Folder, Reducer, UnindexedConsumer};

use crate::nodes::Pattern;
use crate::nodes::choose::WIDTH_SAMPLE;
use crate::nodes::context::{Context, Fork, Unlimited};
use crate::nodes::sink::Sink;
use crate::search::clauses::{Clauses, root};
use crate::traits::matcher::Matcher;
use crate::typing::gates::Root;

/// Subtrees differ in size, so each thread needs many tasks to stay busy.
const TASKS_PER_THREAD: usize = 32;

/// Each task replays its route, and a loop recurses along it.
const LONGEST_ROUTE: usize = 64;

/// [`match_all`](crate::match_all) on rayon's threads. `collect` keeps `match_all`'s order.
///
/// The search is split at its first choices, going deeper while they have few candidates. The
/// clauses are cloned for each task, and expressions above the split are evaluated by each task
/// again. Each body still runs once per result.
///
/// ```
/// use egison::prelude::*;
/// use rayon::prelude::*;
///
/// let items: Vec<i32> = (1..=100).collect();
/// let roots: Vec<i32> = par_match_all(&items, Set(Eql), mc!($x : #(x * x) : _ => *x)).collect();
/// assert_eq!(roots, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
/// ```
pub fn par_match_all<T, M, C>(target: T, matcher: M, clauses: C) -> ParMatchAll<M, T, C>
where
    T: Clone + Send,
    M: Matcher<T, View: Send> + Send,
    C: Clauses<M, T, Item: Send> + Clone + Send,
{
    ParMatchAll { input: root(matcher, target), clauses }
}

/// The parallel iterator of [`par_match_all`].
///
/// ```
/// # use egison::prelude::*;
/// # use rayon::prelude::*;
/// assert_eq!(par_match_all(&[1, 2, 3], Multiset(Eql), mc!(_ : _ : _)).count(), 6);
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct ParMatchAll<M: Matcher<T>, T, C> {
    input: Root<M, T>,
    clauses: C,
}

impl<M: Matcher<T>, T, C> fmt::Debug for ParMatchAll<M, T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParMatchAll").finish_non_exhaustive()
    }
}

impl<T, M, C> ParallelIterator for ParMatchAll<M, T, C>
where
    T: Clone + Send,
    M: Matcher<T, View: Send> + Send,
    C: Clauses<M, T, Item: Send> + Clone + Send,
{
    type Item = C::Item;

    fn drive_unindexed<K: UnindexedConsumer<C::Item>>(self, consumer: K) -> K::Result {
        let threads = rayon::current_num_threads();
        let tasks = if threads == 1 { 1 } else { threads * TASKS_PER_THREAD };
        Task { search: self, route: Vec::new(), tasks }.run(consumer)
    }
}

#[derive(Clone)]
struct Task<Search> {
    search: Search,
    /// All windows but the last hold one candidate.
    route: Vec<Range<usize>>,
    /// How many tasks this one should become.
    tasks: usize,
}

impl<T, M, C> Task<ParMatchAll<M, T, C>>
where
    T: Clone + Send,
    M: Matcher<T, View: Send> + Send,
    C: Clauses<M, T, Item: Send> + Clone + Send,
{
    fn run<K: UnindexedConsumer<C::Item>>(self, consumer: K) -> K::Result {
        if consumer.full() {
            return consumer.into_folder().complete();
        }
        let splits = self.tasks > 1 && self.route.len() < LONGEST_ROUTE;
        let mut cx = Routed { route: &self.route, splits, width: None, unrouted: Unlimited };
        let ParMatchAll { input, clauses } = self.search.clone();
        let (input, tree, body) = clauses.into_parts_at(input);
        let mut folder = Some(consumer.split_off_left().into_folder());
        tree.each::<true, _>(input, &mut cx, &mut consuming(&mut folder, body));
        let found = folder.expect("each step puts the folder back").complete();
        match cx.width {
            None | Some(0) => found,
            Some(width) => {
                let reducer = consumer.to_reducer();
                reducer.reduce(found, self.divide(0..width, width >= WIDTH_SAMPLE, consumer))
            }
        }
    }

    /// Runs the candidates in `window` at the next choice point, and if `open`, all after them:
    /// a large width is only an estimate.
    fn divide<K: UnindexedConsumer<C::Item>>(
        mut self,
        window: Range<usize>,
        open: bool,
        consumer: K,
    ) -> K::Result {
        if self.tasks == 1 || window.len() == 1 {
            // Only a route of single candidates can be extended.
            if open {
                self.tasks = 1;
            }
            self.route.push(window.start..if open { usize::MAX } else { window.end });
            return self.run(consumer);
        }
        self.tasks = self.tasks.div_ceil(2);
        let middle = window.start + window.len() / 2;
        let (left, left_consumer) = (self.clone(), consumer.split_off_left());
        let reducer = consumer.to_reducer();
        let (first, second) = rayon::join(
            || left.divide(window.start..middle, false, left_consumer),
            || self.divide(middle..window.end, open, consumer),
        );
        reducer.reduce(first, second)
    }
}

#[inline]
fn consuming<In, R, F: Folder<R>, C>(
    folder: &mut Option<F>,
    mut body: impl FnMut(In) -> R,
) -> impl Sink<In, C> {
    move |input: In, _: &mut C| {
        *folder = folder.take().map(|folder| folder.consume(body(input)));
        folder.as_ref().is_some_and(Folder::full)
    }
}

struct Routed<'r> {
    route: &'r [Range<usize>],
    splits: bool,
    /// The width of the choice point at which the search halted.
    width: Option<usize>,
    unrouted: Unlimited,
}

impl Context for Routed<'_> {
    type Unrouted = Unlimited;

    #[inline]
    fn unrouted(&mut self) -> &mut Unlimited {
        &mut self.unrouted
    }

    #[inline]
    fn is_routing(&self) -> bool {
        self.splits || !self.route.is_empty()
    }

    #[inline]
    fn follow<In, Out>(
        &mut self,
        fork: &impl Fork<In, Out>,
        input: In,
        then: &mut impl Sink<Out, Self>,
    ) -> ControlFlow<bool, In> {
        match self.route.split_off_first() {
            Some(window) => ControlFlow::Break(fork.each_within(input, window.clone(), self, then)),
            None if self.splits => {
                self.width = Some(fork.width(input));
                ControlFlow::Break(true)
            }
            None => ControlFlow::Continue(input),
        }
    }
}
