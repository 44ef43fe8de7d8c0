//! Well-typed patterns from a seed.

use fastrand::Rng;

use crate::language::{
    Case, Clause, Container, Expr, Kind, Loop, Pat, Shape, Stops, Variable, record_fields,
};

pub fn case(seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed);
    let shape = match rng.u8(..6) {
        0 => Shape::Pair(Box::new([collection(&mut rng, 0), collection(&mut rng, 0)])),
        _ => collection(&mut rng, 1),
    };
    let count = if rng.u8(..8) == 0 { 3 } else { 1 };
    let clauses = (0..count).map(|_| Generator::new(rng.fork()).clause(&shape)).collect();
    Case { shape, clauses }
}

fn pick<T: Clone>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())].clone()
}

fn element(rng: &mut Rng, nesting: u8) -> Shape {
    match rng.u8(..16) {
        0 => Shape::Something,
        1 => Shape::Integer,
        2 => Shape::Mod(2),
        3 => pick(rng, &[Shape::Optional, Shape::UnorderedPair, Shape::Record]),
        4 | 5 => Shape::Pair(Box::new([Shape::Eql, element(rng, 0)])),
        6..=8 if nesting > 0 => collection(rng, nesting - 1),
        _ => Shape::Eql,
    }
}

fn collection(rng: &mut Rng, nesting: u8) -> Shape {
    use {Container::*, Kind::*};
    let kind = pick(
        rng,
        &[List, List, List, Multiset, Multiset, Multiset, Set, SortedList, HashMultiset, Map],
    );
    let container = match kind {
        Map => pick(rng, &[BTreeMap, HashMap]),
        List => pick(rng, &[Vec, Vec, Vec, VecDeque, Lazy, String]),
        SortedList => pick(rng, &[Vec, Vec, VecDeque, Lazy, BTreeSet]),
        _ => pick(rng, &[Vec, Vec, Vec, Vec, VecDeque, Lazy, String, BTreeSet, HashSet]),
    };
    let element = match (kind, container) {
        (Map, _) => Shape::Pair(Box::new([Shape::Eql, element(rng, nesting)])),
        (_, String) => Shape::Char,
        (HashMultiset, _) => Shape::Eql,
        (SortedList, _) | (_, BTreeSet | HashSet) => {
            pick(rng, &[Shape::Eql, Shape::Integer, Shape::Mod(2)])
        }
        _ => element(rng, nesting),
    };
    Shape::Collection(kind, container, Box::new(element))
}

fn is_number(shape: &Shape) -> bool {
    matches!(shape, Shape::Something | Shape::Eql | Shape::Integer | Shape::Mod(_))
}

fn is_comparable(shape: &Shape) -> bool {
    match shape {
        Shape::Pair(parts) => parts.iter().all(is_comparable),
        Shape::Collection(_, _, element) => is_comparable(element),
        _ => *shape != Shape::Something,
    }
}

fn cons(head: Pat, rest: Pat) -> Pat {
    Pat::Cons(Box::new([head, rest]))
}

fn join(left: Pat, right: Pat) -> Pat {
    Pat::Join(Box::new([left, right]))
}

struct Generator {
    rng: Rng,
    scope: Vec<(Variable, Shape)>,
    indexed: Vec<usize>,
    ids: usize,
    context: Context,
}

#[derive(Clone, Copy, Default)]
struct Context {
    repeats: usize,
    in_branch: bool,
    negated: bool,
    /// In a branch of `|`, whose variables would have to match the other's.
    binds_nothing: bool,
}

impl Generator {
    fn new(rng: Rng) -> Generator {
        Generator {
            rng,
            scope: Vec::new(),
            indexed: Vec::new(),
            ids: 0,
            context: Context::default(),
        }
    }

    fn clause(mut self, shape: &Shape) -> Clause {
        let pattern = self.structured(shape, 4);
        let guard = (self.rng.u8(..6) == 0).then(|| [self.sum(), self.sum()]);
        let plain = self.scope.iter().map(|(variable, _)| *variable).collect();
        Clause { pattern, guard, plain, indexed: self.indexed }
    }

