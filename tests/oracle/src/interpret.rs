//! The matching-state algorithm, as plainly as it can be put.
//!
//! A state is a stack of atoms and the bindings so far. A step pops the top atom and gives one next
//! state per way to take its target apart. A state with an empty stack is a result.

use std::collections::BTreeMap;

use crate::language::{
    Case, Condition, Expr, FirstTry, Kind, Loop, Pat, Shape, Stops, Value, Variable, rank,
    record_fields, tree_fields,
};

pub struct Found {
    /// The clause's number, then its bindings.
    pub row: Vec<Value>,
    /// The sum of the chosen candidates' positions.
    pub cost: usize,
}

pub struct Answer {
    pub depth_first: Vec<Found>,
    /// Whether the search met only forms whose breadth-first order is promised.
    pub has_promised_order: bool,
    /// If not, the search was too long for so naive an interpreter, and these are its first results.
    pub is_complete: bool,
    /// How often a noted value was evaluated.
    pub evaluations: usize,
}

pub fn run(case: &Case, target: &Value) -> Answer {
    let mut search = Search { fuel: 60_000, has_promised_order: true, evaluations: 0 };
    let (mut depth_first, mut in_guards) = (Vec::new(), 0);
    let is_complete = case.clauses.iter().enumerate().all(|(number, clause)| {
        let atom = Atom {
            pattern: clause.pattern.clone(),
            shape: case.shape.clone(),
            target: target.clone(),
            loops: Vec::new(),
        };
        let mut keep = |mut state: State| {
            let mut evaluate = |expr: &Expr, state: &State| {
                in_guards += usize::from(matches!(expr, Expr::Noted(..)));
                state.evaluate(expr, &[])
            };
            let holds = |condition: &Condition| match condition {
                Condition::AtMost(a, b) => evaluate(a, &state) <= evaluate(b, &state),
                Condition::Equal(a, b) => evaluate(a, &state) == evaluate(b, &state),
                Condition::NonZero(x, a) => {
                    let value = evaluate(a, &state);
                    state.plain.insert(key(*x, &[]), value.clone());
                    value != Value::Int(0)
                }
            };
            if clause.guard.iter().all(holds) {
                let plain = clause.plain.iter().map(|x| state.evaluate(&Expr::Variable(*x), &[]));
                let indexed = clause.indexed.iter().map(|id| Value::Many(state.entries(*id)));
                let row =
                    [Value::Int(number as i32)].into_iter().chain(plain).chain(indexed).collect();
                depth_first.push(Found { row, cost: state.cost });
            }
            false
        };
        search
            .results(State { stack: vec![Task::Match(atom)], ..State::default() }, &mut keep)
            .is_some()
    });
    let Search { has_promised_order, evaluations, .. } = search;
    Answer { depth_first, has_promised_order, is_complete, evaluations: evaluations + in_guards }
}

#[derive(Clone)]
struct Atom {
    pattern: Pat,
    shape: Shape,
    target: Value,
    /// The loops whose repeat this pattern is in, with the number of earlier repetitions.
    loops: Vec<(Box<Loop>, usize)>,
}

#[derive(Clone)]
enum Task {
    Match(Atom),
    /// A `seq`'s second stage, on what was set aside after the given number of targets.
    Stage(Atom, usize),
}

#[derive(Clone, Default)]
struct State {
    /// The top is the last.
    stack: Vec<Task>,
    plain: BTreeMap<(usize, Vec<usize>), Value>,
    indexed: BTreeMap<(usize, usize), Value>,
    asides: Vec<(Shape, Value)>,
    cost: usize,
}

fn parts(value: &Value) -> &[Value] {
    let Value::Many(parts) = value else { panic!("{value:?} has no parts") };
    parts
}

fn number(value: &Value) -> i32 {
    let Value::Int(number) = value else { panic!("{value:?} is no number") };
    *number
}

fn key(x: Variable, loops: &[(Box<Loop>, usize)]) -> (usize, Vec<usize>) {
    (x.id, loops[..x.depth].iter().map(|(_, count)| *count).collect())
}

fn index(loops: &[(Box<Loop>, usize)]) -> usize {
    loops.last().map_or(0, |(it, count)| it.first + count)
}

