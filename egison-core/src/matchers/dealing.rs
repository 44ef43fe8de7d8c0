//! Whether a bag's elements can be dealt to a pattern's elements, its *hands*.
//!
//! It is bipartite matching in which a hand may want several elements. By a theorem of Mendelsohn and
//! Dulmage, all hands can get their fewest while all elements are dealt, if each can be had alone.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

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

    /// For a bag of at most `size` elements.
    #[inline]
    pub fn is_worth_dealing(&self, size: usize) -> bool {
        if self.is_repeated && size > MOST_DEALT_AGAIN {
            return false;
        }
        let mut orders: usize = 1;
        (1..=size).rev().take(self.most()).any(|left| {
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
        let mut kinds: HashMap<[bool; N], usize> = HashMap::new();
        elements.for_each(|fits| *kinds.entry(fits).or_default() += 1);
        let kinds = Vec::from_iter(kinds.iter().map(|(fits, count)| (&fits[..], *count)));
        let count: usize = kinds.iter().map(|(_, count)| count).sum();
        most_dealt(&kinds, &least) == least.iter().sum::<usize>()
            && (!self.is_closed || most_dealt(&kinds, &most) == count)
    }
}

/// The most elements that hands with so much `room` can take. A kind is the hands that its elements
/// fit, and their number.
fn most_dealt(kinds: &[(&[bool], usize)], room: &[usize]) -> usize {
    let mut table =
        Table { kinds, room: room.to_vec(), held: vec![vec![0; kinds.len()]; room.len()] };
    let mut dealt = 0;
    for (kind, (_, count)) in kinds.iter().enumerate() {
        let mut left = *count;
        while left > 0
            && let Some(placed) = table.place(kind, left, &mut vec![false; room.len()])
        {
            (left, dealt) = (left - placed, dealt + placed);
        }
    }
    dealt
}

struct Table<'k> {
    kinds: &'k [(&'k [bool], usize)],
    room: Vec<usize>,
    /// By hand and then by kind.
    held: Vec<Vec<usize>>,
}

impl Table<'_> {
    /// Gives at most `count` of a kind to one hand, which may pass others on to make room. It recurses
    /// once per hand at most.
    fn place(&mut self, kind: usize, count: usize, seen: &mut [bool]) -> Option<usize> {
        for hand in 0..self.room.len() {
            work::count(1);
            if !self.kinds[kind].0[hand] || core::mem::replace(&mut seen[hand], true) {
                continue;
            }
            let placed = match self.room[hand].min(count) {
                0 => self.pass_on(hand, count, seen),
                placed => {
                    self.room[hand] -= placed;
                    Some(placed)
                }
            };
            if let Some(placed) = placed {
                self.held[hand][kind] += placed;
                return Some(placed);
            }
        }
        None
    }

    fn pass_on(&mut self, hand: usize, count: usize, seen: &mut [bool]) -> Option<usize> {
        (0..self.kinds.len()).find_map(|kind| {
            let held = Some(self.held[hand][kind]).filter(|held| *held > 0)?;
            let passed = self.place(kind, held.min(count), seen)?;
            self.held[hand][kind] -= passed;
            Some(passed)
        })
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
