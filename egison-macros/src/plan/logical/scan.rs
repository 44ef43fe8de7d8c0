//! Scans: the operators that have candidates.

use proc_macro2::{Ident, Span};

use super::{Expr, OpId, Size, Target, Value};
use crate::check::Demand;

#[derive(Clone)]
pub struct Scan {
    pub kind: ScanKind,
    pub input: Target,
    /// The parts of a candidate: an element and the rest, the sides of a split, and so on.
    pub outputs: Vec<Target>,
    /// The sizes that the pattern spells out for the input, from this scan on.
    pub size: Size,
    /// What the brackets around it demand of the matcher.
    pub demands: Vec<(Demand, Span)>,
    pub seek: Option<Seek>,
    pub index: Option<HashIndex>,
    /// Whether each candidate gets its own copy of the code that follows.
    pub is_unrolled: bool,
}

#[derive(Clone)]
pub enum ScanKind {
    /// `p : q`
    Elements,
    /// `p ++ q`
    Splits(Box<Splits>),
    /// `**p`
    Subterms,
    /// A user's constructor, with its plain arguments.
    Constructor(Ident, Vec<Expr>),
    /// Where the clause of this number starts, if it is for a part of a collection. The runtime
    /// supplies one start after another, so what follows is planned as being entered many times.
    Start(usize),
    /// The elements that a failed assertion has listed, and the position of each.
    Listed { list: Value, position: Value },
}

#[derive(Clone)]
pub struct Splits {
    /// The sizes that the pattern spells out for each side.
    pub sizes: [Size; 2],
    /// For each side, what gives its size at run time.
    pub bounds: [Option<Bound>; 2],
    /// Whether one side has a single size, so that an ordered collection has one split to offer.
    pub is_fixed: bool,
    /// Whether a failure of the left side may rule out all later splits.
    pub ends_early: bool,
}

#[derive(Clone)]
pub enum Bound {
    /// The side must equal the value. If it is speculative, a test may fail before plain matching
    /// gets to the value.
    Value { value: Expr, is_speculative: bool },
    /// The side must equal one of the literals, or else have the size.
    Alternatives { literals: Vec<Expr>, others: Option<Size> },
}

/// A value that every useful candidate holds, by which the collection itself may find them.
#[derive(Clone)]
pub struct Seek {
    pub form: Form,
    pub value: Expr,
}

/// Where a candidate holds the value: the forms of `LookupPat`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// `#v : q`
    Element,
    /// `(#v, p) : q`
    Key,
    /// `p ++ #v : q`
    Split,
    /// `p ++ #v ++ q`
    Infix,
}

/// The build side of a hash join. The filters that make up its key name the scan.
#[derive(Clone, Default)]
pub struct HashIndex {
    /// The values to probe with, and whether each is known before the scan.
    pub values: Vec<(Expr, bool)>,
    /// The scan just before, if the known values can be read from its coming elements too.
    pub prefetches_for: Option<OpId>,
}

impl Scan {
    pub fn new(kind: ScanKind, input: Target, outputs: Vec<Target>) -> Scan {
        let (size, demands) = (Size::ANY, Vec::new());
        Scan { kind, input, outputs, size, demands, seek: None, index: None, is_unrolled: false }
    }

    /// The element and the rest, if it is `p : q`.
    pub fn element_and_rest(&self) -> Option<[Target; 2]> {
        matches!(self.kind, ScanKind::Elements).then(|| [self.outputs[0], self.outputs[1]])
    }

    pub fn splits(&self) -> Option<&Splits> {
        if let ScanKind::Splits(it) = &self.kind { Some(it) } else { None }
    }

    pub fn splits_mut(&mut self) -> Option<&mut Splits> {
        if let ScanKind::Splits(it) = &mut self.kind { Some(it) } else { None }
    }

    /// Whether it is `:` or `++`.
    pub fn is_of_collection(&self) -> bool {
        matches!(self.kind, ScanKind::Elements | ScanKind::Splits(_))
    }

    /// Whether its candidates may come from anything but plain iteration.
    pub fn is_narrowed(&self) -> bool {
        self.seek.is_some() || self.index.is_some()
    }

    /// The values by which it narrows its candidates.
    pub fn values_mut(&mut self) -> Vec<&mut Expr> {
        let bounds =
            if let ScanKind::Splits(it) = &mut self.kind { &mut it.bounds[..] } else { &mut [] };
        let values = bounds.iter_mut().flatten().filter_map(|bound| match bound {
            Bound::Value { value, .. } => Some(value),
            Bound::Alternatives { .. } => None,
        });
        values.chain(self.seek.iter_mut().map(|it| &mut it.value)).collect()
    }

    pub fn exprs(&self) -> Vec<&Expr> {
        let mut all = Vec::from_iter(self.seek.iter().map(|seek| &seek.value));
        let keys = self.index.iter().flat_map(|index| &index.values);
        all.extend(keys.filter_map(|(value, is_known)| is_known.then_some(value)));
        if let ScanKind::Constructor(_, arguments) = &self.kind {
            all.extend(arguments);
        }
        for bound in self.splits().iter().flat_map(|it| &it.bounds).flatten() {
            match bound {
                Bound::Value { value, .. } => all.push(value),
                Bound::Alternatives { literals, .. } => all.extend(literals),
            }
        }
        all
    }
}
