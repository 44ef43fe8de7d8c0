//! Rust structs and variants as patterns.
//!
//! The macro knows only the pattern's path. It learns the type from a never-taken `if let` on a
//! `None`, the *shape*, and deref coercion then reaches that type through any pointers.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use crate::{Eql, Matcher, Something};

#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` cannot take a Rust struct or variant apart",
    label = "this pattern",
    note = "use `Eql`, `Something` or the type's derived matcher here; `p as Eql` changes it for one part",
    note = "to compare with a constant, write `#NAME`"
)]
pub trait StructPat {
    /// `Self`, as a projection: if the trait is missing, the fields then raise no more errors.
    type Fields;
    fn fields(&self) -> Self::Fields;
}

/// Gives the matcher `M` of a field. The constants are hashes of the variant's and field's names.
/// `M` is a parameter because an associated type could not be more private than the matcher.
#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` does not know this variant or field",
    label = "this field",
    note = "name the variant as its enum does, not through `use … as`"
)]
pub trait FieldPat<const VARIANT: u64, const FIELD: u64, Owner, T, M> {
    fn field_matcher(&self) -> M;
}

macro_rules! keeps_itself {
    ($($matcher:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl StructPat for $matcher {
            type Fields = Self;

            #[inline]
            fn fields(&self) -> Self {
                $matcher
            }
        }

        impl<const VARIANT: u64, const FIELD: u64, Owner, T> FieldPat<VARIANT, FIELD, Owner, T, Self>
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

#[inline]
pub fn fields<M: StructPat>(matcher: &M) -> M::Fields {
    matcher.fields()
}

#[inline]
pub fn field<const VARIANT: u64, const FIELD: u64, F, S, T, M>(
    fields: &F,
    _: &Option<S>,
    _: &T,
) -> M
where
    F: FieldPat<VARIANT, FIELD, S, T, M>,
    M: Matcher<T>,
{
    fields.field_matcher()
}

/// Tells, as a [`Probe`](super::Probe) does, how a view holds its struct.
pub struct Holder<'v, View>(pub &'v View);

pub trait Borrowed {
    type Access;
    fn __egison_access(&self) -> Self::Access;
}

pub trait Moved {
    #[inline]
    fn __egison_access(&self) -> ByValue {
        ByValue
    }
}

impl<View> Moved for Holder<'_, View> {}

/// Each row is a pointer to `T`, and how to get the shape `S` from it. The result is an `Option`
/// so that every pattern on it is refutable.
macro_rules! access {
    ($(
        $access:ident $(for $pointer:ty)?:
        [$($generics:tt)*] |$view:ident: $from:ty| -> $to:ty { $reach:expr }
    )*) => {$(
        pub struct $access;

        impl $access {
            #[inline]
            pub fn __egison_reach<$($generics)*>(self, _: &Option<S>, $view: $from) -> Option<$to> {
                Some($reach)
            }
        }

        $(impl<T: ?Sized> Borrowed for &Holder<'_, $pointer> {
            type Access = $access;

            #[inline]
            fn __egison_access(&self) -> $access {
                $access
            }
        })?
    )*};
}

access! {
    ByValue: [S] |view: S| -> S { view }
    ByReference for &T: ['a, S] |view: &'a S| -> &'a S { view }
    ByBox for Box<T>: [S] |view: Box<S>| -> S { *view }
    ByRc for Rc<T>: [S: Clone] |view: Rc<S>| -> S { Rc::unwrap_or_clone(view) }
    ByArc for Arc<T>: [S: Clone] |view: Arc<S>| -> S { Arc::unwrap_or_clone(view) }
}
