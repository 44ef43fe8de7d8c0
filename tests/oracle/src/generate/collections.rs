//! Patterns that take a collection apart.

use super::Generator;
use crate::language::{Kind, Owned, Pat, Shape, after_gap, and, cons, join, lacking};
use crate::shapes::{has_distinct_elements, is_comparable, pick};

impl Generator {
    /// A pattern, and a name for its shape.
    pub(super) fn collection(
        &mut self,
        shape: &Shape,
        kind: Kind,
        element: &Shape,
        size: u8,
    ) -> (&'static str, Pat) {
        let small = size.min(2);
        match self.rng.u8(..46) {
            0 | 1 => ("join", join(self.pattern(shape, size / 2), self.pattern(shape, size))),
            2 | 3 => {
                let (left, value) = (self.pattern(shape, size / 3), self.compared(element));
                ("split", join(left, cons(value, self.pattern(shape, size))))
            }
            4 => {
                let (left, value) = (self.leaf(shape), self.compared(shape));
                ("infix", join(left, join(value, self.leaf(shape))))
            }
            5 | 6 if kind.is_ordered() => {
                let (left, head) = (self.leaf(shape), self.pattern(element, small));
                ("join", join(left, cons(head, self.pattern(shape, size))))
            }
            7 | 8 => ("slice", self.slice(kind, element)),
            9..=11 => ("loop", self.repetition(shape, kind, element, size / 2)),
            12 if is_comparable(element) && !has_distinct_elements(shape) => {
                ("other", Pat::Twin(self.fresh(), self.two([element, shape], small)))
            }
            13 => {
                let first = cons(Pat::Aside, self.pattern(shape, small));
                ("other", Pat::Seq(Box::new([first, self.pattern(element, 1)])))
            }
            14 => {
                let forall = self.negated(|it| {
                    let first = cons(it.pattern(element, 1), Pat::Aside);
                    Pat::Forall(Box::new([first, it.pattern(shape, small)]))
                });
                ("other", forall)
            }
            15 if !self.context.binds_nothing => {
                let (x, rest) = (self.declare(element), self.declare(shape));
                let second = and(Pat::Bind(rest), cons(Pat::Wild, cons(Pat::Bind(x), Pat::Wild)));
                ("other", Pat::Or(Box::new([cons(Pat::Bind(x), Pat::Bind(rest)), second])))
            }
            16 => ("other", cons(self.compared(element), self.pattern(shape, size))),
            17..=19 => {
                let head = match element {
                    Shape::Pair(parts) => {
                        Pat::Tuple(vec![self.found(&parts[0]), self.bound(&parts[1])])
                    }
                    _ => self.found(element),
                };
                ("look-up", cons(head, self.bound(shape)))
            }
            20 | 21 => {
                let (left, head) = (self.bound(shape), self.found(element));
                ("split", join(left, cons(head, self.bound(shape))))
            }
            22 => ("suffix", join(self.bound(shape), self.compared(shape))),
            23 if kind != Kind::Set => {
                ("last", join(self.bound(shape), cons(self.bound(element), Pat::Nil)))
            }
            24 => ("prefix", join(self.found(shape), self.bound(shape))),
            25 if kind != Kind::Set => ("drain", self.drain(shape, element)),
            26 | 27 => {
                let (left, lack) =
                    (self.bound(shape), self.negated(|it| lacking(it.pattern(element, 1))));
                let left = if self.rng.bool() { and(left, lack) } else { and(lack, left) };
                ("other", join(left, self.pattern(shape, size)))
            }
            28 | 29 if kind.is_ordered() => {
                let [first, second] =
                    [(); 2].map(|()| (self.bound(shape), self.pattern(element, 1)));
                let rest = join(second.0, cons(second.1, self.pattern(shape, size / 2)));
                ("other", join(first.0, cons(first.1, rest)))
            }
            30..=32 => {
                let first = and(self.bound(element), self.structured(element, 1));
                // Two tests of one number, or a test against itself, would seldom pass.
                let value = self.compared(element);
                let mut second = self.bound(element);
                if matches!(
                    element,
                    Shape::Pair(_) | Shape::Collection(..) | Shape::Record | Shape::Tree
                ) {
                    second = and(second, self.structured(element, 1));
                }
                let second = and(second, value);
                ("other", cons(first, cons(second, self.pattern(shape, size / 2))))
            }
            33 => {
                let heads = [(); 5].map(|()| Some(self.leaf(element)));
                ("other", Pat::Slice(heads.into_iter().chain([None]).collect()))
            }
            34..=36 if kind.is_ordered() => ("gap read again", self.gap_read_again(shape, element)),
            34..=36 => ("demands beside a join", self.demands(shape, kind, element)),
            37 | 38 => ("empty repetition", self.idle_loop(shape, element)),
            39 | 40 => ("other", self.computed(size / 2)),
            _ => ("other", cons(self.pattern(element, small), self.pattern(shape, size))),
        }
    }

