//! Values and guards.

use super::Generator;
use crate::language::{Condition, Expr, Kind, Pat, Shape, Variable};
use crate::shapes::{is_comparable, is_number, pick};

impl Generator {
    pub(super) fn guard(&mut self) -> Vec<Condition> {
        let pieces = std::mem::take(&mut self.to_test);
        let in_scope = pieces.into_iter().filter(|x| self.scope.iter().any(|it| it.0 == *x));
        let mut guard = Vec::from_iter(in_scope.map(|x| Condition::IsOdd(Expr::Weight(x))));
        let conditions = if self.rng.u8(..4) == 0 { self.rng.u8(1..4) } else { 0 };
        guard.extend((0..conditions).map(|_| self.condition()));
        guard
    }

    /// Its sides have different variables, and one without any is true, so that it can hold.
    fn condition(&mut self) -> Condition {
        let first = self.variable(is_number).or_else(|| self.variable(|_| true));
        let Some(first) = first.filter(|_| self.rng.u8(..8) > 0) else {
            return Condition::IsOdd(Expr::Noted(Box::new(Expr::Int(1)), self.rng.bool()));
        };
        let a = self.operand(first);
        let b = match self.variable(is_number).filter(|second| *second != first) {
            Some(second) => self.operand(second),
            None if self.rng.bool() => Expr::Int(self.rng.i32(1..3)),
            None => Expr::Noted(Box::new(Expr::Int(self.rng.i32(1..3))), self.rng.bool()),
        };
        match self.rng.u8(..6) {
            0 => Condition::Equal(a, b),
            1 => Condition::Equal(b, a),
            2 => Condition::AtMost(a, b),
            3 => Condition::AtMost(b, a),
            4 => Condition::IsOdd(a),
            _ => {
                let variable = self.declare(&Shape::Eql);
                self.owned.push(variable);
                Condition::NonZero(variable, a)
            }
        }
    }

    /// An `i32` that depends on the variable.
    fn operand(&mut self, x: Variable) -> Expr {
        let plus = Expr::Plus(x, self.rng.i32(-1..=1), self.rng.u8(..3));
        match self.rng.u8(..4) {
            _ if !self.scope.iter().any(|it| it.0 == x && is_number(&it.1)) => Expr::Weight(x),
            0 | 1 if !self.owned.contains(&x) => Expr::Referent(x),
            2 => Expr::Noted(Box::new(plus), self.rng.bool()),
            _ => plus,
        }
    }

    /// A test that reads no variable, or `_` where the shape has none.
    pub(super) fn literal(&mut self, shape: &Shape) -> Pat {
        let number = self.rng.u8(..3);
        Pat::Value(match shape {
            Shape::Eql | Shape::Integer | Shape::Mod(_) => Expr::Int(number.into()),
            Shape::Char => Expr::Letter(number.into()),
            Shape::Byte => Expr::Byte(number),
            Shape::Card => Expr::Card(number.into()),
            _ => return Pat::Wild,
        })
    }

    /// An expression of type `i32`.
    pub(super) fn sum(&mut self) -> Expr {
        match (self.rng.u8(..8), self.variable(is_number)) {
            (0, _) if self.context.repeats > 0 => Expr::Index,
            (1, _) if !self.indexed.is_empty() => Expr::Total(pick(&mut self.rng, &self.indexed)),
            (2.., Some(variable)) => Expr::Plus(variable, self.rng.i32(-1..=1), self.rng.u8(..3)),
            _ => Expr::Int(self.rng.i32(0..3)),
        }
    }

    fn value(&mut self, shape: &Shape) -> Option<Expr> {
        let same = self.variable(|other| match (shape, other) {
            (Shape::Collection(_, _, a), Shape::Collection(Kind::Map, ..))
                if **a != Shape::Char =>
            {
                shape == other
            }
            (Shape::Collection(_, _, a), Shape::Collection(_, _, b)) => a == b,
            _ => shape == other,
        });
        if let Some(variable) = same.filter(|_| self.rng.bool()) {
            return is_comparable(shape).then_some(Expr::Variable(variable));
        }
        Some(match shape {
            Shape::Eql | Shape::Integer | Shape::Mod(_) => self.sum(),
            Shape::Char => Expr::Letter(self.rng.usize(..3)),
            Shape::Byte => Expr::Byte(self.rng.u8(..3)),
            Shape::Collection(_, _, element) if **element == Shape::Byte => {
                Expr::Bytes((0..self.rng.u8(..3)).map(|_| self.rng.u8(..3)).collect())
            }
            Shape::Card => Expr::Card(self.rng.i32(0..4)),
            Shape::UnorderedPair => Expr::Tuple(vec![self.sum(), self.sum()]),
            Shape::Pair(parts) if parts.iter().all(is_number) => {
                Expr::Tuple(vec![self.value(&parts[0])?, self.value(&parts[1])?])
            }
            Shape::Collection(_, _, element) if **element == Shape::Char => {
                Expr::Text((0..self.rng.u8(..3)).map(|_| self.rng.usize(..3)).collect())
            }
            Shape::Collection(_, _, element) if is_number(element) && is_comparable(element) => {
                Expr::Array((0..self.rng.u8(1..3)).map(|_| self.sum()).collect())
            }
            _ => return None,
        })
    }

    pub(super) fn compared(&mut self, shape: &Shape) -> Pat {
        match (self.value(shape), self.rng.u8(..12)) {
            (_, 0) if matches!(shape, Shape::Collection(..)) => Pat::Value(Expr::Array(Vec::new())),
            (Some(value), choice @ 1..=4) if !matches!(value, Expr::Tuple(_)) => {
                Pat::Value(Expr::Noted(Box::new(value), choice % 2 == 0))
            }
            (value, _) => value.map_or(Pat::Wild, Pat::Value),
        }
    }
}
