//! The walk over a pattern, and the forms that need no more than a scope.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Error, Result};

use super::control::{Deferred, Enclosing};
use super::variables::Variables;
use super::{Demand, Expr, Kind, Node, Place, Sighting, VariableId, VariableKind, combined};
use crate::functions::{Function, Table};
use crate::limits;
use crate::syntax::{Arguments, Binder, Pat, PatKind, Range, SliceItem, is_same_name};

#[derive(Default)]
pub struct Checker<'s> {
    pub variables: Variables,
    /// The forms around this point once pattern functions are inlined, outermost first.
    pub enclosing: Vec<Enclosing>,
    pub deferred: Vec<Deferred<'s>>,
    /// The names after each `$` in the clause's own text.
    pub binders: Vec<Ident>,
    /// Whether the clause is to explain a failed assertion.
    pub traces: bool,
    /// The patterns with brackets around this point, outermost first.
    pub holders: Vec<&'s Pat>,
    /// The variables at the end of the last `!`.
    pub counter_example: Vec<VariableId>,
    errors: Vec<Error>,
    ids: usize,
    parts: usize,
    /// Set when further errors would only be echoes; nothing more is walked.
    halted: bool,
}

/// What the text at one point refers to. An argument pattern keeps its caller's scope.
#[derive(Clone)]
pub struct Scope<'s> {
    pub frame: usize,
    functions: &'s Table,
    call: Option<Rc<Call<'s>>>,
    /// The loop that `...` continues.
    pub repeat: Option<usize>,
    /// The `seq` stage that `@` belongs to, and whether it is the last.
    pub stage: Option<(usize, bool)>,
}

/// The call whose function's body a scope is in.
struct Call<'s> {
    names: &'s [Ident],
    arguments: &'s [Pat],
    caller: Scope<'s>,
}

impl<'s> Scope<'s> {
    pub fn root(functions: &'s Table) -> Self {
        Scope { frame: 0, functions, call: None, repeat: None, stage: None }
    }
}

impl<'s> Checker<'s> {
    pub fn finish(self) -> Result<Variables> {
        combined(self.errors).map_or(Ok(self.variables), Err)
    }

    pub fn fail(&mut self, span: Span, message: impl std::fmt::Display) -> Kind {
        self.record::<()>(Err(Error::new(span, message)));
        Kind::Wild
    }

