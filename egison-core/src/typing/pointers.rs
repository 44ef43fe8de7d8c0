//! Ways through any number of pointers.
//!
//! One trait cannot be implemented both for some types and for all pointers to them. With one of these
//! as a parameter it can, and rustc infers the one way that fits.

use core::marker::PhantomData;

use crate::typing::gates::Gate;

pub enum Itself {}
pub struct Behind<Derefs>(PhantomData<Derefs>);

// Where no way fits, it stays unknown, and so serves as a gate.
impl<T> Gate<T> for Itself {
    type Through = T;

    #[inline]
    fn through(value: T) -> T {
        value
    }
}

impl<T, Derefs> Gate<T> for Behind<Derefs> {
    type Through = T;

    #[inline]
    fn through(value: T) -> T {
        value
    }
}