    fn fresh(&mut self) -> Variable {
        self.ids += 1;
        Variable { id: self.ids, depth: self.context.repeats }
    }

    fn declare(&mut self, shape: &Shape) -> Variable {
        let variable = self.fresh();
        self.scope.push((variable, shape.clone()));
        variable
    }

    /// Generates a part whose variables are its own.
    fn inside(&mut self, context: Context, generate: impl FnOnce(&mut Self) -> Pat) -> Pat {
        let (outer, mark) = (std::mem::replace(&mut self.context, context), self.scope.len());
        let pattern = generate(self);
        self.context = outer;
        self.scope.truncate(mark);
        pattern
    }

    fn branch(&mut self, generate: impl FnOnce(&mut Self) -> Pat) -> Pat {
        self.inside(Context { in_branch: true, binds_nothing: true, ..self.context }, generate)
    }

    fn negated(&mut self, generate: impl FnOnce(&mut Self) -> Pat) -> Pat {
        self.inside(Context { negated: true, binds_nothing: false, ..self.context }, generate)
    }

    fn variable(&mut self, fits: impl Fn(&Shape) -> bool) -> Option<Variable> {
        let fitting: Vec<Variable> =
            self.scope.iter().filter(|it| fits(&it.1)).map(|it| it.0).collect();
        self.rng.choice(fitting)
    }

    /// An expression of type `i32`.
    fn sum(&mut self) -> Expr {
        match (self.rng.u8(..8), self.variable(is_number)) {
            (0, _) if self.context.repeats > 0 => Expr::Index,
            (1, _) if !self.indexed.is_empty() => Expr::Total(pick(&mut self.rng, &self.indexed)),
            (2.., Some(variable)) => Expr::Plus(variable, self.rng.i32(-1..=1), self.rng.u8(..3)),
            _ => Expr::Int(self.rng.i32(0..3)),
        }
    }

    fn value(&mut self, shape: &Shape) -> Option<Expr> {
        let same = self.variable(|other| match (shape, other) {
            (Shape::Collection(_, _, a), Shape::Collection(Kind::Map, ..))
                if **a != Shape::Char =>
            {
                shape == other
            }
            (Shape::Collection(_, _, a), Shape::Collection(_, _, b)) => a == b,
            _ => shape == other,
        });
        if let Some(variable) = same.filter(|_| self.rng.bool()) {
            return is_comparable(shape).then_some(Expr::Variable(variable));
        }
        Some(match shape {
            Shape::Eql | Shape::Integer | Shape::Mod(_) => self.sum(),
            Shape::Char => Expr::Letter(self.rng.usize(..3)),
            Shape::UnorderedPair => Expr::Tuple(vec![self.sum(), self.sum()]),
            Shape::Pair(parts) if parts.iter().all(is_number) => {
                Expr::Tuple(vec![self.value(&parts[0])?, self.value(&parts[1])?])
            }
            Shape::Collection(_, _, element) if **element == Shape::Char => {
                Expr::Text((0..self.rng.u8(..3)).map(|_| self.rng.usize(..3)).collect())
            }
            Shape::Collection(_, _, element) if is_number(element) && is_comparable(element) => {
                Expr::Array((0..self.rng.u8(1..3)).map(|_| self.sum()).collect())
            }
            _ => return None,
        })
    }

    fn compared(&mut self, shape: &Shape) -> Pat {
        self.value(shape).map_or(Pat::Wild, Pat::Value)
    }

