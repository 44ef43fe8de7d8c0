//! The user's expressions.

use std::rc::Rc;

use proc_macro2::Ident;

use super::Value;
use super::facts::Facts;
use crate::syntax::{Code, FreeName, Place, Projection, Role, is_same_name, name_of, unbracketed};

/// `V` names what it reads: a value in a logical plan, a slot in a physical one.
#[derive(Clone)]
pub struct Expr<V = Value> {
    pub code: Code,
    pub uses: Vec<Use<V>>,
    /// As in [`check::Expr`](crate::check::Expr).
    pub unseen: Vec<Ident>,
    pub unread: Vec<Ident>,
    pub facts: Facts,
    /// Holds its value, if that has been computed already.
    pub computed: Option<V>,
    /// Keeps its value from the first evaluation on.
    pub cell: Option<V>,
}

/// A pattern variable, as an expression sees it.
#[derive(Clone)]
pub struct Use<V = Value> {
    pub name: Ident,
    pub aliases: Vec<Ident>,
    pub value: V,
    pub is_indexed: bool,
    /// Whether some expression in the clause mentions the variable.
    pub is_mentioned: bool,
    pub is_mutable: bool,
}

impl<V> Use<V> {
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        [&self.name].into_iter().chain(&self.aliases)
    }

    pub fn with<W>(&self, value: W) -> Use<W> {
        let Use { is_indexed, is_mentioned, is_mutable, .. } = *self;
        let (name, aliases) = (self.name.clone(), self.aliases.clone());
        Use { name, aliases, value, is_indexed, is_mentioned, is_mutable }
    }
}

impl<V: Copy> Expr<V> {
    pub fn reads(&self) -> Vec<V> {
        let variables = self.uses.iter().map(|it| it.value);
        self.computed.map_or_else(|| variables.chain(self.cell).collect(), |it| vec![it])
    }

    pub fn map<W>(&self, mut rename: impl FnMut(V) -> W) -> Expr<W> {
        Expr {
            code: self.code.clone(),
            uses: self.uses.iter().map(|it| it.with(rename(it.value))).collect(),
            unseen: self.unseen.clone(),
            unread: self.unread.clone(),
            facts: self.facts,
            computed: self.computed.map(&mut rename),
            cell: self.cell.map(rename),
        }
    }

    /// Whether both are copies of one expression in the source.
    pub fn is_same(&self, other: &Expr<V>) -> bool {
        matches!((&self.code.parsed, &other.code.parsed), (Some(a), Some(b)) if Rc::ptr_eq(a, b))
    }

    /// One of its sub-expressions.
    pub fn part(&self, expr: &syn::Expr) -> Expr<V> {
        let code = Code::of(expr);
        let mentions = code.mentions();
        let is_used = |it: &&Use<V>| mentions.contains(&name_of(&it.name));
        let uses = self.uses.iter().filter(is_used).cloned().collect();
        Expr { code, uses, ..self.clone() }.classified(self.facts.is_moved)
    }

    /// The pattern variable that `name` surely stands for. `uses` go by spelling, and hygiene may
    /// pick another.
    fn variable(&self, name: &Ident) -> Option<&Use<V>> {
        let last = self.uses.iter().rfind(|it| name_of(&it.name) == name_of(name))?;
        last.names().any(|it| is_same_name(it, name)).then_some(last)
    }

    /// The expression without any `&` before it, if that is a place in a pattern variable whose
    /// indices may be evaluated again.
    pub fn place(&self) -> Option<Expr<V>> {
        let expr = dereferenced(self.code.bare()?);
        let place = Place::of(expr)?;
        self.variable(place.variable)?;
        let mut part = self.part(expr);
        if let Some(owner) = self.field_owner() {
            part.uses = vec![owner.clone()];
        }
        place.indices().all(is_arithmetic).then_some(part)
    }

    /// The pattern variable that it is, or is a field of. It may be borrowed, and the variable may
    /// have a `*`.
    pub fn field_owner(&self) -> Option<&Use<V>> {
        let Place { variable, projections } = Place::of(dereferenced(self.code.bare()?))?;
        let mut fields = projections.iter().skip_while(|it| matches!(it, Projection::Deref));
        self.variable(variable).filter(|_| fields.all(|it| matches!(it, Projection::Field(_))))
    }

    /// The names that it surely takes from around the macro. `role` is as in `Code::free_names`.
    pub fn captures(&self, role: Role) -> Vec<FreeName> {
        let is_ours =
            |name: &Ident| self.uses.iter().flat_map(Use::names).any(|it| is_same_name(it, name));
        self.code.free_names(role).into_iter().filter(|it| !is_ours(&it.ident)).collect()
    }
}

/// The expression under any `&`s.
fn dereferenced(expr: &syn::Expr) -> &syn::Expr {
    match expr {
        syn::Expr::Reference(it) if it.mutability.is_none() => dereferenced(unbracketed(&it.expr)),
        _ => expr,
    }
}

/// Whether it is made of numbers, names, fields and operators, as an array's index may be.
fn is_arithmetic(expr: &syn::Expr) -> bool {
    match unbracketed(expr) {
        syn::Expr::Lit(it) => matches!(it.lit, syn::Lit::Int(_)),
        syn::Expr::Path(_) => true,
        syn::Expr::Field(it) => is_arithmetic(&it.base),
        syn::Expr::Unary(it) => is_arithmetic(&it.expr),
        syn::Expr::Cast(it) => is_arithmetic(&it.expr),
        syn::Expr::Binary(it) => is_arithmetic(&it.left) && is_arithmetic(&it.right),
        _ => false,
    }
}
