//! Which targets and values `Eql` may compare.
//!
//! This is a closed list rather than `PartialEq<Value>`: each pair of types fits at most one row,
//! so an untyped literal is inferred from the target. `steps/equality.rs` handles other pairs.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::reading::bytes::as_byte;

/// Coerces a target and a value to a common type.
pub trait Operands<Value: ?Sized> {
    type Common: ?Sized;
    fn operands<'x>(&'x self, value: &'x Value) -> (&'x Self::Common, &'x Self::Common);

    /// The value, if the common type is `u8`.
    fn byte(value: &Value) -> Option<&u8>;
}

/// Each row lists generics, a target, its values, and the common type that `$reach` yields.
macro_rules! operands {
    ($reach:ident: $($generics:tt $target:ty: $($value:ty),+ => $common:ty;)*) => {
        $($(operands!(@row $reach $generics $target, $value, $common);)+)*
    };
    (@row $reach:ident [$($generics:tt)*] $target:ty, $value:ty, $common:ty) => {
        impl<$($generics)*> Operands<$value> for $target {
            type Common = $common;

            #[inline]
            fn operands<'x>(&'x self, value: &'x $value) -> (&'x $common, &'x $common) {
                (operands!(@$reach self), operands!(@$reach value))
            }

            #[inline]
            #[allow(clippy::needless_lifetimes, reason = "some values have a second lifetime")]
            fn byte<'x>(value: &'x $value) -> Option<&'x u8> {
                as_byte::<$common>(operands!(@$reach value))
            }
        }
    };
    (@deref $operand:ident) => { $operand };
    (@slice $operand:ident) => { &$operand[..] };
}

operands! { deref:
    [T] T: T, &T, &&T => T;
    [T: ?Sized] &T: T => T;
    [T] &&T: T => T;

    [T] &Box<T>: T => T;
    [T] &Rc<T>: T => T;
    [T] &Arc<T>: T => T;
    [T: ?Sized] &Box<T>: &T => T;
    [T: ?Sized] &Rc<T>: &T => T;
    [T: ?Sized] &Arc<T>: &T => T;
    [T: ?Sized] &T: Box<T>, &Box<T>, Rc<T>, &Rc<T>, Arc<T>, &Arc<T> => T;

    [] String: &str, &&str => str;
    [] &String: &str, &&str => str;
    [] &&String: &str, &&str => str;
    [] &str: String, &String, &&String => str;
    [] &&str: String, &String, &&String => str;
    [] &Cow<'_, str>: &str, &&str, String, &String => str;
    [] &Box<str>: String, &String => str;
    [] &Rc<str>: String, &String => str;
    [] &Arc<str>: String, &String => str;
}

operands! { slice:
    [T] Vec<T>: &[T] => [T];
    [T] &Vec<T>: &[T] => [T];
    [T] &[T]: Vec<T>, &Vec<T> => [T];
    [T] &&[T]: Vec<T>, &Vec<T> => [T];
    [T] &Box<[T]>: Vec<T>, &Vec<T> => [T];
    [T, const N: usize] &[T; N]: &[T], Vec<T>, &Vec<T> => [T];
    [T, const N: usize] Vec<T>: [T; N], &[T; N] => [T];
    [T, const N: usize] &Vec<T>: [T; N], &[T; N] => [T];
    [T, const N: usize] &[T]: [T; N], &[T; N] => [T];
    [T, const N: usize] &&[T]: [T; N], &[T; N] => [T];
    [T, const N: usize] &Box<[T]>: [T; N], &[T; N] => [T];
}
