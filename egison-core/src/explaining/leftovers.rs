//! The unmatched vertices of a maximum bipartite matching between sub-patterns and elements.

use alloc::vec;
use alloc::vec::Vec;

pub struct Pairing {
    /// For each part, the elements that it may match.
    fits: Vec<Vec<usize>>,
    /// For each element, its part.
    partners: Vec<Option<usize>>,
}

impl Pairing {
    pub fn new(parts: usize, elements: usize) -> Pairing {
        Pairing { fits: vec![Vec::new(); parts], partners: vec![None; elements] }
    }

    pub fn allow(&mut self, part: usize, element: usize) {
        self.fits[part].push(element);
    }

    /// The unmatched parts and elements, by Kuhn's algorithm. The most selective parts go first, so
    /// that a `_` never takes the element of a part that would then be blamed.
    pub fn leftovers(mut self) -> (Vec<usize>, Vec<usize>) {
        let (mut parts, count) = (Vec::from_iter(0..self.fits.len()), self.partners.len());
        parts.sort_by_key(|part| self.fits[*part].len());
        parts.retain(|part| !self.pair(*part, &mut vec![false; count]));
        parts.sort_unstable();
        (parts, (0..count).filter(|element| self.partners[*element].is_none()).collect())
    }

    fn pair(&mut self, part: usize, seen: &mut [bool]) -> bool {
        for at in 0..self.fits[part].len() {
            let element = self.fits[part][at];
            if !core::mem::replace(&mut seen[element], true)
                && self.partners[element].is_none_or(|other| self.pair(other, seen))
            {
                self.partners[element] = Some(part);
                return true;
            }
        }
        false
    }
}
