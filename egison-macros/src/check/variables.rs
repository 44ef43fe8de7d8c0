//! Which variables are in scope.

use std::collections::BTreeSet;

use proc_macro2::Ident;
use syn::{Error, Result};

use super::{Variable, VariableId, VariableKind};
use crate::syntax::{is_same_name, name_of};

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
    pub distinct: Vec<[Ident; 2]>,
}

impl Variables {
    fn find(&self, among: &[VariableId], frame: usize, name: &Ident) -> Option<VariableId> {
        let is_it =
            |it: &Variable| it.frame == frame && it.names().any(|it| is_same_name(it, name));
        among.iter().copied().rfind(|id| is_it(&self.all[*id]))
    }

    fn find_spelled(&self, among: &[VariableId], frame: usize, name: &Ident) -> Option<VariableId> {
        let is_it = |it: &Variable| it.frame == frame && name_of(&it.name) == name_of(name);
        among.iter().copied().rfind(|id| is_it(&self.all[*id]))
    }

    pub fn resolve(&self, frame: usize, name: &Ident) -> Option<VariableId> {
        self.find(&self.bound, frame, name).or_else(|| self.find(&self.indexed, frame, name))
    }

    /// The variables that an expression here can name, outermost first.
    pub fn in_scope(&self, frame: usize) -> Vec<VariableId> {
        let unbound = self.indexed.iter().filter(|id| !self.bound.contains(id));
        let is_visible = |id: &VariableId| self.resolve(frame, &self.all[*id].name) == Some(*id);
        unbound.chain(&self.bound).copied().filter(is_visible).collect()
    }

    /// Why `name` cannot be used here, if a pattern variable has that name.
    pub fn why_hidden(&self, frame: usize, name: &Ident) -> Option<&'static str> {
        let reason = |(id, reason): &(VariableId, &'static str)| {
            self.find(&[*id], frame, name).filter(|id| !self.kept.contains(id)).map(|_| *reason)
        };
        let is_bound = self.find(&self.bound, frame, name).is_some();
        self.hidden.iter().find_map(reason).filter(|_| !is_bound)
    }

    /// Notes that `name` is taken to differ from one of its spelling among `others`.
    fn set_apart(&mut self, others: &[VariableId], frame: usize, name: &Ident) {
        let other = self.find_spelled(others, frame, name);
        self.distinct.extend(other.map(|id| [self.all[id].name.clone(), name.clone()]));
    }

    pub fn visible(&self, frame: usize) -> Vec<VariableId> {
        self.bound.iter().copied().filter(|id| self.all[*id].frame == frame).collect()
    }

    pub fn add(&mut self, frame: usize, name: &Ident, kind: VariableKind) -> VariableId {
        self.all.push(Variable {
            name: name.clone(),
            aliases: Vec::new(),
            frame,
            kind,
            used: false,
        });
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
        match self.find(&self.indexed, frame, name) {
            Some(id) if self.all[id].kind == kind => Ok(None),
            Some(_) => Err(Error::new(
                name.span(),
                format!("`{name}` has another number of indices elsewhere; use a second variable"),
            )),
            None => {
                self.set_apart(&self.indexed.clone(), frame, name);
                let id = self.add(frame, name, kind);
                self.indexed.push(id);
                Ok(Some(id))
            }
        }
    }

    pub fn bind_indexed(&mut self, frame: usize, name: &Ident, negated: bool) -> VariableId {
        let id = self.find(&self.indexed, frame, name);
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
        match self.resolve(frame, name).map(|id| self.all[id].kind) {
            None if kind == VariableKind::Bound => {
                self.set_apart(&self.in_scope(frame), frame, name)
            }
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
        let id = self.awaited_as(frame, name).unwrap_or_else(|| self.add(frame, name, kind));
        self.bound.push(id);
        Ok(id)
    }

    /// The variable of an earlier branch that `name` binds: its own, or else one of its spelling.
    fn awaited_as(&mut self, frame: usize, name: &Ident) -> Option<VariableId> {
        if let Some(id) = self.find(&self.awaited, frame, name) {
            return Some(id).filter(|id| !self.bound.contains(id));
        }
        let id =
            self.find_spelled(&self.awaited, frame, name).filter(|id| !self.bound.contains(id))?;
        self.all[id].aliases.push(name.clone());
        Some(id)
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