    /// A variable, where one is allowed.
    pub(super) fn bound(&mut self, shape: &Shape) -> Pat {
        if self.context.binds_nothing { Pat::Wild } else { Pat::Bind(self.declare(shape)) }
    }

    /// A value, and a variable that shows which of the equal targets it matched.
    fn found(&mut self, shape: &Shape) -> Pat {
        and(self.compared(shape), self.bound(shape))
    }

    /// A gap after an earlier one, with a test that tells the gap's starts apart.
    fn gap_read_again(&mut self, shape: &Shape, element: &Shape) -> Pat {
        let before = self.rng.bool().then(|| self.leaf(element));
        let name = if self.rng.bool() { self.bound(shape) } else { Pat::Wild };
        let gap = after_gap(self.literal(element), self.leaf(shape));
        let piece = match name {
            Pat::Bind(x) => {
                self.to_test.push(x);
                and(name, gap)
            }
            _ => and(gap, cons(self.literal(element), self.leaf(shape))),
        };
        match before {
            Some(before) => after_gap(before, piece),
            None => join(Pat::Wild, piece),
        }
    }

    /// `#v ++ q` or `[p, q] ++ r` on a bag, with literals on the right.
    fn demands(&mut self, shape: &Shape, kind: Kind, element: &Shape) -> Pat {
        let left = match kind == Kind::Set || self.rng.bool() {
            true => self.compared(shape),
            false => Pat::Slice(vec![Some(self.leaf(element)), Some(self.literal(element))]),
        };
        let right = match self.rng.u8(..3) {
            0 => join(self.compared(shape), self.bound(shape)),
            1 => Pat::Slice(vec![Some(self.literal(element)), None]),
            _ => cons(self.literal(element), cons(self.literal(element), self.leaf(shape))),
        };
        join(left, right)
    }

    /// A collection pattern on an owned collection that is computed from a target of any shape.
    fn computed(&mut self, size: u8) -> Pat {
        let owned = pick(&mut self.rng, &[Owned::Reversed, Owned::Distinct, Owned::Spelled]);
        let known = self.meetings.len();
        let inner = match self.structured(&owned.shape(), size) {
            inner @ (Pat::Cons(_) | Pat::Join(_) | Pat::Slice(_)) => inner,
            inner => Pat::Whole(Box::new(inner)),
        };
        // An owned collection does not stand in for a borrowed one.
        self.meetings.truncate(known);
        Pat::Computed(owned, Box::new(inner))
    }

    /// A pattern for `find_all!` that spells out where its part ends.
    pub(super) fn part(&mut self, shape: &Shape, element: &Shape) -> Pat {
        let part = self.items(shape, element, 3);
        if self.rng.bool() {
            return part;
        }
        let name = self.declare(shape);
        self.to_test.extend(self.rng.bool().then_some(name));
        and(Pat::Bind(name), part)
    }

    fn items(&mut self, shape: &Shape, element: &Shape, most: u8) -> Pat {
        let rest = |it: &mut Self| match most > 1 && it.rng.u8(..3) > 0 {
            true => it.items(shape, element, most - 1),
            false => Pat::Nil,
        };
        match self.rng.u8(..6) {
            0 => after_gap(self.literal(element), rest(self)),
            1 => join(self.bound(shape), cons(self.compared(element), rest(self))),
            2 => {
                let repeat = cons(self.literal(element), Pat::Next);
                self.open_loop(repeat, rest)
            }
            _ => cons(self.pattern(element, 1), rest(self)),
        }
    }

    fn slice(&mut self, kind: Kind, element: &Shape) -> Pat {
        let mut items = Vec::new();
        // Some are longer than a rest keeps its holes in its type.
        let length = if self.rng.u8(..8) == 0 { 7 } else { self.rng.u8(1..4) };
        for position in 0..length {
            items.extend((kind.is_ordered() && self.rng.u8(..3) == 0).then_some(None));
            items.push(Some(if position < 4 && length == 7 {
                Pat::Wild
            } else {
                self.pattern(element, 1)
            }));
        }
        items.extend((kind == Kind::Set || self.rng.bool()).then_some(None));
        Pat::Slice(items)
    }
}
