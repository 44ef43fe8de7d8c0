//! Every source but a slice: a collection that is traversed from its first element.

use alloc::vec::Vec;

use crate::reading::deque::DequeRange;
use crate::reading::hashed::Hashed;
use crate::reading::holes::Holes;
use crate::reading::materialised::Materialised;
use crate::reading::remaining::BagRange;
use crate::reading::sequence::Sequence;
use crate::reading::set_range::SetRange;
use crate::reading::skip_pointers::SkipPointers;
use crate::reading::source::{Finite, Source, Unseen};
use crate::traits::rows::Identity;
use crate::traits::size::Size;

/// A cloneable cursor into a collection.
pub trait Walk: Clone {
    type Element: Clone;

    /// As [`Source::DENSE`].
    const DENSE: bool;

    /// Whether `leap` skips all the holes before the next element.
    const LEAPS: bool = false;

    /// The next element with its id.
    fn step(&mut self) -> Option<(usize, Self::Element)>;

    /// Skips holes in O(1), if the collection allows. `None` means that only holes are left.
    #[inline]
    fn leap(&mut self, _: &impl Holes) -> Option<()> {
        Some(())
    }

    /// Bounds on the number of elements ahead.
    fn size(&self) -> Size;

    /// As [`Source::known_size`].
    #[inline]
    fn known_size(&self) -> Size {
        self.size()
    }

    /// As [`Source::identity`], asked before the first step.
    fn identity(&self) -> Option<Identity>;

    /// The id of the element with this row id.
    fn id(element: &Self::Element, row: usize) -> usize;
}

#[derive(Clone)]
pub struct Walked<W> {
    pub start: W,
    skips: SkipPointers<W>,
}

#[derive(Clone)]
pub struct WalkCursor<W> {
    walk: W,
    /// An upper bound on the elements left. It saves walking the holes after the last one.
    at_most: Option<usize>,
}

impl<W: Walk> Walked<W> {
    #[inline]
    pub fn new(start: W) -> Self {
        Walked { start, skips: SkipPointers::new() }
    }
}

impl<W: Walk> Source for Walked<W> {
    type Element = W::Element;
    type Cursor = WalkCursor<W>;
    type Hashed = Hashed<Self>;
    type Onward = Unseen<W::Element>;
    const DENSE: bool = W::DENSE;
    const STEPS: bool = !W::LEAPS;

    #[inline]
    fn base_size(&self) -> Size {
        self.start.size()
    }

    #[inline]
    fn known_size(&self) -> Size {
        self.start.known_size()
    }

    fn hashed(self) -> Hashed<Self> {
        Hashed::new(self)
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        self.start.identity()
    }

    fn directory(&self) -> Vec<W::Element> {
        let mut walk = self.start.clone();
        let mut directory = Vec::with_capacity(walk.size().min);
        directory.extend(core::iter::from_fn(|| Some(walk.step()?.1)));
        directory.shrink_to_fit();
        directory
    }

    #[inline]
    fn row_count(&self, directory: &[W::Element]) -> usize {
        directory.len()
    }

    #[inline]
    fn at(&self, directory: &[W::Element], row: usize) -> Option<(usize, W::Element)> {
        directory.get(row).map(|element| (W::id(element, row), element.clone()))
    }

    #[inline]
    fn onward(&self, _: &W::Element) -> Self::Onward {
        Unseen::default()
    }

    #[inline]
    fn cursor(&self, holes: &impl Holes) -> WalkCursor<W> {
        WalkCursor { walk: self.start.clone(), at_most: holes.remaining(self.base_size()).max }
    }

    #[inline]
    fn advance<H: Holes>(
        &mut self,
        cursor: &mut WalkCursor<W>,
        holes: &H,
    ) -> Option<(usize, W::Element)> {
        if let Some(at_most) = &mut cursor.at_most {
            *at_most = at_most.checked_sub(1)?;
        }
        if const { W::LEAPS } {
            cursor.walk.leap(holes)?;
            return cursor.walk.step();
        }
        self.skips.next_free(&mut cursor.walk, holes, W::step)
    }

    fn add_skip(&mut self, from: &WalkCursor<W>, to: &WalkCursor<W>) {
        if let Some((hole, _)) = from.walk.clone().step() {
            self.skips.add(hole, to.walk.clone());
        }
    }

    #[inline]
    fn ahead(cursor: &WalkCursor<W>) -> Option<usize> {
        let at_most = cursor.at_most?;
        Some(cursor.walk.size().ceiling().min(at_most))
    }
}

/// Walks a sequence. An element's id is its position.
#[derive(Clone)]
pub struct Positions<S> {
    position: usize,
    suffix: S,
}

#[inline]
pub fn by_position<S: Sequence>(sequence: S) -> Walked<Positions<S>> {
    Walked::new(Positions { position: 0, suffix: sequence })
}

impl<S: Sequence> Walk for Positions<S> {
    type Element = S::Element;
    const DENSE: bool = true;
    const LEAPS: bool = S::RANDOM_ACCESS;

    #[inline]
    fn step(&mut self) -> Option<(usize, S::Element)> {
        let element = self.suffix.pop_first()?;
        self.position += 1;
        Some((self.position - 1, element))
    }

    #[inline]
    fn leap(&mut self, holes: &impl Holes) -> Option<()> {
        let position = Some(holes.next_free(self.position)).filter(|id| *id != usize::MAX)?;
        self.suffix.pass(position - self.position)?;
        self.position = position;
        Some(())
    }

    #[inline]
    fn size(&self) -> Size {
        self.suffix.size()
    }

    #[inline]
    fn known_size(&self) -> Size {
        let size = self.size();
        Size { min: size.min.max(self.suffix.available()), ..size }
    }

    #[inline]
    fn identity(&self) -> Option<Identity> {
        self.suffix.identity()
    }

    #[inline]
    fn id(_: &S::Element, row: usize) -> usize {
        row
    }
}

impl Finite for Walked<Positions<&str>> {}
impl<T> Finite for Walked<Positions<DequeRange<'_, T>>> {}
impl<E: Clone> Finite for Walked<Positions<Materialised<E>>> {}
impl<T: Ord> Finite for Walked<Positions<SetRange<'_, T>>> {}
impl<S: Finite> Finite for Walked<Positions<BagRange<S>>> {}
