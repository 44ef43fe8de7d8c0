//! Makes the parts of an index's key from the comparisons that follow its choice.
//!
//! A value that is at hand before the choice, and costs nothing, is *known*: the key's closure names
//! it again. Any other is *computed*. It stays where it is, and tells the index its hash there.

use proc_macro2::{Ident, Span};
use syn::{BinOp, Expr, Member, UnOp};

use super::trail::Trail;
use super::values::{can_be_repeated, names_a_place};
use super::{Form, Op, OpKind, Seek, Shape, Slot, SlotSupply, Term, UserExpr};
use crate::syntax::unbracketed;

pub struct Keys<'s> {
    site: usize,
    moves: bool,
    slots: &'s mut SlotSupply,
    pub key: Key,
}

#[derive(Default)]
pub struct Key {
    /// How many of the values are computed.
    pub computed: usize,
    pub compared: Vec<String>,
    /// For each part, the op that announces its value and the op that adds it.
    pub values: Vec<Op>,
    pub parts: Vec<Op>,
}

/// Known parts are numbered from the top of a byte, and computed ones from its bottom.
const LAST_NUMBER: usize = 255;

impl<'s> Keys<'s> {
    pub fn new(site: usize, moves: bool, slots: &'s mut SlotSupply) -> Self {
        Keys { site, moves, slots, key: Key::default() }
    }

    /// The choice's own seek, if that evaluates a value which no later step can.
    pub fn seek(&mut self, seek: &mut Seek, item: Slot) {
        let is_repeated = matches!(&seek.value, Term::Compared(it, _) if it.code.bare().is_some_and(names_a_place));
        let Some(test) =
            seek.tests.get_mut(usize::from(seek.form == Form::Split)).filter(|_| !is_repeated)
        else {
            return;
        };
        let Term::At(span, _) = *test else { return };
        let (site, form, shown) = (self.site, seek.form, seek.value.to_string());
        let mut compared = None;
        test.walk_mut(&mut |term| {
            if let Term::Call(function, arguments) = term
                && function == "equals"
            {
                compared = Some([0, 2].map(|at| arguments[at].clone()));
                tell(arguments, asker(Term::Listener, site, 1));
            }
        });
        // A split's element has a slot only later, where the seek's verdict is tested.
        if let Some(mut compared) = compared.filter(|_| form != Form::Split) {
            for term in &mut compared {
                term.walk_mut(&mut |term| {
                    if let Term::Candidate = term {
                        *term = Term::Take(item);
                    }
                });
            }
            self.computed(span, compared, shown);
        }
    }

    /// Makes a part of the op, if it compares a part of the candidate with a steady value.
    pub fn test(&mut self, op: &mut Op, trail: &Trail) {
        let (span, OpKind::Test(test)) = (op.span, &mut op.kind) else { return };
        match test {
            Term::Owned(condition) => {
                if let Some(telling) = self.condition(span, condition, trail) {
                    *test = telling;
                }
            }
            Term::OrElse(sides) => {
                if let Term::Call(_, arguments) = sides[1].bare()
                    && let [target, value, matcher] = &arguments[..]
                    && self.key.computed == 0
                    && is_key(&sides[1], trail)
                {
                    self.computed(span, [target.clone(), matcher.clone()], value.to_string());
                }
            }
            Term::At(_, inner) => self.value_pattern(span, inner, trail),
            _ => self.value_pattern(span, test, trail),
        }
    }

    fn value_pattern(&mut self, span: Span, test: &mut Term, trail: &Trail) {
        let (true, Term::Call(_, arguments)) = (is_key(test, trail), test) else { return };
        let [target, value, matcher] = [0, 1, 2].map(|at| arguments[at].clone());
        let is_at_hand = match &value {
            Term::Compared(it, _) => {
                it.code.bare().is_some_and(names_a_place) && can_be_repeated(it, self.moves)
            }
            _ => true,
        };
        if is_at_hand && trail.precede(&value.reads()) {
            let part = self.known(span, [target.clone(), matcher.clone()], value);
            let typed = Term::call(
                "equals",
                [target, Term::call("value_of", [Term::Borrow(part)]), matcher],
            );
            let sketch = OpKind::Sketch(vec![Op { span, kind: OpKind::Test(typed) }]);
            return self.key.parts.insert(self.key.parts.len() - 1, Op { span, kind: sketch });
        }
        let asker = self.computed(span, [target, matcher], value.to_string());
        tell(arguments, asker);
    }