impl State {
    fn entries(&self, id: usize) -> Vec<Value> {
        self.indexed.range((id, 0)..(id + 1, 0)).map(|(_, value)| value.clone()).collect()
    }

    fn evaluate(&self, expr: &Expr, loops: &[(Box<Loop>, usize)]) -> Value {
        match expr {
            Expr::Int(n) | Expr::Card(n) => Value::Int(*n),
            Expr::Noted(inner, _) => self.evaluate(inner, loops),
            Expr::Letter(n) => Value::Int(*n as i32),
            Expr::Text(letters) => {
                Value::Many(letters.iter().map(|n| Value::Int(*n as i32)).collect())
            }
            Expr::Byte(n) => Value::Int((*n).into()),
            Expr::Bytes(bytes) => {
                Value::Many(bytes.iter().map(|n| Value::Int((*n).into())).collect())
            }
            Expr::Variable(x) | Expr::Referent(x) => self.plain[&key(*x, loops)].clone(),
            Expr::Plus(x, n, _) => Value::Int(number(&self.plain[&key(*x, loops)]) + n),
            Expr::Total(id) => Value::Int(self.entries(*id).iter().map(number).sum()),
            Expr::AfterFirst(id) => Value::Int(number(&self.indexed[&(*id, 0)]) + 1),
            Expr::AfterPrevious(id) => Value::Int(
                index(loops).checked_sub(1).map_or(9, |at| number(&self.indexed[&(*id, at)]) + 1),
            ),
            Expr::Index => Value::Int(index(loops) as i32),
            Expr::Array(items) | Expr::Tuple(items) => {
                Value::Many(items.iter().map(|item| self.evaluate(item, loops)).collect())
            }
        }
    }

    fn then(&self, atoms: impl IntoIterator<Item = Atom, IntoIter: DoubleEndedIterator>) -> State {
        let mut next = self.clone();
        next.stack.extend(atoms.into_iter().rev().map(Task::Match));
        next
    }
}

