//! The types that pattern variables are bound to, other than references and slices.

pub mod bag;
pub mod equality;
pub mod indexed;
pub mod print;
pub mod run;
