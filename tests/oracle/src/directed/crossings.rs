//! Each plan with every pattern form that it can meet.
//!
//! A case begins with what makes a few plans act. The other forms follow, in the rest of the
//! collection and in a second target, where a plan must work out what they read and whether they fail.

use super::{
    bind, chain, guarded, int, longest, noted, numbers, of, pair, repeated, same, with_indexed, x,
};
use crate::language::Pat::{Aside, Next, Nil, Wild};
use crate::language::{
    Case, Condition, Container, Expr, Kind, Pat, Shape, Stops, Value, after_gap, and, cons, join,
    lacking, not, or,
};

pub fn cases() -> Vec<Case> {
    vec![seeks_and_gaps(), loops(), index_and_jumps(), whole_bags(), unrolled()]
}

/// The variables that the shared parts bind.
const REST: usize = 2;
const LOCAL: usize = 8;
const TWIN: usize = 9;

/// The forms for collections, on a piece that lacks the element `unwanted`.
fn rest(unwanted: Pat) -> Pat {
    let twins = Pat::Twin(x(TWIN), Box::new([Wild, Nil]));
    let is_wanted = Pat::Forall(Box::new([Pat::Slice(vec![Some(Aside), None]), not(unwanted)]));
    and(bind(REST), Pat::Seq(Box::new([and(is_wanted, Aside), not(twins)])))
}

/// The forms for other targets, on a tree and an unordered pair. `limit` decides whether they match.
fn beside(limit: Expr) -> Pat {
    let label = or(Pat::One, Pat::Successor(Box::new(Pat::Range(0, 1))));
    let subterm = Pat::Subterm(Box::new(Pat::Tree(Box::new([label, Wild]))));
    let is_even = Pat::Later(Box::new(Pat::As(Box::new(int(0)), Shape::Mod(2))));
    let is_small = Pat::Let(x(LOCAL), limit, Box::new(Pat::Below(Expr::Variable(x(LOCAL)))));
    pair(subterm, Pat::Upair(Box::new([is_small, is_even])))
}

/// `pattern` binds the variables 1 and [`REST`]. It or `second` binds the indexed variable 0.
fn crossing(collection: Shape, pattern: Pat, second: Pat, examples: [&[i32]; 3]) -> Case {
    let others = Shape::Pair(Box::new([Shape::Tree, Shape::UnorderedPair]));
    let guard = vec![
        Condition::AtMost(Expr::Int(1), Expr::Plus(x(LOCAL), 0, 0)),
        Condition::AtMost(Expr::Weight(x(1)), Expr::Int(2)),
    ];
    let case =
        guarded(Shape::Pair(Box::new([collection, others])), 2, pair(pattern, second), guard);
    let two = |first: Value, second: Value| Value::Many(vec![first, second]);
    let fitting = two(two(Value::Int(1), list(&[])), list(&[0, 1]));
    let examples = examples.map(|items| two(list(items), fitting.clone())).into();
    with_indexed(Case { examples, ..case })
}

fn list(numbers: &[i32]) -> Value {
    Value::Many(numbers.iter().copied().map(Value::Int).collect())
}

/// `BinarySearch`, `GapExtension`, `ByteSearch` and `GapMemo`.
fn seeks_and_gaps() -> Case {
    let bytes = |kind: Kind| of(kind, Container::Vec, Shape::Byte);
    let byte = |number: u8| Pat::Value(Expr::Byte(number));
    let last = repeated(Stops::After(1), cons(Wild, Next), rest(byte(3)));
    let gaps = join(lacking(byte(3)), after_gap(byte(1), last));
    let pattern = after_gap(and(byte(1), bind(1)), Pat::As(Box::new(gaps), bytes(Kind::List)));
    let Pat::Tuple(mut second) = beside(Expr::Int(2)) else { unreachable!() };
    second[0] = and(Pat::Tree(Box::new([Pat::BindAt(0), Wild])), second[0].clone());
    let examples: [&[i32]; 3] =
        [&[0, 0, 1, 1, 2, 2, 2], &[0, 1, 1, 1, 2, 2, 4, 4], &[0, 0, 0, 1, 1, 1, 1]];
    crossing(bytes(Kind::SortedList), pattern, Pat::Tuple(second), examples)
}

