//! What generated closures call for a choice point's index.
//!
//! The last argument of each is the bare `0` through which rustc tells whether a type hashes; see
//! [`hashing`](crate::matchers::hashing).

use core::marker::PhantomData;

use crate::candidates::keys::{Key, part_hash};
use crate::matchers::hashing::{HashesValue, HashesView};
use crate::matchers::places::{Halved, PicksByPlace, ScansForValues, SplitsByPlace};
use crate::matchers::scalar::Eql;
use crate::nodes::context::Mode;
use crate::reading::source::{Onward, Source, Unseen};
use crate::signals::{Listener, Question, Signals};
use crate::steps::failure_memo::Locates;
use crate::tables::hash_index::KeyHasher;
use crate::targets::collections::IntoBag;
use crate::traits::matcher::Matcher;
use crate::traits::places::Nowhere;
use crate::traits::size::JoinBounds;
use crate::typing::probe::{General, Probe, Special, probe};
use crate::typing::ty::Ty;

/// The places of `p : q`'s candidates.
pub struct ConsPlaces;

probe!([M, T] ConsPlaces, (&M, &T), |(_, target)|
    if [M: PicksByPlace<T>, T: Clone] => M::Places = M::places(target.clone()),
    else [] => Nowhere = Nowhere);

/// The same for `#v : q`, unless the matcher has an index of its own for that.
pub struct SoughtPlaces;

probe!([M, T] SoughtPlaces, (&M, &T), |(_, target)|
    if [M: PicksByPlace<T> + ScansForValues, T: Clone] => M::Places = M::places(target.clone()),
    else [] => Nowhere = Nowhere);

/// The same for `p : _`.
pub struct ElementsPlaces;

probe!([M, T] ElementsPlaces, (&M, &T), |(_, target)|
    if [M: PicksByPlace<T>, T: Clone] => Halved<M::Places> = Halved(M::places(target.clone())),
    else [] => Nowhere = Nowhere);

/// The places of `l ++ p : q`'s splits, given the target and what it was cut from.
pub struct JoinPlaces;

probe!([M, T, O] JoinPlaces, (&M, &T, &O, JoinBounds), |(_, target, origin, bounds)|
    if [M: SplitsByPlace<T, O>, T: Clone, O: Clone] => M::Places =
        M::places(target.clone(), origin.clone(), bounds),
    else [] => Nowhere = Nowhere);

/// The same for `_ ++ p : q`.
pub struct RightPlaces;

probe!([M, T, O] RightPlaces, (&M, &T, &O, JoinBounds), |(_, target, origin, bounds)|
    if [M: SplitsByPlace<T, O>, T: Clone, O: Clone] => Halved<M::Places> =
        Halved(M::places(target.clone(), origin.clone(), bounds)),
    else [] => Nowhere = Nowhere);

/// The elements from a chosen one on.
pub struct Onwards;

probe!([M, T, E] Onwards, (&M, &T, &E), |(_, target, element)|
    if [M: Locates<T>, T: IntoBag<Element = E>] => <T::Source as Source>::Onward =
        target.clone().into_bag().source.onward(element),
    else [] => Unseen<E> = Unseen::default());

/// The element for which the key's values are wanted, if that is not the one at hand.
#[inline]
pub fn upcoming<O: Onward>(key: &Key, onward: O) -> Option<O::Element> {
    onward.ahead(key.ahead_of(onward.remaining())?)
}

/// A matcher, with how it hashes a target `T` and a value `V`, if it does.
pub trait ValueKey<T, V: ?Sized, Way, Row> {
    const HASHES: bool = false;

    #[inline]
    fn hash_target(&self, _: &T, _: &mut KeyHasher) {}

    #[inline]
    fn hash_value(_: &V, _: &mut KeyHasher) {}
}

impl<M, T, V: ?Sized> ValueKey<T, V, u8, ()> for M {}

impl<M, T: Clone, V: ?Sized, Row> ValueKey<T, V, i32, Row> for M
where
    M: Matcher<T> + HashesValue<M::View, V, Row>,
{
    const HASHES: bool = <M as HashesValue<M::View, V, Row>>::HASHES;

    #[inline]
    fn hash_target(&self, target: &T, hasher: &mut KeyHasher) {
        M::hash_view(&self.view(target.clone()), hasher);
    }

    #[inline]
    fn hash_value(value: &V, hasher: &mut KeyHasher) {
        <M as HashesValue<M::View, V, Row>>::hash_value(value, hasher);
    }
}

/// A matcher, with how it hashes a target `T`, if it does.
pub trait TargetKey<T, Way, Row> {
    const HASHES: bool = false;

    #[inline]
    fn hash_target(&self, _: &T, _: &mut KeyHasher) {}
}

