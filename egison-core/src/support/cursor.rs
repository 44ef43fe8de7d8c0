//! A choice point whose candidates must hold a known value.
//!
//! The comparisons arrive as closures, and a look-up takes only the value's referent. Neither ties
//! the value's lifetime to the target's, so a result may outlive the value that found it.

use core::cmp::Ordering;
use core::marker::PhantomData;
use core::ops::Deref;

use crate::nodes::{Pace, Pulled};
use crate::shortcuts::{JoinBounds, LookupPat};
use crate::{CollectionPat, ValuePat};

const NONE_LEFT: usize = usize::MAX;

/// `N` says whether its closure narrows the candidates at all.
pub struct Cursor<M, T, I, N> {
    matcher: M,
    target: T,
    pub(crate) candidates: I,
    /// The look-up's place, or how many splits are already known not to fit.
    progress: usize,
    narrowing: PhantomData<N>,
}

pub trait Narrowing {
    const NARROWS: bool;
}

/// The closure tests candidates itself.
pub struct Filtering;

impl Narrowing for Filtering {
    const NARROWS: bool = true;
}

impl<Form, const DEREFS: usize> Narrowing for Lookup<Form, DEREFS> {
    const NARROWS: bool = true;
}

impl Narrowing for Scan {
    const NARROWS: bool = false;
}

#[inline]
pub fn cursor<M: Clone, T: Clone, I, N>(
    matcher: &M,
    target: &T,
    candidates: I,
) -> Cursor<M, T, I, N> {
    Cursor {
        matcher: matcher.clone(),
        target: target.clone(),
        candidates,
        progress: 0,
        narrowing: PhantomData,
    }
}

impl<M, T, I: Iterator, N> Cursor<M, T, I, N> {
    #[inline]
    pub(crate) fn at_most(&self) -> Option<usize> {
        if self.progress == NONE_LEFT { Some(0) } else { self.candidates.size_hint().1 }
    }

    #[inline]
    fn look_up<V, F: Finder<M, T, V, I::Item>>(&mut self, value: &V) -> Pulled<I::Item> {
        let Some((found, next)) = F::find(&self.matcher, &self.target, value, self.progress) else {
            return Pulled::End;
        };
        self.progress = next;
        Pulled::Hit(found)
    }
}

/// The next candidate that may hold the value, where the pattern tests that itself. Without a
/// look-up this is never called, and the choice point is a plain loop.
#[inline]
pub fn find_by_lookup<M, T, I: Iterator, V, F: Finder<M, T, V, I::Item>>(
    _: F,
    cursor: &mut Cursor<M, T, I, F>,
    pace: Pace,
    value: &V,
) -> Pulled<I::Item> {
    if F::serves(pace) {
        return cursor.look_up::<V, F>(value);
    }
    cursor.candidates.next().map_or(Pulled::End, Pulled::Hit)
}

/// The next candidate that `fits`, for `#v : q`, `(#k, p) : q` and `p ++ #v ++ q`.
#[inline]
pub fn find<M, T, I: Iterator, V, F: Finder<M, T, V, I::Item>>(
    _: F,
    cursor: &mut Cursor<M, T, I, Filtering>,
    pace: Pace,
    value: &V,
    mut fits: impl FnMut(&I::Item) -> bool,
) -> Pulled<I::Item> {
    if F::serves(pace) {
        return cursor.look_up::<V, F>(value);
    }
    if pace == Pace::Free {
        // `find_map`, not `find`: that is the method which the views' fast scans override.
        let hit = cursor.candidates.find_map(|it| fits(&it).then_some(it));
        return hit.map_or(Pulled::End, Pulled::Hit);
    }
    match cursor.candidates.next() {
        Some(candidate) if fits(&candidate) => Pulled::Hit(candidate),
        Some(_) => Pulled::Miss,
        None => Pulled::End,
    }
}

