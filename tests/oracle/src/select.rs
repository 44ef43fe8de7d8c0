//! Which cases to compile. Each takes up to half a second.

use std::collections::BTreeSet;

use crate::language::Case;
use crate::{directed, generate};

/// How many random cases the usual run has, and among how many seeds they are chosen.
const CHOSEN: usize = 66;
pub const CONSIDERED: u64 = 3000;

/// The names of the forms, matchers and containers in a case.
pub fn forms(case: &Case) -> BTreeSet<String> {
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

/// Seeds taken one by one, each the case that meets the most that is new for its length.
pub fn covering() -> Vec<u64> {
    let described = |seed: u64| {
        let case = generate::case(seed);
        let length = format!("{:?}", case.clauses).len();
        let mut meets = forms(&case);
        meets.extend(case.meetings);
        (seed, meets, length)
    };
    let mut cases: Vec<(u64, BTreeSet<String>, usize)> = (0..CONSIDERED).map(described).collect();
    let mut choose = |_: usize| {
        let worth = |(_, meets, length): &&(u64, BTreeSet<String>, usize)| {
            meets.iter().map(|it| if is_required(it) { 4 } else { 1 }).sum::<usize>() * 100_000
                / (length + 200)
        };
        let (seed, met, _) = cases.iter().max_by_key(worth).expect("there are seeds").clone();
        cases.retain(|(other, ..)| *other != seed);
        cases.iter_mut().for_each(|(_, meets, _)| meets.retain(|it| !met.contains(it)));
        seed
    };
    (0..CHOSEN).map(&mut choose).chain(directed::seeds()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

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
