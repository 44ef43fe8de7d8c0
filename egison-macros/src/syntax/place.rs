//! Expressions that name a part of a variable.

use proc_macro2::Ident;
use syn::{Expr, Member, UnOp};

use super::unbracketed;

/// A variable and the projections from it, in order: `*a.users[0].name`.
pub struct Place<'e> {
    pub variable: &'e Ident,
    pub projections: Vec<Projection<'e>>,
}

pub enum Projection<'e> {
    Field(&'e Member),
    Deref,
    Index(&'e Expr),
}

impl<'e> Place<'e> {
    pub fn of(expr: &'e Expr) -> Option<Place<'e>> {
        let (base, projection) = match unbracketed(expr) {
            Expr::Path(it) if it.qself.is_none() => {
                return Some(Place { variable: it.path.get_ident()?, projections: Vec::new() });
            }
            Expr::Field(it) => (&it.base, Projection::Field(&it.member)),
            Expr::Index(it) => (&it.expr, Projection::Index(&it.index)),
            Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) => (&it.expr, Projection::Deref),
            _ => return None,
        };
        let mut place = Place::of(base)?;
        place.projections.push(projection);
        Some(place)
    }

    pub fn indices(&self) -> impl Iterator<Item = &'e Expr> {
        self.projections
            .iter()
            .filter_map(|it| if let Projection::Index(index) = it { Some(*index) } else { None })
    }
}
