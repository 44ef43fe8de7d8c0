//! The candidates of `:` under the unordered matchers.

use crate::reading::holes::Holes;
use crate::reading::source::Source;

/// `try_fold` cannot be overridden on stable Rust, so the source's loops are reached through
/// `find_map` and, where a pattern is closed, `any`.
pub struct Picks<S: Source, H, F> {
    source: S,
    holes: H,
    cursor: S::Cursor,
    pick: F,
}

impl<S: Source, H: Holes, R, F: Fn(&S, &H, usize, S::Element) -> R> Picks<S, H, F> {
    /// `pick` makes an item of an element and its id.
    #[inline]
    pub fn new(source: S, holes: H, pick: F) -> Self {
        Picks { cursor: source.cursor(&holes), source, holes, pick }
    }
}

impl<S: Source, H: Holes, R, F: Fn(&S, &H, usize, S::Element) -> R> Iterator for Picks<S, H, F> {
    type Item = R;

    #[inline]
    fn next(&mut self) -> Option<R> {
        let (id, element) = self.source.advance(&mut self.cursor, &self.holes)?;
        Some((self.pick)(&self.source, &self.holes, id, element))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::from(S::is_within_run(&self.cursor)), S::ahead(&self.cursor))
    }

    fn nth(&mut self, mut passed: usize) -> Option<R> {
        let (id, element) = self.source.scan(&mut self.cursor, &self.holes, |_, id, element| {
            let reached = passed == 0;
            passed = passed.wrapping_sub(1);
            reached.then_some((id, element))
        })?;
        Some((self.pick)(&self.source, &self.holes, id, element))
    }

    /// Inlined whole, so that the size which the pattern has tested is a constant in every loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any<P: FnMut(R) -> bool>(&mut self, mut holds: P) -> bool {
        let Picks { source, holes, cursor, pick } = self;
        source
            .scan_few(
                cursor,
                holes,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |source, id, element| holds(pick(source, holes, id, element)).then_some(()),
            )
            .is_some()
    }

    #[inline]
    fn find_map<T, P: FnMut(R) -> Option<T>>(&mut self, mut visit: P) -> Option<T> {
        let Picks { source, holes, cursor, pick } = self;
        source.scan(cursor, holes, |source, id, element| visit(pick(source, holes, id, element)))
    }
}
