//! The targets that a range pattern can test.

use core::cmp::Ordering;

use crate::matchers::operands::Operands;

#[diagnostic::on_unimplemented(
    message = "a range of `{V}` cannot hold a target of type `{Self}`",
    label = "this range pattern",
    note = "the ends must have the target's type, and that type must be `PartialOrd`"
)]
pub trait RangeTarget<V: ?Sized> {
    fn order_against(&self, end: &V) -> Option<Ordering>;
}

#[diagnostic::do_not_recommend]
impl<T: Operands<V, Common: PartialOrd>, V: ?Sized> RangeTarget<V> for T {
    #[inline]
    fn order_against(&self, end: &V) -> Option<Ordering> {
        let (target, end) = self.operands(end);
        target.partial_cmp(end)
    }
}
