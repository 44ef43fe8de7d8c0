//! Resolves names left to right, inlines pattern functions, and rejects what types cannot.
//!
//! The walk follows the order of matching, so [`Variables`] is at each point the environment Δ of
//! the typing rules, less the types, which rustc supplies.

mod control;
mod expression;
mod guard;
mod tracing;
mod tree;
mod variables;
mod walk;
mod window;

use syn::{Error, Result};

pub use tree::*;

use crate::functions::{Function, Table};
use crate::syntax::{self, Pat, PatKind};
use variables::Variables;
use walk::{Checker, Scope};

/// What follows a successful match besides the body, if there is one.
#[derive(Clone, Copy, PartialEq)]
pub enum Results {
    /// Only what the body uses.
    Used,
    /// Every binding.
    All,
    /// What the body uses, and what the pattern leaves of a collection that it begins.
    Part,
    /// Nothing. The search only tells how far it gets.
    Trace,
}

pub fn clause(clause: &syntax::Clause, functions: &Table, results: Results) -> Result<Clause> {
    let mut checker = Checker::default();
    let (scope, is_traced) = (Scope::root(functions), results == Results::Trace);
    checker.traces = is_traced;
    clause.pattern.walk(&mut |part| {
        if let PatKind::Bind(binder) = &part.kind {
            checker.binders.push(binder.name.clone());
        }
    });
    let indexed = checker.declare_indexed(&clause.pattern, &scope);
    let pattern = checker.with_laters(|checker| checker.pattern(&clause.pattern, &scope));
    let guard = clause.guard.as_ref().map_or(Vec::new(), |guard| checker.guard(guard, &scope));
    let body = clause.body.as_ref().map(|body| checker.body(body, &scope));
    let mut outputs = match results {
        Results::Used | Results::Part | Results::Trace => {
            body.as_ref().map_or(Vec::new(), |body| body.uses.clone())
        }
        Results::All => checker.variables.visible(scope.frame),
    };
    let (pattern, rest) = match results {
        Results::Part => checker.open_ended(pattern),
        _ => (pattern, None),
    };
    outputs.extend(rest);
    let Variables { all: variables, distinct, .. } = checker.finish()?;
    let pattern = pattern.declaring(indexed);
    Ok(Clause {
        cfgs: clause.cfgs.clone(),
        pattern,
        guard,
        body,
        outputs,
        rest,
        is_traced,
        variables,
        distinct,
    })
}

/// Checks a definition by itself, so that its faults are reported there and once.
pub fn function(function: &Function) -> Result<()> {
    let wild = |name: &proc_macro2::Ident| Pat::new(name.span(), PatKind::Wild);
    let arguments: Vec<Pat> = function.parameters.iter().map(wild).collect();
    let mut checker = Checker::default();
    let caller = Scope::root(&function.callees);
    checker.with_laters(|checker| checker.instantiate(function, Vec::new(), &arguments, &caller));
    checker.finish().map(drop)
}

/// All of `errors` as one, if there are any.
pub fn combined(errors: impl IntoIterator<Item = Error>) -> Option<Error> {
    errors.into_iter().reduce(|mut all, error| {
        all.combine(error);
        all
    })
}
