//! Holders: the pointers, tuples and collections through which a walk reaches a term's children.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
use core::marker::PhantomData;
use core::mem;
use core::ops::{Deref, DerefMut};
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use crate::terms::editing::Editor;
use crate::terms::nodes::Node;
use crate::terms::stack;
use crate::terms::steps::Walk;

/// Read access to the contents of a holder `X`.
pub trait Reads<X: ?Sized>: 'static {
    type Content: ?Sized;
    /// `PhantomData` of a map's keys, or `()`.
    type Keys;

    fn each<'a>(holder: &'a X, visit: impl FnMut(&'a Self::Content))
    where
        Self::Content: 'a;
}

pub trait Writes<X: ?Sized>: Reads<X> {
    const IS_EDITABLE: bool = true;

    fn edit<R: Node, W: Walk<Self::Content, R>>(holder: &mut X, editor: &mut impl Editor<R>);
}

/// Std's holders.
pub struct Std;
/// A part of a tuple or of a `Result`.
pub struct Nth<const AT: usize>;
/// Any type that dereferences, as `SmallVec` does.
pub struct Pointee;
/// Any type that iterates over references.
pub struct Items;
/// As [`Items`], but edited by draining and refilling, as `IndexSet` must be.
pub struct Refilled;
/// Any type that iterates over pairs of references, as `IndexMap` does.
pub struct Values;

/// The access `H` without mutation. The type can still be searched.
pub struct ReadOnly<H>(PhantomData<H>);

impl<X: ?Sized, H: Reads<X>> Reads<X> for ReadOnly<H> {
    type Content = H::Content;
    type Keys = H::Keys;

    #[inline]
    fn each<'a>(holder: &'a X, visit: impl FnMut(&'a H::Content))
    where
        H::Content: 'a,
    {
        H::each(holder, visit);
    }
}

impl<X: ?Sized, H: Reads<X>> Writes<X> for ReadOnly<H> {
    const IS_EDITABLE: bool = false;

    /// Runs only if the fault could not be shown at compile time, as when the graph is too large.
    fn edit<R: Node, W: Walk<H::Content, R>>(holder: &mut X, editor: &mut impl Editor<R>) {
        let name = core::any::type_name::<X>();
        assert!(!will_change::<H, X, R, W>(holder, editor), "cannot change a child in `{name}`");
    }
}

/// Whether the editor will change one of the holder's children.
fn will_change<H: Reads<X>, X: ?Sized, R: Node, W: Walk<H::Content, R>>(
    holder: &X,
    editor: &mut impl Editor<R>,
) -> bool {
    let (mut left, mut changes) = (0, false);
    let mut ask = |child| {
        changes = changes || !editor.leaves(child);
        left += usize::from(!changes);
    };
    H::each(holder, |content| W::read(content, &mut ask));
    if changes {
        editor.rewind(left);
    }
    changes
}

/// A guard that holds a set's or heap's elements during an edit, and reinserts them even on panic.
struct Unsorted<'s, S: Extend<C>, C> {
    elements: Vec<C>,
    set: &'s mut S,
    /// The count of stack switches before the edit. A change means that an element is deep.
    switches: usize,
    /// Whether one deep element can be reinserted without extra stack. It can if it is only
    /// compared, since a comparison ends with the shallower term.
    exempts_one: bool,
}

impl<S: Extend<C>, C> Unsorted<'_, S, C> {
    fn exempt(&mut self) {
        if self.exempts_one && self.switches != stack::switches() {
            (self.switches, self.exempts_one) = (stack::switches(), false);
        }
    }
}

impl<S: Extend<C>, C> Drop for Unsorted<'_, S, C> {
    fn drop(&mut self) {
        self.exempt();
        stack::with_room(self.switches, || self.set.extend(self.elements.drain(..)));
    }
}

