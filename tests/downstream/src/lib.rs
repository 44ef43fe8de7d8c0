//! A library that depends on `egison` under another name and hands it on.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

use alloc::vec::Vec;

pub use patterns as reexported;
use patterns::prelude::*;

#[derive(Matcher)]
#[matcher(crate = patterns)]
pub struct Card(pub char, #[matcher(Mod(13))] pub i32);

#[derive(Subterms)]
#[subterms(crate = patterns)]
pub struct Tree(pub u8, pub Vec<Tree>);

/// Drops each child that has a zero anywhere in it.
pub fn prune(Tree(_, children): &mut Tree) -> usize {
    replace_all!(children, List(Eql), { [**Tree(0, _)] => [] })
}

pub mod cards {
    patterns::pattern_fn! {
        rank(number) = crate::Card(_, ~number);
        /// Two cards of one rank.
        pub pair(number, rest) = rank!($n & ~number) : rank!(#n) : ~rest;
    }
}

pub mod lists {
    patterns::pattern_fn! {
        pub pair(rest) = $x : #x : ~rest;
    }
}

/// The first squares that are a sum of two smaller ones.
pub fn hypotenuses(count: usize) -> Vec<u32> {
    let squares = LazyList::new((1..).map(|n: u32| n * n));
    let sums = match_all_bfs(
        &squares,
        SortedList(Eql),
        mc!(_ ++ $a : _ ++ $b : _ ++ #(a + b) : _ => a + b),
    );
    sums.take(count).collect()
}

pub fn longest_run(items: &[i32]) -> Option<usize> {
    match_all(
        items,
        HashMultiset,
        mc!(
            $x[0] : loop (i in 1..) { (#(x[i - 1] + 1) & $x[i]) : ... } then { _ } => x.len()
        ),
    )
    .max()
}