fn equal(shape: &Shape, target: &Value, value: &Value) -> bool {
    let both = |[a, b]: &[Shape; 2], value: &[Value]| {
        equal(a, &parts(target)[0], &value[0]) && equal(b, &parts(target)[1], &value[1])
    };
    match shape {
        Shape::Mod(n) => (number(target) - number(value)) % n == 0,
        Shape::Card => rank(number(target)) == rank(number(value)),
        Shape::Pair(shapes) => both(shapes, parts(value)),
        Shape::Record => both(&record_fields(), parts(value)),
        Shape::Tree => both(&tree_fields(), parts(value)),
        Shape::UnorderedPair => target == value || parts(target).iter().rev().eq(parts(value)),
        Shape::Collection(kind, _, element) => {
            let (targets, values) = (parts(target), parts(value));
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

fn subterms(tree: &Value) -> Vec<&Value> {
    [tree].into_iter().chain(parts(&parts(tree)[1]).iter().flat_map(subterms)).collect()
}

/// Each way to take one element.
fn conses(kind: Kind, items: &[Value]) -> Vec<[Value; 2]> {
    let positions = 0..if kind.is_ordered() { items.len().min(1) } else { items.len() };
    let rest = |at: usize| {
        if kind == Kind::Set { items.to_vec() } else { [&items[..at], &items[at + 1..]].concat() }
    };
    positions.map(|at| [items[at].clone(), Value::Many(rest(at))]).collect()
}

/// Each way to split; `None` if there are too many.
fn joins(kind: Kind, items: &[Value]) -> Option<Vec<[Value; 2]>> {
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

struct Search {
    fuel: usize,
    has_promised_order: bool,
    evaluations: usize,
}

impl Search {
    /// Gives `stops_at` each result, and tells whether it stopped; `None` if the fuel ran out.
    fn results(&mut self, start: State, stops_at: &mut dyn FnMut(State) -> bool) -> Option<bool> {
        let mut pending = vec![start];
        while let Some(mut state) = pending.pop() {
            let atom = match state.stack.pop() {
                None => {
                    if stops_at(state) {
                        return Some(true);
                    }
                    continue;
                }
                Some(Task::Match(atom)) => atom,
                Some(Task::Stage(atom, earlier)) => match &state.asides.split_off(earlier)[..] {
                    [(shape, target)] => {
                        Atom { shape: shape.clone(), target: target.clone(), ..atom }
                    }
                    [(a, x), (b, y)] => {
                        let shape = Shape::Pair(Box::new([a.clone(), b.clone()]));
                        Atom { shape, target: Value::Many(vec![x.clone(), y.clone()]), ..atom }
                    }
                    _ => panic!("the generator sets aside one or two"),
                },
            };
            let next = self.step(state, &atom)?;
            self.fuel = self.fuel.checked_sub(1 + 4 * next.len())?;
            let costed =
                |(position, state): (usize, State)| State { cost: state.cost + position, ..state };
            pending.extend(next.into_iter().enumerate().map(costed).rev());
        }
        Some(false)
    }

    fn step(&mut self, mut state: State, atom: &Atom) -> Option<Vec<State>> {
        let Atom { pattern, shape, target, loops } = atom;
        let on = |pattern: &Pat, shape: &Shape, target: &Value| Atom {
            pattern: pattern.clone(),
            shape: shape.clone(),
            target: target.clone(),
            loops: loops.clone(),
        };
        let here = |pattern: &Pat| on(pattern, shape, target);
        let apart = |state: &State, [p, q]: [&Pat; 2], [a, b]: [&Shape; 2], values: &[Value]| {
            state.then([on(p, a, &values[0]), on(q, b, &values[1])])
        };
        let only_if = |holds: bool, state: State| Some(Vec::from_iter(holds.then_some(state)));
        self.has_promised_order &= match (pattern, shape) {
            (Pat::Join(_), Shape::Collection(kind, ..)) => kind.is_ordered(),
            (Pat::Cons(_), Shape::Collection(kind, ..)) => *kind != Kind::Map,
            _ => !matches!(pattern, Pat::Or(_) | Pat::Loop(_)),
        };
        match (pattern, shape) {
            (Pat::Wild, _) => {}
            (Pat::Bind(x), _) => drop(state.plain.insert(key(*x, loops), target.clone())),
            (Pat::BindAt(id), _) => drop(state.indexed.insert((*id, index(loops)), target.clone())),
            (Pat::Value(value), _) => {
                self.evaluations += usize::from(matches!(value, Expr::Noted(..)));
                return only_if(equal(shape, target, &state.evaluate(value, loops)), state);
            }
            (Pat::Range(low, high), _) => {
                return only_if((low..=high).contains(&&number(target)), state);
            }
            (Pat::Between(ends), _) => {
                let [low, high] = ends.each_ref().map(|end| state.evaluate(end, loops));
                return only_if((low..high).contains(target), state);
            }
            (Pat::One, _) => return only_if(number(target) == 1, state),
            (Pat::Successor(inner), _) => {
                self.evaluations += 1;
                state = state.then([on(inner, &Shape::Eql, &Value::Int(number(target) + 1))]);
            }
            (Pat::Below(limit), _) => {
                return only_if(*target < state.evaluate(limit, loops), state);
            }
            (Pat::Nil | Pat::Optional(None), _) => return only_if(parts(target).is_empty(), state),
            (Pat::Optional(Some(inner)), _) => {
                return Some(
                    parts(target)
                        .iter()
                        .map(|it| state.then([on(inner, &Shape::Eql, it)]))
                        .collect(),
                );
            }
            (Pat::Cons(both), Shape::Collection(kind, _, element)) => {
                let ways = conses(*kind, parts(target));
                return Some(
                    ways.iter()
                        .map(|way| apart(&state, both.each_ref(), [element, shape], way))
                        .collect(),
                );
            }
            (Pat::Join(both), Shape::Collection(kind, ..)) => {
                let ways = joins(*kind, parts(target))?;
                return Some(
                    ways.iter()
                        .map(|way| apart(&state, both.each_ref(), [shape; 2], way))
                        .collect(),
                );
            }
            (Pat::Slice(items), _) => {
                let spelled = match &items[..] {
                    [] => Pat::Nil,
                    [None] => Pat::Wild,
                    [None, rest @ ..] => {
                        Pat::Join(Box::new([Pat::Wild, Pat::Slice(rest.to_vec())]))
                    }
                    [Some(first), rest @ ..] => {
                        Pat::Cons(Box::new([first.clone(), Pat::Slice(rest.to_vec())]))
                    }
                };
                state = state.then([here(&spelled)]);
            }
            (Pat::Tuple(both), Shape::Pair(shapes)) => {
                state = apart(&state, [&both[0], &both[1]], shapes.each_ref(), parts(target));
            }
            (Pat::Record(both), _) => {
                state = apart(&state, both.each_ref(), record_fields().each_ref(), parts(target))
            }
            (Pat::Tree(both), _) => {
                state = apart(&state, both.each_ref(), tree_fields().each_ref(), parts(target))
            }
            (Pat::Subterm(inner), _) => {
                return Some(
                    subterms(target).iter().map(|it| state.then([on(inner, shape, it)])).collect(),
                );
            }
            (Pat::Upair(both), _) => {
                let ways = [parts(target).to_vec(), parts(target).iter().rev().cloned().collect()];
                return Some(
                    ways.iter()
                        .map(|way| apart(&state, both.each_ref(), [&Shape::Eql; 2], way))
                        .collect(),
                );
            }
            (Pat::And(both), _) => state = state.then(both.each_ref().map(here)),
            (Pat::Or(both), _) => {
                return Some(both.iter().map(|branch| state.then([here(branch)])).collect());
            }
            (Pat::Not(inner), _) => {
                let alone = State { stack: vec![Task::Match(here(inner))], ..state.clone() };
                let outer = self.has_promised_order;
                let refuted = self.results(alone, &mut |_| true)?;
                self.has_promised_order = outer;
                return only_if(!refuted, state);
            }
            (Pat::Twin(x, both), _) => {
                let [first, rest] = (**both).clone();
                let second = Pat::Cons(Box::new([Pat::Value(Expr::Variable(*x)), rest]));
                let first = Pat::And(Box::new([Pat::Bind(*x), first]));
                state = state.then([here(&Pat::Cons(Box::new([first, second])))]);
            }
            (Pat::Whole(inner), _) => state = state.then([here(inner)]),
            (Pat::As(inner, other), _) => state = state.then([on(inner, other, target)]),
            (Pat::Let(x, value, inner), _) => {
                state.plain.insert(key(*x, loops), state.evaluate(value, loops));
                state = state.then([here(inner)]);
            }
            (Pat::Later(inner), _) => state.stack.insert(0, Task::Match(here(inner))),
            (Pat::Seq(stages), _) => {
                state.stack.push(Task::Stage(here(&stages[1]), state.asides.len()));
                state = state.then([here(&stages[0])]);
            }
            (Pat::Forall(stages), _) => {
                let [first, second] = (**stages).clone();
                let refutation = Pat::Seq(Box::new([first, Pat::Not(Box::new(second))]));
                state = state.then([here(&Pat::Not(Box::new(refutation)))]);
            }
            (Pat::Aside, _) => state.asides.push((shape.clone(), target.clone())),
            (Pat::Loop(it), _) => return Some(repeat(&state, it, 0, atom.clone())),
            (Pat::Next, _) => {
                let mut outside = atom.clone();
                let (it, count) = outside.loops.pop().expect("`...` is in a loop");
                return Some(repeat(&state, &it, count + 1, outside));
            }
            _ => panic!("{pattern:?} does not fit {shape:?}"),
        }
        Some(vec![state])
    }
}

/// Stopping after `count` repetitions, and going on. `at` is in the scope around the loop.
fn repeat(state: &State, it: &Loop, count: usize, at: Atom) -> Vec<State> {
    let (stops, goes_on) = match &it.stops {
        Stops::After(last) => (count == *last, count < *last),
        Stops::Anywhere => (true, true),
        Stops::Times(counts) => {
            (counts.contains(&count), counts.iter().any(|later| *later > count))
        }
    };
    let counted = Atom {
        pattern: it.count.clone(),
        shape: Shape::Eql,
        target: Value::Int(count as i32),
        ..at.clone()
    };
    let stopped =
        stops.then(|| state.then([counted, Atom { pattern: it.end.clone(), ..at.clone() }]));
    let loops = [at.loops.clone(), vec![(Box::new(it.clone()), count)]].concat();
    let repeated = goes_on.then(|| state.then([Atom { pattern: it.repeat.clone(), loops, ..at }]));
    let ways =
        if it.first_try == FirstTry::Longest { [repeated, stopped] } else { [stopped, repeated] };
    ways.into_iter().flatten().collect()
}
