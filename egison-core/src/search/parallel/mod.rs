//! Parallel search, by work stealing with recomputation.
//!
//! A search's state need not be `Send`, so it never crosses threads. Each thread, a *worker*, runs
//! the ordinary push search on its own clone of the clauses. At one of the first few choice points
//! it opens a *fork*: it cuts the candidates into *windows* and puts them in a shared queue. Then
//! it claims them, left to right. An idle thread steals a window by replaying the *path* of
//! candidates that leads to the fork. For `$x : $y : _` on 1,000 elements:
//!
//! ```text
//! worker A                                    worker B
//! opens fork 0 at `$x`, with 64 windows
//! claims 0..15; x = 0                         replays the empty path to fork 0
//!   opens fork 1 at `$y`, path [0]            claims 15..31; x = 15
//!   claims all its windows                      opens fork 2 at `$y`, path [15]
//! x = 1 … 14, opening ever fewer forks          claims all its windows
//! claims 31..46 on the cursor that it has     x = 16 … 30
//! ```
//!
//! What makes this sound:
//!
//! - A path must lead every thread to the same place, so no fork opens at or after a choice whose
//!   matcher is not [`Repeatable`](crate::shortcuts::Repeatable).
//! - Whoever opens a fork stays until it is all claimed. So the leftmost unfinished work is always
//!   running, and endless work to its right cannot starve `find_first`.
//! - No worker waits for another, and each polls whether its results are still wanted.
//!
//! [`worker`] steers the search, [`work_queue`] holds the forks, [`scheduler`] runs the threads,
//! and [`consumers`] takes the results.

mod consumers;
mod scheduler;
mod work_queue;
mod worker;

use core::fmt;
use std::sync::Mutex;

use rayon::iter::ParallelIterator;
use rayon::iter::plumbing::UnindexedConsumer;

use crate::nodes::Pattern;
use crate::nodes::context::Context;
use crate::nodes::sink::Sink;
use crate::search::clauses::Clauses;
use crate::search::parallel::consumers::{ConsumerTable, Output, lock};
use crate::search::parallel::scheduler::{Job, RunningJob};
use crate::search::parallel::worker::{JobControl, Worker};
use crate::traits::matcher::Matcher;

/// [`match_all`](crate::match_all) on rayon's threads. `collect` keeps `match_all`'s order.
///
/// Threads share the candidates of the first few choices, and each body runs once per result. A
/// thread joins in with its own clone of the clauses, and evaluates again the expressions that lead
/// to its part. Nothing is shared at or after a constructor, `:` or `++` of a matcher of your own,
/// unless that is [`Repeatable`](crate::shortcuts::Repeatable), nor at or after a choice within an owned result
/// of `?f ->`.
///
/// The target must be std's or a [`Collection`](crate::Collection). For any other collection, name `Eql` here and
/// the matcher in the pattern, with `as`.
///
/// `find_any`, `find_first`, `any` and `all` stop the other threads, on endless lists too. A
/// [`LazyList`](crate::LazyList) may be pulled further than `match_all` would pull it.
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
    ParMatchAll { view: matcher.view(target.clone()), matcher, target, clauses }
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
    matcher: M,
    target: T,
    view: M::View,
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
        // The search is `Send`, but need not be `Sync`.
        let original = Mutex::new(self);
        let table = ConsumerTable::new(consumer.split_off_left());
        let order = scheduler::run(&table, &|job: Job<'_, '_>| {
            let (search, output) = (lock(&original).clone(), Output::new(&table));
            let (input, tree, body) =
                search.clauses.into_parts_at(search.matcher, search.target, search.view);
            let running = RunningJob::new(job, &output);
            tree.each::<true, _>(input, &mut running.worker(), &mut consuming(&output, body));
            running.finish();
        });
        table.reduce(&order, consumer)
    }
}

#[inline]
fn consuming<'w, In, R, K: UnindexedConsumer<R>>(
    output: &Output<'_, K, R>,
    mut body: impl FnMut(In) -> R,
) -> impl Sink<In, Worker<'w>> {
    move |input: In, worker: &mut Worker<'w>| {
        worker.signals().count_result();
        output.consume(|| body(input), worker)
    }
}
