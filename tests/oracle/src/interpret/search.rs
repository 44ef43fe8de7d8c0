//! The matching-state algorithm, as plainly as it can be put.
//!
//! A state is a stack of atoms and the bindings so far. A step pops the top atom and gives one next
//! state per way to take its target apart. A state with an empty stack is a result.

use std::rc::Rc;

use super::matchers::{computed, conses, equal, joins, subterms};
use super::state::{Atom, Repetition, State, Task, index, key};
use crate::language::{
    Expr, FirstTry, Kind, Loop, Owned, Pat, Shape, Stops, Value, record_fields, tree_fields,
};

/// Empty repetitions that give results go on for ever, so the search gives up after so many.
const ENDLESS_ROUNDS: usize = 12;

#[derive(Default)]
pub struct Search {
    fuel: usize,
    endless_rounds: usize,
    /// How many results have passed their guards.
    pub results: usize,
    /// How often a noted value was evaluated.
    pub evaluations: usize,
    /// How often `is_sampled` was called.
    pub samples: usize,
    /// Whether it met only forms whose breadth-first order is promised.
    pub has_promised_order: bool,
    /// Whether it met a collection whose order differs from run to run.
    pub has_random_order: bool,
    pub has_empty_repetition: bool,
    /// Whether it met a guard whose value depends on what happened before.
    pub has_stateful_guard: bool,
}

impl Search {
    pub fn new(fuel: usize) -> Search {
        Search {
            fuel,
            endless_rounds: ENDLESS_ROUNDS,
            has_promised_order: true,
            ..Search::default()
        }
    }

    /// Gives `stops_at` each result, and tells whether it stopped; `None` if the fuel ran out.
    pub fn results(
        &mut self,
        start: State,
        stops_at: &mut dyn FnMut(&mut Search, State) -> bool,
    ) -> Option<bool> {
        let mut pending = vec![start];
        while let Some(mut state) = pending.pop() {
            let atom = match state.stack.pop() {
                None => {
                    if stops_at(self, state) {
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
            for (position, mut state) in next.into_iter().enumerate().rev() {
                state.choices.push(position);
                pending.push(state);
            }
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
                return only_if((low..=high).contains(&&target.number()), state);
            }
            (Pat::Between(ends), _) => {
                let [low, high] = ends.each_ref().map(|end| state.evaluate(end, loops));
                return only_if((low..high).contains(target), state);
            }
            (Pat::One, _) => return only_if(target.number() == 1, state),
            (Pat::Successor(inner), _) => {
                self.evaluations += 1;
                state = state.then([on(inner, &Shape::Eql, &Value::Int(target.number() + 1))]);
            }
            (Pat::Computed(owned, inner), _) => {
                self.evaluations += 1;
                self.has_random_order |= *owned == Owned::Scattered;
                state = state.then([on(inner, &owned.shape(), &computed(*owned, target))]);
            }
            (Pat::Below(limit), _) => {
                return only_if(*target < state.evaluate(limit, loops), state);
            }
            (Pat::Nil | Pat::Optional(None), _) => {
                return only_if(target.parts().is_empty(), state);
            }
            (Pat::Optional(Some(inner)), _) => {
                return Some(
                    target
                        .parts()
                        .iter()
                        .map(|it| state.then([on(inner, &Shape::Eql, it)]))
                        .collect(),
                );
            }
            (Pat::Cons(both), Shape::Collection(kind, _, element)) => {
                let ways = conses(*kind, target.parts());
                return Some(
                    ways.iter()
                        .map(|way| apart(&state, both.each_ref(), [element, shape], way))
                        .collect(),
                );
            }
            (Pat::Join(both), Shape::Collection(kind, ..)) => {
                let ways = joins(*kind, target.parts())?;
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
                state = apart(&state, [&both[0], &both[1]], shapes.each_ref(), target.parts());
            }
            (Pat::Record(both), _) => {
                state = apart(&state, both.each_ref(), record_fields().each_ref(), target.parts())
            }
            (Pat::Tree(both), _) => {
                state = apart(&state, both.each_ref(), tree_fields().each_ref(), target.parts())
            }
            (Pat::Subterm(inner), _) => {
                return Some(
                    subterms(target).iter().map(|it| state.then([on(inner, shape, it)])).collect(),
                );
            }
            (Pat::Upair(both), _) => {
                let ways =
                    [target.parts().to_vec(), target.parts().iter().rev().cloned().collect()];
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
                let refuted = self.results(alone, &mut |_, _| true)?;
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
            (Pat::Loop(it), _) => {
                return Some(self.repeat(&state, Rc::new((**it).clone()), 0, atom.clone()));
            }
            (Pat::Next, _) => return self.come_round(&state, atom.clone()),
            _ => panic!("{pattern:?} does not fit {shape:?}"),
        }
        Some(vec![state])
    }

    /// A loop with no largest count fails a repetition that took nothing, unless the search has given
    /// a result since. No generated test reads the count or the `$x[i]` of such a loop.
    fn come_round(&mut self, state: &State, mut at: Atom) -> Option<Vec<State>> {
        let last = at.loops.pop().expect("`...` is in a loop");
        if matches!(last.of.stops, Stops::Anywhere) && last.target == at.target {
            self.has_empty_repetition = true;
            if last.results == self.results {
                return Some(Vec::new());
            }
            self.endless_rounds = self.endless_rounds.checked_sub(1)?;
        }
        Some(self.repeat(state, last.of, last.earlier + 1, at))
    }

    /// Stopping after `count` repetitions, and going on. `at` is in the scope around the loop.
    fn repeat(&self, state: &State, it: Rc<Loop>, count: usize, at: Atom) -> Vec<State> {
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
        let next = Repetition {
            of: it.clone(),
            earlier: count,
            target: at.target.clone(),
            results: self.results,
        };
        let loops = [at.loops.clone(), vec![next]].concat();
        let repeated =
            goes_on.then(|| state.then([Atom { pattern: it.repeat.clone(), loops, ..at }]));
        let ways = if it.first_try == FirstTry::Longest {
            [repeated, stopped]
        } else {
            [stopped, repeated]
        };
        ways.into_iter().flatten().collect()
    }
}
