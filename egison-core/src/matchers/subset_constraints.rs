//! Builds the subset constraint for `#v ++ q` on a bag.
//!
//! Items of the value that match a common element form a class. Under an equivalence, a subset
//! equals the value exactly if their counts agree in each class. Under a looser equality that is
//! only necessary, and the pattern's own test decides.

use alloc::vec;
use alloc::vec::Vec;

use crate::matchers::ViewOf;
use crate::matchers::collection_equality::in_order;
use crate::matchers::values::{HashedValues, Values};
use crate::reading::source::Source;
use crate::tables::hash_index::{HashIndex, MAX_ROWS, hash_by, random_seed};
use crate::thresholds::{MAX_EAGER_COMPARISONS, MIN_CONSTRAINED_BAG, MIN_HASHED_ELEMENTS};
use crate::traits::matcher::Matcher;
use crate::traits::size::Size;
use crate::traits::subset_constraint::{Purpose, SubsetConstraint};
use crate::views::bag::Bag;
use crate::work;

/// The sizes of the bag and of the value, if both are finite and a constraint could save work.
fn sizes(
    bag: Size,
    value: Size,
    ignores_repeats: bool,
    purpose: Purpose,
) -> Option<(usize, usize)> {
    let (most, count) = (bag.max?, value.max?);
    // A one-item value has only as many subsets as there are elements, and they are tried lazily.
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

/// As [`constraint_by_comparing`], by a hash join of the elements with the items.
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
    if !V::HASHES || !(work::threshold(MIN_HASHED_ELEMENTS)..=MAX_ROWS).contains(&count) {
        return None;
    }
    let (items, seed) = (Vec::from_iter(value.items()), random_seed());
    let index =
        HashIndex::from_fn(items.len(), 0, |at| hash_by(seed, |it| V::hash_item(&items[at], it)));
    let (mut classes, mut is_met) = (Classes::new(items.len()), vec![false; items.len()]);
    let class_of = |element: S::Element| {
        let view = matcher.view(element);
        let hits = index.rows(hash_by(seed, |hasher| V::hash_view(&view, hasher)));
        let mut matching = hits.filter(|at| V::matches(matcher, &view, &items[*at])).peekable();
        // Hashed equality is an equivalence, so the first element of a class reveals all of it.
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

/// Union-find over the value's items: each entry is an earlier item of its class, or itself.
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

    /// Merges the classes of the items, and returns the representative.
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
