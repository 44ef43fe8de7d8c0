//! Unrolls a clause that only takes the few elements of closed patterns, one by one. The optimiser then
//! makes each comparison once, and not once for each order of the elements.

use crate::plan::analysis::provenance::Provenance;
use crate::plan::logical::{Op, Plan};
use crate::plan::thresholds::MAX_UNROLLED_SCANS;

pub fn run(plan: &mut Plan) {
    let provenance = Provenance::of(plan);
    let picks_from_few = |op: &Op| {
        op.scan().is_some_and(|scan| {
            scan.element_and_rest().is_some()
                && scan.size.is_bounded()
                && !provenance.is_single(scan)
        })
    };
    let is_plain = |op: &Op| !op.is_abandonable && (op.is_simple() || picks_from_few(op));
    let scans = plan.ops.iter().filter_map(Op::scan).count();
    if plan.ops.iter().all(is_plain)
        && (2..=MAX_UNROLLED_SCANS).contains(&scans)
        && let Some(first) = plan.ops.iter_mut().find_map(Op::scan_mut)
    {
        first.is_unrolled = true;
    }
}
