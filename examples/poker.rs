//! Names poker hands.

#[path = "common/arguments.rs"]
mod arguments;

use std::process::ExitCode;

use egison::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Suit {
    Spade,
    Heart,
    Diamond,
    Club,
}

/// A suit and a rank from 2 to 14, the ace.
#[derive(Clone, Copy, PartialEq, Matcher)]
pub struct Card(pub Suit, pub i32);

pub const NAMES: [&str; 9] = [
    "straight flush",
    "four of a kind",
    "full house",
    "flush",
    "straight",
    "three of a kind",
    "two pair",
    "one pair",
    "nothing",
];

/// At the low end of a straight, the ace counts as 1.
pub fn or_ace(rank: i32) -> i32 {
    if rank == 1 { 14 } else { rank }
}

/// The hand's place in `NAMES`.
pub fn classify(hand: &[Card]) -> usize {
    match_as!(hand, Multiset(CardMatcher), {
        [Card($s, $n), Card(#s, #(n - 1)), Card(#s, #(n - 2)), Card(#s, #(n - 3)), Card(#s, #(or_ace(n - 4)))] => 0,
        [Card(_, $n), Card(_, #n), Card(_, #n), Card(_, #n), _] => 1,
        [Card(_, $m), Card(_, #m), Card(_, #m), Card(_, $n), Card(_, #n)] => 2,
        [Card($s, _), Card(#s, _), Card(#s, _), Card(#s, _), Card(#s, _)] => 3,
        [Card(_, $n), Card(_, #(n - 1)), Card(_, #(n - 2)), Card(_, #(n - 3)), Card(_, #(or_ace(n - 4)))] => 4,
        [Card(_, $n), Card(_, #n), Card(_, #n), _, _] => 5,
        [Card(_, $m), Card(_, #m), Card(_, $n), Card(_, #n), _] => 6,
        [Card(_, $n), Card(_, #n), _, _, _] => 7,
        _ => 8,
    })
}

/// How many of all hands `classify` puts in each class.
pub fn tally(classify: impl Fn(&[Card]) -> usize) -> [u32; 9] {
    let suits = [Suit::Spade, Suit::Heart, Suit::Diamond, Suit::Club];
    let deck: Vec<Card> =
        suits.iter().flat_map(|suit| (2..=14).map(|rank| Card(*suit, rank))).collect();
    let mut counts = [0; 9];
    match_all(
        &deck,
        List(Something),
        mc!([.., $a, .., $b, .., $c, .., $d, .., $e, ..] => [*a, *b, *c, *d, *e]),
    )
    .for_each(|hand| counts[classify(&hand)] += 1);
    counts
}

fn parse_card(text: &str) -> Result<Card, String> {
    let upper = text.to_uppercase();
    view!(&upper, List(Eql), $rank ++ [$suit], else { return Err("a card is empty".into()) });
    let suit = match suit {
        'S' | '♠' | '♤' => Suit::Spade,
        'H' | '♥' | '♡' | '❤' => Suit::Heart,
        'D' | '♦' | '♢' => Suit::Diamond,
        'C' | '♣' | '♧' => Suit::Club,
        _ => return Err(format!("`{text}` must end in a suit: S, H, D or C")),
    };
    match (rank, rank.parse()) {
        (_, Ok(rank @ 1..=13)) => Ok(Card(suit, or_ace(rank))),
        ("A", _) => Ok(Card(suit, 14)),
        ("T", _) => Ok(Card(suit, 10)),
        ("J", _) => Ok(Card(suit, 11)),
        ("Q", _) => Ok(Card(suit, 12)),
        ("K", _) => Ok(Card(suit, 13)),
        _ => Err(format!("`{text}` must begin with a rank: A, 2 to 10, J, Q or K")),
    }
}

fn name_hand(text: &str) -> Result<&'static str, String> {
    let mut text = text.to_string();
    replace_all!(&mut text, List(Eql), {
        // An emoji is its symbol and then a mark for how to draw it.
        [',' | ';' | '\u{fe0e}' | '\u{fe0f}' | '\u{feff}'] => " ".to_string(),
        [$suit @ ('♠'..='♧' | '❤')] => format!("{suit} "),
    });
    let words = Vec::from_iter(text.split_whitespace());
    let hand = words.iter().map(|word| parse_card(word)).collect::<Result<Vec<Card>, String>>()?;
    if hand.len() != 5 {
        return Err(format!(
            "a hand has five cards, such as `AS 10H 10D 2C 2S`, not {}",
            hand.len()
        ));
    }
    match_as!(&hand, List(Eql), {
        $before ++ $card : _ ++ #card : _ => Err(format!("`{}` is in the hand twice", words[before.len()])),
        _ => Ok(NAMES[classify(&hand)]),
    })
}

const HELP: &str = "Usage: poker [HAND]

Names a hand of five cards, such as `AS 10H 10D 2C 2S` or `A♠, K♠, Q♠, J♠, 10♠`. The ace
is high or low. Without a hand, it counts all 2,598,960 of them by name.";

fn main() -> ExitCode {
    let words = Vec::from_iter(arguments::or_help(HELP).iter().map(|it| it.display().to_string()));
    if words.is_empty() {
        for (name, count) in NAMES.iter().zip(tally(classify)) {
            println!("{name:<16}{count:>8}");
        }
        return ExitCode::SUCCESS;
    }
    match name_hand(&words.join(" ")) {
        Ok(name) => println!("{name}"),
        Err(problem) => {
            eprintln!("poker: {problem}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