    pub fn record<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.extend((!self.halted).then_some(error))).ok()
    }

    pub fn enforce(&mut self, limit: &limits::Limit, count: usize, span: Span) {
        self.halted |= self.record(limit.check(count, span)).is_none();
    }

    pub fn fresh_id(&mut self) -> usize {
        self.ids += 1;
        self.ids
    }

    pub fn declare_indexed(&mut self, pattern: &Pat, scope: &Scope) -> Vec<VariableId> {
        let mut declared = Vec::new();
        pattern.walk(&mut |part| {
            if let PatKind::Bind(binder) | PatKind::Let(binder, ..) = &part.kind
                && !binder.indices.is_empty()
            {
                let id = self.variables.declare(scope.frame, &binder.name, binder.indices.len());
                declared.extend(self.record(id).flatten());
            }
        });
        declared
    }

    pub fn pattern(&mut self, pattern: &'s Pat, scope: &Scope<'s>) -> Node {
        self.count_part(pattern.span);
        let sighting = self.sight(|| pattern.written.text(), scope);
        let depth = self.holders.len();
        self.holders.extend(pattern.has_brackets().then_some(pattern));
        let kind = if self.halted { Kind::Wild } else { self.kind(pattern, scope) };
        self.holders.truncate(depth);
        let inlined = matches!(pattern.kind, PatKind::Parameter(_) | PatKind::Call(..));
        match kind {
            Kind::And(mut parts) if inlined && parts.len() == 1 => parts.remove(0),
            kind => self.traced(pattern, Node { span: pattern.span, kind }, sighting),
        }
    }

    fn count_part(&mut self, span: Span) {
        self.parts += 1;
        self.enforce(&limits::PARTS, self.parts, span);
    }

    fn boxed(&mut self, pattern: &'s Pat, scope: &Scope<'s>) -> Box<Node> {
        Box::new(self.pattern(pattern, scope))
    }

    fn patterns(&mut self, patterns: &'s [Pat], scope: &Scope<'s>) -> Vec<Node> {
        patterns.iter().map(|pattern| self.pattern(pattern, scope)).collect()
    }

    fn kind(&mut self, pattern: &'s Pat, scope: &Scope<'s>) -> Kind {
        let span = pattern.span;
        match &pattern.kind {
            PatKind::Wild => Kind::Wild,
            PatKind::Bind(binder) => {
                self.place(binder, VariableKind::Bound, scope).map_or(Kind::Wild, Kind::Bind)
            }
            PatKind::Value(code) => match code.bare() {
                Some(syn::Expr::Array(array)) if array.elems.is_empty() => {
                    Kind::Empty(self.expression(code, scope))
                }
                _ => Kind::Value(self.expression(code, scope)),
            },
            PatKind::Range(Range { start, end, is_inclusive }) => {
                let [start, end] =
                    [start, end].map(|it| Some(self.expression(it.as_ref()?, scope)));
                Kind::Range(Box::new(Range { start, end, is_inclusive: *is_inclusive }))
            }
            PatKind::Applied(function, inner) => {
                Kind::Applied(self.expression(function, scope), self.boxed(inner, scope))
            }
            PatKind::OpenTuple(parts, gap) => Kind::OpenTuple(self.patterns(parts, scope), *gap),
            PatKind::Predicate(code) => Kind::Predicate(self.expression(code, scope)),
            PatKind::Cons(p, q) => Kind::Cons(self.boxed(p, scope), self.boxed(q, scope)),
            PatKind::Concat(p, q) => Kind::Concat(self.boxed(p, scope), self.boxed(q, scope)),
            PatKind::Slice(items) => self.slice(pattern, items, scope),
            PatKind::Tuple(parts) => Kind::Tuple(self.patterns(parts, scope)),
            PatKind::And(parts) => Kind::And(self.patterns(parts, scope)),
            PatKind::Or(branches) => self.or(span, branches, scope),
            PatKind::Not(inner) => self.not(span, scope, |this| this.pattern(inner, scope)),
            PatKind::Anywhere(inner) => Kind::Anywhere(self.boxed(inner, scope)),
            PatKind::Struct(head, fields) => {
                Kind::Struct(head.clone(), self.patterns(fields, scope))
            }
            PatKind::Constructor(name, Arguments { plain, patterns }) => Kind::Constructor(
                name.clone(),
                self.expressions(plain, scope),
                self.patterns(patterns, scope),
            ),
            PatKind::Call(path, arguments) => self.call(path, arguments, scope),
            PatKind::Parameter(name) => self.parameter(name, scope),
            PatKind::As(inner, matcher) => {
                Kind::As(self.expression(matcher, scope), self.boxed(inner, scope))
            }
            PatKind::Let(binder, value, inner) => {
                let value = self.expression(value, scope);
                let place = self.place(binder, VariableKind::Let, scope);
                let inner = self.boxed(inner, scope);
                place.map_or(Kind::Wild, |place| Kind::Let(place, value, inner))
            }
            PatKind::Later(inner) => self.later(span, inner, scope),
            PatKind::Seq(stages) => self.seq(stages, false, scope),
            PatKind::Forall(stages) => self
                .not(span, scope, |this| Node { span, kind: this.seq(&stages[..], true, scope) }),
            PatKind::Aside => self.aside(span, scope),
            PatKind::Loop(it) => self.repetition(span, it, scope),
            PatKind::Next => self.next(span, scope),
        }
    }

    fn place(&mut self, binder: &Binder, kind: VariableKind, scope: &Scope) -> Option<Place> {
        let indices = self.expressions(&binder.indices, scope);
        let variable = if indices.is_empty() {
            let bound = self.variables.bind(scope.frame, &binder.name, kind);
            self.record(bound)?
        } else {
            self.variables.bind_indexed(scope.frame, &binder.name, self.is_negated())
        };
        Some(Place { variable, indices })
    }

    fn slice(&mut self, whole: &Pat, items: &'s [SliceItem], scope: &Scope<'s>) -> Kind {
        let (span, mut demands) = (whole.span, Vec::new());
        // What follows each item.
        let mut rests: Vec<Option<Sighting>> = Vec::new();
        let mut parts: Vec<(bool, Node)> = Vec::new();
        for (position, item) in items.iter().enumerate() {
            self.count_part(span);
            if self.halted {
                return Kind::Wild;
            }
            parts.push(match item {
                SliceItem::Element(inner) => (true, self.pattern(inner, scope)),
                SliceItem::Piece(inner) => (false, self.pattern(inner, scope)),
                SliceItem::Gap(gap) => {
                    if position + 1 < items.len() && demands.is_empty() {
                        demands.push((Demand::InnerGap, *gap));
                    }
                    (false, Node::wild(*gap))
                }
            });
            rests.push(self.sight_rest(whole, scope));
        }
        if !parts.is_empty() && parts.iter().all(|(is_element, _)| *is_element) {
            demands.push((Demand::Closed, span));
        }
        let last = parts.pop_if(|(is_element, _)| !*is_element);
        let last = last.map_or(Node { span, kind: Kind::Nil }, |(_, rest)| rest);
        let chain =
            parts.into_iter().zip(rests).rfold(last, |right, ((is_element, left), rest)| {
                let right = right.traced_if_link(rest);
                let link = if is_element { Kind::Cons } else { Kind::Concat };
                Node { span, kind: link(Box::new(left), Box::new(right)) }
            });
        Kind::Slice(demands, Box::new(chain))
    }

    fn call(&mut self, path: &TokenStream, given: &'s Arguments, scope: &Scope<'s>) -> Kind {
        let Some(function) = self.record(scope.functions.get(path)) else {
            self.halted = true;
            return Kind::Wild;
        };
        let wanted = (function.plain.len(), function.parameters.len());
        if wanted != (given.plain.len(), given.patterns.len()) {
            let names = |names: &[Ident]| {
                names.iter().map(Ident::to_string).collect::<Vec<String>>().join(", ")
            };
            let plain = if wanted.0 == 0 { String::new() } else { names(&function.plain) + "; " };
            let signature = format!("({plain}{})", names(&function.parameters));
            let message =
                format!("wrong number of arguments: this pattern function takes `{signature}`");
            self.record::<()>(Err(Error::new_spanned(path, message)));
            return Kind::And(self.patterns(&given.patterns, scope));
        }
        let values = self.expressions(&given.plain, scope);
        Kind::And(vec![self.instantiate(function, values, &given.patterns, scope)])
    }

    pub fn instantiate(
        &mut self,
        function: &'s Function,
        values: Vec<Expr>,
        arguments: &'s [Pat],
        caller: &Scope<'s>,
    ) -> Node {
        let scope = Scope {
            frame: self.fresh_id(),
            call: Some(Rc::new(Call {
                names: &function.parameters,
                arguments,
                caller: caller.clone(),
            })),
            ..Scope::root(&function.callees)
        };
        let indexed = self.declare_indexed(&function.body, &scope);
        let mut bind = |name: &Ident| {
            let bound = self.variables.bind(scope.frame, name, VariableKind::Let);
            self.record(bound)
        };
        let plain: Vec<VariableId> = function.plain.iter().filter_map(&mut bind).collect();
        let body = self.pattern(&function.body, &scope).declaring(indexed);
        plain.into_iter().zip(values).rfold(body, |inner, (variable, value)| {
            let (span, place) = (value.code.span, Place { variable, indices: Vec::new() });
            Node { span, kind: Kind::Let(place, value, Box::new(inner)) }
        })
    }

    fn parameter(&mut self, name: &Ident, scope: &Scope<'s>) -> Kind {
        let Some(Call { names, arguments, caller }) = scope.call.as_deref() else {
            return self
                .fail(name.span(), "`~name` is a parameter, and only `pattern_fn!` has those");
        };
        let own = names.iter().position(|parameter| is_same_name(parameter, name));
        match own.or_else(|| names.iter().position(|parameter| parameter == name)) {
            Some(position) => Kind::And(vec![self.pattern(&arguments[position], caller)]),
            None => self.fail(name.span(), format!("no pattern parameter is named `{name}`")),
        }
    }
}
