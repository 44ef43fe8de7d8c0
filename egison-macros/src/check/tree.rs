//! A checked clause: names are resolved, and sugar and pattern functions are gone.

use proc_macro2::{Ident, Span, TokenStream};

use crate::syntax::{Code, Range, StructHead};

pub type VariableId = usize;
/// A target that `@` or `later` sets aside.
pub type AsideId = usize;
pub type LoopId = usize;

pub struct Clause {
    pub cfgs: Vec<TokenStream>,
    pub pattern: Node,
    /// The guard's conditions, in order.
    pub guard: Vec<Condition>,
    pub body: Option<Expr>,
    /// The variables that a result carries.
    pub outputs: Vec<VariableId>,
    /// If it is for a part of a collection: the output that holds what is left.
    pub rest: Option<VariableId>,
    /// Whether it is to explain a failed assertion.
    pub is_traced: bool,
    pub variables: Vec<Variable>,
    /// Names of one spelling that were taken for two variables. rustc is to confirm that.
    pub distinct: Vec<[Ident; 2]>,
}

pub struct Condition {
    pub expr: Expr,
    /// If it is a chain with a `let` in it, what that binds.
    pub binds: Option<Vec<VariableId>>,
    pub sighting: Option<Sighting>,
}

pub struct Variable {
    pub name: Ident,
    /// Its name in other branches of a `|`, where another macro wrote that.
    pub aliases: Vec<Ident>,
    /// The clause is frame 0; each call of a pattern function has its own.
    pub frame: usize,
    pub kind: VariableKind,
    /// Whether some expression mentions it.
    pub used: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum VariableKind {
    Bound,
    Let,
    LoopIndex,
    /// Bound by a guard's `let`.
    Guard {
        is_mutable: bool,
    },
    Indexed {
        depth: usize,
    },
}

#[derive(Clone)]
pub struct Expr {
    pub code: Code,
    pub uses: Vec<VariableId>,
    /// The clause's binders that it names but cannot see. Such a name is the Rust variable.
    pub unseen: Vec<Ident>,
    /// The variables in scope that it does not seem to use, if a macro in it might.
    pub unread: Vec<Ident>,
}

#[derive(Clone)]
pub struct Node {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone)]
pub enum Kind {
    Wild,
    Bind(Place),
    Value(Expr),
    Range(Box<Range<Expr>>),
    Predicate(Expr),
    /// A function, and the pattern for its result.
    Applied(Expr, Box<Node>),
    Nil,
    /// `#[]`: `[]` under a collection matcher, and otherwise a value.
    Empty(Expr),
    Cons(Box<Node>, Box<Node>),
    Concat(Box<Node>, Box<Node>),
    /// A slice form, with what its spelling demands of the matcher.
    Slice(Vec<(Demand, Span)>, Box<Node>),
    Tuple(Vec<Node>),
    /// A tuple with a `..` after so many of its parts.
    OpenTuple(Vec<Node>, usize),
    And(Vec<Node>),
    Or(Vec<Node>, Merged),
    Not(Box<Node>),
    Anywhere(Box<Node>),
    Struct(StructHead, Vec<Node>),
    Constructor(Ident, Vec<Expr>, Vec<Node>),
    As(Expr, Box<Node>),
    Let(Place, Expr, Box<Node>),
    /// Starts indexed variables, empty.
    Declare(Vec<VariableId>, Box<Node>),
    /// A pattern for what the target has and the variable, a rest of it, has not.
    Window(VariableId, Box<Node>),
    Aside(AsideId),
    /// A pattern, then each stage on the targets that it names.
    Stages(Box<Node>, Vec<(Vec<AsideId>, Node)>),
    Loop(Box<Loop>),
    Next(LoopId),
    /// A part at which a failed assertion may be explained.
    Traced(Box<Sighting>, Box<Node>),
}

#[derive(Clone)]
pub struct Sighting {
    /// How a message names it.
    pub part: String,
    pub variables: Vec<VariableId>,
    /// If it is a closed pattern, how a message names each of its elements.
    pub elements: Vec<String>,
    /// Whether it is a side of `++`, where a value must still give its size.
    pub is_beside_concat: bool,
}

#[derive(Clone)]
pub struct Place {
    pub variable: VariableId,
    pub indices: Vec<Expr>,
}

#[derive(Clone, Copy)]
pub enum Demand {
    InnerGap,
    Closed,
}

