//! Operators.

use std::slice;

use proc_macro2::Span;

use super::{Block, Expr, Filter, LoopId, OpId, Scan, Size, Target, Use, Value, Values};
use crate::check::{Sighting, VariableId};
use crate::syntax::StructHead;

#[derive(Clone)]
pub struct Op {
    pub id: OpId,
    pub span: Span,
    pub operator: Operator,
    /// Where the search goes if the op has no result, if not to the last choice.
    pub backjump: Option<Backjump>,
    /// Whether a backjump may pass through it, or start among the simple ops after it.
    pub is_abandonable: bool,
}

#[derive(Clone, Copy)]
pub struct Backjump {
    /// The search gives up this choice and all after it.
    pub to: OpId,
    pub kind: BackjumpKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum BackjumpKind {
    Plain,
    /// The op is all that is left of its block, so the choices given up bear on nothing.
    PastIndependent,
    /// The choice is of splits, and is given up only if the matcher is ordered.
    IfOrdered,
}

#[derive(Clone)]
pub enum Operator {
    Scan(Box<Scan>),
    Filter(Filter),
    /// Derives targets from others, in one way.
    Project {
        kind: Projection,
        inputs: Vec<Target>,
        outputs: Vec<Target>,
    },
    Assign(Value, Source),
    /// `$x[i]`
    Store {
        variable: VariableId,
        indices: Vec<Value>,
        value: Value,
        stack: Option<Stack>,
    },
    /// The branches in turn. Each of them writes the merged values.
    Or {
        branches: Vec<Block>,
        merged: Vec<Value>,
    },
    Not(Block),
    /// Runs the body for as long as a counter or a stack of frames says.
    Repeat(Value, Block),
    Loop(LoopId, LoopStep),
    /// Ops that fail as one.
    Group(Block),
    /// Fails in a state in which the rest of the pattern has failed before.
    Memo(Memo),
    /// Makes the caches through which a target is adapted once, however often it is reached. It may
    /// also check the target's feasibility ahead of time, and keep the verdict.
    Prepare(Target, Option<(Value, Block)>),
    Trace(Event),
}

#[derive(Clone)]
pub enum Projection {
    /// With the position of its `..`, if it has one.
    Tuple(Option<usize>),
    /// A struct or a variant, which may fail. It has an output for each field that is wanted.
    Fields(StructHead, Vec<bool>),
    /// `?f -> p`
    Apply(Box<Expr>),
    /// `p as matcher`, and whether that is spelled as an ordered one.
    Rematch(Box<Expr>, bool),
    /// `[p @ ..]`: the collection as a piece of itself.
    Whole,
    /// The target without the rest that the variable holds.
    Window(VariableId),
    /// The target, set aside for a later stage.
    Alias,
    /// The tuple of the inputs.
    Gather,
    /// Of the sides of a scan's split, the end of the left side that the split before lacked.
    Extension(OpId),
    /// To a loop's head, from its `...` to its next target, from there to its head, and to its end.
    Enter(LoopId),
    Continue(LoopId),
    Carry(LoopId),
    Exit(LoopId),
    /// The number of a loop's repetitions.
    Count(LoopId),
}

#[derive(Clone)]
pub enum Source {
    Target(Target),
    Let(Box<Expr>),
    /// An index of `$x[i]`.
    Index(Box<Expr>),
    /// A value to compare with.
    Computed(Box<Expr>),
    /// An indexed variable or a stack of frames, with nothing in it.
    Empty,
    /// A cell for an expression's value.
    Cell,
    /// A number that is new each time.
    Epoch,
    /// An indexed variable with the values that are yet to be stored in it: one at an index, and
    /// those on a stack.
    Overlay {
        variable: VariableId,
        newest: Option<[Value; 2]>,
        stack: Option<Stack>,
    },
}

/// Where a loop keeps the values of an indexed variable. The scan before owns it.
#[derive(Clone, Copy)]
pub struct Stack {
    pub of: LoopId,
    pub index: Value,
}

#[derive(Clone)]
pub enum LoopStep {
    /// Makes the counter of a range, and of any `times`.
    Begin(Box<Expr>, Option<Box<Expr>>),
    Index(VariableId),
    Advance,
    /// Where the ops right of `...` are to run, once the loop's end has matched.
    Unwind,
    /// The two branches of a `longest` loop.
    GoOn,
    Stop,
    /// Fails a repetition that begins where an earlier one did.
    CheckProgress,
    /// Saves values for the ops right of `...`. In a `|`, it also clears the other branches' frames.
    Save(Frame, Vec<Value>),
    /// Takes a frame back, and fails if there is none.
    Restore(Frame),
}

#[derive(Clone)]
pub struct Frame {
    /// The loop's stack of frames, or a temporary for one branch of a `|`.
    pub store: Value,
    pub values: Values,
}

/// All that the rest of a pattern depends on.
#[derive(Clone)]
pub struct Memo {
    /// Stands for all that was fixed some choices ago.
    pub epoch: Option<Value>,
    /// The piece that is taken apart next.
    pub piece: Target,
    /// The other pieces and counters, and for a counter whether its number matters.
    pub others: Vec<(Value, bool)>,
    /// Whether `_ ++` comes next, so that a failure holds for all later positions too.
    pub is_gap: bool,
    /// Whether the state may recur in an ordered collection, and not only in a bag.
    pub in_order_too: bool,
}

/// What a failed assertion's pattern reports.
#[derive(Clone)]
pub enum Event {
    Begin,
    /// A part is about to be tried. A collection pattern has a size.
    Part(Box<Scene>, Target, Option<Size>),
    Guard(Box<Scene>),
    /// The inside of a `!` has matched the target, and has set the others aside.
    CounterExample(Box<Scene>, Target, Vec<Target>),
    /// A `!` has passed.
    Onward,
    /// Lists a bag's elements, to try each of a closed pattern's on each.
    BeginBag {
        target: Target,
        count: usize,
        list: Value,
    },
    /// The pattern's element of this number matches at the position. It fails, to go on to the next.
    Fits(usize, Value),
    EndBag(Box<Sighting>, Value),
}

/// A part of the pattern, and the variables to show with it.
#[derive(Clone)]
pub struct Scene {
    pub sighting: Sighting,
    pub variables: Vec<Use>,
}

impl From<Scan> for Operator {
    fn from(scan: Scan) -> Operator {
        Operator::Scan(Box::new(scan))
    }
}

impl From<Filter> for Operator {
    fn from(filter: Filter) -> Operator {
        Operator::Filter(filter)
    }
}

impl Op {
    pub fn scan(&self) -> Option<&Scan> {
        if let Operator::Scan(scan) = &self.operator { Some(scan) } else { None }
    }