impl<M, T> TargetKey<T, u8, ()> for M {}

impl<M: Matcher<T> + HashesView<M::View, Row>, T: Clone, Row> TargetKey<T, i32, Row> for M {
    const HASHES: bool = <M as HashesView<M::View, Row>>::HASHES;

    #[inline]
    fn hash_target(&self, target: &T, hasher: &mut KeyHasher) {
        M::hash_view(&self.view(target.clone()), hasher);
    }
}

/// A part of a key, by its number. Its types are settled where the candidate's part is added.
pub struct Part<M, T, V: ?Sized, Way, Row>(u8, PhantomData<Unborrowed<(M, T, Way, Row), V>>);

/// Contravariant, so that a part keeps no borrow of the value alive.
type Unborrowed<A, B> = fn(&A, &B);

/// Adds a known value.
#[inline]
pub fn known_value<M: ValueKey<T, V, Way, Row>, T, V: ?Sized, Way, Row>(
    key: &Key,
    number: usize,
    value: &V,
    _: Way,
) -> Part<M, T, V, Way, Row> {
    key.has_part(M::HASHES);
    if M::HASHES {
        key.add(number as u8, None, |hasher| M::hash_value(value, hasher));
    }
    Part(number as u8, PhantomData)
}

/// Adds what is compared with a known value.
#[inline]
pub fn known_part<M: ValueKey<T, V, Way, Row>, T, V: ?Sized, Way, Row>(
    key: &Key,
    target: &T,
    Part(number, _): Part<M, T, V, Way, Row>,
    matcher: &M,
) {
    if M::HASHES {
        key.add(number, Some(0), |hasher| matcher.hash_target(target, hasher));
    }
}

/// The known value, in a comparison that exists only to give a literal its type.
pub fn value_of<M, T, V: ?Sized, Way, Row>(_: &Part<M, T, V, Way, Row>) -> &V {
    unreachable!("only type-checked")
}

/// Announces the part of a computed value. Its number is its level.
#[inline]
pub fn computed_value<M: TargetKey<T, Way, Row>, T, Way, Row>(
    key: &Key,
    level: usize,
    _: Way,
) -> Part<M, T, (), Way, Row> {
    key.has_part(M::HASHES);
    Part(level as u8, PhantomData)
}

#[inline]
pub fn computed_part<M: TargetKey<T, Way, Row>, T, Way, Row>(
    key: &Key,
    target: &T,
    Part(level, _): Part<M, T, (), Way, Row>,
    matcher: &M,
) {
    key.add(level, Some(level.into()), |hasher| matcher.hash_target(target, hasher));
}

#[inline]
pub fn listener(mode: Mode<'_>) -> Listener<'_> {
    mode.listener
}

/// Where a computed value's hash goes: the listener, the index's site, and the value's level in its key.
type Asker<'s> = (Listener<'s>, usize, usize);

/// Gives the hash of a `#value` to the index that asks for it.
#[inline]
pub fn told<'v, M: ValueKey<T, V, Way, Row>, T, V: ?Sized, Way, Row>(
    _: &T,
    value: &'v V,
    _: &M,
    asker: Asker<'_>,
    _: Way,
) -> &'v V {
    if M::HASHES {
        answer(asker, |hasher| M::hash_value(value, hasher));
    }
    value
}

/// The same for what a guard compares with a field of type `F`. The operand comes first and by value, so
/// that it is inferred and coerced as if it stood at the `==` itself.
#[inline]
pub fn told_operand<'f, V, F: ?Sized + 'f, Way, Row>(
    operand: V,
    _: Ty<*const F>,
    asker: Asker<'_>,
    _: Way,
) -> V
where
    Eql: ValueKey<&'f F, V, Way, Row>,
{
    if <Eql as ValueKey<&F, V, Way, Row>>::HASHES {
        answer(asker, |hasher| <Eql as ValueKey<&F, V, Way, Row>>::hash_value(&operand, hasher));
    }
    operand
}

#[inline]
fn answer((listener, site, level): Asker<'_>, write: impl FnOnce(&mut KeyHasher)) {
    if let Some(Signals { question: asked, .. }) = listener.0
        && let Some(question) = asked.get()
        && (question.site, question.level + 1) == (site, level)
    {
        let part = part_hash(question.seed, level as u8, write);
        asked.set(Some(Question { level, hash: question.hash.wrapping_add(part), ..question }));
    }
}

/// Says that a guard's operand may read what the caller changes after a result.
#[inline]
pub fn may_change(key: &Key) {
    key.is_volatile.set(true);
}

/// The first candidate, which under `List` is the only one.
#[inline]
pub fn first<I: Iterator>(mut candidates: I) -> Option<I::Item> {
    candidates.next()
}
