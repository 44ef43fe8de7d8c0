//! Counts steps through collections, for the tests of the guide's costs. Without the feature
//! `instrumented` it does nothing.

#[cfg(feature = "instrumented")]
std::thread_local!(static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "instrumented")]
    let _ = STEPS.try_with(|steps| steps.set(steps.get().wrapping_add(_steps)));
}

/// This thread's steps since the last call.
#[cfg(feature = "instrumented")]
pub fn take() -> usize {
    STEPS.take()
}
