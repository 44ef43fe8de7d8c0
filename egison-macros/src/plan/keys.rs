//! Makes the parts of an index's key from the comparisons that follow its choice.
//!
//! A value that is at hand before the choice, and costs nothing, is *known*: the key's closure names
//! it again. Any other is *computed*. It stays where it is, and tells the index its hash there.

use proc_macro2::Span;
use syn::{BinOp, Expr};

use super::trail::Trail;
use super::values::{can_be_repeated, is_name_or_literal};
use super::{Op, OpKind, Shape, Slot, SlotSupply, Term, UserExpr};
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
    /// The ops that announce the values, and those that add the candidate's parts.
    pub values: Vec<Op>,
    pub parts: Vec<Op>,
}

/// Known parts are numbered from the top of a byte, and computed ones from its bottom.
const LAST_NUMBER: usize = 255;

impl<'s> Keys<'s> {
    pub fn new(site: usize, moves: bool, slots: &'s mut SlotSupply) -> Self {
        Keys { site, moves, slots, key: Key::default() }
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
            Term::At(_, inner) => self.value_pattern(span, inner, trail),
            _ => self.value_pattern(span, test, trail),
        }
    }

    fn value_pattern(&mut self, span: Span, test: &mut Term, trail: &Trail) {
        let (true, Term::Call(_, arguments)) = (is_key(test, trail), test) else { return };
        let [target, value, matcher] = [0, 1, 2].map(|at| arguments[at].clone());
        let known = match &value {
            _ if !trail.precede(&value.reads()) => None,
            Term::Compared(it, _) => match it.code.bare() {
                Some(Expr::Field(_)) => early_read(it),
                Some(expr) if is_name_or_literal(expr) && can_be_repeated(it, self.moves) => {
                    Some(value.clone())
                }
                _ => None,
            },
            _ => Some(value.clone()),
        };
        let Some(known) = known else {
            let asker = self.computed(span, [target, matcher], value.to_string());
            return tell(arguments, asker);
        };
        let is_typed = matches!(known, Term::Read(..));
        let part = self.known(span, [target.clone(), matcher.clone()], known);
        if !is_typed {
            let typed = Term::call(
                "equals",
                [target, Term::call("value_of", [Term::Borrow(part)]), matcher],
            );
            let sketch = OpKind::Sketch(vec![Op { span, kind: OpKind::Test(typed) }]);
            self.key.parts.insert(self.key.parts.len() - 1, Op { span, kind: sketch });
        }
    }

    /// A guard's `a.x == b.y`. Gives what is to stand in its place, if the value is computed. That
    /// type-checks just as the condition does.
    fn condition(&mut self, span: Span, condition: &UserExpr, trail: &Trail) -> Option<Term> {
        let Expr::Binary(comparison) = condition.code.bare()? else { return None };
        if !matches!(comparison.op, BinOp::Eq(_)) {
            return None;
        }
        let sides = [&comparison.left, &comparison.right].map(|side| condition.part(side));
        let reads =
            |at: usize| early_read(&sides[at]).unwrap_or(Term::Written(sides[at].clone())).reads();
        let field = |at: usize| {
            let is_key = trail.leads_to(&reads(at))
                && !trail.precede(&reads(at))
                && trail.are_steady(&reads(1 - at));
            Some((at, early_read(&sides[at]).filter(|_| is_key)?))
        };
        let (at, field) = (0..2).find_map(field)?;
        let (value, written) = (&sides[1 - at], Term::Written(sides[1 - at].clone()));
        let compared = [field.clone().reference(), Term::Constant("Eql").reference()];
        if let Some(known) = early_read(value).filter(|it| trail.precede(&it.reads())) {
            self.known(span, compared, known.reference());
            return None;
        }
        let operand = Operand::of(value)?;
        let asker = self.computed(span, compared, value.to_string());
        if !value.code.bare().is_some_and(is_name_or_literal) {
            let kind = OpKind::Check(Shape::tuple([]), Term::call("may_change", [Term::Key]));
            self.key.values.push(Op { span, kind });
        }
        let told = |operand: Term| {
            Term::call(
                "report_operand",
                [operand, Term::Pointee(Box::new(field)), asker, Term::Way],
            )
        };
        let mut sides = sides.map(Term::Written);
        sides[1 - at] = match operand {
            Operand::Value => told(written),
            Operand::Named => {
                sides[1 - at] = Term::Deref(Box::new(told(Term::Sought)));
                return Some(Term::Borrowing(Box::new([written, Term::Equal(Box::new(sides))])));
            }
            Operand::Borrowed => Term::Deref(Box::new(told(written.reference()))),
            Operand::ReadApart(place) => {
                let condition = Term::Written(Box::new(condition.clone()));
                return Some(Term::Given(Box::new([told(Term::Read(place, false)), condition])));
            }
        };
        Some(Term::Equal(Box::new(sides)))
    }

    fn known(&mut self, span: Span, compared: [Term; 2], value: Term) -> Slot {
        self.key.compared.push(value.to_string());
        let number = Term::Number(LAST_NUMBER.saturating_sub(self.key.compared.len() - 1));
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
        asker(Term::Mode, self.site, self.key.computed)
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
    ["equals", "equals_collection"].contains(&function.as_str())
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
    *value =
        Term::call("report", [target.clone(), value.clone(), matcher.clone(), asker, Term::Way]);
}

/// A reference to the expression's place, if an index may read that of any element.
fn early_read(expr: &UserExpr) -> Option<Term> {
    let (place, is_fields_only) = expr.place()?;
    is_fields_only.then_some(Term::Read(place, true))
}

/// How a side of `==` can be passed to a function without a change to its type or its use.
enum Operand {
    Value,
    /// A variable, a constant or a static.
    Named,
    /// Another place that may be borrowed.
    Borrowed,
    /// A place in a pattern variable, which may be packed.
    ReadApart(Box<UserExpr>),
}

impl Operand {
    fn of(side: &UserExpr) -> Option<Operand> {
        match side.code.bare()? {
            // Any other macro may stand for a place.
            Expr::Macro(it) => ["format", "vec"]
                .iter()
                .any(|name| it.mac.path.is_ident(name))
                .then_some(Operand::Value),
            _ if !side.code.is_place() => Some(Operand::Value),
            Expr::Path(_) => Some(Operand::Named),
            expr => match side.place() {
                Some((place, _)) => Some(Operand::ReadApart(place)),
                // To read it apart would capture all of its variable.
                None => (!may_be_packed(expr)).then_some(Operand::Borrowed),
            },
        }
    }
}

/// Whether the place is a field, or may be in an array that is one.
fn may_be_packed(place: &Expr) -> bool {
    match unbracketed(place) {
        Expr::Index(it) => {
            !matches!(unbracketed(&it.index), Expr::Reference(_) | Expr::Range(_))
                && may_be_packed(&it.expr)
        }
        place => matches!(place, Expr::Field(_)),
    }
}
