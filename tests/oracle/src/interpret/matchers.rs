//! What each matcher means: its equality, and its ways to take a target apart.

use crate::language::{Kind, LETTERS, Owned, Shape, Value, rank, record_fields, tree_fields};

pub fn equal(shape: &Shape, target: &Value, value: &Value) -> bool {
    let both = |[a, b]: &[Shape; 2], value: &[Value]| {
        equal(a, &target.parts()[0], &value[0]) && equal(b, &target.parts()[1], &value[1])
    };
    match shape {
        Shape::Mod(n) => (target.number() - value.number()) % n == 0,
        Shape::Card => rank(target.number()) == rank(value.number()),
        Shape::Pair(shapes) => both(shapes, value.parts()),
        Shape::Record => both(&record_fields(), value.parts()),
        Shape::Tree => both(&tree_fields(), value.parts()),
        Shape::UnorderedPair => target == value || target.parts().iter().rev().eq(value.parts()),
        Shape::Collection(kind, _, element) => {
            let (targets, values) = (target.parts(), value.parts());
            let count =
                |among: &[Value], x: &Value| among.iter().filter(|y| equal(element, x, y)).count();
            let mut all = targets.iter().chain(values);
            match kind {
                Kind::List | Kind::SortedList => {
                    targets.len() == values.len()
                        && targets.iter().zip(values).all(|(x, y)| equal(element, x, y))
                }
                Kind::Set => all.all(|x| count(targets, x) > 0 && count(values, x) > 0),
                _ => all.all(|x| count(targets, x) == count(values, x)),
            }
        }
        _ => target == value,
    }
}

pub fn subterms(tree: &Value) -> Vec<&Value> {
    [tree].into_iter().chain(tree.parts()[1].parts().iter().flat_map(subterms)).collect()
}

/// Each way to take one element.
pub fn conses(kind: Kind, items: &[Value]) -> Vec<[Value; 2]> {
    let positions = 0..if kind.is_ordered() { items.len().min(1) } else { items.len() };
    let rest = |at: usize| {
        if kind == Kind::Set { items.to_vec() } else { [&items[..at], &items[at + 1..]].concat() }
    };
    positions.map(|at| [items[at].clone(), Value::Many(rest(at))]).collect()
}

/// Each way to split; `None` if there are too many.
pub fn joins(kind: Kind, items: &[Value]) -> Option<Vec<[Value; 2]>> {
    let all = 0..items.len();
    let mut lefts: Vec<Vec<usize>> = match kind.is_ordered() {
        true => (0..=items.len()).map(|length| (0..length).collect()).collect(),
        false if items.len() > 10 => return None,
        false => (0..1 << items.len())
            .map(|bits| all.clone().filter(|at| bits >> at & 1 == 1).collect())
            .collect(),
    };
    lefts.sort_by_key(|left| (left.len(), left.clone()));
    let select = |keep: &dyn Fn(&usize) -> bool| {
        Value::Many(all.clone().filter(keep).map(|at| items[at].clone()).collect())
    };
    let split = |left: &Vec<usize>| {
        [select(&|at| left.contains(at)), select(&|at| kind == Kind::Set || !left.contains(at))]
    };
    Some(lefts.iter().map(split).collect())
}

/// A set's elements ascend, even where the compiled pattern's do not.
pub fn computed(owned: Owned, target: &Value) -> Value {
    let mut numbers = target.numbers();
    match owned {
        Owned::Reversed => numbers.reverse(),
        Owned::Distinct | Owned::Scattered => {
            numbers.sort();
            numbers.dedup();
        }
        Owned::Spelled => numbers.iter_mut().for_each(|it| *it %= LETTERS.len() as i32),
    }
    Value::Many(numbers.into_iter().map(Value::Int).collect())
}
