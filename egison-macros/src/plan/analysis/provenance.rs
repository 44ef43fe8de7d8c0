//! Where each target comes from.

use std::collections::{BTreeMap, BTreeSet};

use crate::plan::logical::{
    Loop, LoopId, Op, OpId, Operand, Operator, Plan, Projection, Scan, ScanKind, Target, Value,
    walk,
};

/// How a target is derived from its parent.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    /// The element of a scan.
    Element(OpId),
    /// A field of a tuple, a struct or a variant.
    Field,
    /// What a scan leaves of a collection, or one side of its split. At least so many elements are gone.
    Piece {
        scan: OpId,
        cut: usize,
    },
    /// The pieces of the scan and the projections of these names.
    Start,
    Window,
    Extension,
    /// `[p @ ..]`
    Whole,
    Alias,
    /// The head or the end of a loop, whose parent is the loop's input.
    Head(LoopId),
    End(LoopId),
}

/// Where a loop's `...` stands, compared with its head.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Course {
    /// At another collection, or under another matcher.
    Elsewhere,
    /// At a piece of it, with at least so many elements gone.
    Along(usize),
    Stays,
}

#[derive(Default)]
pub struct Provenance {
    parents: BTreeMap<Target, (Link, Target)>,
    /// The targets whose own matcher is spelled as an ordered one.
    ordered: BTreeSet<Target>,
    /// The targets that each variable or alias is bound to. A `let` has none.
    bindings: BTreeMap<Value, Vec<Option<Target>>>,
    /// The targets at each loop's `...`s.
    continues: BTreeMap<LoopId, Vec<Target>>,
    loops: Vec<Loop>,
}

impl Provenance {
    pub fn of(plan: &Plan) -> Provenance {
        let mut all = Provenance { loops: plan.loops.clone(), ..Provenance::default() };
        all.ordered.extend(plan.setting.is_ordered.then_some(Target::ROOT));
        walk(&plan.ops, &mut |op| all.record(op));
        // An alias that the branches of a `|` share has no one parent.
        for (value, _) in all.bindings.iter().filter(|(_, bound)| bound.len() > 1) {
            if let Value::Target(alias) = value {
                all.parents.remove(alias);
            }
        }
        all
    }

    fn record(&mut self, op: &Op) {
        let piece = |cut: usize| Link::Piece { scan: op.id, cut };
        let (links, mut parent, outputs) = match &op.operator {
            Operator::Assign(value, _) => {
                return self.bindings.entry(*value).or_default().push(op.inputs().pop());
            }
            Operator::Scan(scan) => {
                let links = match &scan.kind {
                    ScanKind::Elements => vec![Link::Element(op.id), piece(1)],
                    ScanKind::Splits(it) => vec![piece(it.sizes[1].min), piece(it.sizes[0].min)],
                    ScanKind::Start(_) => vec![Link::Start],
                    _ => return,
                };
                (links, scan.input, &scan.outputs)
            }
            Operator::Project { kind, inputs, outputs } => {
                let link = match kind {
                    Projection::Tuple(_) | Projection::Fields(..) => Link::Field,
                    Projection::Window(_) => Link::Window,
                    Projection::Extension(_) => Link::Extension,
                    Projection::Whole => Link::Whole,
                    Projection::Enter(id) => Link::Head(*id),
                    Projection::Exit(id) => Link::End(*id),
                    Projection::Alias => {
                        self.bindings.entry(outputs[0].into()).or_default().push(Some(inputs[0]));
                        Link::Alias
                    }
                    Projection::Continue(id) => {
                        return self.continues.entry(*id).or_default().push(inputs[0]);
                    }
                    Projection::Rematch(_, true) => return self.ordered.extend(outputs),
                    _ => return,
                };
                (vec![link; outputs.len()], inputs[0], outputs)
            }
            _ => return,
        };
        if let [Link::End(_)] = links[..] {
            parent = self.parents[&parent].1;
        }
        self.parents.extend(outputs.iter().zip(links).map(|(it, link)| (*it, (link, parent))));
    }

    pub fn parent(&self, target: Target) -> Option<(Link, Target)> {
        self.parents.get(&target).copied()
    }

    /// The target's links to its ancestors, nearest first.
    fn ancestry(&self, target: Target) -> impl Iterator<Item = (Link, Target)> {
        std::iter::successors(self.parent(target), |(_, parent)| self.parent(*parent))
    }

