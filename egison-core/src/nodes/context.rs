//! What a driver tells the nodes. The hooks' defaults do nothing, so a plain search pays nothing.

use core::ops::{ControlFlow, Range};

use super::Sink;

pub trait Context: Sized {
    /// Whether `spend` counts.
    const METERED: bool = false;

    /// The context of a search that must see every candidate, as under `!`.
    type Unrouted: Context;

    fn unrouted(&mut self) -> &mut Self::Unrouted;

    /// Pays for one candidate or repetition. `false` means that the search must end.
    #[inline]
    fn spend(&mut self) -> bool {
        true
    }

    /// Whether `spend` has refused.
    #[inline]
    fn is_exhausted(&self) -> bool {
        false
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
#[cfg_attr(not(feature = "rayon"), expect(dead_code))]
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

#[derive(Debug)]
pub struct Budget {
    /// `None` once it has been overdrawn.
    left: Option<usize>,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Budget { left: Some(limit) }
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
    fn spend(&mut self) -> bool {
        self.left = self.left.and_then(|left| left.checked_sub(1));
        self.left.is_some()
    }

    #[inline]
    fn is_exhausted(&self) -> bool {
        self.left.is_none()
    }
}
