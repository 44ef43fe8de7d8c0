//! The modules with the most clause lists, searched by pull and by push only. `every_mode.rs` lists
//! the same modules, and takes much longer to compile.

use std::fmt::Debug;

use egison::prelude::*;

use crate::modes::{gather, shown};

/// As the `check!` of `modes.rs`.
macro_rules! check {
    ($target:expr, $matcher:expr, { $($clauses:tt)* }, $expected:expr) => {
        assert_eq!(crate::agreed($target, $matcher, mc!($($clauses)*)), $expected)
    };
}

#[allow(dead_code, unused_macros)]
mod modes;

mod collections;
mod forms;
mod habits;
mod list_functions;
mod loops;
mod maps;
mod pattern_functions;
mod planner;
mod sequences;
mod user_matchers;
mod values;

#[track_caller]
fn agreed<T: Clone, M: Copy, C>(target: T, matcher: M, clauses: C) -> String
where
    C: Clauses<M, T, Item: Debug> + Clone,
{
    let all = || match_all(target.clone(), matcher, clauses.clone());
    let (pulled, mut folded) = (gather(&mut all()), Vec::new());
    all().for_each(|result| folded.push(shown(&result)));
    assert_eq!(folded, pulled, "fold");
    pulled.join(" ")
}
