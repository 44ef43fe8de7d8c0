//! What a driver tells the nodes. Each hook is behind a constant, so a plain search pays nothing.

use core::ops::Range;

pub trait Context {
    /// Whether `spend` counts.
    const METERED: bool = false;
    /// Whether `route` may give anything but `All`.
    const ROUTED: bool = false;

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

    /// Which candidates the choice point now reached may try. `width` estimates their number.
    #[inline]
    fn route(&mut self, width: impl FnOnce() -> usize) -> Route {
        let _ = width;
        Route::All
    }
}

pub enum Route {
    All,
    Only(Range<usize>),
    /// None: end the search here.
    Halt,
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
