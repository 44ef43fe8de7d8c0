//! Finds the clauses that are worth a copy of their code for each candidate of their first choice.

use super::{Choice, Op, OpKind, Spread, Step};

/// As many elements as the runtime unrolls. It also bounds the size of a copy.
const MOST_CHOICES: usize = 6;

/// Those are the clauses that only take the few elements of closed patterns, one by one.
pub fn mark(steps: &mut [Step]) {
    let is_plain = |step: &Step| match step {
        Step::Op(Op { kind, .. }) => !matches!(kind, OpKind::Abandonable(_) | OpKind::Needed(_)),
        Step::Choose(choice) => picks_from_few(choice),
        _ => false,
    };
    let choices = steps.iter().filter(|step| step.chooses()).count();
    if steps.iter().all(is_plain)
        && (2..=MOST_CHOICES).contains(&choices)
        && let Some(Step::Choose(first)) = steps.iter_mut().find(|step| step.chooses())
    {
        first.is_unrolled = true;
    }
}

fn picks_from_few(choice: &Choice) -> bool {
    matches!(choice.spot, Some((_, Spread::Element { is_closed: true, .. })))
        && choice.single.is_none()
        && choice.seek.is_none()
        && choice.index.is_none()
}
