//! Plan templates, and the tree that one search instantiates from them.
//!
//! Clauses are `Copy`, but some nodes need a per-search cache, such as an index. So `mc!` makes a
//! template, in which each cache is only a type, and each search builds its own tree from it.

use crate::candidates::hash_join::HashJoin;
use crate::nodes::backjump::{Abandonable, BackjumpIfEmpty};
use crate::nodes::choose::Choose;
use crate::nodes::repeat::Repeat;
use crate::nodes::wrap::{Leave, Not, Pulled};
use crate::typing::ty::Ty;

pub trait PlanTemplate {
    type Tree;

    /// Whether the tree reads the [`Clock`](crate::signals::Clock) across results. Keeping it
    /// between calls of `next` costs a small inner loop its registers.
    const READS_CLOCK: bool = true;

    fn build(self) -> Self::Tree;
}

/// A subtree without caches. It is its own template, so rustc need not recurse into it.
#[derive(Clone, Copy)]
pub struct Ready<P>(pub P);

/// As [`Ready`], for a subtree with a loop, which reads the count of results to tell whether an empty
/// repetition makes progress.
#[derive(Clone, Copy)]
pub struct Looping<P>(pub P);

/// A node with its per-search cache or, in a template, with the cache's `Ty`.
#[derive(Clone, Copy)]
pub struct WithCache<P, Cache>(pub P, pub Cache);

impl<P> PlanTemplate for Ready<P> {
    type Tree = P;
    const READS_CLOCK: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn build(self) -> P {
        self.0
    }
}

macro_rules! templates {
    ($([$($generics:tt)*] $template:ty => $tree:ty = |$it:ident| $built:expr;)*) => {$(
        impl<$($generics)*> PlanTemplate for $template {
            type Tree = $tree;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn build(self) -> $tree {
                let $it = self;
                $built
            }
        }
    )*};
}

templates! {
    [P] Looping<P> => P = |it| it.0;
    [P, N: Default] WithCache<P, Ty<N>> => WithCache<P, N> = |it| WithCache(it.0, N::default());
    [const N: usize, const L: usize, P, G, X: Default, F] Choose<HashJoin<N, L, P, G, Ty<X>>, F> =>
        Choose<HashJoin<N, L, P, G, X>, F> = |it| Choose(HashJoin(it.0.0, it.0.1, X::default()), it.1);
    [F, P: PlanTemplate] (F, P) => (F, P::Tree) = |it| (it.0, it.1.build());
    [L: PlanTemplate, R: PlanTemplate, J] (L, R, J) => (L::Tree, R::Tree, J) = |it| (it.0.build(), it.1.build(), it.2);
    [A: PlanTemplate, B: PlanTemplate, M, P] (A, B, M, P) => (A::Tree, B::Tree, M, P) =
        |it| (it.0.build(), it.1.build(), it.2, it.3);
    [P: PlanTemplate, F, M] Leave<P, F, M> => Leave<P::Tree, F, M> = |it| Leave(it.0.build(), it.1, it.2);
    [const N: usize, P: PlanTemplate] Abandonable<N, P> => Abandonable<N, P::Tree> = |it| Abandonable(it.0.build());
    [const L: bool, P: PlanTemplate] BackjumpIfEmpty<L, P> => BackjumpIfEmpty<L, P::Tree> =
        |it| BackjumpIfEmpty(it.0.build());
    [P: PlanTemplate] Not<P> => Not<P::Tree> = |it| Not(it.0.build());
    [P: PlanTemplate] Pulled<P> => Pulled<P::Tree> = |it| Pulled(it.0.build());
    [P: PlanTemplate] Repeat<P> => Repeat<P::Tree> = |it| Repeat(it.0.build());
}
