//! The baselines: the same searches, by hand.

use super::poker::{Card, or_ace};

#[inline]
pub fn pairs(items: &[u32], mut visit: impl FnMut(u32, u32)) {
    for (i, x) in items.iter().enumerate() {
        for (j, y) in items.iter().enumerate() {
            if i != j {
                visit(*x, *y);
            }
        }
    }
}

pub fn sample(pairs: &[(u32, u32)]) -> u64 {
    let picked = pairs.iter().step_by(1009);
    picked.fold(pairs.len() as u64, |digest, (x, y)| {
        digest.wrapping_mul(31).wrapping_add(u64::from(x * 2 + y))
    })
}

pub fn triples(items: &[i32]) -> u64 {
    let mut count = 0;
    for (i, x) in items.iter().enumerate() {
        for (j, y) in items.iter().enumerate() {
            if j != i && *y == x + 1 {
                for (k, z) in items.iter().enumerate() {
                    count += u64::from(k != i && k != j && *z == x + 2);
                }
            }
        }
    }
    count
}

pub fn join(edges: &[(u32, u32)]) -> u64 {
    let mut sum = 0;
    for (i, first) in edges.iter().enumerate() {
        for (j, second) in edges.iter().enumerate() {
            if j != i && second.0 == first.1 {
                for (k, third) in edges.iter().enumerate() {
                    if k != i && k != j && third.0 == second.1 {
                        sum += u64::from(first.0 ^ third.1);
                    }
                }
            }
        }
    }
    sum
}

/// `are_apart` is given two columns and the number of rows between them.
pub fn queens(columns: &[i32], are_apart: impl Fn(i32, i32, i32) -> bool + Copy) -> u64 {
    fn extend(
        columns: &[i32],
        used: &mut [bool],
        placed: &mut Vec<i32>,
        are_apart: impl Fn(i32, i32, i32) -> bool + Copy,
    ) -> u64 {
        let row = placed.len();
        if row == columns.len() {
            return placed[0] as u64;
        }
        let mut sum = 0;
        for (at, &column) in columns.iter().enumerate() {
            let is_safe = |(j, &other): (usize, &i32)| are_apart(column, other, (row - j) as i32);
            if !used[at] && placed.iter().enumerate().all(is_safe) {
                used[at] = true;
                placed.push(column);
                sum += extend(columns, used, placed, are_apart);
                placed.pop();
                used[at] = false;
            }
        }
        sum
    }
    extend(columns, &mut vec![false; columns.len()], &mut Vec::new(), are_apart)
}

/// Nested loops over distinct cards of a five-card hand, one per `card if test`.
macro_rules! search {
    ($hand:ident [$($taken:ident)*] $found:block) => { $found };
    ($hand:ident [$($taken:ident)*] $card:ident $(if $test:expr)?, $($rest:tt)*) => {
        for (at, $card) in $hand.iter().enumerate() {
            if $(at != $taken &&)* true $(&& $test)? {
                search!($hand [$($taken)* at] $($rest)*);
            }
        }
    };
}

/// The pattern's own search, clause by clause. It does not go on to pick the cards for `_`.
pub fn poker(hand: &[Card]) -> usize {
    if hand.len() != 5 {
        return 8;
    }
    search!(hand [] a, b if *b == Card(a.0, a.1 - 1), c if *c == Card(a.0, a.1 - 2),
        d if *d == Card(a.0, a.1 - 3), e if *e == Card(a.0, or_ace(a.1 - 4)), { return 0 });
    search!(hand [] a, b if b.1 == a.1, c if c.1 == a.1, d if d.1 == a.1, { return 1 });
    search!(hand [] a, b if b.1 == a.1, c if c.1 == a.1, d, e if e.1 == d.1, { return 2 });
    search!(hand [] a, b if b.0 == a.0, c if c.0 == a.0, d if d.0 == a.0, e if e.0 == a.0, { return 3 });
    search!(hand [] a, b if b.1 == a.1 - 1, c if c.1 == a.1 - 2, d if d.1 == a.1 - 3,
        e if e.1 == or_ace(a.1 - 4), { return 4 });
    search!(hand [] a, b if b.1 == a.1, c if c.1 == a.1, { return 5 });
    search!(hand [] a, b if b.1 == a.1, c, d if d.1 == c.1, { return 6 });
    search!(hand [] a, b if b.1 == a.1, { return 7 });
    8
}

/// Another algorithm altogether: it counts ranks and does not search.
pub fn poker_by_histogram(hand: &[Card]) -> usize {
    let (mut counts, mut ranks, mut pairs) = ([0u8; 16], 0u32, 0);
    for card in hand {
        let rank = card.1 as usize % 16;
        pairs += counts[rank];
        counts[rank] += 1;
        ranks |= 1 << rank;
    }
    let is_flush = hand.iter().all(|card| card.0 == hand[0].0);
    let is_straight = ranks >> ranks.trailing_zeros() == 0b11111 || ranks == 1 << 14 | 0b11_1100;
    match (pairs, is_straight, is_flush) {
        (0, true, true) => 0,
        (6, ..) => 1,
        (4, ..) => 2,
        (0, false, true) => 3,
        (0, true, false) => 4,
        (3, ..) => 5,
        (2, ..) => 6,
        (1, ..) => 7,
        _ => 8,
    }
}
