//! The bipartite feasibility check: whether a bag's elements can meet a pattern's *demands*.
//!
//! A demand is a sub-pattern, which takes a bounded number of elements. By the Mendelsohn–Dulmage
//! theorem, one assignment meets every lower bound and uses every element if each can be had alone.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use hashbrown::HashMap;

use crate::matchers::max_flow::{Kind, max_flow};
use crate::thresholds::{MAX_RECHECKED_BAG, MAX_UNCHECKED_ORDERS};
use crate::traits::size::Size;
use crate::traits::subset_constraint::SubsetConstraint;
use crate::work;

pub struct Demands<const N: usize> {
    /// How many elements each demand takes.
    pub wanted: [Size; N],
    /// Whether every element must be assigned.
    pub is_closed: bool,
    /// Whether a set's or map's own look-up would answer every selective demand.
    pub are_looked_up: bool,
    /// Whether backtracking may repeat this check on much the same bag.
    pub is_repeated: bool,
    /// At the start of a pattern for a part: the site of the check's low-water mark.
    pub site: Option<usize>,
}

impl<const N: usize> Demands<N> {
    #[inline]
    fn most(&self) -> usize {
        self.wanted.iter().fold(0, |sum: usize, it| sum.saturating_add(it.ceiling()))
    }

    /// Whether the check pays for a bag of up to `size` elements. A `++` may take any number.
    #[inline]
    pub fn is_worth_checking(&self, size: usize, has_split: bool) -> bool {
        if self.is_repeated && size > MAX_RECHECKED_BAG {
            return false;
        }
        let mut orders: usize = 1;
        let taken = if has_split { size } else { self.most() };
        (1..=size).rev().take(taken).any(|left| {
            orders = orders.saturating_mul(left);
            orders > work::threshold(MAX_UNCHECKED_ORDERS)
        })
    }

    /// A lower bound on how many elements can be removed before a feasible bag becomes infeasible.
    pub fn slack(&self, elements: impl Iterator<Item = [bool; N]>) -> usize {
        let mut eligible: [usize; N] = [0; N];
        for fits in elements {
            (0..N).for_each(|demand| eligible[demand] += usize::from(fits[demand]));
        }
        let required = (0..N).filter(|demand| self.wanted[*demand].min > 0);
        let scarcest = required.map(|demand| eligible[demand]).min();
        let needed = self.wanted.iter().fold(0, |sum: usize, it| sum.saturating_add(it.min));
        scarcest.map_or(usize::MAX, |eligible| eligible.saturating_sub(needed))
    }

    /// Each item of `elements` says which demands one element satisfies. A greedy pass comes first;
    /// if it succeeds, the check stops early and allocates nothing.
    pub fn is_feasible(&self, elements: impl Iterator<Item = [bool; N]> + Clone) -> bool {
        let (least, most) = (self.wanted.map(|it| it.min), self.wanted.map(Size::ceiling));
        let (mut assigned, mut eligible, mut is_left_over) = ([0; N], [0; N], false);
        for (read, fits) in elements.clone().enumerate() {
            let is_met = (0..N).all(|demand| assigned[demand] >= least[demand]);
            if is_met && !self.is_closed {
                return true;
            }
            if self.is_closed && (read == self.most() || !fits.contains(&true)) {
                return false;
            }
            // Unselective sub-patterns tend to come first, so later demands get priority.
            let taker = |capacity: &[usize; N]| {
                (0..N).rfind(|demand| fits[*demand] && assigned[*demand] < capacity[*demand])
            };
            match taker(&least).or_else(|| taker(&most)) {
                Some(demand) => assigned[demand] += 1,
                None => is_left_over = true,
            }
            (0..N).for_each(|demand| eligible[demand] += usize::from(fits[demand]));
        }
        if (0..N).any(|demand| eligible[demand] < least[demand]) {
            return false;
        }
        let is_short = (0..N).any(|demand| assigned[demand] < least[demand]);
        let has_surplus = self.is_closed && is_left_over;
        if !is_short && !has_surplus {
            return true;
        }
        self.is_feasible_with(elements, &[])
    }

