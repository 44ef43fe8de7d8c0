//! The candidates of `**p`.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;

use crate::terms::subterms::Subterms;
use crate::work;

/// A term, then the subterms of each child. It opens a term only when the next is asked for.
pub struct Preorder<'a, T> {
    current: &'a T,
    is_given: bool,
    /// The later children of the terms above, the next one last.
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

/// A reference to a term, through the pointers that `Way` counts. rustc finds the one `Way` that fits.
#[diagnostic::on_unimplemented(
    message = "`**` cannot search `{Self}`",
    label = "this needs a reference to a type that implements `Subterms`",
    note = "put `#[derive(Subterms)]` on the type; for JSON, turn on the feature `serde_json`",
    note = "to search each element of a collection, write `[**p, ..]` or `[.., **p, ..]`"
)]
pub trait ToTerm<'a, Way> {
    type Term: Subterms + 'a;
    fn term(self) -> &'a Self::Term;
}

pub enum Itself {}
pub struct Behind<Way>(PhantomData<Way>);

#[diagnostic::do_not_recommend]
impl<'a, T: Subterms> ToTerm<'a, Itself> for &'a T {
    type Term = T;

    #[inline]
    fn term(self) -> &'a T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<'a, P: Deref, Way> ToTerm<'a, Behind<Way>> for &'a P
where
    &'a P::Target: ToTerm<'a, Way>,
{
    type Term = <&'a P::Target as ToTerm<'a, Way>>::Term;

    #[inline]
    fn term(self) -> &'a Self::Term {
        P::deref(self).term()
    }
}

#[inline]
pub fn subterms<'a, Way, P: ToTerm<'a, Way>>(target: P) -> Preorder<'a, P::Term> {
    Preorder { current: target.term(), is_given: false, pending: Vec::new() }
}
