//! The candidates of `**p`.

use alloc::vec::Vec;
use core::ops::Deref;

use crate::terms::subterms::Subterms;
use crate::typing::gates::Gate;
use crate::typing::pointers::{Behind, Itself};
use crate::work;

/// Pre-order traversal. A term's children are read only when the next item is requested.
pub struct Preorder<'a, T> {
    current: &'a T,
    is_given: bool,
    /// The stack of unvisited siblings and ancestors' siblings.
    pending: Vec<&'a T>,
}

impl<'a, T: Subterms> Preorder<'a, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(term: &'a T, pending: &mut Vec<&'a T>) -> Option<&'a T> {
        work::count(1);
        let (mut first, earlier) = (None, pending.len());
        term.for_each_child(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |child| match first {
                None => first = Some(child),
                Some(_) => pending.push(child),
            },
        );
        if pending.len() > earlier + 1 {
            pending[earlier..].reverse();
        }
        first.or_else(|| pending.pop())
    }
}

impl<'a, T: Subterms> Iterator for Preorder<'a, T> {
    type Item = &'a T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<&'a T> {
        if core::mem::replace(&mut self.is_given, true) {
            self.current = Self::after(self.current, &mut self.pending)?;
        }
        Some(self.current)
    }
}

/// A term `T`, or a pointer to one. `Derefs` is also its [gate](crate::typing::gates).
#[diagnostic::on_unimplemented(
    message = "`**` cannot search `{Self}`",
    label = "this needs a type that implements `Subterms`",
    note = "put `#[derive(Subterms)]` on the type; for JSON, turn on the feature `serde_json`",
    note = "to search each element of a collection, write `[.., **p, ..]`, or `[**p, ..]` in a bag"
)]
pub trait ToTerm<T, Derefs> {
    fn term(&self) -> &T;
}

#[diagnostic::do_not_recommend]
impl<T: Subterms> ToTerm<T, Itself> for T {
    #[inline]
    fn term(&self) -> &T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<P: Deref<Target: ToTerm<T, Derefs>>, T, Derefs> ToTerm<T, Behind<Derefs>> for P {
    #[inline]
    fn term(&self) -> &T {
        P::deref(self).term()
    }
}

#[inline]
pub fn subterms<'a, P: ToTerm<T, Derefs> + ?Sized, T, Derefs: Gate<Preorder<'a, T>>>(
    target: &'a P,
) -> Derefs::Through {
    Derefs::through(Preorder { current: target.term(), is_given: false, pending: Vec::new() })
}
