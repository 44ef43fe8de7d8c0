//! Rules out a collection of the wrong size before any search of it.

use crate::plan::analysis::uses::is_cut_in;
use crate::plan::logical::{Filter, Plan, rewrite_blocks};

pub fn run(Plan { ops, supply, .. }: &mut Plan) {
    rewrite_blocks(ops, &mut |ops| {
        for at in (0..ops.len()).rev() {
            let Some(scan) = ops[at].scan() else { continue };
            // The scan itself finds out whether there is one element, and a piece fits if its
            // collection does.
            if (scan.size.min >= 2 || scan.size.is_bounded()) && !is_cut_in(&ops[..at], scan.input)
            {
                ops.insert(at, supply.op(ops[at].span, Filter::Size(scan.input, scan.size)));
            }
        }
    });
}
