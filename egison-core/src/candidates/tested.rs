//! Candidates of which the first has been tested already.
//!
//! `#(f()) ++ q` needs the value for its size, before there is a candidate, and `_ ++ #(f()) : q`
//! needs it to find the split. That evaluation also tests the first candidate, for which the pattern
//! then does not evaluate it again.

/// Gives each candidate with its verdict, if it has one.
pub struct Tested<I: Iterator> {
    first: Option<(I::Item, Option<bool>)>,
    /// `None` if there was no first.
    others: Option<I>,
}

#[inline]
pub fn tested<I: Iterator>(mut candidates: I, fits: impl FnOnce(&I::Item) -> bool) -> Tested<I> {
    let Some(first) = candidates.next() else { return Tested { first: None, others: None } };
    let verdict = fits(&first);
    Tested { first: Some((first, Some(verdict))), others: Some(candidates) }
}

impl<I: Iterator> Iterator for Tested<I> {
    type Item = (I::Item, Option<bool>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.first.take() {
            None => Some((self.others.as_mut()?.next()?, None)),
            first => first,
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (held, others) = (usize::from(self.first.is_some()), self.others.as_ref());
        (held, others.map_or(Some(0), |others| others.size_hint().1?.checked_add(held)))
    }
}
