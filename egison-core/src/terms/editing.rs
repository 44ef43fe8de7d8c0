//! How a term offers its children for change.
//!
//! A child behind a shared pointer, or in a set, costs a clone or a rebuild to reach. So its holder
//! first asks about each child in turn, and offers them all for editing only if one will change.

pub trait Editor<T> {
    fn edit(&mut self, child: &mut T);

    /// Whether `edit` would change nothing. If so, the child is done with.
    fn leaves(&mut self, child: &T) -> bool;

    /// Says that the last `count` children that it has left will be offered once more.
    fn rewind(&mut self, count: usize);
}

/// The editor that wants every child.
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
