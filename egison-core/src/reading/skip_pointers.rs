//! Skip pointers over runs of holes, for sources without random access.
//!
//! A loop that always takes the first element would rescan all its earlier holes, in quadratic
//! time. So a scan that crosses a long run records where it ends, and the rests that it makes
//! inherit the pointer. A rest only gains holes, so a pointer stays valid.

use crate::persistent::bits::WORD;
use crate::persistent::int_map::IntMap;
use crate::reading::holes::Holes;
use crate::thresholds::MIN_SKIPPED_RUN;

/// Whether to record a skip of `steps` to the element `id`. Holes below [`WORD`] allocate nothing,
/// so skips there must not either.
pub fn is_worth_a_skip(steps: usize, id: usize) -> bool {
    steps >= MIN_SKIPPED_RUN && id >= WORD
}

/// Maps a hole's id to a later cursor, with only holes in between.
#[derive(Clone)]
pub struct SkipPointers<Cursor>(IntMap<Cursor>);

impl<Cursor: Clone> SkipPointers<Cursor> {
    #[inline]
    pub const fn new() -> Self {
        SkipPointers(IntMap::new())
    }

    pub fn add(&mut self, hole: usize, landing: Cursor) {
        self.0 = self.0.with(hole, [landing]);
    }

    /// Calls `step` until it yields an element that is not a hole, following and adding skips.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_free<E>(
        &mut self,
        cursor: &mut Cursor,
        holes: &impl Holes,
        step: impl Fn(&mut Cursor) -> Option<(usize, E)>,
    ) -> Option<(usize, E)> {
        let (first, element) = step(cursor)?;
        if !holes.contains(first) {
            return Some((first, element));
        }
        let (mut hole, mut steps) = (first, 1);
        loop {
            let landing = self.0.get(hole).unwrap_or(cursor).clone();
            cursor.clone_from(&landing);
            let (id, element) = step(cursor)?;
            if !holes.contains(id) {
                if is_worth_a_skip(steps, id) {
                    self.add(first, landing);
                }
                return Some((id, element));
            }
            (hole, steps) = (id, steps + 1);
        }
    }
}
