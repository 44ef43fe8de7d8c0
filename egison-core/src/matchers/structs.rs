//! The matchers under which Rust structs and variants are patterns.

use crate::matchers::scalar::{Eql, Integer, Something};
use crate::typing::gates::Open;

#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` has no patterns for Rust's structs, variants and constants",
    label = "this pattern",
    note = "use `Eql`, `Something` or the type's derived matcher here; `p as Eql` changes it for one part",
    note = "to compare with a constant, write `#NAME`"
)]
pub trait StructPat {
    /// Always `Open` and `Self`. As projections they stay unknown if the trait is missing, which
    /// suppresses follow-on errors.
    type Gate;
    type Fields;
    fn fields(&self) -> Self::Fields;
}

/// Gives the matcher `M` of a field. The constants are hashes of the variant's and field's names.
/// `M` is a parameter because an associated type could not be more private than the matcher.
pub trait FieldPat<const VARIANT: u64, const FIELD: u64, Owner: ?Sized, T, M> {
    fn field_matcher(&self) -> M;
}

macro_rules! keeps_itself {
    ($($matcher:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl StructPat for $matcher {
            type Gate = Open;
            type Fields = Self;

            #[inline]
            fn fields(&self) -> Self {
                $matcher
            }
        }

        impl<const VARIANT: u64, const FIELD: u64, Owner: ?Sized, T> FieldPat<VARIANT, FIELD, Owner, T, Self>
            for $matcher
        {
            #[inline]
            fn field_matcher(&self) -> Self {
                $matcher
            }
        }
    )*};
}

keeps_itself!(Eql, Something);

/// Allows constants as patterns under `Integer`.
#[diagnostic::do_not_recommend]
impl StructPat for Integer {
    type Gate = Open;
    type Fields = ();

    #[inline]
    fn fields(&self) {}
}