    pub fn scan_mut(&mut self) -> Option<&mut Scan> {
        if let Operator::Scan(scan) = &mut self.operator { Some(scan) } else { None }
    }

    pub fn filter(&self) -> Option<&Filter> {
        if let Operator::Filter(filter) = &self.operator { Some(filter) } else { None }
    }

    /// Its kind and its outputs, if it is a projection.
    pub fn projection(&self) -> Option<(&Projection, &[Target])> {
        let Operator::Project { kind, outputs, .. } = &self.operator else { return None };
        Some((kind, outputs))
    }

    /// Whether it may have several results.
    pub fn chooses(&self) -> bool {
        matches!(self.operator, Operator::Scan(_) | Operator::Or { .. } | Operator::Repeat(..))
    }

    /// Whether it needs no node. The simple ops after a scan are its *pipeline*: they run as part of it.
    pub fn is_simple(&self) -> bool {
        !self.chooses()
            && !matches!(self.operator, Operator::Not(_) | Operator::Group(_) | Operator::Memo(_))
    }

    pub fn can_fail(&self) -> bool {
        use LoopStep::{CheckProgress, GoOn, Restore, Stop};
        match &self.operator {
            Operator::Project { kind, .. } => matches!(kind, Projection::Fields(..)),
            Operator::Assign(..) | Operator::Store { .. } => false,
            Operator::Loop(_, step) => matches!(step, GoOn | Stop | CheckProgress | Restore(_)),
            Operator::Prepare(_, check) => check.is_some(),
            Operator::Trace(event) => matches!(event, Event::Fits(..)),
            _ => true,
        }
    }

    pub fn blocks(&self) -> &[Block] {
        use Operator::{Group, Not, Or, Repeat};
        match &self.operator {
            Or { branches, .. } => branches,
            Not(it) | Repeat(_, it) | Group(it) => slice::from_ref(it),
            Operator::Filter(Filter::ForAll(_, it)) => slice::from_ref(it),
            _ => &[],
        }
    }

    pub fn blocks_mut(&mut self) -> &mut [Block] {
        use Operator::{Group, Not, Or, Repeat};
        match &mut self.operator {
            Or { branches, .. } => branches,
            Not(it) | Repeat(_, it) | Group(it) => slice::from_mut(it),
            Operator::Filter(Filter::ForAll(_, it)) => slice::from_mut(it),
            _ => &mut [],
        }
    }

    /// Whether `holds` for this op or any within it.
    pub fn contains(&self, holds: &impl Fn(&Op) -> bool) -> bool {
        holds(self) || self.blocks().iter().flatten().any(|op| op.contains(holds))
    }
}
