use alloc::vec::Vec;

use crate::search::budget::BudgetExceeded;
use crate::terms::editing::Editor;
use crate::terms::stack;
use crate::terms::subterms::Subterms;
use crate::work;

/// Applies `rules` all over a term, innermost first, until they apply nowhere. Gives the number of
/// rewrites.
///
/// `rules` gives a subterm's replacement, or `None` to keep it. A term is tried once its children are
/// done, first to last, and a replacement is then rewritten in the same way. If that may never end,
/// use [`rewrite_within`].
///
/// It changes the term in place, and clones only the shared `Rc`s and `Arc`s above a change.
///
/// The term may be of any depth: when the thread's stack runs low, the work goes on in stack segments
/// that are allocated for it. Without the feature `std` it uses stack in proportion to the depth.
///
/// ```
/// use egison::prelude::*;
///
/// #[derive(Clone, Debug, PartialEq, Subterms)]
/// enum Expr { Var(char), Not(Box<Expr>) }
/// use Expr::{Not, Var};
///
/// let mut expr = (0..4).fold(Var('p'), |inner, _| Not(Box::new(inner)));
/// let count = rewrite(&mut expr, |e| match_first(e, Eql, mc!(Not(Not($x)) => Expr::clone(x))));
/// assert_eq!((expr, count), (Var('p'), 2));
/// ```
pub fn rewrite<T: Subterms>(term: &mut T, rules: impl FnMut(&T) -> Option<T>) -> usize {
    Rewriter::<T, _, true>::run(term, usize::MAX, rules).count
}

/// As [`rewrite`], with at most `limit` rewrites.
///
/// # Errors
///
/// If a rule still applies after `limit` rewrites. The term is then whole, as those left it.
///
/// ```
/// use egison::prelude::*;
///
/// #[derive(Subterms)]
/// struct Counter(u32, Vec<Counter>);
///
/// let mut counter = Counter(0, vec![]);
/// assert_eq!(rewrite_within(&mut counter, 9, |it| Some(Counter(it.0 + 1, vec![]))), Err(BudgetExceeded));
/// assert_eq!(counter.0, 9);
/// ```
///
/// A rule that grows for ever can leave a term that is too deep for Rust's own drop, which recurses.
/// [`rewrite_each`] takes such a term apart from the leaves up:
///
/// ```
/// use egison::prelude::*;
///
/// #[derive(Subterms)]
/// enum Nat { Zero, Next(Box<Nat>) }
///
/// let grow = |it: &Nat| matches!(it, Nat::Zero).then(|| Nat::Next(Box::new(Nat::Zero)));
/// let mut nat = Nat::Zero;
/// assert_eq!(rewrite_within(&mut nat, 100_000, grow), Err(BudgetExceeded));
/// assert_eq!(rewrite_each(&mut nat, |_| Some(Nat::Zero)), 100_001);
/// ```
pub fn rewrite_within<T: Subterms>(
    term: &mut T,
    limit: usize,
    rules: impl FnMut(&T) -> Option<T>,
) -> Result<usize, BudgetExceeded> {
    let Rewriter { count, phase, .. } = Rewriter::<T, _, true>::run(term, limit, rules);
    if phase == Phase::Stopped { Err(BudgetExceeded) } else { Ok(count) }
}

/// As [`rewrite`], in one pass: each subterm is tried once, after its children, and a replacement
/// stays as it is.
///
/// ```
/// use egison::prelude::*;
///
/// #[derive(Clone, Subterms)]
/// struct Tree(u32, Vec<Tree>);
///
/// let mut tree = Tree(1, vec![Tree(2, vec![])]);
/// assert_eq!(rewrite_each(&mut tree, |it| Some(Tree(it.0 * 10, it.1.clone()))), 2);
/// assert_eq!((tree.0, tree.1[0].0), (10, 20));
/// ```
pub fn rewrite_each<T: Subterms>(term: &mut T, rules: impl FnMut(&T) -> Option<T>) -> usize {
    Rewriter::<T, _, false>::run(term, usize::MAX, rules).count
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Running,
    /// Descending mutably to a replacement that a read-only pass found. The recorded path lets the
    /// rules see each subterm once, whether it is shared or not.
    Returning,
    Stopped,
}

