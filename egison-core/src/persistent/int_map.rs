//! A persistent map from `usize`, behind indexed variables and large sets of holes.
//!
//! Every branch of a search keeps its own version, so a write must leave older versions alone and
//! still cost little. Keys are grouped in blocks of 16. The block written last is the *hot* one and
//! sits in the head; all others sit in a trie of fan-out 16 that versions share. A write to the hot
//! block makes one new head. A write elsewhere first moves the hot block into the trie, copying one
//! path. Loops bind ascending indices, so they do that once in 16 writes.
//!
//! The trie skips levels with a single child, so sparse keys cost no more than dense ones, and it
//! is at most 16 deep, so dropping it cannot overflow the stack.

use alloc::sync::Arc;
use core::{array, mem};

const BITS: u32 = 4;
pub const WIDTH: usize = 1 << BITS;

#[derive(Clone)]
pub struct IntMap<T>(Option<Arc<Head<T>>>);

#[derive(Clone)]
struct Head<T> {
    len: usize,
    /// The hot block's first key.
    hot_start: usize,
    hot: Block<T>,
    /// May hold an outdated copy of the hot block.
    cold: Link<T>,
}

/// Values that own something sit behind a pointer, so that a new version never clones one.
/// The choice follows from `T`, so it is no enum: a read would have to test the tag.
#[derive(Clone)]
struct Block<T> {
    plain: [Option<T>; WIDTH],
    owning: Option<Arc<[Option<Arc<T>>; WIDTH]>>,
}

type Link<T> = Option<Arc<Node<T>>>;

#[derive(Clone)]
enum Node<T> {
    Leaf {
        number: usize,
        block: Block<T>,
    },
    /// Holds the blocks whose numbers agree with `sample` above the digit at `shift`.
    Branch {
        sample: usize,
        shift: u32,
        children: [Link<T>; WIDTH],
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up,
    Down,
}

impl<T> IntMap<T> {
    pub const fn new() -> Self {
        IntMap(None)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |head| head.len)
    }

    #[inline]
    pub fn get(&self, key: usize) -> Option<&T> {
        let head = self.0.as_deref()?;
        match key.wrapping_sub(head.hot_start) {
            offset @ ..WIDTH => head.hot.get(offset),
            _ => {
                // Kept inline: a call would stop the optimiser from hoisting the head's load.
                core::hint::cold_path();
                find_block(&head.cold, key / WIDTH)?.get(key % WIDTH)
            }
        }
    }

    /// The entry at `key`, or else the closest one in `direction`.
    pub fn nearest(&self, key: usize, direction: Direction) -> Option<(usize, &T)> {
        let head = self.0.as_deref()?;
        let hot = head.hot.nearest(head.hot_start / WIDTH, key, direction);
        let cold = head.cold.as_ref().and_then(|node| node.nearest(key, direction));
        // Keys are never removed, so an outdated copy of the hot block can tie but not win.
        hot.into_iter().chain(cold).min_by_key(|(found, _)| found.abs_diff(key))
    }
}

impl<T: Clone> IntMap<T> {
    /// A new version with `values` at the keys from `first` on, which must lie in one block. It
    /// always copies the head, since the old version is nearly always still live.
    #[inline(never)]
    pub fn with(&self, first: usize, values: impl IntoIterator<Item = T>) -> Self {
        let number = first / WIDTH;
        let mut head = self.0.as_deref().map_or_else(|| Head::empty(number), Head::clone);
        if head.hot_start != number * WIDTH {
            head.heat(number);
        }
        for (offset, value) in (first % WIDTH..).zip(values) {
            head.len += usize::from(head.hot.get(offset).is_none());
            head.hot.set(offset, value);
        }
        IntMap(Some(Arc::new(head)))
    }
}

impl<T: Clone> Head<T> {
    fn empty(number: usize) -> Self {
        Head { len: 0, hot_start: number * WIDTH, hot: Block::empty(), cold: None }
    }

    fn heat(&mut self, number: usize) {
        let block = find_block(&self.cold, number).map_or_else(Block::empty, Block::clone);
        let cooled = mem::replace(&mut self.hot, block);
        store_block(&mut self.cold, self.hot_start / WIDTH, cooled);
        self.hot_start = number * WIDTH;
    }
}

impl<T> Block<T> {
    fn empty() -> Self {
        Block { plain: array::from_fn(|_| None), owning: None }
    }

