//! The forms that a Rust programmer brings from `match`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use egison::prelude::*;

#[test]
fn a_functions_result_is_matched() {
    check!(&["1", "x", "30"], Multiset(Eql), { ?(|s| s.parse::<u32>()) -> Ok($n) : _ => n }, "1 30");
    let paths = ["a.rs", "b.md", "c"].map(PathBuf::from);
    check!(&paths, Multiset(Eql), { [$p & ?Path::extension -> Some("rs"), ..] => p }, "\"a.rs\"");
    check!(&[-2i32, 2, 3], List(Something), { [.., ?(|n| n.abs()) -> $a, ?Clone::clone -> #a, ..] => a }, "2");
    assert!(is_match!("ab", Eql, !?str::len -> 3 & ?str::len -> ?(|n| n + 1) -> 3));
}

#[test]
fn it_may_be_owned_or_not_clone() {
    let parsed = match_first(
        &["?", "[4]"],
        Set(Eql),
        mc!(?(|s| serde_json::from_str::<Vec<u8>>(s)) -> Ok([$n]) : _ => n),
    );
    assert_eq!(parsed, Some(4));
    check!("a,b,a", Eql, { ?(|s| s.split(',')) -> [$x, .., #x] => x }, "\"a\"");
    check!("GET /", Eql, { ?str::to_lowercase -> ("get " ++ $path) => path }, "['/']");
}

#[test]
fn a_matcher_after_it_is_for_the_result() {
    assert!(is_match!("ab", Eql, ?str::as_bytes -> [b'b', b'a'] as Multiset(Eql)));
    assert!(
        is_match!("a b", Eql, ?(|s| Vec::from_iter(s.split(' '))) -> (["b", "a"] as Multiset(Eql)))
    );
    assert!(!is_match!("ab", Multiset(Eql), ?str::as_bytes -> [b'b', b'a']));
}

#[test]
fn at_binds_tightly() {
    check!("ab", List(Eql), { $c @ 'a'..='z' : $rest @ [_] => (c, rest) }, "('a',\"b\")");
    check!(&[1, 5, 9], Set(Eql), { [$n @ (1 | 9) | $n @ ..=1, ..] => n }, "1 1 9");
    check!(&[1, 2, 3], Eql, { [$a @ 1.., $rest @ ..] => (a, rest) }, "(1,[2,3])");
}

#[derive(PartialEq, Debug)]
struct Id(u8);

impl Id {
    const ROOT: Id = Id(0);
}

#[test]
fn constants() {
    const LIMIT: u8 = 9;
    const N: u8 = 1;
    const GET: &str = "GET";
    check!(&[9, 255, 1, 4], Set(Eql), { [$n @ (LIMIT | u8::MAX | N), ..] => n }, "9 255 1");
    assert!(is_match!(9, Integer, LIMIT) && !is_match!(&8, Something, LIMIT));
    assert!(is_match!(&(Box::new(Id(0)), Some("GET")), Eql, (Id::ROOT, Some(GET))));
    assert!(is_match!("GET", Eql, GET) && !is_match!(&Id(1), Eql, Id::ROOT));
}

#[test]
#[allow(clippy::upper_case_acronyms)]
fn a_variant_in_capitals_needs_no_equality() {
    enum Method<T> {
        GET,
        PUT(T),
        A {},
    }
    use Method::GET;
    let methods = [GET, Method::PUT(vec![1]), Method::A {}];
    assert!(is_match!(
        &methods,
        List(Eql),
        [GET & Method::GET, !GET & Method::PUT([1]), Method::A]
    ));
}

#[test]
fn the_ends_of_a_range() {
    check!(&[1, 5, 3], List(Eql), { [$lo, $hi, $n @ lo..=hi] => n }, "3");
    check!(&[10, 69, 70], Multiset(Eql), { [$t @ 10, $u @ ..(t + 60), ..] => u }, "69");
    check!(&(0..3, [2, 3]), Eql, { ($c, [.., $n @ 0..c.end, ..]) => n }, "2");
    let (from, words) = ("b".to_string(), ["a", "b", "c"].map(String::from));
    check!(&words, Multiset(Eql), { [$w @ from.., #w.clone().."d", ..] => w }, "\"b\"");
    assert!(is_match!(&(2, serde_json::json!(2.5)), Eql, ($n, n..(n + 1))));
    assert!(!is_match!(f64::NAN, Eql, 0.0.. | ..0.0));
}

#[test]
fn a_guard_binds() {
    check!(&["7", "x", "2"], Set(Eql), { $s : _ if let Ok(n) = s.parse::<u8>() && n > 3 => n }, "7");
    check!(&[Some(1), None], Set(Eql), { $n : _ if n.is_some() && let Some(n) = n && let n = n + 1 => n }, "2");
    check!(&[(1, 2), (2, 2)], Set(Eql), { $p : $q : _ if let (a, _) = p && *a > 1 && p != q => (a, q) }, "(2,(1,2))");
    view!("4", Eql, $s if let Ok(n) = s.parse::<u8>(), else { panic!() });
    assert_eq!(n, 4);
    assert!(is_match!(&[1], Eql, [$x] if let 0 | 1 = x));
}

#[test]
fn what_a_guard_binds_may_be_mutable_and_need_not_be_clone() {
    let make = |n: &u8| (*n > 1).then_some(Id(*n));
    let ids = match_all(
        &[1, 2, 3],
        Multiset(Eql),
        mc!(
            [$a, $b, ..] if let Some(mut id) = make(a) && id.0 > 2 && a > b => { id.0 += b; id },
        ),
    );
    assert!(ids.eq([Id(4), Id(5)]));
}

#[test]
fn tuples_bars_and_fields() {
    check!(&[Ok(()), Err(1)], Set(Eql), { | Ok(()) : _ => 0, [| Err($e), ..] => *e }, "0 1");
    check!(&(1, 2, 3), Eql, { ($a, ..) => a, (.., $c) => c, (_, .., $b, _) => b, (..) => &0 }, "1 3 2 0");
    check!((&[1, 2], 7), (Multiset(Eql), Eql), { ([$x, _], ..) => x }, "1 2");
    check!(&(7,), Eql, { ($a,) => a }, "7");
    struct Login {
        user: String,
        at: u8,
    }
    let logins = [("a", 1), ("b", 2), ("a", 3)].map(|(user, at)| Login { user: user.into(), at });
    check!(&logins, List(Eql), { [Login { $user, .. }, .., Login { #user, at }] => at }, "3");
}

#[test]
fn a_char_is_a_piece_of_text() {
    check!("é=b=", List(Eql), { $k ++ '=' ++ $v => (k, v) }, r#"("é","b=") ("é=b","")"#);
    check!(b"a b", Eql, { $k ++ b' ' ++ _ => k }, "[97]");
    check!(&['(', 'x', ')'], List(Eql), { '(' ++ $inner ++ ')' => inner }, "['x']");
}

#[test]
fn eql_takes_what_the_operator_takes() {
    let (names, paths) = (["a", "b"].map(OsString::from), ["/x", "/y"].map(PathBuf::from));
    assert!(
        is_match!(&names, Multiset(Eql), ["b", ..]) && !is_match!(&names, List(Eql), [.., "c", ..])
    );
    let wanted = Path::new("/y");
    assert!(
        is_match!(&paths, List(Eql), [!#wanted, #wanted]) && is_match!(&paths[1], Eql, #wanted)
    );
    struct Status(u16);
    impl PartialEq<u16> for Status {
        fn eq(&self, code: &u16) -> bool {
            self.0 == *code
        }
    }
    check!(&[(1, Status(404)), (1, Status(200))], Multiset(Eql), { [($n, 200), (#n, 404), ..] => n }, "1");
}

#[test]
fn a_function_takes_its_argument_by_coercion() {
    let files = ["a.rs", "/a.md"].map(PathBuf::from);
    check!(&files, Set(Eql), { [?Path::file_stem -> $s & ?Path::is_relative & $p, ..] => (s, p) }, r#"(Some("a"),"a.rs")"#);
}

#[test]
fn a_value_need_not_be_sized() {
    let (words, text) = (vec![1, 2, 1, 2], String::from("ab"));
    check!(&words, List(Eql), { #words[2..] ++ $r @ #words[..2] => r }, "[1,2]");
    check!(&["ab", "c"], Multiset(Eql), { [#text[..], $other] => other }, r#""c""#);
}
