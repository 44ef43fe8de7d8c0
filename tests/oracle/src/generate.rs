//! Well-typed patterns from a seed.

use fastrand::Rng;

use crate::directed;
use crate::language::{
    Case, Clause, Condition, Container, Expr, FirstTry, Kind, Loop, Pat, Shape, Stops, Variable,
    and, cons, join, lacking, or, record_fields, tree_fields,
};
use crate::shapes::{collection, is_comparable, is_number, pick};

pub fn case(seed: u64) -> Case {
    directed::case(seed).unwrap_or_else(|| random_case(seed))
}

fn random_case(seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed);
    let mut shape = match rng.u8(..6) {
        0 => Shape::Pair(Box::new([collection(&mut rng, 0), collection(&mut rng, 0)])),
        _ => collection(&mut rng, 1),
    };
    let count = if rng.u8(..8) == 0 { 3 } else { 1 };
    let mut meetings = Vec::new();
    let mut clauses: Vec<Clause> =
        (0..count).map(|_| Generator::new(rng.fork()).clause(&shape, &mut meetings)).collect();
    let mut is_under_eql = false;
    let is_natural = shape.is_natural();
    if let Shape::Collection(kind, container, element) = &mut shape {
        if *container == Container::Vec && rng.u8(..4) == 0 {
            *container =
                pick(&mut rng, &[Container::LinkedList, Container::LinkedList, Container::Wrapped]);
            let under =
                if *container == Container::Wrapped { "any".into() } else { format!("{kind:?}") };
            meetings = vec![format!("{under} on {container:?}")];
        }
        // Under `Eql` itself, a set or a nested collection would compare by its own `==`.
        is_under_eql = is_natural
            && !matches!(**element, Shape::Collection(..) | Shape::Pair(_))
            && rng.bool();
        meetings.extend(is_under_eql.then(|| format!("Eql on {container:?}")));
    }
    if is_under_eql || shape.needs_a_route() {
        clauses.iter_mut().for_each(|it| it.pattern = Pat::Whole(Box::new(it.pattern.clone())));
    }
    Case { shape, clauses, is_under_eql, meetings }
}

