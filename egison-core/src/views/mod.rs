//! What a pattern variable is bound to, where that is no reference or slice.

pub mod bag;
pub mod equality;
pub mod indexed;
pub mod print;
pub mod run;
