//! Deferred binding: values of `$x[i]` that are not yet stored in `x`, since storing allocates.
//!
//! A single value can wait until the tests after it pass. In a depth-first search, a loop's values
//! can also wait on a stack that all branches share, since backtracking only truncates it. They are
//! flushed to `x` a block at a time, so no repetition costs more than one write, and `x` is
//! complete when the loop ends.

use alloc::vec::Vec;
use core::ops::Index;
use core::{mem, slice};

use crate::nodes::context::Mode;
use crate::persistent::int_map::WIDTH;
use crate::steps::loops::{AtLimit, Counter, count, finished};
use crate::thresholds::MAX_DEFERRED_BINDINGS;
use crate::views::indexed::Indexed;
use crate::work::{self, Plan};

/// An indexed variable overlaid with its deferred values, for an expression that only indexes it.
pub struct DeferredView<'v, T> {
    variable: &'v Indexed<T>,
    /// The index of the first of `values`.
    first: usize,
    values: &'v [T],
}

impl<T> Index<usize> for DeferredView<'_, T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        match self.values.get(index.wrapping_sub(self.first)) {
            Some(value) => value,
            None => &self.variable[index],
        }
    }
}

#[inline]
pub fn deferred<'v, T>(
    variable: &'v Indexed<T>,
    index: usize,
    value: &'v T,
) -> DeferredView<'v, T> {
    DeferredView { variable, first: index, values: slice::from_ref(value) }
}

/// A loop's stack of deferred values, as seen from the current repetition.
pub struct BindingStack<'s, T> {
    stack: &'s mut Vec<T>,
    /// The loop's first index.
    first: usize,
    /// The number of earlier repetitions.
    earlier: usize,
    /// How many repetitions use the stack.
    limit: usize,
}

#[inline]
pub fn binding_stack<'s, T>(
    stack: &'s mut Vec<T>,
    counter: &Counter<AtLimit>,
    first: usize,
    index: usize,
    mode: Mode<'_>,
) -> BindingStack<'s, T> {
    // The stack would clone values, so it is not used for those that own something.
    let most = if mode.breadth_first || mem::needs_drop::<T>() { 0 } else { MAX_DEFERRED_BINDINGS };
    let limit = count(&finished(counter)).min(most);
    BindingStack { stack, first, earlier: index - first, limit }
}

impl<'s, T: Clone> BindingStack<'s, T> {
    /// The variable before this repetition's binding.
    #[inline]
    pub fn before(self, variable: &'s Indexed<T>) -> DeferredView<'s, T> {
        // Past `limit` the stack is too short for this range, and all values are in the variable.
        let values = self.stack.get(..self.earlier).unwrap_or_default();
        DeferredView { variable, first: self.first, values }
    }

    /// As [`deferred`].
    #[inline]
    pub fn after(self, variable: &'s Indexed<T>, value: &'s T) -> DeferredView<'s, T> {
        if self.earlier >= self.limit {
            return deferred(variable, self.first + self.earlier, value);
        }
        DeferredView { variable, first: self.first, values: self.push(value.clone()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind(self, variable: &Indexed<T>, value: T) -> Indexed<T> {
        let (index, earlier, limit) = (self.first + self.earlier, self.earlier, self.limit);
        if earlier >= limit {
            return variable.with(index, [value]);
        }
        let (values, block) = (self.push(value), work::threshold(WIDTH).next_power_of_two());
        if earlier + 1 < limit && index % block != block - 1 {
            return variable.clone();
        }
        let waiting = earlier.min(index % block);
        variable.with(index - waiting, values[earlier - waiting..].iter().cloned())
    }

    #[inline]
    fn push(self, value: T) -> &'s [T] {
        work::acted(Plan::DeferredBinding);
        self.stack.truncate(self.earlier);
        self.stack.push(value);
        self.stack
    }
}
