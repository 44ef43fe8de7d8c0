//! The candidates of `:` under the unordered matchers.

use crate::reading::holes::Holes;
use crate::reading::source::Source;

/// Iterates over a bag. Stable Rust cannot override `try_fold`, so the source's internal loops are
/// reached through `find_map` and, for a closed pattern, `any` and `all`.
pub struct Picks<S: Source, H, F> {
    source: S,
    holes: H,
    cursor: S::Cursor,
    pick: F,
}

impl<S: Source, H: Holes, R, F: Fn(&S, &H, usize, S::Element) -> R> Picks<S, H, F> {
    /// `pick` maps an element and its id to a candidate.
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

    /// Always inlined, so that the size which the pattern has tested is a constant in every loop.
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

    /// As `any`, unrolled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<P: FnMut(R) -> bool>(&mut self, mut holds: P) -> bool {
        let Picks { source, holes, cursor, pick } = self;
        source
            .scan_unrolled(
                cursor,
                holes,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |source, id, element| (!holds(pick(source, holes, id, element))).then_some(()),
            )
            .is_none()
    }

    #[inline]
    fn find_map<T, P: FnMut(R) -> Option<T>>(&mut self, mut visit: P) -> Option<T> {
        let Picks { source, holes, cursor, pick } = self;
        source.scan(cursor, holes, |source, id, element| visit(pick(source, holes, id, element)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reading::holes::Hole;
    use alloc::vec::Vec;

    /// All the picks, from a scan that breaks at `stop` and is then resumed.
    fn unrolled(items: &[usize], holes: impl Holes, stop: usize) -> Vec<usize> {
        let (mut picks, mut seen) = (Picks::new(items, holes, |_, _, _, it| *it), Vec::new());
        while !picks.all(|it| {
            seen.push(it);
            it != stop
        }) {}
        seen
    }

    #[test]
    fn an_unrolled_scan_of_any_length_goes_on_where_it_stopped() {
        for (length, stop) in (0..10).flat_map(|length| (0..=length).map(move |it| (length, it))) {
            let mut items = Vec::from_iter(0..length);
            assert_eq!(unrolled(&items, (), stop), items);
            let rest = unrolled(&items, Hole(1, ()), stop);
            items.retain(|it| *it != 1);
            assert_eq!(rest, items);
        }
    }
}
