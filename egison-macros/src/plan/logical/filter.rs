//! Filters: the operators that only pass or fail.

use proc_macro2::Span;

use super::{Block, Expr, LoopId, OpId, Size, Target, Value};
use crate::check::VariableId;
use crate::syntax::Range;

#[derive(Clone)]
pub enum Filter {
    Equal(Box<Equal>),
    Range(Target, Box<Range<Expr>>),
    Empty(Target),
    NonEmpty(Target),
    /// `#[]`: as `Empty` under a collection matcher, and otherwise a comparison with the value.
    EmptyOrEqual(Target, Box<Expr>),
    /// The target may have the size.
    Size(Target, Size),
    Feasible(Box<Feasible>),
    /// `?f`
    Predicate(Target, Box<Expr>),
    /// A guard's condition of which nothing more is known.
    Condition(Box<Expr>),
    /// Conditions with a `let` among them, and the variables that they bind for the body.
    Chain(Box<Expr>, Vec<VariableId>),
    /// The opposite of the filter at this span.
    Not(Span, Box<Filter>),
    /// The ops pass at each of the loop's counts.
    ForAll(LoopId, Block),
}

/// `#v`, or a guard's `a == b`. A target is compared by its matcher, and two expressions by `==`.
#[derive(Clone)]
pub struct Equal {
    pub operands: [Operand; 2],
    /// The guard's condition, as it is written.
    pub condition: Option<Expr>,
    pub key: Option<Key>,
    /// Whether a failed assertion is to show the value.
    pub is_reported: bool,
}

#[derive(Clone)]
pub enum Operand {
    Target(Target),
    Expr(Expr),
}

/// Makes an equality part of the key of a scan's hash index.
#[derive(Clone, Copy)]
pub struct Key {
    pub scan: OpId,
    /// Which operand is a part of the scan's element. The other is the value to probe with.
    pub part: usize,
    /// Whether that value may be evaluated before the scan.
    pub is_known: bool,
}

/// A bag has enough suitable elements for a chain of `:` and `++`.
#[derive(Clone)]
pub struct Feasible {
    pub target: Target,
    pub demands: Vec<Demand>,
    /// The values beside `++`, each of which demands its own elements.
    pub values: Vec<Expr>,
    pub has_split: bool,
    /// Whether the demands must use up the bag.
    pub is_closed: bool,
    /// Whether a set or a map could look up each demand that tests anything.
    pub are_sought: bool,
    /// Whether the search may come here many times for one collection.
    pub is_repeated: bool,
    /// Says that the check has passed earlier.
    pub verdict: Option<Value>,
}

/// A demand for elements.
#[derive(Clone)]
pub struct Demand {
    /// An element is suitable if, as one of these targets, it passes that one's ops.
    pub alternatives: Vec<(Target, Block)>,
    pub count: Repetitions,
}

#[derive(Clone, Copy)]
pub enum Repetitions {
    Written(Size),
    /// As many as the loop's counter allows.
    Counted(LoopId),
}

impl Equal {
    /// The target and the value of a `#v`.
    pub fn target_and_value(&self) -> Option<(Target, &Expr)> {
        let [Operand::Target(target), Operand::Expr(value)] = &self.operands else { return None };
        Some((*target, value))
    }
}

impl Operand {
    pub fn expr(&self) -> Option<&Expr> {
        if let Operand::Expr(expr) = self { Some(expr) } else { None }
    }

    fn expr_mut(&mut self) -> Option<&mut Expr> {
        if let Operand::Expr(expr) = self { Some(expr) } else { None }
    }
}

impl Filter {
    pub fn target(&self) -> Option<Target> {
        use Filter::*;
        match self {
            Equal(it) => it.target_and_value().map(|(target, _)| target),
            Range(it, _) | Empty(it) | NonEmpty(it) | EmptyOrEqual(it, _) => Some(*it),
            Size(it, _) | Predicate(it, _) => Some(*it),
            Feasible(it) => Some(it.target),
            Not(_, inner) => inner.target(),
            Condition(_) | Chain(..) | ForAll(..) => None,
        }
    }

    /// Whether it asks only how many elements there are.
    pub fn tests_size(&self) -> bool {
        match self {
            Filter::Not(_, inner) => inner.tests_size(),
            _ => matches!(self, Filter::Empty(_) | Filter::NonEmpty(_) | Filter::Size(..)),
        }
    }

    pub fn exprs(&self) -> Vec<&Expr> {
        use Filter::*;
        match self {
            Equal(it) => {
                it.operands.iter().filter_map(Operand::expr).chain(&it.condition).collect()
            }
            Range(_, range) => range.ends().collect(),
            EmptyOrEqual(_, it) | Predicate(_, it) | Condition(it) | Chain(it, _) => vec![it],
            Feasible(it) => it.values.iter().collect(),
            Not(_, inner) => inner.exprs(),
            Empty(_) | NonEmpty(_) | Size(..) | ForAll(..) => Vec::new(),
        }
    }

    /// The expressions that only give a verdict, so that nothing which they borrow outlives them.
    pub fn tested_exprs_mut(&mut self) -> Vec<&mut Expr> {
        use Filter::*;
        match self {
            Equal(it) => it
                .operands
                .iter_mut()
                .filter_map(Operand::expr_mut)
                .chain(&mut it.condition)
                .collect(),
            Range(_, range) => range.start.iter_mut().chain(&mut range.end).collect(),
            EmptyOrEqual(_, it) | Predicate(_, it) | Condition(it) => vec![it],
            Not(_, inner) => inner.tested_exprs_mut(),
            _ => Vec::new(),
        }
    }
}
