//! Types that are built from std's alone, and so can hold no term.
//!
//! [`resolving`](crate::terms::resolving) has a limited number of calls for a field, and spends one on
//! each type. This trait lets a single call skip such a type, however large it is behind an alias.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::terms::holders::for_tuples;

pub trait Childless {}

macro_rules! childless {
    (@one [$($C:ident $(: ?$Sized:ident)?),*] $ty:ty) => {
        impl<$($C: Childless $(+ ?$Sized)?),*> Childless for $ty {}
    };
    ($contents:tt $($ty:ty),+) => { $(childless!(@one $contents $ty);)+ };
}

childless!([](), bool, char, str, String, f32, f64);
childless!([] i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
childless!([C: ?Sized] &C, Box<C>, Rc<C>, Arc<C>);
childless!([C] Option<C>, [C], Vec<C>, VecDeque<C>, LinkedList<C>, BTreeSet<C>, BinaryHeap<C>);
childless!([A, B] Result<A, B>, BTreeMap<A, B>);

impl<C: Childless, const N: usize> Childless for [C; N] {}
#[cfg(feature = "std")]
impl<K: Childless, C: Childless, S> Childless for std::collections::HashMap<K, C, S> {}
#[cfg(feature = "std")]
impl<C: Childless, S> Childless for std::collections::HashSet<C, S> {}

macro_rules! tuple {
    ($(($at:tt $X:ident))+) => { childless!([$($X),+] ($($X,)+)); };
}

for_tuples!(tuple);
