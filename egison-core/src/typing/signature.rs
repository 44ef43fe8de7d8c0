//! Gives a generated closure its signature through a `dyn Fn` type, without making it a trait object.
//!
//! The usual way is a bound `F: Fn(..)`. To find that bound, rustc's next trait solver walks the proof
//! tree of every pending obligation in the function, and each earlier search leaves large ones. Time
//! and memory then grow with the square of the number of searches.
//!
//! So the macros write `stage(ty, !closure(|..| ..))`. `!` passes the expected type of its result on
//! to its operand as a mere hint, which the call passes on to the closure, as `Box::new` does. A
//! projection in the `dyn` type would be lost on the way, so each type in it must be a parameter.

use core::marker::PhantomData;
use core::ops::Not;

/// The closure `F`, which is to have the signature of the `dyn` type `S`. The hint makes `Hint` equal
/// to `S`, and [`closure`] makes it equal to `F`.
pub struct Hinted<Hint: ?Sized, S: ?Sized, F>(pub F, PhantomData<fn(&Hint, &S)>);

/// The type of `!closure(f)`.
pub type Signed<S, F> = Hinted<S, S, F>;

#[inline]
pub fn closure<S: ?Sized, F>(closure: F) -> Hinted<F, S, F> {
    Hinted(closure, PhantomData)
}

impl<S: ?Sized, F> Not for Hinted<F, S, F> {
    type Output = Signed<S, F>;

    #[inline]
    fn not(self) -> Signed<S, F> {
        Hinted(self.0, PhantomData)
    }
}
