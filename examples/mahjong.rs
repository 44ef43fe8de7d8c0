//! Tells whether fourteen mahjong tiles win, with a pattern function for each kind of group.

#[path = "common/arguments.rs"]
mod arguments;

use std::process::ExitCode;

use egison::prelude::*;

/// A suit (`m`, `p`, `s`, or `z` for the honours) and a number.
#[derive(PartialEq, Matcher)]
struct Tile(char, u32);

pattern_fn! {
    pair(tile, rest) = ($t & ~tile) : #t : ~rest;
    triplet(rest) = $t : #t : #t : ~rest;
    run(rest) = Tile($suit & !'z', $n) : Tile(#suit, #(n + 1)) : Tile(#suit, #(n + 2)) : ~rest;
}

fn verdict(hand: &[Tile]) -> &'static str {
    match_as!(hand, Multiset(TileMatcher), {
        pair!(_, loop (_ in 0..4) { run!(...) | triplet!(...) } then { [] }) => "four groups and a pair",
        loop (_ in 0..7) { pair!($t, !(#t : _) & ...) } then { [] } => "seven pairs",
        _ => "not a winning hand",
    })
}

fn parse(text: &str) -> Result<Vec<Tile>, String> {
    let mut tiles = Vec::new();
    for group in text.split_inclusive(char::is_alphabetic) {
        view!(group, List(Eql), $digits ++ [$suit & ('m' | 'p' | 's' | 'z')], else {
            return Err(format!("`{group}` must end in a suit: m, p, s or z"));
        });
        for digit in digits.chars() {
            let highest = if suit == 'z' { 7 } else { 9 };
            let number = digit.to_digit(10).filter(|number| (1..=highest).contains(number));
            tiles.push(Tile(suit, number.ok_or(format!("there is no tile `{digit}{suit}`"))?));
        }
    }
    if tiles.len() != 14 {
        return Err(format!("`{text}` has {} tiles, and a hand has 14", tiles.len()));
    }
    if is_match!(&tiles, Multiset(TileMatcher), [$t, #t, #t, #t, #t, ..]) {
        return Err(format!("`{text}` has a tile five times, and a set has four of each"));
    }
    Ok(tiles)
}

const HELP: &str = "Usage: mahjong [HAND…]

Tells whether each hand of fourteen tiles wins. `123m55z` is 1, 2 and 3 of the suit m and
two of honour 5; the other suits are p and s. Without a hand, it judges three samples.";

fn main() -> ExitCode {
    let mut hands =
        Vec::from_iter(arguments::or_help(HELP).iter().map(|it| it.display().to_string()));
    if hands.is_empty() {
        hands = ["11123m456p789s555z", "1199m2288p3377s11z", "123m456p789s12344z"]
            .map(String::from)
            .into();
    }
    for hand in hands {
        match parse(&hand) {
            Ok(tiles) => println!("{hand}: {}", verdict(&tiles)),
            Err(problem) => {
                eprintln!("mahjong: {problem}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
