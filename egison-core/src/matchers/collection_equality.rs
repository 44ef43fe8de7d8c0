//! What `#value` means for lists, multisets and sets. Each function reads an endless side only as
//! far as it must.

use alloc::vec::Vec;

use crate::matchers::ViewOf;
use crate::matchers::values::Values;
use crate::traits::matcher::Matcher;

#[inline]
pub fn in_order<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>>>(
    matcher: &M,
    mut elements: impl Iterator<Item = T>,
    value: &V,
) -> bool {
    let mut next_matches =
        |item| elements.next().is_some_and(|x| V::matches(matcher, &matcher.view(x), &item));
    value.items().all(&mut next_matches) && elements.next().is_none()
}

pub fn in_any_order<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>>>(
    matcher: &M,
    mut elements: impl Iterator<Item = T>,
    value: &V,
) -> bool {
    let mut pairs = Vec::new();
    for item in value.items() {
        let Some(element) = elements.next() else { return false };
        pairs.push((matcher.view(element), item));
    }
    elements.next().is_none()
        && pair_up(pairs.len(), |left, right| V::matches(matcher, &pairs[left].0, &pairs[right].1))
}

pub fn as_sets<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>>>(
    matcher: &M,
    elements: impl Iterator<Item = T> + Clone,
    value: &V,
) -> bool {
    let views = || elements.clone().map(|element| matcher.view(element));
    let target_within = || views().all(|x| value.items().any(|v| V::matches(matcher, &x, &v)));
    let value_within = || value.items().all(|v| views().any(|x| V::matches(matcher, &x, &v)));
    // Searching an endless side for something absent would not end, so search the other first.
    if value.value_size().max.is_some() {
        in_order(matcher, elements.clone(), value) || target_within() && value_within()
    } else {
        value_within() && target_within()
    }
}

/// Whether each of `0..count` on the left can have its own partner on the right.
///
/// Taking the first free partner would do for an equivalence, but a user's equality may be "close
/// enough", where that choice can block a later element. So this is bipartite matching.
fn pair_up(count: usize, fits: impl Fn(usize, usize) -> bool) -> bool {
    let mut owner: Vec<Option<usize>> = (0..count).map(|at| fits(at, at).then_some(at)).collect();
    let unpaired: Vec<usize> = (0..count).filter(|at| owner[*at].is_none()).collect();
    let mut free = unpaired.clone();
    unpaired.into_iter().all(|left| {
        let taken = match free.iter().position(|right| fits(left, *right)) {
            Some(place) => {
                owner[free[place]] = Some(left);
                Some(place)
            }
            None => displace(left, &mut owner, &fits)
                .and_then(|taken| free.iter().position(|right| *right == taken)),
        };
        taken.map(|place| free.swap_remove(place)).is_some()
    })
}

/// Finds `start` a partner by moving a chain of others to new ones. Gives the one newly taken.
fn displace(
    start: usize,
    owner: &mut [Option<usize>],
    fits: &impl Fn(usize, usize) -> bool,
) -> Option<usize> {
    let mut unseen: Vec<usize> = (0..owner.len()).collect();
    // A left element, and the partner that it would give up to an earlier entry.
    let mut movers: Vec<(usize, Option<(usize, usize)>)> = alloc::vec![(start, None)];
    let mut next = 0;
    while let Some(&(left, _)) = movers.get(next) {
        for right in unseen.extract_if(.., |right| fits(left, *right)) {
            if let Some(holder) = owner[right] {
                movers.push((holder, Some((right, next))));
                continue;
            }
            let mut handover = Some((right, next));
            while let Some((partner, entry)) = handover {
                owner[partner] = Some(movers[entry].0);
                handover = movers[entry].1;
            }
            return Some(right);
        }
        next += 1;
    }
    None
}
