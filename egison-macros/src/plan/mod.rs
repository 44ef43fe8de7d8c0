//! Plans a checked clause: [`lower`] → [`passes`] → [`select`].
//!
//! Lowering translates it to a [`logical`] plan. The passes rewrite that, by what the [`analysis`] tells
//! them. Selection turns it into a [`physical`] plan, which names the runtime.

mod analysis;
mod logical;
mod lower;
mod passes;
mod physical;
mod select;
pub mod thresholds;

use syn::Result;

pub use logical::Setting;
pub use lower::is_spelled_ordered;
pub use physical::*;

use crate::{check, limits};
use select::{Selected, variable_slot};
use thresholds::MAX_DEEPENED_DEPTH;

/// `number` is the clause's position in its list.
pub fn clause(clause: check::Clause, setting: Setting, number: usize) -> Result<Plan> {
    let lowered = lower::lower(&clause, setting, number);
    let (span, results) = (lowered.span, select::result_slots(&lowered));
    let depth = |it: &Selected| liveness::type_depth(&it.steps, results.clone());

    let mut planned = optimised(lowered.clone());
    if lowered.may_deepen && depth(&planned.1) > MAX_DEEPENED_DEPTH {
        let shallow = optimised(logical::Plan { may_deepen: false, ..lowered });
        let is_too_deep = limits::TYPE_DEPTH.check(depth(&planned.1), span).is_err();
        if is_too_deep || depth(&shallow.1) > MAX_DEEPENED_DEPTH {
            planned = shallow;
        }
    }
    let (plan, Selected { mut steps, parts }) = planned;
    if std::env::var_os("EGISON_PRINT_PLANS").is_some() && !clause.is_traced {
        eprintln!("{plan}");
    }
    if !plan.is_straight {
        steps = select::bundle::pack(steps, &results, span);
    }
    limits::TYPE_DEPTH.check(liveness::type_depth(&steps, results), span)?;

    let slot = |value| variable_slot(value).expect("results and bodies read only variables");
    let variable =
        |id: &check::VariableId| plan.variables[*id].with(slot(plan.variables[*id].value));
    Ok(Plan {
        span,
        parts,
        steps,
        is_straight: plan.is_straight,
        has_loop: !plan.loops.is_empty(),
        results: clause.outputs.iter().map(variable).collect(),
        rest: clause.rest.map(|id| variable(&id).value),
        unused: clause.unused_names(),
        body: clause.body.as_ref().map(|it| Box::new(lower::expression(&plan, it).map(slot))),
        cfgs: clause.cfgs,
        distinct: clause.distinct,
    })
}

fn optimised(mut plan: logical::Plan) -> (logical::Plan, Selected) {
    passes::optimise(&mut plan);
    let selected = select::select(&plan);
    (plan, selected)
}
