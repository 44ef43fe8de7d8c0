//! The macros against arbitrary input.

use proc_macro2::TokenStream;
use proptest::prelude::*;
use quote::quote;

use crate::{derive, expand};

const VALID: [&str; 12] = [
    "| ( .. , $ x @ ? f -> MAX , # a . b .. ( c ) , S { # d , e } , ( ) ) if let Some ( mut n ) = x && n > 0 => n",
    "$ x : # ( x + 1 ) : _ if x > 0 => x , [ .. , $ y @ .. , 1 ..= 5 ] => { y } _ => 0",
    "move loop ( i in 0 .. , times = [ 1 , 2 ] , count = $ n ) { $ a [ i ] : ... ++ [ _ ] | ... } then { [ ] }",
    "seq { ( $ x : @ , # x : @ ) , ! ( $ y : _ , # y : _ ) } => x",
    "A :: B { c : later ( ? f ) , .. } & let k = 1 in forall ( @ : _ , # k ) as M ( N )",
    "loop ( i in 0 .. 3 ) { loop ( j in 0 .. i ) { ! # a [ j ] & ... } then { $ a [ i ] : ... } } then { _ }",
    "t , m , { # [ cfg ( x ) ] upair ( 1 ; $ x , \"s\" ) => 1 , _ => 2 }",
    "t , m , Some ( $ x ) | Ok ( $ x ) , else { return }",
    "pub f ( n ; p , q ) = ( $ x & ~ p ) : g ! ( ~ q ) ; g ( r ) = loop ( _ in 0 .. 2 ) { _ : ... } then { ~ r } ;",
    "# [ matcher ( name = N ) ] enum E < T > { A ( # [ matcher ( List ( Mod ( 3 ) ) ) ] T ) , B { b : Box < Self > } }",
    "# [ subterms ( with ( S ) ) ] enum E < T > { A ( Rc < [ ( T , S ) ] > ) , B { # [ subterms ( skip ) ] b : fn ( E ) } }",
    "t , m , move { $ w @ loop ( _ in 0 .. , longest ) { * * $ a [ 0 ] : ... } then { [ ] | \"x\" } => w }",
];

const MACROS: [&str; 9] = [
    "find_all",
    "take_first",
    "replace_all",
    "mc",
    "match_as",
    "view",
    "is_match",
    "assert_match",
    "pattern_fn",
];

/// Closes what is open and drops what closes nothing, so that the words can be lexed.
fn balanced(words: &[&str]) -> TokenStream {
    let (mut text, mut closers) = (Vec::new(), Vec::new());
    for word in words {
        match *word {
            "(" => closers.push(")"),
            "[" => closers.push("]"),
            "{" => closers.push("}"),
            ")" | "]" | "}" => {
                text.extend(closers.pop());
                continue;
            }
            _ => {}
        }
        text.push(word);
    }
    text.extend(closers.into_iter().rev());
    text.join(" ").parse().unwrap()
}

/// Gives whether some macro accepts the input.
fn survives(input: &TokenStream) -> bool {
    let expand = |name: &str| {
        let name: TokenStream = name.parse().unwrap();
        expand::expand(quote!({ egison } #name { #input }))
    };
    let outputs = MACROS
        .map(expand)
        .into_iter()
        .chain([derive::matcher(input.clone()), derive::subterms(input.clone())]);
    let is_clean = |output: &TokenStream| {
        assert!(!output.is_empty() || input.is_empty(), "neither code nor an error");
        // A pattern function's own macro has one `compile_error!`, for misuse.
        let output = output.to_string();
        output.matches("compile_error").count() == output.matches("macro_rules").count()
    };
    outputs.filter(is_clean).count() > 0
}

fn word() -> impl Strategy<Value = &'static str> {
    let odd =
        ["'a", "r#type", "self", "1.5", "-", "->", "||", "::", "<", ">", "'c'", "_x", "?", "."];
    prop::sample::select(Vec::from_iter(VALID.iter().flat_map(|it| it.split(' ')).chain(odd)))
}

#[test]
fn the_seeds_of_mutation_are_valid() {
    for source in VALID {
        assert!(survives(&source.parse().unwrap()), "{source}");
    }
    assert!(!survives(&quote!($x : $x)));
}

#[test]
fn half_typed_code_is_passed_on_for_the_editor() {
    let output =
        expand::expand(quote!({ egison } mc { $x : #(x.ab + ) : _ => x.to_, [] => 0 })).to_string();
    assert!(!output.contains("compile_error"));
    assert!(
        output.contains("let x =") && output.contains("x . ab +") && output.contains("x . to_")
    );
    assert!(expand::expand(quote!({ egison } mc { $x => x. })).to_string().contains("(x .)"));
}

#[test]
fn huge_patterns_end_in_an_error_that_names_the_limit() {
    let function_chain =
        String::from_iter((0..40).map(|n| format!("f{}() = f{n}!() & f{n}!();", n + 1)));
    for (name, source) in [
        ("mc", "!".repeat(100_000) + "_"),
        ("mc", "_ : ".repeat(100_000) + "_"),
        ("mc", "_ | ".repeat(100_000) + "_"),
        ("mc", format!("[{}]", "_, ".repeat(100_000))),
        ("mc", "(".repeat(500) + "_" + &")".repeat(500)),
        ("mc", "let x = 1 in ".repeat(1000) + "_"),
        ("mc", String::from("_") + &" as M".repeat(1000)),
        ("mc", String::from_iter((0..120).map(|n| format!("$x{n} : "))) + "_"),
        ("pattern_fn", function_chain + "f0() = _;"),
    ] {
        let (name, input): (TokenStream, TokenStream) =
            (name.parse().unwrap(), source.parse().unwrap());
        let output = expand::expand(quote!({ egison } #name { #input })).to_string();
        assert!(output.contains("a pattern may have at most"), "{}", &source[..40]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: prop::test_runner::RngSeed::Fixed(0),
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_tokens_never_panic(words in prop::collection::vec(word(), 0..24)) {
        survives(&balanced(&words));
    }

    #[test]
    fn mutated_input_never_panics(
        source in prop::sample::select(&VALID[..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..2usize, prop::option::of(word())), 1..4),
    ) {
        let mut words: Vec<&str> = source.split(' ').collect();
        for (place, removed, inserted) in edits {
            let at = place.index(words.len());
            words.splice(at..at + removed, inserted);
        }
        survives(&balanced(&words));
    }
}
