//! Random targets for a shape.

use egison_oracle::language::{Kind, LETTERS, Shape, Value, record_fields};
use proptest::prelude::*;

/// Long targets stand on both sides of 16 elements, where scans change their ways, and of 64,
/// where parallel workers and a multiset's rest do. The longest fill a word of holes.
pub fn targets(shape: &Shape, is_outermost: bool, numbers: i32) -> BoxedStrategy<Value> {
    let pair = |[a, b]: &[Shape; 2]| {
        (targets(a, is_outermost, numbers), targets(b, false, 3))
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
            let depth = if is_outermost { 5 } else { 2 };
            (0..3, Just(Vec::new()))
                .prop_map(tree)
                .prop_recursive(depth, 30, 3, move |inner| {
                    (0..3, prop::collection::vec(inner, 1..4)).prop_map(tree)
                })
                .boxed()
        }
        Shape::Optional => prop::collection::vec(targets(&Shape::Eql, false, 3), 0..2)
            .prop_map(Value::Many)
            .boxed(),
        Shape::Collection(kind, _, element) => {
            let of =
                |numbers, sizes| prop::collection::vec(targets(element, false, numbers), sizes);
            let items = match is_outermost {
                true => prop_oneof![
                    14 => of(4, 0..6),
                    3 => of(5, 6..9),
                    1 => of(30, 15..20),
                    1 => of(200, 62..68),
                    1 => prop_oneof![of(4, 130..140), of(900, 130..140)],
                ]
                .boxed(),
                false => of(3, 0..4).boxed(),
            };
            let is_sorted = *kind == Kind::SortedList;
            let arrange = move |mut items: Vec<Value>| {
                if is_sorted {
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
