//! Finds a value's elements in a bag, for `#v ++ q`.
//!
//! Items that one element matches fall in one class. Under an equivalence, a subset equals the value
//! just if it has as many elements of each class. Under a looser equality it must have, and the
//! pattern's own test does the rest.

use alloc::vec;
use alloc::vec::Vec;

use crate::matchers::ViewOf;
use crate::matchers::collection_equality::in_order;
use crate::matchers::values::{HashedValues, Values};
use crate::reading::source::Source;
use crate::tables::hash_index::{HashIndex, MOST_PLACES, hash_by, random_seed};
use crate::thresholds::{MAX_EAGER_COMPARISONS, MIN_CONSTRAINED_BAG, MIN_HASHED_ELEMENTS};
use crate::traits::matcher::Matcher;
use crate::traits::size::Size;
use crate::traits::subset_constraint::{Purpose, SubsetConstraint};
use crate::views::bag::Bag;
use crate::work;

/// The sizes of the bag and of the value, if both are finite and a sieve could save work.
fn sizes(
    bag: Size,
    value: Size,
    ignores_repeats: bool,
    purpose: Purpose,
) -> Option<(usize, usize)> {
    let (most, count) = (bag.max?, value.max?);
    // One item has as many subsets as there are elements, and those are tried only as needed.
    let has_few_subsets = !ignores_repeats && (count <= 1 || count >= most);
    (purpose == Purpose::Check || !has_few_subsets && most >= MIN_CONSTRAINED_BAG)
        .then_some((most, count))
}

pub fn constraint_by_comparing<M, S: Source, V>(
    matcher: &M,
    bag: &Bag<S>,
    value: &V,
    ignores_repeats: bool,
    purpose: Purpose,
) -> Option<SubsetConstraint>
where
    M: Matcher<S::Element>,
    V: Values<M, ViewOf<M, S::Element>> + ?Sized,
{
    let (most, count) = sizes(bag.size(), value.value_size(), ignores_repeats, purpose)?;
    if most.saturating_mul(count) > MAX_EAGER_COMPARISONS
        && in_order(matcher, bag.iter().take(count), value)
    {
        return None;
    }
    let items = Vec::from_iter(value.items());
    let mut classes = Classes::new(items.len());
    let class_of = |element: S::Element| {
        work::count(items.len());
        let view = matcher.view(element);
        classes.unite((0..items.len()).filter(|at| V::matches(matcher, &view, &items[*at])))
    };
    let members = members(bag.iter().map(class_of));
    Some(classes.into_constraint(members, ignores_repeats))
}

/// As [`constraint_by_comparing`], comparing an element only with the items of its hash.
pub fn constraint_by_hash<M, S: Source, V, Row>(
    matcher: &M,
    bag: &Bag<S>,
    value: &V,
    ignores_repeats: bool,
    purpose: Purpose,
) -> Option<SubsetConstraint>
where
    M: Matcher<S::Element>,
    V: HashedValues<M, ViewOf<M, S::Element>, Row> + ?Sized,
{
    let (_, count) = sizes(bag.size(), value.value_size(), ignores_repeats, purpose)?;
    if !V::HASHES || !(work::threshold(MIN_HASHED_ELEMENTS)..=MOST_PLACES).contains(&count) {
        return None;
    }
    let (items, seed) = (Vec::from_iter(value.items()), random_seed());
    let index = HashIndex::new(items.len(), &[(); 0], |at| {
        Some(hash_by(seed, |it| V::hash_item(&items[at], it)))
    });
    let (mut classes, mut is_met) = (Classes::new(items.len()), vec![false; items.len()]);
    let class_of = |element: S::Element| {
        let view = matcher.view(element);
        let hits = index.places(hash_by(seed, |hasher| V::hash_view(&view, hasher)));
        let mut matching = hits.filter(|at| V::matches(matcher, &view, &items[*at])).peekable();
        // The equality is an equivalence, so one element shows a class in full.
        let first = *matching.peek()?;
        if core::mem::replace(&mut is_met[first], true) {
            Some(first)
        } else {
            classes.unite(matching)
        }
    };
    let members = members(bag.iter().map(class_of));
    Some(classes.into_constraint(members, ignores_repeats))
}

fn members(classes: impl Iterator<Item = Option<usize>>) -> Vec<(usize, usize)> {
    classes.enumerate().filter_map(|(position, class)| Some((position, class?))).collect()
}

/// For each item, an earlier one of its class, or else itself.
struct Classes(Vec<usize>);

impl Classes {
    fn new(items: usize) -> Self {
        Classes((0..items).collect())
    }

    fn of(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    /// Makes one class of the items, and gives it.
    fn unite(&mut self, items: impl Iterator<Item = usize>) -> Option<usize> {
        items.reduce(|first, second| {
            let (first, second) = (self.of(first), self.of(second));
            self.0[first.max(second)] = first.min(second);
            first.min(second)
        })
    }

    fn into_constraint(
        mut self,
        mut members: Vec<(usize, usize)>,
        ignores_repeats: bool,
    ) -> SubsetConstraint {
        let mut counts = vec![0; self.0.len()];
        (0..counts.len()).for_each(|item| counts[self.of(item)] += 1);
        members.iter_mut().for_each(|(_, class)| *class = self.of(*class));
        let wanted = |count: usize| {
            if ignores_repeats && count > 0 { 1..=usize::MAX } else { count..=count }
        };
        SubsetConstraint { members, wanted: counts.into_iter().map(wanted).collect() }
    }
}
