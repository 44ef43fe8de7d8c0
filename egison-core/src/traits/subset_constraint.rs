//! Which subsets of a bag may equal a value.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// A subset may equal the value only if it has a fitting number of members of each class.
pub struct SubsetConstraint {
    /// The elements that match some item of the value: each one's place in the bag, and its class.
    pub members: Vec<(usize, usize)>,
    /// By class.
    pub wanted: Vec<RangeInclusive<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// To list the subsets that may equal the value. Where those are few, no sieve is made.
    Subsets,
    /// To check that the bag has enough for the value and for the rest of the pattern.
    Check,
}
