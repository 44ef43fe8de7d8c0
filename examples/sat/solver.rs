//! Splits on one literal after another. A formula is a multiset of clauses, and a clause a multiset of
//! literals: `3` is a variable and `-3` its negation.

use egison::prelude::*;

pub type Clause = Vec<i32>;

/// Some literals that satisfy every clause between them, if there are any.
pub fn solve(formula: Vec<Clause>) -> Option<Vec<i32>> {
    let mut branches = vec![(formula, Vec::new())];
    while let Some((mut formula, mut assumed)) = branches.pop() {
        let (literal, is_forced) = match_as!(&formula, Multiset(Multiset(Eql)), {
            // An empty clause cannot be satisfied, and one of a single literal leaves no choice.
            [[], ..] => continue,
            [[$literal], ..] => (*literal, true),
            // If a literal of a pair is false, that forces the other.
            [[$literal, _], ..] | [[$literal, ..], ..] => (*literal, false),
            _ => return Some(assumed),
        });
        if !is_forced {
            branches.push(([&formula[..], &[vec![-literal]]].concat(), assumed.clone()));
        }
        formula.retain(|clause| !clause.contains(&literal));
        formula.iter_mut().for_each(|clause| clause.retain(|other| *other != -literal));
        assumed.push(literal);
        branches.push((formula, assumed));
    }
    None
}
