//! The papers' Davis-Putnam procedure. A formula is a multiset of clauses, and a clause a multiset of literals: `3` is a
//! variable and `-3` its negation. Resolution can take exponential space, so keep formulas small.

use std::collections::BTreeSet;

use egison::prelude::*;

pub type Clause = BTreeSet<i32>;
pub type Formula = BTreeSet<Clause>;

pub fn is_satisfiable(mut formula: Formula) -> bool {
    formula.retain(|clause| !is_tautology(clause));
    loop {
        formula = match_as!(&formula, Multiset(Multiset(Eql)), {
            [] : _ => return false,
            // A clause of one literal leaves no choice.
            [$literal] : _ => assume(*literal, &formula),
            // A literal whose negation stands nowhere can do no harm.
            ($literal : _) : !((#(-literal) : _) : _) => assume(*literal, &formula),
            ($literal : _) : _ => eliminate(*literal, &formula),
            _ => return true,
        });
    }
}

fn is_tautology(clause: &Clause) -> bool {
    is_match!(clause, Multiset(Eql), $literal : #(-literal) : _)
}

/// What is left to satisfy if `literal` is true.
fn assume(literal: i32, formula: &Formula) -> Formula {
    let open = formula.iter().filter(|clause| !clause.contains(&literal));
    open.map(|clause| clause.iter().copied().filter(|other| *other != -literal).collect()).collect()
}

/// Replaces the clauses that have `literal` or its negation by all their resolvents.
fn eliminate(literal: i32, formula: &Formula) -> Formula {
    match_all(formula, Multiset(Multiset(Eql)), mc!(
        ($clause & !((#literal | #(-literal)) : _)) : _ => clause.clone(),
        (#literal : $left) : (#(-literal) : $right) : _ => left.iter().chain(right).copied().collect(),
    ))
    .filter(|clause| !is_tautology(clause))
    .collect()
}
