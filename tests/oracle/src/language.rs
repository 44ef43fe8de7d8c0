//! Targets, matchers and patterns as plain data.

use std::fmt;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Int(i32),
    /// A collection, a tuple, a struct's fields, or an option's zero or one.
    Many(Vec<Value>),
}

/// On one line even in a failure's report, which asks for `{:#?}`.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Int(number) => write!(f, "{number}"),
            Value::Many(parts) => write!(f, "{parts:?}"),
        }
    }
}

impl Value {
    pub fn parts(&self) -> &[Value] {
        let Value::Many(parts) = self else { panic!("{self:?} has no parts") };
        parts
    }

    pub fn number(&self) -> i32 {
        let Value::Int(number) = self else { panic!("{self:?} is no number") };
        *number
    }

    /// Those at any depth, from left to right.
    pub fn numbers(&self) -> Vec<i32> {
        match self {
            Value::Int(number) => vec![*number],
            Value::Many(parts) => parts.iter().flat_map(Value::numbers).collect(),
        }
    }
}

/// A matcher, with the Rust type of its target.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Something,
    Eql,
    Integer,
    Mod(i32),
    Char,
    Byte,
    /// Under `Eql`, a number that is equal to any other of its [`rank`].
    Card,
    /// `Option<i32>` under `Eql`.
    Optional,
    Pair(Box<[Shape; 2]>),
    UnorderedPair,
    /// A derived matcher, with the fields of [`record_fields`].
    Record,
    /// One that also has subterms, with the fields of [`tree_fields`].
    Tree,
    Collection(Kind, Container, Box<Shape>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    List,
    SortedList,
    Multiset,
    Set,
    HashMultiset,
    Map,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Container {
    Vec,
    VecDeque,
    Lazy,
    String,
    BTreeSet,
    HashSet,
    BTreeMap,
    HashMap,
    /// One that only iterates.
    LinkedList,
    /// One that only dereferences.
    Wrapped,
}

pub fn rank(card: i32) -> i32 {
    card / 2
}

pub fn record_fields() -> [Shape; 2] {
    [Shape::Mod(3), Shape::Collection(Kind::Multiset, Container::Vec, Box::new(Shape::Eql))]
}

pub fn tree_fields() -> [Shape; 2] {
    [Shape::Eql, Shape::Collection(Kind::List, Container::Vec, Box::new(Shape::Tree))]
}

/// The characters that the integers 0, 1, … stand for in strings: one of each UTF-8 length.
pub const LETTERS: [char; 4] = ['a', 'é', '日', '🦀'];

impl Shape {
    /// Whether some collection in it is no target as it is.
    pub fn needs_a_route(&self) -> bool {
        match self {
            Shape::Pair(parts) => parts.iter().any(Shape::needs_a_route),
            Shape::Collection(_, container, element) => {
                matches!(container, Container::LinkedList | Container::Wrapped)
                    || element.needs_a_route()
            }
            _ => false,
        }
    }

    /// Whether `Eql` alone takes it apart in the same way.
    pub fn is_natural(&self) -> bool {
        use Container::{BTreeMap, BTreeSet, HashMap, HashSet};
        match self {
            Shape::Pair(parts) => parts.iter().all(Shape::is_natural),
            Shape::Collection(kind, container, element) => {
                let natural = match container {
                    BTreeMap | HashMap => Kind::Map,
                    BTreeSet | HashSet => Kind::Multiset,
                    _ => Kind::List,
                };
                *kind == natural && element.is_natural()
            }
            _ => matches!(
                self,
                Shape::Eql | Shape::Char | Shape::Byte | Shape::Card | Shape::Optional
            ),
        }
    }
}

impl Container {
    /// Whether it is a set or a map.
    pub fn has_keys(self) -> bool {
        use Container::{BTreeMap, BTreeSet, HashMap, HashSet};
        matches!(self, BTreeSet | HashSet | BTreeMap | HashMap)
    }
}

impl Kind {
    pub fn is_ordered(self) -> bool {
        matches!(self, Kind::List | Kind::SortedList)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub id: usize,
    /// The number of loop repeats around its binding.
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub enum Expr {
    Int(i32),
    Letter(usize),
    Byte(u8),
    Bytes(Vec<u8>),
    Card(i32),
    Text(Vec<usize>),
    Variable(Variable),
    /// The number that a variable refers to.
    Referent(Variable),
    /// A variable plus a number, in one of three spellings that the planner treats differently.
    Plus(Variable, i32, u8),
    /// The sum of an indexed variable.
    Total(usize),
    /// One more than an indexed variable at 0.
    AfterFirst(usize),
    /// One more than an indexed variable before the innermost loop's index, or 9 at index 0.
    AfterPrevious(usize),
    /// The sum of the [`numbers`](Value::numbers) in a variable of any type, by a call.
    Weight(Variable),
    /// The innermost loop's index.
    Index,
    Array(Vec<Expr>),
    Tuple(Vec<Expr>),
    /// Counts its evaluations, by a function or else by a method, whose value cannot be kept.
    Noted(Box<Expr>, bool),
}

#[derive(Clone, Debug)]
pub enum Pat {
    Wild,
    Bind(Variable),
    /// An indexed variable, at the innermost loop's index or else at 0.
    BindAt(usize),
    Value(Expr),
    Range(i32, i32),
    /// A range whose ends are computed.
    Between(Box<[Expr; 2]>),
    /// The constant `ONE`.
    One,
    Below(Expr),
    /// `?successor -> p`
    Successor(Box<Pat>),
    /// `?f -> p`, where `f` gives an owned collection of the target's [`numbers`](Value::numbers).
    Computed(Owned, Box<Pat>),
    Nil,
    Cons(Box<[Pat; 2]>),
    Join(Box<[Pat; 2]>),
    /// `[…]`; `None` is a `..`.
    Slice(Vec<Option<Pat>>),
    /// `[p @ ..]`, in which variables are views whatever the collection is.
    Whole(Box<Pat>),
    Tuple(Vec<Pat>),
    And(Box<[Pat; 2]>),
    Or(Box<[Pat; 2]>),
    Not(Box<Pat>),
    Optional(Option<Box<Pat>>),
    Record(Box<[Pat; 2]>),
    Tree(Box<[Pat; 2]>),
    /// `**p`
    Subterm(Box<Pat>),
    Upair(Box<[Pat; 2]>),
    /// `twin!(first, rest)`, with the name for its private variable.
    Twin(Variable, Box<[Pat; 2]>),
    As(Box<Pat>, Shape),
    Let(Variable, Expr, Box<Pat>),
    Later(Box<Pat>),
    Seq(Box<[Pat; 2]>),
    Forall(Box<[Pat; 2]>),
    Aside,
    Loop(Box<Loop>),
    Next,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owned {
    /// A `Vec`, last number first.
    Reversed,
    /// A `BTreeSet`.
    Distinct,
    /// A `HashSet` with a new order at each call. Its elements are no references.
    Scattered,
    /// A `String` of [`LETTERS`].
    Spelled,
}

impl Owned {
    /// How `Eql` takes it apart.
    pub fn shape(self) -> Shape {
        let (kind, container, element) = match self {
            Owned::Reversed => (Kind::List, Container::Vec, Shape::Eql),
            Owned::Distinct => (Kind::Multiset, Container::BTreeSet, Shape::Eql),
            Owned::Scattered => (Kind::Multiset, Container::HashSet, Shape::Eql),
            Owned::Spelled => (Kind::List, Container::String, Shape::Char),
        };
        Shape::Collection(kind, container, Box::new(element))
    }
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub first: usize,
    pub stops: Stops,
    pub first_try: FirstTry,
    pub count: Pat,
    pub repeat: Pat,
    pub end: Pat,
}

#[derive(Clone, Debug)]
pub enum Stops {
    After(usize),
    Anywhere,
    Times(Vec<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FirstTry {
    Shortest,
    Longest,
}

#[derive(Debug)]
pub enum Condition {
    AtMost(Expr, Expr),
    Equal(Expr, Expr),
    /// Binds the number, unless it is zero.
    NonZero(Variable, Expr),
    /// A call that is the whole condition.
    IsOdd(Expr),
    /// A call without arguments that holds every third time.
    IsSampled,
    /// The variable equals a call that gives the number of results so far, modulo 3.
    IsWanted(Variable),
}

#[derive(Debug)]
pub struct Clause {
    pub pattern: Pat,
    pub guard: Vec<Condition>,
    pub plain: Vec<Variable>,
    pub indexed: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Driver {
    /// Every search of a whole target.
    Searches,
    FindAll,
    /// `find_all!`, on a target that is passed by value.
    FindAllOwned,
}

pub struct Case {
    pub driver: Driver,
    pub shape: Shape,
    pub clauses: Vec<Clause>,
    /// Whether the search's matcher is `Eql`, in place of the shape's.
    pub is_under_eql: bool,
    /// Each shape of collection pattern in it, with what it is matched against.
    pub meetings: Vec<String>,
    /// Targets that it needs, and that random ones would seldom be.
    pub examples: Vec<Value>,
}

pub fn cons(head: Pat, rest: Pat) -> Pat {
    Pat::Cons(Box::new([head, rest]))
}

pub fn join(left: Pat, right: Pat) -> Pat {
    Pat::Join(Box::new([left, right]))
}

pub fn and(left: Pat, right: Pat) -> Pat {
    Pat::And(Box::new([left, right]))
}

pub fn or(left: Pat, right: Pat) -> Pat {
    Pat::Or(Box::new([left, right]))
}

/// `!(_ ++ element : _)`
pub fn lacking(element: Pat) -> Pat {
    not(after_gap(element, Pat::Wild))
}

/// `_ ++ element : rest`
pub fn after_gap(element: Pat, rest: Pat) -> Pat {
    join(Pat::Wild, cons(element, rest))
}

pub fn not(inner: Pat) -> Pat {
    Pat::Not(Box::new(inner))
}
