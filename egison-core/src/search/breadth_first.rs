//! Breadth-first search, as a queue of live choice points.
//!
//! One turn takes the front point, tries its next candidate and follows first candidates from
//! there. The points that this opens go to the back, innermost first, and the point itself after
//! them. So each pass through the queue raises the cost by one, and within a pass the points stand
//! in depth-first order. For `$x : $y : _` on the set 1, 2, 3, …:
//!
//! ```text
//! results     queue afterwards (each point's next candidate)
//! 11          y=2 under x=1 | x=2
//! 12 21       y=3 under x=1 | y=2 under x=2 | x=3
//! 13 22 31    y=4 under x=1 | y=3 under x=2 | y=2 under x=3 | x=4
//! ```

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use crate::nodes::context::{Context, Unlimited};
use crate::nodes::{Pattern, Resumed};
use crate::search::budget::{Budgeted, Search};
use crate::search::clauses::Clauses;
use crate::signals::Clock;
use crate::typing::exclusive::Exclusive;
use crate::typing::ty::{Ty, unknown};

/// All results of the clauses, breadth-first and lazily: each result of an endless search comes in
/// finite time.
///
/// A result's cost is the sum, over its choices, of the chosen candidate's position. Results come
/// by cost, ties in depth-first order. That order is promised for variables, values, `:` under
/// `List`, `Multiset` and `Set`, and `++` under `List`; for other patterns it is deterministic and
/// fair. All results of the first clause come before any of the second, and `!p` searches `p`
/// depth-first. Memory grows with the number of open choice points.
///
/// ```
/// use egison::prelude::*;
///
/// let naturals = LazyList::new(1..);
/// let pairs = match_all_bfs(&naturals, Set(Eql), mc!($x : $y : _ => (*x, *y)));
/// assert!(pairs.take(4).eq([(1, 1), (1, 2), (2, 1), (1, 3)]));
/// ```
#[inline]
pub fn match_all_bfs<T, M, C: Clauses<M, T>>(
    target: T,
    matcher: M,
    clauses: C,
) -> MatchAllBfs<M, T, C> {
    let (input, tree, body) = clauses.into_parts(matcher, target);
    let (queue, opened, later_clauses) = (VecDeque::new(), Vec::new(), Vec::new());
    MatchAllBfs {
        tree: Exclusive::new(tree),
        body,
        input: Some(input),
        lone: None,
        queue,
        opened,
        later_clauses,
        clock: Clock::default(),
        _clauses: unknown(),
    }
}

/// The first result of [`match_all_bfs`]. Nothing further is searched.
///
/// ```
/// use egison::prelude::*;
///
/// let naturals = LazyList::new(1..);
/// let found = match_first_bfs(&naturals, Multiset(Eql), mc!($x : #(x - 3) : _ => *x));
/// assert_eq!(found, Some(4));
/// ```
#[inline]
pub fn match_first_bfs<T, M, C: Clauses<M, T>>(
    target: T,
    matcher: M,
    clauses: C,
) -> Option<C::Item> {
    match_all_bfs(target, matcher, clauses).next()
}

/// The iterator of [`match_all_bfs`]. Its type parameters after the third are for the library alone.
///
/// ```
/// # use egison::prelude::*;
/// let splits = match_all_bfs("ab", List(Eql), mc!($left ++ _ => left));
/// assert!(splits.eq(["", "a", "ab"]));
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct MatchAllBfs<
    M,
    T,
    C,
    Tree = <C as Clauses<M, T>>::Tree,
    Body = <C as Clauses<M, T>>::Body,
    In = <C as Clauses<M, T>>::In,
    Point = PointOf<M, T, C>,
