//! Which subsets of a bag may equal a value.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// A subset may equal the value only if it has a fitting number of members of each class.
pub struct Sieve {
    /// The elements that match some item of the value: each one's place in the bag, and its class.
    pub members: Vec<(usize, usize)>,
    /// By class.
    pub wanted: Vec<RangeInclusive<usize>>,
}
