//! Bounds on a number of elements.

#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    pub min: usize,
    pub max: Option<usize>,
}

impl Size {
    pub const ANY: Size = Size { min: 0, max: None };

    pub fn exactly(count: usize) -> Size {
        Size { min: count, max: Some(count) }
    }

    pub fn is_bounded(self) -> bool {
        self.max.is_some()
    }

    pub fn plus(self, other: Size) -> Size {
        Size { min: self.min + other.min, max: self.max.zip(other.max).map(|(a, b)| a + b) }
    }

    pub fn both(self, other: Size) -> Size {
        Size { min: self.min.max(other.min), max: self.max.into_iter().chain(other.max).min() }
    }

    pub fn either(self, other: Size) -> Size {
        Size { min: self.min.min(other.min), max: self.max.zip(other.max).map(|(a, b)| a.max(b)) }
    }
}
