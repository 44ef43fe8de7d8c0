#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod guide;
mod macros;

#[doc(no_inline)]
pub use egison_core::generated::{HCons, HList, HNil, hlist, hlist_pat};
#[doc(inline)]
pub use egison_core::{
    Bag, BagIter, BudgetExceeded, Budgeted, Clauses, Collection, CollectionPat, Eql, HashMultiset,
    Indexed, IndexedIter, Integer, LazyList, List, Map, MatchAll, MatchAllBfs, Matcher, Mod,
    Multiset, Run, RunIter, Set, Something, SortedList, Subterms, UnorderedPair, ValuePat,
    match_all, match_all_bfs, match_first, match_first_bfs, rewrite, rewrite_each, rewrite_within,
    shortcuts,
};
#[cfg(feature = "rayon")]
#[doc(inline)]
pub use egison_core::{ParMatchAll, par_match_all};
///
/// ```
/// use egison::prelude::*;
///
/// #[derive(Matcher)]
/// enum Tree {
///     Leaf(u8),
///     Node(#[matcher(Multiset(TreeMatcher))] Vec<Tree>),
/// }
///
/// let tree = Tree::Node(vec![Tree::Leaf(1), Tree::Leaf(2)]);
/// let swapped = Tree::Node(vec![Tree::Leaf(2), Tree::Leaf(1)]);
/// assert!(is_match!(&tree, TreeMatcher, Tree::Node([Tree::Leaf(2), _]) & #swapped));
/// ```
pub use egison_macros::Matcher;
///
/// ```
/// use egison::prelude::*;
///
/// #[derive(Subterms)]
/// enum Expr { Var(char), Block(Vec<Stmt>) }
///
/// #[derive(Subterms)]
/// enum Stmt { Let(char, Expr) }
///
/// let block = Expr::Block(vec![Stmt::Let('x', Expr::Var('y'))]);
/// assert!(is_match!(&block, Eql, **Expr::Var('y')));
/// ```
///
/// This can be searched, but without `Clone` it cannot be rewritten:
///
/// ```compile_fail,E0080
/// # use egison::prelude::*;
/// #[derive(Subterms)]
/// struct Tree(Vec<std::rc::Rc<Tree>>);
///
/// rewrite(&mut Tree(vec![]), |_| None);
/// ```
pub use egison_macros::Subterms;

/// All that a user of patterns needs.
///
/// ```
/// use egison::prelude::*;
///
/// assert!(is_match!("noon", List(Eql), [$a, $b, #b, #a]));
/// ```
pub mod prelude {
    #[cfg(feature = "rayon")]
    #[doc(no_inline)]
    pub use crate::par_match_all;
    #[doc(no_inline)]
    pub use crate::{
        BudgetExceeded, Clauses, CollectionPat, Eql, HashMultiset, Integer, LazyList, List, Map,
        Matcher, Mod, Multiset, Set, Something, SortedList, Subterms, UnorderedPair, ValuePat,
        assert_match, find_all, hlist, hlist_pat, is_match, match_all, match_all_bfs, match_as,
        match_first, match_first_bfs, mc, pattern_fn, replace_all, rewrite, rewrite_each,
        rewrite_within, take_first, view,
    };
}

#[doc(hidden)]
pub mod __private {
    pub use egison_core::generated::*;
    pub use egison_macros::expand;
}