    fn leaf(&mut self, shape: &Shape) -> Pat {
        let is_collection = matches!(shape, Shape::Collection(..));
        match self.rng.u8(..12) {
            0..=3 if !self.context.binds_nothing => Pat::Bind(self.declare(shape)),
            4 if is_number(shape) && !self.context.negated => {
                let id = self.rng.choice(self.indexed.clone()).unwrap_or(0);
                self.indexed = vec![id];
                Pat::BindAt(id)
            }
            5 if is_number(shape) => Pat::Range(self.rng.i32(0..2), self.rng.i32(1..3)),
            6 if is_number(shape) => Pat::Below(self.sum()),
            5 if is_collection => Pat::Nil,
            7 => self.compared(shape),
            8..=10 if !is_collection => self.compared(shape),
            _ => Pat::Wild,
        }
    }

    fn two(&mut self, shapes: [&Shape; 2], size: u8) -> Box<[Pat; 2]> {
        Box::new(shapes.map(|shape| self.pattern(shape, size)))
    }

    fn pattern(&mut self, shape: &Shape, size: u8) -> Pat {
        let Some(size) = size.checked_sub(1) else { return self.leaf(shape) };
        let Context { repeats, in_branch, binds_nothing, .. } = self.context;
        match self.rng.u8(..26) {
            0 | 1 => Pat::And(self.two([shape, shape], size)),
            2 | 3 => Pat::Or(Box::new([(); 2].map(|()| self.branch(|it| it.pattern(shape, size))))),
            4 | 5 => Pat::Not(Box::new(self.negated(|it| it.structured(shape, size)))),
            6 if !binds_nothing => {
                let value = self.sum();
                Pat::Let(self.declare(&Shape::Eql), value, Box::new(self.pattern(shape, size)))
            }
            7 if repeats == 0 && !in_branch => {
                Pat::Later(Box::new(self.branch(|it| it.pattern(shape, size))))
            }
            8 => self.rematched(shape, size),
            9..=12 => self.leaf(shape),
            _ => self.structured(shape, size),
        }
    }

    fn rematched(&mut self, shape: &Shape, size: u8) -> Pat {
        let other = match shape {
            Shape::Collection(Kind::Map, ..) => return self.leaf(shape),
            Shape::Collection(kind, container, element) => {
                let last = if kind.is_ordered() { Kind::Multiset } else { Kind::Set };
                let ordered = if *container == Container::HashSet { last } else { Kind::List };
                Shape::Collection(
                    pick(&mut self.rng, &[Kind::Multiset, ordered, last]),
                    *container,
                    element.clone(),
                )
            }
            _ if is_number(shape) => Shape::Mod(2),
            _ => return self.leaf(shape),
        };
        Pat::As(Box::new(self.structured(&other, size)), other)
    }

    fn structured(&mut self, shape: &Shape, size: u8) -> Pat {
        match shape {
            Shape::Pair(parts) => match &**parts {
                [Shape::Collection(_, _, a), Shape::Collection(_, _, b)]
                    if self.rng.u8(..4) == 0 =>
                {
                    let first = [a, b].map(|element| cons(self.pattern(element, 1), Pat::Aside));
                    let second = self.two([&parts[0], &parts[1]], size / 2);
                    Pat::Seq(Box::new([Pat::Tuple(first.into()), Pat::Tuple(second.to_vec())]))
                }
                [a, b] => Pat::Tuple(self.two([a, b], size).to_vec()),
            },
            Shape::Optional => {
                Pat::Optional((self.rng.u8(..4) > 0).then(|| Box::new(self.leaf(&Shape::Eql))))
            }
            Shape::UnorderedPair => Pat::Upair(self.two([&Shape::Eql; 2], size / 2)),
            Shape::Record => Pat::Record(self.two(record_fields().each_ref(), size)),
            Shape::Collection(kind, _, element) => self.collection(shape, *kind, element, size),
            _ => self.leaf(shape),
        }
    }

