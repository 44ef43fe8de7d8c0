//! `serde_json::Value` against the plain values that it has `PartialEq` for.

use alloc::string::String;

use serde_json::Value;

use crate::matchers::scalar::Eql;
use crate::traits::matcher::ValuePat;

macro_rules! json_equals {
    ($($plain:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl ValuePat<&Value, $plain> for Eql {
            fn matches_value(&self, view: &&Value, value: &$plain) -> bool {
                **view == *value
            }
        }

        #[diagnostic::do_not_recommend]
        impl ValuePat<&Value, &$plain> for Eql {
            fn matches_value(&self, view: &&Value, value: &&$plain) -> bool {
                **view == **value
            }
        }
    )*};
}

json_equals!(&str, String, bool, f64, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);
