//! Lowers the events by which a pattern tells why it fails. The runtime's `explaining` words them.
//!
//! An event uses its part's target before the part does. No pass looks past such a use, so each part
//! is tried as it is written.

use proc_macro2::Span;

use super::size::size_of;
use super::{Lowering, Tail};
use crate::check::{Kind, Node, Sighting, VariableId};
use crate::plan::analysis::uses::is_cut_in;
use crate::plan::logical::{Event, Op, Operator, ScanKind, Scene, Target};

impl Lowering {
    fn trace(&mut self, span: Span, event: Event) {
        self.push(span, Operator::Trace(event));
    }

    pub(super) fn begin_trace(&mut self, span: Span) {
        self.is_tracing = true;
        self.trace(span, Event::Begin);
    }

    pub(super) fn scene(&self, sighting: &Sighting) -> Box<Scene> {
        let variables = sighting.variables.iter().map(|id| self.plan.variables[*id].clone());
        Box::new(Scene { sighting: sighting.clone(), variables: variables.collect() })
    }

    pub(super) fn traced<'n>(
        &mut self,
        sighting: &Sighting,
        inner: &'n Node,
        target: Target,
    ) -> Tail<'n> {
        let (span, scene) = (inner.span, self.scene(sighting));
        match &inner.kind {
            _ if !self.is_tracing => {}
            Kind::Not(refuted) => {
                self.refutation(scene, refuted, target);
                self.trace(span, Event::Onward);
                return None;
            }
            Kind::Slice(..) | Kind::Cons(..) | Kind::Concat(..) => {
                // A piece has the right size, so it can only fail within one of its parts.
                if !is_cut_in(&self.plan.ops, target) {
                    self.pair_elements(sighting, inner, target);
                }
                self.trace(span, Event::Part(scene, target, Some(size_of(inner))));
            }
            kind => {
                self.trace(span, Event::Part(scene, target, None));
                if let Kind::Value(value) = kind {
                    let is_reported = !self.expr(value).facts.is_literal;
                    self.push(span, self.equality(target, value, is_reported));
                    return None;
                }
            }
        }
        Some((inner, target))
    }

    fn refutation(&mut self, scene: Box<Scene>, refuted: &Node, target: Target) {
        let asides =
            if let Kind::Stages(_, stages) = &refuted.kind { &stages[0].0[..] } else { &[] };
        let ops = self.block(|this| {
            this.pattern(refuted, target);
            let asides = asides.iter().filter_map(|id| this.asides.get(id)).copied().collect();
            this.trace(refuted.span, Event::CounterExample(scene, target, asides));
        });
        self.push(refuted.span, Operator::Not(ops));
    }

    /// Tries each element of a closed pattern on each of the bag's.
    fn pair_elements(&mut self, sighting: &Sighting, pattern: &Node, target: Target) {
        let (span, mut lost) = (pattern.span, Vec::new());
        let loosen = |part: &Node| {
            let loose = loosened(part.clone(), &mut lost);
            lost.extend(part.binders());
            loose
        };
        let parts = Vec::from_iter(elements(pattern).into_iter().map(loosen));
        if parts.len() != sighting.elements.len() || parts.iter().all(|it| self.ignores(it)) {
            return;
        }
        let list = self.plan.supply.temporary();
        self.trace(span, Event::BeginBag { target, count: parts.len(), list });
        self.is_tracing = false;
        for (number, part) in parts.iter().enumerate() {
            let position = self.plan.supply.temporary();
            let ops = self.block(|this| {
                let element = this.scan(span, ScanKind::Listed { list, position }, target, 1)[0];
                let ops = this.block(|this| this.pattern(part, element));
                if ops.iter().any(Op::chooses) {
                    // A second match of the same element would tell nothing new.
                    let fails = this.block(|this| this.push(span, Operator::Not(ops)));
                    this.push(span, Operator::Not(fails));
                } else {
                    this.plan.ops.extend(ops);
                }
                this.trace(span, Event::Fits(number, position));
            });
            self.push(span, Operator::Not(ops));
        }
        self.is_tracing = true;
        self.trace(span, Event::EndBag(Box::new(sighting.clone()), list));
    }
}

/// The elements of a chain of `:`.
fn elements(pattern: &Node) -> Vec<&Node> {
    let (mut elements, mut rest) = (Vec::new(), pattern);
    loop {
        rest = match &rest.kind {
            Kind::Slice(_, inner) | Kind::Traced(_, inner) => inner,
            Kind::Cons(element, tail) => {
                elements.push(&**element);
                tail
            }
            _ => return elements,
        };
    }
}

/// A pattern that stands by itself and matches all that `pattern` may. It does without the variables
/// that are `lost`, and adds to them those that it no longer binds.
fn loosened(pattern: Node, lost: &mut Vec<VariableId>) -> Node {
    let mut loosen = |part: Node| loosened(part, lost);
    let kind = match pattern.kind {
        Kind::Traced(_, inner) => return loosen(*inner),
        Kind::Slice(demands, inner) => Kind::Slice(demands, loosen(*inner).into()),
        Kind::Cons(head, rest) => Kind::Cons(loosen(*head).into(), loosen(*rest).into()),
        Kind::Tuple(parts) => Kind::Tuple(parts.into_iter().map(loosen).collect()),
        Kind::And(parts) => Kind::And(parts.into_iter().map(loosen).collect()),
        Kind::Struct(head, fields) => Kind::Struct(head, fields.into_iter().map(loosen).collect()),
        _ if pattern.uses_any(lost) || !stands_alone(&pattern) => {
            lost.extend(pattern.binders());
            Kind::Wild
        }
        kind => kind,
    };
    Node { kind, ..pattern }
}

fn stands_alone(pattern: &Node) -> bool {
    !pattern.contains(&|node| match &node.kind {
        Kind::Aside(_) => true,
        Kind::Next(to) => {
            !pattern.contains(&|it| matches!(&it.kind, Kind::Loop(it) if it.id == *to))
        }
        Kind::Bind(place) | Kind::Let(place, ..) => !place.indices.is_empty(),
        _ => false,
    })
}
