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
use crate::typing::ty::{Ty, unknown};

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
    let (input, tree, body) = clauses.into_parts(matcher, target);
    let (tree, state) = (Exclusive::new(tree), Exclusive::new(None));
    MatchAll { tree, body, input: Some(input), state, clock: Clock::default(), _clauses: unknown() }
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

/// The iterator of [`match_all`]. Its type parameters after the third are for the library alone.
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
pub struct MatchAll<
    M,
    T,
    C,
    Tree = <C as Clauses<M, T>>::Tree,
    Body = <C as Clauses<M, T>>::Body,
    In = <C as Clauses<M, T>>::In,
    State = StateOf<M, T, C>,
    Found = <C as Clauses<M, T>>::Found,
    Item = <C as Clauses<M, T>>::Item,
> {
    // The types of the fields are parameters, and not projections, so that rustc can prove a future
    // `Send` with its lifetimes erased. The impls are generic over them too: rustc caches a bound on
    // known types, but would normalise a projection again for each of std's iterator methods.
    tree: Exclusive<Tree>,
    body: Body,
    /// `Some` until the search starts.
    input: Option<In>,
    /// `Some` while the search runs.
    state: Exclusive<Option<State>>,
    /// Kept between results, since `next` makes its context afresh.
    clock: Clock,
    _clauses: Ty<(M, T, C, Found, Item)>,
}

type StateOf<M, T, C> = <<C as Clauses<M, T>>::Tree as Pattern<
    <C as Clauses<M, T>>::In,
    <C as Clauses<M, T>>::Found,
>>::State;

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

impl<M, T, C, Tree, Body, In, State, Found, Item> Search
    for MatchAll<M, T, C, Tree, Body, In, State, Found, Item>
where
    C: Sealed,
    Tree: Pattern<In, Found, State = State>,
    Body: FnMut(Found) -> Item,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_within(&mut self, cx: &mut impl Context) -> Option<Item> {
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
}

impl<M, T, C, Tree, Body, In, State, Found, Item> Iterator
    for MatchAll<M, T, C, Tree, Body, In, State, Found, Item>
where
    C: Sealed,
    Tree: Pattern<In, Found, State = State>,
    Body: FnMut(Found) -> Item,
{
    type Item = Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item> {
        if let Some(state) = self.state.get_mut()
            && let Some(found) = self.tree.get_mut().next_nearby(state)
        {
            return Some((self.body)(found));
        }
        // Without the hint, the fast path above may be laid out with more branches.
        core::hint::cold_path();
        self.next_within(&mut Unlimited::default())
    }

    #[inline]
    fn fold<B, F: FnMut(B, Item) -> B>(mut self, mut folded: B, mut combine: F) -> B {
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
        for item in self.by_ref() {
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
