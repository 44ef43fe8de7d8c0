//! Lowers the parts of a tuple, a struct or a constructor, one after another.
//!
//! A part is adapted only in its turn, since an earlier one may protect it. If an earlier one makes choices,
//! what should be done once for all of those is arranged beforehand: see the runtime's `steps/caches.rs`.

use super::atom::Atom;
use super::lower::Lowering;
use super::values::{can_be_repeated, may_choose};
use super::{Op, OpKind, Shape, Slot, Step, Term};
use crate::check::{Kind, Node};

/// What has been arranged for an atom before the choices of its earlier siblings.
#[derive(Clone, Copy, Default)]
pub struct Arranged {
    /// The caches for adapting it under `as`, for adapting it to a collection pattern, and for its index.
    pub fitted: Option<Slot>,
    pub apart: Option<Slot>,
    pub prepared: Option<Slot>,
    /// Holds `Some` if its bag has been checked.
    pub checked: Option<Slot>,
    /// Whether this is that check, which gives up at a way that is not free.
    pub is_early: bool,
}

impl Lowering<'_> {
    /// Matches each pattern with its own new atom.
    pub fn parts(&mut self, patterns: Vec<Node>, atoms: impl IntoIterator<Item = Atom>) {
        let (mut follows_choice, readied_after) = (false, Some(self.choices));
        let arrange = |(pattern, mut atom): (Node, Atom)| {
            if follows_choice {
                atom.arranged = self.arrange(&pattern, atom);
            }
            follows_choice |= may_choose(&pattern);
            (pattern, atom)
        };
        for (pattern, atom) in Vec::from_iter(patterns.into_iter().zip(atoms).map(arrange)) {
            let (pattern, atom) = self.ready(pattern, atom);
            self.pattern(pattern, Atom { readied_after, arranged: Arranged::default(), ..atom });
        }
    }

    /// The caches that nothing comes to use are dropped.
    fn arrange(&mut self, pattern: &Node, atom: Atom) -> Arranged {
        let [fitted, apart, prepared] =
            [(); 3].map(|()| Some(self.compute(pattern.span, Term::call("cache", []))));
        let arranged = Arranged { fitted, apart, prepared, checked: None, is_early: true };
        let checked = self.check_bag_early(pattern, Atom { arranged, ..atom });
        Arranged { checked, is_early: false, ..arranged }
    }

    fn check_bag_early(&mut self, pattern: &Node, atom: Atom) -> Option<Slot> {
        if matches!(&pattern.kind, Kind::As(matcher, _) if !can_be_repeated(&self.user(matcher), self.moves))
        {
            return None;
        }
        let steps = self.block(|this| drop(this.ready(pattern.clone(), atom)));
        let mut ops = Vec::from_iter(steps.into_iter().filter_map(Step::into_op));
        let Op { span, kind: OpKind::Test(can_deal) } = ops.pop()? else { return None };
        let verdict = self.slots.fresh();
        ops.push(Op { span, kind: OpKind::Let(Shape::Slot(verdict), can_deal) });
        let checked = self.compute(span, Term::Passing(ops, vec![verdict]));
        let unchecked = Term::Tuple(vec![Term::Bool(true)]);
        self.test(
            span,
            Term::Tuple(vec![Term::OrElse(Box::new([Term::Take(checked), unchecked]))])
                .field(0)
                .field(0),
        );
        Some(checked)
    }
}
