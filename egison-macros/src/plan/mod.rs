//! Turns a checked pattern into steps, and makes them cheaper without changing their results or
//! the order of those.
//!
//! The planner knows no types. Where a gain depends on the matcher it calls a shortcut whose
//! default gains nothing. Lowering picks the shortcuts. Then [`liveness`] drops what nobody reads,
//! [`index`] gives choices their keys, [`states`] finds where to remember failures, [`postponing`]
//! puts off indexed bindings, [`jumps`] and [`cut`] mark choices not worth retrying, [`hoist`]
//! computes values once per choice point, [`stacking`] keeps a loop's bindings on a stack, and
//! [`unrolling`] marks small closed patterns.

mod adapting;
mod atom;
mod bundle;
mod collection;
mod cut;
mod dealing;
mod deciding;
mod derefs;
mod gaps;
mod guard;
mod hoist;
mod index;
mod ir;
mod join;
mod jumps;
mod keys;
pub mod liveness;
mod loops;
mod lower;
mod parts;
mod postponing;
mod print;
mod siblings;
mod sizes;
mod sketch;
mod stacking;
mod states;
mod straight;
mod term;
mod tracing;
mod trail;
mod unrolling;
mod values;
mod window;

use syn::Result;

pub use ir::*;
pub use straight::{are_alike, is_spelled_ordered};
pub use term::*;

use crate::{check, limits};
use deciding::Deciding;
use lower::Lowering;

/// Notes and unrolling deepen a tree, so a pattern that is near the limit does without.
const DEEPEST_TO_DEEPEN: usize = 60;

/// What the macro around a clause tells of it.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    /// Whether its closures own what they capture.
    pub moves: bool,
    /// Whether only its first result is ever asked for, with no budget and on one thread.
    pub wants_first: bool,
    /// Whether its matcher [is spelled](is_spelled_ordered) as an ordered one.
    pub is_ordered: bool,
}

/// `number` is the clause's place in its list.
pub fn clause(clause: check::Clause, setting: Setting, number: usize) -> Result<Plan> {
    let check::Clause { cfgs, pattern, guard, body, outputs, rest, is_traced, variables, distinct } =
        clause;
    let (span, parts) = (pattern.span, adapting::tuple_parts(&pattern));
    let mut lowering = Lowering::new(&variables, &outputs, setting.moves);
    if is_traced {
        lowering.begin_trace(span);
    }
    lowering.clause(pattern, guard, rest.map(|_| number), setting.is_ordered);
    let rest = rest.map(|id| lowering.use_of(id).slot);
    let results: Vec<Use> = outputs.iter().map(|id| lowering.use_of(*id)).collect();
    let body = body.map(|body| lowering.user(&body));
    let (mut steps, mut slots, notes) = lowering.finish();

    let live: Slots = results.iter().map(|result| result.slot).collect();
    liveness::drop_unread(&mut steps, live.clone());
    let is_straight = setting.wants_first && straight::is_straight(&steps, Deciding::default());
    if is_straight {
        straight::straighten(&mut steps);
        liveness::drop_unread(&mut steps, live.clone());
    } else {
        let may_deepen =
            !is_traced && liveness::type_depth(&steps, live.clone()) <= DEEPEST_TO_DEEPEN;
        if may_deepen {
            index::insert(&mut steps, &mut slots, setting.moves);
            states::insert(&mut steps, &mut slots, &notes, span);
            liveness::drop_unread(&mut steps, live.clone());
        }
        postponing::postpone(&mut steps, &mut slots);
        jumps::insert(&mut steps, span);
        steps = bundle::pack(steps, &live, span);
        cut::insert(&mut steps);
        hoist::memoize(&mut steps, &mut slots, setting.moves);
        if may_deepen {
            stacking::insert(&mut steps, &mut slots, &notes);
            unrolling::mark(&mut steps);
        }
    }
    limits::TYPE_DEPTH.check(liveness::type_depth(&steps, live), span)?;

    let is_unused = |(id, it): &(usize, &check::Variable)| {
        let is_silenced = it.name.to_string().starts_with('_');
        let is_rusts = matches!(it.kind, check::VariableKind::Guard { .. });
        !is_traced
            && it.frame == 0
            && !is_rusts
            && !it.used
            && !outputs.contains(id)
            && !is_silenced
    };
    let unused = variables.iter().enumerate().filter(is_unused).map(|(_, it)| it.name.clone());
    Ok(Plan {
        cfgs,
        span,
        parts,
        steps,
        is_straight,
        results,
        rest,
        unused: unused.collect(),
        distinct,
        body,
    })
}
