//! What a case should give on a target.

mod matchers;
mod search;
mod state;

pub use search::Search;
use state::{Atom, State, Task, key};

use crate::language::{Case, Clause, Condition, Container, Driver, Expr, LETTERS, Shape, Value};

/// Bounds the steps and the candidates of one answer.
const FUEL: usize = 60_000;

pub struct Found {
    /// The clause's number, then its bindings. A part's row ends in its range.
    pub row: Vec<Value>,
    /// The position of the candidate that each choice took.
    pub choices: Vec<usize>,
}

pub struct Answer {
    pub depth_first: Vec<Found>,
    /// If not, the search was too long for so naive an interpreter, and these are its first results.
    pub is_complete: bool,
    pub search: Search,
}

pub fn run(case: &Case, target: &Value) -> Answer {
    answer(case, target, FUEL, usize::MAX)
}

/// Whether a short search finds a result.
pub fn has_result(case: &Case, target: &Value) -> bool {
    !answer(case, target, FUEL / 10, 1).depth_first.is_empty()
}

fn answer(case: &Case, target: &Value, fuel: usize, most: usize) -> Answer {
    let (mut search, mut found) = (Search::new(fuel), Vec::new());
    let outcome = match case.driver {
        Driver::Searches => (0..case.clauses.len())
            .try_for_each(|number| search.clause(case, number, target, most, &mut found)),
        Driver::FindAll | Driver::FindAllOwned => search.parts(case, target.parts(), &mut found),
    };
    Answer { depth_first: found, is_complete: outcome.is_some(), search }
}

// Each method that searches gives `None` if the fuel ran out.
impl Search {
    /// Adds the clause's results until `found` has `most`.
    fn clause(
        &mut self,
        case: &Case,
        number: usize,
        target: &Value,
        most: usize,
        found: &mut Vec<Found>,
    ) -> Option<()> {
        let Clause { pattern, guard, plain, indexed } = &case.clauses[number];
        let atom = Atom {
            pattern: pattern.clone(),
            shape: case.shape.clone(),
            target: target.clone(),
            loops: Vec::new(),
        };
        let mut keep = |search: &mut Search, mut state: State| {
            if guard.iter().all(|condition| search.holds(condition, &mut state)) {
                let plain = plain.iter().map(|x| state.evaluate(&Expr::Variable(*x), &[]));
                let indexed = indexed.iter().map(|id| Value::Many(state.entries(*id)));
                let row =
                    [Value::Int(number as i32)].into_iter().chain(plain).chain(indexed).collect();
                found.push(Found { row, choices: state.choices });
                search.results += 1;
            }
            found.len() >= most
        };
        self.results(State { stack: vec![Task::Match(atom)], ..State::default() }, &mut keep)
            .map(drop)
    }

    fn holds(&mut self, condition: &Condition, state: &mut State) -> bool {
        self.has_stateful_guard |=
            matches!(condition, Condition::IsSampled | Condition::IsWanted(_));
        let mut evaluate = |expr: &Expr| {
            self.evaluations += usize::from(matches!(expr, Expr::Noted(..)));
            state.evaluate(expr, &[]).number()
        };
        match condition {
            Condition::AtMost(a, b) => evaluate(a) <= evaluate(b),
            Condition::Equal(a, b) => evaluate(a) == evaluate(b),
            Condition::IsOdd(a) => evaluate(a) % 2 != 0,
            Condition::IsWanted(x) => evaluate(&Expr::Referent(*x)) as usize == self.results % 3,
            Condition::IsSampled => {
                self.samples += 1;
                self.samples.is_multiple_of(3)
            }
            Condition::NonZero(x, a) => {
                let number = evaluate(a);
                state.plain.insert(key(*x, &[]), Value::Int(number));
                number != 0
            }
        }
    }

    /// Adds what `find_all!` finds.
    fn parts(&mut self, case: &Case, items: &[Value], found: &mut Vec<Found>) -> Option<()> {
        let is_text = matches!(case.shape, Shape::Collection(_, Container::String, _));
        let width =
            |item: &Value| if is_text { LETTERS[item.number() as usize].len_utf8() } else { 1 };
        let offset = |at: usize| Value::Int(items[..at].iter().map(width).sum::<usize>() as i32);
        let mut start = 0;
        while start < items.len() {
            let Some((mut part, length)) = self.first_part(case, &items[start..])? else {
                start += 1;
                continue;
            };
            part.row.extend([offset(start), offset(start + length)]);
            found.push(part);
            start += length;
        }
        Some(())
    }

    /// The first result on any prefix of `items`, and that prefix's length. Results on different
    /// prefixes are in the order of their choices, and then of their lengths.
    fn first_part(&mut self, case: &Case, items: &[Value]) -> Option<Option<(Found, usize)>> {
        let mut firsts = Vec::new();
        for number in 0..case.clauses.len() {
            for length in 1..=items.len() {
                let mut first = Vec::new();
                self.clause(case, number, &Value::Many(items[..length].to_vec()), 1, &mut first)?;
                firsts.extend(first.pop().map(|first| (first, length)));
            }
            if !firsts.is_empty() {
                break;
            }
        }
        Some(firsts.into_iter().min_by(|a, b| a.0.choices.cmp(&b.0.choices)))
    }
}
