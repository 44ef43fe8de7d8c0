//! The types through which a derive reaches a term's children.
//!
//! A container has one kind of content, but a tuple must be told which parts to enter. So each impl
//! follows a *route*, which the derive reads off the field's type or else leaves to rustc.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;
#[cfg(feature = "std")]
use core::hash::{BuildHasher, Hash};
use core::marker::PhantomData;
use core::mem;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use crate::terms::editing::Editor;

#[diagnostic::on_unimplemented(
    message = "`#[derive(Subterms)]` cannot enter `{Self}` in search of `{T}`",
    label = "this field",
    note = "it enters `Box`, `Rc`, `Arc`, `Option`, tuples, arrays, std's collections and the values of maps",
    note = "mutually recursive types each name all the others in `#[subterms(with(…))]`",
    note = "write `#[subterms(skip)]` on a field that holds no children"
)]
pub trait Holds<T, Route> {
    fn each<'a>(&'a self, visit: &mut impl FnMut(&'a T))
    where
        T: 'a;
}

pub trait Edits<T, Route>: Holds<T, Route> {
    fn edit(&mut self, editor: &mut impl Editor<T>);
}

/// The route through containers and, in each tuple on the way, the one part that `Path` numbers.
pub struct Along<Path = ()>(PhantomData<Path>);
pub struct Nth<const AT: usize, Path>(PhantomData<Path>);

/// What to do with a field, or with a tuple's part. A tuple of these is a route.
pub struct Enter<Route>(PhantomData<Route>);
pub enum Skip {}

pub trait Reads<T, X: ?Sized> {
    #[inline]
    fn each<'a>(_: &'a X, _: &mut impl FnMut(&'a T))
    where
        T: 'a,
    {
    }
}

pub trait Writes<T, X: ?Sized>: Reads<T, X> {
    #[inline]
    fn edit(_: &mut X, _: &mut impl Editor<T>) {}
}

impl<T, X: ?Sized> Reads<T, X> for Skip {}
impl<T, X: ?Sized> Writes<T, X> for Skip {}

impl<T, R, X: Holds<T, R> + ?Sized> Reads<T, X> for Enter<R> {
    #[inline]
    fn each<'a>(part: &'a X, visit: &mut impl FnMut(&'a T))
    where
        T: 'a,
    {
        part.each(visit);
    }
}

impl<T, R, X: Edits<T, R> + ?Sized> Writes<T, X> for Enter<R> {
    #[inline]
    fn edit(part: &mut X, editor: &mut impl Editor<T>) {
        part.edit(editor);
    }
}

/// Whether the editor will change one of the holder's children.
fn will_change<T, R>(holder: &(impl Holds<T, R> + ?Sized), editor: &mut impl Editor<T>) -> bool {
    let (mut left, mut changes) = (0, false);
    holder.each(&mut |child| {
        changes = changes || !editor.leaves(child);
        left += usize::from(!changes);
    });
    if changes {
        editor.rewind(left);
    }
    changes
}

/// The elements of a set or a heap while they change. They go back even after a panic.
struct Unsorted<'s, S: Extend<C>, C>(Vec<C>, &'s mut S);

impl<S: Extend<C>, C> Drop for Unsorted<'_, S, C> {
    fn drop(&mut self) {
        self.1.extend(self.0.drain(..));
    }
}

macro_rules! holds {
    ($([$($generics:tt)*] $holder:ty = |$it:ident| $contents:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, R, $($generics)*> Holds<T, R> for $holder where C: Holds<T, R> {
            #[inline]
            fn each<'a>(&'a self, visit: &mut impl FnMut(&'a T)) where T: 'a {
                let $it = self;
                $contents.for_each(|content| C::each(content, visit));
            }
        }
    )*};
}

macro_rules! edits {
    ($([$($generics:tt)*] $holder:ty = |$it:ident, $editor:ident| $edit:expr;)*) => {$(
        impl<T, R, $($generics)*> Edits<T, R> for $holder where C: Edits<T, R> {
            #[inline]
            fn edit(&mut self, $editor: &mut impl Editor<T>) {
                let $it = self;
                $edit
            }
        }
    )*};
}

macro_rules! owners {
    ($($generics:tt $holder:ty = $read:ident, $write:ident;)*) => {$(
        holds!($generics $holder = |it| it.$read(););
        edits!($generics $holder = |it, editor| it.$write().for_each(|content| C::edit(content, editor)););
    )*};
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        holds!([C: ?Sized] $pointer<C> = |it| core::iter::once(&**it););
        pointers!(@edits $pointer C);
        pointers!(@edits $pointer [C]);
    )*};
    (@edits $pointer:ident $pointee:ty) => {
        edits!([C: Clone] $pointer<$pointee> = |it, editor| {
            if $pointer::get_mut(it).is_some() || will_change::<T, R>(it, editor) {
                <$pointee>::edit($pointer::make_mut(it), editor);
            }
        };);
    };
}

