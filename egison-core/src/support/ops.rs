//! The tests and bindings between choice points. Each bound here is a typing rule.
//!
//! The matcher comes last, so that rustc knows the other types by the time it reports on it.

use core::cell::OnceCell;
use core::cmp::Ordering;
use core::fmt;
use core::ops::Bound;

use crate::matchers::{Operands, TuplePat};
use crate::nodes::Mode;
use crate::shortcuts::{JoinBounds, Size};
use crate::{CollectionPat, Indexed, Matcher, ValuePat};

#[inline]
pub fn view<M: Matcher<T>, T: Clone>(target: &T, matcher: &M) -> M::View {
    matcher.view(target.clone())
}

#[inline]
pub fn equals<M, T: Clone, V>(target: &T, value: &V, matcher: &M) -> bool
where
    M: Matcher<T> + ValuePat<M::View, V>,
{
    matcher.matches_value(&matcher.view(target.clone()), value)
}

#[inline]
pub fn view_equals<M: ValuePat<View, V>, View, V>(view: &View, value: &V, matcher: &M) -> bool {
    matcher.matches_value(view, value)
}

#[inline]
pub fn value_size<M, T, V>(_: &T, value: &V, matcher: &M) -> Size
where
    M: Matcher<T> + ValuePat<M::View, V>,
{
    matcher.value_size(value)
}

#[inline]
pub fn satisfies<T>(target: T, predicate: impl FnOnce(T) -> bool) -> bool {
    predicate(target)
}

#[diagnostic::on_unimplemented(
    message = "a range of `{V}` cannot hold a target of type `{Self}`",
    label = "this range pattern",
    note = "the ends must have the target's type, and that type must be `PartialOrd`"
)]
pub trait RangeTarget<V> {
    fn order_against(&self, end: &V) -> Option<Ordering>;
}

#[diagnostic::do_not_recommend]
impl<T: Operands<V, Common: PartialOrd>, V> RangeTarget<V> for T {
    #[inline]
    fn order_against(&self, end: &V) -> Option<Ordering> {
        let (target, end) = self.operands(end);
        target.partial_cmp(end)
    }
}

#[inline]
pub fn in_range<T: RangeTarget<V>, V>(target: &T, range: impl core::ops::RangeBounds<V>) -> bool {
    let within = |end: Bound<&V>, inside: Ordering| match end {
        Bound::Included(end) => target.order_against(end).is_some_and(|o| o != inside.reverse()),
        Bound::Excluded(end) => target.order_against(end) == Some(inside),
        Bound::Unbounded => true,
    };
    within(range.start_bound(), Ordering::Greater) && within(range.end_bound(), Ordering::Less)
}

#[inline]
pub fn tuple<const N: usize, M: TuplePat<T, N>, T: Clone>(target: &T, matcher: &M) -> M::Atoms {
    matcher.atoms(target.clone())
}

#[inline]
pub fn nil<M: CollectionPat<T>, T>(target: &T, matcher: &M) -> bool {
    matcher.nil(target)
}

#[inline]
pub fn may_have_size<M: CollectionPat<T>, T>(target: &T, size: Size, matcher: &M) -> bool {
    matcher.may_have_size(target, size)
}

#[inline]
pub fn element_matcher<M: CollectionPat<T>, T>(_: &T, matcher: &M) -> M::ElementMatcher {
    matcher.element_matcher()
}

#[inline]
pub fn join_bounds(left: Size, right: Size, mode: Mode<'_>) -> JoinBounds {
    JoinBounds { left, right, breadth_first: mode.breadth_first }
}

/// What a constructor lists for `N` argument patterns.
#[diagnostic::on_unimplemented(
    message = "this constructor does not take {N} argument pattern(s)",
    label = "it gives `{Self}`",
    note = "a constructor gives one `(matcher, target)` per argument pattern: `()` for none, `((m, t),)` for one"
)]
pub trait Arguments<const N: usize> {
    type Atoms;
    fn atoms(self) -> Self::Atoms;
}

macro_rules! arguments {
    ($($n:literal: $($M:ident $T:ident),*;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($M, $T),*> Arguments<$n> for ($(($M, $T),)*) {
            type Atoms = Self;

            #[inline]
            fn atoms(self) -> Self {
                self
            }
        }
    )*};
}

arguments! {
    0: ;
    1: A B;
    2: A B, C D;
    3: A B, C D, E F;
    4: A B, C D, E F, G H;
    5: A B, C D, E F, G H, I J;
    6: A B, C D, E F, G H, I J, K L;
    7: A B, C D, E F, G H, I J, K L, M N;
    8: A B, C D, E F, G H, I J, K L, M N, O P;
}

#[inline]
pub fn arguments<const N: usize, A: Arguments<N>>(candidate: A) -> A::Atoms {
    candidate.atoms()
}

/// A `let` value is cloned for each result that it is part of.
#[inline]
pub fn let_value<T: Clone>(value: T) -> T {
    value
}

#[inline]
pub fn indexed<T>(name: &'static &'static str) -> Indexed<T> {
    Indexed::new(name)
}

#[inline]
pub fn index_value(index: usize) -> usize {
    index
}

#[inline]
pub fn row<T: Clone>(variable: &Indexed<Indexed<T>>, index: usize) -> Indexed<T> {
    variable.row(index)
}

#[inline]
pub fn bind<T: Clone>(variable: &Indexed<T>, index: usize, value: T) -> Indexed<T> {
    variable.with(index, value)
}

/// A value that is computed for a choice point's first candidate and kept for the others.
pub struct Memo<V>(OnceCell<V>);

/// A clone starts empty, so that values need not be `Clone`.
impl<V> Clone for Memo<V> {
    #[inline]
    fn clone(&self) -> Self {
        memo()
    }
}

#[inline]
pub fn memo<V>() -> Memo<V> {
    Memo(OnceCell::new())
}

#[inline]
pub fn recall<V>(memo: &Memo<V>, compute: impl FnOnce() -> V) -> &V {
    memo.0.get_or_init(compute)
}

/// `None`, in a form that clippy does not ask the user to replace with `?`.
#[inline]
pub fn fail<T>() -> Option<T> {
    None
}

#[inline]
pub fn is_found<T>(first: Option<T>) -> bool {
    first.is_some()
}

#[cold]
#[track_caller]
pub fn no_match(pattern: &str, target: &impl fmt::Debug, note: Option<fmt::Arguments<'_>>) -> ! {
    let (separator, note) = note.map_or(("", format_args!("")), |note| (": ", note));
    panic!("assertion failed: no match{separator}{note}\npattern: {pattern}\n target: {target:#?}")
}

/// A candidate, in code that exists only to infer a type.
pub fn imagine<I: Iterator>(_: I) -> I::Item {
    unreachable!("only type-checked")
}
