//! The subsets that pass a sieve, by size and then by position, with none tried in vain.

use alloc::vec;
use alloc::vec::Vec;

use crate::traits::sieve::Sieve;
use crate::work::{self, Plan};

pub struct Sifted {
    sieve: Sieve,
    /// The size of the subsets that are being given.
    size: usize,
    /// For each member that has been decided on, whether it is in the subset.
    decided: Vec<bool>,
    /// The places of those that are.
    places: Vec<usize>,
    /// By class: how many members are in the subset, and how many are undecided.
    taken: Vec<usize>,
    ahead: Vec<usize>,
    /// The fewest and the most members that the subset can end with, and how many classes can no
    /// longer have a fitting number.
    least: usize,
    most: usize,
    spoilt: usize,
    is_fresh: bool,
}

impl Sifted {
    pub fn new(sieve: Sieve) -> Sifted {
        work::acted(Plan::SubsetEnumeration);
        let (taken, mut ahead) = (vec![0; sieve.wanted.len()], vec![0; sieve.wanted.len()]);
        sieve.members.iter().for_each(|(_, class)| ahead[*class] += 1);
        let (decided, places) = (Vec::new(), Vec::new());
        let mut sifted = Sifted {
            sieve,
            size: 0,
            decided,
            places,
            taken,
            ahead,
            least: 0,
            most: 0,
            spoilt: 0,
            is_fresh: true,
        };
        for class in 0..sifted.taken.len() {
            let [least, most, spoilt] = sifted.outlook(class);
            (sifted.least, sifted.most, sifted.spoilt) =
                (sifted.least + least, sifted.most + most, sifted.spoilt + spoilt);
        }
        Sifted { size: sifted.least, ..sifted }
    }

    /// The places of the current subset's members, ascending.
    pub fn places(&self) -> &[usize] {
        &self.places
    }

    /// Moves to the next subset.
    pub fn advance(&mut self) -> bool {
        if !core::mem::take(&mut self.is_fresh) && !self.leave_one_out() {
            self.size += 1;
        }
        if !self.is_feasible() {
            return false;
        }
        while self.places.len() < self.size {
            if !self.decide(true) {
                self.undo();
                self.decide(false);
            }
        }
        true
    }

    /// Goes back to the last member that the subset can do without. Failing that, undoes all.
    fn leave_one_out(&mut self) -> bool {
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
        self.spoilt == 0 && (self.least..=self.most).contains(&self.size)
    }

    /// Decides on the next member, and tells whether some subset is then left.
    fn decide(&mut self, is_in: bool) -> bool {
        let (place, class) = self.sieve.members[self.decided.len()];
        self.decided.push(is_in);
        self.places.extend(is_in.then_some(place));
        self.update(class, self.taken[class] + usize::from(is_in), self.ahead[class] - 1);
        self.is_feasible()
    }

    fn undo(&mut self) -> Option<bool> {
        let was_in = self.decided.pop()?;
        self.places.pop_if(|_| was_in);
        let class = self.sieve.members[self.decided.len()].1;
        self.update(class, self.taken[class] - usize::from(was_in), self.ahead[class] + 1);
        Some(was_in)
    }

    fn update(&mut self, class: usize, taken: usize, ahead: usize) {
        work::count(1);
        let before = self.outlook(class);
        (self.taken[class], self.ahead[class]) = (taken, ahead);
        let sums = [&mut self.least, &mut self.most, &mut self.spoilt];
        let after = Sifted::outlook_of(&self.sieve, class, taken, ahead);
        sums.into_iter().enumerate().for_each(|(at, sum)| *sum = *sum + after[at] - before[at]);
    }

    fn outlook(&self, class: usize) -> [usize; 3] {
        Sifted::outlook_of(&self.sieve, class, self.taken[class], self.ahead[class])
    }

    /// A class's part in `least`, `most` and `spoilt`.
    fn outlook_of(sieve: &Sieve, class: usize, taken: usize, ahead: usize) -> [usize; 3] {
        let wanted = &sieve.wanted[class];
        let (least, most) = (taken.max(*wanted.start()), (taken + ahead).min(*wanted.end()));
        [least, most, usize::from(least > most)]
    }
}
