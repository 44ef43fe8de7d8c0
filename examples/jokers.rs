//! Poker with jokers, through a constructor of our own: `card(suit, rank)` takes a plain card apart
//! in one way, and a joker in all 52.

use egison::prelude::*;

#[derive(Debug)]
enum Card {
    Plain(char, i32),
    Joker,
}

#[derive(Clone, Copy)]
struct Wild;

impl<'a> Matcher<&'a Card> for Wild {
    type View = &'a Card;

    fn view(&self, target: &'a Card) -> &'a Card {
        target
    }
}

impl Wild {
    /// One `(matcher, target)` for each of the two argument patterns.
    fn card(self, card: &Card) -> Vec<((Eql, char), (Eql, i32))> {
        let as_parts = |suit: char, rank: i32| ((Eql, suit), (Eql, rank));
        match *card {
            Card::Plain(suit, rank) => vec![as_parts(suit, rank)],
            Card::Joker => "SHDC"
                .chars()
                .flat_map(|suit| (1..=13).map(move |rank| as_parts(suit, rank)))
                .collect(),
        }
    }
}

pattern_fn! {
    of_a_kind(count; rest) = card(_, $n) : loop (_ in 1..count) { card(_, #n) : ... } then { ~rest };
    straight() = card(_, $n) : loop (i in 1..5) { card(_, #(n + i as i32)) : ... } then { [] };
    flush() = card($suit, _) : loop (_ in 1..5) { card(#suit, _) : ... } then { [] };
}

fn best(hand: &[Card; 5]) -> &'static str {
    match_as!(hand, Multiset(Wild), {
        of_a_kind!(5; _) => "five of a kind",
        straight!() & flush!() => "straight flush",
        of_a_kind!(4; _) => "four of a kind",
        of_a_kind!(3; of_a_kind!(2; _)) => "full house",
        flush!() => "flush",
        straight!() => "straight",
        of_a_kind!(3; _) => "three of a kind",
        of_a_kind!(2; of_a_kind!(2; _)) => "two pair",
        of_a_kind!(2; _) => "one pair",
        _ => "nothing",
    })
}

fn main() {
    use Card::{Joker, Plain};
    for hand in [
        [Plain('S', 5), Plain('S', 6), Joker, Plain('S', 8), Plain('S', 9)],
        [Plain('S', 7), Plain('H', 7), Plain('D', 2), Plain('C', 2), Joker],
        [Plain('S', 1), Joker, Plain('D', 1), Joker, Plain('C', 1)],
        [Plain('S', 2), Plain('H', 5), Plain('D', 9), Plain('C', 12), Joker],
    ] {
        println!("{hand:?}: {}", best(&hand));
    }
}
