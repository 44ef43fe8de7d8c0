//! Lowers what only the pattern for a part has.
//!
//! The runtime tries it at one start after another. The plan has a choice of one candidate for that, so
//! that what follows is planned as being entered again and again.

use super::atom::Atom;
use super::lower::Lowering;
use super::{Choice, OpKind, Shape, Slot, Term};
use crate::check::{Node, VariableId};

impl Lowering<'_> {
    /// The atom at which the clause of this number starts.
    pub fn start_of_part(&mut self, pattern: &Node, clause: usize) -> Atom {
        let (span, [matcher, whole, piece]) = (pattern.span, [(); 3].map(|()| self.slots.fresh()));
        self.op(
            span,
            OpKind::Check(Shape::tuple([matcher, whole, piece]), Term::Take(Slot::Root(1))),
        );
        let starts = [Term::Take(piece), Term::Number(clause), Term::Borrow(matcher)];
        let choice = Choice::new(span, Term::call("starting", starts), self.slots.fresh());
        let start = Atom::new(matcher, self.choose(Choice { single: Some(matcher), ..choice }));
        Atom { origin: whole, is_piece: true, is_apart: true, is_start: true, ..start }
    }

    /// The number under which a step at the start keeps its mark from one part to the next.
    pub fn mark_site(&mut self) -> Term {
        self.marks += 1;
        Term::Number(self.marks - 1)
    }

    pub fn window(&mut self, rest: VariableId, inner: Node, atom: Atom) {
        let halves =
            [atom.apart().view(), Term::Borrow(self.use_of(rest).slot), Term::Borrow(atom.matcher)];
        let window = self.compute(inner.span, Term::call("window", halves));
        self.pattern(inner, Atom { is_sized: false, ..atom.piece(window) });
    }
}
