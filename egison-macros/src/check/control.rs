//! The forms that branch, repeat or postpone, and the rules on what may stand inside them.

use std::mem;

use proc_macro2::Span;

use super::walk::{Checker, Scope};
use super::{AsideId, Kind, Loop, Merged, Node, VariableId, VariableKind};
use crate::limits;
use crate::syntax::{self, Pat};

pub struct Enclosing {
    form: Form,
    /// On the path walked so far: the `...`s of a repeat, or the `@`s of a stage.
    marks: usize,
    /// A stage's targets by position, so that the branches of a `|` share them.
    asides: Vec<AsideId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Or,
    Not,
    Repeat(usize),
    Stage(usize),
}

pub type Deferred<'s> = (AsideId, &'s Pat, Scope<'s>);

impl<'s> Checker<'s> {
    fn inside<T>(
        &mut self,
        form: Form,
        span: Span,
        walk: impl FnOnce(&mut Self) -> T,
    ) -> (T, Enclosing) {
        let depth = self.enclosing.len();
        self.enclosing.push(Enclosing { form, marks: 0, asides: Vec::new() });
        let branching = self.enclosing.iter().filter(|it| !matches!(it.form, Form::Stage(_)));
        self.enforce(&limits::BRANCHING, branching.count(), span);
        (walk(self), self.enclosing.remove(depth))
    }

    pub fn is_negated(&self) -> bool {
        self.enclosing.iter().any(|it| it.form == Form::Not)
    }

