//! Gates: typing rules that report one error instead of a cascade.
//!
//! If only one impl has the right shape, rustc selects it, so a matcher that does not fit would
//! fail again at every later use. Each trait here has a second impl that never applies, which makes
//! rustc check the bounds first. The outcome is recorded in a type parameter `G`, the *gate*: it is
//! [`Open`] if the rule holds, and otherwise stays uninferred. Later steps project their types
//! through the gate, and after one error rustc is silent about uninferred types.

use frunk_core::{HList, hlist};

use crate::traits::collection::CollectionPat;
use crate::traits::matcher::Matcher;
use crate::typing::adapts::Adapts;
use crate::typing::probe::{General, Probe, Special};
use crate::typing::ty::Ty;

#[derive(Clone, Copy)]
pub struct Open;

pub enum Shut {}

pub trait Never {}

pub trait Gate<T> {
    type Through;
    fn through(value: T) -> Self::Through;
}

impl<T> Gate<T> for Open {
    type Through = T;

    #[inline]
    fn through(value: T) -> T {
        value
    }
}

/// The first HList of every search: the original target, then the adapted view, target and matcher.
/// The view is made once, so that an index in it serves all clauses and threads.
pub type Root<Given, M, T> = HList![Given, <M as Matcher<T>>::View, T, M];

pub trait RootGate<Given, M, T> {
    type Root;
    fn root(given: Given, matcher: M, target: T) -> Self::Root;
}

impl<Given, M: Matcher<T>, T: Clone> RootGate<Given, M, T> for Open {
    type Root = Root<Given, M, T>;

    #[inline]
    fn root(given: Given, matcher: M, target: T) -> Self::Root {
        hlist![given, matcher.view(target.clone()), target, matcher]
    }
}

#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` does not fit a target of type `{T}`",
    label = "`{Self}` is no `Matcher<{T}>`",
    note = "a collection or a derived type is matched through a shared reference: `&items`, or `&*items` for a `&mut`",
    note = "nest matchers as the data is nested: `List(Multiset(Eql))` for a `Vec<Vec<i32>>`",
    note = "a type of your own is a collection if it implements `egison::Collection`"
)]
pub trait MatcherFor<T, G> {}

#[diagnostic::do_not_recommend]
impl<M: Matcher<T>, T: Clone> MatcherFor<T, Open> for M {}

#[diagnostic::do_not_recommend]
impl<M: Never, T> MatcherFor<T, Shut> for M {}

#[inline]
pub fn root<W, M, T, G>(_: Ty<(M, T)>, _: Ty<W>) -> (Ty<(G, W)>, Ty<G::Root>)
where
    W: Adapts<M, T, Matcher: MatcherFor<W::Target, G>>,
    G: RootGate<T, W::Matcher, W::Target>,
{
    (Ty::UNKNOWN, Ty::UNKNOWN)
}

/// Builds the root directly, for the macros that make no clause list.
#[inline]
pub fn begin<W, M, T: Clone, G>(_: Ty<(M, T)>, _: Ty<W>, matcher: M, given: T) -> G::Root
where
    W: Adapts<M, T, Matcher: MatcherFor<W::Target, G>>,
    G: RootGate<T, W::Matcher, W::Target>,
{
    let (matcher, target) = W::adapt(matcher, given.clone());
    G::root(given, matcher, target)
}

#[inline]
pub fn fitting<M: MatcherFor<T, G> + Clone, T, G: Gate<M>>(_: &T, matcher: &M) -> G::Through {
    G::through(matcher.clone())
}

#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` has no `:`, `++` or `[…]` patterns for `{T}`",
    label = "this takes a collection apart",
    note = "these patterns need a collection, under `Eql` or a collection matcher such as `Multiset(Eql)`",
    note = "`p as List(Eql)` changes the matcher for one part of a pattern",
    note = "a type of your own is a collection if it implements `egison::Collection`"
)]
pub trait CollectionPatFor<T, G> {}

#[diagnostic::do_not_recommend]
impl<M: CollectionPat<T>, T> CollectionPatFor<T, Open> for M {}

#[diagnostic::do_not_recommend]
impl<M: Never, T> CollectionPatFor<T, Shut> for M {}

#[inline]
pub fn collection<M: CollectionPatFor<T, G> + Clone, T, G: Gate<M>>(
    _: &T,
    matcher: &M,
) -> G::Through {
    G::through(matcher.clone())
}

#[diagnostic::on_unimplemented(
    message = "`...` stands under the matcher `{Self}`, but its loop is under `{Loop}`",
    label = "the next repetition goes on from here",
    note = "put `...` where the pattern reaches the loop's own kind of target, such as a rest or a child"
)]
pub trait Continues<Loop, G>: Is<Loop> {}

pub trait Is<T> {
    fn itself(self) -> T;
}

impl<T> Is<T> for T {
    #[inline]
    fn itself(self) -> T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<M: Is<Loop>, Loop> Continues<Loop, Open> for M {}

#[diagnostic::do_not_recommend]
impl<M: Never + Is<Loop>, Loop> Continues<Loop, Shut> for M {}

/// The loop's matcher, the type that its next view must have, and the gate for that view.
#[inline]
pub fn continuing<M: Continues<Loop, G>, Loop, G: Gate<View>, View>(
    _: &Ty<(Loop, View)>,
    matcher: M,
) -> (Loop, Ty<G::Through>, Ty<G>) {
    (matcher.itself(), Ty::UNKNOWN, Ty::UNKNOWN)
}

#[inline]
pub fn gated<G: Gate<T>, T>(_: &Ty<G>, value: T) -> G::Through {
    G::through(value)
}

#[inline]
pub fn loop_types<M, View>(_: &M, _: &View) -> Ty<(M, View)> {
    Ty::UNKNOWN
}

/// Detects a matcher type that is still uninferred, since that unifies with `NoMatcher`. Only a
/// clause list that never inspects its target can do without one.
pub struct MatcherUnknown;

pub enum NoMatcher {}

impl<T> Special for &Probe<MatcherUnknown, Ty<(NoMatcher, T)>> {
    type Answer = MatcherUnknown;

    fn __egison_probe(&self) -> MatcherUnknown {
        MatcherUnknown
    }
}

impl<Types> General for Probe<MatcherUnknown, Types> {
    type Answer = Open;

    #[inline]
    fn __egison_probe(&self) -> Open {
        Open
    }
}

#[diagnostic::on_unimplemented(
    message = "this `mc!` cannot tell its matcher and target",
    label = "a clause list takes its types from where it stands",
    note = "pass it straight to a search: `match_all(target, matcher, mc!(…))`",
    note = "to use it twice, return it from a function: `fn clauses<'a>() -> impl Clauses<List<Eql>, &'a [i32], Item = i32>`"
)]
pub trait HasContext<Types> {
    type Types;
}

#[diagnostic::do_not_recommend]
impl<Types> HasContext<Types> for Open {
    type Types = Types;
}

#[inline]
pub fn require_context<Answer: HasContext<Types>, Types>(
    _: Answer,
    _: Ty<Types>,
) -> Ty<Answer::Types> {
    Ty::UNKNOWN
}
