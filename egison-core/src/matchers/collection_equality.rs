//! Equality of lists, multisets and sets, for `#value`. Each function reads an endless side only as
//! far as needed, and compares no pair twice, which would be exponential in the nesting depth.

use alloc::vec;
use alloc::vec::Vec;

use crate::matchers::ViewOf;
use crate::matchers::perfect_matching::has_perfect_matching;
use crate::matchers::values::{HashedValues, Values};
use crate::tables::hash_index::{hash_by, random_seed};
use crate::thresholds::MIN_HASHED_ELEMENTS;
use crate::traits::matcher::Matcher;
use crate::traits::size::Size;
use crate::work::{self, Plan};

#[inline]
pub fn in_order<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>> + ?Sized>(
    matcher: &M,
    mut elements: impl Iterator<Item = T>,
    value: &V,
) -> bool {
    let mut next_matches =
        |item| elements.next().is_some_and(|x| V::matches(matcher, &matcher.view(x), &item));
    value.items().all(&mut next_matches) && elements.next().is_none()
}

pub fn in_any_order<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>> + ?Sized>(
    matcher: &M,
    mut elements: impl Iterator<Item = T>,
    value: &V,
) -> bool {
    let mut pairs = Vec::new();
    for item in value.items() {
        let Some(element) = elements.next() else { return false };
        pairs.push((matcher.view(element), item));
    }
    elements.next().is_none()
        && has_perfect_matching(pairs.len(), |left, right| {
            V::matches(matcher, &pairs[left].0, &pairs[right].1)
        })
}

pub fn as_sets<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>> + ?Sized>(
    matcher: &M,
    elements: impl Iterator<Item = T> + Clone,
    value: &V,
) -> bool {
    let views = || elements.clone().map(|element| matcher.view(element));
    // Searching an endless side for something absent would not end, so search the other first.
    if value.value_size().max.is_some() {
        cover_each_other(views, || value.items(), |view, item| V::matches(matcher, view, item))
    } else {
        cover_each_other(|| value.items(), views, |item, view| V::matches(matcher, view, item))
    }
}

/// Whether each item on either side matches one on the other. Equal positions are tried first.
fn cover_each_other<L: Iterator, R: Iterator>(
    lefts: impl Fn() -> L,
    rights: impl Fn() -> R,
    fits: impl Fn(&L::Item, &R::Item) -> bool,
) -> bool {
    let (mut partners, mut beside) = (Vec::new(), rights().fuse());
    for (at, left) in lefts().enumerate() {
        let partner = match beside.next() {
            Some(right) if fits(&left, &right) => Some(at),
            _ => rights().enumerate().position(|(other, right)| other != at && fits(&left, &right)),
        };
        let Some(partner) = partner else { return false };
        partners.push(partner);
    }
    let mut covered = vec![false; partners.iter().max().map_or(0, |last| last + 1)];
    partners.iter().for_each(|partner| covered[*partner] = true);
    rights().enumerate().filter(|(at, _)| covered.get(*at) != Some(&true)).all(|(at, right)| {
        lefts().zip(&partners).enumerate().any(|(other, (left, &partner))| {
            let was_tried = at == other || partner != other && at < partner;
            !was_tried && fits(&left, &right)
        })
    })
}

/// As [`in_any_order`] or, with `ignores_repeats`, [`as_sets`], for finite sides. Sorts both by
/// hash and compares only within equal hashes. `None` if hashing would not pay.
pub fn by_hash<M: Matcher<T>, T, V: HashedValues<M, ViewOf<M, T>, Row> + ?Sized, Row>(
    matcher: &M,
    (elements, size): (impl Iterator<Item = T>, Size),
    value: &V,
    ignores_repeats: bool,
) -> Option<bool> {
    if !V::HASHES || size.max? < work::threshold(MIN_HASHED_ELEMENTS) {
        return None;
    }
    let value_size = value.value_size();
    if value_size.max? < work::threshold(MIN_HASHED_ELEMENTS)
        || !ignores_repeats && !size.overlaps(value_size)
    {
        return None;
    }
    let (mut views, mut items) =
        (elements.map(|it| matcher.view(it)).peekable(), value.items().peekable());
    // A common prefix of two bags needs no hashing.
    while !ignores_repeats
        && views.peek().zip(items.peek()).is_some_and(|(x, y)| V::matches(matcher, x, y))
    {
        views.next();
        items.next();
    }
    let (views, items) = (Vec::from_iter(views), Vec::from_iter(items));
    work::acted(Plan::HashedEquality);
    let seed = random_seed();
    let position_bits = usize::BITS - views.len().max(items.len()).leading_zeros();
    let lefts = sorted(
        views.iter().map(|it| hash_by(seed, |hasher| V::hash_view(it, hasher))),
        position_bits,
    );
    let rights = sorted(
        items.iter().map(|it| hash_by(seed, |hasher| V::hash_item(it, hasher))),
        position_bits,
    );
    let position = |entry: &u64| (entry & !(u64::MAX << position_bits)) as usize;
    let fits = |left: &u64, right: &u64| {
        V::matches(matcher, &views[position(left)], &items[position(right)])
    };
    let have_one_hash = |a: &u64, b: &u64| (a ^ b) >> position_bits == 0;
    if !ignores_repeats {
        // One tight pass lets the cache misses overlap. Only a hash collision needs the slow path.
        if lefts.len() != rights.len()
            || !lefts.iter().zip(&rights).all(|(a, b)| have_one_hash(a, b))
        {
            return Some(false);
        }
        if lefts.iter().zip(&rights).all(|(left, right)| fits(left, right)) {
            return Some(true);
        }
    }
    let mut right_groups = rights.chunk_by(have_one_hash);
    let has_its_group = |lefts: &[u64]| {
        right_groups.next().is_some_and(|rights| match (lefts, rights) {
            ([left], [right]) => fits(left, right),
            _ if ignores_repeats => {
                cover_each_other(|| lefts.iter(), || rights.iter(), |a, b| fits(a, b))
            }
            _ => {
                has_perfect_matching(lefts.len(), |left, right| fits(&lefts[left], &rights[right]))
            }
        })
    };
    Some(lefts.chunk_by(have_one_hash).all(has_its_group) && right_groups.next().is_none())
}

/// The hashes, sorted, each with its element's position packed into the low bits.
fn sorted(hashes: impl Iterator<Item = u64>, position_bits: u32) -> Vec<u64> {
    let mut entries =
        Vec::from_iter(hashes.zip(0..).map(|(hash, position)| hash << position_bits | position));
    work::count(entries.len());
    entries.sort_unstable();
    entries
}
