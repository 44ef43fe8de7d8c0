//! `[]`, `:`, `++` and the slice forms, apart from their choice points.

use crate::matchers::list::{List, SortedList};
use crate::nodes::context::Mode;
use crate::thresholds::MIN_SKIPPED_UNDER_BUDGET;
use crate::traits::collection::CollectionPat;
use crate::traits::matcher::Matcher;
use crate::traits::shortcuts::{Inexhaustible, KeepsIndex, Unordered};
use crate::traits::size::{JoinBounds, Size};
use crate::traits::subset_constraint::SubsetConstraint;
use crate::typing::probe::{General, Probe, Special, probe};
use crate::typing::ty::{Ty, unknown};

#[inline]
pub fn nil<M: CollectionPat<T>, T>(target: &T, matcher: &M) -> bool {
    matcher.nil(target)
}

#[inline]
pub fn may_have_size<M: CollectionPat<T>, T>(target: &T, size: Size, matcher: &M) -> bool {
    matcher.may_have_size(target, size)
}

#[inline]
pub fn right_part_fits<M: CollectionPat<T>, T>(
    _: Ty<T>,
    right: &M::View,
    size: Size,
    matcher: &M,
) -> bool {
    matcher.right_part_fits(right, size)
}

#[inline]
pub fn element_matcher<M: CollectionPat<T>, T>(_: &T, matcher: &M) -> M::ElementMatcher {
    matcher.element_matcher()
}

#[inline]
pub fn element_type<M: CollectionPat<T>, T>(_: &T, _: &M) -> Ty<M::Element> {
    unknown()
}

#[inline]
pub fn concat_bounds(left: Size, right: Size, mode: Mode<'_>) -> JoinBounds {
    JoinBounds {
        left,
        right,
        breadth_first: mode.breadth_first,
        least_passed: match mode {
            // Threads must number the splits alike.
            Mode { may_share: Some(_), .. } => usize::MAX,
            Mode { budget: Some(_), .. } => MIN_SKIPPED_UNDER_BUDGET,
            _ => 0,
        },
    }
}

/// `Size::ANY` if the value must not be evaluated yet.
#[inline]
pub fn any_size_if(is_unknown: bool) -> Option<Size> {
    is_unknown.then_some(Size::ANY)
}

/// The size of `p | q`. Breadth-first search ignores it, as it would change subsets' positions.
#[inline]
pub fn either_size(first: Size, second: Size, mode: Mode<'_>) -> Size {
    let max = first.max.zip(second.max).map(|(a, b)| a.max(b));
    if mode.breadth_first { Size::ANY } else { Size { min: first.min.min(second.min), max } }
}

#[inline]
pub fn concat_constrained<M: CollectionPat<T>, T>(
    constraint: Option<SubsetConstraint>,
    matcher: M,
    target: T,
    bounds: JoinBounds,
) -> impl Iterator<Item = (M::View, M::View)> {
    matcher.__egison_concat_constrained(target, bounds, constraint)
}

/// Selects what to take apart: the view if it holds an index, or else the lighter target.
pub struct Searched;

probe!([M, T, X] Searched, (&M, &T, &X), |(_, target, view)|
    if [M: KeepsIndex, X: Clone] => X = view.clone(),
    else [T: Clone] => T = target.clone());

/// As [`Searched`], where no view has been made yet.
pub struct Prepared;

probe!([M, T] Prepared, (&M, &T), |(matcher, target)|
    if [M: KeepsIndex + Matcher<T>, T: Clone] => M::View = matcher.view(target.clone()),
    else [T: Clone] => T = target.clone());

/// Whether `:` has at most one candidate.
pub struct SingleCons;

pub trait Ordered {}

impl<M> Ordered for List<M> {}
impl<M> Ordered for SortedList<M> {}

probe!([M] SingleCons, &M, |_|
    if [M: Ordered] => bool = true,
    else [] => bool = false);

pub struct Allowed;
pub struct Refused;

/// Whether a bare `..` may come before the end of `[…]`.
pub struct InnerGap;

probe!([M] InnerGap, &M, |_|
    if [M: Unordered] => Refused = Refused,
    else [] => Allowed = Allowed);

/// Whether `[…]` may be closed.
pub struct Closed;

probe!([M] Closed, &M, |_|
    if [M: Inexhaustible] => Refused = Refused,
    else [] => Allowed = Allowed);

#[diagnostic::on_unimplemented(
    message = "under an unordered matcher, a bare `..` must come last",
    label = "this would repeat each result once per subset",
    note = "write `[p, ..]`, which finds `p` anywhere; write `_ ++ q` if you do mean every subset"
)]
pub trait AllowsInnerGap {}

#[diagnostic::do_not_recommend]
impl AllowsInnerGap for Allowed {}

#[inline]
pub fn inner_gap(_: impl AllowsInnerGap) {}

#[diagnostic::on_unimplemented(
    message = "a closed `[…]` can never match under `Set`",
    label = "taking an element leaves a set whole, so it never becomes empty",
    note = "end the pattern with `..`, compare with `#[…]`, or use `Multiset`"
)]
pub trait AllowsClosed {}

#[diagnostic::do_not_recommend]
impl AllowsClosed for Allowed {}

#[inline]
pub fn closed(_: impl AllowsClosed) {}
