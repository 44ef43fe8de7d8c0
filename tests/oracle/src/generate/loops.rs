//! Loop patterns.

use super::{Context, Generator, negation};
use crate::language::{
    FirstTry, Kind, Loop, Pat, Shape, Stops, after_gap, and, cons, join, not, or, tree_fields,
};
use crate::shapes::{is_comparable, pick};

impl Generator {
    /// A loop that takes many elements, so that a long target's rests have runs of holes.
    pub(super) fn drain(&mut self, shape: &Shape, element: &Shape) -> Pat {
        let context = Context { repeats: self.context.repeats + 1, ..self.context };
        let repeat = self.inside(context, |it| {
            let unwanted = negation(it.compared(element));
            let head = match it.rng.u8(..3) {
                0 if is_comparable(element) => unwanted,
                1 => it.compared(element),
                _ => Pat::Wild,
            };
            cons(head, Pat::Next)
        });
        let (stops, end) = (Stops::Times(vec![2, 12, 70]), self.bound(shape));
        Pat::Loop(Box::new(Loop {
            first: 0,
            stops,
            first_try: self.first_try(),
            count: Pat::Wild,
            repeat,
            end,
        }))
    }

    pub(super) fn repetition(
        &mut self,
        shape: &Shape,
        kind: Kind,
        element: &Shape,
        size: u8,
    ) -> Pat {
        let stops = match self.rng.u8(..3) {
            0 if kind != Kind::Set => Stops::Anywhere,
            1 => Stops::Times(vec![self.rng.usize(..2), self.rng.usize(2..4)]),
            _ => Stops::After(self.rng.usize(..4)),
        };
        let context =
            Context { repeats: self.context.repeats + 1, binds_nothing: false, ..self.context };
        let repeat = self.inside(context, |it| match it.rng.u8(..9) {
            0 => join(Pat::Wild, cons(it.pattern(element, 1), Pat::Next)),
            1 => cons(it.pattern(element, 1), join(Pat::Next, it.pattern(shape, 1))),
            2 => Pat::And(Box::new([
                cons(it.pattern(element, 1), Pat::Next),
                it.pattern(shape, size),
            ])),
            3 => {
                let left = it.branch(|it| cons(it.leaf(element), Pat::Next));
                let right = it.branch(|it| {
                    cons(Pat::Wild, join(Pat::Next, cons(it.leaf(element), Pat::Nil)))
                });
                Pat::Or(Box::new([left, right]))
            }
            4 | 5 => {
                let one = it.branch(|it| cons(it.leaf(element), Pat::Next));
                or(one, it.branch(|it| cons(it.leaf(element), cons(it.leaf(element), Pat::Next))))
            }
            _ => cons(it.pattern(element, size + 1), Pat::Next),
        });
        let counted = !self.context.binds_nothing && self.rng.bool();
        // The shape keeps a `usize` out of the expressions, which are over `i32`.
        let count = if counted {
            Pat::Bind(self.declare(&Shape::Pair(Box::new([Shape::Char, Shape::Char]))))
        } else {
            Pat::Wild
        };
        let end = self.pattern(shape, size);
        Pat::Loop(Box::new(Loop {
            first: self.rng.usize(..2),
            stops,
            first_try: self.first_try(),
            count,
            repeat,
            end,
        }))
    }

    /// A loop along a collection whose repetition may take nothing.
    pub(super) fn idle_loop(&mut self, shape: &Shape, element: &Shape) -> Pat {
        let [first, last] = [(); 2].map(|()| self.literal(element));
        let optional = |element: Pat| or(cons(element, Pat::Nil), Pat::Nil);
        let repeat = match self.rng.u8(..4) {
            0 => or(Pat::Next, cons(first, Pat::Next)),
            1 => or(cons(first, Pat::Next), Pat::Next),
            2 => and(or(Pat::Next, cons(Pat::Wild, Pat::Next)), not(cons(last, Pat::Nil))),
            _ => join(optional(first), join(Pat::Next, optional(last))),
        };
        self.open_loop(repeat, |it| cons(it.literal(element), it.leaf(shape)))
    }

    /// A loop down a tree whose repetition may stay where it is.
    pub(super) fn idle_descent(&mut self) -> Pat {
        let down = Pat::Tree(Box::new([Pat::Wild, after_gap(Pat::Next, Pat::Wild)]));
        let repeat = if self.rng.bool() { or(down, Pat::Next) } else { or(Pat::Next, down) };
        self.open_loop(repeat, |it| {
            Pat::Tree(Box::new([it.literal(&Shape::Eql), it.bound(&tree_fields()[1])]))
        })
    }

    /// A loop with no largest count, which nothing reads.
    pub(super) fn open_loop(&mut self, repeat: Pat, end: impl FnOnce(&mut Self) -> Pat) -> Pat {
        let (stops, first_try, end) = (Stops::Anywhere, self.first_try(), end(self));
        Pat::Loop(Box::new(Loop { first: 0, stops, first_try, count: Pat::Wild, repeat, end }))
    }

    fn first_try(&mut self) -> FirstTry {
        pick(&mut self.rng, &[FirstTry::Shortest, FirstTry::Shortest, FirstTry::Longest])
    }
}
