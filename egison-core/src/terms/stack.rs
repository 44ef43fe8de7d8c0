//! A segmented call stack, so that a rewrite can recurse to any depth.
//!
//! A term lends its children only to a callback, so a mutating walk has to recurse. Within
//! [`segmented`], a descent that crosses the stack *limit* continues in a new segment. Each segment
//! keeps a reserve below its limit for the rules, as large as what the caller had left.
//!
//! Cloning, comparing and dropping a term recurse with no such checks, so they run [`with_room`].

#[cfg(not(feature = "std"))]
pub use fixed::{descend, forget_switches, in_segment, is_low, segmented, switches, with_room};
#[cfg(feature = "std")]
pub use growing::{descend, forget_switches, in_segment, is_low, segmented, switches, with_room};

#[cfg(feature = "std")]
mod growing {
    use core::cell::Cell;

    use crate::thresholds::stack::{
        ASSUMED_REMAINING, LIMIT_DROP, MAX_FIRST_SPAN, MAX_LIMIT_DROP, MAX_RESERVE, MIN_RESERVE,
        MIN_SPAN,
    };

    #[derive(Clone, Copy)]
    struct Segments {
        reserve: usize,
        /// The lowest address to which the current segment's limit may drop.
        lowest_limit: usize,
        /// The usable bytes of all live segments, and the peak of that sum.
        size: usize,
        peak: usize,
    }

    std::thread_local! {
        /// The stack limit as an address; zero outside a rewrite.
        static LIMIT: Cell<usize> = const { Cell::new(0) };
        static SWITCHES: Cell<usize> = const { Cell::new(0) };
        static SEGMENTS: Cell<Segments> =
            const { Cell::new(Segments { reserve: 0, lowest_limit: 0, size: 0, peak: 0 }) };
    }

    #[inline(always)]
    fn position() -> usize {
        let local = core::mem::MaybeUninit::<u8>::uninit();
        (&raw const local).addr()
    }

    /// Restores the limit and the segments, even after a panic.
    struct Saved {
        limit: usize,
        segments: Segments,
        keeps_peak: bool,
    }

    impl Drop for Saved {
        fn drop(&mut self) {
            if self.keeps_peak {
                self.segments.peak = SEGMENTS.get().peak;
            }
            LIMIT.set(self.limit);
            SEGMENTS.set(self.segments);
        }
    }

    /// Lets descents use the next `span` bytes, and at most as many again as the limit drops.
    fn set_limit(span: usize, segments: Segments) {
        let limit = position().saturating_sub(span);
        let lowest_limit = limit.saturating_sub(span.min(MAX_LIMIT_DROP));
        LIMIT.set(limit);
        SEGMENTS.set(Segments { lowest_limit, ..segments });
    }

    pub fn segmented<T>(work: impl FnOnce() -> T) -> T {
        let _saved = Saved { limit: LIMIT.get(), segments: SEGMENTS.get(), keeps_peak: false };
        let left = stacker::remaining_stack().unwrap_or(ASSUMED_REMAINING);
        let reserve = left.clamp(MIN_RESERVE, MAX_RESERVE);
        set_limit(
            (left / 8).min(MAX_FIRST_SPAN),
            Segments { reserve, lowest_limit: 0, size: 0, peak: 0 },
        );
        work()
    }

    #[inline(always)]
    pub fn is_low() -> bool {
        position() < LIMIT.get()
    }

    /// A count that changes whenever a descent needs a new segment.
    #[inline(always)]
    pub fn switches() -> usize {
        SWITCHES.get()
    }

    /// Resets the count to `since`, once the deep term that caused the switches is gone.
    pub fn forget_switches(since: usize) {
        SWITCHES.set(since);
    }

    #[cold]
    #[inline(never)]
    pub fn in_segment(work: impl FnOnce()) {
        SWITCHES.set(SWITCHES.get().wrapping_add(1));
        let segments = SEGMENTS.get();
        LIMIT.set(LIMIT.get().saturating_sub(LIMIT_DROP).max(segments.lowest_limit));
        // Segments grow with the depth, so that there are few reserves.
        let span = (segments.size / 4).max(MIN_SPAN);
        let size = segments.size + span;
        switch(span, Segments { size, peak: segments.peak.max(size), ..segments }, work);
    }

    fn switch(span: usize, segments: Segments, work: impl FnOnce()) {
        let _saved = Saved { limit: LIMIT.get(), segments: SEGMENTS.get(), keeps_peak: true };
        stacker::grow(span + segments.reserve, || {
            set_limit(span, segments);
            work();
        });
    }

    #[inline(always)]
    pub fn descend(work: impl FnOnce()) {
        if is_low() { in_segment(work) } else { work() }
    }

    /// Runs `work` on a term that was walked after [`switches`] read `since`. If the walk left this
    /// segment, `work` gets twice the stack that the deepest descent from here has used.
    #[inline(always)]
    pub fn with_room(since: usize, work: impl FnOnce()) {
        if switches() == since { work() } else { with_more_room(work) }
    }

    #[cold]
    #[inline(never)]
    fn with_more_room(work: impl FnOnce()) {
        let segments = SEGMENTS.get();
        let room = 2 * segments.peak.saturating_sub(segments.size);
        if stacker::remaining_stack().is_some_and(|left| left >= room) {
            return work();
        }
        // The extra half serves nested calls from `work`, which would otherwise each map a segment.
        let span = room + room / 2;
        let size = segments.size + span;
        switch(span, Segments { size, ..segments }, work);
    }
}

/// Without `std` there is no way to get another stack.
#[cfg(not(feature = "std"))]
mod fixed {
    pub use self::{segmented as descend, segmented as in_segment};

    #[inline(always)]
    pub fn segmented<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    pub fn is_low() -> bool {
        false
    }

    #[inline(always)]
    pub fn switches() -> usize {
        0
    }

    pub fn forget_switches(_: usize) {}

    #[inline(always)]
    pub fn with_room(_: usize, work: impl FnOnce()) {
        work();
    }
}
