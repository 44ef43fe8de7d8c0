//! `serde_json::Value` against Rust's strings, booleans and numbers.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use core::cmp::Ordering;

use serde_json::{Number, Value};

use crate::matchers::hashing::ComparedOtherwise;
use crate::matchers::ranges::RangeTarget;
use crate::matchers::scalar::Eql;
use crate::traits::matcher::ValuePat;

/// Any number, without rounding.
#[derive(Clone, Copy)]
pub enum Quantity {
    Negative(i128),
    Natural(u128),
    Float(f64),
}

impl Quantity {
    fn whole(number: impl TryInto<u128> + TryInto<i128> + Copy) -> Option<Quantity> {
        let natural = number.try_into().ok().map(Quantity::Natural);
        natural.or_else(|| number.try_into().ok().map(Quantity::Negative))
    }

    fn float(number: impl Into<f64>) -> Option<Quantity> {
        Some(Quantity::Float(number.into()))
    }

    fn of(number: &Number) -> Option<Quantity> {
        // With `arbitrary_precision`, `-0` is an `i128` and no `u128`.
        let natural = number.as_u128().map(Quantity::Natural);
        natural
            .or_else(|| Quantity::whole(number.as_i128()?))
            .or_else(|| Quantity::float(number.as_f64()?))
    }

    fn order(self, other: Quantity) -> Option<Ordering> {
        use Quantity::{Float, Natural, Negative};
        // Rounding is monotonic, so only a tie, where the float is integral, needs an exact test.
        Some(match (self, other) {
            (Float(left), Float(right)) => left.partial_cmp(&right)?,
            (Natural(left), Natural(right)) => left.cmp(&right),
            (Negative(left), Negative(right)) => left.cmp(&right),
            (Negative(_), Natural(_)) => Ordering::Less,
            (Negative(left), Float(right)) => {
                (left as f64).partial_cmp(&right)?.then(left.cmp(&(right as i128)))
            }
            // `u128::MAX` rounds up to this.
            (Natural(_), Float(right)) if right >= u128::MAX as f64 => Ordering::Less,
            (Natural(left), Float(right)) => {
                (left as f64).partial_cmp(&right)?.then(left.cmp(&(right as u128)))
            }
            (Natural(_), Negative(_)) | (Float(_), _) => other.order(self)?.reverse(),
        })
    }
}

/// A number or a JSON value, behind any of std's pointers.
pub trait Numeric {
    /// [`Json`] or [`Primitive`].
    type Origin;
    fn quantity(&self) -> Option<Quantity>;
}

pub enum Json {}
pub enum Primitive {}

pub fn order(left: &(impl Numeric + ?Sized), right: &(impl Numeric + ?Sized)) -> Option<Ordering> {
    left.quantity()?.order(right.quantity()?)
}

macro_rules! numeric {
    ($([$($generics:tt)*] $ty:ty: $origin:ty = |$it:ident| $quantity:expr;)*) => {$(
        impl<$($generics)*> Numeric for $ty {
            type Origin = $origin;

            fn quantity(&self) -> Option<Quantity> {
                let $it = self;
                $quantity
            }
        }
    )*};
}

numeric! {
    [] Number: Json = |number| Quantity::of(number);
    [] Value: Json = |value| Quantity::of(value.as_number()?);
    [T: Numeric] &T: T::Origin = |it| T::quantity(it);
    [T: Numeric] &mut T: T::Origin = |it| T::quantity(it);
    [T: Numeric] Box<T>: T::Origin = |it| T::quantity(it);
    [T: Numeric] Rc<T>: T::Origin = |it| T::quantity(it);
    [T: Numeric] Arc<T>: T::Origin = |it| T::quantity(it);
    [T: Numeric + Clone] Cow<'_, T>: T::Origin = |it| T::quantity(it);
}

/// One impl per type, since a generic one would overlap with the blanket impl for
/// [`Operands`](crate::matchers::operands::Operands). `steps/equality.rs` handles other pointers.
macro_rules! numbers {
    ($($quantity:ident: $($plain:ty)*;)*) => {$($(
        numeric!([] $plain: Primitive = |number| Quantity::$quantity(*number););
        numbers!(@ends $plain: Value, &Value, &&Value, Box<Value>, &Box<Value>, &Rc<Value>, &Arc<Value>);
        numbers!(@ends $plain: Number, &Number, &&Number);
        numbers!(@values $plain: Value, &Value, &&Value, &Number);
    )*)*};
    (@ends $plain:ty: $($target:ty),*) => {$(
        numbers!(@end $plain, $target);
        numbers!(@end &$plain, $target);
    )*};
    (@end $end:ty, $target:ty) => {
        #[diagnostic::do_not_recommend]
        impl RangeTarget<$end> for $target {
            #[inline]
            fn order_against(&self, end: &$end) -> Option<Ordering> {
                order(self, end)
            }
        }
    };
    (@values $plain:ty: $($target:ty),*) => {$(
        equals!($target, $plain, |view, value| order(view, value) == Some(Ordering::Equal));
    )*};
}

macro_rules! equals {
    ($target:ty, $plain:ty, |$view:ident, $value:ident| $equals:expr) => {
        #[diagnostic::do_not_recommend]
        impl ValuePat<$target, $plain> for Eql {
            #[inline]
            fn matches_value(&self, $view: &$target, $value: &$plain) -> bool {
                $equals
            }
        }

        #[diagnostic::do_not_recommend]
        impl ValuePat<$target, &$plain> for Eql {
            #[inline]
            fn matches_value(&self, view: &$target, value: &&$plain) -> bool {
                ValuePat::<$target, $plain>::matches_value(self, view, value)
            }
        }
    };
}

numbers! {
    whole: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize;
    float: f32 f64;
}

equals!(&Value, &str, |view, value| *view == value);
equals!(&Value, String, |view, value| *view == value);
equals!(&Value, bool, |view, value| *view == value);

impl ComparedOtherwise<i32> for &Value {}
impl ComparedOtherwise<f64> for &Value {}
