//! Turns the generated cases into tests.

pub mod check;
pub mod convert;
pub mod coverage;
pub mod functions;
pub mod modes;

/// Each case runs once, for its own test or for the summary, whichever asks first.
macro_rules! cases {
    ($program:ident, is_long: $is_long:literal; $($test:ident, $outcome:ident = $check:expr;)*) => {
        use std::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
        use std::sync::LazyLock;

        use egison::prelude::*;
        use egison_oracle::language::Value;
        use egison_oracle::select::Program;
        use harness::check::{Compiled, Outcome};
        use harness::convert::{Build, Card, HashMap, HashSet, Lazy, Record, RecordMatcher, ToValue, Tree, TreeMatcher, Wrapped, card};
        use harness::coverage::Coverage;
        use harness::functions::*;

        pattern_fn! { twin(first, rest) = ($x & ~first) : #x : ~rest; }

        $(
            static $outcome: LazyLock<Outcome> = LazyLock::new(|| $check);

            #[test]
            fn $test() {
                harness::check::assert_passed(&$outcome);
            }
        )*

        #[test]
        fn summary() {
            let coverage = Coverage::of(Program::$program, &[$(&$outcome),*]);
            println!("{coverage}");
            coverage.assert_patterns_match();
            // A long run has no directed cases.
            if !$is_long {
                coverage.assert_plans_meet_forms();
            }
        }
    };
}

macro_rules! searches {
    ($seed:literal, $ty:ty, { $($matcher:tt)* }, { $($clauses:tt)* }, $in_place:tt) => {
        harness::check::case($seed, &|value| <$ty>::build(value).value(), Compiled::Searches {
            search: &|value, mode| {
                harness::modes::search(&<$ty>::build(value), $($matcher)*, mc!($($clauses)*), mode)
            },
            in_place: in_place!($in_place, $ty, { $($matcher)* }, { $($clauses)* }),
        })
    };
}

macro_rules! in_place {
    (false, $($others:tt)*) => { None };
    (true, $ty:ty, { $($matcher:tt)* }, { $($clauses:tt)* }) => {
        Some(&|value| match_as!(&<$ty>::build(value), $($matcher)*, { $($clauses)*, _ => Vec::new() }))
    };
}

macro_rules! parts {
    ($seed:literal, $ty:ty, { $($matcher:tt)* }, { $($clauses:tt)* }, $($borrow:tt)?) => {
        harness::check::case($seed, &|value| <$ty>::build(value).value(), Compiled::Parts(&|value, most| {
            let target = <$ty>::build(value);
            harness::modes::parts(&mut find_all!($($borrow)? target, $($matcher)*, { $($clauses)* }), most)
        }))
    };
}
