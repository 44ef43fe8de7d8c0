//! A choice point that may take its candidates from an index.

use crate::candidates::Supply;
use crate::candidates::index::Index;
use crate::candidates::keys::Key;
use crate::candidates::tabled::Stepping;
use crate::nodes::choose::Choose;
use crate::nodes::closures::Passed;
use crate::nodes::context::{Context, Mode};
use crate::nodes::sink::Sink;
use crate::nodes::template::WithCache;
use crate::nodes::{Pattern, Resumed, sink};
use crate::traits::places::Gives;

/// Takes the choice point's input and its candidates' places. `G` sums up a key. `SITE` is its
/// number in its clause.
#[derive(Clone, Copy)]
pub struct Keyed<const SITE: usize, const LEVELS: usize, Choice, G>(pub Choice, pub G);

type IndexedChoice<const SITE: usize, const LEVELS: usize, S, F, G, E> =
    WithCache<Keyed<SITE, LEVELS, Choose<S, F>, G>, Index<E, LEVELS>>;

pub struct IndexedState<K, I, P> {
    scan: (K, I),
    places: P,
    /// If there is one, it takes the scan's place.
    stepping: Option<Stepping>,
}

impl<const SITE: usize, const LEVELS: usize, S, F, G, E> IndexedChoice<SITE, LEVELS, S, F, G, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<K, C>(&self, kept: &K, places: &impl Gives<C, Element = E>) -> Option<Stepping>
    where
        G: Fn(&K, Option<C>, &Key) -> Passed<()>,
    {
        let WithCache(Keyed(_, sum_up), index) = self;
        index.open(SITE, places, adding_values(sum_up, kept), adding_parts(sum_up, kept))
    }

    /// The next result. With `is_paid`, a scan need not spend for its candidates.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find<K, I, P, Out, C: Context>(
        &self,
        (kept, cursor): (&K, &mut I),
        (places, stepping): (&P, &mut Option<Stepping>),
        cx: &mut C,
        is_paid: bool,
    ) -> Option<Out>
    where
        S: Supply<K, I>,
        F: Fn(&K, S::Item, Mode<'_>) -> Passed<Out>,
        G: Fn(&K, Option<S::Item>, &Key) -> Passed<()>,
        P: Gives<S::Item, Element = E>,
    {
        let WithCache(Keyed(choice @ Choose(supply, accept), sum_up), index) = self;
        let Some(stepping) = stepping else {
            let before = S::at_most(cursor);
            let out = if is_paid {
                let accept = sink::accepting_unheard(accept, kept);
                supply.find(kept, cursor, |item| accept(item, cx))
            } else {
                choice.next_from(kept, cursor, cx)
            };
            index.charge(S::take_steps(cursor, before));
            return out;
        };
        loop {
            let (mode, add_parts) = (cx.mode(), adding_parts(sum_up, kept));
            let item =
                index.draw((places, stepping), mode.signals, mode.budget.is_some(), add_parts)?;
            if !cx.spend() {
                return None;
            }
            if let Some(out) = accept(kept, item, mode).0 {
                return Some(out);
            }
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn adding_parts<K, C>(
    sum_up: &impl Fn(&K, Option<C>, &Key) -> Passed<()>,
    kept: &K,
) -> impl Fn(C, &Key) -> bool + Copy {
    |candidate: C, key: &Key| sum_up(kept, Some(candidate), key).0.is_some()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn adding_values<K, C>(
    sum_up: &impl Fn(&K, Option<C>, &Key) -> Passed<()>,
    kept: &K,
) -> impl Fn(&Key) + Copy {
    |key: &Key| {
        sum_up(kept, None, key);
    }
}

impl<const SITE: usize, const LEVELS: usize, K, I, P, Out, S, F, G, E> Pattern<((K, I), P), Out>
    for IndexedChoice<SITE, LEVELS, S, F, G, E>
where
    S: Supply<K, I>,
    F: Fn(&K, S::Item, Mode<'_>) -> Passed<Out>,
    G: Fn(&K, Option<S::Item>, &Key) -> Passed<()>,
    P: Gives<S::Item, Element = E>,
{
    type State = IndexedState<K, I, P>;
    type Point = (K, I);
    const SINGLE: bool = false;

    /// Threads share a choice point by scanning it, since each has an index of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        (scan, places): ((K, I), P),
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool {
        if const { !P::EXIST } {
            return self.0.0.each::<FOLDS, C>(scan, cx, then);
        }
        if cx.is_sharing() {
            return cx.share(&self.0.0, scan, then);
        }
        // Apart, so that only `kept` need be in memory.
        let (kept, cursor) = scan;
        let mut stepping = self.open(&kept, &places);
        if stepping.as_ref().is_some_and(Stepping::is_spent) {
            return false;
        }
        let mut cursor = cursor;
        let is_paid = !C::METERED || stepping.is_none() && cx.prepay(S::at_most(&cursor));
        // `then` is small here, and a second copy of it buys a loop that can be vectorised.
        if const { FOLDS } && stepping.is_none() && is_paid {
            let (Choose(supply, accept), before) = (&self.0.0, S::at_most(&cursor));
            let stopped = supply.each::<FOLDS, Out, C>(
                &kept,
                &mut cursor,
                sink::accepting_unheard(accept, &kept),
                cx,
                then,
            );
            self.1.charge(S::take_steps(&mut cursor, before));
            return stopped;
        }
        while let Some(out) = self.find((&kept, &mut cursor), (&places, &mut stepping), cx, is_paid)
        {
            if then(out, cx) {
                return true;
            }
        }
        cx.is_exhausted()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, (scan, places): ((K, I), P), _: &C) -> Self::State {
        let stepping = if const { P::EXIST } { self.open(&scan.0, &places) } else { None };
        IndexedState { scan, places, stepping }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Out> {
        if const { !P::EXIST } {
            return self.0.0.next(&mut state.scan, cx);
        }
        let IndexedState { scan: (kept, cursor), places, stepping } = state;
        self.find((kept, cursor), (places, stepping), cx, !C::METERED)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &Self::State) -> bool {
        state
            .stepping
            .as_ref()
            .map_or_else(|| S::at_most(&state.scan.1) == Some(0), Stepping::is_spent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        (scan, _): ((K, I), P),
        cx: &mut C,
        park: &mut dyn FnMut((K, I)),
    ) -> Option<Out> {
        self.0.0.enter(scan, cx, park)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut (K, I),
        cx: &mut C,
        park: &mut dyn FnMut((K, I)),
    ) -> Resumed<Out> {
        self.0.0.resume(point, cx, park)
    }
}
