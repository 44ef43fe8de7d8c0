//! Low-water marks, for an index on a collection that loses rows for good.
//!
//! Without them, every probe for a frequent key would pass all of its deleted rows again.

use alloc::collections::BTreeMap;

use crate::tables::hash_index::HashIndex;
use crate::thresholds::index::MIN_MARKED_ROWS;
use crate::work;

/// For each hash, a row id before which all of its hits are deleted.
#[derive(Default)]
pub struct LowWaterMarks(BTreeMap<u64, usize>);

impl LowWaterMarks {
    /// Moves the mark of `hash` past its leading deleted hits, and returns the mark.
    pub fn raise(
        &mut self,
        table: &HashIndex,
        hash: u64,
        is_deleted: impl Fn(usize) -> bool,
    ) -> usize {
        let (mut hits, mut passed) = (table.hits(hash), 0);
        let mut mark = self.0.get(&hash).copied().unwrap_or(0);
        while let Some(row) = table.next(&mut hits, mark)
            && is_deleted(row)
        {
            (mark, passed) = (row + 1, passed + 1);
        }
        if passed >= work::threshold(MIN_MARKED_ROWS) {
            self.0.insert(hash, mark);
        }
        mark
    }
}
