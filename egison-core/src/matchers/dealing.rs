//! Whether a bag's elements can be dealt to a pattern's elements, its *hands*.
//!
//! It is bipartite matching in which a hand may want several elements. By a theorem of Mendelsohn and
//! Dulmage, all hands can get their fewest while all elements are dealt, if each can be had alone.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use hashbrown::HashMap;

use crate::matchers::assignment::{Kind, most_assigned};
use crate::traits::sieve::Sieve;
use crate::traits::size::Size;
use crate::work;

/// With no more orders than this, the search is short at worst and had better just begin.
const FEW_ORDERS: usize = 1 << 16;

/// Reading a larger bag again and again could cost more than searching it with an index.
const MOST_DEALT_AGAIN: usize = 256;

pub struct Hands<const N: usize> {
    /// How many elements each hand takes.
    pub wanted: [Size; N],
    /// Whether no element may be left over.
    pub is_closed: bool,
    /// Whether a set or a map would find the elements of all that are choosy by its own look-up.
    pub are_looked_up: bool,
    /// Whether the search may come here again with much the same bag.
    pub is_repeated: bool,
    /// At the start of a part's pattern: the site of its mark.
    pub site: Option<usize>,
}

impl<const N: usize> Hands<N> {
    #[inline]
    fn most(&self) -> usize {
        self.wanted.iter().fold(0, |sum: usize, it| sum.saturating_add(it.ceiling()))
    }

    /// For a bag of at most `size` elements. A `++` may take any number of them.
    #[inline]
    pub fn is_worth_dealing(&self, size: usize, has_split: bool) -> bool {
        if self.is_repeated && size > MOST_DEALT_AGAIN {
            return false;
        }
        let mut orders: usize = 1;
        let taken = if has_split { size } else { self.most() };
        (1..=size).rev().take(taken).any(|left| {
            orders = orders.saturating_mul(left);
            orders > work::threshold(FEW_ORDERS)
        })
    }

    /// How many elements may go, at least, before a deal that exists now might not.
    pub fn slack(&self, elements: impl Iterator<Item = [bool; N]>) -> usize {
        let mut offered: [usize; N] = [0; N];
        elements.for_each(|fits| (0..N).for_each(|hand| offered[hand] += usize::from(fits[hand])));
        let scarcest =
            (0..N).filter(|hand| self.wanted[*hand].min > 0).map(|hand| offered[hand]).min();
        let needed = self.wanted.iter().fold(0, |sum: usize, it| sum.saturating_add(it.min));
        scarcest.map_or(usize::MAX, |offered| offered.saturating_sub(needed))
    }

    /// Each of `elements` says which hands it fits. If dealing them as they come does it, no more are
    /// read than that takes, and nothing is allocated.
    pub fn can_be_dealt(&self, elements: impl Iterator<Item = [bool; N]> + Clone) -> bool {
        let (least, most) = (self.wanted.map(|it| it.min), self.wanted.map(Size::ceiling));
        let (mut held, mut offered, mut is_left_over) = ([0; N], [0; N], false);
        for (read, fits) in elements.clone().enumerate() {
            let is_served = (0..N).all(|hand| held[hand] >= least[hand]);
            if is_served && !self.is_closed {
                return true;
            }
            if self.is_closed && (read == self.most() || !fits.contains(&true)) {
                return false;
            }
            // A hand that is not choosy is apt to come first, so the last gets first pick.
            let taker =
                |room: &[usize; N]| (0..N).rfind(|hand| fits[*hand] && held[*hand] < room[*hand]);
            match taker(&least).or_else(|| taker(&most)) {
                Some(hand) => held[hand] += 1,
                None => is_left_over = true,
            }
            (0..N).for_each(|hand| offered[hand] += usize::from(fits[hand]));
        }
        if (0..N).any(|hand| offered[hand] < least[hand]) {
            return false;
        }
        let is_short = (0..N).any(|hand| held[hand] < least[hand]);
        let has_surplus = self.is_closed && is_left_over;
        if !is_short && !has_surplus {
            return true;
        }
        self.can_be_dealt_beside(elements, &[])
    }

    /// As `can_be_dealt`, where each class of these values is a hand too.
    pub fn can_be_dealt_beside(
        &self,
        elements: impl Iterator<Item = [bool; N]>,
        values: &[Sieve],
    ) -> bool {
        let mut wanted = Vec::from_iter(self.wanted.map(|it| it.min..=it.ceiling()));
        let mut members = Vec::new();
        for value in values {
            let first = wanted.len();
            members.push(
                value.members.iter().map(move |(place, class)| (*place, first + class)).peekable(),
            );
            wanted.extend(value.wanted.iter().cloned());
        }
        let (mut counts, mut size) = (HashMap::<Vec<usize>, usize>::new(), 0);
        for fits in elements {
            let classes =
                members.iter_mut().filter_map(|it| Some(it.next_if(|it| it.0 == size)?.1));
            *counts
                .entry((0..N).filter(|hand| fits[*hand]).chain(classes).collect())
                .or_default() += 1;
            size += 1;
        }
        let kinds = Vec::from_iter(counts.into_iter().map(|(hands, count)| Kind { hands, count }));
        let (least, most): (Vec<usize>, Vec<usize>) =
            wanted.into_iter().map(RangeInclusive::into_inner).unzip();
        most_assigned(&kinds, &least)
            == least.iter().fold(0, |sum: usize, it| sum.saturating_add(*it))
            && (!self.is_closed || most_assigned(&kinds, &most) == size)
    }

    /// The same in a set, where one element may serve any number of hands.
    pub fn can_be_served(
        &self,
        elements: impl Iterator<Item = [bool; N]>,
        values: &[Sieve],
    ) -> bool {
        let mut is_served = self.wanted.map(|it| it.min == 0);
        elements.for_each(|fits| (0..N).for_each(|hand| is_served[hand] |= fits[hand]));
        let has_all_classes = |value: &Sieve| {
            let mut is_met = Vec::from_iter(value.wanted.iter().map(|it| it.contains(&0)));
            value.members.iter().for_each(|(_, class)| is_met[*class] = true);
            !is_met.contains(&false)
        };
        !is_served.contains(&false) && values.iter().all(has_all_classes)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const HANDS: usize = 4;

    fn by_trying_all(
        hands: &Hands<HANDS>,
        elements: &[[bool; HANDS]],
        held: [usize; HANDS],
    ) -> bool {
        let Some((fits, others)) = elements.split_first() else {
            return (0..HANDS).all(|hand| hands.wanted[hand].contains(held[hand]));
        };
        let given = |hand: usize| core::array::from_fn(|at| held[at] + usize::from(at == hand));
        (0..HANDS).any(|hand| fits[hand] && by_trying_all(hands, others, given(hand)))
            || !hands.is_closed && by_trying_all(hands, others, held)
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(3000))]

        #[test]
        fn a_deal_is_found_just_if_there_is_one(
            wanted in prop::array::uniform4((0..3usize, prop::option::weighted(0.8, 0..2usize))),
            is_closed: bool,
            elements in prop::collection::vec(any::<[bool; HANDS]>(), 0..8),
        ) {
            let wanted = wanted.map(|(min, more)| Size { min, max: more.map(|more| min + more) });
            let hands = Hands { wanted, is_closed, are_looked_up: false, is_repeated: false, site: None };
            let expected = by_trying_all(&hands, &elements, [0; HANDS]);
            prop_assert_eq!(hands.can_be_dealt(elements.iter().copied()), expected);
        }
    }
}
