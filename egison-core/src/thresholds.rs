//! The runtime's tuning constants, each with its reason.
//!
//! A use that goes through [`work::threshold`](crate::work::threshold) can be lowered by the tests,
//! so that small targets exercise the optimisation too.

// The failure memo.

/// Estimated repeated work, in steps, before failures are recorded. Recording costs more than most
/// states do, so a small search should allocate no table.
pub const MEMO_MIN_HEAT: usize = 1024;

/// Recording a state costs about as much as retrying it this many times.
pub const MEMO_INSERT_COST: usize = 8;

/// The table is cleared at this size, to bound its memory.
pub const MEMO_MAX_ENTRIES: usize = 1 << 20;

/// The assumed cost of retrying a gap, since text and lazy lists may not know their length.
pub const MEMO_MIN_GAP_COST: usize = 16;

/// The hash index of a choice point.
pub mod index {
    /// A search that has scanned fewer candidates at one choice point allocates nothing for it.
    pub const MIN_SCANNED: usize = 1 << 16;

    /// Fewer rows are scanned as fast as they are probed.
    pub const MIN_ROWS: usize = 24;

    /// Building a table costs about this many scans of its collection.
    pub const SCANS_PER_BUILD: usize = 8;

    /// A byte search is charged as one scanned candidate for this many bytes, one vector's worth.
    pub const BYTES_PER_CANDIDATE: usize = 16;

    /// How many candidates a probe tries before a table is built for a partial key. The first
    /// mostly supplies the computed values, and then only the table for the full key is needed.
    pub const MAX_UNINDEXED_TRIES: usize = 4;

    /// A hit costs about as much as scanning this many rows, so a less selective key does not pay.
    pub const HIT_COST: usize = 4;

    /// After probing has lost time, the choice point scans for this multiple of the loss. The next
    /// attempt is then cheap in comparison.
    pub const BACKOFF_FACTOR: usize = 32;

    /// The most hits that one call into the index lists. More would spread the call's cost further,
    /// but be wasted on a probe that stops at its first.
    pub const BATCH: usize = 32;

    /// An average bucket fits one window of entries, and its overhead is two bytes a row.
    pub const ROWS_PER_BUCKET: usize = 6;

    /// With a directory of more bytes a row, a build hashes each key twice and stores no hashes.
    /// That keeps the peak within the documented 24 bytes an element.
    pub const MAX_DIRECTORY_BYTES: usize = 8;

    /// Fewer deleted hits are passed again faster than a low-water mark is recorded.
    pub const MIN_MARKED_ROWS: usize = 8;

    /// A table with fewer rows is probably in the cache, where prefetching only adds work.
    pub const MIN_UNCACHED_ROWS: usize = 1 << 16;

    /// The outer rows whose probes are prefetched together: more than a core has misses in flight.
    pub const PREFETCHED_PROBES: usize = 32;

    /// How many of that many outer rows must have probed for the next ones to be prefetched. The
    /// hits of a frequent key may lie close together, but most rows between them never probe.
    pub const MIN_PROBES_TO_PREFETCH: usize = 12;

    /// The most entries that are prefetched for one probe, and the most rows for all. More would be
    /// evicted before their use.
    pub const MAX_PREFETCHED_ENTRIES: usize = 32;
    pub const MAX_PREFETCHED_ROWS: usize = 512;
}

// Bags.

/// With at most this many orders of the elements to try, backtracking is short even at worst, so the
/// feasibility check is skipped.
pub const MAX_UNCHECKED_ORDERS: usize = 1 << 16;

/// The largest bag that is checked on every visit. Rereading a larger one could cost more than
/// searching it with an index.
pub const MAX_RECHECKED_BAG: usize = 256;

/// In a smaller bag, trying every subset is as fast as building a subset constraint. It is never
/// lowered: it changes how subsets are numbered, on which threads must agree.
pub const MIN_CONSTRAINED_BAG: usize = 4;

/// If a subset constraint would take more pairwise comparisons than this, the bag's prefix is
/// tested first. A prefix that equals the value makes the constraint unnecessary.
pub const MAX_EAGER_COMPARISONS: usize = 1 << 20;

/// With fewer elements, comparing two collections pairwise is as fast as hashing them.
pub const MIN_HASHED_ELEMENTS: usize = 16;

// Scans.

/// Up to this length, the runs between a slice's holes are too short to pay for finding them.
pub const SHORT_SLICE: usize = 16;

