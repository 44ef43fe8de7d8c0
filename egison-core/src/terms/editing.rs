//! The protocol by which a term offers its children for mutation.
//!
//! Mutating a child behind a shared pointer, or in a set, costs a clone or a rebuild. So its holder
//! first asks about each child read-only, and offers them for editing only if one will change.

pub trait Editor<T> {
    fn edit(&mut self, child: &mut T);

    /// Whether `edit` would leave the child unchanged. If so, it counts as visited.
    fn leaves(&mut self, child: &T) -> bool;

    /// Announces that the last `count` unchanged children will be offered again.
    fn rewind(&mut self, count: usize);
}

/// An editor that mutates every child.
pub struct Every<F>(pub F);

impl<T, F: FnMut(&mut T)> Editor<T> for Every<F> {
    #[inline]
    fn edit(&mut self, child: &mut T) {
        (self.0)(child);
    }

    #[inline]
    fn leaves(&mut self, _: &T) -> bool {
        false
    }

    #[inline]
    fn rewind(&mut self, _: usize) {}
}