    fn collection(&mut self, shape: &Shape, kind: Kind, element: &Shape, size: u8) -> Pat {
        let small = size.min(2);
        match self.rng.u8(..24) {
            0 | 1 => {
                Pat::Join(Box::new([self.pattern(shape, size / 2), self.pattern(shape, size)]))
            }
            2 | 3 => {
                let (left, value) = (self.pattern(shape, size / 3), self.compared(element));
                join(left, cons(value, self.pattern(shape, size)))
            }
            4 => {
                let (left, value) = (self.leaf(shape), self.compared(shape));
                join(left, join(value, self.leaf(shape)))
            }
            5 | 6 if kind.is_ordered() => join(
                self.leaf(shape),
                cons(self.pattern(element, small), self.pattern(shape, size)),
            ),
            7 | 8 => self.slice(kind, element),
            9..=11 => self.repetition(shape, kind, element, size / 2),
            12 if is_comparable(element) => {
                Pat::Twin(self.fresh(), self.two([element, shape], small))
            }
            13 => Pat::Seq(Box::new([
                cons(Pat::Aside, self.pattern(shape, small)),
                self.pattern(element, 1),
            ])),
            14 => self.negated(|it| {
                let first = cons(it.pattern(element, 1), Pat::Aside);
                Pat::Forall(Box::new([first, it.pattern(shape, small)]))
            }),
            15 if !self.context.binds_nothing => {
                let (x, rest) = (self.declare(element), self.declare(shape));
                let second = Pat::And(Box::new([
                    Pat::Bind(rest),
                    cons(Pat::Wild, cons(Pat::Bind(x), Pat::Wild)),
                ]));
                Pat::Or(Box::new([cons(Pat::Bind(x), Pat::Bind(rest)), second]))
            }
            16 => cons(self.compared(element), self.pattern(shape, size)),
            _ => cons(self.pattern(element, small), self.pattern(shape, size)),
        }
    }

    fn slice(&mut self, kind: Kind, element: &Shape) -> Pat {
        let mut items = Vec::new();
        // Some are longer than a rest keeps its holes in its type.
        let length = if self.rng.u8(..8) == 0 { 7 } else { self.rng.u8(1..4) };
        for position in 0..length {
            items.extend((kind.is_ordered() && self.rng.u8(..3) == 0).then_some(None));
            items.push(Some(if position < 4 && length == 7 {
                Pat::Wild
            } else {
                self.pattern(element, 1)
            }));
        }
        items.extend((kind == Kind::Set || self.rng.bool()).then_some(None));
        Pat::Slice(items)
    }

    fn repetition(&mut self, shape: &Shape, kind: Kind, element: &Shape, size: u8) -> Pat {
        let stops = match self.rng.u8(..3) {
            0 if kind != Kind::Set => Stops::Anywhere,
            1 => Stops::Times(vec![self.rng.usize(..2), self.rng.usize(2..4)]),
            _ => Stops::After(self.rng.usize(..4)),
        };
        let context =
            Context { repeats: self.context.repeats + 1, binds_nothing: false, ..self.context };
        let repeat = self.inside(context, |it| match it.rng.u8(..7) {
            0 => join(Pat::Wild, cons(it.pattern(element, 1), Pat::Next)),
            1 => cons(it.pattern(element, 1), join(Pat::Next, it.pattern(shape, 1))),
            2 => Pat::And(Box::new([
                cons(it.pattern(element, 1), Pat::Next),
                it.pattern(shape, size),
            ])),
            3 => {
                let left = it.branch(|it| cons(it.leaf(element), Pat::Next));
                let right = it.branch(|it| {
                    cons(Pat::Wild, join(Pat::Next, cons(it.leaf(element), Pat::Nil)))
                });
                Pat::Or(Box::new([left, right]))
            }
            _ => cons(it.pattern(element, size + 1), Pat::Next),
        });
        let counted = !self.context.binds_nothing && self.rng.bool();
        // The shape keeps a `usize` out of the expressions, which are over `i32`.
        let count = if counted {
            Pat::Bind(self.declare(&Shape::Pair(Box::new([Shape::Char, Shape::Char]))))
        } else {
            Pat::Wild
        };
        let end = self.pattern(shape, size);
        Pat::Loop(Box::new(Loop { first: self.rng.usize(..2), stops, count, repeat, end }))
    }
}
