//! Finds a value's elements in a bag, for `#v ++ q`.
//!
//! Items that one element matches fall in one class. Under an equivalence, a subset equals the value
//! just if it has as many elements of each class. Under a looser equality it must have, and the
//! pattern's own test does the rest.

use alloc::vec;
use alloc::vec::Vec;

use crate::matchers::ViewOf;
use crate::matchers::values::Values;
use crate::reading::source::Source;
use crate::traits::matcher::Matcher;
use crate::traits::sieve::Sieve;
use crate::views::bag::Bag;
use crate::work;

/// With fewer subsets than this, trying them is as fast.
const FEWEST_SUBSETS: usize = 16;

/// `None` if either side may be endless.
pub fn sieve<M, S: Source, V>(
    matcher: &M,
    bag: &Bag<S>,
    value: &V,
    ignores_repeats: bool,
) -> Option<Sieve>
where
    M: Matcher<S::Element>,
    V: Values<M, ViewOf<M, S::Element>> + ?Sized,
{
    let (most, count) = (bag.size().max?, value.value_size().max?);
    // One item has as many subsets as there are elements, and those are tried only as needed.
    let has_few_subsets = !ignores_repeats && (count <= 1 || count >= most);
    if has_few_subsets || most.saturating_mul(most) < work::threshold(FEWEST_SUBSETS) {
        return None;
    }
    let items = Vec::from_iter(value.items());
    let (mut classes, mut members) = (Classes::new(items.len()), Vec::new());
    for (place, element) in bag.iter().enumerate() {
        work::count(items.len());
        let view = matcher.view(element);
        let matching = (0..items.len()).filter(|at| V::matches(matcher, &view, &items[*at]));
        members.extend(
            matching.reduce(|first, other| classes.unite(first, other)).map(|it| (place, it)),
        );
    }
    let mut counts = vec![0; items.len()];
    (0..items.len()).for_each(|item| counts[classes.of(item)] += 1);
    members.iter_mut().for_each(|(_, class)| *class = classes.of(*class));
    let wanted =
        |count: usize| if ignores_repeats && count > 0 { 1..=usize::MAX } else { count..=count };
    Some(Sieve { members, wanted: counts.into_iter().map(wanted).collect() })
}

/// For each item, an earlier one of its class, or else itself.
struct Classes(Vec<usize>);

impl Classes {
    fn new(items: usize) -> Self {
        Classes((0..items).collect())
    }

    fn of(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    fn unite(&mut self, first: usize, second: usize) -> usize {
        let classes = [self.of(first), self.of(second)];
        let (earlier, later) = (classes[0].min(classes[1]), classes[0].max(classes[1]));
        self.0[later] = earlier;
        earlier
    }
}
