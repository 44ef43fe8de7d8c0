//! What the planner may do with an expression. Passes read these facts, and never its syntax.

use syn::UnOp;
use syn::visit::{self, Visit};

use super::{Expr, Use};
use crate::syntax::{Place, Role, name_of, unbracketed};

#[derive(Clone, Copy, Default)]
pub struct Facts {
    pub cost: Cost,
    pub speculation: Speculation,
    pub volatility: Volatility,
    pub is_literal: bool,
    pub is_field: bool,
    /// Whether its closure owns what it captures.
    pub is_moved: bool,
    /// Whether it may stand in a second closure. Under `move`, that would copy its Rust variables.
    pub is_repeatable: bool,
    /// Whether its value borrows no temporary, and so may outlive the closure call that computes it.
    pub is_detached: bool,
}

/// What it costs to evaluate it again.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Cost {
    /// A literal, a name or a field of one.
    Free,
    /// Operators and constructors, which the optimiser sees through.
    Operators,
    #[default]
    Call,
}

/// Whether it may be evaluated where plain matching would not get to it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Speculation {
    Safe,
    /// A field, which only its types show to be clear of a user's `Deref`.
    UnlessDeref,
    #[default]
    Never,
}

/// Whether it may answer differently for the same variables. Only a guard's condition may, and only
/// one that reads no pattern variable is taken to.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Volatility {
    #[default]
    Stable,
    /// It calls nothing, unless a field lies behind a user's `Deref`.
    IfDeref,
    Volatile,
}

/// How a side of `==` can be passed to a function without a change to its type or its use.
pub enum Passing<V> {
    Value,
    /// A variable, a constant or a static.
    Named,
    /// Another place that may be borrowed.
    Borrowed,
    /// A place in a pattern variable, which may be packed and so must be read apart.
    ReadApart(Box<Expr<V>>),
}

impl<V: Copy> Expr<V> {
    /// The expression with its facts worked out.
    pub fn classified(self, is_moved: bool) -> Expr<V> {
        let bare = self.code.bare();
        let facts = Facts {
            cost: bare.map_or(Cost::Call, cost),
            speculation: bare.map_or(Speculation::Never, speculation),
            volatility: Volatility::Stable,
            is_literal: matches!(bare, Some(syn::Expr::Lit(_))),
            is_field: matches!(bare, Some(syn::Expr::Field(_))),
            is_moved,
            is_repeatable: !is_moved || self.captures(Role::Other).is_empty(),
            is_detached: bare.is_some_and(|it| self.is_detached(it, is_moved)),
        };
        Expr { facts, ..self }
    }

    /// The expression as a guard's condition.
    pub fn guarding(mut self) -> Expr<V> {
        // A name that is only spelled like a pattern variable does not count.
        let outside = self.captures(Role::Other);
        let is_read = |it: &Use<V>| outside.iter().all(|o| name_of(&o.ident) != name_of(&it.name));
        if !self.uses.iter().any(is_read) {
            self.facts.volatility = match self.code.bare().and_then(fields_if_no_call) {
                Some(fields) if fields.is_empty() => Volatility::Stable,
                Some(_) => Volatility::IfDeref,
                None => Volatility::Volatile,
            };
        }
        self
    }

    /// Whether it costs nothing and may be evaluated ahead of the tests before it.
    pub fn is_at_hand(&self) -> bool {
        self.facts.cost == Cost::Free && self.facts.speculation != Speculation::Never
    }

    pub fn is_name_or_literal(&self) -> bool {
        self.facts.cost == Cost::Free && self.facts.speculation == Speculation::Safe
    }

    /// Whether it is a name from around the macro.
    pub fn is_constant_name(&self) -> bool {
        self.is_name_or_literal() && self.uses.is_empty()
    }

    pub fn passing(&self) -> Option<Passing<V>> {
        match self.code.bare()? {
            // Any other macro may stand for a place.
            syn::Expr::Macro(it) => ["format", "vec"]
                .iter()
                .any(|name| it.mac.path.is_ident(name))
                .then_some(Passing::Value),
            _ if !self.code.is_place() => Some(Passing::Value),
            syn::Expr::Path(_) => Some(Passing::Named),
            expr => match self.place() {
                Some(place) => Some(Passing::ReadApart(Box::new(place))),
                // To read it apart would capture all of its variable.
                None => (!may_be_packed(expr)).then_some(Passing::Borrowed),
            },
        }
    }

    /// Whether it reads the variable only as `x[…]`.
    pub fn only_indexes(&self, variable: &Use<V>) -> bool {
        let mut uses = BareUses { name: name_of(&variable.name), is_found: false };
        let parsed = self.code.bare().filter(|_| !self.code.has_macro());
        parsed.inspect(|it| uses.visit_expr(it)).is_some() && !uses.is_found
    }