> {
    tree: Exclusive<Tree>,
    body: Body,
    input: Option<In>,
    /// The only open point, held outside the queue between two of its results.
    lone: Option<Exclusive<Point>>,
    queue: VecDeque<Exclusive<Point>>,
    /// The points opened in this turn, outermost first.
    opened: Vec<Exclusive<Point>>,
    /// Clauses that have not begun, as a stack: the next one is last.
    later_clauses: Vec<Exclusive<Point>>,
    /// Outlasts each call of `next`, so that no failure memo within a `!` sees one epoch twice.
    clock: Clock,
    _clauses: Ty<(M, T, C)>,
}

type PointOf<M, T, C> = <<C as Clauses<M, T>>::Tree as Pattern<
    <C as Clauses<M, T>>::In,
    <C as Clauses<M, T>>::Found,
>>::Point;

impl<M, T, C: Clauses<M, T>> MatchAllBfs<M, T, C> {
    /// As [`MatchAll::budget`](crate::MatchAll::budget).
    ///
    /// ```
    /// use egison::prelude::*;
    ///
    /// let naturals = LazyList::new(1..);
    /// let search = match_all_bfs(&naturals, Multiset(Eql), mc!($x : #x : _ => *x)).budget(1000);
    /// assert!(search.eq([Err(BudgetExceeded)]));
    /// ```
    pub fn budget(self, limit: usize) -> Budgeted<Self> {
        Budgeted::new(self, limit)
    }

    fn schedule_opened(&mut self) {
        let is_later = C::Tree::is_later_clause;
        // Later clauses enclose all other points, so they are a prefix of `opened`.
        while let Some(point) = self.opened.pop_if(|it| !is_later(it.get_mut())) {
            self.queue.push_back(point);
        }
        self.later_clauses.append(&mut self.opened);
    }

    #[inline]
    fn next_bindings(&mut self, cx: &mut impl Context) -> Option<C::Found> {
        if let Some(input) = self.input.take() {
            let out = self
                .tree
                .get_mut()
                .enter(input, cx, &mut |point| self.opened.push(Exclusive::new(point)));
            self.schedule_opened();
            if out.is_some() {
                return out;
            }
        }
        while !cx.is_exhausted() {
            let mut point = match self.lone.take() {
                Some(point) => point,
                None => self.queue.pop_front().or_else(|| self.later_clauses.pop())?,
            };
            let is_alone = self.queue.is_empty();
            let Resumed { out, live } = loop {
                let resumed = self
                    .tree
                    .get_mut()
                    .resume(point.get_mut(), cx, &mut |p| self.opened.push(Exclusive::new(p)));
                // A lone point would be dequeued again at once, so it bypasses the queue.
                if !(is_alone && resumed.live && self.opened.is_empty()) {
                    break resumed;
                }
                if let Some(out) = resumed.out {
                    self.lone = Some(point);
                    return Some(out);
                }
            };
            if !self.opened.is_empty() {
                self.schedule_opened();
            }
            if live {
                self.queue.push_back(point);
            }
            if out.is_some() {
                return out;
            }
        }
        None
    }
}

impl<M, T, C: Clauses<M, T>> Search for MatchAllBfs<M, T, C> {
    #[inline]
    fn next_within(&mut self, cx: &mut impl Context) -> Option<C::Item> {
        if const { C::READS_CLOCK } {
            cx.signals().clock.set(self.clock);
        }
        let found = self.next_bindings(cx);
        if const { C::READS_CLOCK } {
            self.clock = cx.signals().clock.get();
        }
        found.map(&mut self.body)
    }
}

impl<M, T, C: Clauses<M, T>> Iterator for MatchAllBfs<M, T, C> {
    type Item = C::Item;

    #[inline]
    fn next(&mut self) -> Option<C::Item> {
        self.next_within(&mut Unlimited::default())
    }
}

impl<M, T, C: Clauses<M, T>> FusedIterator for MatchAllBfs<M, T, C> {}

impl<M, T, C: Clauses<M, T>> fmt::Debug for MatchAllBfs<M, T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let open = self.queue.len() + usize::from(self.lone.is_some());
        f.debug_struct("MatchAllBfs").field("open", &open).finish_non_exhaustive()
    }
}
