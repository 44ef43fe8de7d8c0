//! What a driver tells the nodes. The hooks' defaults do nothing, so a plain search pays nothing.

use core::cell::Cell;
use core::fmt;

use crate::nodes::divide::Divisible;
use crate::nodes::sink::Sink;
use crate::signals::Signals;

pub trait Context: Sized {
    /// Whether `spend` counts.
    const METERED: bool = false;

    fn signals(&self) -> &Signals;

    #[inline]
    fn mode(&self) -> Mode<'_> {
        Mode::plain(self.signals())
    }

    /// Pays for one candidate or repetition. `false` means that the search must end.
    #[inline]
    fn spend(&self) -> bool {
        true
    }

    /// Pays in advance for at most so many candidates, if it can. They may then run as a plain loop.
    #[inline]
    fn prepay(&self, _: Option<usize>) -> bool {
        false
    }

    /// Whether `spend` has refused.
    #[inline]
    fn is_exhausted(&self) -> bool {
        false
    }

    /// Says whether the coming choice points may be shared with other threads, and gives what held
    /// before.
    #[inline]
    fn allow_sharing(&self, _: bool) -> bool {
        false
    }

    /// How many shared choice points it has entered. Of those it sees only some candidates.
    #[inline]
    fn shared_count(&self) -> usize {
        0
    }

    /// Whether it is following another thread's steps, which are known to succeed.
    #[inline]
    fn is_following(&self) -> bool {
        false
    }

    /// While this stays the same, a lack of results is certain: no other thread has had a part of the
    /// search, and no condition has run that may answer differently the next time.
    #[inline]
    fn doubts(&self) -> usize {
        self.shared_count().wrapping_add(self.signals().resamples())
    }

    /// Whether it is within a shared choice point that has a candidate for every thread.
    #[inline]
    fn is_widely_shared(&self) -> bool {
        false
    }

    /// Whether the next choice point is to be shared with other threads.
    #[inline]
    fn is_sharing(&self) -> bool {
        false
    }

    /// Runs a choice point as a shared one. rustc visits even dead branches, so this is a method to
    /// override and not a call behind that test.
    #[inline]
    fn share<In, Out>(
        &mut self,
        _: &impl Divisible<In, Out>,
        _: In,
        _: &mut impl Sink<Out, Self>,
    ) -> bool {
        false
    }
}

#[derive(Default)]
pub struct Unlimited(Signals);

impl Context for Unlimited {
    #[inline]
    fn signals(&self) -> &Signals {
        &self.0
    }
}

/// What a generated closure is told of the search that it runs in.
#[derive(Clone, Copy)]
pub struct Mode<'cx> {
    pub(crate) breadth_first: bool,
    pub(crate) budget: Option<&'cx Budget>,
    /// In a parallel search, whether the coming choice points may be shared.
    pub(crate) may_share: Option<&'cx Cell<bool>>,
    pub(crate) signals: &'cx Signals,
}

impl<'cx> Mode<'cx> {
    /// Depth-first, uncounted and on one thread.
    #[inline]
    pub(crate) fn plain(signals: &'cx Signals) -> Self {
        Mode { breadth_first: false, budget: None, may_share: None, signals }
    }

    #[inline]
    pub(crate) fn breadth_first(self) -> Self {
        Mode { breadth_first: true, ..self }
    }
}

pub struct Budget {
    signals: Signals,
    /// `None` once it has been overdrawn.
    left: Cell<Option<usize>>,
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Self {
        Budget { signals: Signals::default(), left: Cell::new(Some(limit)) }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget").field("left", &self.left).finish()
    }
}

impl Context for Budget {
    const METERED: bool = true;

    #[inline]
    fn signals(&self) -> &Signals {
        &self.signals
    }

    #[inline]
    fn mode(&self) -> Mode<'_> {
        Mode { budget: Some(self), ..Mode::plain(&self.signals) }
    }

    #[inline]
    fn spend(&self) -> bool {
        self.left.update(|left| left?.checked_sub(1));
        self.left.get().is_some()
    }

    #[inline]
    fn is_exhausted(&self) -> bool {
        self.left.get().is_none()
    }
}
