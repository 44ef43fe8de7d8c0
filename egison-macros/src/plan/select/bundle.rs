//! Keeps a long pattern's HLists short, since rustc's work on each grows with its length squared.
//! Variables that nothing reads before the last choice travel in tuples until then.

use proc_macro2::Span;

use crate::plan::physical::{Op, OpKind, Shape, Slot, Slots, Step, Term, liveness};
use crate::plan::thresholds::{BUNDLE, MIN_BUNDLED_SLOTS};

pub fn pack(mut steps: Vec<Step>, results: &Slots, span: Span) -> Vec<Step> {
    let end = steps.iter().rposition(|step| !matches!(step, Step::Op(_))).unwrap_or(0);
    let needed = liveness::before_block(&steps[end..], results.clone());
    if needed.len() < MIN_BUNDLED_SLOTS {
        return steps;
    }
    let last_steps = steps.split_off(end);
    let assign = |shape: Shape, term: Term| Step::Op(Op { span, kind: OpKind::Let(shape, term) });
    let afters = liveness::after_each(&steps, Slots::new());
    let (mut packed, mut unpacking, mut loose) = (Vec::new(), Vec::new(), Slots::new());
    for (step, read_later) in steps.into_iter().zip(afters) {
        let is_result = |slot: &Slot| matches!(slot, Slot::Variable(_)) && needed.contains(slot);
        loose.extend(step.writes().into_iter().filter(is_result));
        packed.push(step);
        let finished: Vec<Slot> = loose.difference(&read_later).copied().collect();
        if finished.len() >= BUNDLE {
            // The tuple takes its first member's slot, and so its place deep in the HList.
            let (slot, members) = (finished[0], finished.iter().copied().map(Term::Take).collect());
            loose.retain(|other| !finished.contains(other));
            packed.push(assign(Shape::Slot(slot), Term::Tuple(members)));
            unpacking.push(assign(Shape::tuple(finished), Term::Take(slot)));
        }
    }
    packed.into_iter().chain(unpacking).chain(last_steps).collect()
}
