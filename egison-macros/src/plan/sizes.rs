//! How many elements a collection pattern spells out.

use super::Term;
use crate::check::{Kind, Node};

#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    pub min: usize,
    pub max: Option<usize>,
}

impl Size {
    pub const ANY: Size = Size { min: 0, max: None };

    pub fn of(pattern: &Node) -> Size {
        let parts = || pattern.same_target().into_iter().map(Size::of);
        match &pattern.kind {
            Kind::Nil | Kind::Empty(_) => Size { min: 0, max: Some(0) },
            Kind::Cons(_, rest) => Size::of(rest).plus(Size { min: 1, max: Some(1) }),
            Kind::Join(left, right) => Size::of(left).plus(Size::of(right)),
            Kind::Or(..) => parts().reduce(Size::either).unwrap_or(Size::ANY),
            Kind::Not(_) => Size::ANY,
            _ => parts().fold(Size::ANY, Size::both),
        }
    }

    /// Whether it says more than the pattern's first step finds out anyway.
    pub fn is_worth_testing(self) -> bool {
        self.min >= 2 || self.max.is_some()
    }

    pub fn term(self) -> Term {
        Term::Size(self.min, self.max)
    }

    fn plus(self, other: Size) -> Size {
        Size { min: self.min + other.min, max: self.max.zip(other.max).map(|(a, b)| a + b) }
    }

    fn both(self, other: Size) -> Size {
        Size { min: self.min.max(other.min), max: self.max.into_iter().chain(other.max).min() }
    }

    fn either(self, other: Size) -> Size {
        Size { min: self.min.min(other.min), max: self.max.zip(other.max).map(|(a, b)| a.max(b)) }
    }
}
