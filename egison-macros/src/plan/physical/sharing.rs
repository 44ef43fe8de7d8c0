//! Which steps two straight-line clauses can share.

use super::{Op, OpKind, Step, Term};

/// Whether two clauses that have begun alike can share this step too.
pub fn are_alike(first: &Step, second: &Step) -> bool {
    match (first, second) {
        // An op that reads nothing may take its type from the steps that follow, which differ.
        (Step::Op(a), Step::Op(b)) => !a.reads().is_empty() && is_same_op(a, b),
        (Step::Choose(a), Step::Choose(b)) => {
            a.item == b.item && is_same(&a.candidates, &b.candidates)
        }
        _ => false,
    }
}

fn is_same_op(first: &Op, second: &Op) -> bool {
    use OpKind::{Check, Let, Test};
    match (&first.kind, &second.kind) {
        (Let(left, a) | Check(left, a), Let(right, b) | Check(right, b)) => {
            left == right && is_same(a, b)
        }
        (Test(a), Test(b)) => is_same(a, b),
        _ => false,
    }
}

/// No term with the user's code in it is the same as another.
fn is_same(first: &Term, second: &Term) -> bool {
    use Term::*;
    let are_same =
        |a: &[Term], b: &[Term]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b));
    match (first, second) {
        (Take(a), Take(b)) | (Borrow(a), Borrow(b)) => a == b,
        (Call(f, a), Call(g, b)) => f == g && are_same(a, b),
        (Probe(f, a), Probe(g, b)) => f == g && are_same(a, b),
        (TakingApart(f, a), TakingApart(g, b)) => f == g && is_same(a, b),
        (Tuple(a), Tuple(b)) => are_same(a, b),
        (Fitting(a, m), Fitting(b, n)) => m == n && is_same(a, b),
        (Reference(a), Reference(b)) | (Not(a), Not(b)) | (At(_, a), At(_, b)) => is_same(a, b),
        (Size(a), Size(b)) => a == b,
        (Number(a), Number(b)) => a == b,
        _ => false,
    }
}