    /// Types are unknown here, so only shapes that cannot borrow a temporary qualify. A method call
    /// can, as in `x.to_lowercase().trim()`.
    fn is_detached(&self, expr: &syn::Expr, is_moved: bool) -> bool {
        use syn::Expr::{
            Array, Block, Call, Field, Index, Lit, Macro, Path, Reference, Tuple, Unary,
        };
        let named =
            |path: &syn::ExprPath| self.uses.iter().rfind(|it| path.path.is_ident(&it.name));
        let may_be_passed = |argument: &syn::Expr| match unbracketed(argument) {
            Lit(_) | Field(_) | Index(_) | Unary(_) => true,
            // In a pattern, an indexed variable is a reference into the environment.
            Path(path) => !named(path).is_some_and(|it| it.is_indexed),
            Reference(it) => !is_moved && matches!(&*it.expr, Path(path) if named(path).is_none()),
            other => self.is_detached(other, is_moved),
        };
        match unbracketed(expr) {
            Call(call) => call.args.iter().all(may_be_passed),
            Tuple(tuple) => tuple.elems.iter().all(may_be_passed),
            Array(array) => array.elems.iter().all(may_be_passed),
            Macro(call) => call.mac.path.is_ident("format"),
            Block(it) => {
                matches!(it.block.stmts.last(), Some(syn::Stmt::Expr(last, None)) if is_operation(last))
            }
            other => is_operation(other),
        }
    }
}

/// Whether the place is a field, or may be in an array that is one.
fn may_be_packed(place: &syn::Expr) -> bool {
    match unbracketed(place) {
        syn::Expr::Index(it) => {
            !matches!(unbracketed(&it.index), syn::Expr::Reference(_) | syn::Expr::Range(_))
                && may_be_packed(&it.expr)
        }
        place => matches!(place, syn::Expr::Field(_)),
    }
}

fn is_operation(expr: &syn::Expr) -> bool {
    match unbracketed(expr) {
        syn::Expr::Binary(_) => true,
        syn::Expr::Unary(unary) => !matches!(unary.op, UnOp::Deref(_)),
        syn::Expr::Cast(cast) => matches!(*cast.ty, syn::Type::Path(_)),
        _ => false,
    }
}

fn cost(expr: &syn::Expr) -> Cost {
    struct Calls(Cost);
    impl Visit<'_> for Calls {
        fn visit_expr(&mut self, expr: &syn::Expr) {
            match expr {
                syn::Expr::Call(_) | syn::Expr::MethodCall(_) | syn::Expr::Macro(_) => {
                    self.0 = Cost::Call
                }
                _ => visit::visit_expr(self, expr),
            }
        }
    }
    let mut calls = Calls(if is_free(expr) { Cost::Free } else { Cost::Operators });
    calls.visit_expr(expr);
    calls.0
}

fn is_free(expr: &syn::Expr) -> bool {
    match expr {
        syn::Expr::Field(it) => is_free(&it.base),
        _ => matches!(expr, syn::Expr::Lit(_) | syn::Expr::Path(_)),
    }
}

fn speculation(expr: &syn::Expr) -> Speculation {
    use syn::Expr::{Array, Lit, Path, Unary};
    let is_safe = |item: &syn::Expr| speculation(item) == Speculation::Safe;
    match expr {
        Lit(_) | Path(_) => Speculation::Safe,
        Unary(it) if matches!((it.op, &*it.expr), (UnOp::Neg(_), Lit(_))) => Speculation::Safe,
        Array(it) if !it.elems.is_empty() && it.elems.iter().all(is_safe) => Speculation::Safe,
        _ if is_free(expr) && is_field_of_variable(expr) => Speculation::UnlessDeref,
        _ => Speculation::Never,
    }
}

/// Whether it has only fields and `*`, on a name that is spelled as a variable. The test for a
/// `Deref` looks at what a closure captures, and no closure captures a static.
fn is_field_of_variable(expr: &syn::Expr) -> bool {
    Place::of(expr).is_some_and(|place| {
        !place.projections.is_empty()
            && place.indices().next().is_none()
            && !place.variable.to_string().starts_with(char::is_uppercase)
    })
}

/// The fields that it reads, if nothing else in it may be a call. Indexing may: it can be a user's.
pub fn fields_if_no_call(expr: &syn::Expr) -> Option<Vec<&syn::Expr>> {
    let mut calls = Calls::default();
    calls.visit_expr(expr);
    // A field may belong to a variable that the condition's own `let` binds.
    (!calls.is_found && (!calls.has_let || calls.fields.is_empty())).then_some(calls.fields)
}

#[derive(Default)]
struct Calls<'e> {
    is_found: bool,
    has_let: bool,
    fields: Vec<&'e syn::Expr>,
}

impl<'e> Visit<'e> for Calls<'e> {
    fn visit_expr(&mut self, expr: &'e syn::Expr) {
        use syn::Expr::{
            Array, Binary, Cast, Group, Let, Lit, Paren, Path, Range, Reference, Tuple, Unary,
        };
        if is_field_of_variable(expr) {
            return self.fields.push(expr);
        }
        self.has_let |= matches!(expr, Let(_));
        self.is_found |= match expr {
            Unary(it) => matches!(it.op, UnOp::Deref(_)),
            Array(_) | Binary(_) | Cast(_) | Group(_) | Let(_) | Lit(_) | Paren(_) | Path(_)
            | Range(_) | Reference(_) | Tuple(_) => false,
            _ => true,
        };
        visit::visit_expr(self, expr);
    }
}

/// Finds a use of a variable that is not indexed.
struct BareUses {
    name: String,
    is_found: bool,
}

impl Visit<'_> for BareUses {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        let is_variable = |expr: &syn::Expr| matches!(expr, syn::Expr::Path(it) if it.path.get_ident().is_some_and(|it| name_of(it) == self.name));
        match expr {
            syn::Expr::Index(it) if is_variable(unbracketed(&it.expr)) => {
                self.visit_expr(&it.index)
            }
            _ if is_variable(expr) => self.is_found = true,
            _ => visit::visit_expr(self, expr),
        }
    }
}
