//! The macros. Each passes `$crate` to the one procedural macro, so that they work under any name
//! for this crate.

/// Makes a clause list: `mc!(pattern => result, pattern if guard => result, …)`.
///
/// The [pattern forms](crate::guide::patterns) say what a pattern may hold. Commas are as in
/// `match`, and a clause may carry `#[cfg(…)]`. The result is a value that implements
/// [`Clauses`](crate::Clauses); write it where its matcher and target are known, as the argument of
/// [`match_all`](crate::match_all) or a function's return value.
///
/// ```
/// use egison::prelude::*;
///
/// let kind = |hand: &[u8]| {
///     match_first(hand, Multiset(Eql), mc!(
///         [$n, #n, #n] => format!("three {n}s"),
///         [$n, #n, _] if *n > 9 => "a high pair".to_string(),
///     ))
/// };
/// assert_eq!(kind(&[4, 4, 4]).unwrap(), "three 4s");
/// assert_eq!(kind(&[4, 7, 4]), None);
/// ```
///
/// A lone pattern gives its bindings as a frunk HList, in binding order.
///
/// ```
/// # use egison::prelude::*;
/// let bindings = match_first("ab", List(Eql), mc!($head : $tail));
/// assert_eq!(bindings, Some(hlist!['a', "b"]));
/// ```
///
/// `mc!(move …)` captures by value. Where the pattern uses a variable more than once, or the
/// bodies use it too, each use gets a clone; one that is not `Clone` is shared in an `Arc`.
///
/// ```
/// # use egison::prelude::*;
/// fn after(marker: String, words: &[String]) -> impl Iterator<Item = String> {
///     match_all(words, List(Eql), mc!(move [.., #marker, $next, ..] => format!("{marker} {next}")))
/// }
/// let words = ["to", "be", "or", "not", "to", "go"].map(String::from);
/// assert!(after("to".into(), &words).eq(["to be", "to go"]));
/// ```
#[macro_export]
macro_rules! mc {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } mc { $($input)* } } };
}

/// Like `match`: `match_as!(target, matcher, { pattern => result, …, _ => result })`.
///
/// The first result's body runs in place, so `return`, `?`, `break`, `continue`, `.await` and moves
/// work in it. The last arm must be `_` or `$x`, without a guard.
///
/// ```
/// use egison::prelude::*;
///
/// fn width(setting: &str) -> Result<u32, Box<dyn std::error::Error>> {
///     Ok(match_as!(setting, List(Eql), {
///         "width=" ++ $n ++ "cm" => n.parse::<u32>()? * 10,
///         "width=" ++ $n => n.parse()?,
///         _ => return Err("not a width".into()),
///     }))
/// }
/// assert_eq!(width("width=3cm").unwrap(), 30);
/// ```
#[macro_export]
macro_rules! match_as {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } match_as { $($input)* } } };
}

/// Like `let … else`: `view!(target, matcher, pattern, else { diverge });` binds the first result's
/// variables in the enclosing scope.
///
/// ```
/// use egison::prelude::*;
///
/// fn domain(address: &str) -> &str {
///     view!(address, List(Eql), _ ++ '@' : $domain, else { return "localhost" });
///     domain
/// }
/// assert_eq!(domain("root@example.org"), "example.org");
/// ```
#[macro_export]
macro_rules! view {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } view { $($input)* } } };
}

/// Whether a pattern has a result: `is_match!(target, matcher, pattern [if guard])`.
///
/// ```
/// use egison::prelude::*;
///
/// assert!(is_match!(&[3, 9, 7], Multiset(Eql), [$a, $b, ..] if a + b == 10));
/// ```
#[macro_export]
macro_rules! is_match {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } is_match { $($input)* } } };
}

