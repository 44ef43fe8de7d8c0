//! Random matchers, each with a kind of target.

use fastrand::Rng;

use crate::language::{Container, Kind, Shape};

pub fn pick<T: Clone>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())].clone()
}

fn element(rng: &mut Rng, nesting: u8) -> Shape {
    match rng.u8(..16) {
        0 => Shape::Something,
        1 => Shape::Integer,
        2 => Shape::Mod(2),
        3 => pick(rng, &[Shape::Optional, Shape::UnorderedPair, Shape::Record]),
        4 | 5 => Shape::Pair(Box::new([Shape::Eql, element(rng, 0)])),
        9 | 10 => Shape::Card,
        12 => Shape::Tree,
        11 => Shape::Byte,
        6..=8 if nesting > 0 => collection(rng, nesting - 1),
        _ => Shape::Eql,
    }
}

pub fn collection(rng: &mut Rng, nesting: u8) -> Shape {
    use {Container::*, Kind::*};
    let kind = pick(
        rng,
        &[List, List, List, Multiset, Multiset, Multiset, Set, SortedList, HashMultiset, Map],
    );
    let container = match kind {
        Map => pick(rng, &[BTreeMap, HashMap]),
        List => pick(rng, &[Vec, Vec, Vec, VecDeque, Lazy, String]),
        SortedList => pick(rng, &[Vec, Vec, VecDeque, Lazy, String, BTreeSet]),
        _ => pick(rng, &[Vec, Vec, Vec, Vec, VecDeque, Lazy, String, BTreeSet, HashSet]),
    };
    let element = match (kind, container) {
        (Map, _) => Shape::Pair(Box::new([
            pick(rng, &[Shape::Eql, Shape::Eql, Shape::Card]),
            element(rng, nesting),
        ])),
        (_, String) => Shape::Char,
        (HashMultiset, _) => pick(rng, &[Shape::Eql, Shape::Card]),
        (SortedList, _) | (_, BTreeSet | HashSet) => {
            pick(rng, &[Shape::Eql, Shape::Integer, Shape::Mod(2), Shape::Card])
        }
        _ => element(rng, nesting),
    };
    Shape::Collection(kind, container, Box::new(element))
}

pub fn is_number(shape: &Shape) -> bool {
    matches!(shape, Shape::Something | Shape::Eql | Shape::Integer | Shape::Mod(_))
}

pub fn is_comparable(shape: &Shape) -> bool {
    match shape {
        Shape::Pair(parts) => parts.iter().all(is_comparable),
        Shape::Collection(_, _, element) => is_comparable(element),
        _ => *shape != Shape::Something,
    }
}

/// Whether no element can be taken twice.
pub fn has_distinct_elements(shape: &Shape) -> bool {
    matches!(shape, Shape::Collection(kind, container, _) if *kind != Kind::Set && container.has_keys())
}
