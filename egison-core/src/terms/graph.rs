//! Which nodes can occur within which, found at compile time.
//!
//! Constants cannot refer to each other in a cycle, so the graph is unrolled to a fixed depth. It
//! stays small, since rustc evaluates each pair of a node and a depth once.

use core::marker::PhantomData;

use crate::terms::identity::{Next, Params, Zero};
use crate::terms::nodes::Node;
use crate::terms::steps::{Both, Skip, Step};
use crate::typing::ty::Ty;

pub enum Graph {
    Empty,
    Both(&'static Graph, &'static Graph),
    /// A node's id, the graphs of its fields unless the unrolling ends here, and that of its arguments.
    Vertex(u64, Option<&'static [&'static Graph]>, &'static Graph),
}

/// The graphs of a node's fields.
pub trait Edges {
    const FIELDS: Option<&'static [&'static Graph]>;
}

impl Edges for Zero {
    const FIELDS: Option<&'static [&'static Graph]> = None;
}

pub trait Depth {
    type Edges<X: Node>: Edges;
}

impl Depth for Zero {
    type Edges<X: Node> = Zero;
}

impl<D: Depth> Depth for Next<D> {
    type Edges<X: Node> = X::Edges<D>;
}

type FourMore<D> = Next<Next<Next<Next<D>>>>;

/// Each level nests a few constants, and those count against the user's `recursion_limit`.
type Deepest = FourMore<FourMore<FourMore<FourMore<Zero>>>>;

/// A graph as a type. Unions drop empty graphs, so that fewer constants are nested.
pub trait Subgraph {
    const GRAPH: &'static Graph;
    type Union<G: Subgraph>: Subgraph;
    /// The union with a graph that is not empty.
    type After<G: Subgraph>: Subgraph;
}

impl Subgraph for Skip {
    const GRAPH: &'static Graph = &Graph::Empty;
    type Union<G: Subgraph> = G;
    type After<G: Subgraph> = G;
}

impl<A: Subgraph, B: Subgraph> Subgraph for Both<A, B> {
    const GRAPH: &'static Graph = &Graph::Both(A::GRAPH, B::GRAPH);
    type Union<G: Subgraph> = G::After<Self>;
    type After<G: Subgraph> = Both<G, Self>;
}

pub struct Vertex<X, Arguments, D>(PhantomData<(X, Arguments, D)>);

impl<X: Node, Arguments: Subgraph, D: Depth> Subgraph for Vertex<X, Arguments, D> {
    const GRAPH: &'static Graph = &Graph::Vertex(X::ID, <D::Edges<X>>::FIELDS, Arguments::GRAPH);
    type Union<G: Subgraph> = G::After<Self>;
    type After<G: Subgraph> = Both<G, Self>;
}

/// The graph of the step that a function gives.
pub const fn graph<D: Depth, X: ?Sized, P: Params, S: Step<X, P>>(
    _: fn() -> Ty<S>,
) -> &'static Graph {
    <S::Graph<D>>::GRAPH
}

/// A hash of a node's name and place, by FNV-1a. It is never zero.
pub const fn id(place: &str) -> u64 {
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325, place.as_bytes());
    while let [byte, others @ ..] = rest {
        (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x100_0000_01b3), others);
    }
    hash | 1 << 63
}

const MOST_NODES: usize = 256;

/// The ids of a node and of those within it.
pub struct Reachable {
    /// A hash table with linear probing, at most half full. Zero marks a free place.
    ids: [u64; 2 * MOST_NODES],
    /// False if the graph was too deep or too large to search to its end.
    pub is_complete: bool,
}

impl Reachable {
    pub const fn contains(&self, id: u64) -> bool {
        self.ids[self.place(id)] == id
    }

    const fn place(&self, id: u64) -> usize {
        let mut at = id as usize % self.ids.len();
        while self.ids[at] != 0 && self.ids[at] != id {
            at = (at + 1) % self.ids.len();
        }
        at
    }
}

pub struct Within<X>(PhantomData<X>);

impl<X: Node> Within<X> {
    pub const REACHABLE: &'static Reachable = &Search::run(Vertex::<X, Skip, Deepest>::GRAPH);
}

/// A breadth-first search, so that it meets each node where most of the unrolling is left.
struct Search {
    found: Reachable,
    queue: [&'static [&'static Graph]; MOST_NODES],
    length: usize,
}

impl Search {
    const fn run(start: &'static Graph) -> Reachable {
        let found = Reachable { ids: [0; 2 * MOST_NODES], is_complete: true };
        let (mut search, mut next) = (Search { found, queue: [&[]; MOST_NODES], length: 0 }, 0);
        search.add(start);
        while next < search.length {
            let mut fields = search.queue[next];
            while let [field, others @ ..] = fields {
                search.add(field);
                fields = others;
            }
            next += 1;
        }
        search.found
    }

    const fn add(&mut self, graph: &'static Graph) {
        match *graph {
            Graph::Empty => {}
            Graph::Both(first, second) => {
                self.add(first);
                self.add(second);
            }
            Graph::Vertex(id, fields, arguments) => {
                let at = self.found.place(id);
                match fields {
                    _ if self.found.ids[at] == id => {}
                    Some(fields) if self.length < MOST_NODES => {
                        (self.found.ids[at], self.queue[self.length]) = (id, fields);
                        self.length += 1;
                    }
                    _ => self.found.is_complete = false,
                }
                self.add(arguments);
            }
        }
    }
}
