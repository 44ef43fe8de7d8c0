//! Finds the clauses that need no tree: those that go straight through their target, as an arm of
//! `match` does, and of which only the first result is wanted.

use super::deciding::Deciding;
use super::{Op, OpKind, Shape, Step, Term};
use crate::syntax::Code;

/// Whether a matcher is spelled as one whose `:` has a single candidate. The name may be the user's own, so
/// this may only drop shortcuts that such a matcher has no use for.
pub fn is_spelled_ordered(matcher: &Code) -> bool {
    let Some(syn::Expr::Call(call)) = matcher.bare() else { return false };
    let syn::Expr::Path(function) = &*call.func else { return false };
    function.path.segments.last().is_some_and(|it| it.ident == "List" || it.ident == "SortedList")
}

/// `after` is what decides the steps that follow. A `|` is never retried, so it must not bear on those.
pub fn is_straight(steps: &[Step], after: Deciding) -> bool {
    let deciding = Deciding::at_each(steps, after);
    steps.iter().zip(&deciding[1..]).all(|(step, after)| match step {
        Step::Op(op) => !matches!(op.kind, OpKind::Ends { .. } | OpKind::Every(..)),
        Step::Choose(choice) => choice.single.is_some(),
        Step::Not(inner) => is_straight(inner, Deciding::default()),
        Step::Or(branches) => {
            !after.is_resampled
                && !step.writes().iter().any(|slot| after.slots.contains(slot))
                && branches.iter().all(|branch| is_straight(branch, Deciding::default()))
        }
        _ => false,
    })
}

/// Drops what only threads and trees need. It also puts off the test of the size until the user's code is about to
/// run, so that clauses of different sizes begin alike.
pub fn straighten(steps: &mut Vec<Step>) {
    let calls = |step: &Step, name: &str| matches!(step, Step::Op(op) if op.call().is_some_and(|it| it.0 == name));
    steps.retain(|step| !calls(step, "share_only_if"));
    for step in steps.iter_mut() {
        if let Step::Op(op) = step
            && op.resamples()
        {
            op.kind = OpKind::Let(Shape::Slot(op.writes()[0]), Term::Bool(false));
        }
        step.blocks_mut().into_iter().for_each(straighten);
    }
    let Some(at) = steps.iter().position(|step| calls(step, "may_have_size")) else { return };
    let is_inert = |step: &&Step| match step {
        Step::Op(op) => is_ours(op) || matches!(op.kind, OpKind::Destructure { .. }),
        step => matches!(step, Step::Choose(_)),
    };
    let passed = steps[at + 1..].iter().take_while(is_inert).count();
    if is_size_known(&steps[at], &steps[at + 1..=at + passed]) {
        steps.remove(at);
    } else {
        steps[at..=at + passed].rotate_left(1);
    }
}

/// Whether the steps take as many elements as an open pattern's test asks for.
fn is_size_known(test: &Step, steps: &[Step]) -> bool {
    let Step::Op(test) = test else { return false };
    let Some((_, [_, Term::Size(min, None), Term::Borrow(matcher)])) = test.call() else {
        return false;
    };
    steps
        .iter()
        .filter(|step| matches!(step, Step::Choose(it) if it.single == Some(*matcher)))
        .count()
        >= *min
}

/// Whether the op has nothing in it that the user wrote.
fn is_ours(op: &Op) -> bool {
    let (OpKind::Let(_, term) | OpKind::Check(_, term) | OpKind::Test(term)) = &op.kind else {
        return false;
    };
    let mut is_ours = true;
    term.walk(&mut |term| {
        is_ours &= term.user_expr().is_none() && !matches!(term, Term::Passing(..))
    });
    is_ours
}

/// Whether two clauses that have begun alike can share this step too.
pub fn are_alike(first: &Step, second: &Step) -> bool {
    match (first, second) {
        // An op that reads nothing may take its type from the steps that follow, which differ.
        (Step::Op(a), Step::Op(b)) => {
            is_ours(a) && is_ours(b) && !a.reads().is_empty() && a.to_string() == b.to_string()
        }
        (Step::Choose(a), Step::Choose(b)) => {
            a.item == b.item && a.candidates.to_string() == b.candidates.to_string()
        }
        _ => false,
    }
}
