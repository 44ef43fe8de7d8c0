//! What `#value` means for lists, multisets and sets. Each function reads an endless side only as
//! far as it must, and compares no pair twice: in nested collections that would cost exponentially.

use alloc::vec;
use alloc::vec::Vec;

use crate::matchers::ViewOf;
use crate::matchers::pairing::pair_up;
use crate::matchers::values::Values;
use crate::traits::matcher::Matcher;

#[inline]
pub fn in_order<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>> + ?Sized>(
    matcher: &M,
    mut elements: impl Iterator<Item = T>,
    value: &V,
) -> bool {
    let mut next_matches =
        |item| elements.next().is_some_and(|x| V::matches(matcher, &matcher.view(x), &item));
    value.items().all(&mut next_matches) && elements.next().is_none()
}

pub fn in_any_order<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>> + ?Sized>(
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

pub fn as_sets<M: Matcher<T>, T, V: Values<M, ViewOf<M, T>> + ?Sized>(
    matcher: &M,
    elements: impl Iterator<Item = T> + Clone,
    value: &V,
) -> bool {
    let views = || elements.clone().map(|element| matcher.view(element));
    // Searching an endless side for something absent would not end, so search the other first.
    if value.value_size().max.is_some() {
        cover_each_other(views, || value.items(), |view, item| V::matches(matcher, view, item))
    } else {
        cover_each_other(|| value.items(), views, |item, view| V::matches(matcher, view, item))
    }
}

/// Whether everything on each side fits something on the other. Equal places are tried first.
fn cover_each_other<L: Iterator, R: Iterator>(
    lefts: impl Fn() -> L,
    rights: impl Fn() -> R,
    fits: impl Fn(&L::Item, &R::Item) -> bool,
) -> bool {
    let (mut partners, mut beside) = (Vec::new(), rights().fuse());
    for (at, left) in lefts().enumerate() {
        let partner = match beside.next() {
            Some(right) if fits(&left, &right) => Some(at),
            _ => rights().enumerate().position(|(other, right)| other != at && fits(&left, &right)),
        };
        let Some(partner) = partner else { return false };
        partners.push(partner);
    }
    let mut covered = vec![false; partners.iter().max().map_or(0, |last| last + 1)];
    partners.iter().for_each(|partner| covered[*partner] = true);
    rights().enumerate().filter(|(at, _)| covered.get(*at) != Some(&true)).all(|(at, right)| {
        lefts().zip(&partners).enumerate().any(|(other, (left, &partner))| {
            let was_tried = at == other || partner != other && at < partner;
            !was_tried && fits(&left, &right)
        })
    })
}
