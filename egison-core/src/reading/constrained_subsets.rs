//! Constrained subset enumeration, by size and then by position. It never hits a dead end.

use alloc::vec;
use alloc::vec::Vec;

use crate::traits::subset_constraint::SubsetConstraint;
use crate::work::{self, Plan};

pub struct ConstrainedSubsets {
    constraint: SubsetConstraint,
    /// The size of the subsets now being enumerated.
    size: usize,
    /// The decision stack: for each member so far, whether it is in the subset.
    decided: Vec<bool>,
    /// Positions in the bag of the included members.
    positions: Vec<usize>,
    /// For each class: how many members are included, and how many are undecided.
    taken: Vec<usize>,
    undecided: Vec<usize>,
    /// Bounds on the subset's final size, and the number of classes whose constraint can no longer
    /// be met.
    least: usize,
    most: usize,
    violated: usize,
    is_fresh: bool,
}

impl ConstrainedSubsets {
    pub fn new(constraint: SubsetConstraint) -> ConstrainedSubsets {
        work::acted(Plan::SubsetEnumeration);
        let (taken, mut undecided) =
            (vec![0; constraint.wanted.len()], vec![0; constraint.wanted.len()]);
        constraint.members.iter().for_each(|(_, class)| undecided[*class] += 1);
        let (decided, positions) = (Vec::new(), Vec::new());
        let mut constrained = ConstrainedSubsets {
            constraint,
            size: 0,
            decided,
            positions,
            taken,
            undecided,
            least: 0,
            most: 0,
            violated: 0,
            is_fresh: true,
        };
        for class in 0..constrained.taken.len() {
            let [least, most, violated] = constrained.contribution(class);
            (constrained.least, constrained.most, constrained.violated) = (
                constrained.least + least,
                constrained.most + most,
                constrained.violated + violated,
            );
        }
        ConstrainedSubsets { size: constrained.least, ..constrained }
    }

    /// Positions in the bag of the current subset's members, ascending.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// Moves to the next subset.
    pub fn advance(&mut self) -> bool {
        if !core::mem::take(&mut self.is_fresh) && !self.backtrack() {
            self.size += 1;
        }
        if !self.is_feasible() {
            return false;
        }
        while self.positions.len() < self.size {
            if !self.decide(true) {
                self.undo();
                self.decide(false);
            }
        }
        true
    }

    /// Backtracks to the last included member that can be excluded. If none can, undoes all.
    fn backtrack(&mut self) -> bool {
        while let Some(was_in) = self.undo() {
            if was_in {
                if self.decide(false) {
                    return true;
                }
                self.undo();
            }
        }
        false
    }

    fn is_feasible(&self) -> bool {
        self.violated == 0 && (self.least..=self.most).contains(&self.size)
    }

    /// Includes or excludes the next member. Returns whether the subset can still be completed.
    fn decide(&mut self, is_in: bool) -> bool {
        let (position, class) = self.constraint.members[self.decided.len()];
        self.decided.push(is_in);
        self.positions.extend(is_in.then_some(position));
        self.update(class, self.taken[class] + usize::from(is_in), self.undecided[class] - 1);
        self.is_feasible()
    }

    fn undo(&mut self) -> Option<bool> {
        let was_in = self.decided.pop()?;
        self.positions.pop_if(|_| was_in);
        let class = self.constraint.members[self.decided.len()].1;
        self.update(class, self.taken[class] - usize::from(was_in), self.undecided[class] + 1);
        Some(was_in)
    }

    fn update(&mut self, class: usize, taken: usize, undecided: usize) {
        work::count(1);
        let before = self.contribution(class);
        (self.taken[class], self.undecided[class]) = (taken, undecided);
        let after = self.contribution(class);
        let sums = [&mut self.least, &mut self.most, &mut self.violated];
        sums.into_iter().enumerate().for_each(|(at, sum)| *sum = *sum + after[at] - before[at]);
    }

    /// One class's terms in the sums `least`, `most` and `violated`.
    fn contribution(&self, class: usize) -> [usize; 3] {
        let (taken, undecided) = (self.taken[class], self.undecided[class]);
        let wanted = &self.constraint.wanted[class];
        let (least, most) = (taken.max(*wanted.start()), (taken + undecided).min(*wanted.end()));
        [least, most, usize::from(least > most)]
    }
}
