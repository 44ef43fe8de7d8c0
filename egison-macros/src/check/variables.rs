//! Which variables are in scope.

use std::collections::BTreeSet;

use proc_macro2::Ident;
use syn::{Error, Result};

use super::{Variable, VariableId, VariableKind};
use crate::syntax::name_of;

#[derive(Default)]
pub struct Variables {
    pub all: Vec<Variable>,
    /// What is bound at this point, in binding order.
    pub bound: Vec<VariableId>,
    /// The indexed variables, which are in scope before they are bound.
    indexed: Vec<VariableId>,
    /// What earlier branches of the enclosing `|`s bound; later branches bind the same variables.
    pub awaited: Vec<VariableId>,
    /// Variables that have gone out of scope where a reader may not expect it, and why.
    hidden: Vec<(VariableId, &'static str)>,
    /// The indexed variables that have a binding outside any `!`.
    kept: BTreeSet<VariableId>,
}

impl Variables {
    fn find(&self, among: &[VariableId], frame: usize, name: &str) -> Option<VariableId> {
        let is_it =
            |id: &VariableId| self.all[*id].frame == frame && name_of(&self.all[*id].name) == name;
        among.iter().copied().rfind(is_it)
    }

    pub fn resolve(&self, frame: usize, name: &str) -> Option<VariableId> {
        self.find(&self.bound, frame, name).or_else(|| self.find(&self.indexed, frame, name))
    }

    /// Why `name` cannot be used here, if a pattern variable has that name.
    pub fn why_hidden(&self, frame: usize, name: &str) -> Option<&'static str> {
        let reason = |(id, reason): &(VariableId, &'static str)| {
            self.find(&[*id], frame, name).filter(|id| !self.kept.contains(id)).map(|_| *reason)
        };
        let is_bound = self.find(&self.bound, frame, name).is_some();
        self.hidden.iter().find_map(reason).filter(|_| !is_bound)
    }

    pub fn visible(&self, frame: usize) -> Vec<VariableId> {
        self.bound.iter().copied().filter(|id| self.all[*id].frame == frame).collect()
    }

    pub fn add(&mut self, frame: usize, name: &Ident, kind: VariableKind) -> VariableId {
        self.all.push(Variable { name: name.clone(), frame, kind, used: false });
        self.all.len() - 1
    }

    /// Brings an indexed variable into scope. Gives it if it is new.
    pub fn declare(
        &mut self,
        frame: usize,
        name: &Ident,
        depth: usize,
    ) -> Result<Option<VariableId>> {
        let kind = VariableKind::Indexed { depth };
        match self.find(&self.indexed, frame, &name_of(name)) {
            Some(id) if self.all[id].kind == kind => Ok(None),
            Some(_) => Err(Error::new(
                name.span(),
                format!("`{name}` has another number of indices elsewhere; use a second variable"),
            )),
            None => {
                let id = self.add(frame, name, kind);
                self.indexed.push(id);
                Ok(Some(id))
            }
        }
    }

    pub fn bind_indexed(&mut self, frame: usize, name: &Ident, negated: bool) -> VariableId {
        let id = self.find(&self.indexed, frame, &name_of(name));
        let id = id.unwrap_or_else(|| self.add(frame, name, VariableKind::Indexed { depth: 1 }));
        if !self.bound.contains(&id) {
            self.bound.push(id);
        }
        if !negated {
            self.kept.insert(id);
        }
        id
    }

    pub fn bind(&mut self, frame: usize, name: &Ident, kind: VariableKind) -> Result<VariableId> {
        let text = name_of(name);
        match self.resolve(frame, &text).map(|id| self.all[id].kind) {
            None => {}
            Some(VariableKind::Indexed { .. }) => {
                let message = format!("`{name}` is an indexed variable in this clause; rename one");
                return Err(Error::new(name.span(), message));
            }
            Some(_) if kind == VariableKind::Bound => {
                let message = format!("`{name}` is already bound; write `#{name}` to compare");
                return Err(Error::new(name.span(), message));
            }
            // `let` and a loop's index shadow, as in Rust.
            Some(_) => {}
        }
        let awaited = self.find(&self.awaited, frame, &text).filter(|id| !self.bound.contains(id));
        let id = awaited.unwrap_or_else(|| self.add(frame, name, kind));
        self.bound.push(id);
        Ok(id)
    }

    /// Takes out of scope the plain variables bound since `mark`, and gives them.
    pub fn close(&mut self, mark: usize) -> Vec<VariableId> {
        let (indexed, plain) =
            self.bound.split_off(mark).into_iter().partition(|id| self.indexed.contains(id));
        self.bound.extend::<Vec<VariableId>>(indexed);
        plain
    }

    pub fn hide(&mut self, ids: impl IntoIterator<Item = VariableId>, reason: &'static str) {
        self.hidden.extend(ids.into_iter().map(|id| (id, reason)));
    }
}
