//! What a driver tells the nodes. The hooks' defaults do nothing, so a plain search pays nothing.

use core::cell::Cell;
use core::ops::{ControlFlow, Range};

use crate::nodes::sink::Sink;

pub trait Context: Sized {
    /// Whether `spend` counts.
    const METERED: bool = false;

    /// The context of a search that must see every candidate, as under `!`.
    type Unrouted: Context;

    fn unrouted(&mut self) -> &mut Self::Unrouted;

    #[inline]
    fn budget(&self) -> Option<&Budget> {
        None
    }

    #[inline]
    fn depth_first(&self) -> Mode<'_> {
        Mode { breadth_first: false, budget: self.budget() }
    }

    #[inline]
    fn breadth_first(&self) -> Mode<'_> {
        Mode { breadth_first: true, budget: self.budget() }
    }

    /// Pays for one candidate or repetition. `false` means that the search must end.
    #[inline]
    fn spend(&self) -> bool {
        self.budget().is_none_or(Budget::spend)
    }

    /// Whether `spend` has refused.
    #[inline]
    fn is_exhausted(&self) -> bool {
        self.budget().is_some_and(|budget| budget.left.get().is_none())
    }

    /// Whether the next choice point is restricted.
    #[inline]
    fn is_routing(&self) -> bool {
        false
    }

    /// Runs a choice point as the route says, or gives the input back if there is no route.
    /// rustc visits even dead branches, so this is a method to override and not a flag to test.
    #[inline]
    fn follow<In, Out>(
        &mut self,
        _: &impl Fork<In, Out>,
        input: In,
        _: &mut impl Sink<Out, Self>,
    ) -> ControlFlow<bool, In> {
        ControlFlow::Continue(input)
    }
}

/// A node whose candidates a parallel search can divide.
pub trait Fork<In, Out> {
    fn width(&self, input: In) -> usize;

    /// As `each`, for only the candidates in `window`.
    fn each_within<C: Context>(
        &self,
        input: In,
        window: Range<usize>,
        cx: &mut C,
        then: &mut impl Sink<Out, C>,
    ) -> bool;
}

pub struct Unlimited;

impl Context for Unlimited {
    type Unrouted = Self;

    #[inline]
    fn unrouted(&mut self) -> &mut Self {
        self
    }
}

/// What a generated closure is told of the search that it runs in.
#[derive(Clone, Copy)]
pub struct Mode<'cx> {
    pub(crate) breadth_first: bool,
    pub(crate) budget: Option<&'cx Budget>,
}

#[derive(Debug)]
pub struct Budget {
    /// `None` once it has been overdrawn.
    left: Cell<Option<usize>>,
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Self {
        Budget { left: Cell::new(Some(limit)) }
    }

    #[inline]
    pub(crate) fn spend(&self) -> bool {
        self.left.update(|left| left?.checked_sub(1));
        self.left.get().is_some()
    }
}

impl Context for Budget {
    const METERED: bool = true;
    type Unrouted = Self;

    #[inline]
    fn unrouted(&mut self) -> &mut Self {
        self
    }

    #[inline]
    fn budget(&self) -> Option<&Budget> {
        Some(self)
    }
}