struct Rewriter<T, F, const REVISITS: bool> {
    rules: F,
    count: usize,
    limit: usize,
    phase: Phase,
    /// While `Returning`: the replacement, the children to skip at this level, and a stack of those
    /// to skip at each level below.
    found: Option<T>,
    passing: usize,
    path: Vec<usize>,
}

impl<T: Subterms, F: FnMut(&T) -> Option<T>, const REVISITS: bool> Rewriter<T, F, REVISITS> {
    fn run(term: &mut T, limit: usize, rules: F) -> Self {
        let (phase, path) = (Phase::Running, Vec::new());
        let mut rewriter = Self { rules, count: 0, limit, phase, found: None, passing: 0, path };
        stack::segmented(|| rewriter.edit(term));
        rewriter
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replacement(&mut self, term: &T) -> Option<T> {
        if self.phase != Phase::Running {
            return None;
        }
        work::count(1);
        let replacement = (self.rules)(term)?;
        if self.count == self.limit {
            self.phase = Phase::Stopped;
            return None;
        }
        self.count += 1;
        Some(replacement)
    }

    /// Tries the rules at a term whose children are done, and returns whether it was replaced.
    /// `switches` was read before the children, so a change means that the term is deep.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replace(&mut self, term: &mut T, switches: usize) -> bool {
        let Some(replacement) = self.replacement(term) else { return false };
        if stack::switches() == switches {
            *term = replacement;
        } else {
            Self::replace_deep(term, replacement, switches);
        }
        true
    }

    #[cold]
    #[inline(never)]
    fn replace_deep(term: &mut T, replacement: T, switches: usize) {
        stack::with_room(switches, || *term = replacement);
        // Ancestors need no extra stack if this term is a leaf, or is about to be walked again.
        let mut is_leaf = true;
        term.for_each_child(|_| is_leaf = false);
        if is_leaf || REVISITS {
            stack::forget_switches(switches);
        }
    }

    /// Whether to skip the next child, in a phase other than `Running`.
    fn passes(&mut self) -> bool {
        let passes = self.phase == Phase::Stopped || self.passing > 0;
        self.passing = self.passing.saturating_sub(1);
        passes
    }

    /// Takes one step towards the replacement. Returns whether there is more to do at `term`.
    #[cold]
    fn approach(&mut self, term: &mut T) -> bool {
        if self.passes() {
            return false;
        }
        if let Some(passing) = self.path.pop() {
            self.passing = passing;
            return true;
        }
        if let Some(replacement) = self.found.take() {
            (*term, self.phase) = (replacement, Phase::Running);
        }
        REVISITS
    }
}

impl<T: Subterms, F: FnMut(&T) -> Option<T>, const REVISITS: bool> Editor<T>
    for Rewriter<T, F, REVISITS>
{
    fn edit(&mut self, term: &mut T) {
        if stack::is_low() {
            return stack::in_segment(|| self.edit(term));
        }
        if self.phase != Phase::Running && !self.approach(term) {
            return;
        }
        loop {
            let switches = stack::switches();
            term.__egison_edit(self);
            if !self.replace(term, switches) || !REVISITS {
                return;
            }
        }
    }

    fn leaves(&mut self, term: &T) -> bool {
        if self.phase != Phase::Running {
            return self.passes();
        }
        let mut left = 0;
        stack::descend(|| {
            term.for_each_child(|child| {
                left += usize::from(self.phase == Phase::Running && self.leaves(child));
            });
        });
        if self.phase == Phase::Returning {
            self.path.push(left);
        } else if let Some(replacement) = self.replacement(term) {
            (self.found, self.phase) = (Some(replacement), Phase::Returning);
        }
        self.phase != Phase::Returning
    }

    fn rewind(&mut self, count: usize) {
        self.passing = count;
    }
}