    /// Walks a part whose variables are its own, even in a later branch of a `|`.
    fn apart<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let awaited = mem::take(&mut self.variables.awaited);
        let walked = walk(self);
        self.variables.awaited = awaited;
        walked
    }

    /// Walks a pattern, and then what `later` postponed within it.
    pub fn with_laters(&mut self, walk: impl FnOnce(&mut Self) -> Node) -> Node {
        let outer = mem::take(&mut self.deferred);
        let first = walk(self);
        let mut stages = Vec::new();
        while let Some((aside, pattern, scope)) = self.deferred.get(stages.len()).cloned() {
            stages.push((vec![aside], self.pattern(pattern, &scope)));
        }
        self.deferred = outer;
        if stages.is_empty() {
            return first;
        }
        Node { span: first.span, kind: Kind::Stages(Box::new(first), stages) }
    }

    pub fn later(&mut self, span: Span, inner: &'s Pat, scope: &Scope<'s>) -> Kind {
        let mut crossed = self.enclosing.iter().rev().take_while(|it| it.form != Form::Not);
        if let Some(barrier) = crossed.find(|it| !matches!(it.form, Form::Stage(_))) {
            let place = if barrier.form == Form::Or { "`|`" } else { "a loop's repeat" };
            self.fail(
                span,
                format!("`later` cannot stand inside {place}; use `seq` with `@` there"),
            );
            return Kind::And(vec![self.pattern(inner, scope)]);
        }
        let aside = self.fresh_id();
        self.deferred.push((aside, inner, scope.clone()));
        Kind::Aside(aside)
    }

    pub fn not(&mut self, span: Span, scope: &Scope, walk: impl FnOnce(&mut Self) -> Node) -> Kind {
        let mark = self.variables.bound.len();
        let (inner, _) = self.inside(Form::Not, span, |this| this.apart(|it| it.with_laters(walk)));
        self.counter_example = self.shown_variables(scope);
        let bound = self.variables.bound.split_off(mark);
        self.variables.hide(bound, "is bound under `!`, which binds nothing; bind it outside");
        Kind::Not(Box::new(inner))
    }

    pub fn or(&mut self, span: Span, branches: &'s [Pat], scope: &Scope<'s>) -> Kind {
        let (first_new_frame, awaited) = (self.fresh_id(), self.variables.awaited.len());
        let marks = |this: &Self| this.enclosing.iter().map(|it| it.marks).collect::<Vec<usize>>();
        let before = marks(self);
        let (mut nodes, mut bound, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for branch in branches {
            self.enclosing.iter_mut().zip(&before).for_each(|(it, marks)| it.marks = *marks);
            let mark = self.variables.bound.len();
            nodes.push(self.inside(Form::Or, span, |this| this.pattern(branch, scope)).0);
            let mut plain = self.variables.close(mark);
            // Variables of pattern functions called within the branch are private to it.
            plain.retain(|id| self.variables.all[*id].frame < first_new_frame);
            self.variables.awaited.extend(&plain);
            bound.push(plain);
            after.push(marks(self));
        }
        self.variables.awaited.truncate(awaited);
        let mut merged = Merged { variables: self.merge_variables(&bound), asides: Vec::new() };
        for (depth, start) in before.into_iter().enumerate() {
            let most = after.iter().map(|marks| marks[depth]).max().unwrap_or(start);
            self.enclosing[depth].marks = most;
            let form = self.enclosing[depth].form;
            if let Some(short) = after.iter().position(|marks| marks[depth] < most) {
                let what = if let Form::Repeat(_) = form { "a `...`" } else { "an `@`" };
                self.fail(
                    branches[short].span,
                    format!("this branch lacks {what} that another has"),
                );
            }
            merged.asides.extend(self.enclosing[depth].asides.get(start..most).unwrap_or_default());
        }
        Kind::Or(nodes, merged)
    }

    /// Puts back in scope what the branches bound, and gives what all of them did.
    fn merge_variables(&mut self, branches: &[Vec<VariableId>]) -> Vec<VariableId> {
        let (mut seen, mut merged) = (Vec::new(), Vec::new());
        for &id in branches.iter().flatten() {
            if seen.contains(&id) {
                continue;
            }
            seen.push(id);
            let variable = &self.variables.all[id];
            if branches.iter().all(|branch| branch.contains(&id)) {
                merged.push(id);
            } else if variable.kind == VariableKind::Let {
                self.variables.hide([id], "is bound in only some branches of `|`");
                continue;
            } else {
                let name = variable.name.clone();
                self.fail(
                    name.span(),
                    format!("`{name}` must be bound in every branch of `|`, or in none"),
                );
            }
            self.variables.bound.push(id);
        }
        merged
    }

    /// `negate_last` makes it the inside of `forall`.
    pub fn seq(&mut self, stages: &'s [Pat], negate_last: bool, scope: &Scope<'s>) -> Kind {
        let (mut nodes, mut asides) = (Vec::new(), Vec::new());
        for (position, stage) in stages.iter().enumerate() {
            let (id, is_last, span) = (self.fresh_id(), position + 1 == stages.len(), stage.span);
            let mut scope = scope.clone();
            scope.stage = Some((id, is_last));
            let (node, walked) = self.inside(Form::Stage(id), span, |this| {
                if is_last && negate_last {
                    Node { span, kind: this.not(span, &scope, |this| this.pattern(stage, &scope)) }
                } else {
                    this.pattern(stage, &scope)
                }
            });
            self.enforce(&limits::TUPLE, walked.asides.len(), span);
            nodes.push((mem::replace(&mut asides, walked.asides), node));
        }
        Kind::Stages(Box::new(nodes.remove(0).1), nodes)
    }

    /// Finds `owner` among the enclosing forms and counts a mark on it, or says what is in the way.
    fn mark(&mut self, owner: Form) -> Result<&mut Enclosing, &'static str> {
        let depth =
            self.enclosing.iter().rposition(|it| it.form == owner).ok_or("inside `later`")?;
        self.enclosing[depth].marks += 1;
        let barrier = self.enclosing[depth + 1..].iter().find_map(|it| match it.form {
            Form::Not => Some("under `!`"),
            Form::Repeat(_) => Some("inside the repeat of an inner loop"),
            Form::Or | Form::Stage(_) => None,
        });
        barrier.map_or(Ok(&mut self.enclosing[depth]), Err)
    }

    pub fn aside(&mut self, span: Span, scope: &Scope) -> Kind {
        let fresh = self.fresh_id();
        match scope.stage {
            None => self.fail(span, "`@` only means something inside `seq { … }` or `forall`"),
            Some((_, true)) => {
                self.fail(span, "no stage follows to match this `@`; add one or write `_`")
            }
            Some((id, false)) => match self.mark(Form::Stage(id)) {
                Ok(stage) => {
                    stage.asides.resize(stage.asides.len().max(stage.marks), fresh);
                    Kind::Aside(stage.asides[stage.marks - 1])
                }
                Err(place) => {
                    self.fail(span, format!("`@` cannot stand {place}; move the `seq` in"))
                }
            },
        }
    }

    pub fn next(&mut self, span: Span, scope: &Scope) -> Kind {
        let Some(id) = scope.repeat else {
            return self
                .fail(span, "`...` only means something in a loop's repeat; any rest is `_`");
        };
        match self.mark(Form::Repeat(id)) {
            Ok(Enclosing { marks: 1, .. }) => Kind::Next(id),
            Ok(repeat) => {
                repeat.marks = 1;
                self.fail(span, "a second `...`: a repeat has exactly one on each path")
            }
            Err(place) => self.fail(span, format!("`...` cannot stand {place}; move it out")),
        }
    }

    pub fn repetition(&mut self, span: Span, it: &'s syntax::Loop, scope: &Scope<'s>) -> Kind {
        let range = self.expression(&it.range, scope);
        let times = it.times.as_ref().map(|times| self.expression(times, scope));
        let (id, mark) = (self.fresh_id(), self.variables.bound.len());
        let index = it.index.as_ref().map(|name| {
            let index = self.variables.add(scope.frame, name, VariableKind::LoopIndex);
            self.variables.bound.push(index);
            index
        });
        let mut inner = scope.clone();
        inner.repeat = Some(id);
        let (repeat, walked) = self.inside(Form::Repeat(id), span, |this| {
            this.apart(|this| this.pattern(&it.repeat, &inner))
        });
        if walked.marks == 0 {
            self.fail(span, "this loop's repeat needs a `...`, where the next repetition goes");
        }
        self.variables.close(mark);
        let count = it.count.as_ref().map(|count| self.pattern(count, scope));
        let end = self.pattern(&it.end, scope);
        let is_longest = it.is_longest;
        Kind::Loop(Box::new(Loop { id, index, range, times, count, is_longest, repeat, end }))
    }
}