/// The shortest run of holes that gets a skip pointer. It exceeds the holes of a typical loop-free
/// pattern, which therefore allocates nothing.
pub const MIN_SKIPPED_RUN: usize = 8;

/// A needle up to this length is first sought with `memchr`, since setting up `memmem` costs more
/// than searching a short line.
pub const SHORT_NEEDLE: usize = 16;

/// How many bytes that `memchr` search covers. Beyond them, `memmem` repays its setup.
pub const MEMCHR_PREFIX: usize = 256;

/// Under a budget, the fewest splits of a lazy list that are skipped at once. Fewer are charged one
/// by one, so that a small search costs the same however far the list has been pulled.
pub const MIN_SKIPPED_UNDER_BUDGET: usize = 64;

// Loops and clauses.

/// A greedy loop yields after this many repetitions, to keep a breadth-first search fair.
pub const MAX_GREEDY_TURN: usize = 1024;

/// Later repetitions bind `$x[i]` at once, so that a long loop does not store its values twice.
pub const MAX_DEFERRED_BINDINGS: usize = 256;

/// `fold` pulls a longer clause list. Push search names every clause's result type in every clause's
/// code, and its compile time would outweigh the gain.
pub const MAX_PUSHED_CLAUSES: usize = 12;

/// Parallel search.
#[cfg(feature = "rayon")]
pub mod parallel {
    /// Subtrees differ in size, so a thread needs many windows for the load to balance.
    pub const WINDOWS_PER_THREAD: usize = 32;

    /// Candidates between two polls for cancellation, each of which takes a lock. The tests use a
    /// small interval, so that their targets lie on both sides of it.
    pub const POLL_INTERVAL: usize = if cfg!(feature = "instrumented") { 4 } else { 4096 };

    /// A choice with at most this many candidates runs without polling, as a faster plain loop.
    pub const MAX_UNPOLLED_LOOP: usize = 16 * POLL_INTERVAL;

    /// The deepest choice point that may fork. Each takes call frames, and a loop nests any number.
    pub const MAX_FORK_DEPTH: usize = 64;
}

/// The segmented stack of `rewrite`. Sizes are in bytes.
#[cfg(feature = "std")]
pub mod stack {
    /// Assumed to be left where the platform cannot tell. It is low, since too much would overflow.
    pub const ASSUMED_REMAINING: usize = 256 << 10;

    /// The most of the caller's own stack that a descent uses. The rest is left to the user's rules.
    pub const MAX_FIRST_SPAN: usize = 1 << 20;

    /// The smallest span of a new segment, so that mapping one is rare.
    pub const MIN_SPAN: usize = 4 << 20;

    /// Bounds on a segment's reserve for the rules, which otherwise equals what the caller had left.
    /// That may be tiny, or all but unlimited.
    pub const MIN_RESERVE: usize = 1 << 20;
    pub const MAX_RESERVE: usize = 64 << 20;

    /// How far a segment's limit drops each time a descent hits it, and in total. Without this
    /// hysteresis, each child of a wide term just above the limit would map its own segment.
    pub const LIMIT_DROP: usize = 1 << 10;
    pub const MAX_LIMIT_DROP: usize = 64 << 10;
}

/// The capacity of a compile-time set of derived types. rustc copies the whole array at each union.
pub const MAX_REACHABLE_TYPES: usize = 256;

// Explanations of failed assertions, and other output.

/// The budget of each pass of an explanation, so that a failed assertion reports promptly.
pub const MAX_EXPLANATION_STEPS: usize = 200_000;

/// Pairing a larger bag with its pattern would use up that budget.
pub const MAX_EXPLAINED_BAG: usize = 1000;

/// The most attempts listed for one sub-pattern, so that it cannot crowd out the others.
pub const MAX_TRIES_PER_PART: usize = 3;

/// The most attempts in all, and the most leftovers of each kind, so that a report fits a screen.
pub const MAX_LISTED_LINES: usize = 8;

/// The most variables shown for one attempt. Those bound last are kept, as the likeliest to matter.
pub const MAX_SHOWN_VARIABLES: usize = 12;

/// A value's `Debug` text is cut after this many bytes, about one line.
pub const MAX_SHOWN_BYTES: usize = 120;

/// Elements printed of a view that may be endless. The docs of `Bag` and `Run` state this number.
pub const ENDLESS_PREVIEW: usize = 100;
