//! What generated closures call for a choice point's index.
//!
//! An argument of type `Fallback` is the bare `0` through which rustc tells whether a type hashes; see
//! [`hashing`](crate::matchers::hashing).

use core::marker::PhantomData;

use crate::candidates::keys::{Key, part_hash};
use crate::matchers::hashing::{AnyValue, Hashes};
use crate::matchers::rows::{NumbersElements, NumbersSplits, ScansForValues};
use crate::matchers::scalar::Eql;
use crate::nodes::context::Mode;
use crate::reading::source::{Onward, Source, Unseen};
use crate::signals::PartialKey;
use crate::steps::failure_memo::Locates;
use crate::tables::hash_index::{KeyHasher, hasher};
use crate::targets::collections::IntoBag;
use crate::traits::matcher::Matcher;
use crate::traits::rows::NoRows;
use crate::traits::size::JoinBounds;
use crate::typing::probe::{General, Probe, Special, probe};
use crate::typing::ty::Ty;

/// The rows of `p : q`'s candidates.
pub struct ConsRows;

probe!([M, T] ConsRows, (&M, &T), |(_, target)|
    if [M: NumbersElements<T, true>, T: Clone] => M::Rows = M::rows(target.clone()),
    else [] => NoRows = NoRows);

/// The same for `#v : q`, unless the matcher has an index of its own for that.
pub struct SoughtRows;

probe!([M, T] SoughtRows, (&M, &T), |(_, target)|
    if [M: NumbersElements<T, true> + ScansForValues, T: Clone] => M::Rows = M::rows(target.clone()),
    else [] => NoRows = NoRows);

/// The same for `p : _`.
pub struct ElementRows;

probe!([M, T] ElementRows, (&M, &T), |(_, target)|
    if [M: NumbersElements<T, false>, T: Clone] => M::Rows = M::rows(target.clone()),
    else [] => NoRows = NoRows);

/// The rows of `l ++ p : q`'s splits, given the target and what it was cut from.
pub struct ConcatRows;

probe!([M, T, O] ConcatRows, (&M, &T, &O, JoinBounds), |(_, target, origin, bounds)|
    if [M: NumbersSplits<T, O, true>, T: Clone, O: Clone] => M::Rows =
        M::rows(target.clone(), origin.clone(), bounds),
    else [] => NoRows = NoRows);

/// The same for `_ ++ p : q`.
pub struct RightRows;

probe!([M, T, O] RightRows, (&M, &T, &O, JoinBounds), |(_, target, origin, bounds)|
    if [M: NumbersSplits<T, O, false>, T: Clone, O: Clone] => M::Rows =
        M::rows(target.clone(), origin.clone(), bounds),
    else [] => NoRows = NoRows);

/// The outer choice's elements from the chosen one on, whose probes an index may prefetch.
pub struct Onwards;

probe!([M, T, E] Onwards, (&M, &T, &E), |(_, target, element)|
    if [M: Locates<T>, T: IntoBag<Element = E>] => <T::Source as Source>::Onward =
        target.clone().into_bag().source.onward(element),
    else [] => Unseen<E> = Unseen::default());

/// The outer element that the key's values are to come from, unless that is the chosen one.
#[inline]
pub fn upcoming<O: Onward>(key: &Key, onward: O) -> Option<O::Element> {
    key.outer_rows_left.set(onward.remaining());
    if key.ahead > 0 { onward.ahead(key.ahead) } else { None }
}

/// A matcher, with how it hashes a target `T` and a value `V`, if it does.
pub trait KeyPart<T, V: ?Sized, Fallback, Row> {
    const HASHES: bool = false;

    #[inline]
    fn hash_target(&self, _: &T, _: &mut KeyHasher) {}

    #[inline]
    fn hash_value(_: &V, _: &mut KeyHasher) {}
}

impl<M, T, V: ?Sized> KeyPart<T, V, u8, ()> for M {}

impl<M, T: Clone, V: ?Sized, Row> KeyPart<T, V, i32, Row> for M
where
    M: Matcher<T> + Hashes<M::View, V, Row>,
{
    const HASHES: bool = <M as Hashes<M::View, V, Row>>::HASHES;

    #[inline]
    fn hash_target(&self, target: &T, hasher: &mut KeyHasher) {
        M::hash_view(&self.view(target.clone()), hasher);
    }

    #[inline]
    fn hash_value(value: &V, hasher: &mut KeyHasher) {
        <M as Hashes<M::View, V, Row>>::hash_value(value, hasher);
    }
}