/// The next split whose right part may begin with the value, for `p ++ #v : q`.
#[inline]
pub fn find_split<M, T, I, X: Clone, V, F>(
    _: F,
    cursor: &mut Cursor<M, T, I, Filtering>,
    pace: Pace,
    value: &V,
    fits: impl Fn(&M::Element) -> bool,
    order: impl Fn(&M::Element) -> Option<Ordering>,
) -> Pulled<(X, X)>
where
    M: CollectionPat<X>,
    I: Iterator<Item = (X, X)>,
    F: Finder<M, T, V, (X, X)>,
{
    if F::serves(pace) {
        return cursor.look_up::<V, F>(value);
    }
    let Cursor { matcher, candidates, progress: ruled_out, .. } = cursor;
    if pace == Pace::Level && *ruled_out > 0 {
        *ruled_out -= 1;
        return candidates.next().map_or(Pulled::End, |_| Pulled::Miss);
    }
    loop {
        if let Some(last) = core::mem::take(ruled_out).checked_sub(1) {
            candidates.nth(last);
        }
        // Stops at a hit, and wherever more is to be done than to try the next split.
        let mut verdict = Some(0);
        let decides = |(left, right): (X, X)| {
            verdict = match matcher.seek(&right, &order) {
                Some(0) if !may_be_first(matcher.clone().elements(right.clone()), &fits) => Some(1),
                sought => sought,
            };
            (verdict != Some(1) || pace != Pace::Free).then_some((left, right))
        };
        match (candidates.find_map(decides), verdict) {
            (Some(split), Some(0)) => return Pulled::Hit(split),
            (Some(_), Some(passed)) => *ruled_out = passed - 1,
            _ => return Pulled::End,
        }
        if pace != Pace::Free {
            return Pulled::Miss;
        }
    }
}

/// Whether `#value ++ q` may match `right`.
#[inline]
pub fn may_begin_with<M, X: Clone, V>(matcher: &M, right: &X, value: &V) -> bool
where
    M: CollectionPat<X> + ValuePat<M::View, V>,
{
    let bounds = JoinBounds { left: matcher.value_size(value), ..JoinBounds::NONE };
    let splits = matcher.clone().join_within(right.clone(), bounds);
    may_be_first(splits, |(left, _)| matcher.matches_value(left, value))
}

/// Tests only the first candidate. The others may be endless, so they are left to the search.
#[inline]
fn may_be_first<I: Iterator>(mut candidates: I, fits: impl Fn(&I::Item) -> bool) -> bool {
    candidates.next().is_some_and(|first| fits(&first) || candidates.size_hint().1 != Some(0))
}

/// A way to get the candidates `C` that hold a value `V`.
pub trait Finder<M, T, V, C> {
    fn serves(pace: Pace) -> bool;
    fn find(matcher: &M, target: &T, value: &V, from: usize) -> Option<(C, usize)>;
}

/// Picks a [`Finder`] as a [`Probe`](super::Probe) picks an answer, but in four steps: the key is
/// the value dereferenced twice, once or not at all, or else there is no look-up. The deepest
/// comes first, since `str` has no lifetime where `&str` has.
pub struct FinderProbe<M, T, V, C, Form>(PhantomData<(M, T, V, C, Form)>);

#[inline]
pub fn finder<Form, M, T, I: Iterator, N, V>(
    _: &Cursor<M, T, I, N>,
    _: &V,
) -> FinderProbe<M, T, V, I::Item, Form> {
    FinderProbe(PhantomData)
}

pub struct Lookup<Form, const DEREFS: usize>(PhantomData<Form>);

macro_rules! lookup {
    (
        $step:ident for $probe:ty, $derefs:literal, [$($bounds:tt)*],
        |$value:ident| -> $key:ty { $make_key:expr }
    ) => {
        pub trait $step<Form> {
            #[inline]
            fn __egison_finder(&self) -> Lookup<Form, $derefs> {
                Lookup(PhantomData)
            }
        }

        impl<M, T, V, C, Form> $step<Form> for $probe
        where
            Lookup<Form, $derefs>: Finder<M, T, V, C>,
        {
        }

        impl<M, T, V: $($bounds)*, C, Form> Finder<M, T, V, C> for Lookup<Form, $derefs>
        where
            M: LookupPat<T, $key, Form, Candidate = C>,
        {
            #[inline]
            fn serves(pace: Pace) -> bool {
                pace != Pace::Level || M::IN_BREADTH_FIRST
            }

            #[inline]
            fn find(matcher: &M, target: &T, $value: &V, from: usize) -> Option<(C, usize)> {
                matcher.lookup(target, $make_key, from)
            }
        }
    };
}

lookup!(Twice for &&&FinderProbe<M, T, V, C, Form>, 2, [Deref<Target: Deref>],
    |value| -> <V::Target as Deref>::Target { &***value });
lookup!(Once for &&FinderProbe<M, T, V, C, Form>, 1, [Deref], |value| -> V::Target { &**value });
lookup!(Direct for &FinderProbe<M, T, V, C, Form>, 0, [Sized], |value| -> V { value });

pub struct Scan;

pub trait Scanned {
    #[inline]
    fn __egison_finder(&self) -> Scan {
        Scan
    }
}

impl<M, T, V, C, Form> Scanned for FinderProbe<M, T, V, C, Form> {}

impl<M, T, V, C> Finder<M, T, V, C> for Scan {
    #[inline]
    fn serves(_: Pace) -> bool {
        false
    }

    #[inline]
    fn find(_: &M, _: &T, _: &V, _: usize) -> Option<(C, usize)> {
        None
    }
}
