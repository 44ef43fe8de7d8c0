//! Ways through any number of pointers.
//!
//! One trait cannot be implemented both for some types and for all pointers to them. With one of these
//! as a parameter it can, and rustc infers the one way that fits.

use core::marker::PhantomData;

pub enum Itself {}
pub struct Behind<Way>(PhantomData<Way>);
