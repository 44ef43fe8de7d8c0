//! Finds choices that are not worth retrying.
//!
//! In `($a : $b : _, 0 : _)` the second part reads nothing that the first binds. If it fails for
//! one `a` and `b`, it fails for all, so the search can give up at once. That holds whether one
//! result is wanted or all: a cut acts only where there is none.

use super::deciding::Deciding;
use super::{Slots, Step};

/// Cuts nest, and each multiplies the size of the push search's types.
pub const MOST_NESTED: usize = 2;

pub fn insert(steps: &mut Vec<Step>) {
    insert_nested(steps, MOST_NESTED);
}

fn insert_nested(steps: &mut Vec<Step>, allowed: usize) {
    if allowed == 0 {
        return;
    }
    if let Some((start, end)) = independent_span(steps) {
        let second = steps.split_off(end);
        let first = steps.split_off(start);
        steps.push(Step::Cut(first, second));
    }
    for step in steps {
        let allowed = allowed - usize::from(matches!(step, Step::Cut(..)));
        step.blocks_mut().into_iter().for_each(|block| insert_nested(block, allowed));
    }
}

/// The first run of steps that begins with a choice and has no bearing on whether the rest match.
/// The ops after it go with it: if one of those fails, it [jumps](super::jumps).
fn independent_span(steps: &[Step]) -> Option<(usize, usize)> {
    let deciding = Deciding::at_each(steps, Deciding::default());
    (0..steps.len()).filter(|at| steps[*at].chooses()).find_map(|start| {
        let mut written = Slots::new();
        let is_end = |end: &usize| {
            written.extend(steps[end - 1].writes());
            deciding[*end].slots.is_disjoint(&written)
        };
        let end = (start + 1..steps.len()).find(is_end)?;
        Some((start, (end..steps.len()).find(|at| !matches!(steps[*at], Step::Op(_)))?))
    })
}
