use core::cmp::Ordering;

use crate::traits::matcher::Matcher;
use crate::traits::size::{JoinBounds, Size};
use crate::traits::subset_constraint::SubsetConstraint;

/// Gives a matcher the patterns `[]`, `p : q` and `p ++ q`, and with them the slice forms.
///
/// Only [`nil`](Self::nil), [`cons`](Self::cons) and [`join`](Self::join) define the meaning. The
/// other methods are shortcuts that the planner calls when it knows more about a pattern; an
/// override must give the same results sooner. Later releases may add shortcuts, always with a
/// default.
///
/// Implement the trait for the view too, since parts and bound rests are views.
///
/// ```
/// use egison::prelude::*;
///
/// /// A list read from its end.
/// #[derive(Clone, Copy)]
/// struct Backwards;
///
/// impl<'a, T> Matcher<&'a [T]> for Backwards {
///     type View = &'a [T];
///     fn view(&self, target: &'a [T]) -> &'a [T] {
///         target
///     }
/// }
///
/// impl<'a, T> CollectionPat<&'a [T]> for Backwards {
///     type Element = &'a T;
///     type ElementMatcher = Eql;
///     type Rest = &'a [T];
///
///     fn element_matcher(&self) -> Eql {
///         Eql
///     }
///     fn nil(&self, items: &&'a [T]) -> bool {
///         items.is_empty()
///     }
///     fn cons(self, items: &'a [T]) -> impl Iterator<Item = (&'a T, &'a [T])> {
///         items.split_last().into_iter()
///     }
///     fn join(self, items: &'a [T]) -> impl Iterator<Item = (&'a [T], &'a [T])> {
///         (0..=items.len()).rev().map(move |at| (&items[at..], &items[..at]))
///     }
/// }
///
/// let before_two = match_first(&[1, 2, 3][..], Backwards, mc!(_ ++ 2 : $x : _ => *x));
/// assert_eq!(before_two, Some(1));
/// ```
#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` has no `:`, `++` or `[…]` patterns for `{T}`",
    label = "this pattern takes a collection apart",
    note = "these patterns need a collection, under `Eql` or a collection matcher such as `Multiset(Eql)`",
    note = "`p as List(Eql)` changes the matcher for one part of a pattern",
    note = "a type of your own is a collection if it implements `egison::Collection`"
)]
pub trait CollectionPat<T>: Matcher<T> {
    /// The target of `p` in `p : q`.
    type Element: Clone;
    /// The matcher of `p` in `p : q`.
    type ElementMatcher: Matcher<Self::Element>;
    /// The target of `q` in `p : q`. It may be a lighter type than the view: it is turned into a
    /// view only where it is bound or enters a loop.
    type Rest: Clone;

    /// The matcher for the elements.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert_eq!(CollectionPat::<&[i32]>::element_matcher(&List(Mod(3))), Mod(3));
    /// ```
    fn element_matcher(&self) -> Self::ElementMatcher;

    /// Whether `[]` matches. If it does, [`cons`](Self::cons) must give nothing.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert!(List(Eql).nil(&""));
    /// ```
    fn nil(&self, target: &T) -> bool;

    /// Each way to take one element out, with what is left.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert!(List(Eql).cons("ab").eq([('a', "b")]));
    /// ```
    fn cons(self, target: T) -> impl Iterator<Item = (Self::Element, Self::Rest)>;

    /// Each way to split the target in two.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert!(List(Eql).join("a").eq([("", "a"), ("a", "")]));
    /// ```
    fn join(self, target: T) -> impl Iterator<Item = (Self::View, Self::View)>;

    /// For `p : _`: the elements of [`cons`](Self::cons) without the rests.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert!(Multiset(Eql).elements("ab").eq(['a', 'b']));
    /// ```
    #[inline]
    fn elements(self, target: T) -> impl Iterator<Item = Self::Element> {
        self.cons(target).map(|(element, _)| element)
    }

    /// For `p ++ q`: the splits of [`join`](Self::join), less any that `bounds` rules out.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// # use egison::shortcuts::{JoinBounds, Size};
    /// let mut bounds = JoinBounds::NONE;
    /// bounds.left = Size::exactly(1);
    /// assert!(List(Eql).join_within("abc", bounds).eq([("a", "bc")]));
    /// ```
    #[inline]
    fn join_within(
        self,
        target: T,
        bounds: JoinBounds,
    ) -> impl Iterator<Item = (Self::View, Self::View)> {
        let _ = bounds;
        self.join(target)
    }

    /// For `_ ++ q`: the right parts of [`join_within`](Self::join_within).
    ///
    /// ```
    /// # use egison::prelude::*;
    /// # use egison::shortcuts::JoinBounds;
    /// assert!(List(Eql).right_parts("a", JoinBounds::NONE).eq(["a", ""]));
    /// ```
    #[inline]
    fn right_parts(self, target: T, bounds: JoinBounds) -> impl Iterator<Item = Self::View> {
        self.join_within(target, bounds).map(|(_, right)| right)
    }

    /// Asked before a search. `size` counts the elements that the pattern spells out: exactly two
    /// for `[p, q]`, at least two for `p : q : _`. `false` fails the pattern at once.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// # use egison::shortcuts::Size;
    /// assert!(!Multiset(Eql).may_have_size(&&[1, 2, 3], Size::exactly(2)));
    /// ```
    #[inline]
    fn may_have_size(&self, target: &T, size: Size) -> bool {
        let _ = (target, size);
        true
    }

    /// For `p ++ q`, asked of each split's right part before `p` is matched, where `q` has a largest
    /// size. `false` passes the split over. It serves where [`join_within`](Self::join_within)
    /// cannot rule a split out without reading on for ever.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// # use egison::shortcuts::Size;
    /// assert!(!CollectionPat::<&str>::right_part_fits(&List(Eql), &"été", Size::exactly(2)));
    /// ```
    #[inline]
    fn right_part_fits(&self, right: &Self::View, size: Size) -> bool {
        let _ = (right, size);
        true
    }

    /// For `p ++ #v : q`, given the right part of one split: how many splits, from this one on,
    /// can be passed over because their right part does not begin with `v`. `None` ends the search.
    ///
    /// `order` compares an element with `v`, if the element matcher has an
    /// [order](crate::shortcuts::OrderPat). Do a bounded amount of work: the search asks again.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert_eq!(SortedList(Eql).seek(&&[1, 3, 5, 7], |n| Some(n.cmp(&&5))), Some(2));
    /// ```
    #[inline]
    fn seek(&self, right: &T, order: impl Fn(&Self::Element) -> Option<Ordering>) -> Option<usize> {
        let _ = (right, order);
        Some(0)
    }

    /// For `#v ++ q`: as `join_within`, less any splits whose left part fails the constraint.
    #[doc(hidden)]
    #[inline]
    fn __egison_concat_constrained(
        self,
        target: T,
        bounds: JoinBounds,
        _: Option<SubsetConstraint>,
    ) -> impl Iterator<Item = (Self::View, Self::View)> {
        self.join_within(target, bounds)
    }

    /// How many splits to skip, from the one with this right part on, to reach one that has `start`:
    /// `most` or more if there is none. `None` declines, unless the target is a slice.
    #[doc(hidden)]
    #[inline]
    fn __egison_skip_to(
        &self,
        _right: &T,
        _most: usize,
        _start: Start<'_, impl Fn(&Self::Element) -> bool>,
    ) -> Option<usize> {
        None
    }
}

/// How a sought right part begins.
pub enum Start<'v, F> {
    Bytes(&'v [u8]),
    /// With an element that passes the test.
    Element(F),
}