macro_rules! reads {
    ($($access:ty: [$($generics:tt)*] $holder:ty $(where [$($bounds:tt)*])? => $key:ty, $content:ty
        = |$it:ident| $contents:expr;)*) => {$(
        impl<$($generics)*> Reads<$holder> for $access $(where $($bounds)*)? {
            type Content = $content;
            type Keys = $key;

            #[inline]
            fn each<'a>($it: &'a $holder, visit: impl FnMut(&'a $content)) where $content: 'a {
                $contents.into_iter().for_each(visit);
            }
        }
    )*};
}

/// In `$edit`, `R` is the root and `W` the walk of a content.
macro_rules! writes {
    ($($access:ty: [$($generics:tt)*] $holder:ty $(where [$($bounds:tt)*])?
        = |$it:ident, $editor:ident| $edit:expr;)*) => {$(
        impl<$($generics)*> Writes<$holder> for $access $(where $($bounds)*)? {
            #[inline]
            fn edit<R: Node, W: Walk<<Self as Reads<$holder>>::Content, R>>(
                $it: &mut $holder,
                $editor: &mut impl Editor<R>,
            ) {
                $edit
            }
        }
    )*};
}

macro_rules! owners {
    ($($generics:tt $holder:ty => $key:ty = $read:ident, $write:ident;)*) => {$(
        reads!(Std: $generics $holder => $key, C = |it| it.$read(););
        writes!(Std: $generics $holder = |it, editor| for content in it.$write() {
            W::edit(content, editor);
        };);
    )*};
}

macro_rules! shared {
    ($($pointer:ident),*) => {$(
        reads!(Std: [C: ?Sized] $pointer<C> => (), C = |it| Some(&**it););
        shared!(@writes $pointer C);
        shared!(@writes $pointer [C]);
    )*};
    (@writes $pointer:ident $pointee:ty) => {
        writes!(Std: [C: Clone] $pointer<$pointee> = |it, editor| {
            if let Some(content) = $pointer::get_mut(it) {
                return W::edit(content, editor);
            }
            let switches = stack::switches();
            if will_change::<Self, _, R, W>(it, editor) {
                stack::with_room(switches, || W::edit($pointer::make_mut(it), editor));
            }
        };);
    };
}

macro_rules! sets {
    ($($access:ty: $generics:tt $set:ty $(where $bounds:tt)?, hashes: $hashes:literal
        = |$it:ident| $drain:expr;)*) => {$(
        writes!($access: $generics $set $(where $bounds)? = |$it, editor| {
            let switches = stack::switches();
            if will_change::<Self, $set, R, W>($it, editor) {
                let (elements, exempts_one) = (Vec::from_iter($drain), !$hashes && switches == stack::switches());
                let mut unsorted = Unsorted { elements, set: $it, switches, exempts_one };
                for at in 0..unsorted.elements.len() {
                    W::edit(&mut unsorted.elements[at], editor);
                    unsorted.exempt();
                }
            }
        };);
    )*};
}

shared!(Rc, Arc);

owners! {
    [C] Option<C> => () = iter, iter_mut;
    [C] [C] => () = iter, iter_mut;
    [C, const N: usize] [C; N] => () = iter, iter_mut;
    [C] Vec<C> => () = iter, iter_mut;
    [C] VecDeque<C> => () = iter, iter_mut;
    [C] LinkedList<C> => () = iter, iter_mut;
    [K, C] BTreeMap<K, C> => PhantomData<K> = values, values_mut;
}

reads! {
    Std: [C: ?Sized] Box<C> => (), C = |it| Some(&**it);
    Std: [C] BTreeSet<C> => (), C = |it| it;
    Std: [C] BinaryHeap<C> => (), C = |it| it;
    Nth<0>: [C, E] Result<C, E> => (), C = |it| it;
    Nth<1>: [C, E] Result<C, E> => (), E = |it| it.as_ref().err();
    Pointee: [X: Deref + ?Sized] X => (), X::Target = |it| Some(&**it);
    Items: [X: ?Sized, C: ?Sized] X where [for<'i> &'i X: IntoIterator<Item = &'i C>] => (), C = |it| it;
    Refilled: [X, C] X where [for<'i> &'i X: IntoIterator<Item = &'i C>] => (), C = |it| it;
    Values: [X: ?Sized, K: ?Sized, C: ?Sized] X where [for<'i> &'i X: IntoIterator<Item = (&'i K, &'i C)>]
        => PhantomData<K>, C = |it| it.into_iter().map(|entry| entry.1);
}

writes! {
    Std: [C: ?Sized] Box<C> = |it, editor| W::edit(it, editor);
    Nth<0>: [C, E] Result<C, E> = |it, editor| if let Ok(it) = it { W::edit(it, editor) };
    Nth<1>: [C, E] Result<C, E> = |it, editor| if let Err(it) = it { W::edit(it, editor) };
    Pointee: [X: DerefMut + ?Sized] X = |it, editor| W::edit(&mut **it, editor);
    Items: [X: ?Sized, C: ?Sized] X where [
        for<'i> &'i X: IntoIterator<Item = &'i C>,
        for<'i> &'i mut X: IntoIterator<Item = &'i mut C>,
    ] = |it, editor| it.into_iter().for_each(|content| W::edit(content, editor));
    Values: [X: ?Sized, K: ?Sized, C: ?Sized] X where [
        for<'i> &'i X: IntoIterator<Item = (&'i K, &'i C)>,
        for<'i> &'i mut X: IntoIterator<Item = (&'i K, &'i mut C)>,
    ] = |it, editor| it.into_iter().for_each(|entry| W::edit(entry.1, editor));
}

sets! {
    Std: [C: Ord] BTreeSet<C>, hashes: false = |set| mem::take(set);
    Std: [C: Ord] BinaryHeap<C>, hashes: false = |heap| mem::take(heap);
    Refilled: [X: Default + IntoIterator<Item = C> + Extend<C>, C] X
        where [for<'i> &'i X: IntoIterator<Item = &'i C>], hashes: true = |set| mem::take(set);
}

#[cfg(feature = "std")]
owners!([K, C, S] HashMap<K, C, S> => PhantomData<K> = values, values_mut;);
#[cfg(feature = "std")]
reads!(Std: [C, S] HashSet<C, S> => (), C = |it| it;);
#[cfg(feature = "std")]
sets!(Std: [C: Hash + Eq, S: BuildHasher] HashSet<C, S>, hashes: true = |set| set.drain(););

/// Calls `$each!` with the positions and the types of the parts of each tuple, up to twelve.
macro_rules! for_tuples {
    ($each:ident) => {
        for_tuples!($each [] (0 X0) (1 X1) (2 X2) (3 X3) (4 X4) (5 X5) (6 X6) (7 X7) (8 X8) (9 X9) (10 X10) (11 X11));
    };
    ($each:ident [$($done:tt)*] $next:tt $($others:tt)*) => {
        $each!($($done)* $next);
        for_tuples!($each [$($done)* $next] $($others)*);
    };
    ($each:ident $done:tt) => {};
}

pub(crate) use for_tuples;

macro_rules! tuple_parts {
    ($(($at:tt $X:ident))+) => {
        tuple_parts!(@each [$($X),+] ($($X,)+) $(($at $X))+);
    };
    (@each $generics:tt $tuple:tt $(($at:tt $X:ident))+) => {$(
        reads!(Nth<$at>: $generics $tuple => (), $X = |it| Some(&it.$at););
        writes!(Nth<$at>: $generics $tuple = |it, editor| W::edit(&mut it.$at, editor););
    )+};
}

for_tuples!(tuple_parts);
