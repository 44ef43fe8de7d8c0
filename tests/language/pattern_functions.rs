use egison::prelude::*;

pattern_fn! {
    twin(first, rest) = ($x & ~first) : #x : ~rest;
    skip(n; rest) = loop (_ in 0..n) { _ : ... } then { ~rest };
    nonempty() = ![];
    two_twins(a, b) = twin!(~a, twin!(~b, _));
    /// A maximal run of equal elements.
    run(value, length, rest) =
        ($x & ~value) : _ & loop (_ in 0.., count = ~length) { #x : ... } then { !(#x : _) & ~rest };
    ascending(rest) =
        $v[0] : loop (i in 1.., count = $n) { (?(|next| next > v[i - 1]) & $v[i]) : ... } then {
            ?(|_| v.len() == n + 1) & ~rest
        };
}

mod library {
    pub fn is_small(n: &i32) -> bool {
        *n < 3
    }

    egison::pattern_fn! {
        pub(crate) has_small(found) = anywhere!(?crate::pattern_functions::library::is_small & ~found);
    }

    egison::pattern_fn! {
        anywhere(element) = _ ++ ~element : _;
        pub twin(first) = [~first, _];
    }
}

#[test]
fn one_function_serves_any_matcher() {
    check!(&[1, 1, 2], List(Eql), { twin!($a, $rest) => (a, rest) }, "(1,[2])");
    check!(&[1, 2, 1], Multiset(Eql), { twin!($a, $rest) => (a, rest) }, "(1,[2]) (1,[2])");
    check!("aabb", List(Eql), { two_twins!($a, $b) => (a, b) }, "('a','b')");
    check!(&[1, 2, 3], List(Eql), { nonempty!() => () }, "()");
}

#[test]
fn variables_are_private_and_arguments_are_the_callers() {
    let n = 1;
    check!(&[7, 1, 1, 7], List(Eql), { $x : twin!(#n, [#x]) => x }, "7");
    check!(&[2usize, 0, 0, 2], List(Eql), { $n : skip!(*n; [#n]) => n }, "2");
    check!(&[1, 1], List(Eql), { twin!($a, _) | $a : _ => a }, "1 1");
    check!(&[1, 2, 3, 0, 5], List(Eql), { loop (_ in 0..2) { ascending!(...) } then { [] } => () }, "()");
}

#[test]
fn an_argument_may_be_the_callers_ellipsis_or_hole() {
    check!(&[1, 1, 1, 2, 3, 3], List(Eql), {
        loop (i in 0..) { run!($v[i], $n[i], ...) } then { [] } => v.iter().zip(n).collect::<Vec<_>>()
    }, "[(1,3),(2,1),(3,2)]");
    check!(&[1, 2, 3], List(Eql), { seq { skip!(1; @), $x : _ } => x }, "2");
}

#[test]
fn functions_are_imported_without_their_helpers() {
    use library::has_small as small;
    check!(&[5, 2, 1], List(Eql), { small!($x) => x }, "2 1");
    assert!(is_match!(&[5, 2], List(Eql), library::twin!(5) & !twin!(_, _)));
    view!(&[5, 2], List(Eql), library::has_small!($x), else { panic!() });
    assert_eq!(*x, 2);
}

#[test]
fn a_function_may_be_local() {
    pattern_fn! { starts(prefix; rest) = #prefix ++ ~rest; }
    let prefix = String::from("ab");
    check!("abc", List(Eql), { starts!(prefix; $rest) => rest }, r#""c""#);
}
