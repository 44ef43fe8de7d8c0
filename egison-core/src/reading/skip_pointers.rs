//! Passing runs of holes where there is no random access.
//!
//! A loop that takes the first element each time would step over all its earlier holes again. So a
//! scan that passes a long run notes where the run ended, and the rests that it makes inherit the
//! note. Rests only ever gain holes, so a note stays true.

use crate::persistent::bits::WORD;
use crate::persistent::int_map::IntMap;
use crate::reading::holes::Holes;
use crate::thresholds::MIN_SKIPPED_RUN;

/// Whether to note a jump of `steps` to the element `id`. Below [`WORD`] holes allocate nothing,
/// and so jumps must not.
pub fn is_worth_a_skip(steps: usize, id: usize) -> bool {
    steps >= MIN_SKIPPED_RUN && id >= WORD
}

/// For a hole's id, a later cursor with nothing but holes before it.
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

    /// The next id and element of `step` that is no hole.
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