/// Panics unless a pattern has a result:
/// `assert_match!(target, matcher, pattern [if guard] [, format…])`.
///
/// ```should_panic
/// use egison::prelude::*;
///
/// let replies = [("sent", 41), ("acked", 43)];
/// assert_match!(&replies, List(Eql), [("sent", $id), .., ("acked", #(id + 1))]);
/// ```
///
/// The message shows the pattern as written, then the target, which must be `Debug`, and then why
/// there is no result:
///
/// ```text
/// the search got no further than this:
///   `#(id + 1)` in `("acked", #(id + 1))` wanted 42 but found 43, with id = 41
/// ```
///
/// It also gives a counter-example to a `!p` or `forall`, both sizes where those differ, the condition of
/// a guard that failed, and what is left over in a closed pattern for a bag or map of up to 1,000 elements.
/// Values that are not `Debug` are left out, and so are variables whose names begin with `_`.
///
/// To find this out, a failed assertion searches twice more, for at most 200,000 steps each, and may
/// evaluate the pattern's expressions on any element. A passing one does none of that.
///
/// With a message of your own, the panic holds only that, the pattern and the target, and the
/// explanation is printed to standard error before it. Without `std` the panic holds it all.
#[macro_export]
macro_rules! assert_match {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } assert_match { $($input)* } } };
}

/// Finds the [parts](crate::guide::changing#parts-of-a-collection) of a sequence or text:
/// `find_all!(target, matcher, { pattern => result, … })`.
///
/// It gives a lazy iterator of each part's range and result, from left to right. In text the ranges count
/// bytes. The matcher is `List`, `SortedList` or `Eql`. Write `move` before the `{` to capture by value.
///
/// ```
/// use egison::prelude::*;
///
/// let numbers = find_all!("3 of 120", List(Eql), {
///     $digits @ loop (_ in 0.., times = 1.., longest) { '0'..='9' : ... } then { [] } => digits
/// });
/// assert!(numbers.eq([(0..1, "3"), (5..8, "120")]));
/// ```
#[macro_export]
macro_rules! find_all {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } find_all { $($input)* } } };
}

/// Moves the first [part](crate::guide::changing#parts-of-a-collection) out of a `Vec`, `VecDeque` or
/// `String`: `take_first!(&mut target, matcher, pattern [if guard])`.
///
/// It gives an `Option` of a `Vec`, or of a `String` from text, in the collection's order.
///
/// ```
/// use egison::prelude::*;
///
/// let mut hand = vec![5, 9, 3, 4];
/// let run = take_first!(&mut hand, Multiset(Eql), [$n, #(n + 1), #(n + 2)]);
/// assert_eq!((run, hand), (Some(vec![5, 3, 4]), vec![9]));
/// ```
#[macro_export]
macro_rules! take_first {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } take_first { $($input)* } } };
}

/// Replaces the [parts](crate::guide::changing#parts-of-a-collection) of a `Vec`, `VecDeque` or `String`
/// in one pass, and gives their number: `replace_all!(&mut target, matcher, { pattern => items, … })`.
///
/// `items` is any `IntoIterator` of elements; in a `String` it may also be text or a `char`. In a bag the
/// items go to the end. They are not matched in this pass.
///
/// ```
/// use egison::prelude::*;
///
/// let mut tiles = vec![2, 2, 4, 0, 8, 8];
/// let count = replace_all!(&mut tiles, List(Eql), { [0] => [], [$n, #n] => [2 * n] });
/// assert_eq!((count, tiles), (3, vec![4, 4, 16]));
/// ```
#[macro_export]
macro_rules! replace_all {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } replace_all { $($input)* } } };
}

/// Names patterns: `pattern_fn! { [pub] name([plain, …;] parameter, …) = pattern; … }`.
///
/// A pattern calls one as `name!(value, …; pattern, …)`. It is inlined, so it serves any matcher
/// that has its constructors. An argument pattern runs where its `~parameter` stands, in the
/// caller's scope, and may hold the caller's `...` or `@`. A plain argument is evaluated once, as
/// by `let`. The body's own variables are private.
///
/// Pattern functions may call each other but not recurse, and are imported with `use`. As in
/// `macro_rules!`, other Rust names in the body are looked up where it is used; write `crate::Card`
/// for the defining crate's `Card`.
///
/// ```
/// use egison::prelude::*;
///
/// pattern_fn! {
///     twin(first, rest) = ($x & ~first) : #x : ~rest;
///     skip(n; rest) = loop (_ in 0..n) { _ : ... } then { ~rest };
/// }
///
/// let found = match_first(&[1, 1, 5, 5], List(Eql), mc!(skip!(2; twin!($d, _)) => *d));
/// assert_eq!(found, Some(5));
/// ```
#[macro_export]
macro_rules! pattern_fn {
    ($($input:tt)*) => { $crate::__private::expand! { { $crate } pattern_fn { $($input)* } } };
}
