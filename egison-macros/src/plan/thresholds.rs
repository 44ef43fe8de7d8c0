//! The planner's tuning constants, each with its reason.

/// A closed pattern of up to so many elements has too few orders for a feasibility check or a memo to pay.
pub const FEW_CLOSED_ELEMENTS: usize = 6;

/// The same for the feasibility check of an open pattern, whose bag may be large.
pub const FEW_OPEN_DEMANDS: usize = 2;

/// The same for a memo in an open pattern. It takes three elements to reach one subset in two ways and
/// then go on.
pub const FEW_OPEN_ELEMENTS: usize = 3;

/// Each memo costs compile time. Where the feasibility check sees all tests, only one element in so many
/// gets one.
pub const MEMO_STRIDE: usize = 3;

/// An index costs compile time, and a search seldom gets far into a long row of values.
pub const MAX_INDICES_IN_A_ROW: usize = 8;

/// Groups nest, and each multiplies the size of a push search's types.
pub const MAX_NESTED_GROUPS: usize = 2;

/// As many elements as the runtime unrolls. It also bounds the size of each copy.
pub const MAX_UNROLLED_SCANS: usize = 6;

/// A rest's type grows with each element taken. To make it a view after so many keeps the types of a
/// long pattern small, and few.
pub const MAX_TAKEN: usize = 6;

/// How many finished variables travel in one tuple, since rustc's work on an HList grows with the square
/// of its length.
pub const BUNDLE: usize = 4;

/// With fewer slots, bundles cost more than they save.
pub const MIN_BUNDLED_SLOTS: usize = 9;

/// A tree whose types are deeper than this does without the passes that deepen it, to stay within rustc's
/// recursion limit.
pub const MAX_DEEPENED_DEPTH: usize = 60;

/// Deeper nodes are pulled. Twice as many pushed ones would reach rustc's default `recursion_limit`.
pub const MAX_PUSHED_NODES: usize = 64;

/// How many clauses share a closure, since the borrow checker's time grows with the square of its length.
pub const MAX_CLAUSES_IN_A_CLOSURE: usize = 16;

/// rustc's work on a `match` grows with its arms times the size of the type that each pattern names. With
/// more variables than this, a result has a column for each closure, and an arm names only its own.
pub const MAX_VARIABLES_IN_A_COLUMN: usize = 256;
