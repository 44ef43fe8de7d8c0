//! Reachability among the derived types, or *nodes*, computed at compile time.
//!
//! Constants cannot be cyclic, so the graph is unrolled to a fixed depth, and rustc evaluates each
//! pair of a node and a depth once. Each is a flat set of ids rather than pointers to the level
//! below, since an incremental build would hash every path through those.

use core::marker::PhantomData;

use crate::terms::identity::{Next, Params, Zero};
use crate::terms::nodes::Node;
use crate::terms::steps::{Both, Skip, Step};
use crate::thresholds::MAX_REACHABLE_TYPES;
use crate::typing::ty::Ty;

/// A sorted set of node ids. A full set may have been truncated.
#[derive(Clone, Copy)]
pub struct Ids {
    ids: [u64; MAX_REACHABLE_TYPES],
    length: usize,
    /// The sum of the ids: a fast test for equal sets, which most unions in a recursive family are.
    checksum: u64,
}

impl Ids {
    const EMPTY: Ids = Ids { ids: [0; MAX_REACHABLE_TYPES], length: 0, checksum: 0 };

    const fn push(&mut self, id: u64) {
        self.ids[self.length] = id;
        self.length += 1;
        self.checksum = self.checksum.wrapping_add(id);
    }

    const fn only(id: u64) -> Ids {
        let mut set = Ids::EMPTY;
        set.push(id);
        set
    }

    pub const fn union(mut sets: &[&Ids]) -> Ids {
        let mut all = Ids::EMPTY;
        while let [set, others @ ..] = sets {
            if all.length == 0 {
                all = **set;
            } else if set.length > 0 && set.checksum != all.checksum {
                all = all.merged(set);
            }
            sets = others;
        }
        all
    }

    const fn merged(&self, other: &Ids) -> Ids {
        let (mut all, mut left, mut right) = (Ids::EMPTY, 0, 0);
        while (left < self.length || right < other.length) && all.length < MAX_REACHABLE_TYPES {
            let first = if left < self.length { self.ids[left] } else { u64::MAX };
            let second = if right < other.length { other.ids[right] } else { u64::MAX };
            all.push(if first < second { first } else { second });
            left += (first <= second) as usize;
            right += (second <= first) as usize;
        }
        all
    }

    pub const fn contains(&self, id: u64) -> bool {
        let mut at = 0;
        while at < self.length && self.ids[at] != id {
            at += 1;
        }
        at < self.length
    }
}

/// The FNV-1a hash of a node's name and source location.
pub const fn id(place: &str) -> u64 {
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325, place.as_bytes());
    while let [byte, others @ ..] = rest {
        (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x100_0000_01b3), others);
    }
    hash
}

/// The nodes in a node's fields, down to some depth.
pub trait Edges {
    const IDS: &'static Ids;
}

impl Edges for Zero {
    const IDS: &'static Ids = &Ids::EMPTY;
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

/// The nodes that a step reaches. Unions drop empty graphs, so that fewer constants are nested.
pub trait Subgraph {
    const IDS: &'static Ids;
    type Union<G: Subgraph>: Subgraph;
    /// The union with a graph that is not empty.
    type After<G: Subgraph>: Subgraph;
}

impl Subgraph for Skip {
    const IDS: &'static Ids = &Ids::EMPTY;
    type Union<G: Subgraph> = G;
    type After<G: Subgraph> = G;
}

impl<A: Subgraph, B: Subgraph> Subgraph for Both<A, B> {
    const IDS: &'static Ids = &Ids::union(&[A::IDS, B::IDS]);
    type Union<G: Subgraph> = G::After<Self>;
    type After<G: Subgraph> = Both<G, Self>;
}

pub struct Vertex<X, Arguments, D>(PhantomData<(X, Arguments, D)>);

impl<X: Node, Arguments: Subgraph, D: Depth> Subgraph for Vertex<X, Arguments, D> {
    const IDS: &'static Ids = &Ids::union(&[<D::Edges<X>>::IDS, Arguments::IDS, &Ids::only(X::ID)]);
    type Union<G: Subgraph> = G::After<Self>;
    type After<G: Subgraph> = Both<G, Self>;
}

/// The nodes reached by the step that the given function returns.
pub const fn ids<D: Depth, X: ?Sized, P: Params, S: Step<X, P>>(_: fn() -> Ty<S>) -> &'static Ids {
    <S::Graph<D>>::IDS
}

/// A node and all that are reachable from it.
pub struct Reachable {
    pub ids: &'static Ids,
    /// False if the graph was too deep or too large to search to its end.
    pub is_complete: bool,
}

pub struct Within<X>(PhantomData<X>);

impl<X: Node> Within<X> {
    pub const REACHABLE: &'static Reachable = &{
        let (ids, deeper) =
            (Vertex::<X, Skip, Deepest>::IDS, Vertex::<X, Skip, Next<Deepest>>::IDS);
        Reachable {
            ids,
            is_complete: deeper.length == ids.length && ids.length < MAX_REACHABLE_TYPES,
        }
    };
}