/// `EmptyRepetition`, `FailureMemo` and `DeferredBinding`.
fn loops() -> Case {
    let steps = or(Next, or(cons(Wild, Next), chain([Wild, Pat::Range(0, 1)], Next)));
    let stacked = repeated(Stops::After(1), after_gap(Pat::BindAt(0), Next), rest(same(1)));
    let pattern = cons(bind(1), longest(steps, Wild, cons(int(0), stacked)));
    let examples: [&[i32]; 3] =
        [&[2, 1, 0, 1, 1, 1, 1, 1], &[2, 0, 1, 1, 1, 1, 1], &[1, 0, 0, 1, 2, 0, 0]];
    crossing(numbers(Kind::List), pattern, beside(Expr::Int(2)), examples)
}

/// `Index`, `KeptValue` and `Backjump`.
fn index_and_jumps() -> Case {
    let successor = and(and(Pat::BindAt(0), Pat::Range(0, 9)), Pat::Value(noted(1, 1, true)));
    let last = repeated(Stops::After(1), join(Nil, Next), rest(int(3)));
    let examples: [&[i32]; 3] = [&[0, 1, 1, 2, 2], &[1, 0, 2, 2, 1, 0], &[2, 3, 1, 0, 1]];
    crossing(
        numbers(Kind::Multiset),
        chain([bind(1), successor], last),
        beside(Expr::Plus(x(1), 0, 0)),
        examples,
    )
}

/// `LookUp`, `SubsetEnumeration`, `HashedEquality` and `BagCheck`.
fn whole_bags() -> Case {
    let array = Expr::Array([1, 0].map(Expr::Int).into());
    // Only a value that may be large is compared by hash, and an array literal is not.
    let value = and(Pat::Value(array.clone()), Pat::Value(Expr::Noted(Box::new(array), true)));
    let demands =
        repeated(Stops::After(2), cons(and(Pat::Range(1, 2), Pat::BindAt(0)), Next), rest(int(3)));
    let pattern = chain([int(0), bind(1)], join(value, demands));
    let examples: [&[i32]; 3] = [&[0, 0, 0, 1, 2, 2], &[2, 0, 1, 0, 1, 0], &[0, 2, 0, 1, 1, 0]];
    crossing(numbers(Kind::HashMultiset), pattern, beside(Expr::Int(2)), examples)
}

/// `Unrolling`. Each test reads the latest choice, since a clause with a jump is not unrolled.
fn unrolled() -> Case {
    let some = |inner: Pat| Pat::Optional(Some(Box::new(inner)));
    let is_small = Pat::Let(x(LOCAL), Expr::Int(3), Box::new(Pat::Below(Expr::Variable(x(LOCAL)))));
    let first = and(and(Pat::One, Pat::Successor(Box::new(Pat::Range(1, 3)))), Pat::BindAt(0));
    let first = pair(Pat::Seq(Box::new([Aside, first])), Wild);
    let is_even = Pat::Later(Box::new(Pat::As(Box::new(int(0)), Shape::Mod(2))));
    let last = pair(and(bind(2), and(is_small, not(same(1)))), some(is_even));
    let twins = Pat::Twin(
        x(TWIN),
        Box::new([and(first, pair(bind(1), Wild)), Pat::Slice(vec![Some(last)])]),
    );
    let guard = vec![
        Condition::AtMost(Expr::Int(0), Expr::Referent(x(2))),
        Condition::AtMost(Expr::Weight(x(2)), Expr::Int(5)),
    ];
    let element = Shape::Pair(Box::new([Shape::Eql, Shape::Optional]));
    let entry = |[key, inner]: [i32; 2]| Value::Many(vec![Value::Int(key), list(&[inner])]);
    let examples = [[[1, 1], [1, 1], [2, 0]], [[0, 2], [1, 0], [1, 0]], [[1, 2], [2, 2], [1, 2]]];
    let examples = examples.map(|entries| Value::Many(entries.map(entry).into())).into();
    let case = guarded(of(Kind::Multiset, Container::Vec, element), 2, twins, guard);
    with_indexed(Case { examples, ..case })
}
