//! `serde_json::Value` against Rust's strings, booleans and numbers.

use alloc::string::String;
use core::cmp::Ordering;

use serde_json::{Number, Value};

use crate::matchers::hashing::ComparedOtherwise;
use crate::matchers::ranges::RangeTarget;
use crate::matchers::scalar::Eql;
use crate::traits::matcher::ValuePat;

/// Any number, without rounding.
#[derive(Clone, Copy)]
enum Quantity {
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
        let natural = number.as_u128().map(Quantity::Natural);
        natural
            .or_else(|| number.as_i128().map(Quantity::Negative))
            .or_else(|| Quantity::float(number.as_f64()?))
    }

    fn order(self, other: Quantity) -> Option<Ordering> {
        use Quantity::{Float, Natural, Negative};
        // Rounding keeps order, so only a tie needs a second look, and then the float is whole.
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

/// Implements values and ranges of every number type for one kind of target.
macro_rules! numbers {
    ($target:ty, |$name:ident| $number:expr) => {
        numbers!(@each $target, |$name| $number, whole: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
        numbers!(@each $target, |$name| $number, float: f32 f64);
    };
    (@each $target:ty, |$name:ident| $number:expr, $quantity:ident: $($plain:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl RangeTarget<$plain> for $target {
            fn order_against(&self, end: &$plain) -> Option<Ordering> {
                let $name = self;
                Quantity::of($number)?.order(Quantity::$quantity(*end)?)
            }
        }

        #[diagnostic::do_not_recommend]
        impl RangeTarget<&$plain> for $target {
            fn order_against(&self, end: &&$plain) -> Option<Ordering> {
                RangeTarget::<$plain>::order_against(self, end)
            }
        }

        equals!($target, $plain, |view, value| RangeTarget::<$plain>::order_against(view, value) == Some(Ordering::Equal));
    )*};
}

macro_rules! equals {
    ($target:ty, $plain:ty, |$view:ident, $value:ident| $equals:expr) => {
        #[diagnostic::do_not_recommend]
        impl ValuePat<$target, $plain> for Eql {
            fn matches_value(&self, $view: &$target, $value: &$plain) -> bool {
                $equals
            }
        }

        #[diagnostic::do_not_recommend]
        impl ValuePat<$target, &$plain> for Eql {
            fn matches_value(&self, view: &$target, value: &&$plain) -> bool {
                ValuePat::<$target, $plain>::matches_value(self, view, value)
            }
        }
    };
}

numbers!(&Value, |value| value.as_number()?);
numbers!(&Number, |number| number);
equals!(&Value, &str, |view, value| *view == value);
equals!(&Value, String, |view, value| *view == value);
equals!(&Value, bool, |view, value| *view == value);

impl ComparedOtherwise<i32> for &Value {}
impl ComparedOtherwise<f64> for &Value {}
