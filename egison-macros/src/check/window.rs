//! Turns the pattern for a part into one for a collection that begins with that part.
//!
//! The closing `[]` becomes a variable for what is left, so `[p, q]` is `p : q : $rest`. A pattern that
//! does not spell its end out becomes `p ++ $rest`.

use proc_macro2::Span;
use quote::quote_spanned;

use super::walk::Checker;
use super::{Expr, Kind, Loop, LoopId, Node, Place, VariableId, VariableKind};
use crate::emit::{local, ours};
use crate::syntax::Code;

/// No pattern function's, so that no name can reach the variable.
const FRAME: usize = usize::MAX;

impl Checker<'_> {
    /// Also gives the variable for what is left.
    pub fn open_ended(&mut self, pattern: Node) -> (Node, Option<VariableId>) {
        let span = pattern.span;
        let rest = self.variables.add(FRAME, &local("rest", span), VariableKind::Let);
        self.variables.all[rest].used = true;
        let mut opener = Opener { checker: self, rest };
        if is_never_empty(&pattern) {
            return (opener.open(pattern, false), Some(rest));
        }
        let node = |kind: Kind| Box::new(Node { span, kind });
        let not_empty = *node(Kind::Window(rest, node(Kind::Not(node(Kind::Nil)))));
        (*node(Kind::And(vec![opener.open(pattern, true), not_empty])), Some(rest))
    }
}

struct Opener<'c, 's> {
    checker: &'c mut Checker<'s>,
    rest: VariableId,
}

impl Opener<'_, '_> {
    fn rest(&self, span: Span) -> Node {
        Node { span, kind: Kind::Bind(Place { variable: self.rest, indices: Vec::new() }) }
    }

    /// `is_seen` says that a test depends on where the part ends.
    fn open(&mut self, mut pattern: Node, is_seen: bool) -> Node {
        let mut end = &mut pattern;
        while last_part(end).is_some() {
            end = last_part(end).expect("just seen");
        }
        *end = self.open_end(std::mem::replace(end, Node::wild(end.span)), is_seen);
        pattern
    }

    fn open_end(&mut self, end: Node, is_seen: bool) -> Node {
        let span = end.span;
        let kind = match end.kind {
            Kind::Nil | Kind::Empty(_) => return self.rest(span),
            // Its first result takes nothing, and no other could do better.
            Kind::Wild if !is_seen => return self.rest(span),
            Kind::Or(branches, mut merged) => {
                merged.variables.push(self.rest);
                Kind::Or(branches.into_iter().map(|it| self.open(it, is_seen)).collect(), merged)
            }
            Kind::And(mut parts) if leader(&parts).is_some() => {
                let leader = parts.remove(leader(&parts).expect("just seen"));
                let others = Box::new(Node { span, kind: Kind::And(parts) });
                let others = Node { span, kind: Kind::Window(self.rest, others) };
                Kind::And(vec![self.open(leader, true), others])
            }
            kind => return self.each_window(Node { span, kind }),
        };
        Node { span, kind }
    }

    /// Tries the pattern on each window: shortest first, unless a loop on it asks for the longest.
    fn each_window(&mut self, pattern: Node) -> Node {
        let span = pattern.span;
        let node = |kind: Kind| Node { span, kind };
        if !wants_longest(&pattern) {
            return node(Kind::Concat(Box::new(pattern), Box::new(self.rest(span))));
        }
        let (id, code) =
            (self.checker.fresh_id(), Code::new(quote_spanned!(ours(span)=> 0..), span));
        let any_elements = Loop {
            id,
            index: None,
            range: Expr { code, uses: Vec::new(), unseen: Vec::new(), unread: Vec::new() },
            times: None,
            count: None,
            is_longest: true,
            repeat: node(Kind::Cons(Box::new(Node::wild(span)), Box::new(node(Kind::Next(id))))),
            end: self.rest(span),
        };
        let window = node(Kind::Window(self.rest, Box::new(pattern)));
        node(Kind::And(vec![node(Kind::Loop(Box::new(any_elements))), window]))
    }
}