/// What every branch of `|` makes and what follows may use.
#[derive(Clone, Default)]
pub struct Merged {
    pub variables: Vec<VariableId>,
    pub asides: Vec<AsideId>,
}

#[derive(Clone)]
pub struct Loop {
    pub id: LoopId,
    pub index: Option<VariableId>,
    pub range: Expr,
    pub times: Option<Expr>,
    pub count: Option<Node>,
    pub is_longest: bool,
    pub repeat: Node,
    pub end: Node,
}

impl Clause {
    /// The variables to warn about.
    pub fn unused_names(&self) -> Vec<Ident> {
        let is_unused = |(id, it): &(usize, &Variable)| {
            let is_silenced = it.name.to_string().starts_with('_');
            let is_rusts = matches!(it.kind, VariableKind::Guard { .. });
            !self.is_traced
                && it.frame == 0
                && !is_rusts
                && !it.used
                && !self.outputs.contains(id)
                && !is_silenced
        };
        self.variables.iter().enumerate().filter(is_unused).map(|(_, it)| it.name.clone()).collect()
    }
}

impl Variable {
    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        [&self.name].into_iter().chain(&self.aliases)
    }
}

impl Node {
    pub fn wild(span: Span) -> Node {
        Node { span, kind: Kind::Wild }
    }

    pub fn declaring(self, indexed: Vec<VariableId>) -> Node {
        if indexed.is_empty() {
            return self;
        }
        Node { span: self.span, kind: Kind::Declare(indexed, Box::new(self)) }
    }

    /// The sub-patterns that match this pattern's own target with its own matcher.
    pub fn same_target(&self) -> Vec<&Node> {
        match &self.kind {
            Kind::And(parts) | Kind::Or(parts, _) => parts.iter().collect(),
            Kind::Slice(_, inner)
            | Kind::Not(inner)
            | Kind::Let(_, _, inner)
            | Kind::Declare(_, inner)
            | Kind::Traced(_, inner)
            | Kind::Stages(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// All other sub-patterns.
    pub fn other_targets(&self) -> Vec<&Node> {
        match &self.kind {
            Kind::Cons(left, right) | Kind::Concat(left, right) => vec![left, right],
            Kind::Tuple(parts)
            | Kind::OpenTuple(parts, _)
            | Kind::Struct(_, parts)
            | Kind::Constructor(_, _, parts) => parts.iter().collect(),
            Kind::As(_, inner)
            | Kind::Window(_, inner)
            | Kind::Applied(_, inner)
            | Kind::Anywhere(inner) => vec![inner],
            Kind::Stages(_, stages) => stages.iter().map(|(_, stage)| stage).collect(),
            Kind::Loop(it) => [&it.repeat].into_iter().chain(&it.count).chain([&it.end]).collect(),
            _ => Vec::new(),
        }
    }

    /// The expressions in this pattern, but not in its sub-patterns.
    fn expressions(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::Value(it)
            | Kind::Applied(it, _)
            | Kind::Predicate(it)
            | Kind::Empty(it)
            | Kind::As(it, _) => vec![it],
            Kind::Range(range) => range.ends().collect(),
            Kind::Bind(place) => place.indices.iter().collect(),
            Kind::Let(place, value, _) => place.indices.iter().chain([value]).collect(),
            Kind::Constructor(_, plain, _) => plain.iter().collect(),
            Kind::Loop(it) => [&it.range].into_iter().chain(&it.times).collect(),
            _ => Vec::new(),
        }
    }

    /// The variables that it binds anywhere.
    pub fn binders(&self) -> Vec<VariableId> {
        let own = match &self.kind {
            Kind::Bind(place) | Kind::Let(place, ..) => Some(place.variable),
            _ => None,
        };
        let inner = self.same_target().into_iter().chain(self.other_targets());
        own.into_iter().chain(inner.flat_map(Node::binders)).collect()
    }

    pub fn uses_any(&self, variables: &[VariableId]) -> bool {
        self.contains(&|node| {
            node.expressions().iter().flat_map(|it| &it.uses).any(|id| variables.contains(id))
        })
    }

    /// Whether `holds` for this pattern or any within it.
    pub fn contains(&self, holds: &impl Fn(&Node) -> bool) -> bool {
        let mut inner = self.same_target().into_iter().chain(self.other_targets());
        holds(self) || inner.any(|node| node.contains(holds))
    }
}
