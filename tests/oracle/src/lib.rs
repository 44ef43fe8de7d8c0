//! An independent oracle. It shares no code with `egison`: patterns are generated as data,
//! interpreted by the papers' matching-state algorithm, and compared with their compiled selves.
//!
//! `ORACLE_PATTERNS` asks for so many patterns from `ORACLE_SEED` on, in place of the usual few;
//! `PROPTEST_CASES` is the number of random targets for each. To see how often each plan met each
//! pattern form, and how many patterns never matched:
//!
//! ```sh
//! cargo test -p egison-oracle --test '*' summary -- --nocapture
//! ```
#![forbid(unsafe_code)]

mod directed;
pub mod forms;
pub mod generate;
pub mod interpret;
pub mod language;
pub mod render;
pub mod select;
mod shapes;
pub mod targets;
