//! How many elements a pattern spells out.

use crate::check::{Kind, Node};
use crate::plan::logical::Size;

pub fn size_of(pattern: &Node) -> Size {
    let parts = || pattern.same_target().into_iter().map(size_of);
    match &pattern.kind {
        Kind::Nil | Kind::Empty(_) => Size::exactly(0),
        Kind::Cons(_, rest) => size_of(rest).plus(Size::exactly(1)),
        Kind::Concat(left, right) => size_of(left).plus(size_of(right)),
        Kind::Or(..) => parts().reduce(Size::either).unwrap_or(Size::ANY),
        Kind::Not(_) => Size::ANY,
        _ => parts().fold(Size::ANY, Size::both),
    }
}
