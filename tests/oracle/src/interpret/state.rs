//! A matching state, and the values of expressions in it.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::language::{Expr, Loop, Pat, Shape, Value, Variable};

#[derive(Clone)]
pub struct Atom {
    pub pattern: Pat,
    pub shape: Shape,
    pub target: Value,
    /// The loops whose repeat this pattern is in, outermost first.
    pub loops: Vec<Repetition>,
}

#[derive(Clone)]
pub struct Repetition {
    pub of: Rc<Loop>,
    /// The number of repetitions before it.
    pub earlier: usize,
    /// The target, and the search's count of results, when the loop came to it.
    pub target: Value,
    pub results: usize,
}

#[derive(Clone)]
pub enum Task {
    Match(Atom),
    /// A `seq`'s second stage, on what was set aside after the given number of targets.
    Stage(Atom, usize),
}

#[derive(Clone, Default)]
pub struct State {
    /// The top is the last.
    pub stack: Vec<Task>,
    pub plain: BTreeMap<(usize, Vec<usize>), Value>,
    pub indexed: BTreeMap<(usize, usize), Value>,
    pub asides: Vec<(Shape, Value)>,
    /// The position of the candidate that each choice took.
    pub choices: Vec<usize>,
}

pub fn key(x: Variable, loops: &[Repetition]) -> (usize, Vec<usize>) {
    (x.id, loops[..x.depth].iter().map(|it| it.earlier).collect())
}

pub fn index(loops: &[Repetition]) -> usize {
    loops.last().map_or(0, |it| it.of.first + it.earlier)
}

impl State {
    pub fn entries(&self, id: usize) -> Vec<Value> {
        self.indexed.range((id, 0)..(id + 1, 0)).map(|(_, value)| value.clone()).collect()
    }

    pub fn evaluate(&self, expr: &Expr, loops: &[Repetition]) -> Value {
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
            Expr::Plus(x, n, _) => Value::Int(self.plain[&key(*x, loops)].number() + n),
            Expr::Total(id) => Value::Int(self.entries(*id).iter().map(Value::number).sum()),
            Expr::AfterFirst(id) => Value::Int(self.indexed[&(*id, 0)].number() + 1),
            Expr::AfterPrevious(id) => Value::Int(
                index(loops).checked_sub(1).map_or(9, |at| self.indexed[&(*id, at)].number() + 1),
            ),
            Expr::Weight(x) => Value::Int(self.plain[&key(*x, loops)].numbers().iter().sum()),
            Expr::Index => Value::Int(index(loops) as i32),
            Expr::Array(items) | Expr::Tuple(items) => {
                Value::Many(items.iter().map(|item| self.evaluate(item, loops)).collect())
            }
        }
    }

    pub fn then(
        &self,
        atoms: impl IntoIterator<Item = Atom, IntoIter: DoubleEndedIterator>,
    ) -> State {
        let mut next = self.clone();
        next.stack.extend(atoms.into_iter().rev().map(Task::Match));
        next
    }
}
