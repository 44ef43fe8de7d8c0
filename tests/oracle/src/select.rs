//! Which cases to compile. Each takes up to half a second.

use std::collections::BTreeSet;

use crate::language::{Case, Shape};
use crate::{directed, generate, targets};

/// How many random cases the usual run has, and among how many seeds they are chosen.
const CHOSEN: usize = 48;
pub const CONSIDERED: u64 = 3000;

/// A random case is compiled only if it has a result on one of so many small targets.
const TRIES: usize = 40;

/// The test programs, which compile side by side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    Ordered,
    Unordered,
}

impl Program {
    /// The first collection in a case's target decides.
    pub fn of(shape: &Shape) -> Program {
        match shape {
            Shape::Pair(parts) => Program::of(&parts[0]),
            Shape::Collection(kind, ..) if !kind.is_ordered() => Program::Unordered,
            _ => Program::Ordered,
        }
    }
}

fn can_match(seed: u64) -> bool {
    targets::matching(&generate::case(seed), TRIES).next().is_some()
}

/// The seeds of a long run.
pub fn sweep(first: u64) -> impl Iterator<Item = u64> {
    (first..).filter(|seed| can_match(*seed))
}

/// The names of the forms, matchers and containers in a case.
fn forms(case: &Case) -> BTreeSet<String> {
    let text = format!("{:?} {:?}", case.shape, case.clauses);
    let words = text.split(|c: char| !c.is_alphabetic());
    words.filter(|word| word.starts_with(char::is_uppercase)).map(String::from).collect()
}

/// Whether the usual run compiles it a second time. A list without `++` may need no tree there.
pub fn is_also_in_place(case: &Case) -> bool {
    let forms = forms(case);
    (forms.contains("List") || forms.contains("SortedList")) && !forms.contains("Join")
}

/// A form, or a matcher on a container.
fn is_required(meeting: &str) -> bool {
    matches!(Vec::from_iter(meeting.split(' '))[..], [_] | [_, "on", _])
}

/// Seeds taken one by one, each the case that meets the most that is new for its length. One that
/// cannot match is passed over.
pub fn covering() -> Vec<u64> {
    let described = |seed: u64| {
        let case = generate::case(seed);
        let length = format!("{:?}", case.clauses).len();
        let mut meets = forms(&case);
        meets.extend(case.meetings);
        (seed, meets, length)
    };
    let mut cases: Vec<(u64, BTreeSet<String>, usize)> = (0..CONSIDERED).map(described).collect();
    let mut chosen = Vec::new();
    while chosen.len() < CHOSEN {
        let worth = |(_, meets, length): &&(u64, BTreeSet<String>, usize)| {
            meets.iter().map(|it| if is_required(it) { 8 } else { 1 }).sum::<usize>() * 100_000
                / (length + 200)
        };
        let (seed, met, _) = cases.iter().max_by_key(worth).expect("there are seeds").clone();
        cases.retain(|(other, ..)| *other != seed);
        if can_match(seed) {
            cases.iter_mut().for_each(|(_, meets, _)| meets.retain(|it| !met.contains(it)));
            chosen.push(seed);
        }
    }
    chosen.into_iter().chain(directed::seeds()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Passing over many would hide a generator that no longer reaches some kind of pattern.
    #[test]
    fn summary_of_patterns_passed_over() {
        let passed_over = (0..300).filter(|seed| !can_match(*seed)).count();
        println!("{passed_over} of 300 random patterns have no result on {TRIES} small targets");
        assert!(passed_over <= 60, "over a fifth are passed over");
    }

    #[test]
    fn the_usual_run_meets_every_form_and_every_matcher_on_every_container() {
        let met = |seeds: Vec<u64>| -> BTreeSet<String> {
            let cases = seeds.into_iter().map(generate::case);
            cases
                .flat_map(|case| {
                    forms(&case)
                        .into_iter()
                        .chain(case.meetings.into_iter().filter(|it| is_required(it)))
                })
                .collect()
        };
        let (usual, all) = (met(covering()), met((0..2 * CONSIDERED).collect()));
        assert!(all.contains("Forall") && all.contains("SortedList on String"));
        assert_eq!(Vec::from_iter(all.difference(&usual)), [""; 0]);
    }
}