/// A part of a key, by its number. Its types are settled where the candidate's part is added.
pub struct Part<M, T, V: ?Sized, Fallback, Row>(
    u8,
    PhantomData<Unborrowed<(M, T, Fallback, Row), V>>,
);

/// Contravariant, so that a part keeps no borrow of the value alive.
type Unborrowed<A, B> = fn(&A, &B);

/// Adds a known value to the key of the values.
#[inline]
pub fn known_value<M: KeyPart<T, V, Fallback, Row>, T, V: ?Sized, Fallback, Row>(
    key: &Key,
    number: usize,
    value: &V,
    _: Fallback,
) -> Part<M, T, V, Fallback, Row> {
    key.declare_part(M::HASHES);
    if M::HASHES {
        key.add(number as u8, None, |hasher| M::hash_value(value, hasher));
    }
    Part(number as u8, PhantomData)
}

/// Adds the candidate's part that is compared with a known value.
#[inline]
pub fn known_part<M: KeyPart<T, V, Fallback, Row>, T, V: ?Sized, Fallback, Row>(
    key: &Key,
    target: &T,
    Part(number, _): Part<M, T, V, Fallback, Row>,
    matcher: &M,
) {
    if M::HASHES {
        key.add(number, Some(0), |hasher| matcher.hash_target(target, hasher));
    }
}

/// The known value, in a comparison that exists only to give a literal its type.
pub fn value_of<M, T, V: ?Sized, Fallback, Row>(_: &Part<M, T, V, Fallback, Row>) -> &V {
    unreachable!("only type-checked")
}

/// Declares the part of a computed value. Its number is its level.
#[inline]
pub fn computed_value<M: KeyPart<T, AnyValue, Fallback, Row>, T, Fallback, Row>(
    key: &Key,
    level: usize,
    _: Fallback,
) -> Part<M, T, AnyValue, Fallback, Row> {
    key.declare_part(M::HASHES);
    Part(level as u8, PhantomData)
}

/// Adds the candidate's part that is compared with a computed value.
#[inline]
pub fn computed_part<M: KeyPart<T, AnyValue, Fallback, Row>, T, Fallback, Row>(
    key: &Key,
    target: &T,
    Part(level, _): Part<M, T, AnyValue, Fallback, Row>,
    matcher: &M,
) {
    key.add(level, Some(level.into()), |hasher| matcher.hash_target(target, hasher));
}

/// Where a computed value's hash goes: the search, the choice point's number, and the value's level.
type Recipient<'s> = (Mode<'s>, usize, usize);

/// Reports the hash of a computed `#value` to the probe whose key lacks it.
#[inline]
pub fn report<'v, M: KeyPart<T, V, Fallback, Row>, T, V: ?Sized, Fallback, Row>(
    _: &T,
    value: &'v V,
    _: &M,
    recipient: Recipient<'_>,
    _: Fallback,
) -> &'v V {
    if M::HASHES {
        add_to_probe(recipient, |hasher| M::hash_value(value, hasher));
    }
    value
}

/// The same for what a guard compares with a field of type `F`. The operand comes first and by value, so
/// that it is inferred and coerced as if it stood at the `==` itself.
#[inline]
pub fn report_operand<'f, V, F: ?Sized + 'f, Fallback, Row>(
    operand: V,
    _: Ty<*const F>,
    recipient: Recipient<'_>,
    _: Fallback,
) -> V
where
    Eql: KeyPart<&'f F, V, Fallback, Row>,
{
    if <Eql as KeyPart<&F, V, Fallback, Row>>::HASHES {
        add_to_probe(recipient, |hasher| {
            <Eql as KeyPart<&F, V, Fallback, Row>>::hash_value(&operand, hasher)
        });
    }
    operand
}

#[inline]
fn add_to_probe((mode, site, level): Recipient<'_>, write: impl FnOnce(&mut KeyHasher)) {
    let published = &mode.signals.partial_key;
    if let Some(key) = published.get()
        && (key.site, key.level + 1) == (site, level)
    {
        let hash = key.hash.wrapping_add(part_hash(hasher(key.seed), level as u8, write));
        published.set(Some(PartialKey { level, hash, ..key }));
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
