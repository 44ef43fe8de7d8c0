//! An independent oracle. It shares no code with `egison`: patterns are generated as data,
//! interpreted by the papers' matching-state algorithm, and compared with their compiled selves.
//!
//! `ORACLE_PATTERNS` and `ORACLE_SEED` choose the patterns; `PROPTEST_CASES` the targets for each.
#![forbid(unsafe_code)]

pub mod generate;
pub mod interpret;
pub mod language;
pub mod render;
