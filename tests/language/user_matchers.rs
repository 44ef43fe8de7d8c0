use std::ops::Range;

use egison::prelude::*;

#[derive(Clone, Copy)]
struct Factors;

impl Matcher<&u32> for Factors {
    type View = u32;
    fn view(&self, target: &u32) -> u32 {
        *target
    }
}

impl Matcher<u32> for Factors {
    type View = u32;
    fn view(&self, target: u32) -> u32 {
        target
    }
}

impl Factors {
    fn times(self, n: u32) -> impl IntoIterator<Item = ((Eql, u32), (Eql, u32))> {
        (1..=n).filter(move |d| n.is_multiple_of(*d)).map(move |d| ((Eql, d), (Eql, n / d)))
    }

    fn multiple(self, n: u32, of: u32) -> Option<((Factors, u32),)> {
        n.is_multiple_of(of).then_some(((Factors, n / of),))
    }

    fn one(self, n: u32) -> Option<()> {
        (n == 1).then_some(())
    }
}

#[test]
fn constructors_are_methods() {
    check!(&6, Factors, { times($a, $b) => (a, b) }, "(1,6) (2,3) (3,2) (6,1)");
    check!(&[6, 1], List(Factors), { [times(2, $b) & multiple(b; $n), one()] => n }, "2");
    check!(&8, Factors, { loop (_ in 0.., count = $n) { multiple(2; ...) } then { one() } => n }, "3");
}

#[test]
fn a_trait_adds_a_constructor_to_several_matchers() {
    trait Last<View> {
        type Element;
        fn last(self, view: View) -> Option<((Eql, Self::Element),)>;
    }
    impl<'a, T> Last<&'a [T]> for List<Eql> {
        type Element = &'a T;
        fn last(self, view: &'a [T]) -> Option<((Eql, &'a T),)> {
            view.last().map(|last| ((Eql, last),))
        }
    }
    impl Last<u32> for Factors {
        type Element = u32;
        fn last(self, view: u32) -> Option<((Eql, u32),)> {
            Some(((Eql, view % 10),))
        }
    }
    check!(&([1u32, 2], 42u32), (List(Eql), Factors), { (last($x), last(#x)) => x }, "2");
}

/// A range of numbers as a list, with nothing but nil, cons and join.
#[derive(Clone, Copy)]
struct Interval;

impl Matcher<Range<u32>> for Interval {
    type View = Range<u32>;
    fn view(&self, target: Range<u32>) -> Range<u32> {
        target
    }
}

impl ValuePat<Range<u32>, Range<u32>> for Interval {
    fn matches_value(&self, view: &Range<u32>, value: &Range<u32>) -> bool {
        view.clone().eq(value.clone())
    }
}

impl CollectionPat<Range<u32>> for Interval {
    type Element = u32;
    type ElementMatcher = Eql;
    type Rest = Range<u32>;

    fn element_matcher(&self) -> Eql {
        Eql
    }

    fn nil(&self, target: &Range<u32>) -> bool {
        target.is_empty()
    }

    fn cons(self, mut target: Range<u32>) -> impl Iterator<Item = (u32, Range<u32>)> {
        target.next().map(|first| (first, target)).into_iter()
    }

    fn join(self, target: Range<u32>) -> impl Iterator<Item = (Range<u32>, Range<u32>)> {
        (target.start..=target.end).map(move |at| (target.start..at, at..target.end))
    }
}

#[test]
fn a_collection_matcher_needs_only_nil_cons_and_join() {
    check!(1..4, Interval, { $a ++ $x : $b => (a, x, b) }, "(1..1,1,2..4) (1..2,2,3..4) (1..3,3,4..4)");
    check!(1..6, Interval, { $a ++ 3 : #(4..6) => a }, "1..3");
    check!(1..6, Interval, { _ ++ #(2..4) ++ [$x, _] => x }, "4");
    check!(1..6, Interval, { $a ++ #(2..4) ++ _ => a }, "1..2");
    check!(1..4, Interval, { loop (i in 0..) { $x[i] : ... } then { [] } => x }, "{0: 1,1: 2,2: 3}");
}

#[test]
fn a_function_can_be_generic_over_the_matcher() {
    fn has_two<M: CollectionPat<T, Element = u32, ElementMatcher = Eql, Rest = T>, T: Clone>(
        target: T,
        matcher: M,
    ) -> bool {
        is_match!(target, matcher, _ : 2 : _)
    }
    assert!(has_two(1..4, Interval) && !has_two(2..4, Interval));
}