struct Generator {
    rng: Rng,
    scope: Vec<(Variable, Shape)>,
    indexed: Vec<usize>,
    /// The variables of `let`, which are no references.
    owned: Vec<Variable>,
    ids: usize,
    context: Context,
    meetings: Vec<String>,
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
            owned: Vec::new(),
            ids: 0,
            context: Context::default(),
            meetings: Vec::new(),
        }
    }

    fn clause(mut self, shape: &Shape, meetings: &mut Vec<String>) -> Clause {
        let pattern = self.structured(shape, 4);
        let conditions = if self.rng.u8(..4) == 0 { self.rng.u8(1..4) } else { 0 };
        let guard = (0..conditions).map(|_| self.condition()).collect();
        let plain = self.scope.iter().map(|(variable, _)| *variable).collect();
        meetings.append(&mut self.meetings);
        Clause { pattern, guard, plain, indexed: self.indexed }
    }

    fn condition(&mut self) -> Condition {
        let [a, b] = [(); 2].map(|()| match (self.rng.u8(..4), self.variable(is_number)) {
            (0 | 1, Some(x)) if !self.owned.contains(&x) => Expr::Referent(x),
            (2, _) => Expr::Noted(Box::new(self.sum()), self.rng.bool()),
            _ => self.sum(),
        });
        match self.rng.u8(..5) {
            0 | 1 => Condition::Equal(a, b),
            2 | 3 => Condition::AtMost(a, b),
            _ => {
                let variable = self.declare(&Shape::Eql);
                self.owned.push(variable);
                Condition::NonZero(variable, a)
            }
        }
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
            Shape::Byte => Expr::Byte(self.rng.u8(..3)),
            Shape::Collection(_, _, element) if **element == Shape::Byte => {
                Expr::Bytes((0..self.rng.u8(..3)).map(|_| self.rng.u8(..3)).collect())
            }
            Shape::Card => Expr::Card(self.rng.i32(0..4)),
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
        match (self.value(shape), self.rng.u8(..12)) {
            (_, 0) if matches!(shape, Shape::Collection(..)) => Pat::Value(Expr::Array(Vec::new())),
            (Some(value), choice @ 1..=4) if !matches!(value, Expr::Tuple(_)) => {
                Pat::Value(Expr::Noted(Box::new(value), choice % 2 == 0))
            }
            (value, _) => value.map_or(Pat::Wild, Pat::Value),
        }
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
            5 | 11 if is_number(shape) => match (self.rng.u8(..6), self.variable(is_number)) {
                (0, Some(low)) => Pat::Between(Box::new([Expr::Variable(low), self.sum()])),
                (1, _) if !matches!(shape, Shape::Mod(_)) => Pat::One,
                (2, _) => Pat::Successor(Box::new(self.pattern(&Shape::Eql, 1))),
                (3, _) => Pat::Wild,
                _ => Pat::Range(self.rng.i32(0..2), self.rng.i32(1..3)),
            },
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
                let variable = self.declare(&Shape::Eql);
                self.owned.push(variable);
                Pat::Let(variable, value, Box::new(self.pattern(shape, size)))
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
            Shape::Tree if self.rng.bool() => Pat::Subterm(Box::new(self.pattern(shape, size))),
            Shape::Tree => Pat::Tree(Box::new([
                self.leaf(&Shape::Eql),
                self.pattern(&tree_fields()[1], size / 2),
            ])),
            Shape::Collection(kind, container, element) => {
                let (name, pattern) = self.collection(shape, *kind, element, size);
                let equality = if **element == Shape::Card { " of cards" } else { "" };
                self.meetings.push(format!("{kind:?} on {container:?}"));
                self.meetings.push(format!("{name} under {kind:?}{equality}"));
                self.meetings
                    .push(format!("{name} on {container:?}, ordered: {}", kind.is_ordered()));
                pattern
            }
            _ => self.leaf(shape),
        }
    }

    /// A pattern, and a name for its shape.
    fn collection(
        &mut self,
        shape: &Shape,
        kind: Kind,
        element: &Shape,
        size: u8,
    ) -> (&'static str, Pat) {
        let small = size.min(2);
        match self.rng.u8(..38) {
            0 | 1 => ("join", join(self.pattern(shape, size / 2), self.pattern(shape, size))),
            2 | 3 => {
                let (left, value) = (self.pattern(shape, size / 3), self.compared(element));
                ("split", join(left, cons(value, self.pattern(shape, size))))
            }
            4 => {
                let (left, value) = (self.leaf(shape), self.compared(shape));
                ("infix", join(left, join(value, self.leaf(shape))))
            }
            5 | 6 if kind.is_ordered() => {
                let (left, head) = (self.leaf(shape), self.pattern(element, small));
                ("join", join(left, cons(head, self.pattern(shape, size))))
            }
            7 | 8 => ("slice", self.slice(kind, element)),
            9..=11 => ("loop", self.repetition(shape, kind, element, size / 2)),
            12 if is_comparable(element) => {
                ("other", Pat::Twin(self.fresh(), self.two([element, shape], small)))
            }
            13 => {
                let first = cons(Pat::Aside, self.pattern(shape, small));
                ("other", Pat::Seq(Box::new([first, self.pattern(element, 1)])))
            }
            14 => {
                let forall = self.negated(|it| {
                    let first = cons(it.pattern(element, 1), Pat::Aside);
                    Pat::Forall(Box::new([first, it.pattern(shape, small)]))
                });
                ("other", forall)
            }
            15 if !self.context.binds_nothing => {
                let (x, rest) = (self.declare(element), self.declare(shape));
                let second = and(Pat::Bind(rest), cons(Pat::Wild, cons(Pat::Bind(x), Pat::Wild)));
                ("other", Pat::Or(Box::new([cons(Pat::Bind(x), Pat::Bind(rest)), second])))
            }
            16 => ("other", cons(self.compared(element), self.pattern(shape, size))),
            17..=19 => {
                let head = match element {
                    Shape::Pair(parts) => {
                        Pat::Tuple(vec![self.found(&parts[0]), self.bound(&parts[1])])
                    }
                    _ => self.found(element),
                };
                ("look-up", cons(head, self.bound(shape)))
            }
            20 | 21 => {
                let (left, head) = (self.bound(shape), self.found(element));
                ("split", join(left, cons(head, self.bound(shape))))
            }
            22 => ("suffix", join(self.bound(shape), self.compared(shape))),
            23 => ("last", join(self.bound(shape), cons(self.bound(element), Pat::Nil))),
            24 => ("prefix", join(self.found(shape), self.bound(shape))),
            25 if kind != Kind::Set => ("drain", self.drain(shape, element)),
            26 | 27 => {
                let (left, lack) =
                    (self.bound(shape), self.negated(|it| lacking(it.pattern(element, 1))));
                let left = if self.rng.bool() { and(left, lack) } else { and(lack, left) };
                ("other", join(left, self.pattern(shape, size)))
            }
            28 | 29 if kind.is_ordered() => {
                let [first, second] =
                    [(); 2].map(|()| (self.bound(shape), self.pattern(element, 1)));
                let rest = join(second.0, cons(second.1, self.pattern(shape, size / 2)));
                ("other", join(first.0, cons(first.1, rest)))
            }
            30..=32 => {
                let first = and(self.bound(element), self.structured(element, 1));
                let second = and(self.bound(element), self.structured(element, 1));
                let second = and(second, self.compared(element));
                ("other", cons(first, cons(second, self.pattern(shape, size / 2))))
            }
            33 => {
                let heads = [(); 5].map(|()| Some(self.leaf(element)));
                ("other", Pat::Slice(heads.into_iter().chain([None]).collect()))
            }
            _ => ("other", cons(self.pattern(element, small), self.pattern(shape, size))),
        }
    }

    /// A variable, where one is allowed.
    fn bound(&mut self, shape: &Shape) -> Pat {
        if self.context.binds_nothing { Pat::Wild } else { Pat::Bind(self.declare(shape)) }
    }

    /// A value, and a variable that shows which of the equal targets it matched.
    fn found(&mut self, shape: &Shape) -> Pat {
        and(self.compared(shape), self.bound(shape))
    }

    /// A loop that takes many elements, so that a long target's rests have runs of holes.
    fn drain(&mut self, shape: &Shape, element: &Shape) -> Pat {
        let context = Context { repeats: self.context.repeats + 1, ..self.context };
        let repeat = self.inside(context, |it| {
            let unwanted = Pat::Not(Box::new(it.compared(element)));
            let head = match it.rng.u8(..3) {
                0 if is_comparable(element) => unwanted,
                1 => it.compared(element),
                _ => Pat::Wild,
            };
            cons(head, Pat::Next)
        });
        let (stops, end) = (Stops::Times(vec![2, 12, 70]), self.bound(shape));
        Pat::Loop(Box::new(Loop {
            first: 0,
            stops,
            first_try: self.first_try(),
            count: Pat::Wild,
            repeat,
            end,
        }))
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
        let repeat = self.inside(context, |it| match it.rng.u8(..9) {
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
            4 | 5 => {
                let one = it.branch(|it| cons(it.leaf(element), Pat::Next));
                or(one, it.branch(|it| cons(it.leaf(element), cons(it.leaf(element), Pat::Next))))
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
        Pat::Loop(Box::new(Loop {
            first: self.rng.usize(..2),
            stops,
            first_try: self.first_try(),
            count,
            repeat,
            end,
        }))
    }

    fn first_try(&mut self) -> FirstTry {
        pick(&mut self.rng, &[FirstTry::Shortest, FirstTry::Shortest, FirstTry::Longest])
    }
}
