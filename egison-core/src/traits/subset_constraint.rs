//! A constraint on the subsets of a bag that may equal a value.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// A subset can equal the value only if its count of each class of elements is within bounds.
pub struct SubsetConstraint {
    /// `(position in the bag, class)` of each element that matches some item of the value.
    pub members: Vec<(usize, usize)>,
    /// The allowed count of each class.
    pub wanted: Vec<RangeInclusive<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Enumerating the subsets. No constraint is built where those are few anyway.
    Subsets,
    /// The feasibility check: the bag must have enough for the value and the rest of the pattern.
    Check,
}
