use crate::traits::size::Size;
use crate::traits::subset_constraint::{Purpose, SubsetConstraint};

/// Says that a matcher fits targets of type `T`, and gives the form in which it takes them apart.
///
/// This alone allows `_`, `$x` and predicates. A method that takes `self` and the view, and lists
/// one `(matcher, target)` per argument pattern for each way to take the view apart, is a pattern
/// constructor. Matchers, targets and views are cloned as the search branches, so keep them cheap:
/// references and small `Copy` values.
///
/// ```
/// use egison::prelude::*;
///
/// #[derive(Clone, Copy)]
/// struct Digits;
///
/// impl Matcher<&u32> for Digits {
///     type View = u32;
///     fn view(&self, target: &u32) -> u32 {
///         *target
///     }
/// }
///
/// impl Digits {
///     fn ends_in(self, n: u32) -> [((Eql, u32),); 1] {
///         [((Eql, n % 10),)]
///     }
/// }
///
/// assert_eq!(match_first(&1984, Digits, mc!(ends_in($d) => d)), Some(4));
/// ```
#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` does not fit a target of type `{T}`",
    label = "matcher and target do not fit",
    note = "a collection or a derived type is matched through a shared reference: `&items`, or `&*items` for a `&mut`",
    note = "nest matchers as the data is nested: `List(Multiset(Eql))` for a `Vec<Vec<i32>>`",
    note = "a type of your own is a collection if it implements `egison::Collection`",
    note = "for another crate's collection, name `Eql` here and the matcher in the pattern: `p as Multiset(Eql)`"
)]
pub trait Matcher<T>: Clone {
    /// The form that constructors take apart and that value patterns compare.
    ///
    /// A loop carries the view from one repetition to the next, so all the targets that one loop
    /// meets must share this type.
    type View: Clone;

    /// Turns a target into its view.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert_eq!(List(Eql).view(&vec![1, 2]), &[1, 2][..]);
    /// ```
    fn view(&self, target: T) -> Self::View;
}

/// Gives a matcher value patterns: `#value` and literals.
///
/// `Value` is the type of the expression after `#`. A pattern variable is usually a reference, so
/// implement the trait for both `T` and `&T`.
///
/// ```
/// use egison::prelude::*;
///
/// #[derive(Clone, Copy)]
/// struct Caseless;
///
/// impl<'a> Matcher<&'a String> for Caseless {
///     type View = &'a str;
///     fn view(&self, target: &'a String) -> &'a str {
///         target
///     }
/// }
///
/// impl<V: AsRef<str>> ValuePat<&str, V> for Caseless {
///     fn matches_value(&self, view: &&str, value: &V) -> bool {
///         view.eq_ignore_ascii_case(value.as_ref())
///     }
/// }
///
/// let words = ["Rust".to_string(), "RUST".to_string()];
/// assert!(is_match!(&words, List(Caseless), [$w & "rust", #w]));
/// ```
#[diagnostic::on_unimplemented(
    message = "the matcher `{Self}` cannot compare `{View}` with a value of type `{Value}`",
    label = "this value pattern",
    note = "the value must have the target's type, owned or borrowed",
    note = "`Eql` compares types that are `PartialEq`, a derived matcher those whose fields it can compare; `Something` only binds"
)]
pub trait ValuePat<View, Value: ?Sized> {
    /// Whether the view equals the value, as this matcher sees it.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert!(Mod(12).matches_value(&15, &3));
    /// ```
    fn matches_value(&self, view: &View, value: &Value) -> bool;

    /// A shortcut for collection matchers: how many elements a view that equals `value` can have.
    /// `#value ++ q` then tries only left parts of that size.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// assert_eq!(ValuePat::<&str, _>::value_size(&List(Eql), &"été").max, Some(3));
    /// ```
    #[inline]
    fn value_size(&self, value: &Value) -> Size {
        let _ = value;
        Size::ANY
    }

    /// A necessary condition for a subset of the view to equal the value.
    #[doc(hidden)]
    #[inline]
    fn __egison_subset_constraint(
        &self,
        _view: &dyn Fn() -> View,
        _: &Value,
        _: Purpose,
    ) -> Option<SubsetConstraint> {
        None
    }

    /// The value as a byte string, if matching it is plain byte equality.
    #[doc(hidden)]
    #[inline]
    fn __egison_needle<'v>(&self, _: &'v Value) -> Option<&'v [u8]> {
        None
    }
}
