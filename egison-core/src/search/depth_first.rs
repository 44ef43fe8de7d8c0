use core::iter::FusedIterator;
use core::{fmt, mem};

use super::budget::{Budgeted, Search};
use super::clauses::{Clauses, Compiled, OutOf, Program, Start, StateOf};
use crate::Matcher;
use crate::nodes::{Context, Pattern, Unlimited};

/// All results of the clauses, depth-first and lazily.
///
/// All results of the first clause come before any of the second. A body runs when its result is
/// asked for. Consuming the whole iterator through `sum`, `count`, `for_each` or `fold` is the
/// fastest way. An endless choice hides the choices left of it for ever; use
/// [`match_all_bfs`](crate::match_all_bfs) for that.
///
/// ```
/// use egison::prelude::*;
///
/// let pairs = match_all(&[1, 5, 2, 4], Multiset(Eql), mc!($x : #(x + 1) : _ => (*x, x + 1)));
/// assert!(pairs.eq([(1, 2), (4, 5)]));
/// ```
#[inline]
pub fn match_all<T: Clone, M: Matcher<T>, C: Clauses<M, T>>(
    target: T,
    matcher: M,
    clauses: C,
) -> MatchAll<M, T, C> {
    let Compiled { input, tree, body } = clauses(Start::new(matcher, target)).into_parts();
    MatchAll { tree, body, progress: Progress::Fresh(input) }
}

/// The first result of [`match_all`]. Nothing further is searched.
///
/// ```
/// use egison::prelude::*;
///
/// let repeated = match_first("hello", List(Eql), mc!(_ ++ $c : #c : _ => c));
/// assert_eq!(repeated, Some('l'));
/// ```
#[inline]
pub fn match_first<T: Clone, M: Matcher<T>, C: Clauses<M, T>>(
    target: T,
    matcher: M,
    clauses: C,
) -> Option<C::Item> {
    let Compiled { input, tree, body } = clauses(Start::new(matcher, target)).into_parts();
    let mut first = None;
    tree.each(input, &mut Unlimited, &mut |out, _| {
        first = Some(out);
        true
    });
    first.map(body)
}

/// The iterator of [`match_all`].
///
/// ```
/// use egison::prelude::*;
///
/// fn neighbours(items: &[i32]) -> impl Iterator<Item = (&i32, &i32)> + Send {
///     match_all(items, List(Eql), mc!([.., $a, $b, ..] => (a, b)))
/// }
/// assert_eq!(neighbours(&[1, 2, 3]).count(), 2);
/// ```
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct MatchAll<M: Matcher<T>, T, C: Clauses<M, T>> {
    tree: <C::Program as Program>::Tree,
    body: <C::Program as Program>::Body,
    progress: Progress<<C::Program as Program>::In, StateOf<C::Program>>,
}

enum Progress<In, State> {
    Fresh(In),
    Running(State),
    Ended,
}

impl<M: Matcher<T>, T, C: Clauses<M, T>> MatchAll<M, T, C> {
    /// Ends the search with one `Err` once it would try more than `limit` further candidates and
    /// loop repetitions, counting those under `!`.
    ///
    /// ```
    /// use egison::prelude::*;
    ///
    /// let naturals = LazyList::new(1..);
    /// let mut search = match_all(&naturals, List(Eql), mc!(_ ++ 0 : _)).budget(1000);
    /// assert!(matches!(search.next(), Some(Err(BudgetExceeded))));
    /// assert!(search.next().is_none());
    /// ```
    pub fn budget(self, limit: usize) -> Budgeted<Self> {
        Budgeted::new(self, limit)
    }

    #[inline]
    fn next_bindings(&mut self, cx: &mut impl Context) -> Option<OutOf<C::Program>> {
        loop {
            if let Progress::Running(state) = &mut self.progress {
                let out = self.tree.next(state, cx);
                if out.is_none() {
                    self.progress = Progress::Ended;
                }
                return out;
            }
            let Progress::Fresh(input) = mem::replace(&mut self.progress, Progress::Ended) else {
                return None;
            };
            self.progress = Progress::Running(self.tree.start(input));
        }
    }
}

impl<M: Matcher<T>, T, C: Clauses<M, T>> Search for MatchAll<M, T, C> {
    #[inline]
    fn next_within(&mut self, cx: &mut impl Context) -> Option<C::Item> {
        self.next_bindings(cx).map(&mut self.body)
    }
}

impl<M: Matcher<T>, T, C: Clauses<M, T>> Iterator for MatchAll<M, T, C> {
    type Item = C::Item;

    #[inline]
    fn next(&mut self) -> Option<C::Item> {
        self.next_within(&mut Unlimited)
    }

    #[inline]
    fn fold<B, F: FnMut(B, C::Item) -> B>(mut self, mut folded: B, mut combine: F) -> B {
        let Progress::Fresh(input) = self.progress else {
            for item in self.by_ref() {
                folded = combine(folded, item);
            }
            return folded;
        };
        let mut folded = Some(folded);
        self.tree.each(input, &mut Unlimited, &mut |out, _| {
            folded = folded.take().map(|folded| combine(folded, (self.body)(out)));
            false
        });
        folded.expect("each step puts the accumulator back")
    }
}

impl<M: Matcher<T>, T, C: Clauses<M, T>> FusedIterator for MatchAll<M, T, C> {}

impl<M: Matcher<T>, T, C: Clauses<M, T>> fmt::Debug for MatchAll<M, T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatchAll").finish_non_exhaustive()
    }
}