/// The sub-pattern that ends where `pattern` does, if nothing else in it sees that end.
fn last_part(pattern: &mut Node) -> Option<&mut Node> {
    match &mut pattern.kind {
        Kind::Cons(_, last)
        | Kind::Concat(_, last)
        | Kind::Slice(_, last)
        | Kind::Let(_, _, last)
        | Kind::Declare(_, last)
        | Kind::Stages(last, _) => Some(last),
        Kind::Loop(it) => ends_in_next(&it.repeat, it.id).then_some(&mut it.end),
        _ => None,
    }
}

/// Whether each way through a repeat has its `...` last.
fn ends_in_next(repeat: &Node, id: LoopId) -> bool {
    match &repeat.kind {
        Kind::Next(to) => *to == id,
        Kind::Cons(_, last) | Kind::Concat(_, last) => ends_in_next(last, id),
        Kind::Loop(it) => ends_in_next(&it.repeat, it.id) && ends_in_next(&it.end, id),
        Kind::And(_) | Kind::Not(_) => false,
        _ => all_of(repeat.same_target(), |it| ends_in_next(it, id)),
    }
}

fn all_of(parts: Vec<&Node>, holds: impl Fn(&Node) -> bool) -> bool {
    !parts.is_empty() && parts.into_iter().all(holds)
}

/// The side of an `&` that says where the part ends. The others then get that part, so it must not
/// need their variables.
fn leader(parts: &[Node]) -> Option<usize> {
    let at = parts.iter().position(spells_elements)?;
    let earlier = Vec::from_iter(parts[..at].iter().flat_map(Node::binders));
    (!parts[at].uses_any(&earlier)).then_some(at)
}

fn spells_elements(pattern: &Node) -> bool {
    match &pattern.kind {
        Kind::Nil | Kind::Value(_) | Kind::Cons(..) | Kind::Concat(..) | Kind::Loop(_) => true,
        Kind::Not(_) => false,
        _ => pattern.same_target().into_iter().any(spells_elements),
    }
}

fn wants_longest(pattern: &Node) -> bool {
    match &pattern.kind {
        Kind::Loop(it) => it.is_longest,
        Kind::Cons(_, last) | Kind::Concat(_, last) => wants_longest(last),
        Kind::As(_, inner) => wants_longest(inner),
        Kind::Not(_) => false,
        _ => pattern.same_target().into_iter().any(wants_longest),
    }
}

/// Whether its spelling shows that it takes an element.
fn is_never_empty(pattern: &Node) -> bool {
    match &pattern.kind {
        Kind::Cons(..) => true,
        Kind::Concat(left, right) => is_never_empty(left) || is_never_empty(right),
        Kind::Value(value) => match literal(value.code.bare()) {
            Some(syn::Lit::Str(text)) => !text.value().is_empty(),
            Some(syn::Lit::ByteStr(bytes)) => !bytes.value().is_empty(),
            literal => matches!(literal, Some(syn::Lit::Char(_) | syn::Lit::Byte(_))),
        },
        Kind::Loop(it) => {
            ends_in_next(&it.repeat, it.id)
                && (is_never_empty(&it.end) || surely_repeats(it) && is_never_empty(&it.repeat))
        }
        Kind::And(parts) => parts.iter().any(is_never_empty),
        Kind::Not(_) => false,
        _ => all_of(pattern.same_target(), is_never_empty),
    }
}

fn literal(expr: Option<&syn::Expr>) -> Option<&syn::Lit> {
    if let syn::Expr::Lit(it) = expr? { Some(&it.lit) } else { None }
}

fn surely_repeats(it: &Loop) -> bool {
    let fewest = match it.times.as_ref().and_then(|times| times.code.bare()) {
        Some(syn::Expr::Range(range)) => range.start.as_deref(),
        times => times,
    };
    matches!(literal(fewest), Some(syn::Lit::Int(count)) if count.base10_digits() != "0")
}
