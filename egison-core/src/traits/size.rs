/// Bounds on a number of elements.
///
/// ```
/// use egison::shortcuts::Size;
///
/// assert!(Size::at_least(2).contains(5));
/// assert!(!Size::at_least(2).overlaps(Size::exactly(1)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    /// The fewest elements.
    pub min: usize,
    /// The most elements, if there is a bound.
    pub max: Option<usize>,
}

impl Size {
    /// No bound on either side.
    pub const ANY: Size = Size::at_least(0);

    /// Just `count` elements.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// # use egison::shortcuts::Size;
    /// assert_eq!(Size::exactly(2), Size { min: 2, max: Some(2) });
    /// ```
    #[inline]
    #[must_use]
    pub const fn exactly(count: usize) -> Size {
        Size { min: count, max: Some(count) }
    }

    /// `min` elements or more.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// # use egison::shortcuts::Size;
    /// assert_eq!(Size::at_least(0), Size::ANY);
    /// ```
    #[inline]
    #[must_use]
    pub const fn at_least(min: usize) -> Size {
        Size { min, max: None }
    }

    /// Whether `count` is within the bounds.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// # use egison::shortcuts::Size;
    /// assert!(!Size::exactly(2).contains(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn contains(self, count: usize) -> bool {
        self.overlaps(Size::exactly(count))
    }

    /// Whether some number is within both bounds.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// # use egison::shortcuts::Size;
    /// assert!(Size::exactly(2).overlaps(Size::at_least(1)));
    /// ```
    #[inline]
    #[must_use]
    pub fn overlaps(self, other: Size) -> bool {
        self.min <= other.ceiling() && other.min <= self.ceiling()
    }

    /// Whether every count in these bounds is in `other` (`true`) or none is (`false`).
    #[inline]
    pub(crate) fn is_within(self, other: Size) -> Option<bool> {
        let is_inside = other.min <= self.min && self.ceiling() <= other.ceiling();
        (is_inside || !self.overlaps(other)).then_some(is_inside)
    }

    #[inline]
    pub(crate) fn ceiling(self) -> usize {
        self.max.unwrap_or(usize::MAX)
    }

    #[inline]
    pub(crate) fn exact(self) -> Option<usize> {
        self.max.filter(|max| *max == self.min)
    }

    #[inline]
    pub(crate) fn less(self, count: usize) -> Size {
        Size {
            min: self.min.saturating_sub(count),
            max: self.max.map(|max| max.saturating_sub(count)),
        }
    }
}

/// What the planner knows about the two sides of `p ++ q`.
///
/// ```
/// use egison::prelude::*;
/// use egison::shortcuts::{JoinBounds, Size};
///
/// let mut bounds = JoinBounds::NONE;
/// bounds.left = Size::exactly(2);
/// assert_eq!(Multiset(Eql).join_within(&[1, 2, 3, 4], bounds).count(), 6);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct JoinBounds {
    /// The sizes that `p` can match.
    pub left: Size,
    /// The sizes that `q` can match.
    pub right: Size,
    /// Whether the search is breadth-first. A split's position is then its cost, so passing over
    /// early splits changes the order of results; and every split of an endless target must come
    /// at some finite position.
    pub breadth_first: bool,
    /// The fewest splits to skip at once when a lazy list is already pulled beyond them.
    pub(crate) least_passed: usize,
}

impl JoinBounds {
    /// Rules nothing out.
    pub const NONE: JoinBounds = JoinBounds {
        left: Size::ANY,
        right: Size::ANY,
        breadth_first: false,
        least_passed: usize::MAX,
    };

    /// Bounds on the left part's length in a target of size `whole`, or `None` if no split fits.
    #[inline]
    pub(crate) fn left_sizes(self, whole: Size) -> Option<(usize, usize)> {
        let min = self.left.min.max(whole.min.saturating_sub(self.right.ceiling()));
        let max = self.left.ceiling().min(whole.ceiling().checked_sub(self.right.min)?);
        (min <= max).then_some((min, max))
    }
}
