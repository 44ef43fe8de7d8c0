//! The logical plan: what a clause must do, with no word of how the runtime does it.
//!
//! A plan is a list of operators that read and write [`Value`]s. A scan runs all the operators after
//! it once for each of its candidates, and a failure backtracks to the last scan.

mod data_flow;
mod expr;
mod facts;
mod filter;
mod op;
mod print;
mod scan;
mod size;

use std::collections::BTreeSet;

use proc_macro2::Span;

pub use data_flow::reads_of_block;
pub use expr::{Expr, Use};
pub use facts::{Cost, Passing, Speculation, Volatility, fields_if_no_call};
pub use filter::{Demand, Equal, Feasible, Filter, Key, Operand, Repetitions};
pub use op::*;
pub use scan::{Bound, Form, Scan, ScanKind, Seek, Splits};
pub use size::Size;

use crate::check::VariableId;

#[derive(Clone)]
pub struct Plan {
    pub span: Span,
    pub ops: Block,
    pub loops: Vec<Loop>,
    /// The clause's variables, by id.
    pub variables: Vec<Use>,
    /// The variables that a result carries.
    pub results: Vec<VariableId>,
    pub setting: Setting,
    pub has_guard: bool,
    /// Whether it compiles to plain blocks, with no tree of nodes.
    pub is_straight: bool,
    /// Whether passes may add nodes and values that deepen the tree's types.
    pub may_deepen: bool,
    pub supply: Supply,
}

/// What the macro around a clause tells of it.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    /// Whether its closures own what they capture.
    pub moves: bool,
    /// Whether only its first result is ever asked for, with no budget and on one thread.
    pub wants_first: bool,
    /// Whether its matcher is spelled as an ordered one.
    pub is_ordered: bool,
}

pub type Block = Vec<Op>;

/// A part of the data, with the matcher that applies to it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Target(usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct OpId(pub usize);

/// A position in [`Plan::loops`].
pub type LoopId = usize;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Target(Target),
    Variable(VariableId),
    /// `$x[i]`. Unlike any other value, it carries on from one repetition to the next.
    Indexed(VariableId),
    Counter(LoopId),
    /// The stack of what a loop's repetitions have saved for their parts right of `...`.
    Frames(LoopId),
    Temporary(usize),
}

pub type Values = BTreeSet<Value>;

impl Target {
    pub const ROOT: Target = Target(0);
}

impl Value {
    /// How far a traced pattern has got. It carries on through loops, as an indexed variable does.
    pub const PROGRESS: Value = Value::Indexed(usize::MAX);
}

impl From<Target> for Value {
    fn from(target: Target) -> Value {
        Value::Target(target)
    }
}

/// The constants of one `loop`.
#[derive(Clone, Copy)]
pub struct Loop {
    pub span: Span,
    /// The target of a repetition, the one at its `...`, and the one after the last repetition.
    pub head: Target,
    pub next: Target,
    pub end: Target,
    /// Whether it has exactly one count.
    pub is_fixed: bool,
    pub is_longest: bool,
    /// Its first index, if that is a literal.
    pub first: Option<usize>,
    /// Its counts, as far as literals give them.
    pub counts: Size,
}

/// Gives out fresh names.
#[derive(Clone, Default)]
pub struct Supply {
    targets: usize,
    temporaries: usize,
    ops: usize,
}

impl Supply {
    pub fn target(&mut self) -> Target {
        self.targets += 1;
        Target(self.targets)
    }

    pub fn temporary(&mut self) -> Value {
        self.temporaries += 1;
        Value::Temporary(self.temporaries)
    }

    pub fn op(&mut self, span: Span, operator: impl Into<Operator>) -> Op {
        self.ops += 1;
        let (id, operator) = (OpId(self.ops), operator.into());
        Op { id, span, operator, backjump: None, is_abandonable: false }
    }
}

/// Visits every op in the block and within its ops, in matching order.
pub fn walk<'p>(ops: &'p [Op], visit: &mut impl FnMut(&'p Op)) {
    for op in ops {
        visit(op);
        op.blocks().iter().for_each(|block| walk(block, visit));
    }
}

/// Rewrites the block and every block within it, innermost first.
pub fn rewrite_blocks(ops: &mut Block, rewrite: &mut impl FnMut(&mut Block)) {
    ops.iter_mut().flat_map(Op::blocks_mut).for_each(|block| rewrite_blocks(block, rewrite));
    rewrite(ops);
}
