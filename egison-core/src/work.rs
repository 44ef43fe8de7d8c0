//! For the tests of the guide's costs: counts steps through collections, and lowers the thresholds
//! of shortcuts. Without the feature `instrumented` it does nothing.

#[cfg(feature = "instrumented")]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
    static HIGHEST_THRESHOLD: core::cell::Cell<usize> = const { core::cell::Cell::new(usize::MAX) };
}

/// A search for bytes passes so many of them for the price of one step.
pub(crate) const BYTES_A_STEP: usize = 16;

#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "instrumented")]
    let _ = STEPS.try_with(|steps| steps.set(steps.get().wrapping_add(_steps)));
}

/// An amount below which a shortcut does not pay.
#[inline(always)]
pub(crate) fn threshold(usual: usize) -> usize {
    #[cfg(feature = "instrumented")]
    return HIGHEST_THRESHOLD.try_with(|highest| usual.min(highest.get())).unwrap_or(usual);
    #[cfg(not(feature = "instrumented"))]
    usual
}

/// This thread's steps since the last call.
#[cfg(feature = "instrumented")]
pub fn take() -> usize {
    STEPS.take()
}

/// Lowers every threshold on this thread to at most `highest`.
#[cfg(feature = "instrumented")]
pub fn cap_thresholds(highest: usize) {
    HIGHEST_THRESHOLD.set(highest);
}
