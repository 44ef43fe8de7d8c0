//! `==` between a view and a slice, an array or a `Vec`.

use alloc::vec::Vec;

use crate::reading::sequence::Sequence;
use crate::reading::source::Source;
use crate::views::bag::Bag;
use crate::views::run::Run;

/// An element of a view. A reference compares by its referent.
pub trait Equals<V: ?Sized> {
    fn equals(&self, value: &V) -> bool;
}

impl<T: PartialEq<V> + ?Sized, V: ?Sized> Equals<V> for &T {
    fn equals(&self, value: &V) -> bool {
        **self == *value
    }
}

impl Equals<char> for char {
    fn equals(&self, value: &char) -> bool {
        self == value
    }
}

impl<A: Equals<K>, B: Equals<V>, K, V> Equals<(K, V)> for (A, B) {
    fn equals(&self, (key, value): &(K, V)) -> bool {
        self.0.equals(key) && self.1.equals(value)
    }
}

/// In order.
impl<S: Sequence<Element: Equals<V>>, V> PartialEq<[V]> for Run<S> {
    fn eq(&self, values: &[V]) -> bool {
        let mut elements = self.iter();
        values.iter().all(|value| elements.next().is_some_and(|it| it.equals(value)))
            && elements.next().is_none()
    }
}

/// In any order. It takes O(n) if the orders agree, and otherwise O(n²).
impl<S: Source<Element: Equals<V>>, V> PartialEq<[V]> for Bag<S> {
    fn eq(&self, values: &[V]) -> bool {
        let mut unpaired = Vec::from_iter(values.iter().rev());
        let mut pair = |element: S::Element| {
            unpaired
                .iter()
                .rposition(|value| element.equals(value))
                .map(|at| unpaired.remove(at))
                .is_some()
        };
        self.iter().all(&mut pair) && unpaired.is_empty()
    }
}

macro_rules! as_slices {
    ($($generics:tt $values:ty;)*) => {$(
        as_slices!(@one Bag $generics $values);
        as_slices!(@one Run $generics $values);
    )*};
    (@one $view:ident [$($generics:tt)*] $values:ty) => {
        impl<S, V, $($generics)*> PartialEq<$values> for $view<S> where Self: PartialEq<[V]> {
            fn eq(&self, values: &$values) -> bool {
                *self == values[..]
            }
        }
    };
}

as_slices! {
    [] &[V];
    [] Vec<V>;
    [const N: usize] [V; N];
    [const N: usize] &[V; N];
}
