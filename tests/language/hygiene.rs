//! The macros among other people's names, macros and lints.

use egison::prelude::*;

#[test]
fn inside_macro_rules() {
    macro_rules! finds {
        ($target:expr, $matcher:expr, $e:expr, $literal:literal, $variant:path, $name:ident) => {
            match_first($target, $matcher, mc!([Some(#$e), Some(#($e * 2)), $variant($literal), Some($x & 0..=$literal), #$name] => *x))
        };
    }
    let last = None;
    assert_eq!(
        finds!(&[Some(2), Some(4), Some(9), Some(5), None], List(Eql), 1 + 1, 9, Some, last),
        Some(5)
    );
}

#[test]
fn the_users_names_do_not_collide_with_generated_ones() {
    let (__env, __start, __order, __cursor, __found, __t1, __d1, __sought) =
        (1, 2, 3, 4, 5, 6, 7, 8);
    check!(&[1, 2, 3, 4, 8, 9], Multiset(Eql), {
        [#__env, #__start, #__order, #__cursor, #__sought, $__v0] => __v0 + __found + __t1 + __d1
    }, "27");
}

#[allow(dead_code, non_camel_case_types, unused_macros, clippy::wrong_self_convention)]
mod shadowed {
    struct Some;
    struct None;
    struct Option;
    struct Box;
    struct usize;
    struct bool;
    trait Iterator {}
    trait Clone {}
    mod core {}
    mod std {}
    macro_rules! unreachable {
        () => {};
    }
    macro_rules! hlist {
        () => {};
    }

    trait Everything: Sized {
        fn clone(self) {}
        fn view(self) {}
        fn cons(self) {}
        fn into_iter(self) {}
        fn find(self) {}
        fn is_some(self) {}
    }
    impl<T> Everything for T {}

    #[derive(egison::Matcher)]
    struct Pair(u8, #[matcher(egison::Multiset(PairMatcher))] Vec<Pair>);

    egison::pattern_fn! { anywhere(p) = _ ++ ~p : _; }

    #[test]
    fn prelude_names_and_methods() {
        let pair = Pair(1, vec![Pair(2, vec![])]);
        egison::assert_match!(&(1, 2), egison::UnorderedPair(egison::Eql), upair(2, _));
        assert!(
            egison::is_match!(&pair, PairMatcher, #pair & loop (i in 0..) { Pair($x[i], [...]) } then { Pair(2, []) } if x.len() == 1)
        );
        assert_eq!(
            egison::match_as!("ab", egison::List(egison::Eql), { anywhere!('b') => 1, _ => 0 }),
            1
        );
        assert_eq!(egison::match_first(&1, egison::Eql, egison::mc!($x)).unwrap().head, &1);
    }
}

#[test]
fn cfg_removes_a_clause() {
    check!(&[1, 2], List(Eql), {
        #[cfg(any())] Missing($x) => missing(x),
        #[cfg(test)] [$x, _] => *x,
        #[1, 2] => 0,
    }, "1 0");
    assert_eq!(match_as!(&1, Eql, { #[cfg(not(test))] 1 => missing(), _ => 2 }), 2);
}

#[test]
fn a_target_may_be_a_temporary() {
    let make = || vec![1, 2];
    assert_eq!(match_all(&make(), Multiset(Eql), mc!($x : _ => *x)).sum::<i32>(), 3);
    assert_eq!(match_as!(&vec![String::from("ab")], List(Eql), { [$s] => s.len(), _ => 0 }), 2);
    view!((&make(), &make()), (List(Eql), List(Eql)), ($x : _, #x : $rest), else { panic!() });
    assert_eq!(rest, [2]);
}

/// `forbid` turns any generated `allow` into an error too.
#[forbid(
    unused,
    unreachable_code,
    unreachable_patterns,
    irrefutable_let_patterns,
    nonstandard_style
)]
#[forbid(
    unused_qualifications,
    unused_results,
    trivial_casts,
    single_use_lifetimes,
    unused_lifetimes
)]
#[forbid(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity, clippy::suspicious)]
mod lints {
    use egison::prelude::*;

    #[derive(Matcher)]
    struct Point(i32, #[matcher(Mod(3))] i32);

    pattern_fn! {
        inner(p) = ($x & ~p) : #x : _;
        outer(p) = inner!(~p);
    }

    pub fn generated_code_is_clean(items: &[i32]) -> Vec<String> {
        assert_match!(&(1, 2), Eql, (1, _) | (_, 1..=2));
        assert!(is_match!(&Point(1, 4), PointMatcher, Point($a, #a) & #Point(1, 1)));
        view!(items, List(Eql), $first : #first : _, else { return Vec::new() });
        let width =
            match_as!(items, Multiset(Eql), { outer!(1) => 2, [] => unreachable!(), _ => 0 });
        match_all(items, Multiset(Eql), mc!(move
            $x : #x : _ => format!("{width}"),
            $x : $_ignored : ?(|rest| rest.is_empty()) => format!("{x:width$}"),
            loop (i in 0..2) { !#(y.iter().sum::<i32>()) : _ & $y[i] : ... } then { _ } => String::new(),
        )).collect()
    }
}

#[test]
fn generated_code_draws_no_lint() {
    assert_eq!(lints::generated_code_is_clean(&[1, 1]), ["2", "2", " 1", " 1"]);
}

#[deny(warnings, deprecated, non_camel_case_types, single_use_lifetimes, unreachable_pub)]
mod derived_lints {
    use egison::prelude::*;

    #[derive(Matcher)]
    pub(super) enum Shape {
        #[deprecated]
        #[allow(dead_code)]
        Old(u8),
        New {
            #[deprecated]
            size: u8,
        },
    }

    #[deprecated]
    #[derive(Matcher)]
    #[allow(dead_code)]
    struct Retired(u8, #[matcher(List(RetiredMatcher))] Vec<Retired>);

    #[derive(Matcher)]
    #[allow(non_camel_case_types, non_upper_case_globals, non_snake_case, dead_code)]
    struct c_struct<'Life, t, const n: usize>(&'Life [t; n], #[expect(deprecated)] Retired);

    /// Its matcher is never used.
    #[derive(Matcher)]
    struct Point<'a>(&'a u8);

    pub(super) fn is_new(shape: &Shape) -> bool {
        is_match!(shape, ShapeMatcher, Shape::New { .. } & #shape if *Point(&1).0 == 1)
    }
}

#[test]
#[allow(deprecated)]
fn a_derive_draws_no_lint_of_its_own() {
    assert!(derived_lints::is_new(&derived_lints::Shape::New { size: 1 }));
}
