//! Rust structs and variants as patterns.
//!
//! The macro knows only the pattern's path. It learns the type from a never-taken `if let` on a
//! `None`, the *shape*, and deref coercion then reaches that type through any pointers.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use crate::matchers::structs::{FieldPat, StructPat};
use crate::traits::matcher::Matcher;
use crate::typing::gates::Gate;

#[inline]
pub fn fields<M: StructPat<Gate: Gate<View>>, View>(
    view: View,
    matcher: &M,
) -> (<M::Gate as Gate<View>>::Through, M::Fields) {
    (M::Gate::through(view), matcher.fields())
}

#[inline]
pub fn fields_of<M, T: Clone>(
    target: &T,
    matcher: &M,
) -> (<M::Gate as Gate<M::View>>::Through, M::Fields)
where
    M: Matcher<T> + StructPat<Gate: Gate<M::View>>,
{
    fields(matcher.view(target.clone()), matcher)
}

/// [`FieldPat`] with the field's type as `Self`. A field that rustc has already rejected has no
/// type, and so raises no second error here.
#[diagnostic::on_unimplemented(
    message = "the matcher `{Fields}` has no matcher for this field, of type `{Self}`",
    label = "this field",
    note = "name the variant as its enum does, not through `use … as`"
)]
pub trait FieldOf<const VARIANT: u64, const FIELD: u64, Fields, Owner: ?Sized, M> {
    fn matcher(fields: &Fields) -> M;
}

#[diagnostic::do_not_recommend]
impl<const VARIANT: u64, const FIELD: u64, F, S: ?Sized, T, M> FieldOf<VARIANT, FIELD, F, S, M>
    for T
where
    F: FieldPat<VARIANT, FIELD, S, T, M>,
{
    #[inline]
    fn matcher(fields: &F) -> M {
        fields.field_matcher()
    }
}

#[inline]
pub fn field<const VARIANT: u64, const FIELD: u64, F, S: ?Sized, T, M>(
    fields: &F,
    _: &Option<&S>,
    _: &T,
) -> M
where
    T: FieldOf<VARIANT, FIELD, F, S, M>,
{
    T::matcher(fields)
}

/// Selects, by autoref specialisation, how a view holds its struct.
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

impl<T: ?Sized> Borrowed for &Holder<'_, &T> {
    type Access = ByReference;

    #[inline]
    fn __egison_access(&self) -> ByReference {
        ByReference
    }
}

pub struct ByReference;
pub struct ByValue;

// Each `__egison_reach` returns an `Option`, so that every pattern on it is refutable.
impl ByReference {
    #[inline]
    pub fn __egison_reach<'a, S: ?Sized>(self, _: &Option<&S>, target: &'a S) -> Option<&'a S> {
        Some(target)
    }
}

impl ByValue {
    #[inline]
    pub fn __egison_reach<S>(self, _: &Option<&S>, target: S) -> Option<S> {
        Some(target)
    }
}

macro_rules! owning_pointer {
    ($access:ident, $pointer:ident, $bound:ident, $unwrap:expr) => {
        pub struct $access;

        impl $access {
            #[inline]
            pub fn __egison_reach<S: $bound>(
                self,
                _: &Option<&S>,
                target: $pointer<S>,
            ) -> Option<S> {
                Some(target).map($unwrap)
            }
        }

        impl<T> Borrowed for &Holder<'_, $pointer<T>> {
            type Access = $access;

            #[inline]
            fn __egison_access(&self) -> $access {
                $access
            }
        }
    };
}

owning_pointer!(ByBox, Box, Sized, |boxed| *boxed);
owning_pointer!(ByRc, Rc, Clone, Rc::unwrap_or_clone);
owning_pointer!(ByArc, Arc, Clone, Arc::unwrap_or_clone);
