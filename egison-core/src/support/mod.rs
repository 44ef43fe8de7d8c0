//! What the macros' output calls. None of it is promised to users.
#![allow(missing_docs)]

mod cursor;
mod derived;
mod gates;
mod loops;
mod ops;
mod probes;
mod stages;
mod structs;

pub use core::clone::Clone;
pub use core::iter::IntoIterator;
pub use core::option::Option::{None, Some};
pub use core::{format_args, unreachable};

pub use frunk_core::hlist::{HCons, HNil};
pub use frunk_core::{HList, hlist, hlist_pat};

pub use self::{
    cursor::*, derived::*, gates::*, loops::*, ops::*, probes::*, stages::*, structs::*,
};
pub use crate::nodes::{
    Branches, Choose, ClauseList, Cut, Either, Iterate, Leave, Not, Pass, Repeat, Retry, Seek,
};
pub use crate::search::Compiled;
pub use crate::shortcuts::{ByElement, ByInfix, ByKey, BySplit, Size};
pub use crate::{CollectionPat, Eql, Matcher, ValuePat, match_first};

/// The traits behind [`Probe`]. A glob import of this adds no name to the user's scope.
pub mod dispatch {
    pub use super::cursor::{Direct as _, Once as _, Scanned as _, Twice as _};
    pub use super::derived::{Comparable as _, Incomparable as _};
    pub use super::probes::{General as _, Special as _};
    pub use super::structs::{Borrowed as _, Moved as _};
}