    /// The exact check, by maximum flow. Each class of the `constraints` is a further demand.
    pub fn is_feasible_with(
        &self,
        elements: impl Iterator<Item = [bool; N]>,
        constraints: &[SubsetConstraint],
    ) -> bool {
        let mut wanted = Vec::from_iter(self.wanted.map(|it| it.min..=it.ceiling()));
        let mut members = Vec::new();
        for constraint in constraints {
            let first = wanted.len();
            let shifted = constraint.members.iter().map(move |(at, class)| (*at, first + class));
            members.push(shifted.peekable());
            wanted.extend(constraint.wanted.iter().cloned());
        }
        let (mut counts, mut size) = (HashMap::<Vec<usize>, usize>::new(), 0);
        for fits in elements {
            let classes =
                members.iter_mut().filter_map(|it| Some(it.next_if(|it| it.0 == size)?.1));
            *counts
                .entry((0..N).filter(|demand| fits[*demand]).chain(classes).collect())
                .or_default() += 1;
            size += 1;
        }
        let kinds =
            Vec::from_iter(counts.into_iter().map(|(demands, count)| Kind { demands, count }));
        let (least, most): (Vec<usize>, Vec<usize>) =
            wanted.into_iter().map(RangeInclusive::into_inner).unzip();
        max_flow(&kinds, &least) == least.iter().fold(0, |sum: usize, it| sum.saturating_add(*it))
            && (!self.is_closed || max_flow(&kinds, &most) == size)
    }

    /// The check under `Set`, where one element may meet any number of demands.
    pub fn is_feasible_in_set(
        &self,
        elements: impl Iterator<Item = [bool; N]>,
        constraints: &[SubsetConstraint],
    ) -> bool {
        let mut is_met = self.wanted.map(|it| it.min == 0);
        elements.for_each(|fits| (0..N).for_each(|demand| is_met[demand] |= fits[demand]));
        let has_all_classes = |constraint: &SubsetConstraint| {
            let mut is_met = Vec::from_iter(constraint.wanted.iter().map(|it| it.contains(&0)));
            constraint.members.iter().for_each(|(_, class)| is_met[*class] = true);
            !is_met.contains(&false)
        };
        !is_met.contains(&false) && constraints.iter().all(has_all_classes)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const DEMANDS: usize = 4;

    fn by_trying_all(
        demands: &Demands<DEMANDS>,
        elements: &[[bool; DEMANDS]],
        assigned: [usize; DEMANDS],
    ) -> bool {
        let Some((fits, others)) = elements.split_first() else {
            return (0..DEMANDS).all(|demand| demands.wanted[demand].contains(assigned[demand]));
        };
        let given =
            |demand: usize| core::array::from_fn(|at| assigned[at] + usize::from(at == demand));
        (0..DEMANDS).any(|demand| fits[demand] && by_trying_all(demands, others, given(demand)))
            || !demands.is_closed && by_trying_all(demands, others, assigned)
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(3000))]

        #[test]
        fn the_check_agrees_with_exhaustive_search(
            wanted in prop::array::uniform4((0..3usize, prop::option::weighted(0.8, 0..2usize))),
            is_closed: bool,
            elements in prop::collection::vec(any::<[bool; DEMANDS]>(), 0..8),
        ) {
            let wanted = wanted.map(|(min, more)| Size { min, max: more.map(|more| min + more) });
            let demands = Demands { wanted, is_closed, are_looked_up: false, is_repeated: false, site: None };
            let expected = by_trying_all(&demands, &elements, [0; DEMANDS]);
            prop_assert_eq!(demands.is_feasible(elements.iter().copied()), expected);
        }
    }
}
