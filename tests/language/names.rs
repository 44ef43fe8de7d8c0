//! A name means what it would mean in plain Rust.

use egison::prelude::*;

pattern_fn! {
    ends_with(v; front) = ~front ++ #v;
    exactly(v, w;) = ends_with!(w; #v);
}

#[test]
fn two_functions_may_use_one_name() {
    assert!(is_match!("abc", List(Eql), exactly!("a", "bc";) & !exactly!("bc", "bc";)));
}

#[test]
fn a_wrappers_variable_is_not_its_callers() {
    macro_rules! after_first {
        ($target:expr, $($rest:tt)* ) => {
            match_first($target, List(Eql), mc!($x : #(x + 1) : $($rest)*))
        };
    }
    assert_eq!(after_first!(&[1, 2, 7], [$x] => *x), Some(7));
    assert_eq!(after_first!(&[1, 2, 7], [$x[0]] => *x[0]), Some(7));
    let x = 7;
    assert_eq!(after_first!(&[1, 2, 7], [#x] => x), Some(7));

    macro_rules! both {
        ($target:expr, $name:ident, $d:tt) => {
            Vec::from_iter(match_all($target, List(Eql), mc!(
                [$d x, $d $name, _] | [_, $d $name, $d x] => (*x, *$name),
                $d x[0] : let $name[0] = 9 in !($d y : #y : _) => (*x[0], $name[0]),
            )))
        };
    }
    assert_eq!(both!(&[1, 2, 3], x, $), [(1, 2), (3, 2), (1, 9)]);
}

#[test]
fn a_wrappers_let_does_not_hide_its_callers_variable() {
    macro_rules! shifted {
        ($target:expr, { $($first:tt)* } => $body:expr) => {
            match_first($target, List(Eql), mc!($($first)* : let x = 100 in !($y : #y : _) => x + $body))
        };
    }
    let y = 10;
    assert_eq!(shifted!(&[1], { $x } => x + y), Some(111));
}

#[test]
fn branches_from_two_macros_bind_one_variable() {
    macro_rules! or_only {
        ($target:expr, { $($branch:tt)* } => $body:expr) => {
            match_first($target, List(Eql), mc!([$x] | $($branch)* => (*x, $body)))
        };
    }
    let x = &0;
    assert_eq!(or_only!(&[1, 2], { [_, $x] } => *x), Some((2, 2)));
    assert_eq!(*x, 0);
}

#[test]
fn a_wrappers_parameter_is_not_its_callers() {
    macro_rules! define {
        ($name:ident) => {
            pattern_fn! { swapped(p, $name) = [~$name, ~p]; }
        };
    }
    define!(p);
    assert!(is_match!(&[1, 2], List(Eql), swapped!(2, 1)));
}

#[test]
fn a_format_string_captures_the_patterns_variable() {
    let (code, width) = (0, 0);
    let shown = match_all(
        &[233usize, 5],
        List(Eql),
        mc!(
            [$code, _] => format!("\\u{code:04x}"),
            [$code, _] => format!("\x7bcode}\u{7b}\u{7b}"),
            [$code, _] => format!(r"\u{code}"),
            [_, $width] => format!("{:}<width$}", 1),
        ),
    );
    assert!(shown.eq([r"\u00e9", "233{", r"\u233", "1}}}}"]));
    assert_eq!((code, width), (0, 0));
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[test]
fn move_leaves_a_generic_function_generic() {
    let found = match_all(
        &[(0u8, 'a'), (1, '\0')],
        Multiset(Eql),
        mc!(move
            (?is_default, !?is_default) : (_, ?is_default) : _ => [""].iter().any(is_default) && is_default(&0.0),
            #[cfg(any())] ?is_default => false,
        ),
    );
    assert!(found.eq([true]));
}

#[test]
fn move_copies_a_closure_or_a_wrappers_variable() {
    macro_rules! longer {
        ($target:expr, $($first:tt)*) => {{
            let word = String::from("ab");
            match_all($target, Multiset(Eql), mc!(move $($first)* : #word : _ => word.len()))
        }};
    }
    let short = String::from("a");
    let is_short = move |word: &&str| *word == short;
    assert!(longer!(&["a", "ab", "a"], ?is_short : ?is_short).eq([2, 2]));
    assert!(longer!(&["a", "ab"], ($word & ?(|_| word.len() == 1))).eq([2]));
}