macro_rules! sets {
    ($($read:tt $write:tt $set:ty = |$it:ident| $drain:expr;)*) => {$(
        holds!($read $set = |it| it.iter(););
        edits!($write $set = |$it, editor| {
            if will_change::<T, R>($it, editor) {
                <Vec<C> as Edits<T, R>>::edit(&mut Unsorted(Vec::from_iter($drain), $it).0, editor);
            }
        };);
    )*};
}

holds!([C: ?Sized] Box<C> = |it| core::iter::once(&**it););
edits!([C: ?Sized] Box<C> = |it, editor| C::edit(it, editor););
pointers!(Rc, Arc);

owners! {
    [C] Option<C> = iter, iter_mut;
    [C] [C] = iter, iter_mut;
    [C, const N: usize] [C; N] = iter, iter_mut;
    [C] Vec<C> = iter, iter_mut;
    [C] VecDeque<C> = iter, iter_mut;
    [C] LinkedList<C> = iter, iter_mut;
    [K, C] BTreeMap<K, C> = values, values_mut;
}

sets! {
    [C] [C: Ord] BTreeSet<C> = |set| mem::take(set);
    [C] [C: Ord] BinaryHeap<C> = |heap| mem::take(heap);
}

#[cfg(feature = "std")]
owners!([K, C, S] HashMap<K, C, S> = values, values_mut;);
#[cfg(feature = "std")]
sets!([C, S] [C: Hash + Eq, S: BuildHasher] HashSet<C, S> = |set| set.drain(););

macro_rules! tuple {
    ([$($generics:ident)*] $tuple:ty, $route:ty: $(($at:tt $X:ident $Step:ty))+) => {
        #[diagnostic::do_not_recommend]
        impl<T, $($generics),*> Holds<T, $route> for $tuple where $($Step: Reads<T, $X>),+ {
            #[inline]
            fn each<'a>(&'a self, visit: &mut impl FnMut(&'a T)) where T: 'a {
                $(<$Step>::each(&self.$at, visit);)+
            }
        }

        impl<T, $($generics),*> Edits<T, $route> for $tuple where $($Step: Writes<T, $X>),+ {
            #[inline]
            fn edit(&mut self, editor: &mut impl Editor<T>) {
                $(<$Step>::edit(&mut self.$at, editor);)+
            }
        }
    };
}

/// Each tuple of these parts and fewer.
macro_rules! tuples {
    ([$($done:tt)*] $next:tt $($others:tt)*) => {
        tuples!(@one $($done)* $next);
        tuples!([$($done)* $next] $($others)*);
    };
    ([$($done:tt)*]) => {};
    (@one $(($at:tt $X:ident $Step:ident))+) => {
        tuple!([$($X $Step)+] ($($X,)+), ($($Step,)+): $(($at $X $Step))+);
        tuples!(@along [Path $($X)+] ($($X,)+) $(($at $X))+);
    };
    (@along $generics:tt $tuple:tt $(($at:tt $X:ident))+) => {
        $(tuple!($generics $tuple, Along<Nth<$at, Path>>: ($at $X Enter<Along<Path>>));)+
    };
}

tuples!([] (0 X0 S0) (1 X1 S1) (2 X2 S2) (3 X3 S3) (4 X4 S4) (5 X5 S5) (6 X6 S6) (7 X7 S7));
