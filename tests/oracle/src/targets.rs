//! Random targets for a shape, and those among them on which a case has results.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::interpret;
use crate::language::{Case, Kind, LETTERS, Shape, Value, rank, record_fields};

#[derive(Clone, Copy, PartialEq)]
enum Size {
    Any,
    /// Quick to interpret.
    Small,
    /// That of a collection's element.
    Tiny,
}

pub fn any(shape: &Shape) -> BoxedStrategy<Value> {
    targets(shape, Size::Any, 3)
}

/// The targets with a result, among the case's examples and so many small ones. They are the same at
/// each call.
pub fn matching(case: &Case, tries: usize) -> impl Iterator<Item = Value> {
    let (small, mut runner) = (targets(&case.shape, Size::Small, 3), TestRunner::deterministic());
    let draw = move |_: usize| small.new_tree(&mut runner).expect("nothing is filtered").current();
    let all = case.examples.iter().cloned().chain((0..tries).map(draw));
    all.filter(|target| interpret::has_result(case, target))
}

/// What a set or a map tells its elements apart by.
fn key(element: &Shape, value: &Value) -> i32 {
    match element {
        Shape::Pair(entry) => key(&entry[0], &value.parts()[0]),
        Shape::Card => rank(value.number()),
        _ => value.number(),
    }
}

/// Long targets stand on both sides of 16 elements, where scans change their ways, and of 64,
/// where parallel workers and a multiset's rest do. The longest fill a word of holes.
fn targets(shape: &Shape, size: Size, numbers: i32) -> BoxedStrategy<Value> {
    let second = if size == Size::Any { Size::Tiny } else { size };
    let pair = |[a, b]: &[Shape; 2]| {
        (targets(a, size, numbers), targets(b, second, 3))
            .prop_map(|(a, b)| Value::Many(vec![a, b]))
            .boxed()
    };
    match shape {
        Shape::Pair(parts) => pair(parts),
        Shape::UnorderedPair => pair(&[Shape::Eql, Shape::Eql]),
        Shape::Record => pair(&record_fields()),
        Shape::Tree => {
            let tree =
                |(label, children)| Value::Many(vec![Value::Int(label), Value::Many(children)]);
            let depth = if size == Size::Any { 5 } else { 2 };
            (0..3, Just(Vec::new()))
                .prop_map(tree)
                .prop_recursive(depth, 30, 3, move |inner| {
                    (0..3, prop::collection::vec(inner, 1..4)).prop_map(tree)
                })
                .boxed()
        }
        Shape::Optional => prop::collection::vec(targets(&Shape::Eql, Size::Tiny, 3), 0..2)
            .prop_map(Value::Many)
            .boxed(),
        Shape::Collection(kind, container, element) => {
            let of = |numbers, sizes| {
                prop::collection::vec(targets(element, Size::Tiny, numbers), sizes)
            };
            let items = match size {
                Size::Any => prop_oneof![
                    14 => of(4, 0..6),
                    3 => of(5, 6..9),
                    1 => of(30, 15..20),
                    1 => of(200, 62..68),
                    1 => prop_oneof![of(4, 130..140), of(900, 130..140)],
                ]
                .boxed(),
                Size::Small => prop_oneof![of(3, 0..6), of(4, 3..9), of(8, 1..9)].boxed(),
                Size::Tiny => of(3, 0..4).boxed(),
            };
            let is_sorted = *kind == Kind::SortedList;
            let keyed = container.has_keys().then(|| element.clone());
            let arrange = move |mut items: Vec<Value>| {
                if let Some(element) = &keyed {
                    items.sort_by_key(|item| key(element, item));
                    items.dedup_by_key(|item| key(element, item));
                } else if is_sorted {
                    items.sort();
                }
                Value::Many(items)
            };
            items.prop_map(arrange).boxed()
        }
        Shape::Char => (0..numbers.min(LETTERS.len() as i32)).prop_map(Value::Int).boxed(),
        _ => (0..numbers).prop_map(Value::Int).boxed(),
    }
}
