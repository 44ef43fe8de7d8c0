//! Keeps ops that run ahead of the pattern's tests from running a user's `Deref`.

use crate::plan::physical::{Op, OpKind, Shape, SlotSupply, Term};

/// The ops to put before these, which fail if a struct pattern among them is reached otherwise than through
/// std's pointers. The answer is a constant, whose type the pattern settles later.
pub fn purity_tests(ops: &mut [Op], slots: &mut SlotSupply) -> Vec<Op> {
    let mut tests = Vec::new();
    for Op { span, kind } in ops {
        if let OpKind::Destructure { purity, .. } = kind {
            let purity = *purity.insert(slots.fresh());
            let kinds = [
                OpKind::Let(Shape::Slot(purity), Term::call("unknown", [])),
                OpKind::Test(Term::call("is_pure", [Term::Take(purity)])),
            ];
            tests.extend(kinds.map(|kind| Op { span: *span, kind }));
        }
    }
    tests
}

/// Whether the ops pass, or cannot be run to find out.
pub fn may_pass(mut ops: Vec<Op>, slots: &mut SlotSupply) -> Term {
    let mut tests = purity_tests(&mut ops, slots);
    let Some(span) = tests.first().map(|it| it.span) else { return Term::passes(ops) };
    tests.push(Op { span, kind: OpKind::Test(Term::Not(Box::new(Term::passes(ops)))) });
    Term::Not(Box::new(Term::passes(tests)))
}
