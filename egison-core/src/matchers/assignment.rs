//! The most elements that can be assigned to hands of limited room: a maximum flow, by augmenting paths.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use crate::work;

/// Elements that fit the same hands.
pub struct Kind {
    pub hands: Vec<usize>,
    pub count: usize,
}

pub fn most_assigned(kinds: &[Kind], room: &[usize]) -> usize {
    let (held, is_seen) = (vec![BTreeMap::new(); room.len()], vec![false; room.len()]);
    let mut flow = Flow { kinds, room: room.to_vec(), held, is_seen };
    let mut assigned = 0;
    for (kind, Kind { count, .. }) in kinds.iter().enumerate() {
        let mut left = *count;
        while left > 0
            && let Some(placed) = flow.place(kind, left)
        {
            (left, assigned) = (left - placed, assigned + placed);
        }
    }
    assigned
}

struct Flow<'k> {
    kinds: &'k [Kind],
    room: Vec<usize>,
    /// For each hand, how many it holds of each kind.
    held: Vec<BTreeMap<usize, usize>>,
    /// The hands that this search has reached, or one that failed. Those can never make room.
    is_seen: Vec<bool>,
}

/// Elements of a kind go to a hand, from that of an earlier move if there is one.
#[derive(Clone, Copy)]
struct Move {
    kind: usize,
    to: usize,
    from: Option<usize>,
}

impl Flow<'_> {
    /// Gives at most `count` of a kind to one hand, which may pass others on to make room.
    fn place(&mut self, kind: usize, count: usize) -> Option<usize> {
        let moves = self.search(kind)?;
        moves.iter().for_each(|it| self.is_seen[it.to] = false);
        let last = *moves.last()?;
        let path = || core::iter::successors(Some(last), |it| Some(moves[it.from?]));
        let movable = |it: Move| Some(self.held[moves[it.from?].to][&it.kind]);
        let placed = path().filter_map(movable).fold(count.min(self.room[last.to]), usize::min);
        self.room[last.to] -= placed;
        for Move { kind, to, from } in path() {
            *self.held[to].entry(kind).or_default() += placed;
            if let Some(giver) = from.map(|from| &mut self.held[moves[from].to]) {
                match giver[&kind] - placed {
                    0 => giver.remove(&kind),
                    left => giver.insert(kind, left),
                };
            }
        }
        Some(placed)
    }

    /// Moves in breadth-first order, up to the first that reaches a hand with room.
    fn search(&mut self, kind: usize) -> Option<Vec<Move>> {
        let Flow { kinds, room, held, is_seen } = self;
        let mut moves = Vec::new();
        let mut finds_room = |moves: &mut Vec<Move>, kind: usize, from: Option<usize>| {
            kinds[kind].hands.iter().any(|&to| {
                work::count(1);
                let is_new = !core::mem::replace(&mut is_seen[to], true);
                moves.extend(is_new.then_some(Move { kind, to, from }));
                is_new && room[to] > 0
            })
        };
        let (mut is_found, mut next) = (finds_room(&mut moves, kind, None), 0);
        while !is_found {
            let full = moves.get(next)?.to;
            is_found = held[full].keys().any(|kind| finds_room(&mut moves, *kind, Some(next)));
            next += 1;
        }
        Some(moves)
    }
}
