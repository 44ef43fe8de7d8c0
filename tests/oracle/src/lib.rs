//! An independent oracle. It shares no code with `egison`: patterns are generated as data,
//! interpreted by the papers' matching-state algorithm, and compared with their compiled selves.
//!
//! `ORACLE_PATTERNS` asks for so many patterns from `ORACLE_SEED` on, in place of the usual few;
//! `PROPTEST_CASES` is the number of targets for each.
#![forbid(unsafe_code)]

mod directed;
pub mod generate;
pub mod interpret;
pub mod language;
pub mod render;
pub mod select;
mod shapes;