    #[inline]
    fn get(&self, offset: usize) -> Option<&T> {
        if mem::needs_drop::<T>() {
            self.owning.as_ref()?[offset].as_deref()
        } else {
            self.plain[offset].as_ref()
        }
    }

    #[inline]
    fn set(&mut self, offset: usize, value: T) {
        if mem::needs_drop::<T>() {
            Arc::make_mut(self.owning.get_or_insert_default())[offset] = Some(Arc::new(value));
        } else {
            self.plain[offset] = Some(value);
        }
    }

    fn nearest(&self, number: usize, key: usize, direction: Direction) -> Option<(usize, &T)> {
        direction.digits().find_map(|offset| {
            let found = number * WIDTH + offset;
            direction.reaches(key, found).then_some((found, self.get(offset)?))
        })
    }
}

impl<T> Node<T> {
    /// The lowest and highest block numbers that belong under this node.
    fn numbers(&self) -> (usize, usize) {
        match self {
            Node::Leaf { number, .. } => (*number, *number),
            Node::Branch { sample, shift, .. } => {
                let below = (WIDTH << shift) - 1;
                (sample & !below, sample | below)
            }
        }
    }

    fn nearest(&self, key: usize, direction: Direction) -> Option<(usize, &T)> {
        let (lowest, highest) = self.numbers();
        if !direction.reaches(key / WIDTH, lowest) && !direction.reaches(key / WIDTH, highest) {
            return None;
        }
        match self {
            Node::Leaf { number, block } => block.nearest(*number, key, direction),
            Node::Branch { children, .. } => direction
                .digits()
                .find_map(|digit| children[digit].as_ref()?.nearest(key, direction)),
        }
    }
}

impl Direction {
    fn digits(self) -> impl Iterator<Item = usize> {
        (0..WIDTH).map(move |digit| if self == Direction::Up { digit } else { WIDTH - 1 - digit })
    }

    fn reaches(self, from: usize, to: usize) -> bool {
        if self == Direction::Up { from <= to } else { from >= to }
    }
}

fn digit(number: usize, shift: u32) -> usize {
    (number >> shift) % WIDTH
}

#[inline]
fn find_block<T>(mut link: &Link<T>, wanted: usize) -> Option<&Block<T>> {
    loop {
        match link.as_deref()? {
            Node::Leaf { number, block } => return (*number == wanted).then_some(block),
            Node::Branch { shift, children, .. } => link = &children[digit(wanted, *shift)],
        }
    }
}

fn store_block<T: Clone>(link: &mut Link<T>, number: usize, block: Block<T>) {
    if let Some(node) = link {
        let (lowest, highest) = node.numbers();
        if !(lowest..=highest).contains(&number) {
            let shift = (lowest ^ number).ilog2() / BITS * BITS;
            let mut children: [Link<T>; WIDTH] = array::from_fn(|_| None);
            children[digit(lowest, shift)] = Some(Arc::clone(node));
            *node = Arc::new(Node::Branch { sample: number, shift, children });
        }
        if let Node::Branch { shift, children, .. } = Arc::make_mut(node) {
            return store_block(&mut children[digit(number, *shift)], number, block);
        }
    }
    *link = Some(Arc::new(Node::Leaf { number, block }));
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{collections::BTreeMap, string::ToString, vec};
    use proptest::prelude::*;

    fn key() -> impl Strategy<Value = usize> {
        prop_oneof![0..40usize, 0..5000usize, any::<usize>(), Just(usize::MAX)]
    }

    proptest! {
        #[test]
        fn every_version_agrees_with_a_btree_map(keys in prop::collection::vec(key(), 0..60)) {
            let mut versions = vec![(IntMap::new(), BTreeMap::new())];
            for (step, key) in keys.iter().enumerate() {
                let (mut map, mut model) = versions[step - (key % 2).min(step)].clone();
                map = map.with(*key, [step.to_string()]);
                model.insert(*key, step.to_string());
                versions.push((map, model));
            }
            for (map, model) in &versions {
                prop_assert_eq!(map.len(), model.len());
                for &key in &keys {
                    prop_assert_eq!(map.get(key), model.get(&key));
                    let up = model.range(key..).next().map(|(k, v)| (*k, v));
                    let down = model.range(..=key).next_back().map(|(k, v)| (*k, v));
                    prop_assert_eq!(map.nearest(key, Direction::Up), up);
                    prop_assert_eq!(map.nearest(key, Direction::Down), down);
                }
            }
        }
    }
}
