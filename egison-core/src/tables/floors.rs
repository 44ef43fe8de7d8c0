//! How far the first hits of each hash are gone, where a collection loses elements for good.

use alloc::collections::BTreeMap;

use crate::tables::hash_index::HashIndex;
use crate::work;

/// Fewer hits that are gone are passed again sooner than they are noted.
const WORTH_A_FLOOR: usize = 8;

/// By level and hash: a place before which all hits are gone.
#[derive(Default)]
pub struct Floors(BTreeMap<(usize, u64), usize>);

impl Floors {
    /// Passes the first hits as far as they are gone. Later calls need not look at those again.
    pub fn raise(
        &mut self,
        table: &HashIndex,
        (level, hash): (usize, u64),
        is_gone: &dyn Fn(usize) -> bool,
    ) -> usize {
        let (mut hits, mut passed) = (table.hits(hash), 0);
        let mut floor = self.0.get(&(level, hash)).copied().unwrap_or(0);
        while let Some(place) = table.next(&mut hits, floor, None::<fn(usize)>)
            && is_gone(place)
        {
            (floor, passed) = (place + 1, passed + 1);
        }
        if passed >= work::threshold(WORTH_A_FLOOR) {
            self.0.insert((level, hash), floor);
        }
        floor
    }
}
