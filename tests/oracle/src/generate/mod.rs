//! Well-typed patterns from a seed.

mod collections;
mod expressions;
mod loops;

use fastrand::Rng;

use crate::directed;
use crate::language::{
    Case, Clause, Container, Driver, Expr, Kind, Pat, Shape, Variable, cons, not, record_fields,
    tree_fields,
};
use crate::shapes::{collection, is_number, pick};

pub fn case(seed: u64) -> Case {
    directed::case(seed).unwrap_or_else(|| random_case(seed))
}

fn random_case(seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed);
    if rng.u8(..16) == 0 {
        return parts_case(rng);
    }
    let mut shape = match rng.u8(..6) {
        0 => Shape::Pair(Box::new([collection(&mut rng, 0), collection(&mut rng, 0)])),
        _ => collection(&mut rng, 1),
    };
    let count = if rng.u8(..8) == 0 { 3 } else { 1 };
    let mut meetings = Vec::new();
    let mut clause =
        |_: usize| Generator::new(rng.fork()).clause(|it| it.structured(&shape, 4), &mut meetings);
    let mut clauses: Vec<Clause> = (0..count).map(&mut clause).collect();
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
    Case { driver: Driver::Searches, shape, clauses, is_under_eql, meetings, examples: Vec::new() }
}

fn parts_case(mut rng: Rng) -> Case {
    let (container, element) = pick(
        &mut rng,
        &[
            (Container::Vec, Shape::Eql),
            (Container::Vec, Shape::Byte),
            (Container::VecDeque, Shape::Eql),
            (Container::String, Shape::Char),
            (Container::String, Shape::Char),
        ],
    );
    let shape = Shape::Collection(Kind::List, container, Box::new(element.clone()));
    let count = rng.usize(1..3);
    let clause = |_: usize| {
        Generator::new(rng.fork()).clause(|it| it.part(&shape, &element), &mut Vec::new())
    };
    let clauses = (0..count).map(clause).collect();
    let meetings = vec![format!("parts of {container:?}")];
    Case {
        driver: Driver::FindAll,
        shape,
        clauses,
        is_under_eql: false,
        meetings,
        examples: Vec::new(),
    }
}

/// `!inner`, or `_` where that could never match.
fn negation(inner: Pat) -> Pat {
    if is_irrefutable(&inner) { Pat::Wild } else { not(inner) }
}

fn is_irrefutable(pattern: &Pat) -> bool {
    match pattern {
        Pat::Wild | Pat::Bind(_) | Pat::BindAt(_) => true,
        Pat::Or(both) => both.iter().any(is_irrefutable),
        Pat::And(both)
        | Pat::Join(both)
        | Pat::Record(both)
        | Pat::Tree(both)
        | Pat::Upair(both) => both.iter().all(is_irrefutable),
        Pat::Tuple(parts) => parts.iter().all(is_irrefutable),
        Pat::As(inner, _)
        | Pat::Let(_, _, inner)
        | Pat::Later(inner)
        | Pat::Subterm(inner)
        | Pat::Successor(inner)
        | Pat::Computed(_, inner)
        | Pat::Whole(inner) => is_irrefutable(inner),
        _ => false,
    }
}

struct Generator {
    rng: Rng,
    scope: Vec<(Variable, Shape)>,
    indexed: Vec<usize>,
    /// The variables of `let`, which are no references.
    owned: Vec<Variable>,
    /// Variables for pieces, which the guard is to read.
    to_test: Vec<Variable>,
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
            to_test: Vec::new(),
            ids: 0,
            context: Context::default(),
            meetings: Vec::new(),
        }
    }

    fn clause(
        mut self,
        pattern: impl FnOnce(&mut Self) -> Pat,
        meetings: &mut Vec<String>,
    ) -> Clause {
        let (pattern, guard) = (pattern(&mut self), self.guard());
        let plain = self.scope.iter().map(|(variable, _)| *variable).collect();
        meetings.append(&mut self.meetings);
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
                (0, Some(low)) => {
                    let high = match self.sum() {
                        Expr::Plus(x, n, spelling) => Expr::Plus(x, n + 2, spelling),
                        _ => Expr::Int(3),
                    };
                    Pat::Between(Box::new([Expr::Variable(low), high]))
                }
                (1, _) if !matches!(shape, Shape::Mod(_)) => Pat::One,
                (2, _) => Pat::Successor(Box::new(self.pattern(&Shape::Eql, 1))),
                (3, _) => Pat::Wild,
                _ => Pat::Range(self.rng.i32(0..2), self.rng.i32(1..3)),
            },
            6 if is_number(shape) => Pat::Below(match self.sum() {
                Expr::Int(limit) => Expr::Int(limit + 1),
                limit => limit,
            }),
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
            4 | 5 => negation(self.negated(|it| it.structured(shape, size))),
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
            Shape::Tree if self.rng.u8(..6) == 0 => self.idle_descent(),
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
}