    /// A guard's `a.x == b.y`. Gives what is to stand in its place, if the value is computed.
    fn condition(&mut self, span: Span, condition: &UserExpr, trail: &Trail) -> Option<Term> {
        let Expr::Binary(comparison) = condition.code.bare()? else { return None };
        if !matches!(comparison.op, BinOp::Eq(_)) {
            return None;
        }
        let sides = [&comparison.left, &comparison.right].map(|side| condition.part(side));
        let reads = sides.each_ref().map(|side| Term::Written(side.clone()).reads());
        let is_key = |at: &usize| {
            is_readable(&sides[*at])
                && trail.leads_to(&reads[*at])
                && !trail.precede(&reads[*at])
                && trail.are_steady(&reads[1 - at])
        };
        let at = (0..2).find(is_key)?;
        let (target, value) = (read(&sides[at]).reference(), &sides[1 - at]);
        let compared = [target, Term::Constant("Eql").reference()];
        let expr = value.code.bare()?;
        if is_readable(value) && can_be_repeated(value, self.moves) && trail.precede(&reads[1 - at])
        {
            self.known(span, compared, read(value));
            return None;
        }
        // It could be a packed struct's, which may not be borrowed.
        if matches!(expr, Expr::Field(_)) {
            return None;
        }
        let asker = self.computed(span, compared.clone(), value.to_string());
        let ([target, matcher], mut sides) = (compared, sides.map(Term::Written));
        let arguments = [target, sides[1 - at].clone().reference(), matcher, asker, Term::Way];
        sides[1 - at] = Term::Deref(Box::new(Term::call("told", arguments)));
        Some(Term::Equal(Box::new(sides)))
    }

    fn known(&mut self, span: Span, compared: [Term; 2], value: Term) -> Slot {
        self.key.compared.push(value.to_string());
        let number = Term::Number(LAST_NUMBER.saturating_sub(self.key.values.len()));
        self.part(
            span,
            Term::call("known_value", [Term::Key, number, value, Term::Way]),
            "known_part",
            compared,
        )
    }

    /// Gives the asker to tell the value to.
    fn computed(&mut self, span: Span, compared: [Term; 2], shown: String) -> Term {
        self.key.compared.push(shown);
        self.key.computed += 1;
        let value =
            Term::call("computed_value", [Term::Key, Term::Number(self.key.computed), Term::Way]);
        self.part(span, value, "computed_part", compared);
        asker(Term::call("listener", [Term::Mode]), self.site, self.key.computed)
    }

    fn part(&mut self, span: Span, value: Term, add: &str, [target, matcher]: [Term; 2]) -> Slot {
        let part = self.slots.fresh();
        self.key.values.push(Op { span, kind: OpKind::Check(Shape::Slot(part), value) });
        let added = Term::call(add, [Term::Key, target, Term::Take(part), matcher]);
        self.key.parts.push(Op { span, kind: OpKind::Check(Shape::tuple([]), added) });
        part
    }
}

fn is_key(test: &Term, trail: &Trail) -> bool {
    let Term::Call(function, arguments) = test.bare() else { return false };
    let [target, value, matcher, ..] = &arguments[..] else { return false };
    ["equals", "equals_whole"].contains(&function.as_str())
        && trail.leads_to(&[target.reads(), matcher.reads()].concat())
        && !trail.precede(&target.reads())
        && trail.are_steady(&value.reads())
}

fn asker(listener: Term, site: usize, level: usize) -> Term {
    Term::Tuple(vec![listener, Term::Number(site), Term::Number(level)])
}

/// Makes a call of `equals` tell its value.
fn tell(arguments: &mut [Term], asker: Term) {
    let [target, value, matcher, ..] = arguments else { return };
    *value = Term::call("told", [target.clone(), value.clone(), matcher.clone(), asker, Term::Way]);
}

/// Whether it is a variable, or fields of one. Anything else may have a type that only its
/// surroundings settle. `*` may stand only at a pattern variable, since elsewhere it could follow a raw
/// pointer that an earlier condition checks.
fn is_readable(side: &UserExpr) -> bool {
    fn is_path(expr: &Expr, may_deref: bool) -> bool {
        match unbracketed(expr) {
            Expr::Field(it) => is_path(&it.base, may_deref),
            Expr::Reference(it) => it.mutability.is_none() && is_path(&it.expr, may_deref),
            Expr::Unary(it) if may_deref && matches!(it.op, UnOp::Deref(_)) => {
                matches!(unbracketed(&it.expr), Expr::Path(_)) && is_path(&it.expr, false)
            }
            Expr::Path(it) => it
                .path
                .get_ident()
                .is_some_and(|name| !name.to_string().starts_with(char::is_uppercase)),
            _ => false,
        }
    }
    side.code.bare().is_some_and(|expr| is_path(expr, !side.uses.is_empty()))
}

/// A reference to a field path's value. A named field may be a packed struct's, and is copied if it
/// can be. That takes a method call, and so a type that is known by now, which a tuple's field often
/// lacks.
fn read(path: &UserExpr) -> Term {
    let written = Term::Written(Box::new(path.clone()));
    if matches!(path.code.bare(), Some(Expr::Field(it)) if matches!(it.member, Member::Named(_))) {
        return Term::Method(Ident::new("__egison_read", path.code.span), vec![written])
            .reference();
    }
    written.reference()
}