    /// The links that stay within the target's collection and matcher.
    fn within_collection(&self, target: Target) -> impl Iterator<Item = (Link, Target)> {
        self.ancestry(target).take_while(|(link, _)| match link {
            Link::Element(_) | Link::Field => false,
            Link::Head(id) | Link::End(id) => self.course(*id) != Course::Elsewhere,
            _ => true,
        })
    }

    /// The base collection, if the target is a piece of one that may come up twice. No extension does.
    pub fn base(&self, target: Target) -> Option<Target> {
        if let Some((Link::Extension, _)) = self.parent(target) {
            return None;
        }
        let (mut is_piece, mut base) = (false, target);
        for (link, parent) in self.within_collection(target) {
            (is_piece, base) = (is_piece || self.cuts(link), parent);
        }
        is_piece.then_some(base)
    }

    /// Whether the link may lead to a smaller piece than its parent.
    pub fn cuts(&self, link: Link) -> bool {
        match link {
            Link::Head(id) | Link::End(id) => self.course(id) != Course::Stays,
            _ => matches!(link, Link::Piece { .. } | Link::Start | Link::Window | Link::Extension),
        }
    }

    /// Whether its matcher is spelled as an ordered one.
    pub fn is_ordered(&self, target: Target) -> bool {
        self.ordered.contains(&self.within_collection(target).last().map_or(target, |it| it.1))
    }

    /// The targets that a variable or an alias is bound to.
    pub fn bindings(&self, value: Value) -> &[Option<Target>] {
        self.bindings.get(&value).map_or(&[], Vec::as_slice)
    }

    /// The scan of whose element the operand is the whole or a field, with no user's code between.
    pub fn scan_of(&self, operand: &Operand) -> Option<OpId> {
        match operand {
            Operand::Target(target) => self.scan_of_target(*target),
            Operand::Expr(expr) => self.scan_of_variable(expr.field_owner()?.value),
        }
    }

    pub fn scan_of_variable(&self, variable: Value) -> Option<OpId> {
        let [only] = self.bindings(variable) else { return None };
        self.scan_of_target((*only)?)
    }

    fn scan_of_target(&self, target: Target) -> Option<OpId> {
        let is_field = |link: &Link| matches!(link, Link::Field | Link::Alias);
        let link = self.ancestry(target).map(|it| it.0).find(|link| !is_field(link))?;
        if let Link::Element(scan) = link { Some(scan) } else { None }
    }

    /// Whether the pattern for a part starts at the target.
    pub fn is_start(&self, target: Target) -> bool {
        matches!(self.parent(target), Some((Link::Start, _)))
    }

    /// Whether the scan is expected to have at most one candidate.
    pub fn is_single(&self, scan: &Scan) -> bool {
        match scan.kind {
            ScanKind::Elements => self.is_ordered(scan.input),
            _ => matches!(scan.kind, ScanKind::Start(_)),
        }
    }

    /// Whether the scan is of elements, and may have more of them to try than the pattern has.
    pub fn is_long(&self, scan: &Scan) -> bool {
        matches!(scan.kind, ScanKind::Elements)
            && !scan.size.is_bounded()
            && !self.is_ordered(scan.input)
            && !self.is_start(scan.input)
    }

    /// The course that holds for all of the loop's `...`s.
    pub fn course(&self, id: LoopId) -> Course {
        let courses = Vec::from_iter(self.courses(id));
        match courses.iter().min() {
            Some(Course::Along(_)) if courses.contains(&Course::Stays) => Course::Along(0),
            least => least.copied().unwrap_or(Course::Stays),
        }
    }

    /// The course of each of the loop's `...`s.
    pub fn courses(&self, id: LoopId) -> impl Iterator<Item = Course> {
        self.continues.get(&id).into_iter().flatten().map(move |it| self.course_to(id, *it))
    }

    pub fn course_to(&self, id: LoopId, mut target: Target) -> Course {
        let mut cut = None;
        while target != self.loops[id].head {
            let Some((link, parent)) = self.parent(target) else { return Course::Elsewhere };
            match link {
                Link::Piece { cut: more, .. } => *cut.get_or_insert(0) += more,
                Link::Whole => {}
                Link::End(inner) => match self.course(inner) {
                    Course::Elsewhere => return Course::Elsewhere,
                    Course::Along(_) => _ = cut.get_or_insert(0),
                    Course::Stays => {}
                },
                _ => return Course::Elsewhere,
            }
            target = parent;
        }
        cut.map_or(Course::Stays, Course::Along)
    }
}
