use core::fmt;
use core::iter::FusedIterator;

use crate::nodes::Pattern;
use crate::nodes::context::{Context, Unlimited};
use crate::nodes::sink::Sink;
use crate::search::budget::{Budgeted, Search};
use crate::search::clauses::{Clauses, Sealed};
use crate::signals::Clock;
use crate::thresholds::MAX_PUSHED_CLAUSES;
use crate::typing::exclusive::Exclusive;
use crate::typing::ty::Ty;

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
pub fn match_all<T, M, C: Clauses<M, T>>(target: T, matcher: M, clauses: C) -> MatchAll<M, T, C> {
    MatchAll { search: clauses.into_search(matcher, target), _clauses: Ty::UNKNOWN }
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
pub fn match_first<T, M, C: Clauses<M, T>>(target: T, matcher: M, clauses: C) -> Option<C::Item> {
    let (input, tree, mut body) = clauses.into_parts(matcher, target);
    Some(body(tree.first(input, &mut Unlimited::default())?))
}

/// The iterator of [`match_all`]. Its fourth type parameter is for the library alone.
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
pub struct MatchAll<M, T, C, S = <C as Clauses<M, T>>::DepthFirst> {
    // The field's type is a parameter, and not a projection, so that rustc can prove a future `Send`
    // with its lifetimes erased. It is only one, since each would have rustc go through the whole tree.
    search: S,
    _clauses: Ty<(M, T, C)>,
}

impl<M, T, C: Clauses<M, T>> MatchAll<M, T, C> {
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
}

impl<M, T, C: Sealed, S: DepthFirst> Search for MatchAll<M, T, C, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_within(&mut self, cx: &mut impl Context) -> Option<S::Item> {
        self.search.next::<C>(cx)
    }
}

impl<M, T, C: Sealed, S: DepthFirst> Iterator for MatchAll<M, T, C, S> {
    type Item = S::Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<S::Item> {
        if let nearby @ Some(_) = self.search.next_nearby() {
            return nearby;
        }
        // Without the hint, the fast path above may be laid out with more branches.
        core::hint::cold_path();
        if const { C::READS_CLOCK } {
            return next_out_of_line::<C, S>(&mut self.search);
        }
        self.search.next::<C>(&mut Unlimited::default())
    }

    #[inline]
    fn fold<B, F: FnMut(B, S::Item) -> B>(self, folded: B, combine: F) -> B {
        self.search.fold::<C, B>(folded, combine)
    }
}

/// For a tree with a cache or a loop. Its code is large and its state lives in memory anyway, so a
/// copy at each call of `next`, of which `collect` has two, would only cost compile time.
#[inline(never)]
fn next_out_of_line<C: Sealed, S: DepthFirst>(search: &mut S) -> Option<S::Item> {
    search.next::<C>(&mut Unlimited::default())
}

/// A depth-first search of the clauses `C`.
pub trait DepthFirst {
    type Item;

    /// As [`Pattern::next_nearby`].
    fn next_nearby(&mut self) -> Option<Self::Item>;
    fn next<C: Sealed>(&mut self, cx: &mut impl Context) -> Option<Self::Item>;
    fn fold<C: Sealed, B>(self, folded: B, combine: impl FnMut(B, Self::Item) -> B) -> B;
}

/// Every type of the impl is a parameter here: rustc caches a bound on known types, but would
/// normalise a projection again for each of std's iterator methods.
pub struct Running<Tree, Body, In, State, Found, Item> {
    tree: Exclusive<Tree>,
    body: Body,
    /// `Some` until the search starts.
    input: Option<In>,
    /// `Some` while the search runs.
    state: Exclusive<Option<State>>,
    /// Kept between results, since `next` makes its context afresh.
    clock: Clock,
    _results: Ty<(Found, Item)>,
}

impl<Tree, Body, In, State, Found, Item> Running<Tree, Body, In, State, Found, Item> {
    #[inline]
    pub fn new(input: In, tree: Tree, body: Body) -> Self {
        let (tree, state, input) = (Exclusive::new(tree), Exclusive::new(None), Some(input));
        Running { tree, body, input, state, clock: Clock::default(), _results: Ty::UNKNOWN }
    }
}

impl<Tree, Body, In, State, Found, Item> DepthFirst for Running<Tree, Body, In, State, Found, Item>
where
    Tree: Pattern<In, Found, State = State>,
    Body: FnMut(Found) -> Item,
{
    type Item = Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_nearby(&mut self) -> Option<Item> {
        let Some(state) = self.state.get_mut() else { return None };
        let found = self.tree.get_mut().next_nearby(state)?;
        Some((self.body)(found))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Sealed>(&mut self, cx: &mut impl Context) -> Option<Item> {
        let (tree, progress) = (self.tree.get_mut(), self.state.get_mut());
        if const { C::READS_CLOCK } {
            cx.signals().clock.set(self.clock);
        }
        let found = loop {
            if let Some(state) = progress {
                break tree.next(state, cx);
            }
            *progress = Some(tree.start(self.input.take()?, cx));
        };
        if found.is_none() {
            *progress = None;
        }
        if const { C::READS_CLOCK } {
            cx.signals().count_result();
            self.clock = cx.signals().clock.get();
        }
        Some((self.body)(found?))
    }

    #[inline]
    fn fold<C: Sealed, B>(mut self, mut folded: B, mut combine: impl FnMut(B, Item) -> B) -> B {
        if const { Tree::CLAUSES <= MAX_PUSHED_CLAUSES }
            && let Some(input) = self.input.take()
        {
            let mut folded = Some(folded);
            self.tree.get_mut().each::<true, _>(
                input,
                &mut Unlimited::default(),
                &mut folding(&mut folded, self.body, combine),
            );
            return folded.expect("each step puts the accumulator back");
        }
        while let Some(item) = self.next::<C>(&mut Unlimited::default()) {
            folded = combine(folded, item);
        }
        folded
    }
}

#[inline]
fn folding<In, R, B>(
    folded: &mut Option<B>,
    mut body: impl FnMut(In) -> R,
    mut combine: impl FnMut(B, R) -> B,
) -> impl Sink<In, Unlimited> {
    move |input: In, cx: &mut Unlimited| {
        cx.signals().count_result();
        if let Some(so_far) = folded.take() {
            *folded = Some(combine(so_far, body(input)));
        }
        false
    }
}

impl<M, T, C: Clauses<M, T>> FusedIterator for MatchAll<M, T, C> {}

impl<M, T, C: Clauses<M, T>> fmt::Debug for MatchAll<M, T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatchAll").finish_non_exhaustive()
    }
}
