//! Maximum flow from groups of elements to demands of limited capacity, by augmenting paths.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use crate::work;

/// A group of interchangeable elements: they satisfy the same demands.
pub struct Kind {
    pub demands: Vec<usize>,
    pub count: usize,
}

pub fn max_flow(kinds: &[Kind], capacity: &[usize]) -> usize {
    let (assigned_to, is_seen) =
        (vec![BTreeMap::new(); capacity.len()], vec![false; capacity.len()]);
    let mut flow = Flow { kinds, capacity: capacity.to_vec(), assigned_to, is_seen };
    let mut assigned = 0;
    for (kind, Kind { count, .. }) in kinds.iter().enumerate() {
        let mut left = *count;
        while left > 0
            && let Some(flow_added) = flow.augment(kind, left)
        {
            (left, assigned) = (left - flow_added, assigned + flow_added);
        }
    }
    assigned
}

struct Flow<'k> {
    kinds: &'k [Kind],
    capacity: Vec<usize>,
    /// For each demand, how many elements of each kind are assigned to it.
    assigned_to: Vec<BTreeMap<usize, usize>>,
    /// Demands visited by this search or by a failed one. The latter can never free capacity.
    is_seen: Vec<bool>,
}

/// Assigns elements of `kind` to the demand `to`, taking them from the target of the edge `from`.
#[derive(Clone, Copy)]
struct Edge {
    kind: usize,
    to: usize,
    from: Option<usize>,
}

impl Flow<'_> {
    /// Pushes at most `count` elements of a kind along one augmenting path. Returns how many.
    fn augment(&mut self, kind: usize, count: usize) -> Option<usize> {
        let edges = self.find_path(kind)?;
        edges.iter().for_each(|it| self.is_seen[it.to] = false);
        let last = *edges.last()?;
        let path = || core::iter::successors(Some(last), |it| Some(edges[it.from?]));
        let movable = |it: Edge| Some(self.assigned_to[edges[it.from?].to][&it.kind]);
        let flow_added =
            path().filter_map(movable).fold(count.min(self.capacity[last.to]), usize::min);
        self.capacity[last.to] -= flow_added;
        for Edge { kind, to, from } in path() {
            *self.assigned_to[to].entry(kind).or_default() += flow_added;
            if let Some(giver) = from.map(|from| &mut self.assigned_to[edges[from].to]) {
                match giver[&kind] - flow_added {
                    0 => giver.remove(&kind),
                    left => giver.insert(kind, left),
                };
            }
        }
        Some(flow_added)
    }

    /// Breadth-first search. Returns the edges visited; the last reaches a demand with capacity.
    fn find_path(&mut self, kind: usize) -> Option<Vec<Edge>> {
        let Flow { kinds, capacity, assigned_to, is_seen } = self;
        let mut edges = Vec::new();
        let mut finds_capacity = |edges: &mut Vec<Edge>, kind: usize, from: Option<usize>| {
            kinds[kind].demands.iter().any(|&to| {
                work::count(1);
                let is_new = !core::mem::replace(&mut is_seen[to], true);
                edges.extend(is_new.then_some(Edge { kind, to, from }));
                is_new && capacity[to] > 0
            })
        };
        let (mut is_found, mut next) = (finds_capacity(&mut edges, kind, None), 0);
        while !is_found {
            let full = edges.get(next)?.to;
            is_found =
                assigned_to[full].keys().any(|kind| finds_capacity(&mut edges, *kind, Some(next)));
            next += 1;
        }
        Some(edges)
    }
}
