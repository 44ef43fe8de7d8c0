//! Test instrumentation: counts steps through collections, records which optimisations fire, and
//! lowers thresholds. Without the feature `instrumented` it does nothing.

#[cfg(feature = "instrumented")]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
    static HIGHEST_THRESHOLD: core::cell::Cell<usize> = const { core::cell::Cell::new(usize::MAX) };
    static ACTED: core::cell::Cell<u32> = const { core::cell::Cell::new(0) };
}

macro_rules! plans {
    ($($(#[$doc:meta])* $plan:ident,)*) => {
        /// An optimisation by which a search does less work than plain matching.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Plan { $($(#[$doc])* $plan,)* }

        impl Plan {
            pub const ALL: &[Plan] = &[$(Plan::$plan),*];
        }
    };
}

plans! {
    /// A choice point took its candidates from a hash index.
    Index,
    /// The collection's own look-up found a choice's candidates.
    LookUp,
    /// `memchr` or `memmem` searched bytes or text.
    ByteSearch,
    /// An ascending list was binary-searched.
    BinarySearch,
    /// A failure backjumped over a choice that could not fix it.
    Backjump,
    /// The failure memo pruned a state.
    FailureMemo,
    /// The failure memo pruned a gap that had failed from an earlier start.
    GapMemo,
    /// `!(_ ++ p : _)` searched only the extension of its left part.
    GapExtension,
    /// A repetition that consumed nothing was pruned.
    EmptyRepetition,
    /// The feasibility check rejected a bag.
    BagCheck,
    /// Only the subsets that may equal a value were listed.
    SubsetEnumeration,
    /// Two bags were compared by hash.
    HashedEquality,
    /// A loop deferred a binding on its stack.
    DeferredBinding,
    /// The first choice of a small closed pattern ran unrolled.
    Unrolling,
    /// A memoised value was reused for another candidate.
    KeptValue,
}

/// Records that the plan has fired if `has_acted`, and returns `has_acted`.
#[inline(always)]
pub(crate) fn acted_if(_plan: Plan, has_acted: bool) -> bool {
    #[cfg(feature = "instrumented")]
    let _ = ACTED.try_with(|acted| acted.set(acted.get() | u32::from(has_acted) << _plan as u32));
    has_acted
}

#[inline(always)]
pub(crate) fn acted(plan: Plan) {
    acted_if(plan, true);
}

/// The plans that have acted on this thread since the last call.
#[cfg(feature = "instrumented")]
pub fn take_plans() -> impl Iterator<Item = Plan> {
    let acted = ACTED.take();
    Plan::ALL.iter().copied().filter(move |plan| acted >> *plan as u32 & 1 == 1)
}

#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "instrumented")]
    let _ = STEPS.try_with(|steps| steps.set(steps.get().wrapping_add(_steps)));
}

/// A constant from `thresholds.rs`, or the tests' cap on this thread if that is lower.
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
